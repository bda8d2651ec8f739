//! The document, its history and its evaluation to a labelled snapshot.
//!
//! A [`Document`] is the only input. Its [`Layout`] is all that follows from it cheaply, with no
//! OpenCASCADE call: parameter values, planes, solved sketches, locations and the surface behind each
//! label. A [`Worker`] evaluates its solids to a [`Snapshot`], which is plain data.

mod decimals;
mod document;
mod edit;
mod evaluate;
mod fault;
mod geometry;
mod layout;
pub mod mates;
pub mod ops;
mod snapshot;
mod worker;

pub use decimals::{rounded, shortened};
pub use document::{
    Blob, Color, Document, DocumentError, Expression, ExpressionError, FORMAT_VERSION, Limit,
    Location, MAX_DOCUMENT_BYTES, MAX_EXPRESSION_DEPTH, MAX_NODES, Node, Scalar, Slot, Source,
    Target, Unit, decode_text, suggestion,
};
pub use edit::History;
pub use fault::Problem;
pub use geometry::{Axis, across, frame, is_identity, nearest_on};
pub use layout::{
    Carrier, Layout, PartPlace, Placement, PlaneCurve, PlanePoint, Profile, Projection, Section,
    is_built_in,
};
pub use ops::Op;
pub use snapshot::{
    Blend, Edge, EdgeShape, Face, FaceShape, Fineness, Part, Query, Snapshot, Solid, Statistics,
    Vertex,
};
pub use tugcad_naming::{Entity, Id, Kind, Label, Name};
pub use tugcad_occt::{
    Bounds, Curve, EdgeCurve, FaceMesh, Measure, Polyline, Site, StepGroup, StepInstance, Surface,
    Topology,
};
pub use worker::{
    ImportedAssembly, ImportedPart, Isolation, Revision, Update, Watchdog, Worker, WorkerError,
    serve,
};
