//! A sketch's external geometry.
//!
//! Older files store only the links, so the curves are projected from the stored shapes. Newer ones
//! store the curves too, and each is then matched to the linked entity that looks like it.

use std::f64::consts::TAU;

use nalgebra::{Isometry3, Point2, Vector2};
use tugcad_model::Projection;
use tugcad_model::ops::{External, Relation};
use tugcad_model::{Id, Name, Op, Surface};

use super::STRAY;
use super::builder::{SketchBuilder, stem};
use super::joints::position;
use crate::freecad::build::placed_solid::{EntityShape, PlacedEntity};
use crate::freecad::error::Reason;
use crate::freecad::file::{Conic, Constraint, Figure, Geometry, Link, Spot};
use crate::freecad::tree::{is_datum, is_sketch};

/// How far to each side an endless line is drawn.
const REACH: f64 = 50.0;

/// Something that a link means, as it is stored and seen from the sketch.
struct Source<'a> {
    link: Link<'a>,
    /// An edge of the linked face, in place of that face.
    edge: Option<PlacedEntity>,
    figure: Figure,
    is_endless: bool,
}

impl<'a> SketchBuilder<'_, 'a, '_> {
    /// Adds the external curves that a constraint uses, or that are part of the outline.
    pub fn draw_external(&mut self, constraints: &[Constraint]) -> Result<(), Reason> {
        let (links, stored) =
            (self.object.links("ExternalGeometry"), self.object.external_geometry());
        let operands = || {
            constraints.iter().filter(|constraint| constraint.is_driving).flat_map(|c| &c.operands)
        };
        let mut sources = None;
        for (index, number) in (0..links.len().max(stored.len())).zip((i32::MIN..=-3).rev()) {
            let is_drawn = stored.get(index).is_some_and(|geometry| !geometry.construction);
            if !is_drawn && !operands().any(|operand| operand.geometry == number) {
                continue;
            }
            let (mut geometry, source) = if let Some(geometry) = stored.get(index) {
                let sources = sources.get_or_insert_with(|| self.sources(&links));
                (
                    geometry.clone(),
                    sources.iter().find(|source| source.looks_like(&geometry.figure)),
                )
            } else if let Some(source) = self.source(links[index]).filter(|_| stored.is_empty()) {
                (
                    Geometry { figure: source.figure.clone(), construction: true },
                    sources.insert(vec![source]).first(),
                )
            } else {
                continue;
            };
            if let (Figure::Line([from, to]), Some(Source { is_endless: true, .. })) =
                (&geometry.figure, source)
                && (to - from).norm() > 100.0 * REACH
            {
                geometry.figure = trace(*from, (to - from).normalize());
            }
            self.draw(number, geometry, false)?;
            self.follow(number, source)?;
        }
        Ok(())
    }

    fn follow(&mut self, number: i32, source: Option<&Source<'a>>) -> Result<(), Reason> {
        let Some(of) = self.items[&number].id.clone() else { return Ok(()) };
        let suffix = format!("{}_source", stem(number));
        match source
            .ok_or_else(|| "nothing that it is linked to looks like it".into())
            .and_then(|source| self.find(source))
        {
            Ok((from, name)) => {
                let external = Op::External(External { of, from, name });
                self.rules.push(self.builder.add_plain(self.object, &suffix, external)?);
                Ok(())
            }
            Err(Reason { text: reason, .. }) => {
                self.builder.warn(
                    self.object.name,
                    format!("{of} stays where it is stored, since {reason}"),
                );
                self.tie(&suffix, Relation::Fixed, &[&of])
            }
        }
    }

    fn find(&mut self, source: &Source<'a>) -> Result<(Id, Option<Name>), Reason> {
        let target = self.builder.object(source.link)?;
        if is_datum(target) && !target.kind.ends_with("Plane") {
            return Err("it is a datum line or point".into());
        }
        let spot = self.builder.support(source.link)?.spot;
        let Some(edge) = &source.edge else { return Ok((spot.of, spot.name)) };
        let names = self.builder.names_like(&spot.of, std::slice::from_ref(edge))?;
        Ok((spot.of, names.into_iter().next()))
    }

