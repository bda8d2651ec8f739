//! Leads a new user through the guide, on a sample part that gives way to their own work.

use tugcad_design::Loaded;
use tugcad_model::Document;

use super::Editor;
use super::intents::Intent;
use crate::command::Command;
use crate::guide::Lesson;
use crate::{Action, Key, Tool};

const SAMPLE: &str = include_str!("../../../../examples/bracket.tug.json");

pub(super) struct Guide {
    lesson: Lesson,
    /// How many nodes the sample has. Once the user has added any, it is their own work.
    nodes: usize,
    /// Whether the edit under way is one that a lesson asked for.
    is_practice: bool,
}

impl Guide {
    /// The user is about to make an edit that `lesson` teaches.
    fn practise(&mut self, lesson: Lesson, is_clean: bool) {
        self.is_practice = self.lesson == lesson && is_clean;
        self.lesson = self.lesson.after(lesson);
    }
}

impl Editor {
    pub(super) fn start_guide(&mut self) {
        let is_free = self.document().nodes().len() == 0 && self.files.work.is_none();
        if let Some(sample) = Document::from_json(SAMPLE).ok().filter(|_| is_free) {
            self.guide = Some(Guide {
                lesson: Lesson::Grab,
                nodes: sample.nodes().len(),
                is_practice: false,
            });
            self.model.design.load(Loaded::new(sample));
            self.start_afresh();
            self.then(Intent::Action(Action::Fit));
        }
    }

    /// Ends the guide. A sample that the user has changed of their own accord stays, as their work.
    pub(super) fn leave_sample(&mut self) {
        if self.guide.take().is_some() && !self.model.is_modified() {
            let outcome = self.new_document();
            self.report(outcome);
        }
    }

    /// Notes an intent that is about to run. Returns whether the sample is cleared away first.
    pub(super) fn guide_gives_way(&mut self, intent: &Intent) -> bool {
        let Some(guide) = &mut self.guide else { return false };
        let is_clean = !self.model.is_modified();
        let command = match intent {
            Intent::Command(given) => Some(&given.0),
            _ => None,
        };
        match (intent, command) {
            (Intent::Action(Action::Undo), _) | (_, Some(Command::Undo { .. })) => {
                guide.practise(Lesson::Undo, is_clean);
            }
            (Intent::Action(Action::Key(Key::Enter)) | Intent::Key(Key::Enter, _), _)
                if !self.entry.is_empty() =>
            {
                guide.practise(Lesson::Exact, is_clean);
            }
            (_, Some(Command::Value { .. })) => guide.practise(Lesson::Exact, is_clean),
            (Intent::Action(Action::Tool(tool)), _) if starts_a_part(*tool) => self.leave_sample(),
            (_, Some(Command::New | Command::Open { .. } | Command::Recover)) => {
                self.leave_sample()
            }
            (_, Some(Command::Add { .. } | Command::Draw { .. })) => self.leave_sample(),
            _ => {}
        }
        self.guide.is_none()
    }

    /// Goes on to the next lesson when this one has been done.
    pub(super) fn follow_guide(&mut self) {
        let (nodes, has_file) = (self.document().nodes().len(), self.model.design.path().is_some());
        self.guide.take_if(|guide| guide.nodes != nodes || has_file);
        let is_blocked = self.is_blocked();
        let (Some(guide), room) = (&mut self.guide, &self.devices.room) else { return };
        let seen = [
            (Lesson::Grab, self.state.held().is_some()),
            (Lesson::Drag, self.state.held().is_none()),
            (Lesson::Hold, room.is_held()),
            (Lesson::Scale, room.is_scaling()),
        ];
        for (lesson, _) in seen.into_iter().filter(|(_, is_done)| *is_done) {
            guide.lesson = guide.lesson.after(lesson);
        }
        // What a lesson asked for is no work to be saved or recovered. Any other edit is.
        if (guide.is_practice || guide.lesson <= Lesson::Exact) && self.model.is_modified() {
            self.model.design.assume_saved();
        }
        guide.is_practice &= is_blocked;
    }

    pub(super) fn lesson(&self) -> Option<String> {
        let is_bare = self.devices.is_bare[self.devices.room.dominant as usize];
        Some(self.guide.as_ref()?.lesson.text(is_bare))
    }
}

fn starts_a_part(tool: Tool) -> bool {
    use Tool::{
        Arc, Block, Circle, Cone, Cylinder, Line, Polygon, Rectangle, Slot, Sphere, Spline,
    };
    matches!(tool, Block | Cylinder | Cone | Sphere)
        || matches!(tool, Line | Arc | Circle | Rectangle | Slot | Polygon | Spline)
}
