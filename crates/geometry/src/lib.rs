//! Surfaces, curves, meshes, topology and bounds as plain data, with no OpenCASCADE behind them.
//!
//! Lengths are millimetres and angles radians.

mod carrier;
mod curve;
mod decimals;
mod estimate;
mod frames;
mod intersection;
mod measure;
mod mesh;
mod occurrence;
mod projection;
mod section;
mod surface;
mod table;
mod topology;

pub use carrier::Carrier;
pub use curve::Curve;
pub use decimals::{rounded, shortened};
pub use frames::{Axis, across, frame, is_identity, nearest_on, perpendicular};
pub use intersection::{Intersected, Intersection, MAX_SURFACES, Sample, step_onto_planes};
pub use measure::{Bounds, Mass, Measure};
pub use mesh::{FaceMesh, Polyline, Site};
pub use occurrence::{StepGroup, StepInstance};
pub use projection::Projection;
pub use section::Section;
pub use surface::{EdgeCurve, Surface};
pub use table::Table;
pub use topology::{EdgeUse, Item, ItemKind, Topology};
