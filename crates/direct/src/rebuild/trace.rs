//! Finds an edge again between its moved vertices, on its moved faces.

use super::curve::{Curve, FITTED, MAX_POINTS};
use crate::brep::tangent;
use crate::recognize::Joint;
use crate::solve::Site;
use crate::{Edge, EdgeForm, Failure, Point, Pose, Spline, Uv, Vector};

/// No edge may become shorter than this, in millimetres, unless it was already.
const SHORTEST: f64 = 1e-3;

/// No tangent edge may open by more than this many radians, which is half a degree.
const CREASE: f64 = 0.008;

/// A point of the new edge, with its faces' parameters in the order of the edge's coedges.
#[derive(Clone)]
pub(super) struct Node {
    pub point: Point,
    pub uv: Vec<Uv>,
    /// How far along the old edge's points it is, from 0 to 1.
    pub share: f64,
}

pub(super) struct Tracer<'p, 'a> {
    pose: &'p Pose<'a>,
    index: usize,
    edge: &'a Edge,
    faces: Vec<usize>,
    /// The equations of a point of the edge.
    site: Site,
    /// At each end, the contacts' distances and then the lean. The edge keeps to values in
    /// between, so that it meets vertices that are a little off their faces.
    rests: [Vec<f64>; 2],
}

impl<'p, 'a> Tracer<'p, 'a> {
    pub fn new(pose: &'p Pose<'a>, index: usize) -> Self {
        let analysis = pose.analysis;
        let (brep, edge) = (&analysis.brep, &analysis.brep.edges[index]);
        let faces: Vec<_> = brep.faces_of(index).collect();
        let mut site = Site::on_edge(analysis, index, edge.middle(), edge.points[edge.middle()]);
        // A bent face brings its tangent edges along, which need only be put on the other face.
        if analysis.is_tangent(index) && faces.iter().any(|face| pose.fields.contains_key(face)) {
            site.leans.clear();
            site.contacts.sort_by_key(|contact| pose.fields.contains_key(&contact.face));
            site.contacts.truncate(1);
            site.contacts[0].leader = None;
        }
        Self { pose, index, edge, faces, site, rests: Default::default() }
    }

    /// The old points, carried by a bent face or the stiffest, and then slid as the ends have.
    fn guesses(&self) -> Vec<Node> {
        let (brep, edge) = (&self.pose.analysis.brep, self.edge);
        let rank = |&&coedge: &&usize| {
            let face = brep.coedges[coedge].face;
            (self.pose.fields.contains_key(&face), self.pose.surfaces[face].stiffness())
        };
        let carrier = edge.coedges.iter().max_by_key(rank);
        let carried = |sample: usize| {
            edge.points[sample]
                + carrier.map_or_else(Vector::zeros, |&it| self.pose.carry(it, sample))
        };
        let last = edge.points.len() - 1;
        let slips = [(0, 0), (1, last)]
            .map(|(end, sample)| self.pose.vertex(edge.ends[end]) - carried(sample));
        let node = |sample: usize| {
            let share = sample as f64 / last as f64;
            let uv =
                edge.coedges.iter().map(|&coedge| brep.coedges[coedge].uv_at(sample)).collect();
            Node { point: carried(sample) + slips[0].lerp(&slips[1], share), uv, share }
        };
        (0..=last).map(node).collect()
    }

    fn load(&mut self, node: &Node, along: Vector) {
        self.site.point = node.point;
        self.site.leans.iter_mut().for_each(|lean| lean.tangent = along);
        for contact in &mut self.site.contacts {
            contact.uv =
                node.uv[self.faces.iter().position(|&face| face == contact.face).unwrap_or(0)];
        }
    }

    fn rests_at(&mut self, node: &Node, along: Vector) -> Vec<f64> {
        self.load(node, along);
        let probes =
            self.site.contacts.iter().map(|c| self.pose.surfaces[c.face].probe(&node.point, &c.uv));
        let probes: Vec<_> = probes.collect();
        let leans = self.site.leans.iter().map(|lean| lean.measure(&probes[0], &probes[1]).1);
        probes.iter().map(|probe| probe.distance).chain(leans).collect()
    }

    /// Puts a node on the edge, and finds its parameters on each face.
    fn settle(&mut self, node: &mut Node, along: Vector) {
        if node.share > 0.0 && node.share < 1.0 {
            self.load(node, along);
            let rests = self.site.contacts.iter_mut().map(|contact| &mut contact.rest);
            let rests = rests.chain(self.site.leans.iter_mut().map(|lean| &mut lean.rest));
            for (at, rest) in rests.enumerate() {
                *rest = self.rests[0][at] + (self.rests[1][at] - self.rests[0][at]) * node.share;
            }
            self.site.settle(&self.pose.surfaces, &self.pose.motions, &[]);
            node.point = self.site.point;
        }
        for (uv, &face) in node.uv.iter_mut().zip(&self.faces) {
            *uv = self.pose.surfaces[face].probe(&node.point, uv).uv;
        }
    }

