//! Direct edits: moving the faces of a solid that has no history, under the same topology.
//!
//! A [`Brep`] is a solid as plain data. Its [`Analysis`] knows which edges are tangent and which
//! faces are blends, holes and features. A [`Pose`] applies an [`Edit`] by solving for the few
//! other surfaces that must follow. [`rebuild`] then traces the edges again and checks the result,
//! which gives a [`Patch`] for the modelling kernel to assemble.
//!
//! Nothing here links C++, so the frame thread reads a drag with the code that the worker builds it with.

mod brep;
mod bspline;
mod edit;
mod failure;
mod nurbs;
mod rebuild;
mod recognize;
mod solve;
mod surface;

pub use brep::{Brep, Coedge, Edge, EdgeForm, Face};
pub use bspline::Spline;
pub use edit::{Change, Edit, Leeway, SMALL};
pub use failure::Failure;
pub use nurbs::Nurbs;
pub use rebuild::{Curve, EdgePatch, FacePatch, Patch, Pcurve, rebuild};
pub use recognize::{Analysis, Feature, FeatureKind, Pattern, Role, Round, Wall, canonical};
pub use solve::Pose;
pub use surface::{Analytic, FaceMotion, Profile, Surface};

type Point = nalgebra::Point3<f64>;
type Vector = nalgebra::Vector3<f64>;
/// The parameters of a point on a surface.
type Uv = nalgebra::Vector2<f64>;
