//! Constraints between rigid bodies: solving them, recognising them, and the freedom they leave.
//!
//! A [`Scene`] holds [`Body`]s, each a [`Shape`] (a list of analytic [`Surface`]s) at a pose, and
//! the [`Constraint`]s between them. A [`Grab`] moves one body by hand, a frame at a time: it
//! validates the constraints, enforces them, and recognises new ones. Lengths are millimetres and
//! angles radians.
//!
//! ```
//! use nalgebra::{Isometry3, Point3, Vector3};
//! use tugcad_constraints::rigid::{Body, Constraint, Element, Geometry, Kind, Scene, Shape, Surface};
//!
//! let mut scene = Scene::new();
//! let shape = Shape::new(Surface::cuboid(Point3::origin(), Point3::new(10.0, 10.0, 10.0)));
//! let base = scene.add_body(Body::new(shape.clone(), Isometry3::identity()).fixed());
//! let cube = scene.add_body(Body::new(shape, Isometry3::translation(2.0, 0.0, 14.0)));
//! let top = Element::new(base, Geometry::plane(Point3::new(0.0, 0.0, 10.0), Vector3::z()));
//! let bottom = Element::new(cube, Geometry::plane(Point3::origin(), -Vector3::z()));
//!
//! scene.add(Constraint::new(Kind::Against, top, bottom))?;
//!
//! assert!((scene.pose(cube).translation.z - 10.0).abs() < 1e-9);
//! assert_eq!(scene.freedoms(cube).count, 3);
//! # Ok::<(), tugcad_constraints::rigid::Refusal>(())
//! ```

mod constraint;
mod equation;
mod formulation;
mod freedoms;
mod geometry;
mod grab;
mod joint;
mod placing;
mod recognition;
mod scene;
mod shape;
mod solve;

pub use constraint::{Constraint, ConstraintId, Element, Kind, Limits, Refusal, Span};
pub use freedoms::{AxisMotion, Freedoms, MotionMatrix};
pub use geometry::{Form, Geometry};
pub use grab::{Frame, Grab, Hand, Hold, Strain};
pub use placing::Added;
pub use recognition::{Candidate, Filter, Recognizer, Relation, Tolerance};
pub use scene::{Body, BodyId, Scene};
pub use shape::{Shape, Source, Surface, from_parry, to_parry};

type Point = nalgebra::Point3<f64>;
type Vector = nalgebra::Vector3<f64>;
type Pose = nalgebra::Isometry3<f64>;

/// A constraint holds when it is off by less than this many millimetres. The solver gets far
/// closer, but the surfaces in an imported file may agree with each other no better.
const TOLERANCE: f64 = 1e-6;
/// The solver stops once it is this close, in millimetres.
const CONVERGED: f64 = 1e-11;
