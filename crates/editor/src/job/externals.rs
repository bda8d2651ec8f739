//! Ties a sketch to the model's faces, edges and vertices, so that it follows them.

use nalgebra::{Point2, Vector2};
use tugcad_constraints::rigid::Form;
use tugcad_model::ops::{Arc, Circle, External, Line};
use tugcad_model::{Id, Kind, Op, Part, Projection, is_identity};

use super::{Spot, ToolContext};
use crate::aim::tidy;
use crate::history::trunk;
use crate::outcome::Outcome;
use crate::pick::Pick;
use crate::sketches::SketchView;

/// How a sketch sees an entity.
pub(crate) fn projection(sketch: &SketchView, pick: &Pick) -> Option<Projection> {
    let (part, entity) = pick.entity()?;
    let motion = sketch.to_world.inv_mul(&part.placement);
    match entity.kind {
        Kind::Face => Projection::of_face(&part.solid.faces[entity.index].surface, &motion),
        Kind::Edge => Projection::of_edge(&part.solid.edges[entity.index].curve, &motion),
        Kind::Vertex => {
            Some(Projection::Point((motion * part.solid.vertices[entity.index].point).xy()))
        }
    }
}

/// The wall that an edge is the top of, if the sketch sees it edge on. A face's surface is known
/// in every frame of a drag, and an edge's curve only from exact results.
fn steadiest(sketch: &SketchView, pick: &Pick) -> Pick {
    let wanted = match pick.form() {
        Some(Form::Line) if matches!(projection(sketch, pick), Some(Projection::Segment(_))) => {
            Form::Plane
        }
        Some(Form::Circle) => Form::Cylinder,
        _ => return pick.clone(),
    };
    let is_wall = |face: &Pick| face.form() == Some(wanted) && projection(sketch, face).is_some();
    pick.faces().into_iter().find(is_wall).unwrap_or_else(|| pick.clone())
}

