//! Hovering, clicking and taking hold.

use super::Editor;
use super::state::{FollowUp, PendingJob, State};
use crate::Tool;
use crate::aim::{Aim, HandMotion};
use crate::gestures::{Dragging, Finished, Frame, Gesture, Moving, SectionDrag, SketchDrag};
use crate::job::Answer;
use crate::outcome::{Outcome, Stop};
use crate::pick::{Pick, PickFilter, Picked};
use crate::quantity::Quantity;
use crate::scene::Feedback;

#[derive(Clone, Copy, Debug)]
pub(super) struct Press {
    /// Whether a drag takes the whole part, whatever the tool.
    pub moves_part: bool,
    /// Whether a click adds to the selection.
    pub adds: bool,
}

/// A press on the model that has not been released.
pub(super) struct Hold {
    pub press: Press,
    pick: Pick,
    pull: HandMotion,
    followed_at: f64,
    /// The job that the press interrupted. It goes on if the press changes nothing.
    interrupted: Option<Box<PendingJob>>,
}

impl Hold {
    /// The state that the press began in.
    fn resume(self) -> State {
        self.interrupted.map_or(State::Idle, |pending| State::Asking { pending, press: None })
    }
}

impl Editor {
    /// Moves the hover, or what is held, to a new aim.
    pub(super) fn follow(&mut self, aim: Option<Aim>) {
        let moved = std::mem::replace(&mut self.pointer.aim, aim) != aim;
        match (&self.state, aim) {
            (State::Pressed(hold), Some(aim)) if hold.pull.is_dragged_by(&aim) => {
                let outcome = self.begin_gesture();
                self.report(outcome);
            }
            (State::Pressed(_) | State::Holding(..), _) => {}
            _ if moved => self.hover_at(aim),
            _ => {}
        }
        if let (State::Holding(hold, gesture), Some(aim)) = (&mut self.state, aim) {
            hold.pull.follow(&aim, gesture.guide(), self.devices.gain());
            let now = self.signals.now;
            let elapsed = now - std::mem::replace(&mut hold.followed_at, now);
            let (model, signals) = (&mut self.model, &mut self.signals);
            gesture.follow(Frame { pull: &hold.pull, aim, elapsed, model, signals });
        }
    }

    fn hover_at(&mut self, aim: Option<Aim>) {
        // Exploded parts are not where they are drawn.
        let aim = aim.filter(|_| self.model.scene.assembly.exploded.is_none());
        let hover = aim.map(|aim| self.pick_at(&aim));
        let is_new = |hover: &Pick| {
            !hover.is_nothing()
                && !self.pointer.hover.as_ref().is_some_and(|old| old.is_same(hover))
        };
        let is_new = hover.as_ref().is_some_and(is_new);
        if is_new {
            self.signals.feel(Feedback::Hover);
        }
        let is_on_nothing = hover.as_ref().is_none_or(Pick::is_nothing);
        self.pointer.hover = hover;
        if is_new || is_on_nothing {
            self.dimension_hover();
        }
        self.preview_tool();
    }

    pub(super) fn press(&mut self, mut press: Press) -> Outcome {
        if self.model.scene.assembly.exploded.is_some() {
            return self.explode(false);
        }
        let (Some(pick), Some(aim)) = (self.pointer.hover.clone(), self.pointer.aim) else {
            return Ok(());
        };
        self.entry.clear();
        let pull = HandMotion::new(pick.spot, aim);
        let interrupted = match self.state.take() {
            // The tool that adds dimensions also changes one that is clicked.
            State::Asking { .. }
                if self.tool == Tool::Dimension && matches!(pick.thing, Picked::Dimension(_)) =>
            {
                None
            }
            State::Asking { pending, .. } if !press.moves_part => {
                self.state = State::Asking { pending, press: Some(pull.into()) };
                return self.answer(Answer::Pick(pick));
            }
            State::Asking { pending, .. } => Some(pending),
            _ => None,
        };
        press.moves_part |= self.tool == Tool::Move;
        let followed_at = self.signals.now;
        self.state = State::Pressed(Hold { press, pick, pull, followed_at, interrupted }.into());
        Ok(())
    }

    /// From `Pressed` to `Holding`, if there is a way to move what was pressed.
    fn begin_gesture(&mut self) -> Outcome {
        let (State::Pressed(mut hold), Some(aim)) = (self.state.take(), self.pointer.aim) else {
            return Ok(());
        };
        match self.gesture_for(&hold, aim) {
            Ok(gesture) => {
                hold.followed_at = self.signals.now;
                self.model.end_preview();
                self.signals.clear_message();
                self.state = State::Holding(hold, gesture);
                Ok(())
            }
            Err(stop) => {
                self.state = hold.resume();
                Err(stop)
            }
        }
    }

