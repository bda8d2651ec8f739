//! Draws the held spot to a grid, or to the planes, axes and points of what the drag does not move.

use crate::linear::{orthonormal, projected};
use crate::{Freedom, Hold, Motion, Reading};
use nalgebra::{Point3, Vector3};
use tugcad_model::PartSurfaces;
use tugcad_model::across;
use tugcad_model::{EdgeCurve, Entity, Part, ResolvedModel, Surface};

/// What a drag snaps to. The default is nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Snapping {
    /// The spot goes to whole multiples of this along the world's axes.
    pub grid: Option<f64>,
    /// The main value goes to whole multiples of this.
    pub round: Option<f64>,
    /// Planes, axes and points draw the spot from this far, and win over the others.
    pub reach: f64,
}

impl Snapping {
    /// The round value nearest to one, if values are rounded.
    pub(super) fn rounded(&self, value: f64) -> Option<f64> {
        let step = self.round.filter(|&step| step > 0.0)?;
        Some(tugcad_model::rounded((value / step).round() * step, 9))
    }

    pub(super) fn moves_the_spot(&self) -> bool {
        self.grid.is_some() || self.reach > 0.0
    }
}

/// What a frame has snapped to.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Snap {
    /// What sort of thing.
    pub kind: SnapKind,
    /// Where to mark it, in the world.
    pub at: Point3<f64>,
}

/// What can be snapped to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SnapKind {
    /// A point of the grid.
    Grid,
    /// A round value.
    Round,
    /// The plane of a face.
    Plane,
    /// The axis of a round face.
    Axis,
    /// A vertex, or the centre of a circle.
    Point,
}

/// All that one reading can snap to.
pub(super) struct SnapTargets {
    /// The point that snaps, at the start.
    anchor: Point3<f64>,
    free: Vec<Vector3<f64>>,
    all: Vec<SnapTarget>,
    /// Each part's surfaces, and the resolved model after a small motion, to tell what rides along.
    parts: Vec<PartSurfaces>,
    nudged: Option<ResolvedModel>,
}

struct SnapTarget {
    snap: Snap,
    /// The directions in which the anchor must be level with it.
    across: Vec<Vector3<f64>>,
    of: (usize, Entity),
}

impl SnapTargets {
    pub(super) fn new(hold: &Hold, reading: &dyn Reading) -> Self {
        let freedoms = reading.freedoms();
        let free = orthonormal(freedoms.iter().flat_map(Freedom::directions));
        let held = &hold.held()[0];
        let any: Vector3<f64> =
            free.iter().zip([1.0, 0.7, 0.4]).map(|(way, share)| way * share).sum();
        let nudge = any * 1e-4 * held.part.solid.bounds.diagonal();
        let nudged = [nudge, -nudge].into_iter().find_map(|by| reading.apply(&Motion::by(by)).ok());
        let parts: Vec<_> = hold.snapshot().parts.iter().filter(|part| !part.hidden).collect();
        let all =
            parts.iter().enumerate().flat_map(|(at, part)| targets_of(at, part, &free)).collect();
        let parts = parts.iter().map(|part| PartSurfaces::new(part, hold.resolved())).collect();
        Self { anchor: reading.center().unwrap_or(held.spot), free, all, parts, nudged }
    }

