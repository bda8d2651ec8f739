//! How to get a face's surface from any resolved model: found once on an exact solid, and checked against it.

use super::blend::{Blend, Size};
use super::{Skin, blend_behind, lineage};
use crate::lists::least;
use nalgebra::{Isometry3, Point3, Vector3};
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};
use tugcad_model::{Entity, Id, Label, Op, Part, ResolvedModel, Solid, Surface};

/// Blends that lie on blends are followed no deeper.
const MAX_NESTING: usize = 3;
/// A recipe is wrong if it misses its face by more than this share of the solid's size.
const MAX_MISFIT: f64 = 2e-3;

/// `way` says which of the ways from a step into the solid is meant.
#[derive(Debug)]
pub(crate) enum Recipe {
    /// The kernel knows the label's surface.
    Step { label: Label, way: usize },
    /// A fillet or chamfer, with a point near it and the type of surface that it has.
    Blend { step: Id, sides: Vec<Arc<Recipe>>, convex: bool, near: Point3<f64>, like: Surface },
    /// The face as it is, which moves with its step. Unless it is imported, only the worker can
    /// tell what the step's numbers do to it.
    Rigid { skin: Skin, step: Id, way: usize, start: Isometry3<f64>, is_imported: bool },
}

impl Recipe {
    /// The surface in the own frame of `solid`.
    pub(crate) fn skin(&self, resolved: &ResolvedModel, solid: &str) -> Option<Skin> {
        Some(match self {
            Self::Step { label, way } => {
                let placement = *resolved.placements(solid, label.operation()).get(*way)?;
                Skin::Carrier(placement.carry(resolved.own_carrier(label)?))
            }
            Self::Blend { step, sides, convex, near, like } => {
                let sides: Option<_> =
                    sides.iter().map(|side| side.skin(resolved, solid)).collect();
                let blend =
                    Blend { sides: sides?, size: Size::of(resolved, step)?, convex: *convex };
                blend.analytic(like, near).map_or_else(|| Skin::Blend(blend.into()), Skin::Carrier)
            }
            Self::Rigid { skin, step, way, start, .. } => {
                let now = resolved.placements(solid, step).get(*way).map_or(*start, |at| at.motion);
                match skin.clone() {
                    skin if now == *start => skin,
                    Skin::Carrier(carrier) => Skin::Carrier(carrier.moved(&(now / start))),
                    Skin::Mesh(shape, _) => Skin::Mesh(shape, now / start),
                    Skin::Blend(_) => return None,
                }
            }
        })
    }

    /// Whether the resolved model alone tells how the surface changes.
    pub(crate) fn is_cheap(&self) -> bool {
        !matches!(self, Self::Rigid { is_imported: false, .. })
    }
}

/// The recipes of one part's faces, each found when it is first needed.
#[derive(Debug)]
pub(crate) struct Surfaces {
    pub(crate) part: Part,
    /// The resolved model that the part was evaluated from.
    pub(crate) resolved: ResolvedModel,
    recipes: Vec<OnceLock<Vec<Arc<Recipe>>>>,
    faces: OnceLock<FxHashMap<Label, usize>>,
}

impl Surfaces {
    pub(crate) fn new(part: &Part, resolved: &ResolvedModel) -> Self {
        let recipes = part.solid.faces.iter().map(|_| OnceLock::new()).collect();
        Self { part: part.clone(), resolved: resolved.clone(), recipes, faces: OnceLock::new() }
    }

    pub(crate) fn solid(&self) -> &Solid {
        &self.part.solid
    }

