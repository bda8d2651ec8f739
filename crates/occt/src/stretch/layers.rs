//! Whether the things that a stretch moves differently stay clear of each other.

use super::shifts::{CLEARANCE, Shifted};
use crate::{Bounds, Item, Kind, ffi};
use nalgebra::{Point3, UnitQuaternion, Vector3};

/// A cap, or an edge or vertex that divides walls.
pub(super) struct Layer {
    /// In a frame whose z runs along the stretch.
    bounds: Bounds,
    shift: f64,
    /// The layers of one valid solid cannot collide, so those of one group are not compared.
    group: Option<usize>,
}

impl Layer {
    /// Those of a shape that `counts` lets through.
    pub(super) fn all(
        shifted: &Shifted<'_>,
        along: &Vector3<f64>,
        group: Option<usize>,
        counts: impl Fn(Item) -> bool,
    ) -> Option<Vec<Self>> {
        let (axis, topology) = (along.iamax(), shifted.shape.topology());
        // Along an axis, the boxes that the shape already has will do.
        let turn = UnitQuaternion::rotation_between(along, &Vector3::ith(axis, along[axis]))?;
        let shape = shifted.shape.moved(&nalgebra::convert(turn));
        let upright = |at: &[f64]| Point3::from([1, 2, 0].map(|next| at[(axis + next) % 3]));
        let numbers = ffi::entity_boxes(shape.raw()).ok()?;
        let bounds = |item: Item| {
            if item.kind == Kind::Vertex {
                let point = upright(shape.vertex_point(item.index).coords.as_slice());
                return Bounds { min: point, max: point };
            }
            let before = if item.kind == Kind::Face { shape.count(Kind::Edge) } else { 0 };
            let ends = &numbers[6 * (before + item.index)..][..6];
            Bounds { min: upright(&ends[..3]), max: upright(&ends[3..]) }
        };
        let is_among_walls =
            |edge: &usize| topology.faces_of_edge(*edge).iter().all(|&face| shifted.walls[face]);
        let is_layer = |&item: &Item| match item.kind {
            Kind::Face => !shifted.walls[item.index],
            Kind::Edge => {
                is_among_walls(&item.index)
                    && (bounds(item).max - bounds(item).min).xy().max() > CLEARANCE
            }
            Kind::Vertex => topology.edges_of_vertex(item.index).iter().all(is_among_walls),
        };
        let items = Kind::ALL.into_iter().flat_map(|kind| shape.items(kind));
        let layers = items.filter(is_layer).filter(|&item| counts(item)).filter_map(|item| {
            let shift = shifted.rigid_shift(item)? * along[axis].signum();
            Some(Self { bounds: bounds(item), shift, group })
        });
        Some(layers.collect())
    }

    /// Whether one lies beside the other, or under it both before the stretch and after.
    fn clears(&self, other: &Self) -> bool {
        let gap =
            |low: &Self, high: &Self, axis: usize| high.bounds.min[axis] - low.bounds.max[axis];
        let is_before = |low: &Self, high: &Self| {
            gap(low, high, 0).max(gap(low, high, 1)) > CLEARANCE
                || gap(low, high, 2) + (high.shift - low.shift).min(0.0) > CLEARANCE
        };
        is_before(self, other) || is_before(other, self)
    }

    fn around(layers: &[Self]) -> Self {
        let bounds = layers.iter().fold(layers[0].bounds, |all, one| all.union(&one.bounds));
        Self { bounds, ..layers[0] }
    }
}

pub(super) fn keep_their_order(mut layers: Vec<Layer>) -> bool {
    layers.sort_by(|a, b| a.shift.total_cmp(&b.shift));
    let levels: Vec<_> = layers.chunk_by(|a, b| a.shift == b.shift).collect();
    let clear = |low: &[Layer], high: &[Layer]| {
        let whole = Layer::around(high);
        low.iter().filter(|one| !one.clears(&whole)).all(|one| {
            let is_own = |other: &Layer| one.group.is_some() && one.group == other.group;
            high.iter().all(|other| is_own(other) || one.clears(other))
        })
    };
    (0..levels.len()).all(|at| levels[..at].iter().all(|low| clear(low, levels[at])))
}
