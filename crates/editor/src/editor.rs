//! The state machine's front door.

use std::path::PathBuf;

use crate::{Event, Hand, Scene};

/// How an [`Editor`] is set up.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The hand that holds the wand.
    pub dominant_hand: Hand,
    /// The folder for the journal that outlives a crash. Without one there is no journal.
    pub journal_folder: Option<PathBuf>,
    /// A file to record every event in.
    pub record_to: Option<PathBuf>,
}

/// The editor. In each frame, give it that frame's events, [`tick`](Self::tick) it, and draw its
/// [`scene`](Self::scene). None of the three waits for the modeller.
#[derive(Debug)]
pub struct Editor {
    scene: Scene,
}

impl Editor {
    /// An editor on an empty document. [`Input::Open`](crate::Input::Open) opens a file in it.
    pub fn new(_options: Options) -> Self {
        Self { scene: Scene::default() }
    }

    /// Takes one event. What goes wrong is shown in the scene's status.
    pub fn handle(&mut self, _event: Event) {}

    /// Moves on to `time`, takes in finished background work, and makes the frame's scene.
    pub fn tick(&mut self, _time: f64) {}

    /// Waits until all background work is done and the scene is exact: for pictures, replays, and
    /// before quitting.
    pub fn settle(&mut self) {}

    /// The frame that the last [`tick`](Self::tick) made.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }
}