    /// What the links mean, followed by the edges of the linked faces.
    fn sources(&mut self, links: &[Link<'a>]) -> Vec<Source<'a>> {
        let mut sources: Vec<_> = links.iter().filter_map(|&link| self.source(link)).collect();
        for &link in links {
            let face = self
                .builder
                .stored_entity(link)
                .ok()
                .filter(|found| matches!(found.form, EntityShape::Face(_)));
            for edge in face.iter().flat_map(PlacedEntity::neighbours) {
                let seen = project(&edge, &self.towards_sketch());
                sources.extend(seen.and_then(|seen| Source::new(link, Some(edge), seen)));
            }
        }
        sources
    }

    fn source(&mut self, link: Link<'a>) -> Option<Source<'a>> {
        let (target, motion) = (self.builder.object(link).ok()?, self.towards_sketch());
        let frame = target.placement("Placement");
        let seen = if !is_datum(target) && (link.element().is_some() || !is_sketch(target)) {
            project(&self.builder.stored_entity(link).ok()?, &motion)?
        } else if target.kind.ends_with("Point") {
            Projection::Point((motion * frame).translation.vector.xy().into())
        } else if target.kind.ends_with("Line") {
            let frame = motion * self.builder.axis(target, link).ok()?.frame;
            Projection::of_axis(frame.translation.vector.into(), frame * nalgebra::Vector3::z())
        } else {
            Projection::of_face(&Surface::Plane { frame }, &motion)?
        };
        Source::new(link, None, seen)
    }

    fn towards_sketch(&self) -> Isometry3<f64> {
        self.object.placement("Placement").inverse()
    }
}

fn project(found: &PlacedEntity, motion: &Isometry3<f64>) -> Option<Projection> {
    match &found.form {
        EntityShape::Vertex => Some(Projection::Point((motion * found.measure.point).xy())),
        EntityShape::Edge(curve) => Projection::of_edge(curve, motion),
        EntityShape::Face(surface) => Projection::of_face(surface, motion),
    }
}

fn trace(point: Point2<f64>, direction: Vector2<f64>) -> Figure {
    let nearest = point - direction * direction.dot(&point.coords);
    Figure::Line([-REACH, REACH].map(|along| nearest + direction * along))
}

impl<'a> Source<'a> {
    fn new(link: Link<'a>, edge: Option<PlacedEntity>, seen: Projection) -> Option<Self> {
        let figure = match seen {
            Projection::Point(at) => Figure::Point(at),
            Projection::Segment(ends) => Figure::Line(ends),
            Projection::Trace { point, direction } => trace(point, direction),
            Projection::Conic { center, major, minor_radius, arc } => {
                let is_round = major.norm() - minor_radius < 1e-7;
                let conic = Conic {
                    center,
                    major,
                    minor_radius: (!is_round).then_some(minor_radius),
                    range: None,
                };
                let range = arc.map(|[from, _, to]| {
                    let start = conic.parameter(from);
                    [start, start + (conic.parameter(to) - start).rem_euclid(TAU)]
                });
                Figure::Conic(Conic { range, ..conic })
            }
        };
        Some(Self { link, edge, figure, is_endless: matches!(seen, Projection::Trace { .. }) })
    }

    fn looks_like(&self, other: &Figure) -> bool {
        let meet = |ours, theirs| match (position(&self.figure, ours), position(other, theirs)) {
            (Some(a), Some(b)) => (a - b).norm() < STRAY,
            (a, b) => a == b,
        };
        let ends_meet = || meet(Spot::Start, Spot::Start) && meet(Spot::End, Spot::End);
        match (&self.figure, other) {
            (Figure::Line([from, to]), Figure::Line(ends)) if self.is_endless => {
                ends.iter().all(|end| (to - from).normalize().perp(&(end - from)).abs() < STRAY)
            }
            (Figure::Line(_), Figure::Line(_)) => {
                ends_meet() || (meet(Spot::Start, Spot::End) && meet(Spot::End, Spot::Start))
            }
            (Figure::Point(_), Figure::Point(_)) => ends_meet(),
            (Figure::Conic(ours), Figure::Conic(theirs)) => {
                (ours.major.norm() - theirs.major.norm()).abs() < STRAY
                    && meet(Spot::Center, Spot::Center)
                    && ends_meet()
            }
            _ => false,
        }
    }
}
