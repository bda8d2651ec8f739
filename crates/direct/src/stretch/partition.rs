//! Which faces go with a stretch, and which stay: a minimum cut of the graph of what belongs together.
//!
//! Its nodes are the carriers that do not slide on themselves. Parting two costs what it would
//! spoil, and a face that goes takes along all that lies over it, so nothing collides.

use super::min_cut::Network;
use super::walls::{Silhouette, Wall};
use crate::brep::across;
use crate::recognize::are_coaxial;
use crate::solve::{Anchor, Tie};
use crate::{Analysis, EdgeForm, Uv, Vector};

/// What it costs to part two faces. Flat ones at a sharp edge only meet elsewhere, at a cost of 1.
const TANGENT_COST: f64 = 4.0;
const COAXIAL_COST: f64 = 40.0;
const WALL_COST: f64 = 400.0;
const NEVER: f64 = 1e7;
/// What it costs to leave a face on the wrong side of a plane cut: first a mere preference, and
/// then enough to give another partition.
const STRAY_COSTS: [f64; 2] = [1e-3, 8.0];
/// So many plane cuts are started from.
const MAX_CUTS: usize = 4;

/// One way to stretch a part.
pub(crate) struct Partition {
    /// The faces that go.
    pub goes: Vec<usize>,
    /// The walls that it keeps.
    pub walls: Vec<Tie>,
    /// Whether there are others.
    pub thickens: bool,
}

struct Graph<'a> {
    analysis: &'a Analysis,
    along: Vector,
    spans: Vec<[f64; 2]>,
    /// For each face, whether it does not slide.
    is_shaped: Vec<bool>,
    network: Network,
}

impl Analysis {
    /// The ways to stretch the part towards a flat face, best first. With a `cut` there is one: at
    /// the plane so far behind the face.
    pub(crate) fn partitions(
        &self,
        face: usize,
        cut: Option<f64>,
        pinned: &[usize],
    ) -> impl Iterator<Item = Partition> {
        let along = self.flat_normal(face).unwrap_or_else(Vector::z);
        let count = self.brep.faces.len();
        let (source, sink) = (count, count + 1);
        let mut graph = Graph {
            analysis: self,
            along,
            spans: self.spans(&along),
            is_shaped: (0..count).map(|face| !self.slides_along(face, &along)).collect(),
            network: Network::new(count + 2),
        };
        let walls = if cut.is_none() { self.walls_across(&along) } else { Vec::new() };
        if cut.is_none() {
            graph.join_neighbours();
            graph.join_coaxial();
            graph.join_stacked();
            walls
                .iter()
                .for_each(|wall| graph.join(wall.faces, [WALL_COST * (0.25 + wall.share); 2]));
        }
        let (carrier, far_end) = (|face: usize| self.carrier_of[face], self.farthest(&-along));
        graph.network.join(source, carrier(face), NEVER, 0.0);
        graph.network.join(source, carrier(self.farthest(&along)), WALL_COST, 0.0);
        for &stays in pinned.iter().chain([&far_end]) {
            graph.network.join(carrier(stays), sink, 0.1 * NEVER, 0.0);
        }
        let cuts = cut.map_or_else(|| self.stretch_cuts(face), |cut| vec![cut]);
        let level = graph.spans[face][0];
        let starts = STRAY_COSTS.into_iter().flat_map(move |cost| {
            cuts.clone().into_iter().take(MAX_CUTS).map(move |cut| (level - cut, cost))
        });
        let mut seen = Vec::new();
        starts.filter_map(move |(height, cost)| {
            let mut network = graph.network.clone();
            for face in graph.nodes() {
                match graph.spans[face][0] + graph.spans[face][1] > 2.0 * height {
                    true => network.join(source, face, cost, 0.0),
                    false => network.join(face, sink, cost, 0.0),
                }
            }
            let goes = network.cut(source, sink);
            let is_new = !seen.contains(&goes);
            seen.push(goes.clone());
            is_new.then(|| graph.partition(&goes, &walls))
        })
    }
}

