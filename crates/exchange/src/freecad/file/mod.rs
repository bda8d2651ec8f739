//! A FreeCAD file as it is stored: the archive, its objects and their properties. Nothing here
//! knows of our document.

mod appearance;
mod archive;
mod constraint;
pub(super) mod edge_sizes;
mod geometry;
mod link;
mod model;
mod path;

pub(super) use appearance::Appearances;
pub(super) use archive::Archive;
pub(super) use constraint::{Constraint, Handle, Kind as ConstraintKind, Operand, Spot};
pub(super) use geometry::{Conic, Figure, Geometry, Spline};
pub(super) use link::Link;
pub(super) use model::{Model, Object, Xml, number, parse_xml};
pub(super) use path::Path;
