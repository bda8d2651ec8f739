//! How tools find a plane to draw on, and spots on it.

use nalgebra::Vector3;
use nalgebra::{Isometry3, Point2, Point3, Vector2};
use tugcad_model::ops::{Constraint, FaceOf, Plane, Point, Relation};
use tugcad_model::{EdgeCurve, Id, Op, Part};

use super::building::scalars;
use super::{Answer, Bench};
use crate::aim::tidy;
use crate::command::Reference;
use crate::outcome::{Outcome, Stop};
use crate::pick::{Pick, Thing, Want};
use crate::scene::Style;
use crate::sketches::Sheet;
use crate::words::millimetres;

/// A spot on a sheet.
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

impl Bench<'_> {
    /// The sheet and the spot at which a figure or a solid begins. One that has all its sizes and no
    /// place begins at the origin.
    pub fn start(
        &mut self,
        at: &Reference,
        is_sized: bool,
        prompt: &str,
    ) -> Outcome<(Sheet, Spot, Pick)> {
        let chosen = self.context.sketch_plane.as_ref();
        let want = if chosen.is_some() { Want::Spot } else { Want::Place };
        if *at == Reference::Implied {
            self.pointed = None;
            self.selection.clear();
        }
        let pick = if is_sized && *at == Reference::Implied {
            Ok(Pick::nothing())
        } else {
            self.pick(at, want, prompt)
        };
        let hover = self.hover.and_then(|hover| want.of(hover, self.stage));
        let (pick, is_settled) = match (pick, hover) {
            (Err(Stop::Waiting), Some(hover)) => (hover, false),
            (pick, _) => (pick?, true),
        };
        let sheet = self.sheet(chosen.unwrap_or(&pick))?;
        let spot = self.spot(&sheet, &pick)?;
        if is_settled {
            Ok((sheet, spot, chosen.cloned().unwrap_or(pick)))
        } else {
            Err(Stop::Waiting)
        }
    }

    /// The sheet that a pick is on. For a face that has none yet, a plane is added.
    pub fn sheet(&mut self, pick: &Pick) -> Outcome<Sheet> {
        let stage = self.stage;
        if let Some(sheet) = stage.sheet_of(pick) {
            return Ok(sheet.clone());
        }
        if pick.entity().is_some() {
            return self.sheet_on(pick);
        }
        let plane = pick.node().cloned().unwrap_or_else(|| "xy".into());
        let known = stage.sheets.iter().find(|sheet| sheet.plane == plane).cloned();
        let sheet =
            known.or_else(|| Sheet::on(&plane, &stage.snapshot.resolved, &stage.snapshot.parts));
        sheet.ok_or_else(|| Want::Place.refusal())
    }

    /// A new sheet on a flat face.
    pub fn sheet_on(&mut self, pick: &Pick) -> Outcome<Sheet> {
        let (part, face) = (pick.part()?, pick.geometry().ok_or_else(|| Want::FlatFace.refusal())?);
        let normal = part.placement.inverse_transform_vector(&face.direction);
        let height = part.placement.inverse_transform_point(&face.origin).coords.dot(&normal);
        let frame = tugcad_model::frame((normal * height).into(), normal, None).unwrap_or_default();
        let u = frame * Vector3::x();
        let on = Some(FaceOf { solid: part.node.clone(), face: pick.name()? });
        let plane = self.add(Op::Plane(Plane { on, x: Some(scalars(u)), ..Default::default() }))?;
        Ok(Sheet { stock: Some(part.clone()), ..Sheet::free(plane, part.placement * frame) })
    }

    /// Where a pick is on a sheet: at a point of the sketch, a corner or a centre of the part, or
    /// else at round coordinates.
    pub fn spot(&mut self, sheet: &Sheet, pick: &Pick) -> Outcome<Spot> {
        let Some(aim) = pick.aim else {
            let point = pick.node().filter(|_| matches!(pick.thing, Thing::Point(_))).cloned();
            return Ok(Spot { point, ..Spot::exactly(sheet.flat(&pick.spot).map(tidy)) });
        };
        let under = sheet.under(&aim).ok_or("Point at the plane that you are drawing on")?;
        let slack = aim.tolerance_at(&under) * aim.snap;
        let points = sheet.points.iter().map(|(id, at)| (Some(id.clone()), sheet.world(*at)));
        let landmarks =
            sheet.stock.iter().flat_map(landmarks).chain([sheet.world(Point2::origin())]);
        let landmarks = landmarks.filter(|spot| sheet.holds(spot)).map(|spot| (None, spot));
        let spot = match aim
            .nearest(points, aim.snap.max(0.5))
            .or_else(|| aim.nearest(landmarks, aim.snap))
        {
            Some((point, spot)) => {
                Spot { at: sheet.flat(&spot).map(tidy), point, is_anchored: true, slack }
            }
            None => {
                let at = sheet.flat(&under).map(|length| aim.rounded(length, &under));
                Spot { at, point: None, is_anchored: false, slack }
            }
        };
        self.marks
            .dot(if spot.is_anchored { Style::Snap } else { Style::Sketch }, sheet.world(spot.at));
        Ok(spot)
    }

    /// The spot that the user shows next.
    pub fn next_spot(&mut self, sheet: &Sheet, prompt: &str) -> Outcome<Spot> {
        match self.by_hand(prompt, false).ok_or(Stop::Waiting)? {
            Answer::Pick(pick) => self.spot(sheet, &pick),
            _ => Err(prompt.into()),
        }
    }

    /// From `corner` to the opposite one: as the command gave it, as two numbers, or by hand.
    pub fn extent(
        &mut self,
        sheet: &Sheet,
        corner: &Spot,
        given: Option<[f64; 2]>,
    ) -> Outcome<Vector2<f64>> {
        const PROMPT: &str = "Click the opposite corner, or type the width and the depth";
        let length = |answer: Option<Answer>, usual: f64| match answer {
            Some(Answer::Number(amount, _)) => amount.length().ok_or("That is no length"),
            Some(Answer::Pick(_)) | None => Ok(usual),
            Some(Answer::Done) => Err(PROMPT),
        };
        let extent = match given {
            Some(size) => size.into(),
            None => match self.by_hand(PROMPT, false).ok_or(Stop::Waiting)? {
                Answer::Pick(pick) => (self.spot(sheet, &pick)?.at - corner.at).map(tidy),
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
                sheet.world(corner.at),
                sheet.world(corner.at + side),
                millimetres(side.norm()),
            );
        }
        Ok(extent)
    }

    /// The sketch's point at a spot, added unless it is there.
    pub fn point(&mut self, sheet: &mut Sheet, spot: &Spot) -> Outcome<Id> {
        if let Some(id) = &spot.point {
            return Ok(id.clone());
        }
        let at = [spot.at.x, spot.at.y].map(Into::into);
        let id = self.add_as(
            "p",
            Op::Point(Point { plane: sheet.plane.clone(), at }),
            Isometry3::identity(),
        )?;
        sheet.points.push((id.clone(), spot.at));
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
