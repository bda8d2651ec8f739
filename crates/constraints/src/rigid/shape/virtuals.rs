//! Surfaces that a part does not have but is placed by: the mouths of holes, and pitch cylinders.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use parry3d_f64::bounding_volume::{Aabb, BoundingVolume};
use parry3d_f64::partitioning::Bvh;

use super::{Patch, Role, Surface, to_parry};
use crate::rigid::geometry::perpendicular;
use crate::rigid::{Form, Geometry, Point};

/// A cylinder in fewer pieces is more likely a knob or a slotted boss than a gear.
const MIN_TEETH: usize = 8;
/// A fillet covers at most half a turn, and a clamp's slit hole nearly all of one.
const WHOLE_CYLINDER: f64 = 4.0 * PI / 3.0;
/// A standard tooth is 2.25 modules deep. This leaves room for deeper roots.
const TOOTH_DEPTH: f64 = 2.7;

/// Marks whole cylinders and teeth, and returns the virtual surfaces.
pub(super) fn derive(patches: &mut [Patch], tree: &Bvh) -> Vec<Patch> {
    let mut cylinders: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (index, patch) in patches.iter().enumerate() {
        if patch.geometry().form == Form::Cylinder {
            cylinders.entry(patch.carrier).or_default().push(index);
        }
    }
    let mut toothed = Vec::new();
    for pieces in cylinders.values() {
        let arcs = arcs(pieces.iter().map(|&piece| &patches[piece]));
        let covered: f64 = arcs.iter().map(|[from, to]| to - from).sum();
        pieces.iter().for_each(|&i| patches[i].is_whole_cylinder = covered >= WHOLE_CYLINDER);
        if arcs.len() >= MIN_TEETH && !patches[pieces[0]].geometry().hollow {
            toothed.push((pieces[0], arcs.len()));
        }
    }
    let is_root = |inner: &Patch| {
        toothed.iter().map(|(piece, _)| &patches[*piece]).any(|outer| {
            let (tip, root) = (outer.geometry(), inner.geometry());
            let coaxial = (tip.foot(&root.origin) - root.origin).norm() < 1e-4;
            let ([low, high], middle) =
                (outer.surface.ends(), tip.height(&super::from_parry(inner.bounds.center())));
            coaxial && tip.radius > root.radius && (low..high).contains(&middle)
        })
    };
    let tips = toothed.iter().filter(|(piece, _)| !is_root(&patches[*piece]));
    let mut derived: Vec<_> = tips.map(|(piece, teeth)| pitch(&patches[*piece], *teeth)).collect();
    derived.iter().for_each(|pitch| mark_teeth(patches, pitch));
    let is_hole = |patch: &&Patch| {
        let Geometry { form, hollow, .. } = patch.geometry();
        *hollow && matches!(form, Form::Cylinder | Form::Cone { .. })
    };
    derived.extend(patches.iter().filter(is_hole).flat_map(|hole| mouths(hole, patches, tree)));
    derived
}

/// The ranges of angle that the pieces of one cylinder cover. Pieces that touch, as at a seam, are one.
fn arcs<'a>(pieces: impl Iterator<Item = &'a Patch>) -> Vec<[f64; 2]> {
    const TOUCH: f64 = 1e-6;
    let (mut spans, mut axis) = (Vec::new(), None);
    for piece in pieces {
        let axis: &Geometry = axis.get_or_insert(piece.geometry());
        let u = perpendicular(&axis.direction);
        let v = axis.direction.cross(&u);
        let angle =
            |point: &Point| v.dot(&(point - axis.origin)).atan2(u.dot(&(point - axis.origin)));
        let angles: Vec<_> = piece.surface.vertices.iter().map(angle).collect();
        for corners in &piece.surface.triangles {
            let [a, b, c] = corners.map(|i| angles[i as usize]);
            let (b, c) = (crate::wrap(b - a), crate::wrap(c - a));
            let (low, high) = (b.min(c).min(0.0), b.max(c).max(0.0));
            let from = (a + low).rem_euclid(TAU);
            spans.push([from, from + high - low]);
        }
    }
    spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let mut arcs: Vec<[f64; 2]> = Vec::new();
    for [from, to] in spans {
        match arcs.last_mut() {
            Some(last) if from <= last[1] + TOUCH => last[1] = last[1].max(to),
            _ => arcs.push([from, to]),
        }
    }
    if let [first, .., last] = &mut arcs[..]
        && last[1] + TOUCH >= first[0] + TAU
    {
        first[0] = last[0] - TAU;
        arcs.pop();
    }
    arcs
}

/// Marks the faces and edges that lie wholly between a gear's root circle and its tips.
fn mark_teeth(patches: &mut [Patch], pitch: &Patch) {
    let Role::Pitch { teeth } = pitch.role else { return };
    let (wheel, [low, high]) = (pitch.geometry(), pitch.surface.ends());
    let module = 2.0 * wheel.radius / teeth as f64;
    let rim = wheel.radius + (1.0 - TOOTH_DEPTH) * module..wheel.radius + 1.1 * module;
    let on_rim = |point: &Point| {
        rim.contains(&(point - wheel.foot(point)).norm())
            && (low - module..high + module).contains(&wheel.height(point))
    };
    for patch in patches {
        // A side face with no bore has all its corners on the rim too.
        let is_side = patch.geometry().form == Form::Plane
            && patch.geometry().direction.dot(&wheel.direction).abs() > 0.999;
        patch.is_tooth |= !is_side && patch.surface.vertices.iter().all(on_rim);
    }
}

/// A disc over each end of a hole that opens into a flat face. It takes that face's name.
fn mouths<'a>(
    hole: &'a Patch,
    patches: &'a [Patch],
    tree: &'a Bvh,
) -> impl Iterator<Item = Patch> + 'a {
    let wall = hole.geometry();
    hole.surface.ends().into_iter().zip([-1.0, 1.0]).filter_map(move |(height, way)| {
        let (center, outward) = (wall.origin + wall.direction * height, wall.direction * way);
        let on_rim = hole
            .surface
            .vertices
            .iter()
            .find(|vertex| (wall.height(vertex) - height).abs() < 1e-6)?;
        let around = Aabb::new(to_parry(on_rim), to_parry(on_rim)).loosened(1e-3);
        let face = tree.intersect_aabb(&around).map(|i| &patches[i as usize]).find(|face| {
            let plane = face.geometry();
            plane.form == Form::Plane
                && plane.direction.dot(&outward) > 1.0 - 1e-9
                && plane.height(&center).abs() < 1e-4
        })?;
        let mut disc = Surface::ring(center, outward, 0.0, (on_rim - center).norm());
        disc.geometry = *face.geometry();
        let mut mouth = Patch::new(disc, face.source, Role::Mouth);
        mouth.carrier = face.carrier;
        Some(mouth)
    })
}

/// A standard tooth reaches one module beyond the pitch circle.
fn pitch(tip: &Patch, teeth: usize) -> Patch {
    let (axis, [low, high]) = (tip.geometry(), tip.surface.ends());
    let radius = axis.radius * teeth as f64 / (teeth + 2) as f64;
    let surface =
        Surface::shaft(axis.origin + axis.direction * low, axis.direction * (high - low), radius);
    let mut patch = Patch::new(surface, tip.source, Role::Pitch { teeth });
    patch.carrier = usize::MAX - tip.carrier;
    patch
}
