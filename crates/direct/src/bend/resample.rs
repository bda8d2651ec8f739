//! A face's surface after a displacement, as a bicubic spline with the same parameters.

use super::Field;
use crate::recognize::uv_bounds;
use crate::{Analysis, Nurbs, Spline, Surface, Uv, Vector};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The spline may stray so many millimetres from the displaced surface.
const FITTED: f64 = 1e-4;
/// And this share of the distance between its points, which keeps its normals within 0.1°.
const FITTED_SLOPE: f64 = 2e-4;
/// It starts with so many spans each way, and has no more points than this each way.
const SPANS: usize = 5;
const MAX_LINES: usize = 200;

pub(super) fn displaced(analysis: &Analysis, face: usize, field: &Field) -> Surface {
    let (brep, surface) = (&analysis.brep, analysis.surface(face));
    let [low, high] = uv_bounds(brep.coedges_of(face).iter().flat_map(|coedge| &coedge.uv));
    let mut known = FxHashMap::default();
    let mut image = |uv: Uv| -> Vector {
        *known.entry([uv.x.to_bits(), uv.y.to_bits()]).or_insert_with(|| {
            let point = surface.point(&uv);
            point.coords + field.at(&point)
        })
    };
    let mut lines = [0, 1].map(|axis| -> Vec<_> {
        let at = |k: usize| low[axis] + (high - low)[axis] * k as f64 / SPANS as f64;
        (0..=SPANS).map(at).collect()
    });
    let nurbs = loop {
        let nurbs = through(&lines, &mut image);
        let finer = [0, 1].map(|axis| {
            let mut finer = vec![lines[axis][0]];
            for span in lines[axis].windows(2) {
                let strays = |&other: &f64| {
                    let uv = |t: f64| if axis == 0 { Uv::new(t, other) } else { Uv::new(other, t) };
                    let middle = uv((span[0] + span[1]) / 2.0);
                    let (jet, length) =
                        (nurbs.jet(&middle), (image(uv(span[1])) - image(uv(span[0]))).norm());
                    let miss = jet.point.coords - image(middle);
                    // A slip within the surface does no harm, unless it takes the boundary far.
                    let normal =
                        jet.first[0].cross(&jet.first[1]).try_normalize(0.0).unwrap_or_default();
                    let off = miss.dot(&normal).abs().max(0.05 * miss.norm());
                    off > (FITTED_SLOPE * length).clamp(0.02 * FITTED, FITTED)
                };
                if lines[1 - axis].iter().any(strays) {
                    finer.push((span[0] + span[1]) / 2.0);
                }
                finer.push(span[1]);
            }
            if finer.len() > MAX_LINES { lines[axis].clone() } else { finer }
        });
        if finer == lines {
            break nurbs;
        }
        lines = finer;
    };
    let (middle, step) = ((low + high) / 2.0, (high - low) * 1e-4);
    let point = surface.point(&middle);
    let [du, dv] = [0, 1].map(|axis| surface.point(&(middle + Uv::ith(axis, step[axis]))) - point);
    let sense = du.cross(&dv).dot(&surface.probe(&point, &middle).normal).signum();
    Surface::Spline { nurbs: Arc::new(nurbs), shift: Vector::zeros(), sense }
}

/// The tensor product of the cubics through a grid of points.
fn through([us, vs]: &[Vec<f64>; 2], image: &mut impl FnMut(Uv) -> Vector) -> Nurbs {
    let row = |&u: &f64| {
        Spline::through(vs, &vs.iter().map(|&v| image(Uv::new(u, v))).collect::<Vec<_>>())
    };
    let rows: Vec<_> = us.iter().map(row).collect();
    let column =
        |at: usize| Spline::through(us, &rows.iter().map(|row| row.poles[at]).collect::<Vec<_>>());
    let columns: Vec<_> = (0..vs.len()).map(column).collect();
    let poles =
        (0..us.len()).flat_map(|at| columns.iter().map(move |column| column.poles[at].push(1.0)));
    Nurbs {
        degrees: [3; 2],
        knots: [columns[0].knots.clone(), rows[0].knots.clone()],
        poles: poles.collect(),
        periodic: [false; 2],
    }
}
