//! Plane sketches: points and curves held together by constraints.
//!
//! A [`Sketch`] holds *stored* geometry, usually the last solution. It is both the start of the
//! search and the record of what the constraints leave unsaid: on which side of a line a distance
//! is meant, which way an angle turns, whether circles touch inside or outside. Solving steps from
//! it to the new dimensions by minimum-norm corrections, and so never lands on a
//! mirror image.
//!
//! ```
//! use nalgebra::point;
//! use tugcad_constraints::sketch::{Relation, Sketch};
//!
//! let mut sketch = Sketch::new();
//! let a = sketch.point(point![0.0, 0.0]);
//! let b = sketch.point(point![10.0, 0.0]);
//! sketch.constrain(Relation::Fixed, [a]);
//! sketch.dimension(Relation::Distance, [a, b], 25.0);
//!
//! let solution = sketch.solve()?;
//! assert!((solution.point(b).x - 25.0).abs() < 1e-8);
//! assert_eq!(sketch.freedom()?.count(), 1);
//! # Ok::<(), tugcad_constraints::sketch::SketchError>(())
//! ```

mod continuation;
mod dimensions;
mod equations;
mod error;
mod freedom;
mod incidence;
mod inversion;
mod model;
mod newton;
mod pull;
mod relation;
mod relations;
mod sensitivity;
mod solve;
mod spline;
mod symbolic;
mod system;
mod tape;

pub use error::SketchError;
pub use freedom::Freedom;
pub use model::{ConstraintId, Curve, CurveId, Entity, PointId, Sketch, Variable, circumcenter};
pub use relation::Relation;
pub use sensitivity::Deformation;
pub use solve::Solution;
pub use spline::SplineBasis;

/// Lengths that differ by less than this are the same, and constraints that miss by less agree.
const TOLERANCE: f64 = 1e-6;
