//! A whole part in the hand, with the constraints that it comes near on offer.

use std::time::Duration;

use nalgebra::{Isometry3, Point3, Translation3, Unit, Vector3};
use tugcad_assembly::{End, Event, Freedoms, Move, Reach, Status};
use tugcad_model::Part;

use super::{Finished, Frame, Gesture};
use crate::aim::{Aim, Guide};
use crate::draw::{GIZMO_SIZE, Overlay};
use crate::model::Model;
use crate::outcome::Outcome;
use crate::pick::Pick;
use crate::pick::PickScene;
use crate::quantity::Quantity;
use crate::scene::{Feedback, Style};
use crate::words::{count, in_plain_words};

pub(crate) struct Moving {
    held: Move,
    part: Part,
    grip: Point3<f64>,
    aim: Aim,
    /// Chosen at the start: a new guide in mid-move would make the part jump.
    guide: Guide,
    status: Status,
}

impl Moving {
    pub fn begin(scene: &PickScene, pick: &Pick, aim: Aim) -> Outcome<Self> {
        let part = pick.part()?.clone();
        let mut held = Move::begin(&scene.snapshot, &scene.unit_of(&part), pick.spot)?;
        // What counts as near is a matter of the hand and the eye, not of millimetres.
        held.configure(&scene.assembly.settings, 2.0 * aim.tolerance_at(&pick.spot));
        let guide = guide(&held.freedoms(), &aim);
        Ok(Self { held, part, grip: pick.spot, aim, guide, status: Status::default() })
    }

    fn motion_of(&self, part: &str) -> Isometry3<f64> {
        self.status
            .motions
            .iter()
            .find(|(id, _)| *id == part)
            .map(|(_, motion)| *motion)
            .unwrap_or_default()
    }
}

fn show_ends(overlay: &mut Overlay<'_>, scene: &PickScene, style: Style, ends: &[End; 2]) {
    ends.iter()
        .flat_map(|end| scene.picks_of(end))
        .for_each(|pick| overlay.marks.pick(style, &pick));
}

/// A mouse moves a part along what it may do, or if it is free, in the world's plane that it faces.
fn guide(freedoms: &Freedoms, aim: &Aim) -> Guide {
    let axis = |index: usize| freedoms.frame.rotation * Vector3::ith_axis(index);
    let axes = freedoms.matrix.axes;
    let slides: Vec<_> = (0..3).filter(|&index| axes[index].slide.is_some()).collect();
    let turns: Vec<_> = (0..3).filter(|&index| axes[index].turn.is_some()).collect();
    match (&slides[..], &turns[..]) {
        (&[along], _) => Guide::Along(axis(along)),
        (&[one, other], _) => Guide::Across(axis(3 - one - other)),
        ([], &[about]) => Guide::Across(axis(about)),
        ([], _) => Guide::Free,
        _ => {
            let facing = aim.direction.component_mul(&Vector3::new(1.0, 1.0, 2.0)).iamax();
            Guide::Across(Unit::new_unchecked(Vector3::ith(facing, 1.0)))
        }
    }
}

impl Gesture for Moving {
    fn guide(&self) -> Guide {
        self.guide
    }

    fn follow(&mut self, Frame { pull, aim, elapsed, signals, model }: Frame<'_>) {
        self.aim = aim;
        let reach = match pull.is_wand() {
            true => Reach::Pose(
                Translation3::from(pull.wanted - pull.start)
                    * Isometry3::rotation_wrt_point(pull.turn, pull.start),
            ),
            false => Reach::Point(pull.wanted),
        };
        // With snapping off, holding still accepts nothing.
        let elapsed = if aim.snap > 0.0 { elapsed.clamp(0.0, 1.0) } else { 0.0 };

        self.status = self.held.update(reach, Duration::from_secs_f64(elapsed));
        for event in &self.status.events {
            match event {
                Event::Accepted(mate) => {
                    signals.info(format!("Mated: {}", in_plain_words(&model.scene.document, mate)));
                    signals.feel(Feedback::Constraint);
                }
                Event::Broken(mate) => {
                    signals
                        .info(format!("Let go: {}", in_plain_words(&model.scene.document, mate)));
                    signals.feel(Feedback::Snap);
                }
                Event::Limit => signals.feel(Feedback::Limit),
                Event::Collision => signals.feel(Feedback::Collision),
                _ => {}
            }
        }
        signals.strain(self.status.strain / pull.tolerance());
    }

