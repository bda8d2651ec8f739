//! Polylines cross where their curves come closer than the tolerance.
//!
//! The neighbouring faces use the same polylines, so no point can be added in space. But points can
//! be added on the surface's parameters alone, each standing in space on the one before it. The
//! triangles between such twins have no area and are dropped, which leaves no gap.

use super::{Boundary, Polyline, Site};
use crate::error::{Result, failed};
use crate::{EdgeCurve, Item, Shape, ffi};
use nalgebra::Point2;
use std::collections::BTreeSet;

/// How often a segment may be halved.
const ROUNDS: usize = 12;

pub(super) fn untangled<'a>(
    shape: &'a Shape,
    face: usize,
    polylines: &[&Polyline],
) -> Result<Boundary<'a>> {
    let edges = shape.topology().edges_of_face(face);
    let can_bend = |slot: usize| {
        !shape.topology().is_degenerate(edges[slot])
            && !matches!(shape.edge_geometry(edges[slot]), EdgeCurve::Line { .. })
    };
    let mut finer: Vec<Polyline> = polylines.iter().map(|&polyline| polyline.clone()).collect();
    let mut boundary = Boundary::of(shape, face, polylines)?;
    for _ in 0..ROUNDS {
        let halved = crossing_segments(&boundary, can_bend);
        if halved.is_empty() {
            break;
        }
        for &[slot, segment] in halved.iter().rev() {
            let Polyline { points, parameters } = &mut finer[slot];
            let Some(&[from, to]) = parameters.get(segment..segment + 2) else { continue };
            let (first, last, middle) =
                (parameters[0], parameters[points.len() - 1], (from + to) / 2.0);
            let point = ffi::edge_point(
                shape.raw(),
                Item::edge(edges[slot]).into(),
                (middle - first) / (last - first),
            );
            points.insert(segment + 1, point.map_err(failed("meshing a face"))?.into());
            parameters.insert(segment + 1, middle);
        }
        boundary = Boundary::of(shape, face, &finer.iter().collect::<Vec<_>>())?;
    }
    for node in &mut boundary.nodes {
        let Site::Edge { slot, sample } = node.site else { continue };
        let (original, parameter) =
            (polylines[slot as usize], finer[slot as usize].parameters[sample as usize]);
        let before =
            original.parameters.partition_point(|&other| other <= parameter).saturating_sub(1);
        node.point = original.points[before];
        node.site = match before {
            0 => Site::Vertex { slot, last: false },
            _ => Site::Edge { slot, sample: before as u32 },
        };
    }
    Ok(boundary)
}

/// Of each two segments that cross, the longer that can bend: its edge's slot, and its number.
fn crossing_segments(
    boundary: &Boundary,
    can_bend: impl Fn(usize) -> bool,
) -> BTreeSet<[usize; 2]> {
    let mut lines: Vec<_> = boundary.lines().zip(&boundary.segments).collect();
    let left = |[a, b]: &[Point2<f64>; 2]| a.x.min(b.x);
    lines.sort_by(|a, b| left(&a.0).total_cmp(&left(&b.0)));
    let parts = |[a, b]: &[Point2<f64>; 2], [c, d]: &[Point2<f64>; 2]| {
        (b - a).perp(&(c - a)) * (b - a).perp(&(d - a)) < 0.0
    };
    let mut found = BTreeSet::new();
    for (at, one) in lines.iter().enumerate() {
        let right = one.0[0].x.max(one.0[1].x);
        let near = lines[at + 1..].iter().take_while(|other| left(&other.0) <= right);
        for other in near.filter(|other| parts(&one.0, &other.0) && parts(&other.0, &one.0)) {
            let both = [one.1, other.1].map(|ends| ends.map(|end| &boundary.nodes[end]));
            let bendable = both.into_iter().filter(|[from, _]| can_bend(from.onward[0]));
            let longer = bendable.max_by_key(|[from, to]| (to.point - from.point).norm().to_bits());
            found.extend(longer.map(|[from, _]| from.onward));
        }
    }
    found
}
