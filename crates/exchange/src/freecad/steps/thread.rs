//! The modelled thread of a hole.
//!
//! Its size is only a place in a table that the file does not hold. So the pitch, the radius and the
//! length are measured on the stored tool, whose crest is a flat of an eighth of the pitch.

use nalgebra::{Isometry3, Point3, Vector3};
use tugcad_model::ops::{Frame, Helix, Spot};
use tugcad_model::{Id, Kind, Op, Scalar, Surface};

use super::drawn::ProfileBuilder;
use crate::freecad::build::{Ambiguity, Builder, EntityShape, PlacedSolid, PlaneNode, formula};
use crate::freecad::error::Reason;
use crate::freecad::file::Object;

const UNMEASURED: &str = "its thread cannot be measured on the stored shape";
/// How far the stored vertices of one crest may be from its radius. Millimetres.
const NEAR: f64 = 1e-3;

/// A thread in the frame of its hole, whose z points out of the material.
struct Thread {
    pitch: f64,
    crest_radius: f64,
    /// The direction in which it starts.
    start: Vector3<f64>,
    length: f64,
}

impl Thread {
    fn measure(tool: &PlacedSolid, mouth: &Isometry3<f64>) -> Option<Self> {
        let flanks =
            tool.all(Kind::Face).filter(|it| matches!(it.form, EntityShape::Face(Surface::Spline)));
        let corners =
            flanks.flat_map(|face| face.corners()).map(|at| mouth.inverse_transform_point(&at));
        let radius = |at: &Point3<f64>| at.xy().coords.norm();
        let mut corners: Vec<_> = corners.collect();
        // Other holes of the same feature are further off than half as much again.
        let nearest = corners.iter().map(radius).fold(f64::INFINITY, f64::min);
        corners.retain(|at| radius(at) < 1.7 * nearest);
        let crest_radius = corners.iter().map(radius).fold(0.0, f64::max);
        corners.retain(|at| radius(at) > crest_radius - NEAR);
        corners.sort_by(|a, b| a.z.total_cmp(&b.z));
        corners.dedup_by(|a, b| (*a - *b).norm() < NEAR);
        let [deepest, next, ..] = corners[..] else { return None };
        let pitch = 8.0 * (next.z - deepest.z);
        let top = corners.last()?;
        let start = top.xy().coords.normalize().push(0.0);
        (pitch > NEAR).then_some(Self {
            pitch,
            crest_radius,
            start,
            length: 7.0 / 16.0 * pitch - deepest.z,
        })
    }
}

/// A helix for each centre. `depth` is the hole's, when the thread follows that.
pub fn threads<'a>(
    builder: &mut Builder<'a, '_>,
    object: &'a Object<'a>,
    centers: &[Id],
    is_reversed: bool,
    depth: Option<&Scalar>,
) -> Result<Vec<Id>, Reason> {
    let tool = builder.stored_tool_solid(object).ok_or(UNMEASURED)?;
    let is_full = builder.is_flipped(Ambiguity::Version);
    let one = |center: &Id| {
        let point = match builder.node(center).map(|node| &node.op) {
            Some(Op::Circle(circle)) => circle.center.clone(),
            _ => center.clone(),
        };
        let Some(Op::Point(on)) = builder.node(&point).map(|node| &node.op) else {
            return Err("its thread is centred on an arc".into());
        };
        let spot = |of: &Id| vec![Spot { of: of.clone(), name: None, along: None }];
        let frame = Frame { origin: spot(&point), normal: spot(&on.plane), ..Frame::default() };
        let axis = builder.framed(object, "axis", Op::Frame(frame))?;
        let flip = Isometry3::rotation(
            Vector3::x() * if is_reversed { std::f64::consts::PI } else { 0.0 },
        );
        let mouth = axis.frame * flip;
        let thread = Thread::measure(&tool, &mouth).ok_or(UNMEASURED)?;
        let height = match depth {
            Some(depth) => {
                formula("{} + {}", &[depth, &(thread.length - builder.evaluate(depth)?).into()])
            }
            None => thread.length.into(),
        };
        let helix = Helix {
            profile: profile(builder, object, &axis, &mouth, &thread, is_full)?,
            axis: axis.id,
            pitch: thread.pitch.into(),
            height: Some(height),
            left_handed: object.choice("ThreadDirection") == 1,
            reverse: !is_reversed,
            ..Helix::default()
        };
        builder.add_plain(object, "thread", Op::Helix(helix))
    };
    centers.iter().map(one).collect()
}

/// ISO 68-1's groove, carried on into the bore. From FreeCAD 1.1 on its flanks are `is_full`, and
/// all but fill the pitch.
fn profile<'a>(
    builder: &mut Builder<'a, '_>,
    object: &'a Object<'a>,
    axis: &PlaneNode,
    mouth: &Isometry3<f64>,
    &Thread { pitch, crest_radius, start, .. }: &Thread,
    is_full: bool,
) -> Result<Id, Reason> {
    let upright = tugcad_model::frame(Point3::origin(), start.cross(&Vector3::z()), Some(start));
    let plane = axis.holding(&(mouth * upright.ok_or(UNMEASURED)?));
    let plane = builder.add_plain(object, "section", Op::Plane(plane))?;
    let (flat, foot) = (7.0 / 16.0 * pitch, if is_full { 1e-3 } else { pitch / 8.0 });
    let root = crest_radius - (flat - foot) * 3f64.sqrt();
    let lower = [[0.9 * root, foot], [root, foot], [crest_radius, flat]];
    let upper = lower.into_iter().rev().map(|[radius, height]| [radius, pitch - height]);
    let mut outline = ProfileBuilder::new(builder, object, plane);
    outline.polygon(lower.into_iter().chain(upper).map(|corner| corner.map(Scalar::from)))?;
    outline.profile()
}
