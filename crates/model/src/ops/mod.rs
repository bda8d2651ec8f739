//! The operations. Each file declares one: its fields, its labels, and the plan that it resolves to.
//!
//! To add one, write its file, and list it in `op.rs` and its plan in `plan.rs`. The compiler then
//! asks for its builder in `tugcad-kernel`.

mod arc;
mod axis;
mod base;
mod boolean;
mod chamfer;
mod circle;
mod circular_pattern;
mod coil;
mod constraint;
mod cuboid;
mod datums;
mod description;
mod direct;
mod draft;
mod ellipse;
mod extent;
mod external;
mod extrude;
mod fillet;
mod frame;
mod group;
mod helix;
mod hole;
mod imported;
mod line;
mod linear_pattern;
mod loft;
mod mirror;
mod op;
mod pattern;
mod plan;
mod plane;
mod point;
mod profile;
mod revolve;
mod round;
mod scope;
mod shell;
mod spline;
mod sweep;
mod thread;
mod torus;
mod value;
mod variable_fillet;

pub use arc::*;
pub use axis::*;
pub use base::*;
pub use boolean::*;
pub use chamfer::*;
pub use circle::*;
pub use circular_pattern::*;
pub use coil::*;
pub use constraint::*;
pub use cuboid::*;
pub use datums::*;
pub use description::*;
pub use direct::*;
pub use draft::*;
pub use ellipse::*;
pub use extent::*;
pub use external::*;
pub use extrude::*;
pub use fillet::*;
pub use frame::*;
pub use group::*;
pub use helix::*;
pub use hole::*;
pub use imported::*;
pub use line::*;
pub use linear_pattern::*;
pub use loft::*;
pub use mirror::*;
pub use op::*;
pub use pattern::*;
pub use plan::*;
pub use plane::*;
pub use point::*;
pub use profile::*;
pub use revolve::*;
pub use round::*;
pub(crate) use scope::{Lookup, Scope};
pub use shell::*;
pub use spline::*;
pub use sweep::*;
pub use thread::*;
pub use torus::*;
pub(crate) use value::Value;
pub use variable_fillet::*;

/// The names that an operation's file needs.
mod prelude {
    pub(super) use super::{FaceLabel, FaceRole, Lookup, Operation, Scope, SolidPlan, Value};
    pub(super) use crate::field::{FieldKind, Fields, choices, is_default};
    pub(super) use crate::{Carrier, Id, Kind, Label, Name, Outcome, Scalar, Tag};
    pub(super) use nalgebra::{Isometry3, Point2, Point3, Vector2, Vector3};
    pub(super) use serde::{Deserialize, Serialize};
    pub(super) use std::sync::Arc;
}
