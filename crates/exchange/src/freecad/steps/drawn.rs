//! The primitives that we have no node for, drawn as profiles over named parameters: prisms,
//! wedges, ellipsoids and part turns.

use tugcad_model::ops::{
    Arc, Boolean, Circle, Ellipse, Extrude, Line, Plane, Point, Profile, Revolve,
};
use tugcad_model::{Id, Op, Scalar};

use super::shape_of;
use crate::freecad::build::{Builder, Fields, formula};
use crate::freecad::error::Reason;
use crate::freecad::file::Object;

const MAX_SIDES: usize = 1000;

/// Draws one profile of an object.
pub(super) struct ProfileBuilder<'p, 'a, 'w> {
    builder: &'p mut Builder<'a, 'w>,
    object: &'a Object<'a>,
    plane: Id,
    points: Vec<([f64; 2], Id)>,
    curves: Vec<Id>,
}

impl<'p, 'a, 'w> ProfileBuilder<'p, 'a, 'w> {
    pub(super) fn new(
        builder: &'p mut Builder<'a, 'w>,
        object: &'a Object<'a>,
        plane: impl Into<Id>,
    ) -> Self {
        Self { builder, object, plane: plane.into(), points: Vec::new(), curves: Vec::new() }
    }

    fn value(&mut self, property: &str) -> Result<Scalar, Reason> {
        self.builder.parameter(self.object, property)
    }

    /// A point, or the one that is already there: a cone's tip is two corners in one.
    fn point(&mut self, at: [Scalar; 2]) -> Result<Id, Reason> {
        let place = [self.builder.evaluate(&at[0])?, self.builder.evaluate(&at[1])?];
        let is_here = |[u, v]: &[f64; 2]| (u - place[0]).hypot(v - place[1]) < 1e-9;
        if let Some((_, id)) = self.points.iter().find(|(other, _)| is_here(other)) {
            return Ok(id.clone());
        }
        let id = self.builder.add_plain(
            self.object,
            "corner",
            Op::Point(Point { plane: self.plane.clone(), at }),
        )?;
        self.points.push((place, id.clone()));
        Ok(id)
    }

    fn curve(&mut self, op: Op) -> Result<(), Reason> {
        self.curves.push(self.builder.add_plain(self.object, "side", op)?);
        Ok(())
    }

    fn lines(&mut self, corners: &[Id]) -> Result<(), Reason> {
        let mut sides = corners.windows(2).filter(|ends| ends[0] != ends[1]);
        sides.try_for_each(|ends| {
            self.curve(Op::Line(Line { from: ends[0].clone(), to: ends[1].clone() }))
        })
    }

    pub(super) fn polygon(
        &mut self,
        corners: impl IntoIterator<Item = [Scalar; 2]>,
    ) -> Result<(), Reason> {
        let mut corners =
            corners.into_iter().map(|at| self.point(at)).collect::<Result<Vec<_>, _>>()?;
        corners.extend(corners.first().cloned());
        self.lines(&corners)
    }

    fn circle(&mut self, center: [Scalar; 2], radius: Scalar) -> Result<(), Reason> {
        let center = self.point(center)?;
        self.curve(Op::Circle(Circle { center, radius }))
    }

    /// The half section of a sphere or ellipsoid between two latitudes.
    fn half_section(&mut self, across: &Scalar, up: &Scalar) -> Result<(), Reason> {
        let (low, high) = (self.value("Angle1")?, self.value("Angle2")?);
        let at = |angle: &Scalar| {
            [formula("{} * cos({})", &[across, angle]), formula("{} * sin({})", &[up, angle])]
        };
        let on_axis = |angle: &Scalar| [0.0.into(), at(angle)[1].clone()];
        let [from, to] = [self.point(at(&low))?, self.point(at(&high))?];
        let corners =
            [to.clone(), self.point(on_axis(&high))?, self.point(on_axis(&low))?, from.clone()];
        self.lines(&corners)?;
        let op = if across == up {
            Op::Arc(Arc {
                from,
                through: self.point(at(&formula("({} + {}) / 2", &[&low, &high])))?,
                to,
            })
        } else {
            let center = self.point(Default::default())?;
            let major = self.point([across.clone(), 0.0.into()])?;
            Op::Ellipse(Ellipse {
                center,
                major,
                minor_radius: up.clone(),
                from: Some(from),
                to: Some(to),
            })
        };
        self.curve(op)
    }

    pub(super) fn profile(self) -> Result<Id, Reason> {
        self.builder.add_plain(self.object, "profile", Op::Profile(Profile { curves: self.curves }))
    }
}

