//! The curves that no solid uses yet, plane by plane.

mod loops;

use std::collections::HashSet;
use std::sync::Arc;
use tugcad_model::nearest_on;

use nalgebra::{Isometry3, Point2, Point3, Vector3};
use tugcad_model::{Id, Op, Part, PlaneCurve, ResolvedModel};

use crate::aim::Aim;
use crate::pick::{Pick, Picked};

/// A plane to draw on, and where it is.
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
}

impl SketchView {
    /// An empty sketch on a plane of the document.
    pub fn on(plane: &Id, resolved: &ResolvedModel, parts: &[Part]) -> Option<Self> {
        let frame = resolved.plane(plane)?;
        let mut sketch = Self::free(plane.clone(), frame);
        let Some(Op::Plane(tugcad_model::ops::Plane { on: Some(face), .. })) =
            resolved.document().node(plane).map(|node| &node.op)
        else {
            return Some(sketch);
        };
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
        let carry = Isometry3::identity();
        Self { plane, to_world, stock: None, carry, curves: Vec::new(), points: Vec::new() }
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

    /// The curves that bound the area around `at`, holes included.
    pub fn region_at(&self, at: Point2<f64>) -> Option<Vec<Id>> {
        loops::region(&self.curves, |outline| outline.contains(at))
    }

    /// The curves that bound the area which has this curve on its outside.
    pub fn region_within(&self, curve: &Id) -> Option<Vec<Id>> {
        loops::region(&self.curves, |outline| outline.curves.contains(curve))
    }

    /// The curves of all its closed outlines.
    pub fn whole_region(&self) -> Option<Vec<Id>> {
        Some(loops::boundary(&loops::outlines(&self.curves))).filter(|curves| !curves.is_empty())
    }

    /// The point, or else the curve, that a ray passes.
    pub fn pick(&self, aim: &Aim) -> Option<Pick> {
        let under = self.under(aim)?;
        let points =
            self.points.iter().map(|(id, at)| (Picked::Point(id.clone()), self.world(*at)));
        let curves = self.curves.iter().filter_map(|curve| {
            Some((Picked::Curve(curve.id.clone()), nearest_on(&self.polyline(curve), &under)?.1))
        });
        let (thing, spot) = aim.nearest(points, 1.0).or_else(|| aim.nearest(curves, 1.0))?;
        Some(Pick { thing, spot, aim: Some(*aim) })
    }
}

/// The sketches that have loose curves, the one drawn on last at the end.
pub(crate) fn sketches(resolved: &ResolvedModel, parts: &[Part]) -> Vec<SketchView> {
    let document = resolved.document();
    let solids = document.nodes().filter(|node| node.op.is_solid());
    let mut used: HashSet<&Id> = solids.flat_map(|node| node.inputs()).collect();
    let profiles = document
        .nodes()
        .filter(|node| matches!(node.op, Op::Profile(_)) && used.contains(&node.id));
    used.extend(profiles.flat_map(|node| node.inputs()).collect::<Vec<_>>());

    let mut sketches: Vec<SketchView> = Vec::new();
    let shown =
        document.nodes().filter(|node| node.op.is_sketched() && !node.construction && !node.hidden);
    for node in shown.filter(|node| !matches!(node.op, Op::Point(_)) && !used.contains(&node.id)) {
        let Some(curve) = resolved.curve(&node.id) else { continue };
        let known = sketches
            .iter()
            .position(|sketch| sketch.plane == curve.plane)
            .map(|at| sketches.remove(at));
        let Some(mut sketch) = known.or_else(|| SketchView::on(&curve.plane, resolved, parts))
        else {
            continue;
        };
        for id in node.inputs() {
            if sketch.point(id).is_none() {
                sketch.points.extend(resolved.point(id).map(|point| (id.clone(), point.at)));
            }
        }
        sketch.curves.push(curve);
        sketches.push(sketch);
    }
    sketches
}