    fn wait(&mut self, _: &mut Model) {
        self.held.search_in_frame();
    }

    fn accept(&mut self) -> Option<Outcome> {
        self.status.offers.first().filter(|_| self.aim.snap > 0.0)?;
        Some(self.held.accept(0).map_err(Into::into))
    }

    fn step(&mut self, _forward: bool) -> Outcome {
        self.held.dismiss();
        Ok(())
    }

    fn exact(&mut self, amount: &Quantity, _: &mut Model) -> Outcome {
        let offer = self.status.offers.iter().position(|offer| offer.distance.is_some());
        let offer =
            offer.ok_or("No distance is on offer; bring the part near a parallel face or edge")?;
        self.held.accept_distance(offer, amount.length().ok_or("That is no length")?)?;
        Ok(())
    }

    fn take_off(&mut self) -> Outcome {
        self.held.take_off();
        Ok(())
    }

    fn finish(&mut self, model: &mut Model, wait: bool) -> Option<Outcome<Finished>> {
        let scene = &model.scene;
        while self.aim.snap > 0.0 && !self.held.release() {
            if !wait {
                return None;
            }
            std::thread::sleep(Duration::from_millis(1));
        }
        self.status.motions = self.held.motions();
        let mut document = scene.document.clone();
        let applied = self.held.apply(&mut document);
        let new =
            document.mates().iter().filter(|mate| !scene.document.mates().contains(mate)).count();
        let mates =
            if new > 0 { format!(", with {}", count(new, "new mate")) } else { String::new() };
        let what = format!("Moved {}{mates}", scene.unit_title(&self.part));
        Some(applied.map(|()| Finished { what, document, value: None }).map_err(Into::into))
    }

    fn show<'a>(&'a self, overlay: &mut Overlay<'a>, model: &Model) {
        overlay.motions.extend(self.status.motions.iter().cloned());
        let held = model.scene.parts_in(self.held.part());
        overlay.tints.extend(held.map(|part| (part.id.clone(), Style::Grabbed)));
        overlay
            .tints
            .extend(self.status.collisions.iter().map(|part| (part.clone(), Style::Collision)));
        for mate in &self.status.accepted {
            show_ends(overlay, &model.scene, Style::Constraint, &mate.ends);
        }

        let grip = self.motion_of(&self.part.id) * self.grip;
        let size = GIZMO_SIZE * self.aim.tolerance_at(&grip);
        overlay.held = Some(grip);
        if let Some(offer) = self.status.offers.first().filter(|_| self.aim.snap > 0.0) {
            show_ends(overlay, &model.scene, Style::Candidate, &offer.ends);
            overlay.marks.text(Style::Candidate, offer.at, offer.text.clone());
            overlay.marks.ring(
                Style::Candidate,
                offer.at,
                self.aim.direction.scale(0.4 * size),
                self.status.progress,
            );
        }
        let freedoms = &self.status.freedoms;
        overlay.marks.text(
            Style::Freedom,
            grip,
            format!("{} left", count(freedoms.count, "freedom")),
        );
        for (index, motion) in freedoms.matrix.axes.iter().enumerate() {
            let axis = freedoms.frame * Vector3::ith(index, size);
            if motion.slide.is_some() {
                overlay.marks.arrows(grip, axis);
            }
            if motion.turn.is_some() && freedoms.count < 6 {
                let pivot = freedoms.frame * Point3::origin();
                overlay.marks.ring(
                    Style::Freedom,
                    pivot + axis * (axis.dot(&(grip - pivot)) / size.powi(2)),
                    axis,
                    1.0,
                );
            }
        }
    }

    fn hint(&self) -> String {
        match self.status.offers.first().filter(|_| self.aim.snap > 0.0) {
            Some(offer) if offer.is_automatic => {
                format!("Hold still to accept: {}; <Next> passes it over", offer.text)
            }
            Some(offer) => format!(
                "Press <ok> to accept: {}; <Next> passes it over. <Detach> frees it of its mates",
                offer.text
            ),
            None => "Bring it near another part. <Detach> frees it of its mates. <Cancel> cancels"
                .into(),
        }
    }
}