/// A regular prism or a cylinder, either of which may lean.
pub fn prism<'a>(builder: &mut Builder<'a, '_>, fields: &mut Fields<'a>) -> Result<Op, Reason> {
    let object = fields.object;
    let mut profile_builder = ProfileBuilder::new(builder, object, "xy");
    if object.has("Polygon") {
        let (radius, sides) =
            (profile_builder.value("Circumradius")?, object.choice("Polygon").min(MAX_SIDES));
        let corner = |index: usize| {
            let angle = Scalar::from(360.0 * index as f64 / sides as f64);
            ["{} * cos({})", "{} * sin({})"].map(|template| formula(template, &[&radius, &angle]))
        };
        profile_builder.polygon((0..sides).map(corner))?;
    } else {
        profile_builder.circle(Default::default(), fields.peek("Radius")?)?;
    }
    let lean = ["FirstAngle", "SecondAngle"].map(|angle| fields.stored(angle).to_radians().tan());
    let direction = (lean != [0.0; 2]).then(|| [lean[0], lean[1], 1.0].map(Scalar::from));
    let length = fields.take("length", "Height")?;
    Ok(Op::Extrude(Extrude {
        profile: profile_builder.profile()?,
        length,
        direction,
        ..Extrude::default()
    }))
}

/// A round primitive that is cut short, or an ellipsoid.
pub fn turned<'a>(builder: &mut Builder<'a, '_>, fields: &mut Fields<'a>) -> Result<Op, Reason> {
    let object = fields.object;
    let mut profile_builder = ProfileBuilder::new(builder, object, "xz");
    let zero = Scalar::default;
    match shape_of(object) {
        kind @ ("Cylinder" | "Cone") => {
            let radii = if kind == "Cone" { ["Radius1", "Radius2"] } else { ["Radius"; 2] };
            let [bottom, top, height] = [
                profile_builder.value(radii[0])?,
                profile_builder.value(radii[1])?,
                profile_builder.value("Height")?,
            ];
            profile_builder.polygon([
                [zero(), zero()],
                [bottom, zero()],
                [top, height.clone()],
                [zero(), height],
            ])?;
        }
        "Torus" => {
            let (radius, tube) =
                (profile_builder.value("Radius1")?, profile_builder.value("Radius2")?);
            profile_builder.circle([radius, zero()], tube)?;
        }
        "Sphere" => {
            let radius = profile_builder.value("Radius")?;
            profile_builder.half_section(&radius, &radius)?;
        }
        _ if ![0.0, fields.stored("Radius2")].contains(&fields.stored("Radius3")) => {
            return Err("it is an ellipsoid with no axis of revolution along z".into());
        }
        _ => {
            let (across, up) =
                (profile_builder.value("Radius2")?, profile_builder.value("Radius1")?);
            profile_builder.half_section(&across, &up)?;
        }
    }
    let angle = fields.take("angle", if object.has("Angle3") { "Angle3" } else { "Angle" })?;
    Ok(Op::Revolve(Revolve {
        profile: profile_builder.profile()?,
        axis: "z".into(),
        angle,
        ..Revolve::default()
    }))
}

/// What its outline seen along z and its outline seen along x have in common.
pub fn wedge<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Result<Op, Reason> {
    let mut slab = |across: &str, along: &str, normal: [f64; 3], x: [f64; 3]| {
        let [low, high, top_low, top_high] = ["min", "max", "2min", "2max"]
            .map(|end| builder.parameter(object, &format!("{across}{end}")));
        let reach = ["min", "max", "2min", "2max"]
            .map(|end| builder.parameter(object, &format!("{along}{end}")));
        let reach = reach.into_iter().collect::<Result<Vec<_>, _>>()?;
        let length = formula(
            "2 * max(abs({}), abs({}), abs({}), abs({})) + 2",
            &reach.iter().collect::<Vec<_>>(),
        );
        let plane = Plane {
            normal: Some(normal.map(Scalar::from)),
            x: Some(x.map(Scalar::from)),
            ..Plane::default()
        };
        let plane = builder.add_plain(object, "view", Op::Plane(plane))?;
        let mut profile_builder = ProfileBuilder::new(builder, object, plane);
        let (floor, roof) = (profile_builder.value("Ymin")?, profile_builder.value("Ymax")?);
        profile_builder.polygon([
            [low?, floor.clone()],
            [high?, floor],
            [top_high?, roof.clone()],
            [top_low?, roof],
        ])?;
        let extrude = Extrude {
            profile: profile_builder.profile()?,
            length,
            symmetric: true,
            ..Extrude::default()
        };
        builder.add_plain(object, "slab", Op::Extrude(extrude))
    };
    let front = slab("X", "Z", [0.0, 0.0, 1.0], [1.0, 0.0, 0.0])?;
    Ok(Op::Common(Boolean::new(front, slab("Z", "X", [-1.0, 0.0, 0.0], [0.0, 0.0, 1.0])?)))
}
