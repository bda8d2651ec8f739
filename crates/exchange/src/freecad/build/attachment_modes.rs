//! What each of FreeCAD's attachment modes rides on, as one of our frames.

use nalgebra::{Isometry3, Point3};
use tugcad_model::ops::{Frame, Spot};
use tugcad_model::{EdgeCurve, Id, Kind, Op};

use super::attachment::{TRANSLATE, mode};
use super::placed_solid::PlacedEntity;
use super::{Builder, EntityShape};
use crate::freecad::error::Reason;
use crate::freecad::file::{Link, Object};
use crate::freecad::tree::{is_datum, is_sketch};

/// One support of an attachment.
#[derive(Clone)]
pub struct Support {
    pub spot: Spot,
    kind: Kind,
    is_round: bool,
    /// The entity, when it is one of a solid.
    found: Option<PlacedEntity>,
}

impl Support {
    fn of_node(of: Id, kind: Kind, is_round: bool) -> Self {
        Self { spot: Spot { of, name: None, along: None }, kind, is_round, found: None }
    }

    fn at(&self, share: f64) -> Spot {
        Spot { along: Some(share.into()), ..self.spot.clone() }
    }

    /// A vertex, or the two ends of an edge.
    fn points(&self) -> Vec<Spot> {
        if self.kind == Kind::Edge {
            vec![self.at(0.0), self.at(1.0)]
        } else {
            vec![self.spot.clone()]
        }
    }
}

impl<'a> Builder<'a, '_> {
    pub fn support(&mut self, link: Link<'a>) -> Result<Support, Reason> {
        let target = self.object(link)?;
        if target.kind.ends_with("Line") && is_datum(target) {
            return Ok(Support::of_node(self.axis(target, link)?.id, Kind::Edge, false));
        }
        if is_sketch(target) && (link.element().is_some() || link.sub.starts_with("Axis")) {
            let id = self.sketch_item(link)?;
            let kind = link.element().map_or(Kind::Edge, |entity| entity.kind);
            let is_round =
                self.node(&id).is_some_and(|node| matches!(node.op, Op::Arc(_) | Op::Circle(_)));
            return Ok(Support::of_node(id, kind, is_round));
        }
        if is_datum(target) || is_sketch(target) {
            let kind = if target.kind.ends_with("Point") { Kind::Vertex } else { Kind::Face };
            return Ok(Support::of_node(self.plane(target)?.id, kind, false));
        }
        let (of, found) = self.entity(link)?;
        Ok(Support {
            spot: Spot { of, name: Some(found.name()), along: None },
            kind: found.entity.kind,
            is_round: matches!(found.form, EntityShape::Edge(EdgeCurve::Circle { .. })),
            found: Some(found),
        })
    }

    /// A frame that moves as the object's attachment does. `attached_frame` is where that puts it now.
    pub fn attachment_frame(
        &mut self,
        object: &'a Object<'a>,
        attached_frame: &Isometry3<f64>,
    ) -> Result<Frame, Reason> {
        let seen = object.supports().into_iter().map(|link| self.support(link));
        let seen = seen.collect::<Result<Vec<_>, _>>()?;
        let parameter = object.number("MapPathParameter").unwrap_or(0.0);
        let frame =
            attachment_frame(mode(object), &seen, parameter, attached_frame * Point3::origin());
        frame.ok_or_else(|| "its supports do not fit its attachment mode".into())
    }
}

/// Modes are stored by their place in FreeCAD's list, which has only ever grown at its end.
fn attachment_frame(
    mode: usize,
    seen: &[Support],
    parameter: f64,
    attached_frame: Point3<f64>,
) -> Option<Frame> {
    let first = seen.first()?;
    let of_kind = |kind| seen.iter().find(|support| support.kind == kind);
    let spots: Vec<_> = seen.iter().map(|support| support.spot.clone()).collect();
    let points: Vec<_> = seen.iter().flat_map(Support::points).collect();
    let frame = |origin: &[Spot], normal: &[Spot], x: &[Spot]| Frame {
        origin: origin.into(),
        normal: normal.into(),
        x: x.into(),
        ..Frame::default()
    };
    Some(match mode {
        // Translate, CenterOfMass, Vertex and ProximityPoint keep their direction.
        TRANSLATE | 37 | 39..=41 => frame(if mode == 37 { &spots } else { &points[..1] }, &[], &[]),
        // TangentPlane and FaceNormal.
        6 | 46 => {
            let (face, vertex) =
                (of_kind(Kind::Face)?.spot.clone(), of_kind(Kind::Vertex)?.spot.clone());
            let through = (first.kind == Kind::Vertex).then(|| vertex.clone());
            Frame { origin: vec![vertex], onto: vec![face], through, ..Frame::default() }
        }
        // NormalToEdge, the Frenet planes, Tangent, Normal, Binormal and OnEdge.
        7..=10 | 24..=26 | 35 => {
            let edge = of_kind(Kind::Edge)?;
            let share = edge.found.as_ref().and_then(|found| found.share(&attached_frame));
            let on_edge = edge.at(share.unwrap_or(parameter));
            let origin =
                of_kind(Kind::Vertex).map_or(on_edge.clone(), |vertex| vertex.spot.clone());
            let inward =
                if edge.is_round { vec![on_edge.clone(), edge.spot.clone()] } else { Vec::new() };
            frame(&[origin], &[on_edge], &inward)
        }
        // Concentric, SectionOfRevolution, AxisOfCurvature and CenterOfCurvature.
        11 | 12 | 19 | 36 => {
            let center = [of_kind(Kind::Edge)?.spot.clone()];
            let start =
                of_kind(Kind::Vertex).map(|vertex| vec![center[0].clone(), vertex.spot.clone()]);
            frame(&center, &center, &start.unwrap_or_default())
        }
        // ThreePointsPlane and ThreePointsNormal.
        13 => frame(points.get(..3)?, points.get(..3)?, &[]),
        14 => {
            let [a, b, c] = points.first_chunk::<3>()?.clone();
            Frame { through: Some(c.clone()), ..frame(&points[..1], &[a.clone(), b], &[a, c]) }
        }
        // TwoPointLine, ProximityLine, and IntersectionLine.
        29 | 31 => frame(&points[..1], points.get(..2)?, &[]),
        30 => Frame { origin: spots[..1].into(), onto: spots.get(..2)?.into(), ..Frame::default() },
        // The six modes of an origin and two axes.
        47..=52 => {
            let toward = |other: &Support| match other.kind {
                Kind::Vertex => vec![first.spot.clone(), other.spot.clone()],
                _ => vec![other.spot.clone()],
            };
            frame(&spots[..1], &toward(seen.get(1)?), &seen.get(2).map(toward).unwrap_or_default())
        }
        // ParallelPlane.
        53 => Frame { through: spots.get(1).cloned(), ..frame(&spots[..1], &spots[..1], &[]) },
        // The rest, such as the modes of inertia, Folding and MidPoint, follow the middle of their
        // supports and the direction of the first.
        _ => frame(&spots, if first.kind == Kind::Vertex { &[] } else { &spots[..1] }, &[]),
    })
}
