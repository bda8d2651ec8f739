//! One face, edge or vertex of a part.

use super::Geometry;
use crate::{Grab, Kind, Label, Mesh, Name, Part};
use tugcad_model::{Entity as Inner, Measure, Solid};

/// A face, edge or vertex of one model. Keep its [name](Entity::name) to find it in a later one.
///
/// ```
/// use tugcad::{Design, build::*, inspect::Geometry};
///
/// let mut design = Design::new();
/// let pin = design.build(Cylinder::new(2, 10))?;
/// let side = design.select_one(&pin.faces().round())?;
/// assert!(matches!(side.geometry(), Geometry::Cylinder { radius: 2.0, convex: true, .. }));
/// assert!((side.size() - 40.0 * std::f64::consts::PI).abs() < 1e-6);
/// assert_eq!(side.neighbours().len(), 2);
/// # Ok::<(), tugcad::Error>(())
/// ```
#[derive(Clone)]
pub struct Entity {
    part: Part,
    pub(crate) inner: Inner,
}

impl Entity {
    pub(crate) fn new(part: &Part, inner: Inner) -> Self {
        Self { part: part.clone(), inner }
    }

    /// The part that it is on.
    pub fn part(&self) -> &Part {
        &self.part
    }

    /// Whether it is a face, an edge or a vertex.
    pub fn kind(&self) -> Kind {
        Kind::of(self.inner.kind)
    }

    /// The persistent name that means this entity and no other.
    pub fn name(&self) -> Name {
        Name(self.solid().name(self.inner))
    }

    /// Which step made it, and from what.
    pub fn label(&self) -> &Label {
        Label::of(self.solid().label(self.inner))
    }

    /// What it lies on.
    pub fn geometry(&self) -> Geometry {
        let (placement, index) = (&self.part.shown.placement, self.inner.index);
        match self.kind() {
            Kind::Face => Geometry::of_surface(&self.solid().faces[index].surface, placement),
            Kind::Edge => Geometry::of_curve(&self.solid().edges[index].curve, placement),
            Kind::Vertex => Geometry::Point { at: self.point() },
        }
    }

    /// One word for that, such as `plane`, `circle` or `spline`.
    pub fn geometry_name(&self) -> &'static str {
        self.solid().geometry(self.inner)
    }

    /// A face's area or an edge's length.
    pub fn size(&self) -> f64 {
        self.measure().size
    }

    /// Its centroid, which need not lie on it.
    pub fn center(&self) -> [f64; 3] {
        (self.part.shown.placement * self.measure().center).into()
    }

    /// A point that lies on it.
    pub fn point(&self) -> [f64; 3] {
        (self.part.shown.placement * self.measure().point).into()
    }

    /// A face's outward normal at that point.
    pub fn normal(&self) -> Option<[f64; 3]> {
        self.measure().normal.map(|normal| (self.part.shown.placement * normal).into())
    }

    /// The faces, edges or vertices that bound it or that it bounds. Of its own kind, itself.
    pub fn adjacent(&self, kind: Kind) -> Vec<Entity> {
        let topology = &self.solid().topology;
        let (mut at, mut indices) = (self.kind(), vec![self.inner.index]);
        while at != kind {
            let (next, step): (_, fn(&tugcad_model::Topology, usize) -> &[usize]) = match at {
                Kind::Face => (Kind::Edge, tugcad_model::Topology::edges_of_face),
                Kind::Vertex => (Kind::Edge, tugcad_model::Topology::edges_of_vertex),
                Kind::Edge if kind == Kind::Face => (kind, tugcad_model::Topology::faces_of_edge),
                Kind::Edge => (kind, tugcad_model::Topology::vertices_of_edge),
            };
            indices = indices.iter().flat_map(|&index| step(topology, index)).copied().collect();
            at = next;
        }
        self.distinct(kind, indices)
    }

    /// Those of its own kind that it meets: faces across an edge, edges at a vertex, or vertices along
    /// an edge.
    pub fn neighbours(&self) -> Vec<Entity> {
        let via = if self.kind() == Kind::Edge { Kind::Vertex } else { Kind::Edge };
        let met = self.adjacent(via).into_iter().flat_map(|joint| joint.adjacent(self.kind()));
        let others = met.map(|other| other.inner.index).filter(|&index| index != self.inner.index);
        self.distinct(self.kind(), others.collect())
    }

    /// A face's triangles and outline, or an edge's points, in the frame of [`Part::mesh`].
    pub fn mesh(&self) -> Mesh {
        let faces = (self.kind() == Kind::Face).then_some(self.inner.index);
        let edges =
            if self.kind() == Kind::Vertex { Vec::new() } else { self.adjacent(Kind::Edge) };
        Mesh::of(&self.part.shown, faces, edges.iter().map(|edge| edge.inner.index))
    }

    /// A hold on it at its [point](Entity::point).
    pub fn grab(&self) -> Grab {
        Grab(tugcad_reactivity::Grab::new(&self.part.shown.part, self.inner, self.point().into()))
    }

    /// Whether it is an edge that one cannot see: a seam, or the empty one at a pole.
    pub(crate) fn is_seam(&self) -> bool {
        let (topology, index) = (&self.solid().topology, self.inner.index);
        self.kind() == Kind::Edge && (topology.is_seam(index) || topology.is_degenerate(index))
    }

    fn distinct(&self, kind: Kind, mut indices: Vec<usize>) -> Vec<Entity> {
        indices.sort_unstable();
        indices.dedup();
        let entity = |index| Self::new(&self.part, Inner { kind: kind.inner(), index });
        indices.into_iter().map(entity).collect()
    }

    fn solid(&self) -> &Solid {
        &self.part.shown.part.solid
    }

    fn measure(&self) -> Measure {
        self.solid().measure(self.inner)
    }
}

impl PartialEq for Entity {
    fn eq(&self, other: &Self) -> bool {
        self.inner == other.inner && self.part.is_same(&other.part)
    }
}

impl std::fmt::Debug for Entity {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{} of {}", self.name(), self.part.id())
    }
}
