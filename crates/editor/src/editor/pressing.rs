//! Hovering, clicking and taking hold.

use super::Editor;
use crate::Tool;
use crate::aim::{Aim, Pull};
use crate::command::Amount;
use crate::gestures::{Dragging, Finished, Frame, Gesture, Moving, Nudging};
use crate::job::Answer;
use crate::outcome::Outcome;
use crate::pick::{Pick, Thing, Want};
use crate::scene::Feedback;

#[derive(Clone, Copy, Debug)]
pub(super) struct Press {
    /// Whether a drag takes the whole part, whatever the tool.
    pub moves_part: bool,
    /// Whether a click adds to the selection.
    pub adds: bool,
}

/// A press that has not been released.
pub(super) struct Hold {
    press: Press,
    pick: Pick,
    pull: Pull,
    /// None while it may still be a click, and for a tool's press.
    pub gesture: Option<Box<dyn Gesture>>,
    is_tools: bool,
    followed_at: f64,
}

impl Hold {
    /// Whether holding still does something.
    pub fn counts_time(&self) -> bool {
        self.press.moves_part && self.gesture.is_some()
    }
}

impl Editor {
    pub(super) fn gesture(&mut self) -> Option<&mut Box<dyn Gesture>> {
        self.hold.as_mut()?.gesture.as_mut()
    }

    pub(super) fn follow(&mut self, aim: Option<Aim>) {
        let moved = std::mem::replace(&mut self.aim, aim) != aim;
        let Some(hold) = self.hold.as_mut().filter(|hold| !hold.is_tools) else {
            if moved {
                self.hover_at(aim);
            }
            return;
        };
        let Some(aim) = aim else { return };
        if hold.gesture.is_none() && hold.pull.is_dragged_by(&aim) {
            let outcome = self.begin_gesture();
            self.report(outcome);
        }
        if let Some(Hold { pull, gesture: Some(gesture), followed_at, .. }) = &mut self.hold {
            pull.follow(&aim, gesture.guide(), self.devices.gain());
            let elapsed = self.signals.now - std::mem::replace(followed_at, self.signals.now);
            gesture.follow(Frame {
                pull,
                aim,
                elapsed,
                model: &mut self.model,
                signals: &mut self.signals,
            });
        }
    }

    fn hover_at(&mut self, aim: Option<Aim>) {
        let hover = aim.map(|aim| self.model.stage.pick(&aim));
        let is_new = |hover: &Pick| {
            !hover.is_nothing() && !self.hover.as_ref().is_some_and(|old| old.is_same(hover))
        };
        if hover.as_ref().is_some_and(is_new) {
            self.signals.feel(Feedback::Hover);
        }
        self.hover = hover;
        self.rehearse();
    }

    pub(super) fn press(&mut self, mut press: Press) -> Outcome {
        let (Some(pick), Some(aim)) = (self.hover.clone(), self.aim) else { return Ok(()) };
        self.entry.clear();
        let is_tools = self.working.is_some() && !press.moves_part;
        press.moves_part |= self.tool == Tool::Move;
        let (pull, followed_at) = (Pull::new(pick.spot, aim), self.signals.now);
        self.hold =
            Some(Hold { press, pick: pick.clone(), pull, gesture: None, is_tools, followed_at });
        if is_tools { self.answer(Answer::Pick(pick)) } else { Ok(()) }
    }

    fn begin_gesture(&mut self) -> Outcome {
        let (Some(mut hold), Some(aim)) = (self.hold.take(), self.aim) else { return Ok(()) };
        let (stage, pick) = (&self.model.stage, &hold.pick);
        hold.gesture = Some(match &pick.thing {
            Thing::Nothing => return Ok(()),
            Thing::Point(_) | Thing::Curve(_) => Box::new(Nudging::begin(stage, pick)?),
            _ if hold.press.moves_part => Box::new(Moving::begin(stage, pick, aim)?),
            _ => {
                // Taking hold of one selected entity takes them all.
                let is_selected = self.selection.iter().any(|selected| selected.is_same(pick));
                let others =
                    self.selection.iter().filter(|other| is_selected && !other.is_same(pick));
                let held: Vec<_> = [pick].into_iter().chain(others).cloned().collect();
                Box::new(Dragging::begin(stage, &held, &self.pins, self.rules)?)
            }
        });
        hold.followed_at = self.signals.now;
        self.model.end_preview();
        self.signals.clear_message();
        self.hold = Some(hold);
        Ok(())
    }

    pub(super) fn release(&mut self) -> Outcome {
        let Some(hold) = self.hold.take() else { return Ok(()) };
        if hold.is_tools {
            // Dragging out a size is as good as clicking twice.
            let is_dragged = self.aim.is_some_and(|aim| hold.pull.is_dragged_far_by(&aim));
            let answer = self.hover.clone().filter(|_| is_dragged && self.waits_for_hand());
            return answer.map_or(Ok(()), |pick| self.answer(Answer::Pick(pick)));
        }
        match hold.gesture {
            Some(gesture) => {
                self.entry.clear();
                self.ending = Some(gesture);
                self.end_gesture(false)
            }
            None => {
                let part =
                    Want::Part.of(&hold.pick, &self.model.stage).filter(|_| hold.press.moves_part);
                self.select(part.unwrap_or(hold.pick), hold.press.adds);
                Ok(())
            }
        }
    }

    /// Commits the gesture that was let go, once it knows what it has come to.
    pub(super) fn end_gesture(&mut self, wait: bool) -> Outcome {
        let finished =
            self.ending.as_mut().and_then(|gesture| gesture.finish(&mut self.model, wait));
        let Some(finished) = finished else { return Ok(()) };
        let gesture = self.ending.take();
        (self.aim, self.hover) = (None, None);
        let Finished { what, document, value } = finished?;
        if self.commit(what, document) {
            (self.afterimage, self.last_value) = (gesture, value);
        } else {
            self.signals.clear_message();
        }
        Ok(())
    }

    pub(super) fn select(&mut self, pick: Pick, adds: bool) {
        self.last_value = None;
        if !adds || pick.is_nothing() {
            self.selection.clear();
        }
        match self.selection.iter().position(|selected| selected.is_same(&pick)) {
            Some(place) => drop(self.selection.remove(place)),
            None => self.selection.extend((!pick.is_nothing()).then_some(pick)),
        }
    }

    /// Gives what is held an exact value. Returns whether anything is.
    pub(super) fn set_held(&mut self, amount: Amount) -> Outcome<bool> {
        if self.hold.as_ref().is_some_and(|hold| !hold.is_tools && hold.gesture.is_none()) {
            self.begin_gesture()?;
        }
        let Some(gesture) = self.hold.as_mut().and_then(|hold| hold.gesture.as_mut()) else {
            return Ok(false);
        };
        gesture.exact(amount, &mut self.model)?;
        self.release()?;
        Ok(true)
    }

    /// Returns whether there was a gesture to cancel.
    pub(super) fn cancel_hold(&mut self) -> bool {
        let cancels = self.hold.take().is_some_and(|hold| hold.gesture.is_some());
        if cancels {
            self.entry.clear();
            self.model.end_preview();
            self.signals.info("Cancelled");
            (self.aim, self.hover) = (None, None);
        }
        cancels
    }
}
