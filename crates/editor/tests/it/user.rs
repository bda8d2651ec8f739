//! A person at the editor, with a mouse or with a wand.

use nalgebra::{Isometry3, Point3, Translation3, UnitQuaternion, Vector3};
use tugcad_editor::scene::{Severity, Style};
use tugcad_editor::{
    Action, Button, Cue, Editor, Event, Hand, Input, Key, Options, SpokenWord, Tool,
};
use tugcad_model::Document;

/// From in front, a little to the right, and above.
pub const SLANT: [f64; 3] = [0.3, -0.8, 1.0];
const WORD_SECONDS: f64 = 0.3;

pub struct User {
    pub editor: Editor,
    pub time: f64,
    /// All that was sent, and all that was felt or heard.
    pub events: Vec<Event>,
    pub cues: Vec<Cue>,
    /// The side that the user looks and points from.
    pub side: [f64; 3],
    /// None with a mouse.
    pub hand: Option<Hand>,
    pub wand: Isometry3<f64>,
}

impl User {
    pub fn with(options: Options) -> Self {
        let (events, cues, wand) = Default::default();
        Self {
            editor: Editor::new(Box::new(tugcad_kernel::Worker::thread()), options),
            time: 0.0,
            events,
            cues,
            side: SLANT,
            hand: None,
            wand,
        }
    }

    /// With a mouse, after typing some lines.
    pub fn after(lines: &[&str]) -> Self {
        let mut user = Self::with(Options::default());
        lines.iter().for_each(|line| _ = user.types(line));
        user
    }

    /// A block of 40 by 30 by 10, at the origin.
    pub fn with_block() -> Self {
        Self::after(&["block 40 by 30 by 10"])
    }

    /// Puts on a headset.
    pub fn in_headset(mut self) -> Self {
        self.hand = Some(Hand::Right);
        self.sends(Input::Head { pose: Isometry3::translation(0.0, 1.6, 0.0) });
        self
    }

    pub fn sends(&mut self, input: Input) -> &mut Self {
        self.time = ((self.time + 0.05) * 1e3).round() / 1e3;
        let event = Event::new(self.time, input);
        self.events.push(event.clone());
        self.editor.handle(event);
        self.editor.tick(self.time);
        self.editor.settle();
        self.cues.extend(&self.editor.scene().cues);
        self
    }

    pub fn waits(&mut self, seconds: f64) -> &mut Self {
        for _ in 0..(seconds / 0.1) as usize {
            self.time += 0.05;
            self.sends(Input::Wait);
        }
        self
    }

    /// Types a line that must be carried out.
    #[track_caller]
    pub fn types(&mut self, text: &str) -> &mut Self {
        self.tries(text);
        assert_eq!(self.error(), None, "after `{text}`");
        self
    }

    pub fn tries(&mut self, text: &str) -> &mut Self {
        self.sends(Input::Typed { text: text.into() })
    }

    /// Says a sentence, pointing at the next of `spots` for each "this", "that", "here" and "there".
    #[track_caller]
    pub fn says(&mut self, sentence: &str, spots: &[[f64; 3]]) -> &mut Self {
        let (mut spots, mut words) = (spots.iter(), Vec::new());
        for word in sentence.split(' ') {
            if ["this", "that", "here", "there"].contains(&word) {
                self.points(*spots.next().unwrap());
            }
            let (start, end) = (self.time, ((self.time + WORD_SECONDS) * 1e3).round() / 1e3);
            words.push(SpokenWord { text: word.into(), start, end });
            self.time = end;
        }
        // By the time it is recognised, the hand is elsewhere.
        self.points([-90.0, -90.0, 0.0]);
        self.time += 0.5;
        self.sends(Input::Heard { words });
        assert_eq!(self.error(), None, "after `{sentence}`");
        self
    }

    pub fn does(&mut self, action: Action) -> &mut Self {
        self.sends(Input::Action { action })
    }

    pub fn takes(&mut self, tool: Tool) -> &mut Self {
        self.does(Action::Tool(tool))
    }

    pub fn hits(&mut self, key: Key) -> &mut Self {
        self.sends(Input::Key { key })
    }

    /// Types a number, and Enter.
    pub fn enters(&mut self, number: &str) -> &mut Self {
        number.chars().for_each(|sign| _ = self.hits(Key::Character(sign)));
        self.hits(Key::Enter)
    }

    pub fn holds_keys(&mut self, shift: bool, control: bool, alt: bool) -> &mut Self {
        self.sends(Input::Modifiers { shift, control, alt })
    }

    pub fn looks_from(&mut self, side: [f64; 3]) -> &mut Self {
        self.side = side;
        self
    }

