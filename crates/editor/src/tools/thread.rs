//! Cuts a metric screw thread into a shaft or a hole.

use nalgebra::{Isometry3, Point2, Vector3};
use tugcad_constraints::rigid::Form;
use tugcad_model::ops::{self, Axis, Frame, Helix, Line, Point, Profile};
use tugcad_model::{Entity, Op, Unit, across};

use crate::command::{Reference, Size};
use crate::job::{Scale, SizePrompt, ToolContext, scalars};
use crate::outcome::Outcome;
use crate::pick::{Pick, PickFilter};
use crate::words::{millimetres, number};

/// ISO 261: the coarse pitch for each nominal diameter.
const COARSE: [(f64, f64); 14] = [
    (2.0, 0.4),
    (2.5, 0.45),
    (3.0, 0.5),
    (4.0, 0.7),
    (5.0, 0.8),
    (6.0, 1.0),
    (8.0, 1.25),
    (10.0, 1.5),
    (12.0, 1.75),
    (16.0, 2.0),
    (20.0, 2.5),
    (24.0, 3.0),
    (30.0, 3.5),
    (36.0, 4.0),
];
/// ISO 68-1: the groove is 5/8 of the 60° triangle's height, which is √3/2 pitches.
const DEPTH: f64 = 0.625 * 0.866_025_403_784_438_6;
/// The groove starts this many pitches clear of the wall, so that no face lies in another.
const CLEAR: f64 = 0.05;

pub(super) fn cut(
    cx: &mut ToolContext<'_>,
    what: &Reference,
    pitch: Option<&Size>,
    length: Option<&Size>,
) -> Outcome<String> {
    const PROMPT: &str = "Pick a shaft or a hole, near the end at which the thread starts";
    let pick = cx.pick(what, PickFilter::Entity, PROMPT)?;
    let wall =
        pick.faces().into_iter().find(|face| face.form() == Some(Form::Cylinder)).ok_or(PROMPT)?;
    let ((part, face), round) = wall.entity().zip(wall.geometry()).ok_or(PROMPT)?;
    let edges = part
        .solid
        .topology
        .edges_of_face(face.index)
        .iter()
        .map(|&edge| Pick::of_entity(part, Entity::edge(edge)));
    let mut rims: Vec<_> = edges
        .filter_map(|edge| {
            Some((edge.geometry().filter(|it| it.form == Form::Circle)?.origin, edge))
        })
        .collect();
    rims.sort_by(|a, b| (a.0 - pick.spot).norm().total_cmp(&(b.0 - pick.spot).norm()));
    let [(origin, rim), .., (far, _)] = &rims[..] else {
        return Err("A thread needs a round face with two round ends".into());
    };
    let inward = (far - origin).try_normalize(1e-6).ok_or(PROMPT)?;

    // A hole is drilled to the minor diameter, and a shaft turned to the major.
    let miss = |&(nominal, pitch): &(f64, f64)| {
        (nominal - if round.hollow { pitch } else { 0.0 } - 2.0 * round.radius).abs()
    };
    let coarse =
        COARSE.iter().min_by(|a, b| miss(a).total_cmp(&miss(b))).map_or(1.0, |size| size.1);
    let pitch = cx.number(
        pitch,
        &format!("Type the pitch, or press Enter for {}", number(coarse)),
        coarse,
    )?;
    let pitch = pitch.as_a("pitch", Unit::Millimetres)?;
    if pitch.value <= 0.0 || pitch.value > round.radius {
        return Err(format!(
            "The pitch must be more than 0 and at most {}",
            millimetres(round.radius)
        )
        .into());
    }
    let default = crate::aim::tidy((far - origin).norm());
    let given = length.cloned().or(cx.invocation.is_sentence.then_some(Size::Plain(default)));
    let length = cx.size(
        given.as_ref(),
        &SizePrompt { name: "length", origin: *origin, scale: Scale::Along(inward), default },
    )?;
    if cx.question.is_some() {
        // A helical cut takes too long to preview.
        return Err(crate::outcome::Stop::Waiting);
    }

    // The groove's section is drawn with u outward and v along the axis, one pitch before the rim.
    let own = |way: Vector3<f64>| {
        Op::Axis(Axis {
            direction: Some(scalars(part.placement.inverse_transform_vector(&way))),
            ..Default::default()
        })
    };
    // Away from the wall's seam, which is usually along x.
    let [u, v] = across(&inward);
    let out = u * 0.6 + v * 0.8;
    let [normal, x] = [cx.add(own(out.cross(&inward)))?, cx.add(own(out))?]
        .map(|of| vec![ops::Spot { of, name: None, along: None }]);
    let origin = vec![ops::Spot { of: part.node.clone(), name: Some(rim.name()?), along: None }];
    let plane = cx.add(Op::Frame(Frame { origin, normal, x, ..Default::default() }))?;
    let (sense, mouth) = if round.hollow { (1.0, 0.75) } else { (-1.0, 0.875) };
    let section =
        [(-CLEAR, -1.0), (DEPTH, -1.0), (DEPTH, 1.0), (-CLEAR, 1.0)].map(|(depth, side)| {
            let half_width = mouth / 2.0 - depth * 30f64.to_radians().tan();
            Point2::new(sense * depth, side * half_width - 1.0)
        });
    let mut corners = Vec::new();
    for at in section {
        let at = [
            pitch.times(at.x).plus(crate::aim::tidy(round.radius)).scalar(),
            pitch.times(at.y).scalar(),
        ];
        corners.push(cx.add_as(
            "p",
            Op::Point(Point { plane: plane.clone(), at }),
            Isometry3::identity(),
        )?);
    }
    let sides = (0..4).map(|at| {
        cx.add(Op::Line(Line { from: corners[at].clone(), to: corners[(at + 1) % 4].clone() }))
    });
    let curves = sides.collect::<Outcome<_>>()?;
    let profile = cx.add(Op::Profile(Profile { curves }))?;
    let axis = cx.add(Op::Axis(Axis {
        plane: Some(plane),
        direction: Some(scalars(Vector3::y())),
        ..Default::default()
    }))?;
    let height = Some(length.plus(pitch.value).scalar());
    let helix = Helix { profile, axis, pitch: pitch.scalar(), height, ..Default::default() };
    let groove = cx.add_as("thread", Op::Helix(helix), Isometry3::identity())?;
    cx.apply_tool(&part.node, groove, Op::Cut)?;
    Ok(format!("Cut a thread of pitch {}, {} long", number(pitch.value), millimetres(length.value)))
}
