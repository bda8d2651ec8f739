//! Merges neighbouring faces on one surface, and neighbouring edges on one curve.

use crate::{EdgeCurve, Item, Kind, Shape, ShapeWithHistory, Surface, ffi};
use rustc_hash::FxHashSet;

impl Shape {
    /// Whether `item` only divides one surface or one curve. It may say so wrongly of splines.
    fn is_redundant(&self, item: Item, surface: &mut impl FnMut(usize) -> Surface) -> bool {
        let topology = self.topology();
        match item.kind {
            Kind::Edge => match *topology.faces_of_edge(item.index) {
                [a, b] => match (surface(a), surface(b)) {
                    (Surface::Spline, Surface::Spline) | (Surface::Other, Surface::Other) => {
                        ffi::share_surface(self.raw(), Item::face(a).into(), Item::face(b).into())
                    }
                    (a, b) => a.coincides(&b),
                },
                _ => false,
            },
            Kind::Vertex => match *topology.edges_of_vertex(item.index) {
                [a, b] if [a, b].iter().all(|&edge| topology.vertices_of_edge(edge).len() == 2) => {
                    continues(&self.edge_geometry(a), &self.edge_geometry(b))
                }
                _ => false,
            },
            Kind::Face => false,
        }
    }
}

fn continues(a: &EdgeCurve, b: &EdgeCurve) -> bool {
    match (a, b) {
        (EdgeCurve::Line { from, to }, EdgeCurve::Line { from: start, to: end }) => {
            (to - from).normalize().cross(&(end - start).normalize()).norm() < 1e-7
        }
        (EdgeCurve::Circle { frame, .. }, EdgeCurve::Circle { frame: other, .. }) => {
            (frame.translation.vector - other.translation.vector).norm() < 1e-6
        }
        _ => std::mem::discriminant(a) == std::mem::discriminant(b),
    }
}

/// Merges what the boolean has made needless. The costly pass runs only when there is some.
pub(crate) fn after_boolean(made: ShapeWithHistory, inputs: &[&Shape]) -> ShapeWithHistory {
    let shape = &made.shape;
    let mut surfaces = vec![None; shape.count(Kind::Face)];
    let mut surface =
        |face: usize| *surfaces[face].get_or_insert_with(|| shape.face_geometry(face));
    let was_redundant = |item: &Item| {
        made.kept(*item).all(|origin| {
            let input = inputs[origin.input];
            input.is_redundant(origin.item, &mut |face| input.face_geometry(face))
        }) && made.kept(*item).next().is_some()
    };
    let items = shape.items(Kind::Edge).chain(shape.items(Kind::Vertex));
    let meets_tool = |item: &Item| made.origins(*item).iter().any(|origin| origin.input > 0);
    let touched = items.clone().filter(meets_tool);
    let new: Vec<_> = touched
        .filter(|item| shape.is_redundant(*item, &mut surface) && !was_redundant(item))
        .collect();
    if new.is_empty() {
        return made;
    }
    let old: Vec<_> = items
        .filter(|item| shape.is_redundant(*item, &mut surface) && was_redundant(item))
        .collect();
    match merge(shape, &old, &new) {
        Some(merged) => made.then(&merged),
        None => made,
    }
}

/// Merges all that can be, if the result is valid.
pub(crate) fn everywhere(made: ShapeWithHistory) -> ShapeWithHistory {
    let faces: Vec<_> = made.shape.items(Kind::Face).collect();
    match merge(&made.shape, &[], &faces) {
        Some(merged) => made.then(&merged),
        None => made,
    }
}

fn merge(shape: &Shape, keep: &[Item], focus: &[Item]) -> Option<ShapeWithHistory> {
    let slots = |items: &[Item]| items.iter().map(|&item| item.into()).collect::<Vec<_>>();
    let merged = ShapeWithHistory::new(ffi::unify(shape.raw(), &slots(keep), &slots(focus)).ok()?);
    // Merging parts the loops that touch at a vertex, and their face is then invalid.
    if twin_vertices(&merged.shape) > twin_vertices(shape) {
        return None;
    }
    let changed = merged.changed_faces(shape);
    let area = |shape: &Shape, face| shape.mass(face).map_or(f64::NAN, |mass| mass.size);
    let keeps_area = |&face: &usize| {
        let pieces = merged.kept(Item::face(face));
        let before: f64 = pieces.map(|origin| area(shape, origin.item)).sum();
        (area(&merged.shape, Item::face(face)) - before).abs() <= 1e-4 * before
    };
    // Merging two cylinders can move the seam on the rim that they share with a curved neighbour.
    let topology = merged.shape.topology();
    let rims = changed.iter().flat_map(|&face| topology.edges_of_face(face));
    let mut beside: FxHashSet<_> = rims.flat_map(|&edge| topology.faces_of_edge(edge)).collect();
    beside.retain(|face| !changed.contains(face));
    let is_intact = |&face: &usize| {
        matches!(merged.shape.face_geometry(face), Surface::Plane { .. })
            || merged.shape.is_face_valid(face, std::iter::empty())
    };
    let is_sound = changed.iter().all(keeps_area)
        && merged.is_valid_where_changed(shape)
        && beside.into_iter().all(is_intact);
    is_sound.then_some(merged)
}

/// How many vertices stand exactly where another does.
fn twin_vertices(shape: &Shape) -> usize {
    let places: FxHashSet<_> = shape.items(Kind::Vertex).map(|vertex| shape.key(vertex)).collect();
    shape.count(Kind::Vertex) - places.len()
}