    /// A wand keeps its distance and its bearing, so a held spot goes just where it is pointed.
    pub fn points(&mut self, spot: [f64; 3]) -> &mut Self {
        let (spot, back) = (Point3::from(spot), Vector3::from(self.side).normalize());
        let Some(hand) = self.hand else {
            return self.sends(Input::Pointer {
                origin: spot + back * 500.0,
                direction: -back,
                pixel_size: 0.15,
                pixel_angle: 0.0,
            });
        };
        let to_room = self.editor.scene().model_to_room;
        self.aims(hand, to_room * spot, to_room.isometry.rotation * back * 0.3)
    }

    /// Points a hand at a spot of the room, from `back`.
    pub fn aims(&mut self, hand: Hand, spot: Point3<f64>, back: Vector3<f64>) -> &mut Self {
        let rotation = UnitQuaternion::face_towards(&back, &Vector3::x());
        self.wand = Translation3::from(spot + back) * rotation;
        self.rests(hand, self.wand)
    }

    pub fn rests(&mut self, hand: Hand, pose: Isometry3<f64>) -> &mut Self {
        self.sends(Input::Hand { hand, pose }).sends(Input::Hand { hand, pose })
    }

    pub fn button(&mut self, hand: Option<Hand>, button: Button, pressed: bool) -> &mut Self {
        self.sends(Input::Button { hand, button, pressed })
    }

    pub fn releases(&mut self) -> &mut Self {
        self.button(self.hand, Button::Select, false)
    }

    pub fn presses(&mut self, spot: [f64; 3]) -> &mut Self {
        self.points(spot);
        self.button(self.hand, Button::Select, true)
    }

    pub fn clicks(&mut self, spots: &[[f64; 3]]) -> &mut Self {
        spots.iter().for_each(|spot| _ = self.presses(*spot).releases());
        self
    }

    /// Clicks the dimension whose text starts so.
    #[track_caller]
    pub fn clicks_label(&mut self, text: &str) -> &mut Self {
        let label = self.editor.scene().labels.iter().find(|label| label.text.starts_with(text));
        let at = label.unwrap_or_else(|| panic!("no {text} among {}", self.labels())).at;
        self.clicks(&[at.into()])
    }

    /// Presses at `from` and moves to `to`, without letting go.
    pub fn pulls(&mut self, from: [f64; 3], to: [f64; 3]) -> &mut Self {
        self.presses(from);
        for share in [0.25, 0.5, 0.75, 1.0] {
            self.points(Point3::from(from).lerp(&to.into(), share).into());
        }
        self
    }

    pub fn drags(&mut self, from: [f64; 3], to: [f64; 3]) -> &mut Self {
        self.pulls(from, to).releases()
    }

    pub fn message(&self) -> String {
        self.editor.scene().status.message.clone().map(|(_, text)| text).unwrap_or_default()
    }

    pub fn error(&self) -> Option<String> {
        let message = self.editor.scene().status.message.clone();
        message.filter(|(severity, _)| *severity == Severity::Error).map(|(_, text)| text)
    }

    pub fn labels(&self) -> String {
        self.editor.scene().labels.iter().map(|label| format!("{}\n", label.text)).collect()
    }

    pub fn highlights(&self, style: Style) -> usize {
        self.editor.scene().highlights.iter().filter(|highlight| highlight.style == style).count()
    }

    pub fn document(&self) -> Document {
        self.editor.document().clone()
    }

    /// How often some text is in the saved form of the document.
    pub fn count(&self, text: &str) -> usize {
        self.editor.document().to_json().matches(text).count()
    }

    /// The model has no failed step, and these parts' volumes.
    #[track_caller]
    pub fn has(&mut self, volumes: &[f64]) -> &mut Self {
        check_volumes(&self.editor, volumes);
        self
    }

    /// The box around a part.
    #[track_caller]
    pub fn has_box(&mut self, part: usize, min: [f64; 3], max: [f64; 3]) -> &mut Self {
        let bounds = self.editor.snapshot().parts[part].bounds;
        let miss =
            (bounds.min - Point3::from(min)).amax().max((bounds.max - Point3::from(max)).amax());
        assert!(miss < 1e-5, "{bounds:?}; {}\n{}", self.message(), self.document().to_json());
        self
    }

    /// The last request was refused with these words.
    #[track_caller]
    pub fn is_told(&mut self, words: &str) -> &mut Self {
        assert!(self.error().is_some_and(|error| error.contains(words)), "{}", self.message());
        self
    }
}

#[track_caller]
pub fn check_volumes(editor: &Editor, expected: &[f64]) {
    let snapshot = editor.snapshot();
    let found: Vec<_> = snapshot.parts.iter().map(|part| part.solid.volume).collect();
    let is_near = |(found, expected): (&f64, &f64)| (found - expected).abs() < 1e-6 * expected;
    assert!(
        snapshot.problems.is_empty()
            && found.len() == expected.len()
            && found.iter().zip(expected).all(is_near),
        "volumes {found:?}, not {expected:?}\n{:?}\n{:?}\n{}",
        snapshot.problems,
        editor.scene().status,
        editor.document().to_json()
    );
}
