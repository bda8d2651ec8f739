//! The faces, edges and vertices of one solid, and how to find those of one solid on another.

use std::f64::consts::TAU;
use std::sync::Arc;

use nalgebra::{Isometry3, Point3, Vector3};
use tugcad_model::{Axis, Carrier, EdgeCurve, Entity, Kind, Measure, Name, Solid, Surface};

/// Stored shapes come from older kernels, whose tolerances were looser than ours.
const NEAR: f64 = 1e-4;

/// A solid where it stands. Its entities are in OpenCASCADE's order.
#[derive(Debug, Clone)]
pub struct PlacedSolid {
    pub solid: Arc<Solid>,
    pub placement: Isometry3<f64>,
}

/// One entity of a [`PlacedSolid`].
#[derive(Debug, Clone)]
pub struct PlacedEntity {
    pub entity: Entity,
    pub form: EntityShape,
    pub measure: Measure,
    owner: PlacedSolid,
}

#[derive(Debug, Clone, Copy)]
pub enum EntityShape {
    Face(Surface),
    Edge(EdgeCurve),
    Vertex,
}

impl PlacedSolid {
    pub fn all(&self, kind: Kind) -> impl Iterator<Item = PlacedEntity> {
        (0..).map_while(move |index| self.get(Entity { kind, index }))
    }

    pub fn get(&self, entity: Entity) -> Option<PlacedEntity> {
        let motion = self.placement;
        let mut form = match entity.kind {
            Kind::Face => EntityShape::Face(self.solid.faces.get(entity.index)?.surface),
            Kind::Edge => EntityShape::Edge(self.solid.edges.get(entity.index)?.curve),
            Kind::Vertex => self.solid.vertices.get(entity.index).map(|_| EntityShape::Vertex)?,
        };
        match &mut form {
            EntityShape::Edge(EdgeCurve::Line { from, to }) => {
                (*from, *to) = (motion * *from, motion * *to)
            }
            EntityShape::Face(Surface::Sphere { frame, .. }) => *frame = motion * *frame,
            other => other.frame().into_iter().for_each(|frame| *frame = motion * *frame),
        }
        let Measure { size, center, point, normal } = self.solid.measure(entity);
        let normal = normal.map(|normal| motion * normal);
        let measure = Measure { size, center: motion * center, point: motion * point, normal };
        Some(PlacedEntity { entity, form, measure, owner: self.clone() })
    }

    /// The centroid of its skin.
    pub fn center(&self) -> Point3<f64> {
        let moments =
            self.all(Kind::Face).map(|face| face.measure.center.coords * face.measure.size);
        (moments.sum::<Vector3<f64>>() / self.solid.area).into()
    }

    /// The entities here that are `other`'s: one with the same extent or, where one program has
    /// merged or split what the other has not, all that overlap it, nearest first.
    pub fn counterparts(&self, other: &PlacedEntity) -> Vec<PlacedEntity> {
        let gap = |found: &PlacedEntity| (found.measure.center - other.measure.center).norm();
        let mut candidates: Vec<_> = self.all(other.entity.kind).collect();
        candidates.sort_by(|a, b| gap(a).total_cmp(&gap(b)));
        let same = candidates.iter().take_while(|found| gap(found) < 1e3 * NEAR);
        let misfit = |found: &PlacedEntity| {
            let size = other.measure.size.max(1.0);
            gap(found) / size.sqrt() + (found.measure.size - other.measure.size).abs() / size
        };
        let same = same.filter(|found| misfit(found) < 10.0 * NEAR && found.may_be(other));
        match same.min_by(|a, b| misfit(a).total_cmp(&misfit(b))) {
            Some(found) => vec![found.clone()],
            None => candidates.into_iter().filter(|found| found.overlaps(other)).collect(),
        }
    }
}

impl EntityShape {
    /// The frame of anything flat or with an axis.
    fn frame(&mut self) -> Option<&mut Isometry3<f64>> {
        match self {
            Self::Edge(EdgeCurve::Circle { frame, .. } | EdgeCurve::Ellipse { frame, .. })
            | Self::Face(
                Surface::Plane { frame }
                | Surface::Cylinder { frame, .. }
                | Surface::Cone { frame, .. }
                | Surface::Torus { frame, .. },
            ) => Some(frame),
            _ => None,
        }
    }
}

impl PlacedEntity {
    pub fn name(&self) -> Name {
        self.owner.solid.name(self.entity)
    }

