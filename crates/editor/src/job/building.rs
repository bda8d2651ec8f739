//! How tools add to the history.

use nalgebra::{Isometry3, Point3, Vector3};
use tugcad_model::ops::{Axis, Boolean, EntityOf, FaceOf, Plane};
use tugcad_model::{Id, Node, Op, Scalar, is_identity, shortened};

use super::ToolContext;

use crate::outcome::Outcome;
use crate::pick::{Pick, PickFilter};

impl ToolContext<'_> {
    /// Adds a node, with an id made from its type.
    pub fn add(&mut self, op: Op) -> Outcome<Id> {
        self.add_as(op.type_name(), op, Isometry3::identity())
    }

    pub fn add_as(&mut self, stem: &str, op: Op, location: Isometry3<f64>) -> Outcome<Id> {
        Ok(self.document.add(Node::new(self.document.fresh_id(stem), op).at(location))?)
    }

    /// Adds a step to the history of a part, right after the solid `host`.
    ///
    /// The step takes over the host's location. So the step, its sketch and its tool are all in the
    /// host's own frame, and stay together wherever the part is moved.
    pub fn add_step(&mut self, host: &Id, op: Op) -> Outcome<Id> {
        let mut step = Node::new(self.document.fresh_id(op.type_name()), op);
        self.document.edit_node(host, |host| {
            step.location = std::mem::take(&mut host.location);
            (step.part, step.label) = (host.part.take(), host.label.clone());
        })?;
        Ok(self.document.insert(step)?)
    }

    /// Fuses a tool to `host`, or cuts it out.
    pub fn apply_tool(&mut self, host: &Id, tool: Id, operation: fn(Boolean) -> Op) -> Outcome<Id> {
        self.add_step(host, operation(Boolean { a: host.clone(), b: tool, ..Default::default() }))
    }

    /// A node for the picked axis, for use by a step on `host`, whose own frame is at `to_world`.
    /// It follows an entity of the host, and is otherwise where the pick is now.
    pub fn axis_node(
        &mut self,
        pick: &Pick,
        way: Vector3<f64>,
        host: Option<&Id>,
        to_world: &Isometry3<f64>,
    ) -> Outcome<Id> {
        let axis = self.scene.axis_of(pick).ok_or_else(|| PickFilter::Axis.refusal())?;
        if let Some(id) =
            pick.node().filter(|_| is_identity(to_world) && way.dot(&axis.direction) > 0.0)
        {
            return Ok(id.clone());
        }
        let mut node = Axis {
            direction: Some(scalars(to_world.inverse_transform_vector(&way))),
            ..Default::default()
        };
        match host.filter(|host| pick.part().is_ok_and(|part| part.node == **host)) {
            Some(host) => node.on = Some(EntityOf { solid: host.clone(), name: pick.name()? }),
            None => {
                node.origin = Some(scalars(to_world.inverse_transform_point(&axis.origin).coords))
            }
        }
        self.add(Op::Axis(node))
    }

    /// Likewise for a flat face or a plane.
    pub fn plane_node(&mut self, pick: &Pick, host: &Id, to_world: &Isometry3<f64>) -> Outcome<Id> {
        if pick.part().is_ok_and(|part| part.node == *host) {
            let on = Some(FaceOf { solid: host.clone(), face: pick.name()? });
            return self.add(Op::Plane(Plane { on, ..Default::default() }));
        }
        let (origin, normal) = match (pick.node(), pick.geometry()) {
            (Some(id), _) if is_identity(to_world) => return Ok(id.clone()),
            (Some(id), _) => {
                let frame = self
                    .scene
                    .snapshot
                    .resolved
                    .plane(id)
                    .ok_or_else(|| PickFilter::Plane.refusal())?;
                (frame * Point3::origin(), frame * Vector3::z())
            }
            (None, Some(face)) => (face.origin, face.direction),
            (None, None) => return Err(PickFilter::Plane.refusal()),
        };
        let origin = Some(scalars(to_world.inverse_transform_point(&origin).coords));
        let normal = Some(scalars(to_world.inverse_transform_vector(&normal)));
        self.add(Op::Plane(Plane { origin, normal, ..Default::default() }))
    }
}

pub(crate) fn scalars(vector: Vector3<f64>) -> [Scalar; 3] {
    <[f64; 3]>::from(vector).map(|value| shortened(value, 9, 1e-13).into())
}
