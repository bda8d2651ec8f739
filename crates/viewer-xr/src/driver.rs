//! Feeds the editor from every source, on one clock.

use std::collections::VecDeque;
use std::time::Instant;

use tugcad_editor::{Cue, Editor, Event, Input, Scene};

pub struct Driver<'a> {
    editor: &'a mut Editor,
    clock: Instant,
    /// While a recording plays, it has the editor to itself.
    recording: VecDeque<Event>,
    /// Seconds by which the recording runs behind the clock, having waited for the modeller.
    lag: f64,
    cues: Vec<Cue>,
    push_to_talk: Option<Box<dyn FnMut(bool)>>,
    talking: bool,
}

impl<'a> Driver<'a> {
    pub fn new(
        editor: &'a mut Editor,
        clock: Instant,
        recording: Vec<Event>,
        push_to_talk: Option<Box<dyn FnMut(bool)>>,
    ) -> Self {
        let (recording, cues) = (recording.into(), Vec::new());
        Self { editor, clock, recording, lag: 0.0, cues, push_to_talk, talking: false }
    }

    pub fn now(&self) -> f64 {
        self.clock.elapsed().as_secs_f64()
    }

    pub fn scene(&self) -> &Scene {
        self.editor.scene()
    }

    pub fn is_replaying(&self) -> bool {
        !self.recording.is_empty()
    }

    pub fn stop_replaying(&mut self) {
        self.recording.clear();
    }

    pub fn send(&mut self, input: Input) {
        if !self.is_replaying() {
            self.editor.handle(Event::new(self.now(), input));
        }
    }

    pub fn set_pixel_size(&mut self, millimetres: f64) {
        self.editor.set_pixel_size(millimetres);
    }

    /// Brings the scene up to date.
    pub fn tick(&mut self) {
        /// The most of a recording's time that one frame plays.
        const LONGEST_FRAME: f64 = 0.1;
        let Some(next) = self.recording.front() else {
            self.editor.tick(self.now());
            self.cues.extend(&self.editor.scene().cues);
            return;
        };
        self.lag = self.lag.max(self.now() - next.time - LONGEST_FRAME);
        let due = self.now() - self.lag;
        while let Some(event) = self.recording.pop_front_if(|event| event.time <= due) {
            self.editor.replay(event);
            self.cues.extend(&self.editor.scene().cues);
        }
    }

    /// Waits for all background work, such as a save.
    pub fn settle(&mut self) {
        self.editor.settle();
    }

    /// The cues of all ticks since this was last called.
    pub fn take_cues(&mut self) -> Vec<Cue> {
        std::mem::take(&mut self.cues)
    }

    pub fn is_talking(&self) -> bool {
        self.talking
    }

    /// The push-to-talk key or button is down, or up.
    pub fn talk(&mut self, down: bool) {
        if let Some(push_to_talk) = self.push_to_talk.as_mut().filter(|_| down != self.talking) {
            self.talking = down;
            push_to_talk(down);
        }
    }
}
