//! How tools find a plane to draw on, and spots on it.

use nalgebra::Vector3;
use nalgebra::{Isometry3, Point3, Vector2};
use tugcad_model::ops::{Constraint, FaceOf, Plane, Relation};
use tugcad_model::{Id, Op, Scalar, Unit};

use super::building::scalars;
use super::{Answer, Spot, ToolContext};
use crate::aim::tidy;
use crate::command::{Reference, Size};
use crate::outcome::{Outcome, Stop};
use crate::pick::{Pick, PickFilter};
use crate::quantity::Quantity;
use crate::scene::Style;
use crate::sketches::SketchView;
use crate::words::number;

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
        let filter = if chosen.is_some() { PickFilter::Spot } else { PickFilter::Place };
        if *at == Reference::Implied {
            self.pointed = None;
            self.selection.clear();
        }
        let pick = if is_sized && *at == Reference::Implied {
            Ok(Pick::nothing())
        } else {
            self.pick(at, filter, prompt)
        };
        let hover = self.hover.and_then(|hover| filter.of(hover, self.scene));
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
        let known = scene.drawn.views.iter().find(|sketch| sketch.plane == plane).cloned();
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

    /// The spot that the user shows next.
    pub fn next_spot(&mut self, sketch: &SketchView, prompt: &str) -> Outcome<Spot> {
        match self.by_hand(prompt, false).ok_or(Stop::Waiting)? {
            Answer::Pick(pick) => self.spot(sketch, &pick),
            _ => Err(prompt.into()),
        }
    }

    /// The end of a line from `from`, with its length if the user types one.
    pub fn next_end(
        &mut self,
        sketch: &SketchView,
        from: &Spot,
        prompt: &str,
    ) -> Outcome<(Spot, Option<Quantity>)> {
        let answer = self.by_hand(prompt, false).ok_or(Stop::Waiting)?;
        self.end_for(sketch, from, answer)?.ok_or_else(|| prompt.into())
    }

    /// The same for an answer that is in hand. With a number, the hand only gives the direction.
    pub fn end_for(
        &mut self,
        sketch: &SketchView,
        from: &Spot,
        answer: Answer,
    ) -> Outcome<Option<(Spot, Option<Quantity>)>> {
        Ok(match answer {
            Answer::Pick(pick) => Some((self.spot(sketch, &pick)?, None)),
            Answer::Number(length, aim) => {
                if length.length().is_none_or(|length| length == 0.0) {
                    return Err("That is no length".into());
                }
                let hand = aim
                    .map(|aim| self.spot(sketch, &Pick { aim: Some(aim), ..Pick::nothing() }))
                    .transpose()?;
                let hand = hand.filter(|hand| hand.at != from.at);
                Some((hand.unwrap_or(Spot::exactly(from.at + Vector2::x())), Some(length)))
            }
            Answer::Done | Answer::Text(_) => None,
        })
    }

    /// The two signed sides from `corner` to the opposite one, and that corner: as the command gave
    /// them, as two numbers, or by hand.
    pub fn extent(
        &mut self,
        sketch: &SketchView,
        corner: &Spot,
        given: Option<[&Size; 2]>,
    ) -> Outcome<([Quantity; 2], Spot)> {
        const PROMPT: &str = "<Click> the opposite corner, or <type> the width and the depth";
        let mut opposite = None;
        let sides = match given {
            Some([width, depth]) => [self.scene.size(width)?, self.scene.size(depth)?],
            None => match self.by_hand(PROMPT, false).ok_or(Stop::Waiting)? {
                Answer::Pick(pick) => {
                    let extent = opposite.insert(self.spot(sketch, &pick)?).at - corner.at;
                    [extent.x, extent.y].map(|side| Quantity::by_hand(tidy(side)))
                }
                Answer::Number(width, _) => {
                    let depth = self.number(None, "<Type> the depth", width.value)?;
                    [
                        width.as_a("width", Unit::Millimetres)?,
                        depth.as_a("depth", Unit::Millimetres)?,
                    ]
                }
                _ => return Err(PROMPT.into()),
            },
        };
        let extent = Vector2::new(sides[0].value, sides[1].value);
        if !extent.iter().all(|side| side.is_finite() && side.abs() > 1e-6) {
            return Err("It needs both a width and a depth".into());
        }
        for side in [Vector2::x() * extent.x, Vector2::y() * extent.y] {
            self.marks.dimension(
                sketch.world(corner.at),
                sketch.world(corner.at + side),
                number(side.norm()),
            );
        }
        Ok((sides, opposite.unwrap_or(Spot::exactly((corner.at + extent).map(tidy)))))
    }

    /// A size that was typed stays as a dimension. One that the hand showed stays free.
    pub fn keep_size(&mut self, relation: Relation, of: &[&Id], size: &Quantity) -> Outcome {
        if size.is_exact { self.dimension(relation, of, size.abs().scalar()) } else { Ok(()) }
    }

    pub fn dimension(&mut self, relation: Relation, of: &[&Id], size: Scalar) -> Outcome {
        let constraint = Constraint::new(relation, of.iter().copied()).measuring(size);
        self.add_as(&name_of(relation), Op::Constraint(constraint), Isometry3::identity()).map(drop)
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
