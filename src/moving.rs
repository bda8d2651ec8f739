//! Moving a part within its mates, at once or frame by frame.

use crate::error::{OrError, Result};
use crate::inspect::{Freedoms, MateEnd};
use crate::interact::{MoveFrame, MoveOptions, Moved, Offer};
use crate::{Design, Id, Model, Motion};
use std::collections::HashMap;
use std::time::Duration;
use tugcad_assembly::{Move, Reach, Stroke};
use tugcad_reactivity::Shown;

impl Design {
    /// Moves a part, or the tool of a boolean, as far as its constraints allow, turning it about its
    /// own origin. Returns how many freedoms it has left. With `recognize`, it takes up the contacts and
    /// fits found where it ends.
    ///
    /// ```
    /// let mut design = tugcad::Design::new();
    /// design.add(r#"{"id": "block", "type": "box", "size": [1, 1, 1]}"#)?;
    /// assert_eq!(design.move_part("block", tugcad::Motion::by([5.0, 0.0, 0.0]), false)?, 6);
    /// assert!((design.model()?.parts()[0].bounds()[0][0] - 5.0).abs() < 1e-6);
    /// # Ok::<(), tugcad::Error>(())
    /// ```
    pub fn move_part(&mut self, part: &str, motion: Motion, recognize: bool) -> Result<usize> {
        self.begin_move(part, &MoveOptions::default())?;
        self.move_by(motion).inspect_err(|_| self.cancel_drag())?;
        if recognize {
            self.seat()?;
        }
        Ok(self.end_move()?.freedoms.count)
    }

    /// Picks up a part, a sub-assembly, a member of one or the tool of a boolean. The document changes
    /// only at [`Design::end_move`], and [`Design::cancel_drag`] puts the part back.
    pub fn begin_move(&mut self, part: &str, options: &MoveOptions) -> Result<()> {
        let moving = &mut self.inner.begin_move(part, options.grip.into()).or_error()?.moving;
        moving.stop_on_contact(options.stops_on_contact);
        if options.may_break {
            moving.take_off();
        }
        Ok(())
    }

    /// One frame of a move, `elapsed` after the last, for a hand that has moved, and turned about the
    /// grip, since it took hold. It never waits. Holding still on an offer accepts it.
    pub fn move_to(&mut self, hand: Motion, elapsed: Duration) -> Result<MoveFrame> {
        let grip = self.inner.moving().or_error()?.grip;
        self.move_frame(Reach::Pose(hand.of_hand().about(&grip)), elapsed)
    }

    /// The same for a mouse, which says only where the grip should be. The part turns as it must.
    pub fn pull_to(&mut self, grip: [f64; 3], elapsed: Duration) -> Result<MoveFrame> {
        self.move_frame(Reach::Point(grip.into()), elapsed)
    }

    /// Moves the held part at once, and turns it about its own origin by any number of revolutions.
    pub fn move_by(&mut self, motion: Motion) -> Result<()> {
        self.held_part()?.make(&Stroke::new(motion.shift, motion.turn)).or_error()
    }

    /// Moves the grip at once, as in pulling the tip of an arm.
    pub fn pull_by(&mut self, shift: [f64; 3]) -> Result<()> {
        self.held_part()?.make(&Stroke::pull(shift.into())).or_error()
    }

    /// Snaps the held part onto one of the last frame's offers, which becomes a mate.
    pub fn accept_offer(&mut self, index: usize) -> Result<()> {
        self.held_part()?.accept(index).or_error()
    }

    /// Drops the first offer for as long as it would be made.
    pub fn dismiss_offer(&mut self) -> Result<()> {
        self.held_part().map(Move::dismiss)
    }

    /// Accepts the contacts and fits found where the held part is, and says how many there were.
    pub fn seat(&mut self) -> Result<usize> {
        self.held_part().map(Move::seat)
    }

    /// Puts the part down. The whole move is one undo step, with the mates that it made and broke.
    pub fn end_move(&mut self) -> Result<Moved> {
        // A feature counts as a part only in the model that it was moved in.
        let snapshot = self.inner.moving().or_error()?.snapshot.clone();
        let moving = self.inner.end_move().or_error()?;
        let places =
            tugcad_assembly::mates_on(self.inner.document(), &snapshot.resolved, moving.part());
        let mates = self.mates();
        Ok(Moved {
            mates: places
                .unwrap_or_default()
                .into_iter()
                .map(|place| mates[place].clone())
                .collect(),
            part: Id(moving.part().clone()),
            moved: moving.motions().into_iter().map(|(id, _)| Id(id)).collect(),
            freedoms: Freedoms::of(&moving.freedoms()),
        })
    }

    /// Adds a mate for each contact and fit that holds already, as after opening a STEP assembly.
    /// Returns the new ones.
    pub fn recognize_mates(&mut self) -> Result<Vec<crate::inspect::Mate>> {
        let snapshot = self.inner.evaluate(tugcad_model::Query::quick()).or_error()?;
        let mut document = self.inner.base().clone();
        let count = tugcad_assembly::recognize(&mut document, &snapshot).or_error()?.len();
        self.inner.commit("recognize", document).or_error()?;
        let mut mates = self.mates();
        Ok(mates.split_off(mates.len() - count))
    }

    fn held_part(&mut self) -> Result<&mut Move> {
        Ok(&mut self.inner.moving().or_error()?.moving)
    }

    fn move_frame(&mut self, reach: Reach, elapsed: Duration) -> Result<MoveFrame> {
        let held = self.inner.moving().or_error()?;
        let status = held.moving.update(reach, elapsed);
        let motions: HashMap<_, _> = status.motions.into_iter().collect();
        let parts = held.snapshot.parts.iter().map(Shown::from).map(|mut shown| {
            shown.placement =
                motions.get(&shown.part.id).copied().unwrap_or_default() * shown.placement;
            shown
        });
        let offers = status.offers.into_iter().map(|offer| Offer {
            ends: offer.ends.each_ref().map(MateEnd::of),
            at: offer.at.into(),
            text: offer.text,
        });
        Ok(MoveFrame {
            model: Model::new(parts, &held.snapshot),
            offers: offers.collect(),
            dwell: status.progress,
            freedoms: Freedoms::of(&status.freedoms),
            collisions: status.collisions.into_iter().map(Id).collect(),
        })
    }
}
