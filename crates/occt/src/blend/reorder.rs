//! A fillet that runs into earlier fillets of no larger radius.
//!
//! The rolling ball has no room where those meet. So they are taken off, and the solid is rounded
//! in the order that works: the larger radii first, and equal ones together.

use super::fillet_as_it_is;
use crate::{Item, Kind, Origin, Relation, Shape, ShapeWithHistory, Surface, ffi};

/// A face that rounds the edge between two others.
struct OldFillet {
    face: usize,
    radius: f64,
    supports: [usize; 2],
}

/// An edge to round, known by the faces of the input on its two sides.
struct Pending {
    sides: [usize; 2],
    radius: f64,
    /// A point near it, to choose among the edges that those faces share.
    near: nalgebra::Point3<f64>,
    /// What its fillet comes from: the edge, or the old fillet's face.
    source: Item,
}

/// The history is that of [`super::fillet`], with the fillets that were made again `Kept`.
pub(super) fn fillet(shape: &Shape, edges: &[(usize, f64)]) -> Option<ShapeWithHistory> {
    let old = fillets_in_the_way(shape, edges)?;
    let faces: Vec<_> = old.iter().map(|fillet| Item::face(fillet.face).into()).collect();
    let mut made = ShapeWithHistory::new(ffi::remove_features(shape.raw(), &faces).ok()?);
    let mut pending = Vec::new();
    for &(edge, radius) in edges {
        let (sides, source) = (shape.topology().faces_of_edge(edge), Item::edge(edge));
        let near = shape.point_on(source).ok()?;
        pending.push(Pending { sides: sides.try_into().ok()?, radius, near, source });
    }
    for OldFillet { face, radius, supports } in old {
        let source = Item::face(face);
        pending.push(Pending {
            sides: supports,
            radius,
            near: shape.point_on(source).ok()?,
            source,
        });
    }
    pending.sort_by(|a, b| b.radius.total_cmp(&a.radius));
    for batch in pending.chunk_by(|a, b| a.radius - b.radius < 1e-7) {
        made = round(shape, &made, batch)?;
    }
    let made = made.of_faces_only().recover_kept(shape);
    made.shape.is_valid().then_some(made)
}

/// Rounds some edges of `made`, and ties each new face to its source in the first input.
fn round(shape: &Shape, made: &ShapeWithHistory, batch: &[Pending]) -> Option<ShapeWithHistory> {
    let edges = batch.iter().map(|it| Some((edge_between(made, it)?, it.radius)));
    let edges = edges.collect::<Option<Vec<_>>>()?;
    let rounded = fillet_as_it_is(&made.shape, &edges).ok()?;
    let topology = made.shape.topology();
    let mut links: Vec<_> = made.of_faces_only().then(&rounded).links().collect();
    for (face, late) in rounded.links().filter(|(item, _)| item.kind == Kind::Face) {
        // A patch over a corner, or over an edge that the fillet ran on into, goes with the nearest.
        let corners = match late.item.kind {
            Kind::Face => continue,
            Kind::Edge => topology.vertices_of_edge(late.item.index),
            Kind::Vertex => std::slice::from_ref(&late.item.index),
        };
        let own = edges.iter().position(|&(edge, _)| Item::edge(edge) == late.item);
        let beside = || {
            let touches =
                |edge| topology.vertices_of_edge(edge).iter().any(|v| corners.contains(v));
            edges.iter().position(|&(edge, _)| touches(edge))
        };
        let mut item = batch[own.or_else(beside)?].source;
        if (late.item.kind, item.kind) == (Kind::Vertex, Kind::Edge) {
            let corner = made.shape.vertex_point(late.item.index);
            let ends = shape.topology().vertices_of_edge(item.index).iter();
            let gap = |&&end: &&usize| (shape.vertex_point(end) - corner).norm().to_bits();
            item = Item::vertex(*ends.min_by_key(gap)?);
        }
        let relation = if item.kind == Kind::Face { Relation::Kept } else { Relation::Generated };
        links.push((face, Origin { input: 0, item, relation }));
    }
    Some(ShapeWithHistory::linked(rounded.shape, links))
}

fn edge_between(made: &ShapeWithHistory, pending: &Pending) -> Option<usize> {
    let has_side = |edge: Item, side: usize| {
        let faces = made.shape.topology().faces_of_edge(edge.index).iter();
        faces.flat_map(|&face| made.kept(Item::face(face))).any(|it| it.item == Item::face(side))
    };
    let edges = made.shape.items(Kind::Edge);
    let shared = edges.filter(|&edge| pending.sides.iter().all(|&side| has_side(edge, side)));
    let gap =
        |&edge: &Item| made.shape.distance(edge, &pending.near).map_or(u64::MAX, f64::to_bits);
    shared.min_by_key(gap).map(|edge| edge.index)
}

/// The fillets at the ends of `edges`, and those that they run into, if there are any.
fn fillets_in_the_way(shape: &Shape, edges: &[(usize, f64)]) -> Option<Vec<OldFillet>> {
    let topology = shape.topology();
    let largest = edges.iter().map(|&(_, radius)| radius).fold(0.0, f64::max);
    let ends = edges.iter().flat_map(|&(edge, _)| topology.vertices_of_edge(edge));
    let mut open: Vec<_> = ends.flat_map(|&end| topology.faces_of_vertex(end)).collect();
    let mut seen: Vec<_> =
        edges.iter().flat_map(|&(edge, _)| topology.faces_of_edge(edge)).copied().collect();
    let mut found = Vec::new();
    while let Some(face) = open.pop() {
        if seen.contains(&face) {
            continue;
        }
        seen.push(face);
        let Some(fillet) = as_fillet(shape, face).filter(|it| it.radius < largest + 1e-7) else {
            continue;
        };
        let around = topology.edges_of_face(face).iter().flat_map(|&it| topology.faces_of_edge(it));
        open.extend(around.filter(|next| !fillet.supports.contains(next)));
        found.push(fillet);
    }
    (!found.is_empty()).then_some(found)
}

/// A cylinder or torus is a fillet when it runs smoothly into two faces of another curvature.
fn as_fillet(shape: &Shape, face: usize) -> Option<OldFillet> {
    let radius_of = |face| match shape.face_geometry(face) {
        Surface::Cylinder { radius, .. } | Surface::Torus { tube_radius: radius, .. } => {
            Some(radius)
        }
        _ => None,
    };
    let (radius, topology) = (radius_of(face)?, shape.topology());
    let smooth = topology.edges_of_face(face).iter().filter(|&&edge| shape.is_smooth(edge));
    let mut supports: Vec<_> = smooth.flat_map(|&it| topology.faces_of_edge(it)).copied().collect();
    supports.retain(|&other| radius_of(other).is_none_or(|theirs| (theirs - radius).abs() > 1e-7));
    supports.sort_unstable();
    supports.dedup();
    Some(OldFillet { face, radius, supports: supports.try_into().ok()? })
}
