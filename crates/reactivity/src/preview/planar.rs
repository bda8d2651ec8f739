//! Triangulates again the region of a planar face where its triangles have folded over.

use nalgebra::{Point2, Vector3};
use rustc_hash::{FxHashMap, FxHashSet};
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Triangulation};
use tugcad_model::FaceMesh;
use tugcad_model::across;

/// No larger region is triangulated within a frame.
const MAX_TRIANGLES: usize = 4000;

/// A point of the mesh, in the face's plane.
struct Corner(spade::Point2<f64>, u32);

impl HasPosition for Corner {
    type Scalar = f64;

    fn position(&self) -> spade::Point2<f64> {
        self.0
    }
}

/// False if the face's loops have come to cross, or a hole has left it.
pub(super) fn unfold(old: &FaceMesh, mesh: &mut FaceMesh, normal: &Vector3<f64>) -> bool {
    let [u, v] = across(normal);
    let flat =
        |point: &nalgebra::Point3<f64>| Point2::new(u.dot(&point.coords), v.dot(&point.coords));
    let points: Vec<_> = mesh.positions.iter().map(flat).collect();
    let corners = |triangle: &[u32; 3]| triangle.map(|corner| points[corner as usize]);
    let area = |triangle: &[u32; 3]| {
        let [a, b, c] = corners(triangle);
        (b - a).perp(&(c - a))
    };
    if mesh.triangles.iter().all(|triangle| area(triangle) > -1e-9) {
        return true;
    }

    let slid = |at: u32| (points[at as usize] - flat(&old.positions[at as usize])).amax() > 1e-9;
    let slid_points = (0..points.len() as u32).filter(|&at| slid(at)).map(|at| points[at as usize]);
    let (low, high) = extent(slid_points);
    let is_near = |triangle: &[u32; 3]| {
        let (from, to) = extent(corners(triangle));
        from.x <= high.x && from.y <= high.y && to.x >= low.x && to.y >= low.y
    };
    let (mut region, mut kept): (Vec<_>, Vec<_>) = mesh.triangles.iter().partition(|t| is_near(t));
    let mut filling = fill(&region, &points, area);
    if filling.is_none() && !kept.is_empty() {
        region.append(&mut kept);
        filling = fill(&region, &points, area);
    }
    let Some(mut filling) = filling else { return false };
    kept.append(&mut filling);
    mesh.triangles = kept;
    true
}

fn extent(points: impl IntoIterator<Item = Point2<f64>>) -> (Point2<f64>, Point2<f64>) {
    let none = (Point2::from([f64::MAX; 2]), Point2::from([f64::MIN; 2]));
    points.into_iter().fold(none, |(low, high), point| (low.inf(&point), high.sup(&point)))
}

/// Triangles that all face out, within the outline of `region`.
fn fill(
    region: &[[u32; 3]],
    points: &[Point2<f64>],
    area: impl Fn(&[u32; 3]) -> f64,
) -> Option<Vec<[u32; 3]>> {
    if region.len() > MAX_TRIANGLES {
        return None;
    }
    let sides = |&[a, b, c]: &[u32; 3]| [[a, b], [b, c], [c, a]];
    let all: FxHashSet<_> = region.iter().flat_map(sides).collect();
    let outline = region.iter().flat_map(sides).filter(|&[a, b]| !all.contains(&[b, a]));
    let outline: Vec<_> = outline.collect();

    let (mut numbers, mut corners) = (FxHashMap::default(), Vec::new());
    let mut number = |at: u32| {
        *numbers.entry(at).or_insert_with(|| {
            let point = points[at as usize];
            corners.push(Corner(spade::mitigate_underflow([point.x, point.y].into()), at));
            corners.len() - 1
        })
    };
    let segments: Vec<_> = outline.iter().map(|ends| ends.map(&mut number)).collect();
    if segments.iter().any(|&[a, b]| corners[a].0 == corners[b].0) {
        return None;
    }
    let mut crosses = false;
    let cdt = ConstrainedDelaunayTriangulation::<_>::try_bulk_load_cdt(corners, segments, |_| {
        crosses = true
    });
    let cdt = cdt.ok().filter(|_| !crosses)?;

    let outline: FxHashSet<_> = outline.into_iter().collect();
    let inward = cdt.directed_edges().filter(|edge| {
        edge.is_constraint_edge() && outline.contains(&edge.vertices().map(|end| end.data().1))
    });
    let mut open: Vec<_> = inward.map(|edge| edge.face()).collect();
    let (mut seen, mut filling) = (vec![false; cdt.num_all_faces()], Vec::new());
    while let Some(face) = open.pop() {
        let face = face.as_inner()?;
        if !std::mem::replace(&mut seen[face.index()], true) {
            filling.push(face.vertices().map(|corner| corner.data().1));
            let doors = face.adjacent_edges().into_iter().filter(|edge| !edge.is_constraint_edge());
            open.extend(doors.map(|edge| edge.rev().face()));
        }
    }
    let [before, after] = [region, &filling].map(|all| all.iter().map(&area).sum::<f64>());
    ((before - after).abs() <= 1e-6 * after).then_some(filling)
}
