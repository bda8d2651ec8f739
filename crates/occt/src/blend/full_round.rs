//! Blends that use up a face exactly, as in a full round. OpenCASCADE fails on them.
//!
//! A blend that is slightly smaller works, and leaves a sliver of the face. That shows which blends
//! meet, and what volume the exact result must have.

use crate::{Item, Kind, Operation, Options, Result, Shape, ShapeWithHistory, boolean, ffi};
use std::slice::from_ref;

/// How much smaller the blends are in each try. Round edges need the second. Millimetres.
const UNDERSIZES: [f64; 2] = [5e-6, 2e-5];
/// No sliver that those leave is wider, and no designed face is as narrow.
const SLIVER: f64 = 1e-4;

type Attempt<'a> = &'a dyn Fn(&[ffi::Blend]) -> Result<ShapeWithHistory>;

/// The blended solid, without its slivers if that can be done.
pub(super) fn blend(
    shape: &Shape,
    blends: &[ffi::Blend],
    attempt: Attempt,
) -> Option<ShapeWithHistory> {
    let undersize = UNDERSIZES.into_iter().find_map(|by: f64| {
        let shrunk = blends.iter().map(|blend| ffi::Blend {
            size: blend.size - by.min(blend.size / 2.0),
            other: (blend.other - by).max(blend.other / 2.0),
            ..*blend
        });
        attempt(&shrunk.collect::<Vec<_>>()).ok().filter(|made| made.is_valid_where_changed(shape))
    })?;
    let slivers: Vec<_> = undersize
        .shape
        .items(Kind::Face)
        .filter(|&face| is_sliver(&undersize.shape, face))
        .collect();
    if slivers.is_empty() {
        return Some(undersize);
    }
    let (volume, area) = (undersize.shape.volume().ok()?, undersize.shape.area().ok()?);
    let is_right = |made: &ShapeWithHistory| {
        made.shape.volume().is_ok_and(|exact| (exact - volume).abs() < SLIVER * area)
            && made.shape.topology().is_closed()
            && made.shape.is_valid()
    };
    let exact = in_groups(shape, blends, &undersize, &slivers, attempt).filter(is_right);
    Some(exact.or_else(|| sewn(shape, &undersize, &slivers).filter(is_right)).unwrap_or(undersize))
}

/// A strip of width w has an area of about w times half its perimeter.
fn is_sliver(shape: &Shape, face: Item) -> bool {
    let size = |item| shape.mass(item).map_or(f64::NAN, |mass| mass.size);
    let edges = shape.topology().edges_of_face(face.index).iter();
    2.0 * size(face) < SLIVER * edges.map(|&edge| size(Item::edge(edge))).sum::<f64>()
}

/// Blends the input once for each group of edges that have no sliver between them, at full size,
/// and combines the results: what they have in common, or their union where they add material.
fn in_groups(
    shape: &Shape,
    blends: &[ffi::Blend],
    undersize: &ShapeWithHistory,
    slivers: &[Item],
    attempt: Attempt,
) -> Option<ShapeWithHistory> {
    let topology = undersize.shape.topology();
    let edges_beside = |sliver: &Item| -> Vec<usize> {
        let long = topology.edges_of_face(sliver.index).iter().filter(|&&edge| {
            undersize.shape.mass(Item::edge(edge)).is_ok_and(|mass| mass.size > SLIVER)
        });
        let faces = long.flat_map(|&edge| topology.faces_of_edge(edge));
        let origins = faces.flat_map(|&face| undersize.origins(Item::face(face)));
        origins.filter(|it| it.item.kind == Kind::Edge).map(|it| it.item.index).collect()
    };
    let rivals: Vec<_> = slivers.iter().map(edges_beside).collect();
    let meet = |a: &ffi::Blend, b: &ffi::Blend| {
        let both = [a, b].map(|blend| blend.edge.index as usize);
        rivals.iter().any(|edges| both.iter().all(|edge| edges.contains(edge)))
    };
    let mut groups: Vec<Vec<ffi::Blend>> = Vec::new();
    for blend in blends {
        let copy = ffi::Blend { ..*blend };
        match groups.iter_mut().find(|group| !group.iter().any(|other| meet(blend, other))) {
            Some(group) => group.push(copy),
            None => groups.push(vec![copy]),
        }
    }
    if groups.len() < 2 {
        return None;
    }
    let adds = undersize.shape.volume().ok()? > shape.volume().ok()?;
    let operation = if adds { Operation::Fuse } else { Operation::Common };
    let mut whole = attempt(&groups[0]).ok()?;
    for group in &groups[1..] {
        let next = attempt(group).ok()?;
        let both = boolean(operation, &whole.shape, from_ref(&next.shape), Options::default());
        whole = both.ok()?.through(&[&whole, &next]);
    }
    Some(whole.of_faces_only().recover_kept(shape))
}

/// The undersize result with its slivers sewn shut.
fn sewn(shape: &Shape, undersize: &ShapeWithHistory, slivers: &[Item]) -> Option<ShapeWithHistory> {
    let slivers: Vec<_> = slivers.iter().map(|&face| face.into()).collect();
    let sewn = ffi::remove_slivers(undersize.shape.raw(), &slivers, SLIVER).ok()?;
    let sewn = undersize.then(&ShapeWithHistory::new(sewn));
    let is_traced = sewn.shape.items(Kind::Face).all(|face| !sewn.origins(face).is_empty());
    is_traced.then(|| sewn.recover_kept(shape))
}
