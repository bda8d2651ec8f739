//! How tools find a plane to draw on, and spots on it.

use nalgebra::Vector3;
use nalgebra::{Isometry3, Point2, Point3, Vector2};
use tugcad_model::ops::{Constraint, FaceOf, Plane, Point, Relation};
use tugcad_model::{EdgeCurve, Id, Op, Part};

use super::building::scalars;
use super::{Answer, ToolContext};
use crate::aim::tidy;
use crate::command::Reference;
use crate::outcome::{Outcome, Stop};
use crate::pick::{Pick, PickFilter, Picked};
use crate::scene::Style;
use crate::sketches::SketchView;
use crate::words::millimetres;

/// A spot on a sketch.
#[derive(Clone, Debug)]
pub(crate) struct Spot {
    pub at: Point2<f64>,
    /// The point of the sketch that is there already.
    pub point: Option<Id>,
    /// Whether it sits on a point, a vertex or a centre, and must not be nudged.
    pub is_anchored: bool,
    /// How far it may be nudged to meet a constraint.
    pub slack: f64,
}

impl Spot {
    pub fn exactly(at: Point2<f64>) -> Self {
        Self { at, point: None, is_anchored: true, slack: 0.0 }
    }
}

impl ToolContext<'_> {
    /// The sketch and the spot at which a figure or a solid begins. One that has all its sizes and no
    /// place begins at the origin.
    pub fn start(
        &mut self,
        at: &Reference,
        is_sized: bool,
        prompt: &str,
    ) -> Outcome<(SketchView, Spot, Pick)> {
        let chosen = self.invocation.sketch_plane.as_ref();
        let want = if chosen.is_some() { PickFilter::Spot } else { PickFilter::Place };
        if *at == Reference::Implied {
            self.pointed = None;
            self.selection.clear();
        }
        let pick = if is_sized && *at == Reference::Implied {
            Ok(Pick::nothing())
        } else {
            self.pick(at, want, prompt)
        };
        let hover = self.hover.and_then(|hover| want.of(hover, self.scene));
        let (pick, is_settled) = match (pick, hover) {
            (Err(Stop::Waiting), Some(hover)) => (hover, false),
            (pick, _) => (pick?, true),
        };
        let sketch = self.sketch(chosen.unwrap_or(&pick))?;
        let spot = self.spot(&sketch, &pick)?;
        if is_settled {
            Ok((sketch, spot, chosen.cloned().unwrap_or(pick)))
        } else {
            Err(Stop::Waiting)
        }
    }

    /// The sketch that a pick is on. For a face that has none yet, a plane is added.
    pub fn sketch(&mut self, pick: &Pick) -> Outcome<SketchView> {
        let scene = self.scene;
        if let Some(sketch) = scene.sketch_of(pick) {
            return Ok(sketch.clone());
        }
        if pick.entity().is_some() {
            return self.sketch_on(pick);
        }
        let plane = pick.node().cloned().unwrap_or_else(|| "xy".into());
        let known = scene.sketches.iter().find(|sketch| sketch.plane == plane).cloned();
        let sketch = known
            .or_else(|| SketchView::on(&plane, &scene.snapshot.resolved, &scene.snapshot.parts));
        sketch.ok_or_else(|| PickFilter::Place.refusal())
    }

    /// A new sketch on a flat face.
    pub fn sketch_on(&mut self, pick: &Pick) -> Outcome<SketchView> {
        let (part, face) =
            (pick.part()?, pick.geometry().ok_or_else(|| PickFilter::FlatFace.refusal())?);
        let normal = part.placement.inverse_transform_vector(&face.direction);
        let height = part.placement.inverse_transform_point(&face.origin).coords.dot(&normal);
        let frame = tugcad_model::frame((normal * height).into(), normal, None).unwrap_or_default();
        let u = frame * Vector3::x();
        let on = Some(FaceOf { solid: part.node.clone(), face: pick.name()? });
        let plane = self.add(Op::Plane(Plane { on, x: Some(scalars(u)), ..Default::default() }))?;
        Ok(SketchView {
            stock: Some(part.clone()),
            ..SketchView::free(plane, part.placement * frame)
        })
    }

    /// Where a pick is on a sketch: at a point of the sketch, a corner or a centre of the part, or
    /// else at round coordinates.
    pub fn spot(&mut self, sketch: &SketchView, pick: &Pick) -> Outcome<Spot> {
        let Some(aim) = pick.aim else {
            let point = pick.node().filter(|_| matches!(pick.thing, Picked::Point(_))).cloned();
            return Ok(Spot { point, ..Spot::exactly(sketch.flat(&pick.spot).map(tidy)) });
        };
        let under = sketch.under(&aim).ok_or("Point at the plane that you are drawing on")?;
        let slack = aim.tolerance_at(&under) * aim.snap;
        let points = sketch.points.iter().map(|(id, at)| (Some(id.clone()), sketch.world(*at)));
        let landmarks =
            sketch.stock.iter().flat_map(landmarks).chain([sketch.world(Point2::origin())]);
        let landmarks = landmarks.filter(|spot| sketch.holds(spot)).map(|spot| (None, spot));
        let spot = match aim
            .nearest(points, aim.snap.max(0.5))
            .or_else(|| aim.nearest(landmarks, aim.snap))
        {
            Some((point, spot)) => {
                Spot { at: sketch.flat(&spot).map(tidy), point, is_anchored: true, slack }
            }
            None => {
                let at = sketch.flat(&under).map(|length| aim.rounded(length, &under));
                Spot { at, point: None, is_anchored: false, slack }
            }
        };
        self.marks
            .dot(if spot.is_anchored { Style::Snap } else { Style::Sketch }, sketch.world(spot.at));
        Ok(spot)
    }

    /// The spot that the user shows next.
    pub fn next_spot(&mut self, sketch: &SketchView, prompt: &str) -> Outcome<Spot> {
        match self.by_hand(prompt, false).ok_or(Stop::Waiting)? {
            Answer::Pick(pick) => self.spot(sketch, &pick),
            _ => Err(prompt.into()),
        }
    }

    /// From `corner` to the opposite one: as the command gave it, as two numbers, or by hand.
    pub fn extent(
        &mut self,
        sketch: &SketchView,
        corner: &Spot,
        given: Option<[f64; 2]>,
    ) -> Outcome<Vector2<f64>> {
        const PROMPT: &str = "Click the opposite corner, or type the width and the depth";
        let length = |answer: Option<Answer>, default: f64| match answer {
            Some(Answer::Number(amount, _)) => amount.length().ok_or("That is no length"),
            Some(Answer::Pick(_)) | None => Ok(default),
            Some(Answer::Done) => Err(PROMPT),
        };
        let extent = match given {
            Some(size) => size.into(),
            None => match self.by_hand(PROMPT, false).ok_or(Stop::Waiting)? {
                Answer::Pick(pick) => (self.spot(sketch, &pick)?.at - corner.at).map(tidy),
                first => {
                    let width = length(Some(first), 0.0)?;
                    Vector2::new(width, length(self.by_hand("Type the depth", false), width)?)
                }
            },
        };
        if !extent.iter().all(|side| side.is_finite() && side.abs() > 1e-6) {
            return Err("It needs both a width and a depth".into());
        }
        for side in [Vector2::x() * extent.x, Vector2::y() * extent.y] {
            self.marks.dimension(
                sketch.world(corner.at),
                sketch.world(corner.at + side),
                millimetres(side.norm()),
            );
        }
        Ok(extent)
    }

    /// The sketch's point at a spot, added unless it is there.
    pub fn point(&mut self, sketch: &mut SketchView, spot: &Spot) -> Outcome<Id> {
        if let Some(id) = &spot.point {
            return Ok(id.clone());
        }
        let at = [spot.at.x, spot.at.y].map(Into::into);
        let id = self.add_as(
            "p",
            Op::Point(Point { plane: sketch.plane.clone(), at }),
            Isometry3::identity(),
        )?;
        sketch.points.push((id.clone(), spot.at));
        Ok(id)
    }

    pub fn constrain(&mut self, relation: Relation, of: &[&Id]) -> Outcome<Id> {
        self.add_as(
            &name_of(relation),
            Op::Constraint(Constraint::new(relation, of.iter().copied())),
            Isometry3::identity(),
        )
    }

    /// Adds a constraint that the drawing implies, and says so at `spot`.
    pub fn infer(&mut self, relation: Relation, of: &[&Id], spot: Point3<f64>) -> Outcome {
        self.marks.text(Style::Constraint, spot, name_of(relation));
        self.constrain(relation, of).map(drop)
    }
}

fn name_of(relation: Relation) -> String {
    format!("{relation:?}").to_lowercase()
}

/// The corners of a part and the centres of its round edges.
fn landmarks(part: &Part) -> impl Iterator<Item = Point3<f64>> {
    let centers = part.solid.edges.iter().filter_map(|edge| match edge.curve {
        EdgeCurve::Circle { frame, .. } => Some(frame * Point3::origin()),
        _ => None,
    });
    part.solid
        .vertices
        .iter()
        .map(|vertex| vertex.point)
        .chain(centers)
        .map(|spot| part.placement * spot)
}
