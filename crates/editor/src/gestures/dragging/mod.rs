//! Faces, edges or vertices in the hand, and the history following.

mod gizmos;

use crate::command::Dimension;
use std::sync::Arc;

use nalgebra::{Unit, Vector3};
use tugcad_model::{Query, Slot};
use tugcad_reactivity::{
    Classic, Drag, Follow, Freedom, Grab, Motion, RuleSet, Shown, SnapKind, Snapping, Value,
};

use super::{Finished, Frame, Gesture};
use crate::aim::Guide;
use crate::command::Amount;
use crate::draw::Overlay;
use crate::model::Model;
use crate::outcome::Outcome;
use crate::pick::PickScene;
use crate::pick::{Pick, PickFilter};
use crate::scene::Feedback;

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
        let rules: Arc<dyn RuleSet> = match rules {
            Rules::Follow => Arc::new(Follow),
            Rules::Classic => Arc::new(Classic),
        };
        let drag = Drag::begin(&scene.snapshot, &grabs(held), &grabs(pins), rules)?;
        let (ghosts, is_guided, pushed, felt_snap, felt_stop) = Default::default();
        let mut dragging = Self {
            drag,
            tolerance: first.tolerance(),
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

    pub fn set_to(mut self, value: f64) -> Self {
        self.drag.set_value(Some(value));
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
        self.drag.frame(
            model.design.evaluator(),
            Motion { translation: pull.wanted - pull.start, rotation },
        );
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
        let main = self.main_value()?;
        let name = main.slot.target.name();
        [("radius", Dimension::Radius), ("diameter", Dimension::Diameter)]
            .into_iter()
            .find(|(word, _)| name.ends_with(word))
            .map(|(_, dimension)| dimension)
    }

    fn exact(&mut self, amount: Amount, _: &mut Model) -> Outcome {
        let value = self.main_value().map_or(Ok(amount.value()), |main| {
            amount.suited_to(self.drag.resolved().document(), &main.slot.target)
        })?;
        self.drag.set_value(Some(value));
        Ok(())
    }

    fn finish(&mut self, model: &mut Model, wait: bool) -> Option<Outcome<Finished>> {
        if let Some(motion) = self.pushed.take() {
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
        let stop = dragged.stop.as_ref().map(|why| format!("It stopped: {why}"));
        let resolved = dragged.snapshot.resolved.with(&dragged.document);
        let has_changed = |slot: &Slot| {
            let change = dragged.changes.iter().find(|change| change.target == slot.target);
            change.is_some_and(|change| change.from.get(slot.index) != change.to.get(slot.index))
        };
        let slots: Vec<_> =
            self.drag.values().into_iter().map(|value| value.slot).filter(has_changed).collect();
        let value = slots.first().and_then(|slot| Some(self.describe(slot, resolved.slot(slot)?)));
        let Some(first) = value.or_else(|| Some(dragged.changes.first()?.target.to_string()))
        else {
            return Some(Err(stop.map_or(crate::outcome::Stop::Waiting, Into::into)));
        };
        let more = if dragged.changes.len() > 1 {
            format!(" and {} more", dragged.changes.len() - 1)
        } else {
            String::new()
        };
        let what = format!(
            "Dragged {first}{more}{}",
            stop.map(|stop| format!(". {stop}")).unwrap_or_default()
        );
        let value =
            slots.first().filter(|_| dragged.changes.len() == 1 && slots.len() == 1).cloned();
        Some(Ok(Finished { what, document: dragged.document, value }))
    }

    fn show<'a>(&'a self, overlay: &mut Overlay<'a>, _: &Model) {
        self.draw(overlay);
    }

    fn hint(&self) -> String {
        let (readings, reading) = (self.drag.readings(), self.drag.reading());
        match readings.len() {
            0 => "Looking for what moves it".into(),
            1 => "Type a value to make it exact. Escape cancels".into(),
            count => {
                let next = &readings[(reading + 1) % count];
                format!(
                    "Reading {} of {count}; Tab changes {next} instead. Type a value to make it exact",
                    reading + 1
                )
            }
        }
    }
}
