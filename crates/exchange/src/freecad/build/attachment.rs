//! The plane of a sketch, datum or primitive, riding on what it is attached to.
//!
//! The file stores where each object ended up. So a mode only has to yield a frame that moves in
//! the right way; the fixed step from that frame to the stored place is then measured.

use nalgebra::{Isometry3, Point3, Vector3};
use tugcad_model::ops::{FaceOf, Plane};
use tugcad_model::{Id, Location, Op, Surface};

use super::{Builder, EntityShape, Fields, PlaneNode, vector};
use crate::freecad::error::Reason;
use crate::freecad::file::{Link, Object};
use crate::freecad::tree::{is_datum, is_sketch};

pub const DEACTIVATED: usize = 0;
pub const TRANSLATE: usize = 1;
const FLAT_FACE: usize = 5;

/// The index of an object's attachment mode. Old sketches could only lie on a face.
pub fn mode(object: &Object) -> usize {
    match object.supports().is_empty() {
        true => DEACTIVATED,
        false if object.has("MapMode") => object.choice("MapMode"),
        false if is_sketch(object) => FLAT_FACE,
        false => DEACTIVATED,
    }
}

impl<'a> Builder<'a, '_> {
    /// The plane whose frame is an object's placement.
    pub fn plane(&mut self, object: &'a Object<'a>) -> Result<PlaneNode, Reason> {
        let frame = object.placement("Placement");
        if let Some(id) = self.built.planes.get(object.name) {
            return Ok(PlaneNode { id: id.clone(), frame });
        }
        if let Some(id) = origin_plane(object) {
            return Ok(PlaneNode { id: id.into(), frame });
        }
        let mut fields = self.fields(object);
        let plane = match self.transaction(|builder| builder.attached(&mut fields)) {
            Ok(Some(plane)) => plane,
            outcome => {
                let offset = fields.placement("Placement");
                if let Err(Reason { text: reason, .. }) = outcome {
                    self.warn(object.name, format!("it stays where it is stored, since {reason}"));
                    // FreeCAD would attach it again, over any placement that is written back.
                    fields.origin.placement = None;
                }
                Plane { offset, ..Plane::default() }
            }
        };
        let id = self.add(fields, if is_datum(object) { "" } else { "plane" }, Op::Plane(plane))?;
        self.built.planes.insert(object.name, id.clone());
        Ok(PlaneNode { id, frame })
    }

    /// Puts a primitive at its placement, on a plane of its own if it is attached.
    pub fn mounted(&mut self, object: &'a Object<'a>) -> Result<Fields<'a>, Reason> {
        let mut fields = self.fields(object);
        if mode(object) == DEACTIVATED {
            return Ok(fields.placed());
        }
        fields.location.plane = Some(self.plane(object)?.id);
        Ok(fields)
    }

    /// Follows an object's references, unless they lead back to it.
    pub fn following<T>(
        &mut self,
        object: &'a Object<'a>,
        what_goes: &str,
        follow: impl FnOnce(&mut Self) -> Result<T, Reason>,
    ) -> Result<T, Reason> {
        if self.attaching.contains(&object.name) || self.attaching.len() > 100 {
            return Err(format!("{what_goes} in a circle").into());
        }
        self.attaching.push(object.name);
        let found = follow(self);
        self.attaching.pop();
        found
    }

    fn attached(&mut self, fields: &mut Fields<'a>) -> Result<Option<Plane>, Reason> {
        let object = fields.object;
        if mode(object) == DEACTIVATED {
            return Ok(None);
        }

        // The offset of a translation is not in the object's own frame, so it counts as fixed.
        let offset =
            ["AttachmentOffset", "superPlacement"].into_iter().find(|name| object.has(name));
        let offset = offset.filter(|_| mode(object) != TRANSLATE);
        let shift = offset.map_or(Isometry3::identity(), |name| object.placement(name));
        let attached_frame = object.placement("Placement") * shift.inverse();
        let plane = self.following(object, "its attachments go", |builder| {
            builder.attached_frame(object, attached_frame)
        })?;
        let moved = offset.map(|name| fields.placement(name)).unwrap_or_default();
        Ok(Some(Plane { offset: Location { plane: plane.offset.plane, ..moved }, ..plane }))
    }

    /// A plane at `attached_frame`, where the attachment puts the object before its offset.
    fn attached_frame(
        &mut self,
        object: &'a Object<'a>,
        attached_frame: Isometry3<f64>,
    ) -> Result<Plane, Reason> {
        let supports = object.supports();
        let support = self.object(supports[0])?;
        let is_flat = is_datum(support) || is_sketch(support);
        let by_placement = matches!(mode(object), 2..=5 | 16..=18 | 29 | 32) && supports.len() == 1;
        if by_placement && (is_datum(support) || (is_flat && supports[0].element().is_none())) {
            return Ok(self.plane(support)?.holding(&attached_frame));
        }
        if mode(object) == FLAT_FACE {
            return if is_flat {
                Ok(self.plane(support)?.holding(&attached_frame))
            } else {
                self.on_face(supports[0], &attached_frame)
            };
        }
        if by_placement && supports[0].element().is_none() {
            return Ok(PlaneNode::world().holding(&attached_frame));
        }
        let attachment_frame = self.attachment_frame(object, &attached_frame)?;
        Ok(self.framed(object, "support", Op::Frame(attachment_frame))?.holding(&attached_frame))
    }

    /// The plane on a solid's face whose frame is `attached_frame`.
    pub fn on_face(
        &mut self,
        link: Link<'a>,
        attached_frame: &Isometry3<f64>,
    ) -> Result<Plane, Reason> {
        let (solid, found) = self.entity(link)?;
        let EntityShape::Face(Surface::Plane { frame: face }) = found.form else {
            return Err(format!("{link} is not flat").into());
        };
        let on_face = face.inv_mul(attached_frame);
        let normal = on_face * Vector3::z();
        if on_face.translation.z.abs() > 1e-5 || normal.xy().norm() > 1e-6 {
            return Err(format!("it is not on {link}").into());
        }
        let own = self.location_of(&solid)?.inv_mul(attached_frame);
        // The origin is projected, so the solid's own will do wherever it lands on the same spot.
        let is_implied = own.inverse_transform_point(&Point3::origin()).xy().coords.norm() < 1e-10;
        Ok(Plane {
            on: Some(FaceOf { solid, face: found.name() }),
            origin: (!is_implied).then(|| vector(own.translation.vector)),
            x: Some(vector(own * Vector3::x())),
            flip: normal.z < 0.0,
            ..Plane::default()
        })
    }

    fn location_of(&mut self, solid: &Id) -> Result<Isometry3<f64>, Reason> {
        if self.node(solid).is_some_and(|node| node.location == Location::default()) {
            return Ok(Isometry3::identity());
        }
        let location = self.resolved()?.location(solid);
        location.ok_or_else(|| format!("{solid} has no place").into())
    }
}

/// The built-in plane that one of a body's origin planes is.
fn origin_plane(object: &Object) -> Option<&'static str> {
    let roles = [("XY_Plane", "xy"), ("XZ_Plane", "xz"), ("YZ_Plane", "yz")];
    let (_, id) = roles.into_iter().find(|(role, _)| object.text("Role") == Some(role))?;
    let stored = object.placement("Placement");
    let built_in = tugcad_model::ResolvedModel::default().plane(id)?;
    tugcad_model::is_identity(&built_in.inv_mul(&stored)).then_some(id)
}
