//! Builds each plan with OpenCASCADE, and labels the result. Each operation has a file here.

mod alias;
mod blend;
mod blend_records;
mod body;
mod boolean;
mod chamfer;
mod cuboid;
mod direct;
mod draft;
mod extent;
mod extrude;
mod fillet;
mod fillet_batch;
mod group;
mod helix;
mod hole;
mod imported;
mod loft;
mod outline;
mod pattern;
mod revolve;
mod round;
mod shell;
mod successor;
mod sweep;
mod torus;
mod variable_fillet;

pub(crate) use body::{Body, Labels};
pub(crate) use boolean::combine;
pub(crate) use fillet_batch::fillets_at_once;

use crate::evaluate::Precedents;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use tugcad_model::ops::Plan;
use tugcad_model::{Digest, Fault, Id, ProblemKind, ResolvedModel};
use tugcad_occt::Precedent;

/// How a plan becomes a solid.
pub(crate) trait Build {
    /// Makes the solid in the node's own frame. `inputs` are the solids that the node consumes and
    /// then those that the plan reads, each at its location.
    fn build(&self, id: &Id, inputs: &[Arc<Body>], context: &BuildContext<'_>)
    -> BuildResult<Body>;
}

impl Build for Plan {
    fn build(
        &self,
        id: &Id,
        inputs: &[Arc<Body>],
        context: &BuildContext<'_>,
    ) -> BuildResult<Body> {
        tugcad_model::with_plan!(self, plan => plan.build(id, inputs, context))
    }
}

/// What a plan may use while it builds.
pub(crate) struct BuildContext<'a> {
    pub(crate) cancel: &'a AtomicBool,
    /// Whether faces far from a change may be left out of the work.
    pub(crate) shortcuts: bool,
    /// Whether flush faces may be merged, which is where a boolean most often crashes or hangs.
    pub(crate) merges: bool,
    pub(crate) precedents: &'a Precedents,
    /// It has the surfaces of the inputs' faces, also of those that do not show.
    pub(crate) resolved: &'a ResolvedModel,
}

impl BuildContext<'_> {
    /// The result of a boolean or blend: that of `build`, or the same stretched from an earlier one.
    /// `what` is all that it depends on besides its inputs.
    fn recalled(
        &self,
        what: &impl Digest,
        inputs: &[&Body],
        build: impl FnOnce() -> BuildResult<(Precedent, Body)>,
    ) -> BuildResult<Body> {
        match self.shortcuts {
            true => self.precedents.recall(what.digest(), inputs, build),
            false => Ok(build()?.1),
        }
    }
}

/// Why a solid cannot be built. Plain text, and OpenCASCADE's errors, are faults of geometry.
pub(crate) struct BuildError(pub(crate) Fault);

pub(crate) type BuildResult<T> = Result<T, BuildError>;

impl From<Fault> for BuildError {
    fn from(fault: Fault) -> Self {
        Self(fault)
    }
}

impl From<String> for BuildError {
    fn from(message: String) -> Self {
        Self(Fault::new(ProblemKind::Geometry, message))
    }
}

impl From<&str> for BuildError {
    fn from(message: &str) -> Self {
        message.to_owned().into()
    }
}

impl From<tugcad_occt::Error> for BuildError {
    fn from(error: tugcad_occt::Error) -> Self {
        error.to_string().into()
    }
}

/// The names that a builder's file needs.
mod prelude {
    pub(super) use super::{Body, Build, BuildContext, BuildResult};
    pub(super) use nalgebra::{Isometry3, Point3, Vector3};
    pub(super) use std::sync::Arc;
    pub(super) use tugcad_model::{Entity, Id, Kind, Label, Name, Tag, item};
    pub(super) use tugcad_occt as occt;
}
