//! What the user's attention is on: pointed at, selected or pinned.

use tugcad_model::Slot;

use crate::aim::Aim;
use crate::draw::Annotations;
use crate::pick::{Pick, PickLog, PickScene};

/// Where the mouse or the wand points.
#[derive(Default)]
pub(super) struct Pointer {
    pub aim: Option<Aim>,
    pub hover: Option<Pick>,
    pub log: PickLog,
    /// The row of the history that is pointed at.
    pub step: Option<String>,
}

impl Pointer {
    /// Has the next frame pick again, though the hand is still.
    pub fn invalidate(&mut self) {
        (self.aim, self.hover) = (None, None);
    }
}

/// What the next command or number applies to.
#[derive(Default)]
pub(super) struct Selection {
    pub picks: Vec<Pick>,
    /// Entities that drags leave where they are.
    pub pins: Vec<Pick>,
    pub sketch_plane: Option<Pick>,
    /// What the last drag changed, for a value that is typed after it.
    pub last_value: Option<Slot>,
    /// Shown until the next edit.
    pub measurement: Annotations,
}

impl Selection {
    /// Finds the same things in a model that has changed.
    pub fn refresh(&mut self, scene: &PickScene) {
        let refresh = |picks: &[Pick]| {
            picks.iter().filter_map(|pick| scene.refreshed(pick)).collect::<Vec<_>>()
        };
        (self.picks, self.pins) = (refresh(&self.picks), refresh(&self.pins));
        self.sketch_plane = refresh(self.sketch_plane.as_slice()).pop();
        self.measurement = Annotations::default();
    }

    /// A click. With `adds` it toggles the pick, and otherwise it replaces the selection.
    pub fn click(&mut self, pick: Pick, adds: bool) {
        self.last_value = None;
        if !adds || pick.is_nothing() {
            self.picks.clear();
        }
        match self.picks.iter().position(|selected| selected.is_same(&pick)) {
            Some(place) => drop(self.picks.remove(place)),
            None if pick.is_nothing() => {}
            None => self.picks.push(pick),
        }
    }

    pub fn contains(&self, pick: &Pick) -> bool {
        self.picks.iter().any(|selected| selected.is_same(pick))
    }
}
