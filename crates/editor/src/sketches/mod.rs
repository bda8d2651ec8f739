//! The sketches that are in view: curves that no solid uses yet, and a sketch that has been opened.

mod crossings;
mod loops;
mod open;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use nalgebra::{Isometry3, Point2, Point3, Vector2, Vector3};
use tugcad_model::ops::FaceOf;
use tugcad_model::{Id, Op, Part, PlaneCurve, ResolvedModel, nearest_on};

pub(crate) use self::crossings::{END, Segment};
pub(crate) use self::open::OpenSketch;
use crate::aim::Aim;
use crate::pick::{Pick, Picked};

/// A plane to draw on, where it is, and what is drawn on it.
#[derive(Clone, Debug)]
pub(crate) struct SketchView {
    pub plane: Id,
    /// From the plane's coordinates to the world.
    pub to_world: Isometry3<f64>,
    /// The part whose face it lies on.
    pub stock: Option<Part>,
    /// The location that puts a solid made from it in place in the stock's own frame.
    pub carry: Isometry3<f64>,
    pub curves: Vec<Arc<PlaneCurve>>,
    pub points: Vec<(Id, Point2<f64>)>,
    /// The curves that only guide the others.
    pub construction: HashSet<Id>,
}

/// The face that a plane lies on, or that the plane it is set off from does.
fn support<'a>(resolved: &'a ResolvedModel, plane: &Id) -> Option<&'a FaceOf> {
    let document = resolved.document();
    let as_plane = |id: &Id| match &document.node(id)?.op {
        Op::Plane(plane) => Some(plane),
        _ => None,
    };
    let chain =
        std::iter::successors(as_plane(plane), |plane| as_plane(plane.offset.plane.as_ref()?));
    chain.take(document.nodes().len()).find_map(|plane| plane.on.as_ref())
}

impl SketchView {
    /// An empty view on a plane of the document.
    pub fn on(plane: &Id, resolved: &ResolvedModel, parts: &[Part]) -> Option<Self> {
        let frame = resolved.plane(plane)?;
        let mut sketch = Self::free(plane.clone(), frame);
        let Some(face) = support(resolved, plane) else { return Some(sketch) };
        let in_part =
            |part: &Part| Some((part.clone(), resolved.placements(&part.node, &face.solid).pop()?));
        if let Some((part, placement)) = parts.iter().find_map(in_part) {
            let carry = placement.motion * resolved.location(&face.solid)?.inverse();
            sketch.to_world = part.placement * carry * frame;
            // A part's last solid hands its location on to the next step, which leaves none to undo.
            if part.node != face.solid {
                sketch.carry = carry;
            }
            sketch.stock = Some(part);
        }
        Some(sketch)
    }

    pub fn free(plane: Id, to_world: Isometry3<f64>) -> Self {
        let (carry, curves, points, construction) = Default::default();
        Self { plane, to_world, stock: None, carry, curves, points, construction }
    }

    /// Adds a point, or a curve with its points.
    pub fn add_member(&mut self, id: &Id, resolved: &ResolvedModel) {
        let Some(node) = resolved.document().node(id) else { return };
        for id in node.inputs().into_iter().chain([id]) {
            if let Some(point) = resolved.point(id).filter(|_| self.point(id).is_none()) {
                self.points.push((id.clone(), point.at));
            }
        }
        self.curves.extend(resolved.curve(id).filter(|_| self.curve(id).is_none()));
        self.construction.extend(node.construction.then(|| id.clone()));
    }

    pub fn world(&self, at: Point2<f64>) -> Point3<f64> {
        self.to_world * Point3::new(at.x, at.y, 0.0)
    }

    pub fn flat(&self, spot: &Point3<f64>) -> Point2<f64> {
        self.to_world.inverse_transform_point(spot).xy()
    }

    pub fn normal(&self) -> Vector3<f64> {
        self.to_world * Vector3::z()
    }

    pub fn holds(&self, spot: &Point3<f64>) -> bool {
        self.to_world.inverse_transform_point(spot).z.abs() < 1e-6
    }

    pub fn under(&self, aim: &Aim) -> Option<Point3<f64>> {
        aim.on_plane(&self.world(Point2::origin()), &self.normal())
    }

    pub fn polyline(&self, curve: &PlaneCurve) -> Vec<Point3<f64>> {
        curve.path().iter().map(|at| self.world(*at)).collect()
    }

    pub fn curve(&self, id: &Id) -> Option<&Arc<PlaneCurve>> {
        self.curves.iter().find(|curve| curve.id == *id)
    }

    pub fn point(&self, id: &Id) -> Option<Point2<f64>> {
        self.points.iter().find(|(point, _)| point == id).map(|(_, at)| *at)
    }

    /// The curves that can bound an area.
    fn outline_curves(&self) -> Vec<Arc<PlaneCurve>> {
        self.curves.iter().filter(|curve| !self.construction.contains(&curve.id)).cloned().collect()
    }

    /// The curves that bound the area around `at`, holes included.
    pub fn region_at(&self, at: Point2<f64>) -> Option<Vec<Id>> {
        loops::region(&self.outline_curves(), |outline| outline.contains(at))
    }

    /// The curves that bound the area which has this curve on its outside.
    pub fn region_within(&self, curve: &Id) -> Option<Vec<Id>> {
        loops::region(&self.outline_curves(), |outline| outline.curves.contains(curve))
    }

    /// The curves of all its closed outlines.
    pub fn whole_region(&self) -> Option<Vec<Id>> {
        Some(loops::boundary(&loops::outlines(&self.outline_curves())))
            .filter(|curves| !curves.is_empty())
    }