    /// From the part's own frame to the world, in another resolved model.
    pub(crate) fn placement(&self, resolved: &ResolvedModel) -> Isometry3<f64> {
        let change = |id: &Id| {
            self.resolved.location(id).zip(resolved.location(id)).filter(|(old, new)| old != new)
        };
        let Part { place, .. } = &self.part;
        // The sub-assemblies between a member and its root may have moved too.
        if !place.groups.is_empty()
            && let (Ok(old), Ok(new)) =
                (self.resolved.world_placement(&place.id), resolved.world_placement(&place.id))
        {
            let inner = if place.id.rsplit('/').next() == Some(&place.node) {
                None
            } else {
                change(&place.node)
            };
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

    /// One recipe for each of the labels that are welded into a face.
    pub(crate) fn recipes(&self, face: usize) -> &[Arc<Recipe>] {
        self.recipes[face].get_or_init(|| {
            let labels = self.solid().faces[face].label.constituents().into_iter();
            labels.map(|label| self.find(label, face, MAX_NESTING).into()).collect()
        })
    }

    /// The recipe of a label that the kernel knows, whether or not the solid shows it.
    pub(crate) fn of_step(&self, label: &Label, near: &Point3<f64>) -> Option<Recipe> {
        let carrier = self.resolved.own_carrier(label)?;
        let ways = self.resolved.placements(&self.part.node, label.operation());
        let gap = |&way: &usize| ways[way].carry(carrier.clone()).distance(near).0.abs();
        Some(Recipe::Step { label: label.clone(), way: least(0..ways.len(), gap)? })
    }

    /// The faces that share an edge with one.
    pub(crate) fn neighbours(&self, face: usize) -> Vec<usize> {
        let topology = &self.solid().topology;
        let edges = topology.edges_of_face(face).iter();
        let mut faces: Vec<_> = edges.flat_map(|&e| topology.faces_of_edge(e)).copied().collect();
        faces.sort_unstable();
        faces.dedup();
        faces.retain(|&other| other != face);
        faces
    }

    /// A face that a label is welded into, or is.
    pub(crate) fn face_of(&self, label: &Label) -> Option<usize> {
        let faces = self.faces.get_or_init(|| {
            let faces = self.solid().faces.iter().enumerate();
            let labels = faces.flat_map(|(at, face)| {
                face.label.constituents().into_iter().map(move |label| (label.clone(), at))
            });
            labels.collect()
        });
        label.constituents().into_iter().find_map(|label| faces.get(label).copied())
    }

    /// The labels of the faces that a fillet or chamfer lies between.
    pub(crate) fn sides_of<'a>(&'a self, label: &'a Label) -> impl Iterator<Item = &'a [Label]> {
        let blends = self.solid().blends.iter();
        blends.filter(move |blend| blend.face == *label).map(|blend| &blend.sides[..])
    }

    fn find(&self, label: &Label, face: usize, nesting: usize) -> Recipe {
        let point = self.solid().measure(Entity::face(face)).point;
        let known = self.of_step(label, &point);
        known.or_else(|| self.blend(label, face, nesting.checked_sub(1)?)).unwrap_or_else(|| {
            let step = label.operation().clone();
            let ways = self.resolved.placements(&self.part.node, &step);
            let node = self.resolved.document().node(&step);
            Recipe::Rigid {
                skin: Skin::of(&self.solid().faces[face].shape),
                start: ways.first().map_or_else(Isometry3::identity, |way| way.motion),
                is_imported: ways.len() == 1
                    && node.is_some_and(|n| matches!(n.op, Op::Imported(_))),
                step,
                way: 0,
            }
        })
    }

    fn side(&self, label: &Label, near: &Point3<f64>, nesting: usize) -> Option<Arc<Recipe>> {
        let label = *label.constituents().first()?;
        let recipe = self.of_step(label, near);
        let recipe = recipe.or_else(|| Some(self.find(label, self.face_of(label)?, nesting)))?;
        (!matches!(recipe, Recipe::Rigid { skin: Skin::Mesh(..), .. })).then(|| recipe.into())
    }

    fn blend(&self, label: &Label, face: usize, nesting: usize) -> Option<Recipe> {
        let step = blend_behind(label)?.operation();
        let measure = self.solid().measure(Entity::face(face));
        let (near, like) = (measure.point, self.solid().faces[face].surface);
        let size = Size::of(&self.resolved, step)?;
        let best_of = |choices: Vec<Vec<Arc<Recipe>>>| {
            let both =
                choices.into_iter().flat_map(|sides| [(sides.clone(), true), (sides, false)]);
            let recipes = both
                .map(|(sides, convex)| Recipe::Blend {
                    step: step.clone(),
                    sides,
                    convex,
                    near,
                    like,
                })
                .filter_map(|recipe| Some((self.misfit(&recipe, face, size)?, recipe)));
            least(recipes, |(misfit, _)| *misfit).map(|(_, recipe)| recipe)
        };
        let recorded = self.sides_of(label).filter(|sides| sides.len() > 1).filter_map(|sides| {
            sides.iter().map(|side| self.side(side, &near, nesting)).collect::<Option<Vec<_>>>()
        });
        let is_even = !matches!(size, Size::Slope(..))
            && !matches!(size, Size::Distances(first, second) if first != second);
        let turned = |sides: Vec<_>| {
            let turned = (!is_even).then(|| sides.iter().rev().cloned().collect());
            [sides].into_iter().chain(turned)
        };
        best_of(recorded.flat_map(turned).collect()).or_else(|| {
            // At a corner the ball may roll on a neighbouring blend instead of on the recorded sides.
            let is_copy = lineage(label).count() > 1;
            let around = Some(self.neighbours(face)).filter(|around| around.len() <= 8);
            let around = around.filter(|_| nesting + 1 == MAX_NESTING || is_copy)?.into_iter();
            let side = |at: usize| self.side(&self.solid().faces[at].label, &near, nesting.min(1));
            let around = around.filter_map(side);
            let around: Vec<_> = around.collect();
            let pairs = (0..around.len()).flat_map(|one| (0..one).map(move |other| [one, other]));
            best_of(
                pairs
                    .map(|pair| pair.map(|at| around[at].clone()).into())
                    .flat_map(turned)
                    .collect(),
            )
        })
    }

    /// How far a recipe is from a face, if it is near enough.
    fn misfit(&self, recipe: &Recipe, face: usize, size: Size) -> Option<f64> {
        let skin = recipe.skin(&self.resolved, &self.part.node)?;
        let mesh = &self.solid().faces[face].mesh;
        let (Size::Radius(size) | Size::Distances(size, _) | Size::Slope(size, _)) = size;
        let most = (MAX_MISFIT * self.solid().bounds.diagonal()).min(0.05 * size);
        let gap = |(point, normal): (&Point3<f64>, &Vector3<f64>)| {
            let (distance, outward) = skin.distance(point);
            (distance.abs() < most && outward.dot(normal) > 0.9).then_some(distance.abs())
        };
        let samples = mesh.positions.iter().zip(&mesh.normals);
        samples.step_by(mesh.positions.len() / 5 + 1).map(gap).sum()
    }
}