impl Graph<'_> {
    fn nodes(&self) -> Vec<usize> {
        let is_node =
            |&face: &usize| self.is_shaped[face] && self.analysis.carrier_of[face] == face;
        (0..self.spans.len()).filter(is_node).collect()
    }

    fn join(&mut self, faces: [usize; 2], [forth, back]: [f64; 2]) {
        let [from, to] = faces.map(|face| self.analysis.carrier_of[face]);
        if from != to && self.is_shaped[from] && self.is_shaped[to] {
            self.network.join(from, to, forth, back);
        }
    }

    fn partition(&self, goes: &[bool], walls: &[Wall]) -> Partition {
        let analysis = self.analysis;
        let goes = |face: usize| goes[analysis.carrier_of[face]];
        let kept: Vec<_> =
            walls.iter().filter(|wall| goes(wall.faces[0]) == goes(wall.faces[1])).collect();
        let tie = |wall: &&Wall| {
            let side = |at: usize| {
                Anchor::on_face(
                    analysis,
                    wall.faces[at],
                    Uv::zeros(),
                    wall.point - wall.normal * (at as f64 * wall.thickness),
                )
            };
            Tie { ends: [side(1), side(0)], along: wall.normal }
        };
        Partition {
            goes: self.nodes().into_iter().filter(|&face| goes(face)).collect(),
            walls: kept.iter().map(tie).collect(),
            thickens: kept.len() < walls.len(),
        }
    }

    /// Faces at one vertex, and the ends of each edge that runs along the stretch.
    fn join_neighbours(&mut self) {
        let (analysis, brep) = (self.analysis, &self.analysis.brep);
        let contacts =
            |vertex: usize| analysis.sites().all[vertex].contacts.iter().map(|it| it.face);
        let stiffness = |face: usize| f64::from(analysis.surface(face).stiffness());
        for vertex in 0..brep.vertices.len() {
            for a in contacts(vertex) {
                for b in contacts(vertex).filter(|&b| a < b) {
                    self.join([a, b], [0.5 + stiffness(a) + stiffness(b); 2]);
                }
            }
        }
        for (index, edge) in brep.edges.iter().enumerate() {
            if let [a, b] = brep.faces_of(index).collect::<Vec<_>>()[..]
                && analysis.is_tangent(index)
            {
                self.join([a, b], [TANGENT_COST * (1.0 + stiffness(a) * stiffness(b)); 2]);
            }
            let [mut low, mut high] = edge.ends;
            let chord = brep.vertices[high] - brep.vertices[low];
            if chord.dot(&self.along) < 0.0 {
                (low, high) = (high, low);
            }
            if edge.form == EdgeForm::Line && chord.cross(&self.along).norm() < 1e-5 * chord.norm()
            {
                contacts(low)
                    .for_each(|a| contacts(high).for_each(|b| self.join([a, b], [NEVER, 0.0])));
            }
        }
    }

    /// The pieces of a hole that lies across the stretch, its counterbore, and the boss around it.
    fn join_coaxial(&mut self) {
        let analysis = self.analysis;
        let turned = self.nodes().into_iter().filter_map(|face| {
            let own = analysis
                .surface(face)
                .analytic()
                .filter(|_| analysis.surface(face).stiffness() > 0)?;
            (own.axes[2].cross(&self.along).norm() > 1e-3).then_some((face, own))
        });
        let turned: Vec<_> = turned.collect();
        for (at, &(a, own)) in turned.iter().enumerate() {
            for &(b, theirs) in turned[..at].iter().filter(|other| are_coaxial(own, other.1)) {
                let is_piece =
                    own.radius().zip(theirs.radius()).is_some_and(|(a, b)| (a - b).abs() < 1e-4);
                self.join([a, b], [if is_piece { 10.0 * WALL_COST } else { COAXIAL_COST }; 2]);
            }
        }
    }

    /// Faces of which one lies over the other. A curved face counts as its box.
    fn join_stacked(&mut self) {
        let (analysis, along) = (self.analysis, self.along);
        let axes = analysis.frame_across(&self.along).unwrap_or_else(|| across(&self.along));
        let faces = (0..self.spans.len()).filter(|&face| self.is_shaped[face]);
        let seen: Vec<_> = faces
            .map(|face| {
                let silhouette = Silhouette::new(analysis, face, axes);
                let is_flat = analysis.flat_normal(face).is_some();
                let outline = silhouette.segments.iter().map(|ends| ends[0]);
                let points =
                    if is_flat { silhouette.samples() } else { outline.step_by(2).collect() };
                (face, silhouette, points)
            })
            .collect();
        let height = |face: usize, at: &Uv| {
            let (normal, level) =
                (analysis.flat_normal(face)?, analysis.surface(face).analytic()?.origin);
            Some((level.coords - axes[0] * at.x - axes[1] * at.y).dot(&normal) / along.dot(&normal))
        };
        for (low, under, under_points) in &seen {
            for (high, over, over_points) in
                seen.iter().filter(|other| under.is_near(&other.1, -1e-4))
            {
                let [below, above] = [self.spans[*low], self.spans[*high]];
                if low == high || below[0] >= above[1] {
                    continue;
                }
                let rises = |at: &Uv| {
                    height(*low, at).unwrap_or(below[1]) + 1e-4
                        < height(*high, at).unwrap_or(above[0])
                };
                let covers = |face: usize, silhouette: &Silhouette, points: &[Uv]| {
                    let is_flat = analysis.flat_normal(face).is_some();
                    points.iter().any(|at| {
                        silhouette.box_holds(at) && rises(at) && (!is_flat || silhouette.holds(at))
                    })
                };
                if covers(*low, under, over_points) || covers(*high, over, under_points) {
                    self.join([*low, *high], [NEVER, 0.0]);
                }
            }
        }
    }
}
