//! A mitred sweep along lines and arcs, put together from prisms and revolutions.
//!
//! OpenCASCADE's pipe cannot mitre a corner at an arc. Here the outside of a corner is what the two
//! legs have in common when each is carried on past it.

use crate::{
    EdgeCurve, Item, Kind, Operation, Options, Origin, Relation, Shape, ShapeWithHistory, Surface,
    boolean, prism, revolve,
};
use nalgebra::{Isometry3, Point3, UnitQuaternion, Vector3};
use std::f64::consts::FRAC_PI_2;
use std::slice::from_ref;

/// One edge of the path, in the direction of travel.
struct Leg {
    edge: usize,
    start: Point3<f64>,
    /// The unit tangent at the start.
    heading: Vector3<f64>,
    length: f64,
    /// An arc's centre, its right-handed axis and its radius.
    bend: Option<(Point3<f64>, Vector3<f64>, f64)>,
}

impl Leg {
    fn new(path: &Shape, edge: usize, start: Point3<f64>) -> Option<Self> {
        match path.edge_geometry(edge) {
            EdgeCurve::Line { from, to } => {
                let is_forward = (from - start).norm() < (to - start).norm();
                let along = if is_forward { to - from } else { from - to };
                Some(Self {
                    edge,
                    start,
                    heading: along.normalize(),
                    length: along.norm(),
                    bend: None,
                })
            }
            EdgeCurve::Circle { frame, radius, angles: [first, last] } => {
                let from = frame * Point3::new(radius * first.cos(), radius * first.sin(), 0.0);
                let sense = if (from - start).norm() < 1e-4 { 1.0 } else { -1.0 };
                let (center, axis) = (frame * Point3::origin(), frame * Vector3::z() * sense);
                let (heading, length) =
                    (axis.cross(&(start - center)) / radius, radius * (last - first));
                Some(Self { edge, start, heading, length, bend: Some((center, axis, radius)) })
            }
            _ => None,
        }
    }

    /// How a section moves over `distance`.
    fn motion(&self, distance: f64) -> Isometry3<f64> {
        match self.bend {
            None => (self.heading * distance).into(),
            Some((center, axis, radius)) => Isometry3::rotation_wrt_point(
                UnitQuaternion::from_scaled_axis(axis * distance / radius),
                center,
            ),
        }
    }

    /// What `section` sweeps over `distance`. Only the caps in `ends` keep their origins.
    fn solid(&self, section: &Shape, distance: f64, ends: &[Relation]) -> Option<ShapeWithHistory> {
        let made = match self.bend {
            None => prism(section, &(self.heading * distance)),
            Some((center, axis, radius)) => revolve(section, &center, &axis, distance / radius),
        };
        let made = made.ok()?.of_faces_only();
        let along = Origin { input: 1, item: Item::edge(self.edge), relation: Relation::Generated };
        let links = made.links().flat_map(|(face, origin)| match origin.relation {
            Relation::Generated => vec![(face, origin), (face, along)],
            cap => Vec::from_iter(ends.contains(&cap).then_some((face, origin))),
        });
        Some(ShapeWithHistory::linked(made.shape.clone(), links.collect()))
    }

    /// How far it may be carried on, when `wanted` would be enough.
    fn overrun(&self, wanted: f64) -> f64 {
        self.bend.map_or(wanted, |(.., radius)| wanted.min(radius * FRAC_PI_2))
    }
}

/// The history is that of [`super::sweep`]. The path must be open, and start in the profile's plane.
pub(super) fn sweep(profile: &Shape, path: &Shape) -> Option<ShapeWithHistory> {
    let legs = legs_of(path)?;
    let Surface::Plane { frame } = profile.face_geometry(0) else { return None };
    if frame.inverse_transform_point(&legs[0].start).z.abs() > 1e-5 {
        return None;
    }
    let bounds = profile.bounds()?;
    let width = (bounds.center() - legs[0].start).norm() + bounds.diagonal() / 2.0;
    let (mut section, mut pieces) = (profile.clone(), Vec::new());
    for (at, leg) in legs.iter().enumerate() {
        let ends = [(at == 0, Relation::First), (at + 1 == legs.len(), Relation::Last)];
        let ends: Vec<_> = ends.iter().filter(|end| end.0).map(|end| end.1).collect();
        pieces.push(leg.solid(&section, leg.length, &ends)?);
        section = section.moved(&leg.motion(leg.length));
        let Some(next) = legs.get(at + 1) else { break };
        let turn = UnitQuaternion::rotation_between(
            &(leg.motion(leg.length) * leg.heading),
            &next.heading,
        )?;
        if turn.angle() > 1e-6 {
            let reach = 2.0 * width * (turn.angle() / 2.0).tan();
            let ahead = leg.solid(&section, leg.overrun(reach), &[])?;
            section = section.moved(&Isometry3::rotation_wrt_point(turn, next.start));
            let behind = next.solid(&section, -next.overrun(reach), &[])?;
            pieces.push(combined(Operation::Common, &ahead, &behind)?);
        }
    }
    pieces.retain(|piece| piece.shape.solid_count() > 0);
    let (first, rest) = pieces.split_first()?;
    let whole =
        rest.iter().try_fold(first.clone(), |all, it| combined(Operation::Fuse, &all, it))?;
    (whole.shape.solid_count() == profile.count(Kind::Face)).then(|| whole.of_faces_only())
}

fn combined(
    operation: Operation,
    a: &ShapeWithHistory,
    b: &ShapeWithHistory,
) -> Option<ShapeWithHistory> {
    let options = Options { unify: true, ..Options::default() };
    Some(boolean(operation, &a.shape, from_ref(&b.shape), options).ok()?.through(&[a, b]))
}

/// A wire numbers its edges in order along it.
fn legs_of(path: &Shape) -> Option<Vec<Leg>> {
    let topology = path.topology();
    let is_loose = |&&end: &&usize| topology.edges_of_vertex(end).len() == 1;
    let mut start = path.vertex_point(*topology.vertices_of_edge(0).iter().find(is_loose)?);
    let legs = (0..path.count(Kind::Edge)).map(|edge| {
        let leg = Leg::new(path, edge, start)?;
        start = leg.motion(leg.length) * start;
        Some(leg)
    });
    legs.collect()
}
