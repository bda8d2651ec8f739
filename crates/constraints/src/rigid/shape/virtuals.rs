//! Surfaces that a part does not have but is placed by: the mouths of holes, and pitch cylinders.

use std::collections::BTreeMap;

use parry3d_f64::bounding_volume::{Aabb, BoundingVolume};
use parry3d_f64::partitioning::Bvh;

use super::{Patch, Role, Surface, to_parry};
use crate::rigid::Form;

const MIN_TEETH: usize = 8;

pub(super) fn derive(patches: &[Patch], tree: &Bvh) -> Vec<Patch> {
    let mut derived = Vec::new();
    let mut wheels: BTreeMap<usize, Vec<&Patch>> = BTreeMap::new();
    for patch in patches {
        match (patch.geometry().form, patch.geometry().hollow) {
            (Form::Cylinder | Form::Cone { .. }, true) => {
                derived.extend(mouths(patch, patches, tree))
            }
            (Form::Cylinder, false) => wheels.entry(patch.carrier).or_default().push(patch),
            _ => {}
        }
    }
    wheels.retain(|_, pieces| pieces.len() >= MIN_TEETH);
    let is_root = |inner: &Patch| {
        wheels.values().map(|pieces| pieces[0]).any(|outer| {
            let (tip, root) = (outer.geometry(), inner.geometry());
            let coaxial = (tip.foot(&root.origin) - root.origin).norm() < 1e-4;
            let ([low, high], middle) =
                (outer.surface.ends(), tip.height(&super::from_parry(inner.bounds.center())));
            coaxial && tip.radius > root.radius && (low..high).contains(&middle)
        })
    };
    derived.extend(wheels.values().filter(|pieces| !is_root(pieces[0])).map(|tips| pitch(tips)));
    derived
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
fn pitch(tips: &[&Patch]) -> Patch {
    let (tip, [low, high], teeth) = (tips[0].geometry(), tips[0].surface.ends(), tips.len());
    let radius = tip.radius * teeth as f64 / (teeth + 2) as f64;
    let surface =
        Surface::shaft(tip.origin + tip.direction * low, tip.direction * (high - low), radius);
    let mut patch = Patch::new(surface, tips[0].source, Role::Pitch { teeth });
    patch.carrier = usize::MAX - tips[0].carrier;
    patch
}
