//! The document, what each operation means, and the snapshot that an evaluator makes of it.
//!
//! A [`Document`] is the only input. Its [`ResolvedModel`] is all that follows from it cheaply:
//! parameter values, planes, solved sketches, locations and the surface behind each label. An
//! [`Evaluator`] builds its solids into a [`Snapshot`], which is plain data. Nothing here links C++.

mod digest;
mod document;
mod edit;
mod entity_geometry;
mod evaluator;
mod field;
mod known_entity;
pub mod mates;
pub mod ops;
mod problem;
mod resolve;
mod sketched;
mod snapshot;
mod suggestion;
mod surface;

pub use digest::Digest;
pub use document::{
    Color, Document, DocumentDelta, DocumentError, FORMAT_VERSION, Graph, Limit, LinkedFile,
    MAX_DOCUMENT_BYTES, MAX_NODES, Node, Slot, Source, Target, decode_text,
};
pub use edit::{Edit, Patch, UndoStack};
pub use entity_geometry::EntityGeometry;
pub use evaluator::{
    Evaluator, ImportedAssembly, ImportedPart, PartPair, Proximity, Revision, ShapeRequest, Update,
    WorkerError,
};
pub use field::{
    Arity, Blob, Expression, ExpressionError, Field, FieldKind, Location, MAX_EXPRESSION_DEPTH,
    Makes, Record, Role, Scalar, Unit,
};
pub use known_entity::KnownEntity;
pub use ops::{Category, Description, FaceLabel, FaceRole, Op, is_built_in};
pub use problem::{Fault, Outcome, Problem, ProblemKind};
pub use resolve::{
    Entry, GeometrySource, KnownGeometry, MAX_PARTS, PartPlace, Placement, ResolvedModel,
    SolvedSketch,
};
pub use sketched::{PlaneCurve, PlanePoint, Profile};
pub use snapshot::{
    Blend, Edge, EdgeShape, Face, FaceShape, Fineness, Part, Query, Snapshot, Solid, Statistics,
    Turns, Vertex, along_own_axes, boundary, bounded, item, surface_of,
};
pub use suggestion::suggestion;
pub use surface::{
    BlendSurface, ImplicitSurface, MeshSurface, PartSurfaces, SurfaceSource, blend_behind, lineage,
};
pub use tugcad_geometry::{
    Axis, Bounds, Carrier, Curve, EdgeCurve, FaceMesh, Measure, Polyline, Projection, Section,
    Site, StepGroup, StepInstance, Surface, Topology, across, frame, is_identity, nearest_on,
    rounded, shortened,
};
pub use tugcad_naming::{Entity, Id, Kind, Label, Name, Tag};
