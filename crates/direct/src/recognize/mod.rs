//! What is found out about a solid once, before any edit.

mod blends;
mod canonical;
mod features;
mod groups;
mod joints;

pub use blends::Role;
pub use canonical::canonical;
pub use features::{Feature, FeatureKind};
pub use groups::{Pattern, Round};
pub(crate) use joints::{Joint, are_coaxial};

use crate::brep::Aabb;
use crate::solve::Sites;
use crate::{Brep, Point, Surface, Uv, Vector};
use std::sync::{Arc, OnceLock};

/// A solid with its tangent edges, shared surfaces and blends recognised.
pub struct Analysis {
    /// The solid, with each spline that is really analytic replaced.
    pub(crate) brep: Brep,
    /// For each such face, the spline and its coedges' parameters on it.
    pub(crate) stored: Vec<Option<(Surface, Vec<Vec<Uv>>)>>,
    surfaces: Vec<Surface>,
    pub(crate) joints: Vec<Joint>,
    /// For each face, the lowest of the adjacent faces that lie on one surface with it.
    pub(crate) carrier_of: Vec<usize>,
    /// For each such lowest face, all of them.
    pub(crate) members: Vec<Vec<usize>>,
    pub(crate) roles: Vec<Role>,
    /// The box around each face's edges.
    pub(crate) boxes: Vec<Aabb>,
    pub(crate) bounds: Aabb,
    /// The diagonal of `bounds`.
    pub(crate) size: f64,
    sites: OnceLock<Arc<Sites>>,
    inner_coedges: OnceLock<Vec<bool>>,
}

impl Analysis {
    /// Recognises what there is to know of a solid.
    pub fn new(mut brep: Brep) -> Self {
        let faces = 0..brep.faces.len();
        let stored = faces.clone().map(|face| replace_spline(&mut brep, face)).collect();
        let joints: Vec<_> = (0..brep.edges.len()).map(|edge| Joint::of(&brep, edge)).collect();
        let (mut carrier_of, mut members) =
            (vec![usize::MAX; faces.end], vec![Vec::new(); faces.end]);
        for face in faces.clone() {
            if carrier_of[face] == usize::MAX {
                members[face] = flood(&brep, face, |edge, _| joints[edge] == Joint::Flush);
                members[face].iter().for_each(|&member| carrier_of[member] = face);
            }
        }
        let bounds = Aabb::around(brep.edges.iter().flat_map(|edge| &edge.points));
        let mut analysis = Self {
            boxes: faces.map(|face| Aabb::around(brep.outline(face))).collect(),
            size: bounds.diagonal(),
            bounds,
            surfaces: brep.faces.iter().map(|face| face.surface.clone()).collect(),
            roles: Vec::new(),
            sites: OnceLock::new(),
            inner_coedges: OnceLock::new(),
            brep,
            stored,
            joints,
            carrier_of,
            members,
        };
        analysis.roles = blends::roles(&analysis);
        analysis
    }

    /// The solid, with each spline that is really analytic replaced.
    pub fn brep(&self) -> &Brep {
        &self.brep
    }

    /// What a face lies on.
    pub fn surface(&self, face: usize) -> &Surface {
        &self.brep.faces[face].surface
    }

    /// What a face is for.
    pub fn role(&self, face: usize) -> Role {
        self.roles[self.carrier_of[face]]
    }

    /// A face, and those next to it that lie on the same surface.
    pub fn flush_with(&self, face: usize) -> &[usize] {
        &self.members[self.carrier_of[face]]
    }

    /// Whether the faces at an edge have one normal all along it.
    pub fn is_tangent(&self, edge: usize) -> bool {
        matches!(self.joints[edge], Joint::Flush | Joint::Tangent)
    }

    /// The outward normal of an analytic or sampled face, near a point.
    pub fn normal(&self, face: usize, point: &Point) -> Vector {
        self.surface(face).probe(point, &self.uv_near(face, point)).normal
    }

    /// A face's parameters at the point of its boundary that is nearest to another.
    pub(crate) fn uv_near(&self, face: usize, point: &Point) -> Uv {
        let coedges = self.brep.coedges_of(face).iter();
        let samples = coedges.flat_map(|c| self.brep.edges[c.edge].points.iter().zip(&c.uv));
        let nearest = samples.min_by(|a, b| (a.0 - point).norm().total_cmp(&(b.0 - point).norm()));
        nearest.map(|(_, uv)| *uv).unwrap_or_default()
    }

    pub(crate) fn surfaces(&self) -> &[Surface] {
        &self.surfaces
    }

    pub(crate) fn sites(&self) -> &Arc<Sites> {
        self.sites.get_or_init(|| Sites::new(self, &[]).into())
    }

    /// Each edge on the border of the faces that are flush with one, and the face beyond it.
    fn border(&self, face: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
        let all = self.flush_with(face).iter().flat_map(|&member| self.brep.neighbours(member));
        all.filter(move |&(_, other)| self.carrier_of[other] != self.carrier_of[face])
    }
}

/// The faces that can be reached from one, in rising order. `crosses` is given an edge and the face beyond.
pub(crate) fn flood(
    brep: &Brep,
    start: usize,
    mut crosses: impl FnMut(usize, usize) -> bool,
) -> Vec<usize> {
    let (mut found, mut open) = (std::collections::BTreeSet::from([start]), vec![start]);
    while let Some(face) = open.pop() {
        for (edge, other) in brep.neighbours(face) {
            if !found.contains(&other) && crosses(edge, other) {
                found.insert(other);
                open.push(other);
            }
        }
    }
    found.into_iter().collect()
}

/// The corners of the box around a face's parameters.
pub(crate) fn uv_bounds<'a>(all: impl IntoIterator<Item = &'a Uv>) -> [Uv; 2] {
    let empty = [Uv::repeat(f64::MAX), Uv::repeat(f64::MIN)];
    all.into_iter().fold(empty, |[low, high], uv| [low.inf(uv), high.sup(uv)])
}

/// Puts a spline face on the analytic surface that it really is, and returns what it had.
fn replace_spline(brep: &mut Brep, face: usize) -> Option<(Surface, Vec<Vec<Uv>>)> {
    const STEPS: usize = 6;
    let bounds = uv_bounds(brep.coedges_of(face).iter().flat_map(|coedge| &coedge.uv));
    let analytic = Surface::Analytic(canonical(&brep.faces[face].surface, bounds)?);
    let spline = std::mem::replace(&mut brep.faces[face].surface, analytic.clone());
    let middle = (bounds[0] + bounds[1]) / 2.0;
    let start = analytic.probe(&spline.point(&middle), &Uv::zeros()).uv;
    // Walking out from the middle tells on which turn of the surface a point lies.
    let walked = |to: &Uv| {
        let stops = (1..=STEPS).map(|step| middle.lerp(to, step as f64 / STEPS as f64));
        let stops = stops.map(|stop| stop.lerp(&middle, 1e-4)).chain([*to]);
        stops.fold(start, |near, stop| analytic.probe(&spline.point(&stop), &near).uv)
    };
    let coedges = brep.coedges[brep.faces[face].coedges.clone()].iter_mut();
    let old = coedges.map(|coedge| {
        let new = coedge.uv.iter().map(walked).collect();
        std::mem::replace(&mut coedge.uv, new)
    });
    let old = old.collect();
    Some((spline, old))
}
