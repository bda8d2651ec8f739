//! A point or a curve of a sketch that no solid uses yet, in the hand.

use crate::command::Dimension;
use nalgebra::{Point3, Unit};
use tugcad_model::{Op, ResolvedModel, Slot, Target};

use super::{Finished, Frame, Gesture};
use crate::aim::Guide;
use crate::draw::Overlay;
use crate::model::Model;
use crate::outcome::Outcome;
use crate::pick::Pick;
use crate::pick::PickScene;
use crate::quantity::Quantity;
use crate::scene::Style;
use crate::sketches::SketchView;
use crate::words::number;

pub(crate) struct SketchDrag {
    pick: Pick,
    sketch: SketchView,
    /// The coordinates that follow the hand, or a circle's radius.
    slots: Vec<Slot>,
    /// The centre, if it is a circle that is held.
    center: Option<Point3<f64>>,
    resolved: ResolvedModel,
}

impl SketchDrag {
    pub fn begin(scene: &PickScene, pick: &Pick) -> Outcome<Self> {
        let node = pick.node().and_then(|id| scene.document.node(id));
        let (node, sketch) =
            node.zip(scene.sketch_of(pick)).ok_or("That is not part of a loose sketch")?;
        let coordinates = |id| [0, 1].map(|index| Target::field(id, "at").slot(index));
        let resolved = scene.snapshot.resolved.with(&scene.document);
        let (slots, center) = match &node.op {
            Op::Point(_) => (coordinates(&node.id).to_vec(), None),
            Op::Circle(circle) => {
                let center = resolved.point(&circle.center).map(|center| sketch.world(center.at));
                (vec![Target::field(&node.id, "radius").slot(0)], center)
            }
            _ => (node.inputs().into_iter().flat_map(coordinates).collect(), None),
        };
        let is_free = |slot: &Slot| {
            !scene.document.limit(&slot.target).locked
                && scene.document.scalar(slot).is_some_and(|it| it.number().is_some())
        };
        let slots: Vec<_> = slots.into_iter().filter(is_free).collect();
        let id = &node.id;
        if slots.is_empty() || !sketch.free_members(&resolved).contains(id) {
            return Err(
                "Its dimensions and constraints hold it. <Click> one to change it, or delete it"
                    .into(),
            );
        }
        Ok(Self { pick: pick.clone(), sketch: sketch.clone(), slots, center, resolved })
    }

    fn set(&mut self, scene: &PickScene, value: impl Fn(&Slot, f64) -> f64) {
        let start = scene.snapshot.resolved.with(&scene.document);
        let goal = |slot: &Slot| Some((slot.clone(), value(slot, start.slot(slot)?)));
        self.resolved =
            start.with(&start.pulled(&self.slots.iter().filter_map(goal).collect::<Vec<_>>()));
    }
}

impl Gesture for SketchDrag {
    fn guide(&self) -> Guide {
        Guide::Across(Unit::new_normalize(self.sketch.normal()))
    }

    fn follow(&mut self, Frame { pull, aim, model, .. }: Frame<'_>) {
        let (from, to) = (self.sketch.flat(&pull.start), self.sketch.flat(&pull.wanted));
        let rounded = |length| aim.rounded(length, &pull.start);
        match self.center.map(|center| (to - self.sketch.flat(&center)).norm()) {
            Some(radius) => {
                self.set(&model.scene, |_, _| rounded(radius).max(aim.step_at(&pull.start)))
            }
            None => self.set(&model.scene, |slot, start| start + rounded((to - from)[slot.index])),
        }
    }

    fn dimension(&self) -> Option<Dimension> {
        self.center.map(|_| Dimension::Diameter)
    }

    fn exact(&mut self, amount: &Quantity, model: &mut Model) -> Outcome {
        let radius = amount
            .length()
            .map(|diameter| diameter / 2.0)
            .filter(|radius| *radius > 0.0 && self.center.is_some());
        let radius = radius.ok_or(
            "Only a circle takes a number here. For a line, say \"make this\" and its length",
        )?;
        self.set(&model.scene, |_, _| radius);
        Ok(())
    }

    fn finish(&mut self, _: &mut Model, _: bool) -> Option<Outcome<Finished>> {
        let what = "Changed the sketch".to_owned();
        Some(Ok(Finished { what, document: self.resolved.settled(), value: None }))
    }

    fn show<'a>(&'a self, overlay: &mut Overlay<'a>, model: &Model) {
        overlay.sketches =
            Some(model.scene.draw_sketches(&self.resolved, &model.scene.snapshot.parts));
        overlay.marks.pick(Style::Grabbed, &self.pick);
        if let Some((center, radius)) = self.center.zip(self.resolved.slot(&self.slots[0])) {
            overlay.marks.text(Style::Dimension, center, format!("Ø{}", number(2.0 * radius)));
        }
    }

    fn hint(&self) -> String {
        "Its constraints hold while you drag. <Cancel> cancels".into()
    }
}
