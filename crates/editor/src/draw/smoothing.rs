//! Finer meshes for the parts that are seen close up. They are made on a thread, and only drawn.

use std::sync::Arc;
use std::thread::JoinHandle;

use rustc_hash::FxHashMap;
use tugcad_model::{Part, Solid};
use tugcad_reactivity::Shown;

use super::subdivision::FineMesh;

/// The kernel's meshes stray by up to this share of a part's diagonal.
const COARSE_SAG: f64 = 5e-4;
/// A curve that strays by less than this many pixels looks smooth.
const SMOOTH_PIXELS: f64 = 0.35;
/// For all parts together, so that a headset keeps its frame rate.
const MAX_TRIANGLES: usize = 400_000;

/// By solid, the level that it was divided for and the result, unless it needed none.
type Levels = FxHashMap<u128, (i32, Option<Arc<FineMesh>>)>;

#[derive(Default)]
pub(crate) struct Smoothing {
    /// In millimetres of the model.
    pub pixel: Option<f64>,
    done: Levels,
    work: Option<JoinHandle<Levels>>,
}

impl Smoothing {
    /// Takes in finished meshes, and starts on those that `parts` lack.
    pub fn update(&mut self, parts: &[Part], wait: bool) {
        let Some(sag) = self.pixel.map(|pixel| SMOOTH_PIXELS * pixel) else { return };
        // The sag is 4^level, so that a mesh serves until the view is four times nearer.
        let level = sag.log(4.0).floor() as i32;
        let solids = parts.iter().filter(|part| !part.hidden).map(|part| &part.solid);
        let coarse = solids.filter(|solid| sag < COARSE_SAG * solid.bounds.diagonal());
        let wanted: FxHashMap<_, _> = coarse.map(|solid| (solid.id, solid)).collect();
        self.take_result(wait);
        self.done.retain(|id, _| wanted.contains_key(id));
        let is_lacking = |id: &u128| self.done.get(id).is_none_or(|(had, _)| *had != level);
        if self.work.is_none() && wanted.keys().any(is_lacking) {
            let lacking = wanted.iter().filter(|(id, _)| is_lacking(id));
            let lacking: Vec<_> = lacking.map(|(_, &solid)| solid.clone()).collect();
            // Each solid has a share of the triangles by its number of faces.
            let faces: usize = wanted.values().map(|solid| solid.faces.len()).sum();
            let divide = move |solid: &Arc<Solid>| {
                let share = MAX_TRIANGLES * solid.faces.len() / faces.max(1);
                (solid.id, (level, FineMesh::of(solid, 4f64.powi(level), share).map(Arc::new)))
            };
            self.work = Some(std::thread::spawn(move || lacking.iter().map(divide).collect()));
            self.take_result(wait);
        }
    }

    fn take_result(&mut self, wait: bool) {
        let work = self.work.take_if(|work| wait || work.is_finished());
        self.done.extend(work.and_then(|work| work.join().ok()).unwrap_or_default());
    }

    /// The finer mesh of a part that no drag has deformed, and what sets its buffers' ids apart.
    pub(super) fn of(&self, shown: &Shown) -> Option<(u128, Arc<FineMesh>)> {
        let (level, mesh) = self.done.get(&shown.id())?;
        Some((shown.id().rotate_left(64) ^ u128::from(*level as u32), mesh.clone()?))
    }
}
