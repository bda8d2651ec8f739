//! Holes, pockets, bosses and ribs: the sets of faces that move or go as one.

use super::joints::are_coaxial;
use super::{Analysis, Joint, Role, flood};
use crate::brep::Aabb;
use rustc_hash::FxHashMap;

/// What sort of feature some faces make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FeatureKind {
    /// A round hole, with its counterbore, countersink and floor.
    Hole,
    /// Any other hollow.
    Pocket,
    /// What stands on one face.
    Boss,
    /// What stands between several.
    Rib,
}

/// Faces that move or go as one.
#[derive(Clone, Debug)]
pub struct Feature {
    /// What they make.
    pub kind: FeatureKind,
    /// The faces, in rising order.
    pub faces: Vec<usize>,
    /// The faces around it, which stay.
    pub hosts: Vec<usize>,
}

impl Analysis {
    /// The smallest feature that a face is part of, unless it belongs to the body of the part.
    pub fn feature(&self, face: usize) -> Option<Feature> {
        let is_hole = self.round(face).is_some_and(|round| round.is_hole);
        let (faces, kind) =
            if is_hole { (self.hole(face), FeatureKind::Hole) } else { self.island(face)? };
        let beyond =
            faces.iter().flat_map(|&face| self.brep.neighbours(face)).map(|(_, other)| other);
        let mut hosts: Vec<_> =
            beyond.filter(|other| faces.binary_search(other).is_err()).collect();
        hosts.sort_unstable();
        hosts.dedup();
        Some(Feature { kind, faces, hosts })
    }

    /// What stands within an inner loop of another face, unless a rib or a hollow between several
    /// faces is clearly smaller.
    fn island(&self, face: usize) -> Option<(Vec<usize>, FeatureKind)> {
        let size = |faces: &[usize]| {
            let corners =
                faces.iter().flat_map(|&face| [&self.boxes[face].min, &self.boxes[face].max]);
            Aabb::around(corners).diagonal()
        };
        let inner = flood(&self.brep, face, |edge, other| !self.is_inner(edge, other));
        let is_hollow = self.volume_over_hosts(&inner) < 0.0;
        let (mut found, mut largest) = (None, 0.95 * self.size);
        for (faces, kind, fewest) in [
            (inner, if is_hollow { FeatureKind::Pocket } else { FeatureKind::Boss }, 1),
            (self.bounded_by(face, Joint::Concave), FeatureKind::Rib, 3),
            (self.bounded_by(face, Joint::Convex), FeatureKind::Pocket, 3),
        ] {
            if (fewest..self.brep.faces.len()).contains(&faces.len()) && size(&faces) < largest {
                largest = 0.8 * size(&faces);
                found = Some((faces, kind));
            }
        }
        found
    }

    /// A bore and all that is turned about its axis with it, as far as the faces that it opens into.
    fn hole(&self, face: usize) -> Vec<usize> {
        let Some(bore) = self.surface(face).analytic() else { return vec![face] };
        let is_turned = |face: usize| {
            let surface = self.surface(face);
            surface.analytic().is_some_and(|own| match surface.stiffness() {
                0 => false,
                3 => bore.off_axis(&own.origin).norm() < 1e-3,
                4 => are_coaxial(bore, own) && (own.sense < 0.0 || self.role(face) == Role::Fillet),
                _ => are_coaxial(bore, own) && own.sense < 0.0,
            })
        };
        // A floor or a shoulder has nothing but the hole's walls around it.
        let is_floor = |face: usize| {
            let mut rim =
                self.brep.neighbours(face).filter(|&(edge, _)| !self.is_inner(edge, face));
            self.surface(face).stiffness() == 0
                && rim.all(|(edge, wall)| {
                    is_turned(wall)
                        && self.joints[edge] != Joint::Convex
                        && self.surface(wall).analytic().is_some_and(|wall| wall.sense < 0.0)
                })
        };
        let pieces = self.round(face).map_or_else(|| vec![face], |round| round.faces);
        let from = |&piece: &usize| {
            flood(&self.brep, piece, |_, other| is_turned(other) || is_floor(other))
        };
        let mut faces: Vec<_> = pieces.iter().flat_map(from).collect();
        faces.sort_unstable();
        faces.dedup();
        faces
    }

    /// The faces around one, as far as edges and fillets that turn the given way.
    fn bounded_by(&self, face: usize, joint: Joint) -> Vec<usize> {
        let sense = if joint == Joint::Convex { 1.0 } else { -1.0 };
        flood(&self.brep, face, |edge, other| {
            let turns = self.surface(other).analytic().is_none_or(|surface| surface.sense == sense);
            self.joints[edge] != joint && !(self.role(other) == Role::Fillet && turns)
        })
    }

    /// Positive if some faces stand out from their surroundings: by the divergence theorem, the
    /// volume under them as seen from a point of their border.
    fn volume_over_hosts(&self, faces: &[usize]) -> f64 {
        let mut edges = faces.iter().flat_map(|&face| self.brep.neighbours(face));
        let border = edges.find(|(_, other)| faces.binary_search(other).is_err());
        let Some((edge, _)) = border else { return 0.0 };
        let apex = self.brep.edges[edge].points[0];
        let cone = |&face: &usize| match self.round(face) {
            Some(round) => {
                round.radius.powi(2) * round.length * if round.is_hole { -1.0 } else { 1.0 }
            }
            None => self.brep.vector_area(face).dot(&(self.boxes[face].center() - apex)) / 3.0,
        };
        faces.iter().map(cone).sum()
    }

    /// Whether an edge is on one of a face's inner loops.
    fn is_inner(&self, edge: usize, face: usize) -> bool {
        let inner = self.inner_coedges.get_or_init(|| {
            (0..self.brep.faces.len()).flat_map(|face| self.find_inner_coedges(face)).collect()
        });
        let mut coedges = self.brep.edges[edge].coedges.iter();
        coedges.any(|&coedge| self.brep.coedges[coedge].face == face && inner[coedge])
    }

    /// A loop is a set of edges that share vertices, and the outer one has the largest box.
    fn find_inner_coedges(&self, face: usize) -> Vec<bool> {
        let edges =
            || self.brep.coedges_of(face).iter().map(|coedge| &self.brep.edges[coedge.edge]);
        let mut parent = FxHashMap::default();
        let root = |parent: &FxHashMap<usize, usize>, vertex| {
            std::iter::successors(Some(vertex), |at| parent.get(at).copied())
                .last()
                .unwrap_or(vertex)
        };
        for edge in edges() {
            let [a, b] = edge.ends.map(|end| root(&parent, end));
            parent.extend((a != b).then_some((a.max(b), a.min(b))));
        }
        let mut loops = FxHashMap::<usize, Vec<_>>::default();
        edges().for_each(|edge| {
            loops.entry(root(&parent, edge.ends[0])).or_default().extend(&edge.points)
        });
        let sizes = loops.into_iter().map(|(root, points)| (Aabb::around(points).diagonal(), root));
        let outer =
            sizes.max_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))).map(|(_, root)| root);
        edges().map(|edge| Some(root(&parent, edge.ends[0])) != outer).collect()
    }
}
