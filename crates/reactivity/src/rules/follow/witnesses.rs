//! The other faces of a part, which a reading should leave where they are.

use super::goal::Goal;
use super::watch::{Watch, spread};
use crate::lists::{distinct, least};
use crate::surface::{Surfaces, blend_behind, lineage};
use nalgebra::Vector3;
use rustc_hash::FxHashMap;
use std::cell::OnceCell;
use std::sync::Arc;
use tugcad_model::across;
use tugcad_model::{Entity, Id, Label, Op};

/// So many of a face's neighbours, of its step's faces, and of its part's are watched.
const MAX_OF_A_SORT: usize = 8;

pub(super) struct Witnesses {
    pub(super) surfaces: Arc<Surfaces>,
    /// The step that the part grew from.
    pub(super) root: Id,
    /// The faces that stand for each step, and for the whole part.
    of_step: FxHashMap<Id, Vec<usize>>,
    of_part: Vec<usize>,
    watches: Vec<OnceCell<Option<Arc<Watch>>>>,
}

impl Witnesses {
    pub(super) fn new(surfaces: Arc<Surfaces>) -> Self {
        let (solid, document) = (surfaces.solid(), surfaces.resolved.document());
        let first = |id: &&Id| document.node(id)?.op.consumes().first().copied();
        let trunk = std::iter::successors(Some(&surfaces.part.node), first);
        let root = trunk.take(document.nodes().len()).last().cloned().unwrap_or_default();
        // A blend goes where its sides go, so it cannot be asked to stay.
        let is_plain = |&face: &usize| blend_behind(&solid.faces[face].label).is_none();
        let faces: Vec<_> = (0..solid.faces.len()).filter(is_plain).collect();
        let mut of_step = FxHashMap::<Id, Vec<usize>>::default();
        for &face in &faces {
            of_step.entry(origin(&solid.faces[face].label).clone()).or_default().push(face);
        }
        of_step.values_mut().for_each(|faces| *faces = telling(&surfaces, faces));
        let watches = solid.faces.iter().map(|_| OnceCell::new()).collect();
        Self { root, of_step, of_part: telling(&surfaces, &faces), watches, surfaces }
    }

    /// Those for some goals on this part, the ones that matter most first.
    pub(super) fn around(&self, goals: &[&Goal]) -> Vec<Arc<Watch>> {
        let solid = self.surfaces.solid();
        let (mut hidden, mut faces) = (Vec::new(), Vec::new());
        for watch in goals.iter().map(|goal| &goal.watch).take(MAX_OF_A_SORT) {
            hidden.extend(self.ends(watch));
            let mut around = watch.face.map(|at| self.surfaces.neighbours(at)).unwrap_or_default();
            around.retain(|&face| blend_behind(&solid.faces[face].label).is_none());
            faces.extend(largest(&self.surfaces, &around));
            faces.extend(self.of_step.get(origin(&watch.label)).into_iter().flatten());
        }
        faces.extend(self.of_step.get(&self.root).into_iter().flatten().chain(&self.of_part));
        let watch = |face: usize| {
            let new = || {
                Watch::all(&self.surfaces, face, &spread(&self.surfaces, face)).into_iter().next()
            };
            self.watches[face].get_or_init(new).clone()
        };
        let mut all: Vec<_> = distinct(faces).into_iter().filter_map(watch).collect();
        all.sort_by_key(|watch| !watch.is_flat());
        all.splice(0..0, hidden);
        all.retain(|one| one.is_cheap() && goals.iter().all(|goal| goal.watch.label != one.label));
        all
    }

    /// The planar ends of a face's step. They stay even where the part does not show them, so that
    /// a hole that is made deeper does not close at its mouth.
    fn ends(&self, of: &Watch) -> Vec<Arc<Watch>> {
        let step = of.label.operation();
        let mut labels = vec![Label::new(*b"FT", [], step), Label::new(*b"FB", [], step)];
        if self.surfaces.resolved.document().node(step).is_some_and(|n| matches!(n.op, Op::Box(_)))
        {
            let side = |side: &str| Label::new(*b"FX", [side.into()], step);
            labels.extend(["left", "right", "front", "back"].map(side));
        }
        let placement = &self.surfaces.part.placement;
        let (spot, reach) = (of.probes[0], 0.1 * self.surfaces.solid().bounds.diagonal());
        let end = |label: &Label| {
            let recipe = self.surfaces.of_step(label, &placement.inverse_transform_point(&spot))?;
            let watch = Watch::new(&self.surfaces, (None, label), recipe.into(), vec![spot])?;
            let [u, v] = across(&watch.before[0].1);
            watch.at(vec![spot, spot + u * reach, spot + v * reach])
        };
        labels.iter().filter_map(end).collect()
    }
}

/// The step that first made what a face was copied or offset from.
pub(super) fn origin(label: &Label) -> &Id {
    let first = label.constituents().first().copied().unwrap_or(label);
    lineage(first).last().unwrap_or(first).operation()
}

fn largest(surfaces: &Surfaces, faces: &[usize]) -> Vec<usize> {
    let size = |&face: &usize| surfaces.solid().measure(Entity::face(face)).size;
    let mut faces = faces.to_vec();
    faces.sort_by(|a, b| size(b).total_cmp(&size(a)));
    faces.truncate(MAX_OF_A_SORT);
    faces
}

/// The largest of some faces, and the one that stands furthest out in each of six directions.
fn telling(surfaces: &Surfaces, faces: &[usize]) -> Vec<usize> {
    let ways = (0..6).map(|way| Vector3::ith(way / 2, if way % 2 == 0 { 1.0 } else { -1.0 }));
    let outermost = ways.filter_map(|way| {
        least(faces.iter().copied(), |&face| {
            way.dot(&surfaces.solid().measure(Entity::face(face)).center.coords)
        })
    });
    distinct(largest(surfaces, faces).into_iter().chain(outermost))
}
