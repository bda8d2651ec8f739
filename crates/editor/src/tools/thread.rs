//! Cuts a metric screw thread into a shaft or a hole.

use tugcad_constraints::rigid::Form;
use tugcad_model::ops::Thread;
use tugcad_model::{Entity, Op, Unit};

use crate::command::{Reference, Size};
use crate::job::{Scale, SizePrompt, ToolContext};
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
        &format!("<Type> the pitch, or press <ok> for {}", number(coarse)),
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

    let start = cx.axis_node(rim, inward, Some(&part.node), &part.placement)?;
    let thread = Thread {
        solid: part.node.clone(),
        wall: wall.name()?,
        start,
        pitch: pitch.scalar(),
        length: length.scalar(),
        left_handed: false,
        reverse: false,
    };
    let groove = cx.add(Op::Thread(thread))?;
    cx.apply_tool(&part.node, groove, Op::Cut)?;
    Ok(format!("Cut a thread of pitch {}, {} long", number(pitch.value), millimetres(length.value)))
}
