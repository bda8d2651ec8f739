//! Where a pick is on a sketch, and the constraint that keeps a snapped point there.

use nalgebra::{Isometry3, Point2, Point3};
use tugcad_model::ops::{Point, Relation};
use tugcad_model::{Curve, EdgeCurve, Entity, Id, Op, Part};

use super::ToolContext;
use crate::aim::{Aim, tidy};
use crate::dimensions::sketch_item;
use crate::outcome::Outcome;
use crate::pick::{Pick, Picked};
use crate::scene::Style;
use crate::sketches::SketchView;

/// A spot on a sketch.
#[derive(Clone, Debug)]
pub(crate) struct Spot {
    pub at: Point2<f64>,
    pub snap: Option<Snap>,
    /// How far it may be moved to meet an inferred constraint.
    pub slack: f64,
}

/// What a spot has snapped to.
#[derive(Clone, Debug)]
pub(crate) enum Snap {
    Point(Id),
    Origin,
    /// A vertex, or the centre of a round edge.
    Landmark(Box<Pick>),
    /// Anywhere along a straight edge.
    Edge(Box<Pick>),
    /// Anywhere along a line, an arc or a circle of the sketch.
    Curve(Id),
}

impl Spot {
    pub fn exactly(at: Point2<f64>) -> Self {
        Self { at, snap: None, slack: 0.0 }
    }

    /// The point of the sketch that is there already.
    pub fn point(&self) -> Option<&Id> {
        if let Some(Snap::Point(id)) = &self.snap { Some(id) } else { None }
    }
}

impl ToolContext<'_> {
    /// In this order: a point of the sketch, a corner or centre of the part, the origin, a curve or
    /// an edge, and else round coordinates.
    pub fn spot(&mut self, sketch: &SketchView, pick: &Pick) -> Outcome<Spot> {
        let Some(aim) = pick.aim else {
            let snap = match &pick.thing {
                Picked::Point(id) => Some(Snap::Point(id.clone())),
                _ => None,
            };
            return Ok(Spot { snap, ..Spot::exactly(sketch.flat(&pick.spot).map(tidy)) });
        };
        let under = sketch.under(&aim).ok_or("Point at the plane that you are drawing on")?;
        let rounded = sketch.flat(&under).map(|length| aim.rounded(length, &under));
        let snapped =
            snap_to_point(sketch, &aim).or_else(|| self.snap_along(sketch, &aim, under, rounded));
        let (snap, at) =
            snapped.map_or((None, rounded), |(snap, at)| (Some(snap), sketch.flat(&at).map(tidy)));
        self.marks.dot(if snap.is_some() { Style::Snap } else { Style::Sketch }, sketch.world(at));
        Ok(Spot { at, snap, slack: aim.tolerance_at(&under) * aim.snap })
    }

    fn snap_along(
        &self,
        sketch: &SketchView,
        aim: &Aim,
        under: Point3<f64>,
        rounded: Point2<f64>,
    ) -> Option<(Snap, Point3<f64>)> {
        let resolved = &self.scene.snapshot.resolved;
        let curves = sketch
            .curves
            .iter()
            .filter(|it| it.circle().is_some() || matches!(it.curve, Curve::Line { .. }));
        let curves = curves.filter_map(|curve| {
            Some((curve, tugcad_model::nearest_on(&sketch.polyline(curve), &under)?.1))
        });
        if let Some((curve, _)) = aim.nearest(curves, 0.7 * aim.snap) {
            let foot = sketch_item(resolved, &curve.id)?.foot(rounded);
            return Some((Snap::Curve(curve.id.clone()), sketch.world(foot)));
        }
        let part = sketch.stock.as_ref()?;
        let edges = part.solid.edges.iter().enumerate().filter_map(|(index, edge)| {
            let EdgeCurve::Line { from, to } = edge.curve else { return None };
            let ends = Some([from, to].map(|end| part.placement * end))
                .filter(|ends| ends.iter().all(|end| sketch.holds(end)))?;
            Some(((index, ends), tugcad_model::nearest_on(&ends, &under)?.1))
        });
        let ((edge, ends), _) = aim.nearest(edges, 0.7 * aim.snap)?;
        let foot = tugcad_model::nearest_on(&ends, &sketch.world(rounded))?.1;
        Some((Snap::Edge(Pick::of_entity(part, Entity::edge(edge)).into()), foot))
    }

    /// The sketch's point at a spot, added unless it is there. Its snap stays as a constraint.
    pub fn point(&mut self, sketch: &mut SketchView, spot: &Spot) -> Outcome<Id> {
        if let Some(id) = spot.point() {
            return Ok(id.clone());
        }
        let at = [spot.at.x, spot.at.y].map(Into::into);
        let point = Op::Point(Point { plane: sketch.plane.clone(), at });
        let id = self.add_as("p", point, Isometry3::identity())?;
        sketch.points.push((id.clone(), spot.at));
        // An entity that the sketch cannot follow still gives the point its place.
        match &spot.snap {
            Some(Snap::Origin) => {
                drop(self.constrain(Relation::Coincident, &[&id, &sketch.plane.clone()])?)
            }
            Some(Snap::Curve(curve)) => drop(self.constrain(Relation::OnCurve, &[&id, curve])?),
            Some(Snap::Landmark(entity)) => drop(self.tie_point(sketch, &id, entity)),
            Some(Snap::Edge(edge)) => {
                if let Ok(line) = self.reference(sketch, edge) {
                    self.constrain(Relation::OnCurve, &[&id, &line])?;
                }
            }
            Some(Snap::Point(_)) | None => {}
        }
        Ok(id)
    }
}

fn snap_to_point(sketch: &SketchView, aim: &Aim) -> Option<(Snap, Point3<f64>)> {
    let points = sketch.points.iter().map(|(id, at)| (id, sketch.world(*at)));
    if let Some((id, at)) = aim.nearest(points, aim.snap.max(0.5)) {
        return Some((Snap::Point(id.clone()), at));
    }
    let on_part = sketch.stock.as_ref().and_then(|part| {
        let (entity, at) =
            aim.nearest(landmarks(part).filter(|(_, at)| sketch.holds(at)), aim.snap)?;
        Some((Snap::Landmark(Pick::of_entity(part, entity).into()), at))
    });
    on_part.or_else(|| aim.nearest([(Snap::Origin, sketch.world(Point2::origin()))], aim.snap))
}

/// The corners of a part and the centres of its round edges. The seam of a circle is no corner.
fn landmarks(part: &Part) -> impl Iterator<Item = (Entity, Point3<f64>)> {
    let (solid, topology) = (&part.solid, &part.solid.topology);
    let is_corner = |vertex: &usize| {
        topology.edges_of_vertex(*vertex).iter().filter(|edge| topology.is_border(**edge)).count()
            > 1
    };
    let corners = (0..solid.vertices.len())
        .filter(is_corner)
        .map(|at| (Entity::vertex(at), part.placement * solid.vertices[at].point));
    corners.chain(crate::pick::centers(part))
}
