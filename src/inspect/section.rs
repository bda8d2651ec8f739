//! Where a plane cuts a part.

use super::{Entity, Geometry};
use crate::error::{OrError, Result};
use crate::{Design, Error, Kind, Part};
use nalgebra::{Point3, Translation3, Vector3};
use tugcad_model::ops::{Boolean, Cuboid, Instance};
use tugcad_model::{Node, Op, Query, frame};

/// A face is on the plane if it is this near, which is ten times OpenCASCADE's own tolerance.
const ON_PLANE: f64 = 1e-6;

impl Design {
    /// The faces that show where a plane cuts a part, with their exact areas and edges.
    ///
    /// Their [part](Entity::part) is what is left behind the plane, to draw a section view with. It is
    /// no part of the design, so their names mean nothing there.
    ///
    /// ```
    /// let mut design = tugcad::Design::new();
    /// let ball = design.build(tugcad::build::Sphere::new(5))?;
    /// let faces = design.section(&ball, [0.0, 0.0, 3.0], [0.0, 0.0, 1.0])?;
    /// assert!((faces[0].size() - 16.0 * std::f64::consts::PI).abs() < 1e-6);
    /// # Ok::<(), tugcad::Error>(())
    /// ```
    pub fn section(
        &mut self,
        part: &str,
        origin: [f64; 3],
        normal: [f64; 3],
    ) -> Result<Vec<Entity>> {
        let is_finite = origin.iter().chain(&normal).all(|number| number.is_finite());
        let normal = Vector3::from(normal).try_normalize(0.0).filter(|_| is_finite);
        let plane = normal.and_then(|normal| Some((frame(origin.into(), normal, None)?, normal)));
        let (plane, normal) =
            plane.ok_or_else(|| Error::invalid("a section needs a point and a direction"))?;
        let model = self.model()?;
        let part = &model.existing_part(part)?.shown.part;
        let [low, high] = part.bounds.heights(&plane);
        if low > -ON_PLANE || high < -ON_PLANE {
            return Ok(Vec::new());
        }

        // A cube with its top on the plane, which holds all of the part that is behind that.
        let (middle, reach) =
            (plane.inverse_transform_point(&part.bounds.center()), part.bounds.diagonal());
        let corner = Translation3::new(middle.x - reach, middle.y - reach, -2.0 * reach);
        let mut document = self.inner.base().clone();
        let mut add = |stem: &str, op, location| {
            document.add(Node::new(document.fresh_id(stem), op).at(location)).or_error()
        };
        let own = model.snapshot.resolved.location(&part.node).unwrap_or_default();
        let copy = Op::Instance(Instance { of: part.node.clone() });
        let a = add("section_part", copy, part.placement * own.inverse())?;
        let cube = Op::Box(Cuboid { size: [2.0 * reach; 3].map(Into::into) });
        let b = add("section_side", cube, plane * corner)?;
        let common = Op::Common(Boolean { a, b, ..Default::default() });
        let id = add("section", common, Default::default())?;
        // The locations are settled, and the copy would make it unclear which part a mate means.
        document.mates_mut().clear();

        let query = Query::measured().only([id.clone()]);
        let snapshot = self.inner.free_evaluator().evaluate(&document, query).or_error()?;
        let Some(behind) = snapshot.solid(&id).filter(|_| snapshot.problem(&id).is_none()) else {
            let cause = snapshot.problem(&id).map_or("", |problem| &problem.message);
            return Err(Error::NotFound(format!("`{}` has no section there: {cause}", part.id)));
        };
        let mut faces = Part::new(behind.into(), &snapshot).entities(Kind::Face);
        faces.retain(|face| {
            matches!(face.geometry(), Geometry::Plane { origin, normal: outward }
                if normal.dot(&Vector3::from(outward)) > 1.0 - ON_PLANE
                    && plane.inverse_transform_point(&Point3::from(origin)).z.abs() < ON_PLANE)
        });
        Ok(faces)
    }
}
