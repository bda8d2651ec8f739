//! The sources of the surfaces of one part's faces, each found when it is first needed.

use super::blend::BlendSize;
use super::source::Source;
use super::{ImplicitSurface, SurfaceSource, blend_behind, lineage};
use crate::{Blend, Op, Part, ResolvedModel, Solid};
use nalgebra::{Isometry3, Point3, Vector3};
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};
use tugcad_naming::{Entity, Id, Label, Tag};

/// Blends that lie on blends are followed no deeper: each level multiplies the cost by about ten.
const MAX_NESTING: usize = 3;
/// OpenCASCADE builds some blends otherwise than by a rolling ball. A source is not theirs if it
/// misses them by this share of the solid's size, or by this share of their own.
const MAX_MISFIT: (f64, f64) = (2e-3, 0.05);

/// The surfaces of an evaluated part, for any model that differs from its own only in numbers.
#[derive(Debug)]
pub struct PartSurfaces {
    /// The part.
    pub part: Part,
    /// The model that it was evaluated from.
    pub resolved: ResolvedModel,
    sources: Vec<OnceLock<Vec<Arc<SurfaceSource>>>>,
    faces: OnceLock<FxHashMap<Label, usize>>,
    blends: OnceLock<FxHashMap<Label, Vec<usize>>>,
}

impl PartSurfaces {
    /// Of a part that was evaluated from `resolved`.
    pub fn new(part: &Part, resolved: &ResolvedModel) -> Self {
        let sources = part.solid.faces.iter().map(|_| OnceLock::new()).collect();
        let (faces, blends) = Default::default();
        Self { part: part.clone(), resolved: resolved.clone(), sources, faces, blends }
    }

    /// The part's solid.
    pub fn solid(&self) -> &Solid {
        &self.part.solid
    }

    /// From the part's own frame to the world, in another model.
    pub fn placement(&self, resolved: &ResolvedModel) -> Isometry3<f64> {
        let change = |id: &Id| {
            self.resolved.location(id).zip(resolved.location(id)).filter(|(old, new)| old != new)
        };
        let Part { place, .. } = &self.part;
        // The sub-assemblies between a member and its root may have moved too.
        if !place.groups.is_empty()
            && let (Ok(old), Ok(new)) =
                (self.resolved.world_placement(&place.id), resolved.world_placement(&place.id))
        {
            let is_member = place.id.rsplit('/').next() == Some(&place.node);
            let inner = change(&place.node).filter(|_| !is_member);
            let placement = if old == new { place.placement } else { new / old * place.placement };
            return inner.map_or(placement, |(old, new)| placement * old.inv_mul(&new));
        }
        let mut placement = place.placement;
        if let Some((old, new)) = change(&place.node) {
            placement *= old.inv_mul(&new);
        }
        match change(&place.root).filter(|_| place.root != place.node) {
            Some((old, new)) => new / old * placement,
            None => placement,
        }
    }

    /// One source for each of the labels that are welded into a face.
    pub fn sources(&self, face: usize) -> &[Arc<SurfaceSource>] {
        self.sources[face].get_or_init(|| {
            let labels = self.solid().faces[face].label.constituents().into_iter();
            labels.map(|label| self.find(label, face, MAX_NESTING).into()).collect()
        })
    }

    /// The source of a label whose step knows its surface, whether or not the solid shows it. Of
    /// several placements, it is the one nearest to a point.
    pub fn planned(&self, label: &Label, near: &Point3<f64>) -> Option<SurfaceSource> {
        let carrier = self.resolved.own_carrier(label)?;
        let all = self.resolved.placements(&self.part.node, label.operation());
        let gaps = all.iter().map(|placement| placement.carry(carrier.clone()).distance(near).0);
        let (placement, _) = gaps.enumerate().min_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
        Some(SurfaceSource(Source::Plan { label: label.clone(), placement }))
    }

    /// The faces that share an edge with one.
    pub fn neighbours(&self, face: usize) -> Vec<usize> {
        let topology = &self.solid().topology;
        let edges = topology.edges_of_face(face).iter();
        let mut faces: Vec<_> = edges.flat_map(|&e| topology.faces_of_edge(e)).copied().collect();
        faces.sort_unstable();
        faces.dedup();
        faces.retain(|&other| other != face);
        faces
    }

