//! Faces, edges or vertices in the hand, and the history following.

mod gizmos;
mod size;

use crate::command::Dimension;
use std::collections::HashSet;
use std::sync::Arc;

use nalgebra::{Unit, Vector3};
use tugcad_model::{Label, Query, Target};
use tugcad_reactivity::{
    Classic, Drag, Dragged, Follow, Freedom, Grab, Hold, Motion, RuleSet, Shown, SnapKind,
    Snapping, Value,
};

pub(crate) use self::size::LastDrag;
use self::size::{Goal, MainSize, Start};
use super::{Finished, Frame, Gesture};
use crate::aim::Guide;
use crate::dimensions::{self, Notation};
use crate::draw::Overlay;
use crate::model::Model;
use crate::outcome::{Outcome, Stop};
use crate::pick::PickScene;
use crate::pick::{Pick, PickFilter};
use crate::quantity::Quantity;
use crate::scene::Feedback;
use crate::words::{in_plain_words, listed, target_title};

/// A wand that turns less than this many radians is taken not to mean it.
const MIN_TURN: f64 = 0.06;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Rules {
    #[default]
    Follow,
    Classic,
}

#[derive(Debug)]
pub(crate) struct Dragging {
    drag: Drag,
    start: Start,
    /// The hand's last motion.
    motion: Motion,
    goal: Option<Goal>,
    must_arrive: bool,
    /// The faces that the main number moves, if that is a parameter.
    also_moved: Option<(Target, HashSet<Label>)>,
    /// The size of a few pixels at the held spot.
    tolerance: f64,
    ghosts: Vec<Shown>,
    guide: Guide,
    /// Whether the guide is that of the reading in use.
    is_guided: bool,
    /// A motion that was given by number, and not yet to the drag.
    pushed: Option<Motion>,
    felt_snap: Option<(SnapKind, Option<f64>)>,
    felt_stop: bool,
}

impl Dragging {
    pub fn begin(scene: &PickScene, held: &[Pick], pins: &[Pick], rules: Rules) -> Outcome<Self> {
        Self::from(size::start(scene, held, pins, rules), false)
    }

    /// For a wand the rules rank their readings on a thread, so that no frame waits for them. A mouse
    /// needs the first reading at once, to give its two dimensions a direction.
    pub fn by_hand(scene: &PickScene, held: &[Pick], pins: &[Pick], rules: Rules) -> Outcome<Self> {
        let is_wand = held.first().and_then(|first| first.aim?.wand).is_some();
        Self::from(size::start(scene, held, pins, rules), is_wand)
    }

    fn from(start: Start, in_background: bool) -> Outcome<Self> {
        let (held, pins) = (&start.held, &start.pins);
        let grabs = |picks: &[Pick]| -> Vec<_> {
            picks
                .iter()
                .filter_map(|pick| {
                    pick.entity().map(|(part, entity)| Grab::new(part, entity, pick.spot))
                })
                .collect()
        };
        let first = held
            .first()
            .filter(|first| first.entity().is_some())
            .ok_or_else(|| PickFilter::Entity.refusal())?;
        if pins.iter().any(|pin| pin.is_same(first)) {
            return Err("That is pinned. Unpin it to move it".into());
        }
        let rules: Arc<dyn RuleSet> = match start.rules {
            Rules::Follow => Arc::new(Follow),
            Rules::Classic => Arc::new(Classic),
        };
        let hold = Hold::new(&start.snapshot, &grabs(held), &grabs(pins))?;
        let drag =
            if in_background { Drag::in_background(hold, rules) } else { Drag::of(hold, rules)? };
        let (ghosts, is_guided, pushed, felt_snap, felt_stop) = Default::default();
        let mut dragging = Self {
            drag,
            tolerance: first.tolerance(),
            start,
            motion: Motion::default(),
            goal: None,
            must_arrive: false,
            also_moved: None,
            ghosts,
            guide: Guide::Free,
            is_guided,
            pushed,
            felt_snap,
            felt_stop,
        };
        dragging.fit_guide();
        Ok(dragging)
    }

    /// The number that a typed value would set, once the rules know it.
    pub fn main_value(&self) -> Option<Value> {
        self.drag.values().into_iter().next()
    }

