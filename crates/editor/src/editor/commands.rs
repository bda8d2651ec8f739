//! Carries out the command language.

use nalgebra::Point3;

use super::Editor;
use super::actions::assign;
use super::intents::Intent;
use super::state::State;
use crate::command::{Amount, Command, Dimension, Reference, StandardView, Toggle};
use crate::gestures::Rules;
use crate::job::{Answer, Invocation};
use crate::outcome::Outcome;
use crate::scene::{Cue, Fixture, PathPurpose, View};
use crate::words::quantity;
use crate::{Hand, Tool};

impl Editor {
    pub(super) fn command(&mut self, command: Command, invocation: Invocation) -> Outcome {
        let is_held = self.state.held().is_some();
        // These leave a drag or a tool's job running.
        match command {
            Command::Value { amounts } => self.value(&amounts),
            Command::Make { amount, dimension, .. } if is_held => {
                let held = self.state.held_mut().and_then(|gesture| gesture.dimension());
                self.value(&[match (dimension, held) {
                    (Some(Dimension::Diameter), Some(Dimension::Radius)) => {
                        Amount::Millimetres(amount.value() / 2.0)
                    }
                    (Some(Dimension::Radius), Some(Dimension::Diameter)) => {
                        Amount::Millimetres(amount.value() * 2.0)
                    }
                    _ => amount,
                }])
            }
            Command::Finish => self.confirm(),
            Command::Cancel => {
                self.cancel();
                Ok(())
            }
            Command::NextReading | Command::PreviousReading => self
                .state
                .held_mut()
                .ok_or("Nothing is being dragged")?
                .step(command == Command::NextReading),
            Command::Detach { .. } if is_held => {
                self.state.held_mut().map_or(Ok(()), |gesture| gesture.take_off())
            }
            Command::Undo { steps } => self.undo(steps, false),
            Command::Redo { steps } => self.undo(steps, true),
            Command::View { view } => self.view(view.into()),
            Command::Fit => self.view(View::Fit),
            Command::Zoom { factor } => {
                let center = self
                    .scene
                    .bounds
                    .map_or(Point3::origin(), |[low, high]| nalgebra::center(&low, &high));
                if self.devices.room.head.is_some() {
                    self.devices.room.zoom(factor, self.scene.pointed.unwrap_or(center));
                }
                self.cue(Cue::Zoom(factor))
            }
            Command::Switch { toggle, on } => self.switch(toggle, on),
            Command::Help => self.cue(Cue::Show(Fixture::Help, true)),
            Command::Deselect => {
                self.selection.picks.clear();
                Ok(())
            }
            Command::DiscardRecovery => {
                Ok(self.files.orphan.take().ok_or("There is nothing to recover")?.discard()?)
            }
            command if self.finish_pending()? => {
                self.then(Intent::Command(Box::new((command, invocation))));
                Ok(())
            }
            command => {
                let outcome = self.begin(command, invocation);
                if self.state.pending().is_none() {
                    self.restart_tool();
                }
                outcome
            }
        }
    }

    /// Carries out a command that needs the editor to itself.
    fn begin(&mut self, command: Command, mut invocation: Invocation) -> Outcome {
        if matches!(command, Command::New | Command::Open { .. } | Command::Recover)
            && self.model.is_modified()
        {
            let is_repeated =
                self.files.unconfirmed.replace(command.clone()).as_ref() == Some(&command);
            if !is_repeated {
                return Err(
                    "There are unsaved edits. Save them, or give the command again to lose them"
                        .into(),
                );
            }
        }
        match command {
            Command::Set { assignments } => {
                let snapshot = self.snapshot().clone();
                self.edit(|document| assign(&snapshot.resolved, document, &assignments))
            }
            Command::New => self.new_document(),
            Command::Open { path: Some(path) } => self.open(path.into()),
            Command::Open { path: None } => self.ask_path(PathPurpose::Open),
            Command::Save { path: Some(path) } | Command::Export { path: Some(path), .. } => {
                self.save_as(path.into())
            }
            Command::Save { path: None } => self.save(),
            Command::Export { extension: Some(extension), .. } => {
                self.save_as(self.unused_path(&extension))
            }
            Command::Export { .. } => self.ask_path(PathPurpose::Export),
            Command::Recover => self.recover(),
            Command::Quit if self.is_replaying => Ok(()),
            Command::Quit => self.cue(Cue::Quit),
            command => match Tool::named_by(&command) {
                Some(tool) => self.select_tool(tool),
                None => {
                    // A sentence takes over from the tool in hand, but for the next figure of a sketch.
                    if !matches!(command, Command::Draw { .. } | Command::Sketch { .. })
                        && self.tool != Tool::Move
                    {
                        self.tool = Tool::Drag;
                    }
                    invocation.is_sentence = true;
                    self.start(command, invocation)
                }
            },
        }
    }

