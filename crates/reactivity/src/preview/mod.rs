//! Carries the last exact meshes to a frame's parameters, with no OpenCASCADE call.
//!
//! Each vertex and each point along an edge is solved onto the moved surfaces of the faces that meet
//! there, and the faces follow their edges. Only what moved is touched. When a solve fails or a face
//! turns inside out, the topology must have changed. The points then follow the surfaces that moved,
//! and the picture is approximate until the next exact result.

mod carry;
mod drift;
mod faces;
mod morph;
mod planar;
mod points;
mod shown;
mod transport;

pub(crate) use drift::Extrapolation;
pub(crate) use morph::LinearMorph;
pub use shown::Shown;

use carry::Carry;
use rustc_hash::FxHashSet;
use std::sync::atomic::{AtomicU64, Ordering};
use tugcad_model::{Id, Part, ResolvedModel, Snapshot};

pub(crate) struct Preview {
    resolved: ResolvedModel,
    carries: Vec<Carry>,
    shown: Vec<Shown>,
}

/// What differs between the exact result's resolved model and a frame's.
struct Changes<'a> {
    resolved: &'a ResolvedModel,
    steps: FxHashSet<&'a Id>,
    /// The steps that have moved and take earlier ones along.
    carriers: Vec<&'a Id>,
    /// Tells this frame's meshes from all others.
    stamp: u128,
    extrapolation: Extrapolation<'a>,
}

/// A number that no other picture has, spread over all its bits since ids are mixed with it.
fn next_stamp() -> u128 {
    static PICTURES: AtomicU64 = AtomicU64::new(1);
    let count = u128::from(PICTURES.fetch_add(1, Ordering::Relaxed));
    count.wrapping_mul(0x9E37_79B9_7F4A_7C15_F39C_C060_5CED_C835)
}

impl Preview {
    /// Shows a snapshot. `resolved` is the model that its document came from, and `earlier` the
    /// exact result before it.
    pub(crate) fn new(
        snapshot: &Snapshot,
        resolved: &ResolvedModel,
        earlier: Option<&Snapshot>,
    ) -> Self {
        let carry = |(at, part): (usize, &Part)| {
            let before = earlier.and_then(|earlier| earlier.parts.get(at));
            Carry::new(part, resolved, before.filter(|before| before.id == part.id))
        };
        let carries = snapshot.parts.iter().enumerate().map(carry).collect();
        Self {
            resolved: resolved.clone(),
            carries,
            shown: snapshot.parts.iter().map(Shown::from).collect(),
        }
    }

    pub(crate) fn shown(&self) -> &[Shown] {
        &self.shown
    }

    /// Goes back to the exact meshes.
    pub(crate) fn reset(&mut self) {
        self.shown.iter_mut().for_each(Shown::reset);
    }

    /// Carries the meshes to a model. False if they are then only approximate.
    pub(crate) fn carry(
        &mut self,
        resolved: &ResolvedModel,
        extrapolation: Extrapolation<'_>,
    ) -> bool {
        let changed = resolved.changed_since(&self.resolved);
        let nodes = changed.filter_map(|id| resolved.document().node(id));
        let solids: Vec<_> = nodes.filter(|node| node.op.is_solid()).collect();
        let has_moved = |id: &&Id| resolved.location(id) != self.resolved.location(id);
        let gathering = solids.iter().filter(|node| !node.op.consumes().is_empty());

        let changes = Changes {
            resolved,
            steps: solids.iter().map(|node| &node.id).collect(),
            carriers: gathering.map(|node| &node.id).filter(has_moved).collect(),
            stamp: next_stamp(),
            extrapolation,
        };
        let parts = self.carries.iter_mut().zip(&mut self.shown);
        parts
            .map(|(carry, shown)| carry.apply(&changes, shown))
            .filter(|is_faithful| !is_faithful)
            .count()
            == 0
    }
}
