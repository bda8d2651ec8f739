//! Repeats an operation on inputs that have only been stretched, with no intersection at all.
//!
//! In a stretch every vertex moves along one direction. A *wall* is a face that runs along that
//! direction, and it keeps its surface. Any other face is a *cap*, and moves rigidly. If no cap meets
//! or passes one that moves differently, each line along the direction crosses the same faces in the
//! same order as before. The result is then the old one, stretched likewise.

mod layers;
mod shifts;

use crate::{Item, Kind, Shape, ShapeWithHistory, ffi};
use layers::Layer;
use shifts::{Shifted, Stretch};

/// An operation that has been carried out.
#[derive(Clone)]
pub struct Precedent {
    inputs: Vec<Shape>,
    made: ShapeWithHistory,
    is_blend: bool,
}

impl Precedent {
    /// A boolean of `inputs`, which are numbered as in its history.
    pub fn of_boolean(inputs: Vec<Shape>, made: ShapeWithHistory) -> Self {
        Self { inputs, made, is_blend: false }
    }

    /// A fillet or chamfer of constant size.
    pub fn of_blend(input: Shape, made: ShapeWithHistory) -> Self {
        Self { inputs: vec![input], made, is_blend: true }
    }

    /// Its result.
    pub fn shape(&self) -> &Shape {
        &self.made.shape
    }

    /// The same operation on other inputs, if they are a stretch of its own that keeps the result's
    /// topology. Every entity of the result keeps its number and its origins.
    pub fn stretched_to(&self, inputs: &[&Shape]) -> Option<Self> {
        let (stretch, shifted) = Stretch::between(&self.inputs, inputs)?;
        let shape = match &stretch {
            Some(stretch) => self.stretched(stretch, &shifted)?,
            None => self.made.shape.clone(),
        };
        let made = ShapeWithHistory { shape, history: self.made.history.clone() };
        Some(Self { inputs: inputs.iter().copied().cloned().collect(), made, ..*self })
    }

    fn stretched(&self, stretch: &Stretch, inputs: &[Shifted<'_>]) -> Option<Shape> {
        let result = stretch.of_result(&self.made, inputs)?;
        let mut layers = Vec::new();
        for (group, input) in inputs.iter().enumerate() {
            layers.extend(Layer::all(input, &stretch.along, Some(group), |_| true)?);
        }
        if self.is_blend {
            // A blend reaches beyond its edge, so what it made or trimmed must keep its place too.
            let changed = |item: Item| {
                item.kind != Kind::Face || !self.made.is_untouched(item, &self.inputs[0])
            };
            layers.extend(Layer::all(&result, &stretch.along, None, changed)?);
        }
        if !layers::keep_their_order(layers) {
            return None;
        }
        let (shape, along) = (&self.made.shape, &stretch.along);
        let handle = ffi::stretched(shape.raw(), along.into(), &result.shifts, &result.walls);
        Some(shape.with_same_topology(handle.ok()?))
    }
}
