//! The other faces of a part, which a reading should leave where they are.

use super::goal::Goal;
use super::probe::{SurfaceProbe, spread};
use crate::lists::{distinct, least};
use crate::thresholds::MAX_REFERENCE_FACES;
use nalgebra::Vector3;
use rustc_hash::FxHashMap;
use std::cell::OnceCell;
use std::sync::Arc;
use tugcad_model::across;
use tugcad_model::{Document, Entity, FaceLabel, FaceRole, Id, Label};
use tugcad_model::{PartSurfaces, blend_behind, lineage};

pub(super) struct ReferenceFaces {
    pub(super) surfaces: Arc<PartSurfaces>,
    /// The step that the part grew from.
    pub(super) root: Id,
    /// The faces that stand for each step, and for the whole part.
    of_step: FxHashMap<Id, Vec<usize>>,
    of_part: Vec<usize>,
    probes: Vec<OnceCell<Option<Arc<SurfaceProbe>>>>,
}

impl ReferenceFaces {
    pub(super) fn new(surfaces: Arc<PartSurfaces>) -> Self {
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
        of_step.values_mut().for_each(|faces| *faces = representative(&surfaces, faces));
        let probes = solid.faces.iter().map(|_| OnceCell::new()).collect();
        Self { root, of_step, of_part: representative(&surfaces, &faces), probes, surfaces }
    }

    /// Those for some goals on this part, the ones that matter most first.
    pub(super) fn around(&self, goals: &[&Goal]) -> Vec<Arc<SurfaceProbe>> {
        let solid = self.surfaces.solid();
        let (mut hidden, mut faces) = (Vec::new(), Vec::new());
        for probe in goals.iter().map(|goal| &goal.probe).take(MAX_REFERENCE_FACES) {
            hidden.extend(self.ends(probe));
            let mut around = probe.face.map(|at| self.surfaces.neighbours(at)).unwrap_or_default();
            around.retain(|&face| blend_behind(&solid.faces[face].label).is_none());
            faces.extend(largest(&self.surfaces, &around));
            faces.extend(self.of_step.get(origin(&probe.label)).into_iter().flatten());
        }
        faces.extend(self.of_step.get(&self.root).into_iter().flatten().chain(&self.of_part));
        let probe = |face: usize| {
            let new = || {
                SurfaceProbe::all(&self.surfaces, face, &spread(&self.surfaces, face))
                    .into_iter()
                    .next()
            };
            self.probes[face].get_or_init(new).clone()
        };
        let mut all: Vec<_> = distinct(faces).into_iter().filter_map(probe).collect();
        all.sort_by_key(|probe| !probe.is_flat());
        all.splice(0..0, hidden);
        all.retain(|one| one.is_cheap() && goals.iter().all(|goal| goal.probe.label != one.label));
        all
    }

    /// The planar ends of a face's step. They stay even where the part does not show them, so that
    /// a hole that is made deeper does not close at its mouth.
    fn ends(&self, of: &SurfaceProbe) -> Vec<Arc<SurfaceProbe>> {
        let labels = planar_ends(self.surfaces.resolved.document(), of.label.operation());
        let placement = &self.surfaces.part.placement;
        let (spot, reach) = (of.points[0], 0.1 * self.surfaces.solid().bounds.diagonal());
        let end = |label: &Label| {
            let source = self.surfaces.planned(label, &placement.inverse_transform_point(&spot))?;
            let probe =
                SurfaceProbe::new(&self.surfaces, (None, label), source.into(), vec![spot])?;
            let [u, v] = across(&probe.before[0].1);
            probe.at(vec![spot, spot + u * reach, spot + v * reach])
        };
        labels.iter().filter_map(end).collect()
    }
}

/// The labels of the flat faces that a step has whatever its sketch: its caps, or a box's sides.
pub(super) fn planar_ends(document: &Document, step: &Id) -> Vec<Label> {
    let declared = document.node(step).map_or(&[][..], |node| node.op.description().labels);
    let is_fixed = |face: &&FaceLabel| {
        !face.is_round
            && (face.word.is_some() || matches!(face.role, FaceRole::Start | FaceRole::End))
    };
    let mut ends: Vec<_> =
        declared.iter().filter(is_fixed).filter(|it| it.role != FaceRole::Floor).collect();
    ends.sort_by_key(|face| face.role != FaceRole::End);
    let label = |face: &FaceLabel| face.tag.label(Vec::from_iter(face.word.map(Into::into)), step);
    ends.into_iter().map(label).collect()
}

/// The step that first made what a face was copied or offset from.
pub(super) fn origin(label: &Label) -> &Id {
    let first = label.constituents().first().copied().unwrap_or(label);
    lineage(first).last().unwrap_or(first).operation()
}

fn largest(surfaces: &PartSurfaces, faces: &[usize]) -> Vec<usize> {
    let size = |&face: &usize| surfaces.solid().measure(Entity::face(face)).size;
    let mut faces = faces.to_vec();
    faces.sort_by(|a, b| size(b).total_cmp(&size(a)));
    faces.truncate(MAX_REFERENCE_FACES);
    faces
}

/// The largest of some faces, and the one that stands furthest out in each of six directions.
fn representative(surfaces: &PartSurfaces, faces: &[usize]) -> Vec<usize> {
    let ways = (0..6).map(|way| Vector3::ith(way / 2, if way % 2 == 0 { 1.0 } else { -1.0 }));
    let outermost = ways.filter_map(|way| {
        least(faces.iter().copied(), |&face| {
            way.dot(&surfaces.solid().measure(Entity::face(face)).center.coords)
        })
    });
    distinct(largest(surfaces, faces).into_iter().chain(outermost))
}