    /// A face that a label is welded into, or is.
    pub fn face_of(&self, label: &Label) -> Option<usize> {
        let faces = self.faces.get_or_init(|| {
            let faces = self.solid().faces.iter().enumerate();
            let labels = faces.flat_map(|(at, face)| {
                face.label.constituents().into_iter().map(move |label| (label.clone(), at))
            });
            labels.collect()
        });
        label.constituents().into_iter().find_map(|label| faces.get(label).copied())
    }

    /// What the kernel recorded of the fillets or chamfers that have a label.
    pub fn blends(&self, label: &Label) -> impl Iterator<Item = &Blend> {
        let index = self.blends.get_or_init(|| {
            let mut index = FxHashMap::<_, Vec<_>>::default();
            for (at, blend) in self.solid().blends.iter().enumerate() {
                index.entry(blend.face.clone()).or_default().push(at);
            }
            index
        });
        index.get(label).into_iter().flatten().map(|&at| &self.solid().blends[at])
    }

    fn find(&self, label: &Label, face: usize, nesting: usize) -> SurfaceSource {
        let point = self.solid().measure(Entity::face(face)).point;
        let blend = || {
            let candidates = self.blend_sources(label, face, nesting.checked_sub(1)?).into_iter();
            let size = BlendSize::of(&self.resolved, blend_behind(label)?.operation())?;
            let fits = candidates.filter_map(|it| Some((self.misfit(&it, face, size)?, it)));
            fits.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, source)| source)
        };
        self.planned(label, &point).or_else(blend).unwrap_or_else(|| {
            let step = label.operation().clone();
            let placements = self.resolved.placements(&self.part.node, &step);
            let op = self.resolved.document().node(&step).map(|node| &node.op);
            SurfaceSource(Source::Rigid {
                surface: ImplicitSurface::of(&self.solid().faces[face].shape),
                start: placements.first().map_or_else(Isometry3::identity, |at| at.motion),
                is_imported: placements.len() == 1 && matches!(op, Some(Op::Imported(_))),
                step,
            })
        })
    }

    /// One source for each record of a label: the pieces of a split edge share theirs.
    fn blend_sources(&self, label: &Label, face: usize, nesting: usize) -> Vec<SurfaceSource> {
        let Some(step) = blend_behind(label).map(Label::operation) else { return Vec::new() };
        if let (Tag::OFFSET | Tag::LINING, Some(of)) = (Tag::of(label), lineage(label).nth(1)) {
            let offset = |of: SurfaceSource| Source::Offset { label: label.clone(), of: of.into() };
            let originals = self.blend_sources(of, face, nesting).into_iter();
            return originals.map(offset).map(SurfaceSource).collect();
        }
        let near = self.solid().measure(Entity::face(face)).point;
        let source = |blend: &Blend| {
            let supports = blend.supports.iter().map(|it| self.support(it, &near, nesting));
            Some(SurfaceSource(Source::Blend {
                step: step.clone(),
                supports: supports.collect::<Option<_>>()?,
                convex: blend.convex,
                near,
                like: self.solid().faces[face].surface,
            }))
        };
        self.blends(label).filter(|blend| blend.supports.len() > 1).filter_map(source).collect()
    }

    fn support(
        &self,
        label: &Label,
        near: &Point3<f64>,
        nesting: usize,
    ) -> Option<Arc<SurfaceSource>> {
        let label = *label.constituents().first()?;
        let shown = || Some(self.find(label, self.face_of(label)?, nesting));
        let source = self.planned(label, near).or_else(shown)?;
        let is_mesh = matches!(source.0, Source::Rigid { surface: ImplicitSurface::Mesh(..), .. });
        (!is_mesh).then(|| source.into())
    }

    /// How far a source is from a face, if it is near enough.
    fn misfit(&self, source: &SurfaceSource, face: usize, size: BlendSize) -> Option<f64> {
        let surface = source.surface(&self.resolved, &self.part.node)?;
        let mesh = &self.solid().faces[face].mesh;
        let most =
            (MAX_MISFIT.0 * self.solid().bounds.diagonal()).min(MAX_MISFIT.1 * size.length());
        let gap = |(point, normal): (&Point3<f64>, &Vector3<f64>)| {
            let (distance, outward) = surface.distance(point);
            (distance.abs() < most && outward.dot(normal) > 0.9).then_some(distance.abs())
        };
        let samples = mesh.positions.iter().zip(&mesh.normals);
        samples.step_by(mesh.positions.len() / 5 + 1).map(gap).sum()
    }
}
