//! The axes and planes that features turn about, run along and mirror in.

use nalgebra::{Isometry3, Vector3};
use tugcad_model::ops::{Frame, Plane};
use tugcad_model::{Id, Location, Op, ResolvedModel, Surface};

use super::{Builder, EntityShape, vector};
use crate::freecad::error::Reason;
use crate::freecad::file::{Link, Object};
use crate::freecad::tree::{is_datum, is_sketch};

/// A plane node, and where it is.
#[derive(Debug, Clone)]
pub struct PlaneNode {
    pub id: Id,
    pub frame: Isometry3<f64>,
}

impl PlaneNode {
    pub fn world() -> Self {
        Self { id: "xy".into(), frame: Isometry3::identity() }
    }

    pub fn normal(&self) -> Vector3<f64> {
        self.frame * Vector3::z()
    }

    /// A plane at `frame` that is carried along by this one.
    pub fn holding(&self, frame: &Isometry3<f64>) -> Plane {
        let step = self.frame.inv_mul(frame);
        let unless = |usual: Vector3<f64>, value: Vector3<f64>| {
            ((value - usual).norm() > 1e-10).then(|| vector(value))
        };
        let normal = unless(Vector3::z(), step * Vector3::z());
        let x = step * Vector3::x();
        Plane {
            origin: unless(Vector3::zeros(), step.translation.vector),
            x: if normal.is_some() { Some(vector(x)) } else { unless(Vector3::x(), x) },
            normal,
            offset: Location {
                plane: Some(self.id.clone()).filter(|id| id != "xy"),
                ..Location::default()
            },
            ..Plane::default()
        }
    }
}

/// A frame whose z is `direction`.
fn pointing(origin: Vector3<f64>, direction: Vector3<f64>) -> Isometry3<f64> {
    tugcad_model::frame(origin.into(), direction, None).unwrap_or_default()
}

impl<'a> Builder<'a, '_> {
    /// Adds a node that makes a plane, and asks where that is.
    pub fn framed(
        &mut self,
        owner: &'a Object<'a>,
        suffix: &str,
        op: Op,
    ) -> Result<PlaneNode, Reason> {
        let id = self.add_plain(owner, suffix, op)?;
        let resolved = self.resolved()?;
        match (resolved.plane(&id), resolved.problem(&id)) {
            (Some(frame), _) => Ok(PlaneNode { id, frame }),
            (_, problem) => Err(problem.map(|problem| problem.message).unwrap_or_default().into()),
        }
    }

    /// A plane square to `direction` that rides on `base`. Both are in the model's coordinates.
    pub fn square_to(
        &mut self,
        owner: &'a Object<'a>,
        base: &PlaneNode,
        (origin, direction): (Vector3<f64>, Vector3<f64>),
    ) -> Result<PlaneNode, Reason> {
        let direction = direction.try_normalize(1e-12).ok_or("its direction is zero")?;
        let frame = pointing(origin, direction);
        Ok(PlaneNode { id: self.add_plain(owner, "axis", Op::Plane(base.holding(&frame)))?, frame })
    }

    /// The axis that a link means, as the normal of a plane through it. That of a face is its
    /// normal, and that of a round edge its own axis.
    pub fn axis(&mut self, owner: &'a Object<'a>, link: Link<'a>) -> Result<PlaneNode, Reason> {
        let target = self.object(link)?;
        let place = target.placement("Placement");
        let own_axis = |axis: usize| (place.translation.vector, place * Vector3::ith(axis, 1.0));
        if target.kind == "App::Line" {
            return self.origin_axis(owner, own_axis(0));
        }
        if is_datum(target)
            || (is_sketch(target) && link.element().is_none() && !link.sub.starts_with("Axis"))
        {
            let plane = self.plane(target)?;
            return match link.sub {
                "H_Axis" | "X" => self.square_to(owner, &plane, own_axis(0)),
                "V_Axis" | "Y" => self.square_to(owner, &plane, own_axis(1)),
                _ => Ok(plane),
            };
        }
        if is_sketch(target) {
            let spots = vec![self.support(link)?.spot];
            let frame = Frame { origin: spots.clone(), normal: spots, ..Frame::default() };
            return self.framed(owner, "axis", Op::Frame(frame));
        }
        self.entity_axis(owner, link)
    }

    /// The plane that a link means. A sketch's axis stands for the upright plane through it.
    pub fn mirror_plane(
        &mut self,
        owner: &'a Object<'a>,
        link: Link<'a>,
    ) -> Result<PlaneNode, Reason> {
        match link.sub {
            "H_Axis" => self.axis(owner, Link { sub: "V_Axis", ..link }),
            "V_Axis" => self.axis(owner, Link { sub: "H_Axis", ..link }),
            sub if sub.starts_with("Axis") => {
                let (line, sketch) = (self.axis(owner, link)?, self.object(link)?);
                let normal = line.normal().cross(&(sketch.placement("Placement") * Vector3::z()));
                self.square_to(owner, &line, (line.frame.translation.vector, normal))
            }
            _ => self.axis(owner, link),
        }
    }

    /// One of a body's three axes, as the built-in plane square to it where that points its way.
    fn origin_axis(
        &mut self,
        owner: &'a Object<'a>,
        axis: (Vector3<f64>, Vector3<f64>),
    ) -> Result<PlaneNode, Reason> {
        let built_in = |id: &str| {
            Some(PlaneNode { id: id.into(), frame: ResolvedModel::default().plane(id)? })
        };
        let mut planes = ["xy", "yz"].into_iter().filter_map(built_in);
        match planes.find(|plane| (plane.normal() - axis.1).norm() + axis.0.norm() < 1e-10) {
            Some(plane) => Ok(plane),
            None => self.square_to(owner, &PlaneNode::world(), axis),
        }
    }

    /// The axis of a solid's edge or face, pointing as it does on the stored shape.
    fn entity_axis(&mut self, owner: &'a Object<'a>, link: Link<'a>) -> Result<PlaneNode, Reason> {
        let stored = self.stored_entity(link)?;
        let (origin, direction) = stored.axis().ok_or_else(|| format!("{link} has no axis"))?;
        let frame = pointing(origin.coords, direction);
        let riding = match stored.form {
            EntityShape::Face(Surface::Plane { .. }) => self.on_face(link, &frame),
            _ => self.transaction(|builder| {
                let seen = builder.support(link)?;
                let attachment_frame = Frame {
                    origin: vec![seen.spot.clone()],
                    normal: vec![seen.spot],
                    ..Frame::default()
                };
                Ok(builder.framed(owner, "support", Op::Frame(attachment_frame))?.holding(&frame))
            }),
        };
        let plane = riding.unwrap_or_else(|Reason { text: reason, .. }| {
            self.warn(owner.name, format!("its axis stays where it is stored, since {reason}"));
            PlaneNode::world().holding(&frame)
        });
        Ok(PlaneNode { id: self.add_plain(owner, "axis", Op::Plane(plane))?, frame })
    }
}