    /// A face's edges, or an edge's faces.
    pub fn neighbours(&self) -> Vec<Self> {
        let (topology, index) = (&self.owner.solid.topology, self.entity.index);
        let (kind, indices) = match self.entity.kind {
            Kind::Face => (Kind::Edge, topology.edges_of_face(index)),
            Kind::Edge => (Kind::Face, topology.faces_of_edge(index)),
            Kind::Vertex => (Kind::Edge, topology.edges_of_vertex(index)),
        };
        indices.iter().filter_map(|&index| self.owner.get(Entity { kind, index })).collect()
    }

    /// Where its vertices are.
    pub fn corners(&self) -> Vec<Point3<f64>> {
        let (PlacedSolid { solid, placement }, Entity { kind, index }) = (&self.owner, self.entity);
        let ends = |&edge: &usize| solid.topology.vertices_of_edge(edge).to_vec();
        let mut corners = match kind {
            Kind::Face => solid.topology.edges_of_face(index).iter().flat_map(ends).collect(),
            Kind::Edge => ends(&index),
            Kind::Vertex => vec![index],
        };
        corners.sort_unstable();
        corners.dedup();
        corners.into_iter().map(|corner| placement * solid.vertices[corner].point).collect()
    }

    /// Whether it is an edge that can be blended: no seam, and not the point at a pole.
    pub fn is_between_faces(&self) -> bool {
        let (topology, Entity { kind, index }) = (&self.owner.solid.topology, self.entity);
        kind == Kind::Edge && topology.is_border(index)
    }

    /// Equal circles can share a centre, so being alike in size and place is not enough.
    fn may_be(&self, other: &Self) -> bool {
        self.gap_to(&other.measure.point).is_none_or(|gap| gap < 10.0 * NEAR)
    }

    fn overlaps(&self, other: &Self) -> bool {
        let touches = |a: &Self, b: &Self| a.gap_to(&b.measure.point).is_some_and(|gap| gap < NEAR);
        match (self.form, other.form) {
            (EntityShape::Edge(ours), EntityShape::Edge(theirs)) => {
                let aligned = |a: Vector3<f64>, b: Vector3<f64>| a.cross(&b).norm() < NEAR;
                let same_curve = ours.name() == theirs.name()
                    && self.axis().zip(other.axis()).is_some_and(|(a, b)| aligned(a.1, b.1))
                    && touches(self, other)
                    && touches(other, self);
                same_curve && (self.spans(&other.measure.point) || other.spans(&self.measure.point))
            }
            (EntityShape::Face(surface), EntityShape::Face(_)) => {
                let outward =
                    Carrier::from_surface(&surface).map(|c| c.distance(&other.measure.point).1);
                let agrees =
                    outward.zip(other.measure.normal).is_some_and(|(a, b)| a.dot(&b) > 0.999);
                agrees && touches(self, other) && touches(other, self)
            }
            _ => false,
        }
    }

    /// How far a point is from the unbounded curve or surface, where that is simple to say.
    fn gap_to(&self, point: &Point3<f64>) -> Option<f64> {
        match self.form {
            EntityShape::Face(surface) => {
                Some(Carrier::from_surface(&surface)?.distance(point).0.abs())
            }
            EntityShape::Edge(EdgeCurve::Line { from, to }) => {
                Some((point - from).cross(&(to - from).try_normalize(0.0)?).norm())
            }
            EntityShape::Edge(EdgeCurve::Circle { frame, radius, .. }) => {
                let at = frame.inverse_transform_point(point);
                Some((at.xy().coords.norm() - radius).hypot(at.z))
            }
            _ => None,
        }
    }

    fn spans(&self, point: &Point3<f64>) -> bool {
        self.share(point).is_some_and(|share| (NEAR..1.0 - NEAR).contains(&share))
    }

    /// How far along a line or an arc a point is, from 0 at its start to 1 at its end.
    pub fn share(&self, point: &Point3<f64>) -> Option<f64> {
        match self.form {
            EntityShape::Edge(EdgeCurve::Line { from, to }) => {
                Some((point - from).dot(&(to - from)) / (to - from).norm_squared())
            }
            EntityShape::Edge(EdgeCurve::Circle { frame, angles: [start, end], .. }) => {
                let at = frame.inverse_transform_point(point);
                Some(((at.y.atan2(at.x) - start + 1e-7).rem_euclid(TAU) - 1e-7) / (end - start))
            }
            _ => None,
        }
    }

    /// A line's start and direction, or the centre and axis or normal of anything round or flat.
    pub fn axis(&self) -> Option<(Point3<f64>, Vector3<f64>)> {
        let axis = match self.form {
            EntityShape::Edge(curve) => Axis::of_edge(&curve),
            EntityShape::Face(Surface::Plane { frame }) => Some(Axis::of_frame(&frame)),
            EntityShape::Face(surface) => Axis::of_surface(&surface),
            _ => None,
        };
        axis.map(|axis| (axis.origin, axis.direction))
    }
}
