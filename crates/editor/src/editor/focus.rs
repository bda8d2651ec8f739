//! What the user's attention is on: pointed at, selected or pinned.

use std::collections::HashSet;

use tugcad_model::Label;

use crate::aim::Aim;
use crate::dimensions::{self, Dimension};
use crate::draw::Annotations;
use crate::gestures::LastDrag;
use crate::pick::{Pick, PickLog, PickScene};

/// Where the mouse or the wand points.
#[derive(Default)]
pub(super) struct Pointer {
    pub aim: Option<Aim>,
    pub hover: Option<Pick>,
    /// Those of what is pointed at, and the faces that the first one's parameter moves.
    pub dimensions: Vec<Dimension>,
    pub also_moved: HashSet<Label>,
    pub log: PickLog,
    /// The row of the history that is pointed at.
    pub step: Option<String>,
}

impl Pointer {
    /// Has the next frame pick again, though the hand is still.
    pub fn invalidate(&mut self) {
        (self.aim, self.hover, self.dimensions, self.also_moved) = Default::default();
    }
}

/// What the next command or number applies to.
#[derive(Default)]
pub(super) struct Selection {
    pub picks: Vec<Pick>,
    /// Entities that drags leave where they are.
    pub pins: Vec<Pick>,
    pub sketch_plane: Option<Pick>,
    /// Those of the one entity that is selected. They stay in view, and can be clicked.
    pub dimensions: Vec<Dimension>,
    /// The feature whose form is shown.
    pub step: Option<String>,
    /// For a value that is typed after it.
    pub last_drag: Option<Box<LastDrag>>,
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
        self.find_dimensions(scene);
    }

    pub fn set(&mut self, picks: Vec<Pick>, scene: &PickScene) {
        self.picks = picks;
        self.find_dimensions(scene);
    }

    pub fn clear(&mut self) {
        (self.picks, self.dimensions) = Default::default();
    }

    fn find_dimensions(&mut self, scene: &PickScene) {
        self.dimensions = if let [only] = &self.picks[..] {
            dimensions::of_pick(scene, only)
        } else {
            Vec::new()
        };
    }

    /// A click. With `adds` it toggles the pick, and otherwise it replaces the selection.
    pub fn click(&mut self, pick: Pick, adds: bool, scene: &PickScene) {
        self.last_drag = None;
        self.step = scene.step_behind(&pick).map(|id| id.to_string());
        if !adds || pick.is_nothing() {
            self.picks.clear();
        }
        match self.picks.iter().position(|selected| selected.is_same(&pick)) {
            Some(place) => drop(self.picks.remove(place)),
            None if pick.is_nothing() => {}
            None => self.picks.push(pick),
        }
        self.find_dimensions(scene);
    }

    pub fn contains(&self, pick: &Pick) -> bool {
        self.picks.iter().any(|selected| selected.is_same(pick))
    }
}
