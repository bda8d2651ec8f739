//! A solid's boundary as plain data. Faces, edges and vertices are known by their numbers.

use crate::surface::Probe;
use crate::{Point, Surface, Uv, Vector};

/// A solid's surfaces, with points along its edges.
#[derive(Clone, Debug, Default)]
pub struct Brep {
    /// Its faces.
    pub faces: Vec<Face>,
    /// Its edges.
    pub edges: Vec<Edge>,
    /// Each use of an edge by a face.
    pub coedges: Vec<Coedge>,
    /// Its vertices.
    pub vertices: Vec<Point>,
}

/// A face of a [`Brep`].
#[derive(Clone, Debug)]
pub struct Face {
    /// What it lies on.
    pub surface: Surface,
    /// Its uses of edges.
    pub coedges: std::ops::Range<usize>,
}

/// An edge of a [`Brep`].
#[derive(Clone, Debug)]
pub struct Edge {
    /// What it lies on.
    pub form: EdgeForm,
    /// Its first and last vertex.
    pub ends: [usize; 2],
    /// At least three points, from the first vertex to the last.
    pub points: Vec<Point>,
    /// Its uses: two, unless the shell is open.
    pub coedges: Vec<usize>,
    /// How far it may be from its faces.
    pub tolerance: f64,
}

/// The type of an edge's curve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum EdgeForm {
    /// A straight line.
    Line,
    /// A circle.
    Circle,
    /// An ellipse whose smaller radius, along the unit vector `minor`, is `ratio` of the larger.
    Ellipse { minor: Vector, ratio: f64 },
    /// Any other curve.
    Free,
    /// No curve: a pole or an apex.
    Degenerate,
}

/// One use of an edge by a face.
#[derive(Clone, Debug)]
pub struct Coedge {
    /// The face.
    pub face: usize,
    /// The edge.
    pub edge: usize,
    /// Whether the face is on the edge's right, seen from outside.
    pub reversed: bool,
    /// The face's parameters at each of the edge's points. A snapshot has none.
    pub uv: Vec<Uv>,
}

impl Coedge {
    pub(crate) fn uv_at(&self, sample: usize) -> Uv {
        self.uv.get(sample).copied().unwrap_or_default()
    }
}

impl Edge {
    pub(crate) fn middle(&self) -> usize {
        self.points.len() / 2
    }

    pub(crate) fn length(&self) -> f64 {
        self.points.windows(2).map(|ends| (ends[1] - ends[0]).norm()).sum()
    }

    /// How far its direction turns in all, in radians.
    pub(crate) fn turn(&self) -> f64 {
        (1..self.points.len()).map(|at| (self.tangent(at) - self.tangent(at - 1)).norm()).sum()
    }

    pub(crate) fn tangent(&self, sample: usize) -> Vector {
        tangent(&self.points, sample)
    }
}

/// The unit direction of a polyline at one of its points.
pub(crate) fn tangent(points: &[Point], at: usize) -> Vector {
    let chord = points[(at + 1).min(points.len() - 1)] - points[at.saturating_sub(1)];
    chord.try_normalize(0.0).unwrap_or_default()
}

impl Brep {
    /// Adds a use of an edge. Those of one face must be added one after another.
    pub fn add_coedge(&mut self, coedge: Coedge) {
        let (index, own) = (self.coedges.len(), &mut self.faces[coedge.face].coedges);
        *own = if own.start == own.end { index } else { own.start }..index + 1;
        self.edges[coedge.edge].coedges.push(index);
        self.coedges.push(coedge);
    }

    pub(crate) fn coedges_of(&self, face: usize) -> &[Coedge] {
        &self.coedges[self.faces[face].coedges.clone()]
    }

    /// The faces that use an edge. A seam has the same one twice.
    pub fn faces_of(&self, edge: usize) -> impl Iterator<Item = usize> + Clone {
        self.edges[edge].coedges.iter().map(|&coedge| self.coedges[coedge].face)
    }

    /// Each edge that a face shares with another, and that other face.
    pub(crate) fn neighbours(&self, face: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
        self.coedges_of(face).iter().flat_map(move |coedge| {
            let others = self.faces_of(coedge.edge).filter(move |&other| other != face);
            others.map(|other| (coedge.edge, other))
        })
    }

    /// A face's vertices, each twice.
    pub(crate) fn corners(&self, face: usize) -> impl Iterator<Item = usize> + Clone {
        self.coedges_of(face).iter().flat_map(|coedge| self.edges[coedge.edge].ends)
    }

    /// The points along all of a face's edges.
    pub(crate) fn outline(&self, face: usize) -> impl Iterator<Item = &Point> + Clone {
        self.coedges_of(face).iter().flat_map(|coedge| &self.edges[coedge.edge].points)
    }

    /// A coedge's face, seen from one of its edge's points.
    pub(crate) fn probe(&self, coedge: usize, sample: usize) -> Probe {
        let coedge = &self.coedges[coedge];
        let point = &self.edges[coedge.edge].points[sample];
        self.faces[coedge.face].surface.probe(point, &coedge.uv_at(sample))
    }

    /// The integral of a face's outward normal, ½∮ p × dp: for a plane, its area along its normal.
    pub(crate) fn vector_area(&self, face: usize) -> Vector {
        let of_coedge = |coedge: &Coedge| {
            let segments = self.edges[coedge.edge].points.windows(2);
            let twice: Vector = segments.map(|ends| ends[0].coords.cross(&ends[1].coords)).sum();
            twice * if coedge.reversed { -0.5 } else { 0.5 }
        };
        self.coedges_of(face).iter().map(of_coedge).sum()
    }
}

/// A box along the axes. The default is empty.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Aabb {
    pub min: Point,
    pub max: Point,
}

impl Aabb {
    pub fn around<'a>(points: impl IntoIterator<Item = &'a Point>) -> Self {
        let empty = Self { min: [f64::MAX; 3].into(), max: [f64::MIN; 3].into() };
        let grow = |all: Self, at| Self { min: all.min.inf(at), max: all.max.sup(at) };
        points.into_iter().fold(empty, grow)
    }

    pub fn diagonal(&self) -> f64 {
        (self.max - self.min).map(|side| side.max(0.0)).norm()
    }

    pub fn center(&self) -> Point {
        nalgebra::center(&self.min, &self.max)
    }

    pub fn grown(&self, by: f64) -> Self {
        Self { min: self.min - Vector::repeat(by), max: self.max + Vector::repeat(by) }
    }

    pub fn meets(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.min[axis] <= other.max[axis] && other.min[axis] <= self.max[axis])
    }
}

/// The lowest and the highest of some points along a direction.
pub(crate) fn range<'a>(points: impl IntoIterator<Item = &'a Point>, along: &Vector) -> [f64; 2] {
    let heights = points.into_iter().map(|point| point.coords.dot(along));
    heights.fold([f64::MAX, f64::MIN], |[low, high], at| [low.min(at), high.max(at)])
}

/// Two unit vectors at right angles to a third and to each other, in right-handed order.
pub(crate) fn across(axis: &Vector) -> [Vector; 2] {
    let x = axis.cross(&Vector::ith(axis.iamin(), 1.0)).normalize();
    [x, axis.cross(&x)]
}
