//! The one size that a drag is said to change, and giving it an exact value.

use std::sync::Arc;

use nalgebra::Vector3;
use tugcad_model::{Document, Role, Scalar, Slot, Snapshot, Unit};
use tugcad_reactivity::{Motion, Value};

use super::{Dragging, Rules};
use crate::dimensions::{self, Dimension, NO_NUMBER, Notation, Shape};
use crate::outcome::Outcome;
use crate::pick::Pick;
use crate::quantity::Quantity;

/// What a drag began with.
#[derive(Clone, Debug)]
pub(super) struct Start {
    pub snapshot: Arc<Snapshot>,
    pub held: Vec<Pick>,
    pub pins: Vec<Pick>,
    pub rules: Rules,
    /// Those of the first held entity.
    pub dimensions: Vec<Dimension>,
    /// Across the part from the held face, for a drag that changes coordinates and no size.
    pub gap: Option<Dimension>,
}

/// A finished drag, which a number that follows it makes exact.
#[derive(Clone, Debug)]
pub(crate) struct LastDrag {
    pub(super) start: Start,
    pub(super) reading: usize,
    pub(super) motion: Motion,
    pub(super) main: MainSize,
}

/// A drag's main size as it was at the start.
#[derive(Clone, Debug)]
pub(super) struct MainSize {
    pub dimension: Dimension,
    /// The way in which it grows with the hand, where no one number of the document holds it.
    pub along: Option<Vector3<f64>>,
}

/// The value that a drag has to end on.
#[derive(Clone, Debug)]
pub(super) struct Goal {
    pub main: MainSize,
    pub value: Quantity,
}

impl LastDrag {
    /// The same drag from the same start, ending on a value.
    pub fn again(&self, value: &Quantity) -> Outcome<Dragging> {
        let mut dragging = Dragging::from(self.start.clone(), false)?;
        dragging.drag.choose(self.reading);
        (dragging.pushed, dragging.motion) = (Some(self.motion), self.motion);
        dragging.aim_at(self.main.clone(), value)?;
        Ok(dragging)
    }
}

impl Start {
    pub fn dimension_of(&self, value: &Value) -> Option<Dimension> {
        let (resolved, slot) = (&self.snapshot.resolved, &value.slot);
        if let Some(number) = resolved.document().direct_number(&slot.target) {
            // An offset counts from a state that no one sees, so the part's own size is shown.
            return number
                .is_size()
                .then(|| dimensions::imported::of_value(number, value, &self.held[0]));
        }
        if matches!(resolved.document().role(&slot.target), Role::Position | Role::Orientation) {
            return None;
        }
        let drawn = self
            .dimensions
            .iter()
            .find(|it| it.slot.as_ref() == Some(slot) || it.parameter().as_ref() == Some(slot));
        let dimension =
            drawn.cloned().or_else(|| Dimension::of_slot(resolved, slot, self.held[0].spot))?;
        Some(Dimension { slot: Some(slot.clone()), formula: None, ..dimension })
    }
}

impl Dragging {
    pub(super) fn main_size(&self) -> Option<MainSize> {
        if let Some(dimension) = self.start.dimension_of(&self.main_value()?) {
            return Some(MainSize { dimension, along: None });
        }
        let held = &self.start.held[0];
        if let Some((gap, normal)) = self.start.gap.clone().zip(held.normal()) {
            return Some(MainSize { along: Some(normal * gap.factor), dimension: gap });
        }
        let along = (self.drag.spot() - held.spot).try_normalize(1e-9).or(held.normal())?;
        let dimension = Dimension {
            name: "Moved".into(),
            notation: Notation::Named(Unit::Millimetres),
            value: 0.0,
            slot: None,
            factor: 1.0,
            formula: None,
            shape: Shape::Leader { tip: held.spot, at: held.spot },
            face: None,
        };
        Some(MainSize { dimension, along: Some(along) })
    }

    /// The drag, ending where its main size has this value.
    pub fn given(mut self, value: &Quantity) -> Outcome<Self> {
        self.aim_at(self.main_size().ok_or(NO_NUMBER)?, value)?;
        Ok(self)
    }

    /// Pushed away from the face opposite, by no more than this even if that moves too.
    pub fn grown_by(mut self, translation: Vector3<f64>) -> Self {
        let held = &self.start.held[0];
        let gap = self.start.gap.as_ref().zip(held.normal());
        self.drag
            .measure_from(gap.map(|(gap, normal)| held.spot - normal * gap.factor * gap.value));
        self.pushed_by(translation)
    }

    /// What a main size has come to.
    pub(super) fn size_now(&self, main: &MainSize) -> f64 {
        match main.along {
            Some(along) => {
                main.dimension.value + along.dot(&(self.drag.spot() - self.start.held[0].spot))
            }
            None => self
                .main_value()
                .map_or(main.dimension.value, |value| value.to * main.dimension.factor),
        }
    }

    pub(super) fn aim_at(&mut self, main: MainSize, value: &Quantity) -> Outcome {
        let dimension = &main.dimension;
        let value = value.as_a(&dimension.name, dimension.unit())?;
        match main.along {
            Some(_) if value.is_formula() => return Err(NO_NUMBER.into()),
            Some(along) => {
                self.drag.set_snapping(Default::default());
                let opposite = self.start.held[0].spot - along * dimension.value;
                self.drag.measure_from(dimension.face.as_ref().map(|_| opposite));
                self.pushed = Some(Motion::by(along * (value.value - dimension.value)));
            }
            None => self.drag.set_value(Some(value.value / dimension.factor)),
        }
        self.goal = Some(Goal { main, value });
        Ok(())
    }
}

impl Goal {
    /// Refuses a result that falls short, and has the number keep a formula that was given.
    pub fn settle(
        &self,
        snapshot: &Snapshot,
        document: &mut Document,
        stop: Option<&str>,
    ) -> Outcome<String> {
        let (dimension, wanted) = (&self.main.dimension, self.value.value);
        let reached = |slot: &Slot| {
            snapshot.resolved.with(document).slot(slot).map(|value| value * dimension.factor)
        };
        let misses = dimension
            .slot
            .as_ref()
            .and_then(reached)
            .is_some_and(|reached| (reached - wanted).abs() > 1e-6 * wanted.abs().max(1.0));
        if misses || stop.is_some() {
            return Err(format!(
                "{} cannot be reached: {}",
                dimension.reading(wanted),
                stop.unwrap_or("its constraints hold it back")
            )
            .into());
        }
        if let Some(slot) = dimension.slot.as_ref().filter(|_| self.value.is_formula()) {
            let formula: Scalar = self.value.times(1.0 / dimension.factor).scalar();
            let mut read = formula.expression().into_iter().flat_map(|it| it.parameters());
            // A parameter cannot be given in terms of itself, so it takes the value.
            if slot.target.node().is_some() || !read.any(|name| name == slot.target.name()) {
                document.set_scalar(slot, formula.clone())?;
            }
        }
        Ok(format!("Set {}", dimension.reading(wanted)))
    }
}

pub(super) fn start(
    scene: &crate::pick::PickScene,
    held: &[Pick],
    pins: &[Pick],
    rules: Rules,
) -> Start {
    let first = held.first();
    Start {
        snapshot: scene.snapshot.clone(),
        held: held.to_vec(),
        pins: pins.to_vec(),
        rules,
        dimensions: first.map(|first| dimensions::of_pick(scene, first)).unwrap_or_default(),
        gap: first.and_then(dimensions::gap_behind),
    }
}
