//! Typed modelling: builders for sketches, operations and mates, and selectors.
//!
//! A builder describes a step. [`Design::build`] adds it to the history and returns a handle, which
//! later builders take. Any size is a [`Value`]: a number, a [`Parameter`] or an expression. Faces and
//! edges are chosen by their geometry with a [`Selection`], and stored by their persistent names, so
//! they stay the same ones when the sizes change.
//!
//! ```
//! use tugcad::{Design, build::*};
//!
//! let mut design = Design::new();
//! let height = design.parameter("height", 10)?;
//! let block = design.build(Cuboid::new(40, 20, &height))?;
//! let top = design.build(Workplane::on(block.faces().top()))?;
//! let rim = design.sketch(&top, |sketch| sketch.circle((20, 10), 4))?;
//! let block = design.build(Extrude::new(&rim, -&height / 2).cut_from(&block))?;
//! design.build(Chamfer::new(block.edges().along(Z), 1))?;
//!
//! design.set("height=20")?;
//! let expected = 20.0 * (800.0 - 2.0) - 160.0 * std::f64::consts::PI;
//! assert!((design.model()?.parts()[0].volume() - expected).abs() < 1e-6);
//! # Ok::<(), tugcad::Error>(())
//! ```
//!
//! Building does not evaluate the new step. If it fails, it is among [`Model::problems`].

#[cfg(doc)]
use crate::Model;

mod builders;
mod datums;
mod direct;
mod handles;
mod mates;
mod modifiers;
mod primitives;
mod recipe;
mod relations;
mod selection;
mod sketch;
mod swept;
mod value;

pub use datums::{DatumAxis, Workplane};
pub use direct::DirectEdit;
pub use handles::{Axis, Constraint, Curve, Handle, Parameter, Plane, Point, Profile, Solid};
pub use mates::{Mate, MateEnd};
pub use modifiers::{
    Boolean, Chamfer, CircularPattern, Draft, Fillet, LinearPattern, Mirror, Offset, Shell,
};
pub use primitives::{Cone, Cuboid, Cylinder, Group, Instance, Operation, Sphere, Torus};
pub use relations::{Dimension, Element, Relation};
pub use selection::Selection;
pub use sketch::{Sketcher, Spot};
pub use swept::{Extrude, Helix, Hole, Loft, Revolve, Sweep, Thread};
pub use value::Value;

use crate::error::Result;
use crate::{Design, Edit, Error, Id};
use tugcad_model::Edit as Inner;

/// The direction of the x axis.
pub const X: [f64; 3] = [1.0, 0.0, 0.0];
/// The direction of the y axis.
pub const Y: [f64; 3] = [0.0, 1.0, 0.0];
/// The direction of the z axis, which is up.
pub const Z: [f64; 3] = [0.0, 0.0, 1.0];

/// What [`Design::build`] takes: every builder of this module, and nothing else.
pub trait Build: sealed::Plan {}

mod sealed {
    pub trait Plan {
        type Output;
        fn plan(self, design: &mut crate::Design) -> super::Result<(crate::Edit, Self::Output)>;
    }
}

impl Design {
    /// Adds what a builder describes, as one undo step, and returns its handle. It waits for the
    /// worker only to resolve a [`Selection`] or to meet a [`Mate`].
    pub fn build<B: Build>(&mut self, builder: B) -> Result<B::Output> {
        let (edit, handle) = self.plan(builder)?;
        self.apply("add", &[edit]).map(|()| handle)
    }

    /// As [`Design::build`], but the step goes into the history right after the solid that it changes:
    /// whatever went on from that solid goes on from the step.
    pub fn build_within(&mut self, builder: impl Build<Output = Solid>) -> Result<Solid> {
        let (Edit(Inner::Add { nodes }), solid) = self.plan(builder)? else {
            return Err(Error::invalid("only a step can go into a history"));
        };
        self.apply("insert", &[Edit(Inner::Insert { nodes })]).map(|()| solid)
    }

    /// The edit that [`Design::build`] would make, and the handle that it would return: to
    /// [preview](Design::preview), or to [begin a drag](crate::DragOptions::edits) with.
    pub fn plan<B: Build>(&mut self, builder: B) -> Result<(Edit, B::Output)> {
        builder.plan(self)
    }

    /// Adds or changes a named parameter.
    pub fn parameter(&mut self, name: &str, value: impl Into<Value>) -> Result<Parameter> {
        self.apply(name, &[Edit::parameter(name, value)?])?;
        Ok(Parameter(name.into()))
    }

    /// A handle on a node that is in the document already, such as one from a file.
    pub fn find<H: Handle>(&self, id: &str) -> Result<H> {
        let node = self.node(id)?;
        H::of(node).ok_or_else(|| {
            let title = node.op.description().title;
            Error::NotFound(format!(
                "`{id}` is of the type {title}, which is not what is asked for"
            ))
        })
    }
}

fn json_id(id: &Id) -> serde_json::Value {
    id.as_str().into()
}