    /// The motion that snaps, and to what.
    pub(super) fn snap(&self, snapping: &Snapping, hand: &Motion) -> Option<(Motion, Snap)> {
        let at = self.anchor + projected(&self.free, &hand.translation);
        let pull = |to: &Point3<f64>, ways: &[Vector3<f64>]| {
            let plane = |way: &Vector3<f64>| (way.dot(&(at - to)), projected(&self.free, way));
            tugcad_geometry::step_onto_planes(&ways.iter().map(plane).collect::<Vec<_>>())
        };
        let is_near = |target: &&SnapTarget| {
            target.across.iter().all(|way| way.dot(&(target.snap.at - at)).abs() <= snapping.reach)
        };
        let near = self
            .all
            .iter()
            .filter(is_near)
            .map(|target| (pull(&target.snap.at, &target.across), target));
        let mut near: Vec<_> = near.filter(|(pull, _)| pull.norm() < snapping.reach).collect();
        // What fixes more of the freedoms wins, then the nearest, then the one beside the spot.
        let order = |(pull, target): &(Vector3<f64>, &SnapTarget)| {
            let fixed = target.across.len().min(self.free.len());
            let is_level = self.free.len() == 1 && target.snap.kind != SnapKind::Plane;
            (-(fixed as f64), (pull.norm() * 1e6).round(), is_level, (target.snap.at - at).norm())
        };
        near.sort_by(|a, b| order(a).partial_cmp(&order(b)).unwrap_or(std::cmp::Ordering::Equal));
        if let Some((pull, target)) = near.iter().take(64).find(|(_, target)| self.stays(target)) {
            return Some((hand.plus(*pull), target.snap));
        }
        let step = snapping.grid.filter(|&step| step > 0.0 && !self.free.is_empty())?;
        let mut axes = [0, 1, 2].map(|axis| Vector3::ith(axis, 1.0));
        axes.sort_by(|a, b| {
            projected(&self.free, b).norm().total_cmp(&projected(&self.free, a).norm())
        });
        let pull = pull(&at.map(|along| (along / step).round() * step), &axes[..self.free.len()]);
        Some((hand.plus(pull), Snap { kind: SnapKind::Grid, at: at + pull }))
    }

    /// Whether the drag leaves a target where it is.
    fn stays(&self, target: &SnapTarget) -> bool {
        let (surfaces, entity) = (&self.parts[target.of.0], target.of.1);
        let Some(nudged) = &self.nudged else { return true };
        let point = surfaces.part.placement * surfaces.solid().measure(entity).point;
        let height = |face: usize, resolved: &ResolvedModel| {
            let surface = surfaces.sources(face)[0].surface(resolved, &surfaces.part.node)?;
            let (distance, normal) =
                surface.distance(&surfaces.placement(resolved).inverse_transform_point(&point));
            Some((distance, normal, surface.surface()))
        };
        let stays = |&face: &usize| {
            height(face, &surfaces.resolved).zip(height(face, nudged)).is_some_and(|(old, new)| {
                (old.0 - new.0).abs() < 1e-9 && (old.1 - new.1).norm() < 1e-9
            })
        };
        surfaces.solid().faces_at(entity).iter().all(stays)
    }
}

/// Those of a part's planes, axes and points that the snapping point can be brought level with.
fn targets_of(index: usize, part: &Part, free: &[Vector3<f64>]) -> Vec<SnapTarget> {
    let (solid, mut all) = (&part.solid, Vec::new());
    let mut add = |kind, at: Point3<f64>, across: Vec<Vector3<f64>>, entity| {
        let snap = Snap { kind, at: part.placement * at };
        all.push(SnapTarget { snap, across, of: (index, entity) });
    };
    let is_free = |way: &Vector3<f64>| projected(free, way).norm() > 0.999_999;
    for entity in solid.entities() {
        let measure = solid.measure(entity);
        match entity.kind {
            tugcad_model::Kind::Face => match &solid.faces[entity.index].surface {
                Surface::Plane { frame } if is_free(&(part.placement * frame * Vector3::z())) => {
                    add(
                        SnapKind::Plane,
                        measure.point,
                        vec![part.placement * frame * Vector3::z()],
                        entity,
                    );
                }
                surface => {
                    let Some(axis) = tugcad_model::Axis::of_surface(surface) else { continue };
                    let along = part.placement * axis.direction;
                    let at = axis.foot(&measure.center);
                    if free.len() == 3 {
                        add(SnapKind::Axis, at, across(&along).into(), entity);
                    } else if !free.is_empty() && projected(free, &along).norm() < 1e-6 {
                        add(SnapKind::Axis, at, free.to_vec(), entity);
                    }
                }
            },
            tugcad_model::Kind::Edge => {
                if let EdgeCurve::Circle { frame, .. } = solid.edges[entity.index].curve
                    && free.len() == 3
                {
                    add(SnapKind::Point, frame * Point3::origin(), free.to_vec(), entity);
                }
            }
            tugcad_model::Kind::Vertex => {
                let edges = solid.topology.edges_of_vertex(entity.index);
                if !free.is_empty() && !edges.iter().any(|&edge| solid.topology.is_seam(edge)) {
                    add(SnapKind::Point, measure.point, free.to_vec(), entity);
                }
            }
        }
    }
    all
}
