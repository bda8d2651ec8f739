//! What a tool works on, and how it asks for picks.

use tugcad_model::Document;

use super::{Answer, Effect, Invocation, Job, Question};
use crate::command::{Reference, Size};
use crate::draw::Annotations;
use crate::outcome::{Outcome, Stop};
use crate::pick::PickScene;
use crate::pick::{Pick, PickFilter};
use crate::quantity::Quantity;
use crate::scene::Style;

pub(crate) struct ToolContext<'a> {
    pub scene: &'a PickScene,
    pub invocation: &'a Invocation,
    /// The scene's document, to edit.
    pub document: Document,
    pub marks: Annotations,
    pub effect: Effect,
    /// The first question that has no answer yet.
    pub question: Option<Question>,
    pub(super) hover: Option<&'a Pick>,
    /// The selected things, and the one pointed at, that no reference has taken yet.
    pub(super) selection: Vec<&'a Pick>,
    pub(super) pointed: Option<&'a Pick>,
    answers: &'a [Answer],
}

impl<'a> ToolContext<'a> {
    pub(super) fn new(job: &'a Job, scene: &'a PickScene, hover: Option<&'a Pick>) -> Self {
        Self {
            scene,
            invocation: &job.invocation,
            document: scene.document.clone(),
            marks: Annotations::default(),
            effect: Effect::None,
            question: None,
            hover,
            selection: job.invocation.selection.iter().collect(),
            pointed: job.invocation.pointed.as_ref(),
            answers: &job.answers,
        }
    }

    /// The user's next answer. Where they have given none yet, the hand stands in, once.
    pub fn by_hand(&mut self, prompt: &str, optional: bool) -> Option<Answer> {
        if let Some(answer) = self.answers.split_off_first() {
            return Some(answer.clone());
        }
        let is_first = self.ask(prompt, true, optional);
        self.hover.filter(|_| is_first).map(|hover| Answer::Pick(hover.clone()))
    }

