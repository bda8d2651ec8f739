//! Shares the keyboard out between the panels, the camera and the editor.

use egui::{Event, Key as Pressed, Modifiers};
use tugcad_editor::scene::{Fixture, PathPurpose, View};
use tugcad_editor::{Input, Key};

use super::{Leaving, Workspace};
use crate::driver::Driver;

/// The standard views, each with its name and its key; Shift is held for those marked true.
pub const VIEWS: [(View, &str, Pressed, bool); 7] = [
    (View::Isometric, "Corner", Pressed::F2, false),
    (View::Front, "Front", Pressed::F3, false),
    (View::Top, "Top", Pressed::F4, false),
    (View::Right, "Right", Pressed::F5, false),
    (View::Back, "Back", Pressed::F3, true),
    (View::Bottom, "Bottom", Pressed::F4, true),
    (View::Left, "Left", Pressed::F5, true),
];

impl Workspace {
    /// Returns whether `event` has been used up.
    pub(super) fn route_key(&mut self, event: &Event, driver: &mut Driver) -> bool {
        let for_panels = self.panels.wants_keys(&self.context);
        match event {
            Event::ModifiersChanged(held) => {
                driver.send(Input::Modifiers {
                    shift: held.shift,
                    control: held.command,
                    alt: held.alt,
                });
                false
            }
            Event::Key { key: Pressed::Space, pressed: false, .. } => {
                driver.talk(false);
                false
            }
            _ if for_panels => false,
            Event::Key { key, pressed: true, modifiers, .. } => {
                self.key_down(*key, *modifiers, driver)
            }
            Event::Text(text) => {
                text.chars().for_each(|character| self.character(character, driver));
                true
            }
            _ => false,
        }
    }

    fn character(&mut self, character: char, driver: &mut Driver) {
        // The letters before it may have come within this very frame, and begun a value.
        driver.tick();
        let status = &driver.scene().status;
        let busy = status.dragging || status.takes_letters;
        match character {
            ':' if status.entry.is_none() => self.panels.focus_command_line(),
            'f' if !busy => self.animator.wanted_view = Some(View::Fit),
            ' ' if status.entry.is_none() => driver.talk(true),
            _ => driver.send(Input::Key { key: Key::Character(character) }),
        }
    }

    fn key_down(&mut self, key: Pressed, held: Modifiers, driver: &mut Driver) -> bool {
        let status = &driver.scene().status;
        let view =
            VIEWS.iter().find(|(.., its_key, shift)| (*its_key, *shift) == (key, held.shift));
        let view = view.map(|(view, ..)| *view).or((key == Pressed::Home).then_some(View::Fit));
        match key {
            _ if view.is_some() && !status.dragging => self.animator.wanted_view = view,
            Pressed::F1 => self.panels.show(Fixture::Help, true),
            Pressed::N if held.command => self.panels.leave(Leaving::New),
            Pressed::O if held.command => self.panels.leave(Leaving::Open(None)),
            Pressed::Q if held.command => self.panels.leave(Leaving::Quit),
            Pressed::S if held.command && held.shift => {
                self.panels.ask_path(PathPurpose::Save, status)
            }
            _ => match editor_key(key, held) {
                Some(key) => driver.send(Input::Key { key }),
                // Ctrl with plus, minus or zero scales the panels, which egui sees to.
                None => return !held.command,
            },
        }
        true
    }
}

/// Plain characters are left out: they come again as text, in the keyboard's layout.
fn editor_key(key: Pressed, held: Modifiers) -> Option<Key> {
    match (key, key.name().as_bytes()) {
        (Pressed::Escape, _) => Some(Key::Escape),
        (Pressed::Enter, _) => Some(Key::Enter),
        (Pressed::Tab, _) => Some(Key::Tab),
        (Pressed::Backspace, _) => Some(Key::Backspace),
        (Pressed::Delete, _) => Some(Key::Delete),
        (_, [letter @ b'A'..=b'Z']) if held.command => {
            Some(Key::Character(letter.to_ascii_lowercase().into()))
        }
        _ => None,
    }
}
