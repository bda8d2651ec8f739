//! Direct edits: moving the faces of a solid that has no history, under the same topology.
//!
//! A [`Brep`] is a solid as plain data. Its [`Analysis`] knows which edges are tangent and which
//! faces are blends, holes and features. [`Edit::apply`] solves for the few other surfaces that must
//! follow an edit, which gives a [`Pose`]. It then traces the edges again and checks the result,
//! which gives a [`Patch`] for the modelling kernel to assemble.
//!
//! Nothing here links C++, so the frame thread reads a drag with the code that the worker builds it with.

mod bend;
mod brep;
mod bspline;
mod edit;
mod failure;
mod leeway;
mod nurbs;
mod pinch;
mod rebuild;
mod recognize;
mod search;
mod solve;
mod stretch;
mod surface;

pub use brep::{Brep, Coedge, Edge, EdgeForm, Face};
pub use bspline::Spline;
pub use edit::{Change, Edit, SMALL};
pub use failure::Failure;
pub use nurbs::Nurbs;
pub use rebuild::{Curve, EdgePatch, FacePatch, Patch, Pcurve};
pub use recognize::{Analysis, Feature, FeatureKind, Pattern, Role, Round, canonical};
pub use solve::Pose;
pub use stretch::Wall;
pub use surface::{Analytic, FaceMotion, Profile, Surface};

type Point = nalgebra::Point3<f64>;
type Vector = nalgebra::Vector3<f64>;
/// The parameters of a point on a surface.
type Uv = nalgebra::Vector2<f64>;