impl ToolContext<'_> {
    /// The last solid of a part that is not made from the sketch, and so can be followed by it.
    fn solid_before(&self, sketch: &SketchView, part: &Part, pick: &Pick) -> Outcome<Id> {
        let (document, resolved) = (&self.scene.document, &self.scene.snapshot.resolved);
        let is_own = |id: &Id| sketch.curve(id).is_some() || sketch.point(id).is_some();
        let before = trunk(document, &part.node).into_iter().rev().find_map(|step| {
            let needs = document.ancestors(step);
            (!needs.iter().any(is_own)).then_some((step, needs))
        });
        let name = pick.name()?;
        let later = "That was made after this sketch, which cannot follow it";
        let (solid, needs) = before.ok_or(later)?;
        let is_solid = |word: &Id| document.node(word).is_some_and(|node| node.op.is_solid());
        if name
            .label()
            .words()
            .into_iter()
            .any(|word| is_solid(word) && *word != solid.id && !needs.contains(word))
        {
            return Err(later.into());
        }
        // The document relates the two by their own locations, which must agree with the picture.
        let stock = sketch.stock.as_ref();
        let is_apart =
            stock.is_some_and(|stock| stock.id != part.id && !is_identity(&stock.placement));
        let plane =
            resolved.with(&self.document).plane(&sketch.plane).zip(resolved.location(&solid.id));
        let carried = resolved.placements(&part.node, &solid.id).pop();
        let agrees = plane.zip(carried).is_some_and(|((plane, location), carried)| {
            let seen = sketch.to_world.inv_mul(&(part.placement * carried.motion));
            (plane.inv_mul(&location).to_homogeneous() - seen.to_homogeneous()).amax() < 1e-7
        });
        if is_apart || !agrees {
            return Err(
                "A sketch cannot follow a part that has been moved apart from its own".into()
            );
        }
        Ok(solid.id.clone())
    }

    fn external(&self, sketch: &SketchView, pick: &Pick) -> Outcome<External> {
        let from = self.solid_before(sketch, pick.part()?, pick)?;
        Ok(External { of: Id::default(), from, name: Some(pick.name()?) })
    }

    fn tie(&mut self, of: &Id, external: External) -> Outcome {
        self.add(Op::External(External { of: of.clone(), ..external })).map(drop)
    }

    /// Keeps a point on a vertex, or at the centre of something round.
    pub fn tie_point(&mut self, sketch: &SketchView, point: &Id, to: &Pick) -> Outcome {
        let external = self.external(sketch, &steadiest(sketch, to))?;
        self.tie(point, external)
    }

    /// A construction point or line that follows an entity, to dimension or constrain to. Something
    /// round stands for its centre.
    pub fn reference(&mut self, sketch: &mut SketchView, pick: &Pick) -> Outcome<Id> {
        let source = steadiest(sketch, pick);
        let external = self.external(sketch, &source)?;
        let is_same = |op: &Op| match op {
            Op::External(it) if it.from == external.from && it.name == external.name => {
                Some(it.of.clone())
            }
            _ => None,
        };
        let is_here = |id: &Id| {
            let is_reference = self
                .document
                .node(id)
                .is_some_and(|it| matches!(it.op, Op::Point(_) | Op::Line(_)));
            is_reference && crate::history::plane_of(&self.document, id) == Some(&sketch.plane)
        };
        if let Some(known) =
            self.document.nodes().filter_map(|node| is_same(&node.op)).find(is_here)
        {
            return Ok(known);
        }
        let id = match projection(sketch, pick).ok_or(UNSEEN)? {
            Projection::Point(at) | Projection::Conic { center: at, .. } => {
                self.new_point(sketch, at)?
            }
            Projection::Segment(ends) => self.construction_line(sketch, ends)?,
            Projection::Trace { point, direction } => {
                let middle = point + direction * direction.dot(&(sketch.flat(&pick.spot) - point));
                let half = direction * 0.15 * pick.part()?.bounds.diagonal();
                self.construction_line(sketch, [middle - half, middle + half])?
            }
        };
        self.tie(&id, external)?;
        Ok(id)
    }

    /// A curve of the sketch that follows an edge.
    pub fn project(&mut self, sketch: &mut SketchView, edge: &Pick) -> Outcome<Id> {
        let external = self.external(sketch, edge)?;
        let is_round = |major: Vector2<f64>, minor: f64| (major.norm() - minor).abs() < 1e-7;
        let op = match projection(sketch, edge).ok_or(UNSEEN)? {
            Projection::Segment([from, to]) => Op::Line(Line {
                from: self.new_point(sketch, from)?,
                to: self.new_point(sketch, to)?,
            }),
            Projection::Conic { center, major, minor_radius, arc }
                if is_round(major, minor_radius) =>
            {
                match arc {
                    Some(points) => {
                        let [from, through, to] = points.map(|at| self.new_point(sketch, at));
                        Op::Arc(Arc { from: from?, through: through?, to: to? })
                    }
                    None => Op::Circle(Circle {
                        center: self.new_point(sketch, center)?,
                        radius: tidy(minor_radius).into(),
                    }),
                }
            }
            _ => return Err(UNSEEN.into()),
        };
        let id = self.add(op)?;
        self.tie(&id, external)?;
        Ok(id)
    }

    pub fn new_point(&mut self, sketch: &mut SketchView, at: Point2<f64>) -> Outcome<Id> {
        self.point(sketch, &Spot::exactly(at))
    }

    fn construction_line(
        &mut self,
        sketch: &mut SketchView,
        [from, to]: [Point2<f64>; 2],
    ) -> Outcome<Id> {
        let line = Line { from: self.new_point(sketch, from)?, to: self.new_point(sketch, to)? };
        let id = self.add(Op::Line(line))?;
        self.make_construction(&id)?;
        Ok(id)
    }

    pub fn make_construction(&mut self, curve: &Id) -> Outcome {
        Ok(self.document.edit_node(curve, |node| node.construction = true)?)
    }
}

const UNSEEN: &str = "Seen from the sketch, that is no point, line or circle";