    pub fn pushed_by(mut self, translation: Vector3<f64>) -> Self {
        self.pushed = Some(Motion::by(translation));
        self
    }

    /// Pushed along a direction until a size that no one number holds has this value.
    pub fn sized(
        mut self,
        dimension: dimensions::Dimension,
        along: Vector3<f64>,
        to: &Quantity,
    ) -> Outcome<Self> {
        self.aim_at(MainSize { dimension, along: Some(along) }, to)?;
        Ok(self)
    }

    pub fn set_to(mut self, value: f64) -> Self {
        self.drag.set_value(Some(value));
        self.goal = self
            .main_size()
            .map(|main| Goal { value: Quantity::exact(value * main.dimension.factor), main });
        self
    }

    /// The guide stays as it is while the reading changes by itself, or the two would chase each other.
    fn fit_guide(&mut self) {
        let freedoms = self.drag.freedoms();
        if self.is_guided || freedoms.is_empty() {
            return;
        }
        let (mut lines, mut planes) = (Vec::new(), Vec::new());
        for freedom in freedoms {
            match freedom {
                Freedom::Line { along, .. } => lines.push(along),
                Freedom::Plane { normal, .. } => planes.push(normal),
                Freedom::Turn { .. } => {}
                _ => planes.extend([Vector3::x(), Vector3::y()]),
            }
        }
        let unit = |way: Vector3<f64>| Unit::try_new(way, 1e-6);
        let guide = match (&lines[..], &planes[..]) {
            (&[along], []) => unit(along).map(Guide::Along),
            (&[one, other], []) => unit(one.cross(&other)).map(Guide::Across),
            ([], &[normal]) => unit(normal).map(Guide::Across),
            _ => None,
        };
        (self.guide, self.is_guided) = (guide.unwrap_or(Guide::Free), true);
    }

    fn outcome(&self, dragged: Dragged) -> Outcome<Finished> {
        let Dragged { mut document, snapshot, changes, reading, stop, .. } = dragged;
        let stop = stop.map(|why| self.why_stopped(&why));
        let main = self.goal.as_ref().map(|goal| goal.main.clone()).or_else(|| self.main_size());
        let what = match (&self.goal, &stop) {
            (Some(goal), _) => goal.settle(&snapshot, &mut document, stop.as_deref())?,
            (None, Some(why)) if self.must_arrive || changes.is_empty() => {
                return Err(format!("It cannot go there: {why}").into());
            }
            (None, _) if changes.is_empty() => return Err(Stop::Waiting),
            (None, _) => {
                let size = main.as_ref().map_or_else(String::new, |main| {
                    let stored = main
                        .dimension
                        .slot
                        .as_ref()
                        .and_then(|slot| snapshot.resolved.with(&document).slot(slot));
                    let now = stored.map_or_else(
                        || self.size_now(main),
                        |stored| stored * main.dimension.factor,
                    );
                    format!(" to {}", main.dimension.text_at(now))
                });
                format!(
                    "Dragged{size}{}",
                    stop.iter().map(|why| format!(". It stopped: {why}")).collect::<String>()
                )
            }
        };
        let last = |main| {
            Box::new(LastDrag { start: self.start.clone(), reading, motion: self.motion, main })
        };
        Ok(Finished { what, document, value: main.map(last) })
    }

    fn why_stopped(&self, why: &str) -> String {
        in_plain_words(self.start.snapshot.document(), why)
    }

    fn take_ghosts(&mut self) {
        let (snapshot, resolved) = (self.drag.snapshot(), self.drag.resolved());
        let placed = |tool: &tugcad_model::Part| {
            let mut ghost = Shown::from(tool);
            ghost.placement = resolved.world_placement(&tool.id).ok()?;
            Some(ghost)
        };
        self.ghosts = snapshot.solids.iter().filter_map(placed).collect();
    }
}

impl Gesture for Dragging {
    fn guide(&self) -> Guide {
        self.guide
    }

