//! A labelled solid as plain data.

use crate::{
    Bounds, EdgeCurve, Entity, FaceMesh, Id, Kind, Label, Measure, Name, Polyline, Surface,
    Topology,
};
use nalgebra::{Point3, UnitQuaternion};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::sync::{Arc, OnceLock};
use tugcad_naming::{Directory, Entities};

/// The faces, edges and vertices of one solid, in its own frame.
#[derive(Debug)]
pub struct Solid {
    /// Equal for solids that are the same in every way.
    pub id: u128,
    /// Its faces.
    pub faces: Vec<Face>,
    /// Its edges, seams and the degenerate ones at poles included.
    pub edges: Vec<Edge>,
    /// Its vertices.
    pub vertices: Vec<Vertex>,
    /// Which of them bound which.
    pub topology: Topology,
    /// What its fillets and chamfers lie between.
    pub blends: Arc<Vec<Blend>>,
    /// Exact when the query measures, and otherwise that of its mesh.
    pub volume: f64,
    /// Likewise.
    pub area: f64,
    /// Likewise.
    pub bounds: Bounds,
    /// Whether OpenCASCADE's check passes and its mesh closes, when the query asked.
    pub valid: Option<bool>,
    /// Which way the steps that made it are turned, for ranking the pieces of a label.
    pub turns: Arc<Turns>,
    /// Its names by kind, made when they are first needed. Start them empty.
    pub directories: [OnceLock<Directory>; 3],
}

/// How the frames of steps are turned in a solid's, for those that are.
pub type Turns = FxHashMap<Id, UnitQuaternion<f64>>;

/// A point's coordinates along the axes of the step that made a label.
pub fn along_own_axes(turns: &Turns, label: &Label, point: Point3<f64>) -> [f64; 3] {
    turns.get(label.operation()).map_or(point, |turn| turn.inverse_transform_point(&point)).into()
}

/// A labelled face. It derefs to its [`FaceShape`].
#[derive(Clone, Debug)]
pub struct Face {
    /// Which step made it, and from what.
    pub label: Label,
    /// Shared between snapshots for as long as the face is untouched.
    pub shape: Arc<FaceShape>,
    /// Its exact measure, when the query asked.
    pub exact: Option<Arc<Measure>>,
}

/// A face's surface and mesh.
#[derive(Debug, Serialize, Deserialize)]
pub struct FaceShape {
    /// Equal for faces with the same mesh, so that only new ones need be uploaded.
    pub id: u128,
    /// What it lies on.
    pub surface: Surface,
    /// Empty if the query asked for no meshes. Its sites refer to the face's edges in the topology.
    pub mesh: FaceMesh,
    /// The box around the mesh.
    pub bounds: Option<Bounds>,
    /// Its measure from its mesh.
    pub estimate: Measure,
    /// The signed volume between the mesh and the origin.
    pub volume: f64,
}

/// A labelled edge. It derefs to its [`EdgeShape`].
#[derive(Clone, Debug)]
pub struct Edge {
    /// Which step made it, and from what.
    pub label: Label,
    /// Shared between snapshots for as long as the edge is untouched.
    pub shape: Arc<EdgeShape>,
    /// Its exact measure, when the query asked.
    pub exact: Option<Arc<Measure>>,
}

/// An edge's curve and the points along it.
#[derive(Debug, Serialize, Deserialize)]
pub struct EdgeShape {
    /// Equal for edges with the same polyline.
    pub id: u128,
    /// What it lies on.
    pub curve: EdgeCurve,
    /// Empty if the query asked for no meshes.
    pub polyline: Polyline,
    /// Its measure from its mesh.
    pub estimate: Measure,
}

/// A labelled vertex.
#[derive(Clone, Debug)]
pub struct Vertex {
    /// Which step made it, and from what.
    pub label: Label,
    /// Where it is.
    pub point: Point3<f64>,
}

/// What the face of a fillet or chamfer lies between.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Blend {
    /// Its `FF` or `FC` label.
    pub face: Label,
    /// The faces that it rests on, as labelled then: two along an edge, and three at a corner. A
    /// chamfer's first distance is measured along the first.
    pub supports: Vec<Label>,
    /// Whether it rounds or bevels an outer edge of the solid, and not an inner one.
    pub convex: bool,
}

impl std::ops::Deref for Face {
    type Target = FaceShape;
    fn deref(&self) -> &FaceShape {
        &self.shape
    }
}

impl std::ops::Deref for Edge {
    type Target = EdgeShape;
    fn deref(&self) -> &EdgeShape {
        &self.shape
    }
}

impl Solid {
    /// Every face, then every edge, then every vertex.
    pub fn entities(&self) -> impl Iterator<Item = Entity> {
        let of_kind =
            |kind| (0..Entities::count(self, kind)).map(move |index| Entity { kind, index });
        Kind::ALL.into_iter().flat_map(of_kind)
    }

    /// An entity's label.
    pub fn label(&self, Entity { kind, index }: Entity) -> &Label {
        match kind {
            Kind::Face => &self.faces[index].label,
            Kind::Edge => &self.edges[index].label,
            Kind::Vertex => &self.vertices[index].label,
        }
    }

    /// An entity's size and centre, and a spot on it: exact when the query measures, and otherwise
    /// from its mesh.
    pub fn measure(&self, Entity { kind, index }: Entity) -> Measure {
        match kind {
            Kind::Face => {
                *self.faces[index].exact.as_deref().unwrap_or(&self.faces[index].estimate)
            }
            Kind::Edge => {
                *self.edges[index].exact.as_deref().unwrap_or(&self.edges[index].estimate)
            }
            Kind::Vertex => {
                let point = self.vertices[index].point;
                Measure { size: 0.0, center: point, point, normal: None }
            }
        }
    }

    /// One word for what an entity lies on, such as `plane` or `circle`.
    pub fn geometry(&self, Entity { kind, index }: Entity) -> &'static str {
        match kind {
            Kind::Face => self.faces[index].surface.name(),
            Kind::Edge => self.edges[index].curve.name(),
            Kind::Vertex => "point",
        }
    }

    /// The faces that meet at an edge or vertex, or a face itself.
    pub fn faces_at(&self, entity: Entity) -> Vec<usize> {
        self.topology.faces_at(super::item(entity))
    }

    /// The persistent name that means this entity and no other.
    pub fn name(&self, entity: Entity) -> Name {
        self.directory(entity.kind).name(self, entity)
    }

    /// The entities that a name means: one, several if it was split, or none if it is gone.
    pub fn resolve(&self, name: &Name) -> Vec<Entity> {
        self.directory(name.kind()).resolve(self, name)
    }

    /// The names most like one that is gone, best first.
    pub fn nearest(&self, name: &Name) -> Vec<Name> {
        self.directory(name.kind()).nearest(self, name)
    }

    fn directory(&self, kind: Kind) -> &Directory {
        self.directories[kind as usize].get_or_init(|| Directory::new(self, kind))
    }
}

impl Entities for Solid {
    fn count(&self, kind: Kind) -> usize {
        [self.vertices.len(), self.edges.len(), self.faces.len()][kind as usize]
    }

    fn label(&self, entity: Entity) -> &Label {
        self.label(entity)
    }

    fn boundary(&self, entity: Entity) -> &[usize] {
        super::boundary(&self.topology, entity)
    }

    fn bounded(&self, entity: Entity) -> &[usize] {
        super::bounded(&self.topology, entity)
    }

    fn place(&self, entity: Entity) -> ([f64; 3], f64) {
        let Measure { center, size, .. } = self.measure(entity);
        (along_own_axes(&self.turns, self.label(entity), center), size)
    }
}
