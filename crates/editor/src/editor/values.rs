//! What a typed or spoken number applies to.

use super::Editor;
use super::state::{FollowUp, State};
use crate::command::{self, Amount, Command, Given, Reference};
use crate::dimensions::Dimension;
use crate::job::{Answer, Invocation};
use crate::outcome::Outcome;
use crate::quantity::Quantity;
use crate::tools;

impl Editor {
    pub(super) fn parameter_names(&self) -> Vec<String> {
        self.document().parameters().map(|(name, _)| name.to_string()).collect()
    }

    /// Numbers with their units, or else an expression.
    pub(super) fn read_amounts(&self, text: &str) -> Vec<Given<Amount>> {
        match command::parse_with(text, &self.parameter_names()) {
            Ok(Command::Value { amounts }) => amounts,
            _ => vec![Given::Formula(text.trim().to_owned())],
        }
    }

    /// Whether letters belong to the value being typed, and are no shortcuts.
    pub(super) fn takes_letters(&self) -> bool {
        let is_begun = self.state.pending().is_some_and(|pending| pending.is_begun());
        is_begun
            || !self.entry.is_empty()
            || matches!(self.state, State::Editing(_) | State::Holding(..))
    }

    /// Enter, after something was typed.
    pub(super) fn submit_entry(&mut self) -> Outcome {
        let entry = std::mem::take(&mut self.entry);
        if self.state.pending().is_some_and(|pending| pending.question.takes_text) {
            return self.answer(Answer::Text(entry));
        }
        self.value(&self.read_amounts(entry.trim_start_matches('=')))
    }

    /// Gives numbers to what is held, to the tool, to the dimension being edited, to the last drag,
    /// or to the first dimension of what is selected.
    pub(super) fn value(&mut self, amounts: &[Given<Amount>]) -> Outcome {
        let values = amounts
            .iter()
            .map(|amount| self.model.scene.amount(amount))
            .collect::<Outcome<Vec<_>>>()?;
        let Some(first) = values.first() else { return Ok(()) };
        if self.set_held(first)? {
            return Ok(());
        }
        if let State::Editing(dimension) = &self.state {
            return self.set_dimension(&dimension.clone(), first);
        }
        if self.state.pending().is_some() {
            return values
                .into_iter()
                .try_for_each(|value| self.answer(Answer::Number(value, self.pointer.aim)));
        }
        if let Some(last) = &self.selection.last_drag {
            self.state = State::Releasing(Box::new(last.again(first)?));
            return self.end_gesture(false);
        }
        if self.model.scene.assembly.selected.is_some() && self.selection.picks.is_empty() {
            let change = command::MateChange::Value(Some(amounts[0].clone().map(Amount::value)));
            let request =
                command::AssemblyCommand::Mate { which: command::MateChoice::Current, change };
            return self.command(request.into(), Invocation::default());
        }
        let pointed = self.pointer.dimensions.first().filter(|_| self.selection.picks.is_empty());
        if let Some(dimension) =
            self.selection.dimensions.first().or(pointed).filter(|it| it.face.is_some())
        {
            return self.set_dimension(&dimension.clone(), first);
        }
        if self.selection.picks.is_empty() {
            return Err("Drag or select something first, and then give its size".into());
        }
        self.command(
            Command::Make { what: Reference::Implied, dimension: None, amount: amounts[0].clone() },
            Invocation::default(),
        )
    }

    /// The edit is taken back if a step then fails.
    pub(super) fn set_dimension(&mut self, dimension: &Dimension, to: &Quantity) -> Outcome {
        let scene = &self.model.scene;
        if dimension.slot.is_none() {
            self.state = State::Releasing(Box::new(tools::drag_to(
                scene,
                &self.selection.pins,
                dimension,
                to,
            )?));
            return self.end_gesture(false);
        }
        let mut document = scene.document.clone();
        let what = dimension.set(&scene.snapshot.resolved, &mut document, to)?;
        self.state = if self.commit(what, document) {
            State::Evaluating(FollowUp::Verify)
        } else {
            State::Idle
        };
        self.restart_tool();
        Ok(())
    }

    /// A number of a step's form.
    pub(super) fn set_size(&mut self, target: &str, index: usize, text: &str) -> Outcome {
        let scene = &self.model.scene;
        let slot = scene.document.target(target)?.slot(index);
        let Some(mut dimension) =
            Dimension::of_slot(&scene.snapshot.resolved, &slot, Default::default())
        else {
            // Its formula is in error, so there is nothing to keep.
            return self.edit(|document| {
                document.set_scalar(&slot, text.parse::<tugcad_model::Scalar>()?)?;
                Ok(format!("Set {} to {text}", crate::words::target_title(document, &slot.target)))
            });
        };
        // The form shows the formula itself, so what is typed replaces it.
        (dimension.formula, dimension.factor) = (None, dimension.factor.abs());
        let value = scene.amount(&self.read_amounts(text)[0])?;
        self.set_dimension(&dimension, &value)
    }
}
