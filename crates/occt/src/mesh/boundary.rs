//! A face's boundary as segments in the parameters of its surface.

use super::{Polyline, Site};
use crate::error::{Result, failed, require};
use crate::{Item, Shape, Surface, ffi};
use nalgebra::{Point2, Point3, Vector2, Vector3};
use rustc_hash::FxHashMap;

/// A point of a mesh, known both on the surface and in space.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub uv: Point2<f64>,
    pub point: Point3<f64>,
    pub site: Site,
    /// The slot of the edge that the boundary goes on along, and which of its segments.
    pub onward: [usize; 2],
}

/// Closed loops in no order: a point is inside when a ray from it crosses an odd number of them.
pub(super) struct Boundary<'a> {
    shape: &'a Shape,
    face: usize,
    pub surface: Surface,
    /// Counter-clockwise in (u, v) is clockwise from outside.
    pub flipped: bool,
    pub nodes: Vec<Node>,
    pub segments: Vec<[usize; 2]>,
    pub low: Point2<f64>,
    pub span: Vector2<f64>,
}

impl<'a> Boundary<'a> {
    /// `polylines` are those of the face's edges, in their order.
    pub(super) fn of(shape: &'a Shape, face: usize, polylines: &[&Polyline]) -> Result<Self> {
        let whole =
            |line: &&Polyline| line.points.len() >= 2 && line.points.len() == line.parameters.len();
        require(polylines.iter().all(whole), || "a polyline is not its edge's".into())?;
        let surface = shape.face_geometry(face);
        let to_plane = match surface {
            Surface::Plane { frame } => Some(frame.inverse().to_matrix()),
            _ => None,
        };
        let (mut parameters, mut ends) = (Vec::new(), Vec::new());
        for polyline in polylines.iter().filter(|_| to_plane.is_none()) {
            parameters.extend_from_slice(&polyline.parameters);
            ends.push(parameters.len());
        }
        let outline = ffi::outline(shape.raw(), Item::face(face).into(), &parameters, &ends);
        let outline = outline.map_err(failed("meshing a face"))?;
        let mut on_surface = outline.uv.chunks_exact(2).map(Point2::from_slice);
        let mut place = |p: &Point3<f64>| match &to_plane {
            Some(m) => Point2::new(
                m.m11 * p.x + m.m12 * p.y + m.m13 * p.z + m.m14,
                m.m21 * p.x + m.m22 * p.y + m.m23 * p.z + m.m24,
            ),
            None => on_surface.next().unwrap_or_default(),
        };
        let topology = shape.topology();
        let mut runs = Vec::with_capacity(outline.coedges.len());
        for &ffi::Coedge { slot, reversed } in &outline.coedges {
            let points = &polylines[slot as usize].points;
            let mut nodes: Vec<_> = (0..)
                .zip(points)
                .map(|(sample, point)| Node {
                    uv: place(point),
                    point: *point,
                    site: Site::Edge { slot, sample },
                    onward: [slot, sample.saturating_sub(reversed.into())]
                        .map(|number| number as usize),
                })
                .collect();
            nodes[0].site = Site::Vertex { slot, last: false };
            nodes[points.len() - 1].site = Site::Vertex { slot, last: true };
            let vertices = topology.vertices_of_edge(topology.edges_of_face(face)[slot as usize]);
            let mut ends = [vertices.first().copied(), vertices.last().copied()];
            if reversed {
                nodes.reverse();
                ends.reverse();
            }
            runs.push(CoedgeNodes { nodes, ends });
        }
        let (low, span) = extent(runs.iter().flat_map(|run| &run.nodes));
        let (nodes, segments) = join(&runs, &span);
        let flipped = outline.flipped && to_plane.is_none();
        Ok(Self { shape, face, surface, flipped, nodes, segments, low, span })
    }

