//! The safe door to OpenCASCADE: operations with their history, measures, meshes and files.
//!
//! A [`Shape`] is immutable, cheap to clone and free to share between threads. Its vertices,
//! edges and faces are [`Item`]s, numbered from zero. An operation returns a [`ShapeWithHistory`]: the new
//! shape, and for each of its items the items of the inputs that it came from. Lengths are
//! millimetres and angles radians.
//!
//! No C++ exception leaves this crate and nothing is printed. OpenCASCADE can still crash or hang
//! in a fillet, so a program that must survive calls it from a process of its own.
//!
//! Methods that take the number of an item panic when it is out of range, as slices do.

mod blend;
mod boolean;
mod cells;
mod check;
mod curve;
mod direct;
mod draft;
mod error;
mod ffi;
mod files;
mod geometry;
mod helix;
mod history;
mod limit;
mod loft;
mod measure;
mod mesh;
mod offset;
mod primitive;
mod prism;
mod proximity;
mod shape;
mod skin;
mod step_text;
mod stretch;
mod sweep;
mod taper;
mod threads;
mod topology;
mod unify;

pub use blend::{
    ChamferSize, chamfer, closed_form_chamfer, closed_form_fillet, fillet, variable_fillet,
};
pub use boolean::{Operation, Options, boolean};
pub use check::encloses;
pub use curve::{edge, face, path};
pub use direct::remove_faces;
pub use draft::{Draft, draft};
pub use error::{Error, Result};
pub use files::{StepModel, StepPart};
pub use helix::Helix;
pub use history::{History, Origin, Relation, ShapeWithHistory};
pub use limit::{Hit, prism_to_next, prism_until};
pub use loft::loft;
pub use mesh::Tolerance;
pub use offset::{Join, offset, shell};
pub use primitive::{cone, cuboid, cylinder, sphere, torus};
pub use prism::{prism, revolve};
pub use shape::{Key, Shape};
pub use stretch::Precedent;
pub use sweep::{Corner, Orientation, sweep, sweep_onto};
pub use taper::tapered_prism;
pub use threads::start_threads;
pub use tugcad_geometry::{
    Bounds, Curve, EdgeCurve, FaceMesh, Item, ItemKind as Kind, Mass, Measure, Polyline, Site,
    StepGroup, StepInstance, Surface, Topology,
};