    /// A curve and all that join it end to end.
    pub fn chain(&self, curve: &Id) -> Vec<Id> {
        let mut rest = self.outline_curves();
        let mut chain: Vec<_> = rest.extract_if(.., |it| it.id == *curve).collect();
        while let Some(next) = rest.iter().position(|it| {
            chain.iter().flat_map(|link| &link.ends).any(|end| it.ends.contains(end))
        }) {
            chain.push(rest.remove(next));
        }
        chain.iter().map(|link| link.id.clone()).collect()
    }

    /// The point, or else the curve, that a ray passes.
    pub fn pick(&self, aim: &Aim) -> Option<Pick> {
        let under = self.under(aim)?;
        let points =
            self.points.iter().map(|(id, at)| (Picked::Point(id.clone()), self.world(*at)));
        let curves = |of_construction: bool| {
            let curves = self
                .curves
                .iter()
                .filter(move |curve| self.construction.contains(&curve.id) == of_construction);
            curves.filter_map(|curve| {
                Some((
                    Picked::Curve(curve.id.clone()),
                    nearest_on(&self.polyline(curve), &under)?.1,
                ))
            })
        };
        let (thing, spot) = aim
            .nearest(points, 1.0)
            .or_else(|| aim.nearest(curves(false), 1.0))
            .or_else(|| aim.nearest(curves(true), 1.0))?;
        Some(Pick { thing, spot, aim: Some(*aim) })
    }

    /// The points and curves that constraints leave free to move.
    pub fn free_members(&self, resolved: &ResolvedModel) -> HashSet<Id> {
        let document = resolved.document();
        let (mut free, mut solved) = (HashSet::new(), HashSet::new());
        // The middle point of an arc can always slide along it, which changes nothing.
        let radial = |curve: &Arc<PlaneCurve>| match &document.node(&curve.id)?.op {
            Op::Arc(arc) => {
                Some((&arc.through, (self.point(&arc.through)? - curve.circle()?.0).normalize()))
            }
            _ => None,
        };
        let radial: HashMap<_, _> = self.curves.iter().filter_map(radial).collect();
        for id in
            self.points.iter().map(|(id, _)| id).chain(self.curves.iter().map(|curve| &curve.id))
        {
            let Some(sketch) = resolved.sketch(id) else {
                let is_plain = |target| {
                    document.scalars(&target).iter().any(|scalar| scalar.number().is_some())
                };
                free.extend(document.targets_of(id).into_iter().any(is_plain).then(|| id.clone()));
                continue;
            };
            if solved.contains(id) {
                continue;
            }
            solved.extend(sketch.members());
            for motion in sketch.motions() {
                let mut rates = HashMap::<_, Vector2<f64>>::new();
                for (slot, rate) in &motion {
                    rates.entry(slot.target.node()).or_default()[slot.index.min(1)] += rate;
                }
                let moves = |(id, rate): (Option<&Id>, Vector2<f64>)| {
                    id.filter(|id| {
                        radial.get(id).map_or(rate.norm(), |out| out.dot(&rate).abs()) > 1e-6
                    })
                    .cloned()
                };
                free.extend(rates.into_iter().filter_map(moves));
            }
        }
        let has_free_point = |curve: &&Arc<PlaneCurve>| {
            document
                .node(&curve.id)
                .is_some_and(|node| node.inputs().iter().any(|id| free.contains(*id)))
        };
        let curves: Vec<_> =
            self.curves.iter().filter(has_free_point).map(|curve| curve.id.clone()).collect();
        free.extend(curves);
        free
    }
}

/// The sketches in view, the one that was opened or drawn on last at the end.
pub(crate) fn sketches(
    resolved: &ResolvedModel,
    parts: &[Part],
    open: Option<&OpenSketch>,
) -> Vec<SketchView> {
    let document = resolved.document();
    let solids = document.nodes().filter(|node| node.op.is_solid());
    let mut used: HashSet<&Id> = solids.flat_map(|node| node.inputs()).collect();
    let profiles = document
        .nodes()
        .filter(|node| matches!(node.op, Op::Profile(_)) && used.contains(&node.id));
    used.extend(profiles.flat_map(|node| node.inputs()).collect::<Vec<_>>());

    let mut sketches: Vec<SketchView> = Vec::new();
    let take = |sketches: &mut Vec<SketchView>, plane: &Id| {
        let known =
            sketches.iter().position(|sketch| sketch.plane == *plane).map(|at| sketches.remove(at));
        known.or_else(|| SketchView::on(plane, resolved, parts))
    };
    let drawn = || {
        document
            .nodes()
            .filter(|node| node.op.is_sketched() && !node.hidden && !used.contains(&node.id))
    };
    for node in drawn().filter(|node| !node.construction) {
        if let Some(mut sketch) =
            resolved.curve(&node.id).and_then(|curve| take(&mut sketches, &curve.plane))
        {
            sketch.add_member(&node.id, resolved);
            sketches.push(sketch);
        }
    }
    // Construction curves show only beside curves that they are tied to.
    for node in drawn().filter(|node| node.construction) {
        let members: Vec<_> =
            resolved.sketch(&node.id).into_iter().flat_map(|it| it.members()).collect();
        let is_tied = |sketch: &&mut SketchView| {
            members
                .iter()
                .any(|id| sketch.curve(id).is_some() && !sketch.construction.contains(*id))
        };
        sketches
            .iter_mut()
            .find(is_tied)
            .into_iter()
            .for_each(|sketch| sketch.add_member(&node.id, resolved));
    }
    if let Some((open, mut sketch)) =
        open.and_then(|open| Some((open, take(&mut sketches, &open.plane)?)))
    {
        open.fill(&mut sketch, resolved, &used, parts);
        sketches.push(sketch);
    }
    sketches
}