    /// Gives numbers to what is held, to the tool, to the last drag or to the selection.
    pub(super) fn value(&mut self, amounts: &[Amount]) -> Outcome {
        let Some(&first) = amounts.first() else { return Ok(()) };
        if self.set_held(first)? {
            return Ok(());
        }
        if self.state.pending().is_some() {
            return amounts
                .iter()
                .try_for_each(|amount| self.answer(Answer::Number(*amount, self.pointer.aim)));
        }
        if let Some(slot) = self.selection.last_value.clone() {
            let (value, unit) = (
                first.suited_to(self.document(), &slot.target)?,
                self.document().unit(&slot.target),
            );
            let snapshot = self.snapshot().clone();
            self.edit(|document| {
                *document = snapshot.resolved.with(document).pulled(&[(slot.clone(), value)]);
                Ok(format!("Set {} to {}", slot.target, quantity(value, unit)))
            })?;
            self.selection.last_value = Some(slot);
            return Ok(());
        }
        if self.selection.picks.is_empty() {
            return Err("Drag or select something first, and then give its size".into());
        }
        self.command(
            Command::Make { what: Reference::Implied, dimension: None, amount: first },
            Invocation::default(),
        )
    }

    /// Undoes or redoes. What is under way is what an undo takes back first.
    pub(super) fn undo(&mut self, steps: u32, again: bool) -> Outcome {
        if self.cancel_hold() || (!again && self.take_back_answer()) {
            return Ok(());
        }
        (self.selection.last_value, self.files.unconfirmed) = (None, None);
        self.model.end_preview();
        for step in 0..steps {
            match if again { self.model.redo() } else { self.model.undo() } {
                Ok(said) => self.signals.info(said),
                Err(_) if step > 0 => break,
                Err(nothing) => return Err(nothing),
            }
        }
        self.state = State::Idle;
        Ok(())
    }

    pub(super) fn view(&mut self, view: View) -> Outcome {
        self.devices.room.show(view, self.bounds());
        self.cue(Cue::View(view))
    }

    pub(super) fn cue(&mut self, cue: Cue) -> Outcome {
        self.signals.cues.push(cue);
        Ok(())
    }

    fn switch(&mut self, toggle: Toggle, on: bool) -> Outcome {
        let said = match toggle {
            Toggle::Grid => return self.cue(Cue::Show(Fixture::Grid, on)),
            Toggle::History => return self.cue(Cue::Show(Fixture::History, on)),
            Toggle::Parameters => return self.cue(Cue::Show(Fixture::Parameters, on)),
            Toggle::Snapping => {
                self.devices.is_snapping_off = !on;
                "Snapping"
            }
            Toggle::Precision => {
                self.devices.is_precise = on;
                "Precision mode"
            }
            Toggle::Palette => {
                self.devices.is_palette_hidden = !on;
                "The palette"
            }
            Toggle::LeftHanded => {
                self.set_dominant(if on { Hand::Left } else { Hand::Right });
                "Left-handed use"
            }
            Toggle::ClassicRules => {
                self.rules = if on { Rules::Classic } else { Rules::Follow };
                "The classic rule set"
            }
        };
        self.signals.info(format!("{said} is {}", if on { "on" } else { "off" }));
        Ok(())
    }
}

impl From<StandardView> for View {
    fn from(view: StandardView) -> Self {
        match view {
            StandardView::Top => Self::Top,
            StandardView::Bottom => Self::Bottom,
            StandardView::Front => Self::Front,
            StandardView::Back => Self::Back,
            StandardView::Left => Self::Left,
            StandardView::Right => Self::Right,
            StandardView::Isometric => Self::Isometric,
        }
    }
}