    /// The new curve, and points along it with their parameters.
    pub fn trace(mut self) -> Result<(Curve, Vec<f64>, Vec<Node>), Failure> {
        let edge = self.edge;
        let mut nodes = self.guesses();
        let last = nodes.len() - 1;
        self.rests = [0, last].map(|end| self.rests_at(&nodes[end], edge.tangent(end)));
        nodes
            .iter_mut()
            .enumerate()
            .for_each(|(sample, node)| self.settle(node, edge.tangent(sample)));
        let points: Vec<_> = nodes.iter().map(|node| node.point).collect();
        if !points.iter().all(|point| point.coords.norm() < 1e9) {
            return Err(Failure::EdgeOpens(self.index));
        }
        let steps = || points.windows(2).map(|pair| pair[1] - pair[0]);
        let olds = edge.points.windows(2).map(|pair| pair[1] - pair[0]);
        let length: f64 = steps().map(|step| step.norm()).sum();
        let is_bent = self.faces.iter().any(|face| self.pose.fields.contains_key(face));
        // A bent face may turn an edge, but not round.
        let least = if is_bent { -0.7 } else { 0.0 };
        if steps().zip(olds).any(|(new, old)| new.dot(&old) <= least * new.norm() * old.norm())
            || length < SHORTEST.min(0.5 * edge.length())
        {
            return Err(Failure::EdgeVanishes(self.index));
        }
        if self.is_creased(&nodes) {
            let stiffness = |face: &&usize| self.pose.surfaces[**face].stiffness();
            return Err(Failure::Torn(*self.faces.iter().max_by_key(stiffness).unwrap_or(&0)));
        }
        let distances = self.rests.iter().flat_map(|rests| &rests[..self.site.contacts.len()]);
        let slack = 2.0 * distances.fold(0.0, |most: f64, rest| most.max(rest.abs()));
        let tolerance =
            FITTED + slack + if edge.form == EdgeForm::Free { 0.0 } else { edge.tolerance };
        if let Some((curve, parameters)) = Curve::exact(&points, edge.form, tolerance) {
            return Ok((curve, parameters, nodes));
        }
        Ok(self.refined(nodes, FITTED + 0.25 * (slack + edge.tolerance)))
    }

    /// Whether the faces at a tangent edge now meet at a wider angle than they ever did along it.
    fn is_creased(&self, nodes: &[Node]) -> bool {
        let analysis = self.pose.analysis;
        if analysis.joints[self.index] != Joint::Tangent {
            return false;
        }
        let was = |sample: usize| {
            [0, 1].map(|side| analysis.brep.probe(self.edge.coedges[side], sample).normal)
        };
        let is = |sample: usize| {
            let Node { point, uv, .. } = &nodes[sample];
            [0, 1].map(|side| self.pose.surfaces[self.faces[side]].probe(point, &uv[side]).normal)
        };
        let angle = |[a, b]: [Vector; 2]| (a - b).norm();
        let before: Vec<_> = (0..nodes.len()).map(|sample| angle(was(sample))).collect();
        // An end may be a pole, whose normal says nothing of the rest.
        let widest = before[1..nodes.len() - 1].iter().copied().fold(0.0, f64::max);
        (0..nodes.len()).any(|sample| angle(is(sample)) > widest.max(before[sample]) + CREASE)
    }

    /// Adds points wherever the cubic through them strays from the faces.
    fn refined(&mut self, mut nodes: Vec<Node>, tolerance: f64) -> (Curve, Vec<f64>, Vec<Node>) {
        // An edge of a bent face keeps its parameters on that, which tell where it runs.
        let bent =
            self.faces.iter().position(|face| self.pose.fields.contains_key(face)).map(|side| {
                let shares: Vec<_> = nodes.iter().map(|node| node.share).collect();
                (
                    side,
                    Spline::through(
                        &shares,
                        &self.pose.analysis.brep.coedges[self.edge.coedges[side]].uv,
                    ),
                )
            });
        let reach = if bent.is_some() { 0.45 } else { 0.25 };
        for round in 0.. {
            let points: Vec<_> = nodes.iter().map(|node| node.point).collect();
            let mut parameters = vec![0.0];
            for pair in points.windows(2) {
                parameters.push(parameters[parameters.len() - 1] + (pair[1] - pair[0]).norm());
            }
            let coordinates: Vec<_> = points.iter().map(|point| point.coords).collect();
            let spline = Spline::through(&parameters, &coordinates);
            let mut finer = vec![nodes[0].clone()];
            for (at, pair) in nodes.windows(2).enumerate() {
                let guess: Point = spline.at((parameters[at] + parameters[at + 1]) / 2.0).into();
                let uv = pair[0].uv.iter().zip(&pair[1].uv).map(|(a, b)| (a + b) / 2.0).collect();
                let mut node =
                    Node { point: guess, uv, share: (pair[0].share + pair[1].share) / 2.0 };
                if let Some((side, pcurve)) = &bent {
                    node.uv[*side] = pcurve.at(node.share);
                    node.point = self.pose.surfaces[self.faces[*side]].point(&node.uv[*side]);
                }
                self.settle(&mut node, tangent(&points[at..at + 2], 0));
                let miss = node.point - guess;
                // Only the distance from the faces counts: along them, a tangent edge is ill defined.
                let off = |(&face, uv): (&usize, &Uv)| {
                    let [on, off] =
                        [node.point, guess].map(|at| self.pose.surfaces[face].probe(&at, uv));
                    (on.distance - off.distance).abs()
                };
                let strays = self.faces.iter().zip(&node.uv).map(off).any(|off| off > tolerance);
                if strays && miss.norm() < reach * (parameters[at + 1] - parameters[at]) {
                    finer.push(node);
                }
                finer.push(pair[1].clone());
            }
            if finer.len() == nodes.len() || finer.len() > MAX_POINTS || round == 8 {
                return (Curve::Spline(spline), parameters, nodes);
            }
            nodes = finer;
        }
        unreachable!("the last round returns")
    }
}