    fn gesture_for(&self, hold: &Hold, aim: Aim) -> Outcome<Box<dyn Gesture>> {
        let (scene, pick, selection) = (&self.model.scene, &hold.pick, &self.selection);
        Ok(match &pick.thing {
            Picked::Dimension(dimension) => {
                let face =
                    dimension.face.clone().ok_or("<Click> that dimension, and <type> its value")?;
                Box::new(Dragging::by_hand(
                    scene,
                    &[Pick { aim: Some(aim), ..face }],
                    &selection.pins,
                    self.rules,
                )?)
            }
            Picked::Section => Box::new(SectionDrag { start: scene.section.ok_or(Stop::Waiting)? }),
            Picked::Nothing | Picked::Node(_) => return Err(Stop::Waiting),
            Picked::Point(_) | Picked::Curve(_) => Box::new(SketchDrag::begin(scene, pick)?),
            _ if hold.press.moves_part => Box::new(Moving::begin(scene, pick, aim)?),
            _ => {
                // Taking hold of one selected entity takes them all.
                let is_selected = selection.contains(pick);
                let others =
                    selection.picks.iter().filter(|other| is_selected && !other.is_same(pick));
                let held: Vec<_> = [pick].into_iter().chain(others).cloned().collect();
                Box::new(Dragging::by_hand(scene, &held, &selection.pins, self.rules)?)
            }
        })
    }

    pub(super) fn release(&mut self) -> Outcome {
        match self.state.take() {
            State::Asking { pending, press: Some(pull) } => {
                // Dragging out a size is as good as clicking twice.
                let is_dragged = self.pointer.aim.is_some_and(|aim| pull.is_dragged_far_by(&aim));
                let answers = is_dragged && pending.question.by_hand;
                self.state = State::Asking { pending, press: None };
                match self.pointer.hover.clone() {
                    Some(pick) if answers => self.answer(Answer::Pick(pick)),
                    _ => Ok(()),
                }
            }
            State::Holding(_, gesture) => {
                self.entry.clear();
                self.state = State::Releasing(gesture);
                self.end_gesture(false)
            }
            State::Pressed(hold) => {
                if let Picked::Dimension(dimension) = &hold.pick.thing {
                    self.signals.clear_message();
                    self.state = State::Editing(Box::new((**dimension).clone()));
                    return Ok(());
                }
                let part = PickFilter::Part.of(&hold.pick, &self.model.scene);
                let pick = part.filter(|_| hold.press.moves_part).unwrap_or(hold.pick.clone());
                let mate = self.model.scene.mate_picked(&pick);
                self.select_mate(mate);
                match mate {
                    Some(_) => self.selection.clear(),
                    None => self.selection.click(pick, hold.press.adds, &self.model.scene),
                }
                self.list_form();
                self.state = hold.resume();
                Ok(())
            }
            state => {
                self.state = state;
                Ok(())
            }
        }
    }

    /// Commits the gesture that was let go, once it has its exact result.
    pub(super) fn end_gesture(&mut self, wait: bool) -> Outcome {
        let State::Releasing(gesture) = &mut self.state else { return Ok(()) };
        let Some(finished) = gesture.finish(&mut self.model, wait) else { return Ok(()) };
        let released = self.state.take();
        self.pointer.invalidate();
        let outcome = finished.map(|Finished { what, document, value }| {
            if !self.commit(what, document) {
                self.signals.clear_message();
            } else if let State::Releasing(gesture) = released {
                self.state = State::Evaluating(FollowUp::Show(gesture));
                self.selection.last_drag = value;
            }
        });
        self.restart_tool();
        outcome
    }

    /// Gives what is held an exact value. Returns whether anything is held.
    pub(super) fn set_held(&mut self, amount: &Quantity) -> Outcome<bool> {
        if matches!(self.state, State::Pressed(_)) {
            self.begin_gesture()?;
        }
        let Some(gesture) = self.state.held_mut() else { return Ok(false) };
        gesture.exact(amount, &mut self.model)?;
        self.release()?;
        Ok(true)
    }

    /// Forgets the press. Returns whether that cancelled a gesture.
    pub(super) fn cancel_hold(&mut self) -> bool {
        let cancels = self.state.held().is_some();
        self.state = match self.state.take() {
            State::Pressed(hold) | State::Holding(hold, _) => hold.resume(),
            State::Asking { pending, .. } => State::Asking { pending, press: None },
            state => state,
        };
        if cancels {
            self.entry.clear();
            self.model.end_preview();
            self.signals.info("Cancelled");
            self.pointer.invalidate();
        }
        cancels
    }
}
