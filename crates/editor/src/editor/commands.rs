//! Carries out the command language.

use super::Editor;
use super::actions::assign;
use super::intents::Intent;
use super::state::State;
use crate::command::{Command, Dimension, StandardView, Toggle};
use crate::gestures::Rules;
use crate::job::Invocation;
use crate::outcome::Outcome;
use crate::scene::{Cue, Fixture, PathPurpose, View};

use crate::{Hand, Tool, tools};

impl Editor {
    pub(super) fn command(&mut self, command: Command, invocation: Invocation) -> Outcome {
        let is_held = self.state.held().is_some();
        // These leave a drag or a tool's job running.
        match command {
            Command::Value { amounts } => self.value(&amounts),
            Command::Make { amount, dimension, .. } if is_held => {
                let factor =
                    match (dimension, self.state.held().and_then(|gesture| gesture.dimension())) {
                        (Some(Dimension::Diameter), Some(Dimension::Radius)) => 0.5,
                        (Some(Dimension::Radius), Some(Dimension::Diameter)) => 2.0,
                        _ => 1.0,
                    };
                self.set_held(&self.model.scene.amount(&amount)?.times(factor)).map(drop)
            }
            Command::SectionOff => {
                self.model.scene.section = None;
                self.signals.info("The section is off");
                Ok(())
            }
            Command::FlipSection => {
                let section =
                    self.model.scene.section.as_mut().ok_or("There is no section to flip")?;
                *section = section.flipped();
                Ok(())
            }
            Command::ActualSize => self.actual_size(),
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
            Command::Constrain {
                relation: crate::command::Relation::Against,
                a: crate::command::Reference::Implied,
                ..
            } if let Some(outcome) = self.state.held_mut().and_then(|gesture| gesture.accept()) => {
                outcome
            }
            Command::Detach { .. } if is_held => {
                self.state.held_mut().map_or(Ok(()), |gesture| gesture.take_off())
            }
            Command::Undo { steps } => self.undo(steps, false),
            Command::Redo { steps } => self.undo(steps, true),
            Command::View { view } => self.view(view.into()),
            Command::Fit => self.view(View::Fit),
            Command::Zoom { factor } => {
                let center = self.center();
                if self.devices.room.head.is_some() {
                    self.devices.room.zoom(factor, self.scene.pointed.unwrap_or(center));
                }
                self.cue(Cue::Zoom(factor))
            }
            Command::Switch { toggle, on } => self.switch(toggle, on),
            Command::Help => self.cue(Cue::Show(Fixture::Help, true)),
            Command::Deselect => {
                self.selection.clear();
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
                self.edit(|document| assign(&snapshot.resolved, document, &assignments))?;
                if !self.model.is_current() {
                    self.state = State::Evaluating(super::state::FollowUp::StaysPut);
                }
                Ok(())
            }
            Command::Assembly { request } => match self.assembly_request(&request) {
                Some(outcome) => outcome,
                None => self.start(request.into(), Invocation { is_sentence: true, ..invocation }),
            },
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
            Command::ExportPart { what, path, replaces } => {
                self.export_part(&what, path.into(), replaces)
            }
            Command::CloseSketch => {
                self.close_sketch();
                self.select_tool(Tool::Drag)
            }
            // The picks are made on the part as it was before the step.
            Command::FillField { ref step, ref field }
                if let Some(input) =
                    tools::stage_for_picking(&self.model.scene.document, step, field).cloned()
                    && !invocation.is_sentence =>
            {
                let what = format!("Changed {}", crate::words::title(self.document(), step));
                self.edit(|document| crate::history::roll_back(document, &input).map(|()| what))?;
                self.signals.clear_message();
                invocation.is_sentence = true;
                self.then(Intent::Command(Box::new((command, invocation))));
                Ok(())
            }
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

    /// Undoes or redoes. What is under way is what an undo takes back first.
    pub(super) fn undo(&mut self, steps: u32, again: bool) -> Outcome {
        if self.cancel_hold() || (!again && self.take_back_answer()) {
            return Ok(());
        }
        (self.selection.last_drag, self.files.unconfirmed) = (None, None);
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
            Toggle::Transparency => {
                self.model.scene.set_all_transparent(on);
                self.list_panels();
                "Transparency"
            }
            Toggle::Snapping => {
                self.devices.is_snapping_off = !on;
                "Snapping"
            }
            Toggle::Precision => {
                self.devices.is_precise = on;
                "Precision mode"
            }
            Toggle::Palette => {
                self.devices.surfaces.is_menu_hidden = !on;
                "The menu"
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
