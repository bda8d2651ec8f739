//! Carries the last exact meshes to a frame's parameters, with no OpenCASCADE call.
//!
//! Each vertex and each point along an edge is solved onto the moved surfaces of the faces that meet
//! there, and the faces follow their edges. Only what moved is touched. When a solve fails or a face
//! turns inside out, the topology must have changed, and the last picture holds.

mod carry;
mod faces;
mod glide;
mod planar;
mod points;
mod shown;
mod transport;

pub(crate) use glide::Glide;
pub use shown::Shown;

use carry::Carry;
use rustc_hash::FxHashSet;
use std::sync::atomic::{AtomicU64, Ordering};
use tugcad_model::{Id, ResolvedModel, Snapshot};

pub(crate) struct Preview {
    resolved: ResolvedModel,
    carries: Vec<Carry>,
    shown: Vec<Shown>,
    /// Where the next picture is made, so that one that fails leaves the last one whole.
    spare: Vec<Shown>,
}

/// What differs between the exact result's resolved model and a frame's.
struct Changes<'a> {
    resolved: &'a ResolvedModel,
    steps: FxHashSet<&'a Id>,
    /// The steps that have moved and take earlier ones along.
    carriers: Vec<&'a Id>,
    /// Tells this frame's meshes from all others.
    stamp: u128,
}

/// A number that no other picture has, spread over all its bits since ids are mixed with it.
fn next_stamp() -> u128 {
    static PICTURES: AtomicU64 = AtomicU64::new(1);
    let count = u128::from(PICTURES.fetch_add(1, Ordering::Relaxed));
    count.wrapping_mul(0x9E37_79B9_7F4A_7C15_F39C_C060_5CED_C835)
}

impl Preview {
    /// Shows a snapshot. `resolved` is the one that its document came from.
    pub(crate) fn new(snapshot: &Snapshot, resolved: &ResolvedModel) -> Self {
        let shown: Vec<_> = snapshot.parts.iter().map(Shown::from).collect();
        let carries = snapshot.parts.iter().map(|part| Carry::new(part, resolved)).collect();
        Self { resolved: resolved.clone(), carries, spare: shown.clone(), shown }
    }

    pub(crate) fn shown(&self) -> &[Shown] {
        &self.shown
    }

    /// Goes back to the exact meshes.
    pub(crate) fn reset(&mut self) {
        self.shown.iter_mut().for_each(Shown::reset);
    }

    /// Whether the meshes could be carried to a resolved model. If not, they stay as they were.
    pub(crate) fn carry(&mut self, resolved: &ResolvedModel) -> bool {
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
        };
        let mut parts = self.carries.iter_mut().zip(&mut self.spare);
        let carried = parts.all(|(carry, shown)| carry.apply(&changes, shown).is_some());
        if carried {
            std::mem::swap(&mut self.shown, &mut self.spare);
        }
        carried
    }
}
