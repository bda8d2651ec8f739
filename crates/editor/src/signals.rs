//! Messages, pulses and sounds on their way to the user.

use crate::Hand;
use crate::scene::{Cue, Feedback, Severity, Status};
use crate::words::Controls;

const INFO_SECONDS: f64 = 6.0;
const ERROR_SECONDS: f64 = 15.0;
/// A pulse of strain lasts this long, and the next one follows it.
const STRAIN_SECONDS: f32 = 0.04;

#[derive(Debug, Default)]
pub(crate) struct Signals {
    pub now: f64,
    /// The hand to vibrate, while a wand is what points.
    pub wand: Option<Hand>,
    pub cues: Vec<Cue>,
    /// Each with the time at which it goes.
    message: Option<((Severity, String), f64)>,
    heard: Option<(String, f64)>,
    strained_until: f64,
}

impl Signals {
    pub fn info(&mut self, text: impl Into<String>) {
        self.message = Some(((Severity::Info, text.into()), self.now + INFO_SECONDS));
    }

    pub fn error(&mut self, text: impl Into<String>) {
        self.message = Some(((Severity::Error, text.into()), self.now + ERROR_SECONDS));
        self.feel(Feedback::Limit);
    }

    pub fn clear_message(&mut self) {
        self.message = None;
    }

    pub fn heard(&mut self, text: String) {
        self.heard = Some((text, self.now + INFO_SECONDS));
    }

    pub fn feel(&mut self, feedback: Feedback) {
        let (amplitude, seconds, sounds) = match feedback {
            Feedback::Hover | Feedback::Strain => (0.15, 0.01, false),
            Feedback::Snap => (0.4, 0.015, true),
            Feedback::Constraint => (0.7, 0.06, true),
            Feedback::Limit => (0.9, 0.08, true),
            Feedback::Collision => (1.0, 0.1, true),
        };
        self.cues.extend(self.wand.map(|hand| Cue::Haptic { hand, feedback, amplitude, seconds }));
        self.cues.extend(sounds.then_some(Cue::Sound(feedback)));
    }

    /// The hand is so many pick tolerances away from what the held thing can do.
    pub fn strain(&mut self, tolerances: f64) {
        let excess = tolerances - 1.5;
        if let Some(hand) = self.wand.filter(|_| excess > 0.0 && self.now >= self.strained_until) {
            let (feedback, amplitude) = (Feedback::Strain, (excess / (excess + 15.0)) as f32);
            self.cues.push(Cue::Haptic { hand, feedback, amplitude, seconds: STRAIN_SECONDS });
            self.strained_until = self.now + f64::from(STRAIN_SECONDS);
        }
    }

    pub fn show(&self, status: &mut Status, controls: Controls) {
        let message = self.message.as_ref().filter(|(_, end)| self.now < *end);
        status.message = message.map(|((severity, text), _)| (*severity, controls.fill(text)));
        status.heard = self.heard.clone().filter(|(_, end)| self.now < *end).map(|(text, _)| text);
    }
}