    fn follow(&mut self, Frame { pull, aim, model, signals, .. }: Frame<'_>) {
        let mut snapping = Snapping::default();
        if aim.snap > 0.0 {
            snapping.round = Some(aim.step_at(&pull.start));
            snapping.reach = aim.snap * pull.tolerance();
        }
        self.drag.set_snapping(snapping);
        self.drag.show_solids(self.drag.tools());
        // No hand moves without turning a little.
        let rotation =
            Some(pull.turn).filter(|turn| turn.angle() > MIN_TURN * aim.snap).unwrap_or_default();
        self.motion = Motion { translation: pull.wanted - pull.start, rotation };
        self.drag.frame(model.design.evaluator(), self.motion);
        let shared =
            self.main_value().map(|main| main.slot).filter(|slot| slot.target.node().is_none());
        if shared.as_ref().map(|slot| &slot.target)
            != self.also_moved.as_ref().map(|(target, _)| target)
        {
            self.also_moved = shared
                .map(|slot| (slot.target.clone(), dimensions::faces_moved_by(&model.scene, &slot)));
        }
        self.fit_guide();
        self.take_ghosts();

        let round =
            |kind| self.main_value().filter(|_| kind == SnapKind::Round).map(|value| value.to);
        let snap = self.drag.snapped().map(|snap| (snap.kind, round(snap.kind)));
        if std::mem::replace(&mut self.felt_snap, snap) != snap && snap.is_some() {
            signals.feel(Feedback::Snap);
        }
        let is_stopped = self.drag.stop().is_some();
        if !std::mem::replace(&mut self.felt_stop, is_stopped) && is_stopped {
            signals.feel(Feedback::Limit);
        }
        signals.strain((pull.wanted - self.drag.spot()).norm() / pull.tolerance());
    }

    fn wait(&mut self, model: &mut Model) {
        self.drag.wait(model.design.evaluator());
        self.fit_guide();
        self.take_ghosts();
    }

    fn step(&mut self, forward: bool) -> Outcome {
        let count = self.drag.readings().len();
        if count < 2 {
            return Err("There is no other reading".into());
        }
        self.drag.choose(self.drag.reading() + if forward { 1 } else { count - 1 });
        self.is_guided = false;
        self.fit_guide();
        Ok(())
    }

    fn dimension(&self) -> Option<Dimension> {
        let main = self.main_size()?.dimension;
        match main.notation {
            Notation::Diameter => Some(Dimension::Diameter),
            Notation::Radius => Some(Dimension::Radius),
            Notation::Named(_) => None,
        }
    }

    fn exact(&mut self, amount: &Quantity, model: &mut Model) -> Outcome {
        // The rules may still be waiting for the worker to tell them what moves the entity.
        if self.main_value().is_none() {
            self.wait(model);
        }
        let main =
            self.main_size().ok_or("Move it a little first, to show which way the number goes")?;
        self.aim_at(main, amount)
    }

    fn finish(&mut self, model: &mut Model, wait: bool) -> Option<Outcome<Finished>> {
        if let Some(motion) = self.pushed.take() {
            // Only a number pushes, and one that is out of reach is refused.
            (self.motion, self.must_arrive) = (motion, true);
            self.drag.frame(model.design.evaluator(), motion);
        }
        let dragged = loop {
            match self.drag.try_finish(model.design.evaluator(), &Query::quick()) {
                Some(Ok(dragged)) => break dragged,
                Some(Err(cause)) => return Some(Err(cause.into())),
                None if wait => std::thread::sleep(std::time::Duration::from_millis(1)),
                None => return None,
            }
        };
        Some(self.outcome(dragged))
    }

    fn show<'a>(&'a self, overlay: &mut Overlay<'a>, _: &Model) {
        self.draw(overlay);
    }

    fn hint(&self) -> String {
        let (readings, reading) = (self.drag.readings(), self.drag.reading());
        match readings.len() {
            0 => "Looking for what moves it".into(),
            1 => "<Type> a value to make it exact. <Cancel> cancels".into(),
            count => {
                let document = self.start.snapshot.document();
                let plain = |target: &str| {
                    document
                        .target(target)
                        .map_or_else(|_| target.to_owned(), |it| target_title(document, &it))
                };
                // A reading is a list of its targets, or else what it does with those in brackets.
                let next = &readings[(reading + 1) % count];
                let next = match next.split_once(" (") {
                    Some((does, _)) => in_plain_words(document, does),
                    None => format!("change {}", listed(next.split(", ").map(plain).collect())),
                };
                format!(
                    "Reading {} of {count}; <Next> would {next} instead. <Type> a value to make it exact",
                    reading + 1
                )
            }
        }
    }
}