    /// The user's next answer, which must be given outright.
    pub(super) fn outright(&mut self, prompt: &str) -> Option<&'a Answer> {
        let answer = self.answers.split_off_first();
        if answer.is_none() {
            self.ask(prompt, false, false);
        }
        answer
    }

    /// The number that the command gave, or that the user types. Enter or a click takes `default`.
    pub fn number(
        &mut self,
        given: Option<&Size>,
        prompt: &str,
        default: f64,
    ) -> Outcome<Quantity> {
        if let Some(given) = given {
            return self.scene.size(given);
        }
        match self.answers.split_off_first() {
            Some(Answer::Number(number, _)) => return Ok(number.clone()),
            Some(_) => {}
            None => drop(self.ask(prompt, false, true)),
        }
        Ok(Quantity::exact(default))
    }

    /// The text that the command gave, or that the user types.
    pub fn words(&mut self, given: Option<&str>, prompt: &str) -> Outcome<String> {
        if let Some(given) = given {
            return Ok(given.to_owned());
        }
        let is_first = self.question.is_none();
        match self.outright(prompt) {
            Some(Answer::Text(text)) => Ok(text.clone()),
            Some(_) => Err(prompt.into()),
            None => {
                self.question.iter_mut().for_each(|question| question.takes_text |= is_first);
                Err(Stop::Waiting)
            }
        }
    }

    /// Goes on once the user has agreed with Enter.
    pub fn confirm(&mut self, prompt: &str) -> Outcome {
        match self.answers.split_off_first() {
            Some(Answer::Done) => Ok(()),
            Some(_) => Err(prompt.into()),
            None => {
                self.ask(prompt, false, true);
                Err(Stop::Waiting)
            }
        }
    }

    /// Returns whether this is the first open question.
    fn ask(&mut self, prompt: &str, by_hand: bool, optional: bool) -> bool {
        let is_first = self.question.is_none();
        self.question.get_or_insert_with(|| Question {
            prompt: prompt.to_owned(),
            by_hand,
            optional,
            takes_text: false,
        });
        is_first
    }

    /// The one thing that a reference means, or else that the user picks.
    pub fn pick(
        &mut self,
        reference: &Reference,
        filter: PickFilter,
        prompt: &str,
    ) -> Outcome<Pick> {
        let pick = match self.meant(reference, filter, false)?.into_iter().next() {
            Some(pick) => pick,
            None => self.picked(filter, prompt)?,
        };
        self.mark_chosen(&pick, filter);
        Ok(pick)
    }

    /// All that one reference means, or else the one thing that the user picks.
    pub fn each(
        &mut self,
        reference: &Reference,
        filter: PickFilter,
        prompt: &str,
    ) -> Outcome<Vec<Pick>> {
        let meant = self.meant(reference, filter, true)?;
        if meant.is_empty() { Ok(vec![self.picked(filter, prompt)?]) } else { Ok(meant) }
    }

    /// All that the references mean, or else what the user picks until they go on.
    pub fn picks(
        &mut self,
        references: &[Reference],
        filter: PickFilter,
        prompts: [&str; 2],
    ) -> Outcome<Vec<Pick>> {
        let mut picks = Vec::new();
        for reference in references {
            picks.extend(self.meant(reference, filter, true)?);
        }
        if picks.is_empty() {
            let first = self.picked(filter, prompts[0])?;
            return self.toggled(vec![first], filter, prompts[1]);
        }
        picks.iter().for_each(|pick| self.mark_chosen(pick, filter));
        Ok(picks)
    }

    /// `picks`, with each that the user picks added or else taken out, until they go on.
    pub fn toggled(
        &mut self,
        mut picks: Vec<Pick>,
        filter: PickFilter,
        prompt: &str,
    ) -> Outcome<Vec<Pick>> {
        while let Some(pick) = self.another(filter, prompt)? {
            match picks.iter().position(|earlier| earlier.is_same(&pick)) {
                Some(earlier) if picks.len() > 1 => drop(picks.remove(earlier)),
                Some(_) => {}
                None => picks.push(pick),
            }
        }
        picks.iter().for_each(|pick| self.mark_chosen(pick, filter));
        Ok(picks)
    }

    /// Has the user pick outright, whatever is selected or pointed at.
    pub fn forget_implied(&mut self) {
        (self.selection, self.pointed) = (Vec::new(), None);
    }

    /// One more pick, unless the user goes on with a number or with Enter.
    pub fn another(&mut self, filter: PickFilter, prompt: &str) -> Outcome<Option<Pick>> {
        match self.answers.first() {
            Some(Answer::Pick(_)) => return self.picked(filter, prompt).map(Some),
            Some(Answer::Number(..) | Answer::Text(_)) => {}
            Some(Answer::Done) => drop(self.answers.split_off_first()),
            None => {
                self.ask(prompt, false, true);
                self.mark_hover(filter);
            }
        }
        Ok(None)
    }

    fn picked(&mut self, filter: PickFilter, prompt: &str) -> Outcome<Pick> {
        match self.outright(prompt) {
            Some(Answer::Pick(pick)) => filter.of(pick, self.scene).ok_or_else(|| filter.refusal()),
            Some(_) => Err(prompt.into()),
            None => {
                self.mark_hover(filter);
                Err(Stop::Waiting)
            }
        }
    }

    fn mark_hover(&mut self, filter: PickFilter) {
        self.scene.draw_world_datums(filter, &mut self.marks);
        if let Some(pick) = self.hover.and_then(|hover| filter.of(hover, self.scene)) {
            self.marks.pick(Style::Hover, &pick);
        }
    }

    fn mark_chosen(&mut self, pick: &Pick, filter: PickFilter) {
        if !matches!(filter, PickFilter::Place | PickFilter::HolePlace | PickFilter::Spot) {
            self.marks.pick(Style::Selected, pick);
        }
    }
}
