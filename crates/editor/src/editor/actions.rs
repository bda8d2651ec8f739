//! The buttons of the palette and the panels.

use tugcad_model::{Document, Limit, Node, ResolvedModel, Scalar};

use super::Editor;
use super::intents::Intent;
use crate::command::{Assignment, Command, Reference, Toggle};
use crate::job::Invocation;
use crate::outcome::Outcome;
use crate::scene::View;
use crate::{Action, Hand, tools};

impl Editor {
    pub(super) fn act(&mut self, action: Action) -> Outcome {
        let named = |name| Reference::Named { name };
        let switch = |toggle, on| Command::Switch { toggle, on };
        let subject = self.selection.picks.first().or(self.pointer.hover.as_ref()).cloned();
        let command = match action {
            Action::Tool(tool) => return self.select_tool(tool),
            Action::Key(key) => return self.key(key, false),
            Action::New => return self.new_document(),
            Action::Example(title) => return self.open_example(&title),
            Action::Recover => Command::Recover,
            Action::Fit => return self.view(View::Fit),
            Action::SelectStep(id) => {
                self.selection.set(self.model.scene.named(&id)?, &self.model.scene);
                self.selection.step = Some(id);
                self.list_form();
                return Ok(());
            }
            Action::LockValue(_)
            | Action::DeleteConstraint(_)
            | Action::SetSize { .. }
            | Action::RenameParameter { .. }
            | Action::RemoveParameter(_)
            | Action::ShowPart { .. }
            | Action::ColorPart { .. }
            | Action::NamePart { .. }
                if self.finish_pending()? =>
            {
                self.then(Intent::Action(action));
                return Ok(());
            }
            Action::LockValue(target) => {
                return self.edit(|document| lock_value(document, &target));
            }
            Action::RenameParameter { name, to } => {
                return self.edit(|document| tools::rename_parameter(document, &name, to.trim()));
            }
            Action::RemoveParameter(name) => {
                return self.edit(|document| {
                    document.remove_parameter(&name)?;
                    Ok(format!("Removed the parameter {name}"))
                });
            }
            Action::DeleteConstraint(index) => {
                let snapshot = self.snapshot().clone();
                return self.edit(|document| {
                    let name =
                        document.mates().get(index).ok_or("That mate is gone already")?.name(index);
                    Ok(format!(
                        "Removed the mate: {}",
                        tugcad_assembly::unconstrain(document, &snapshot, &name)?
                    ))
                });
            }
            Action::SetSize { target, index, value } => {
                return self.set_size(&target, index, &value);
            }
            Action::ShowPart { part, shown } => {
                return self.edit_part(&part, if shown { "Showed" } else { "Hid" }, |node| {
                    node.hidden = !shown
                });
            }
            Action::ColorPart { part, color } => {
                return self.edit_part(&part, "Coloured", |node| node.color = color);
            }
            Action::NamePart { part, name } => {
                let label = Some(name.trim().to_owned()).filter(|name| !name.is_empty());
                return self.edit_part(&part, "Renamed", |node| node.label = label);
            }
            // The pointer is on the button, and means nothing in the model.
            Action::Command(command) => return self.command(*command, Invocation::default()),
            Action::Undo => Command::Undo { steps: 1 },
            Action::Redo => Command::Redo { steps: 1 },
            Action::Save => Command::Save { path: None },
            Action::Lock
                if subject
                    .as_ref()
                    .is_some_and(|pick| tools::is_locked(&self.model.scene, pick)) =>
            {
                Command::Unlock { what: Reference::Implied }
            }
            Action::Lock => Command::Lock { what: Reference::Implied },
            Action::Pin => {
                let is_pinned = subject
                    .is_some_and(|pick| self.selection.pins.iter().any(|pin| pin.is_same(&pick)));
                Command::Pin { what: Reference::Implied, on: !is_pinned }
            }
            Action::Snapping => switch(Toggle::Snapping, self.devices.is_snapping_off),
            Action::Precision => switch(Toggle::Precision, !self.devices.is_precise),
            Action::SwapHands => {
                switch(Toggle::LeftHanded, self.devices.room.dominant == Hand::Right)
            }
            Action::Set { target, value } => {
                Command::Set { assignments: vec![Assignment { target, value }] }
            }
            Action::DeleteStep(id) => Command::Delete { what: vec![named(id)] },
            Action::SuppressStep(id) => {
                let on = !self.document().node(&id).is_some_and(|node| node.suppressed);
                Command::Suppress { what: named(id), on }
            }
            Action::DiscardRecovery => Command::DiscardRecovery,
        };
        self.command(
            command,
            Invocation { pointed: self.pointer.hover.clone(), ..Invocation::default() },
        )
    }

    fn edit_part(&mut self, id: &str, verb: &str, change: impl FnOnce(&mut Node)) -> Outcome {
        let scene = &self.model.scene;
        let part = scene.snapshot.part(id).ok_or("That part has no solid")?;
        let (own, what) = (scene.own_node(part), format!("{verb} {}", scene.part_title(part)));
        self.edit(|document| Ok(document.edit_node(&own, change).map(|()| what)?))
    }

    /// Runs an edit of the document that needs no picks. It says what it did.
    pub(super) fn edit(&mut self, edit: impl FnOnce(&mut Document) -> Outcome<String>) -> Outcome {
        let scene = &self.model.scene;
        let mut document = scene.document.clone();
        let outcome = edit(&mut document)
            .map(|what| (what, scene.snapshot.resolved.with(&document).settled()));
        let outcome = outcome.map(|(what, document)| _ = self.commit(what, document));
        self.restart_tool();
        outcome
    }
}

fn lock_value(document: &mut Document, target: &str) -> Outcome<String> {
    let target = document.target(target)?;
    let mut limit: Limit = document.limit(&target);
    limit.locked ^= true;
    document.set_limit(&target, limit);
    Ok(format!(
        "{} {}",
        if limit.locked { "Locked" } else { "Unlocked" },
        crate::words::target_title(document, &target)
    ))
}

/// Carries out assignments. A bare name that is new becomes a parameter.
pub(super) fn assign(
    resolved: &ResolvedModel,
    document: &mut Document,
    assignments: &[Assignment],
) -> Outcome<String> {
    let mut said = Vec::new();
    for Assignment { target, value } in assignments {
        let target = target.trim();
        if Scalar::is_name(target) && !target.contains('.') && document.target(target).is_err() {
            document.set_parameter(target, 0.0);
        }
        *document = resolved.with(document).assigned(&[format!("{target}={value}")])?.0;
        said.push(format!("{target} to {}", value.trim()));
    }
    Ok(format!("Set {}", said.join(", ")))
}
