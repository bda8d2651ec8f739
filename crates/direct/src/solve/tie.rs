//! Two points of a solid that keep their distance, so that one pushes the other along.

use super::{Pose, Site};
use crate::recognize::Joint;
use crate::{Analysis, Point, Uv, Vector};

/// A point that goes with the faces that it lies on.
#[derive(Clone)]
pub(crate) enum Anchor {
    Vertex(usize),
    Spot(Box<Site>),
}

/// (ends[1] - ends[0])·along stays what it is before the edit.
#[derive(Clone)]
pub(crate) struct Tie {
    pub ends: [Anchor; 2],
    pub along: Vector,
}

impl Site {
    /// A site on an edge, near one of its points.
    pub(crate) fn on_edge(analysis: &Analysis, index: usize, sample: usize, point: Point) -> Self {
        let (brep, surfaces) = (&analysis.brep, analysis.surfaces());
        let edge = &brep.edges[index];
        let near: Vec<_> = (edge.coedges.iter().map(|&coedge| &brep.coedges[coedge]))
            .map(|coedge| (coedge.face, coedge.uv_at(sample)))
            .collect();
        let faces = [near[0].0, near[near.len() - 1].0];
        let (mut site, probes) = Self::on(surfaces, point, near);
        match analysis.joints[index] {
            Joint::Tangent => drop(site.lean(surfaces, &probes, faces, edge.tangent(sample))),
            Joint::Flush => site.contacts.truncate(1),
            _ => site.contacts.iter_mut().for_each(|contact| contact.leader = None),
        }
        site
    }
}

impl Anchor {
    pub fn on_edge(analysis: &Analysis, edge: usize, sample: usize, point: Point) -> Self {
        Self::Spot(Site::on_edge(analysis, edge, sample, point).into())
    }

    pub fn on_face(analysis: &Analysis, face: usize, uv: Uv, point: Point) -> Self {
        Self::Spot(Site::on(analysis.surfaces(), point, vec![(face, uv)]).0.into())
    }

    /// Its site in a pose.
    pub fn site(&self, pose: &Pose<'_>) -> Site {
        match self {
            Self::Vertex(vertex) => pose.site(*vertex).clone(),
            Self::Spot(site) => {
                let mut site = Site::clone(site);
                let stiffest = site.stiffest(&pose.surfaces);
                site.point +=
                    stiffest.map_or_else(Vector::zeros, |it| it.carry(&pose.motions[it.face]));
                site.settle(&pose.surfaces, &pose.motions, &[]);
                site
            }
        }
    }
}

impl Tie {
    /// That an edge keeps its length. None if it is closed.
    pub fn of_edge(analysis: &Analysis, edge: usize) -> Option<Self> {
        let (ends, vertices) = (analysis.brep.edges[edge].ends, &analysis.brep.vertices);
        let along = (vertices[ends[1]] - vertices[ends[0]]).try_normalize(1e-6)?;
        Some(Self { ends: ends.map(Anchor::Vertex), along })
    }

    /// That a point of an edge does not slide across the stiffer of its faces.
    pub fn to_face(analysis: &Analysis, index: usize, sample: usize) -> Option<Self> {
        let (brep, edge) = (&analysis.brep, &analysis.brep.edges[index]);
        let stiffness = |&&coedge: &&usize| analysis.surface(brep.coedges[coedge].face).stiffness();
        let coedge = *edge.coedges.iter().max_by_key(stiffness)?;
        let (probe, point) = (brep.probe(coedge, sample), edge.points[sample]);
        let ends = [
            Anchor::on_edge(analysis, index, sample, point),
            Anchor::on_face(analysis, brep.coedges[coedge].face, probe.uv, point),
        ];
        Some(Self { ends, along: probe.normal.cross(&edge.tangent(sample)).try_normalize(1e-6)? })
    }

    /// How much further apart its ends are in a pose.
    pub fn strain(&self, pose: &Pose<'_>) -> f64 {
        let [from, to] = self.ends.each_ref().map(|end| end.site(pose));
        ((to.point - to.origin) - (from.point - from.origin)).dot(&self.along)
    }
}