    /// The point and the outward normal at each of `uv`.
    pub(super) fn sample(
        &self,
        uv: impl Iterator<Item = Point2<f64>>,
    ) -> Result<Vec<(Point3<f64>, Vector3<f64>)>> {
        if let Surface::Plane { frame } = self.surface {
            let normal = frame * Vector3::z();
            return Ok(uv.map(|uv| (frame * Point3::new(uv.x, uv.y, 0.0), normal)).collect());
        }
        let middle = self.low + self.span / 2.0;
        let flat: Vec<_> = [middle].into_iter().chain(uv).flat_map(|uv| [uv.x, uv.y]).collect();
        let samples = ffi::sample_surface(self.shape.raw(), Item::face(self.face).into(), &flat);
        let samples = samples.map_err(failed("evaluating a surface"))?;
        Ok(samples.iter().map(|at| (at.point.into(), at.normal.into())).collect())
    }

    /// The ends of each segment.
    pub(super) fn lines(&self) -> impl Iterator<Item = [Point2<f64>; 2]> {
        self.segments.iter().map(|&[a, b]| [self.nodes[a].uv, self.nodes[b].uv])
    }

    /// The stretches of u that are inside at this `v`.
    pub(super) fn spans_inside(&self, v: f64) -> Vec<[f64; 2]> {
        let crossing = self.lines().filter(|[a, b]| (a.y > v) != (b.y > v));
        let mut crossings: Vec<_> =
            crossing.map(|[a, b]| a.x + (b.x - a.x) * (v - a.y) / (b.y - a.y)).collect();
        crossings.sort_by(f64::total_cmp);
        crossings.as_chunks().0.to_vec()
    }
}

/// The nodes of one edge in the boundary's direction, and the vertices at its ends.
struct CoedgeNodes {
    nodes: Vec<Node>,
    ends: [Option<usize>; 2],
}

fn extent<'a>(nodes: impl Iterator<Item = &'a Node>) -> (Point2<f64>, Vector2<f64>) {
    let (mut low, mut high) = ([f64::MAX; 2], [f64::MIN; 2]);
    for node in nodes {
        low = [low[0].min(node.uv.x), low[1].min(node.uv.y)];
        high = [high[0].max(node.uv.x), high[1].max(node.uv.y)];
    }
    (low.into(), Vector2::from([0, 1].map(|axis| (high[axis] - low[axis]).max(1e-12))))
}

/// Ends each run on the nearest start of another at the same vertex. Nearest, because a vertex on
/// a seam or a pole has several places on the surface.
fn join(runs: &[CoedgeNodes], span: &Vector2<f64>) -> (Vec<Node>, Vec<[usize; 2]>) {
    /// As a share of the face's extent: a larger gap is a missing edge, not a rounding error.
    const GAP: f64 = 0.05;
    let gap = |a: &Node, b: &Node| (a.uv - b.uv).component_div(span).amax();
    let mut nodes: Vec<Node> = Vec::new();
    let mut starts = FxHashMap::<_, Vec<usize>>::default();
    let mut segments = Vec::new();
    let mut tails = Vec::new();
    for run in runs {
        let first = nodes.len();
        nodes.extend_from_slice(&run.nodes[..run.nodes.len() - 1]);
        let known = starts.entry(run.ends[0]).or_default();
        // Loops that touch must do so at exactly one place, or a crack would open between them.
        match known.iter().find(|&&other| gap(&nodes[other], &nodes[first]) < GAP) {
            Some(&twin) => nodes[first].uv = nodes[twin].uv,
            None => known.push(first),
        }
        segments.extend((first + 1..nodes.len()).map(|node| [node - 1, node]));
        tails.push(nodes.len() - 1);
    }
    for (run, mut tail) in runs.iter().zip(tails) {
        let end = run.nodes[run.nodes.len() - 1];
        let candidates = starts.get(&run.ends[1]).into_iter().flatten();
        let gaps = candidates.map(|&start| (gap(&nodes[start], &end), start));
        let nearest = gaps.min_by(|a, b| a.0.total_cmp(&b.0));
        if nearest.is_none_or(|(gap, _)| gap > GAP) {
            segments.push([tail, nodes.len()]);
            tail = nodes.len();
            nodes.push(end);
        }
        segments.extend(nearest.map(|(_, start)| [tail, start]));
    }
    (nodes, segments)
}
