//! Moving, relating, selecting and measuring what is there.

use crate::command::grammar::{Phrase, Reading, Sentence, required};
use crate::command::pattern::{Pattern, Table};
use crate::command::{Axis, Command, Direction, ParseError, Relation};

const DIRECTIONS: Table<Direction> = Table(&[
    ("right|to the right", Direction::Right),
    ("left|to the left", Direction::Left),
    ("back|backward|backwards", Direction::Back),
    ("forward|forwards", Direction::Forward),
    ("up|upward|upwards", Direction::Up),
    ("down|downward|downwards", Direction::Down),
]);
const RELATIONS: Table<Relation> = Table(&[
    ("flush|aligned|level|coplanar|collinear", Relation::Aligned),
    ("concentric|coaxial", Relation::Concentric),
    ("coincident", Relation::Coincident),
    ("parallel", Relation::Parallel),
    ("perpendicular", Relation::Perpendicular),
    ("tangent", Relation::Tangent),
    ("equal", Relation::Equal),
    ("horizontal", Relation::Horizontal),
    ("vertical", Relation::Vertical),
]);

pub(super) fn tables() -> [(&'static str, Pattern); 2] {
    [("direction", DIRECTIONS.pattern()), ("relation", RELATIONS.pattern())]
}

pub(super) const SENTENCES: &[Sentence] = &[
    (
        "(move [tool|what=<object>] | (shift|slide|nudge) what=<object>) \
         {direction=<direction> \
         | (along|in|on) along=<world_axis> | [by] distance=<length>} \
         | (move|put|place) what=<object> (to=<place> | to to=<object>) \
         | (raise|lift|lower=lower) what=<object> [by] lift=<length>",
        movement,
    ),
    (
        "(rotate [what=<object>] | (turn|spin) what=<object>) \
         {<about> | [by|through] angle=<angle> \
         | way=(clockwise=clockwise | anticlockwise | counterclockwise | (anti|counter) clockwise)}",
        |p| {
            let clockwise = p.get("way").is_some_and(|way| way.has("clockwise"));
            let degrees =
                p.value("angle")?.map(|angle| if clockwise { angle.times(-1.0) } else { angle });
            Ok(Command::Turn { what: p.reference("what"), axis: p.reference("axis"), degrees })
        },
    ),
    ("(copy|duplicate|clone|make a copy of) [tool|what=<object>]", |p| {
        Ok(Command::Copy { what: p.reference("what") })
    }),
    ("delete [tool] | (delete|remove|erase|get rid of) what=<things>", |p| {
        Ok(Command::Delete { what: p.references("what") })
    }),
    (
        "(detach|unmate) [tool|what=<object>] | (free|release|take off) what=<object> \
         | take what=<object> (off [its mates]|apart)",
        |p| Ok(Command::Detach { what: p.reference("what") }),
    ),
    (
        "measure [tool] | (measure [the distance] | [what is the|what's the] distance | how far [is it]) \
         [from|between] what=<object> [(to|and) to=<object>] | how far is what=<object> from to=<object> \
         | (how (big|long|wide|thick|deep) is | (measure|what is|what's) the <dimension> of) what=<object>",
        |p| Ok(Command::Measure { what: p.reference("what"), to: p.optional_reference("to") }),
    ),
    (
        "(align|line up) [a=<object> [(with|to|and) b=<thing>]] \
         | line a=<object> up with b=<thing>",
        |p| constrain(p, Relation::Aligned),
    ),
    (
        "(put|place|set|seat|stick) a=<object> (on [top of]|onto|against) b=<thing> \
         | mate [tool | a=<object> [(with|to|and) b=<thing>]] | attach a=<object> (with|to) b=<thing>",
        |p| constrain(p, Relation::Against),
    ),
    (
        "(insert|put|place|fit|seat) a=<object> (in|into|inside) b=<object> \
         | (center|centre) a=<object> (on|in|with) b=<object>",
        |p| constrain(p, Relation::Concentric),
    ),
    (
        "make a=<object> [and b=<object>] relation=<relation> [(to|with) b=<thing>] \
         | relation=<relation>",
        |p| constrain(p, required(p.look_up("relation", &RELATIONS))?),
    ),
    (
        "(make|put|place|set|keep) a=<object> (distance=<length> [away] from b=<thing> \
         | and b=<object> distance=<length> apart)",
        |p| constrain(p, Relation::Distance(required(p.value("distance")?)?)),
    ),
    (
        "(make|put|place|set|keep) a=<object> [at] angle=<angle_with_unit> (to|from) b=<thing>",
        |p| constrain(p, Relation::Angle(required(p.value("angle")?)?)),
    ),
    ("lock [what=<object>] | (fix|freeze) what=<object>", |p| {
        Ok(Command::Lock { what: p.reference("what") })
    }),
    ("unlock [what=<object>] | (unfix|unfreeze) what=<object>", |p| {
        Ok(Command::Unlock { what: p.reference("what") })
    }),
    ("(pin|off=unpin) [what=<object>]", |p| {
        Ok(Command::Pin { what: p.reference("what"), on: !p.has("off") })
    }),
    ("(suppress|off=unsuppress) [what=<object>]", |p| {
        Ok(Command::Suppress { what: p.reference("what"), on: !p.has("off") })
    }),
    ("(select|pick|choose) what=<things>", |p| Ok(Command::Select { what: p.references("what") })),
    ("hide [what=<object>]", |p| Ok(Command::Hide { what: p.reference("what") })),
];

fn constrain(phrase: Phrase, relation: Relation) -> Reading<Command> {
    let takes_one = matches!(relation, Relation::Horizontal | Relation::Vertical);
    let b = if takes_one { phrase.optional_reference("b") } else { Some(phrase.reference("b")) };
    Ok(Command::Constrain { relation, a: phrase.reference("a"), b })
}

fn movement(phrase: Phrase) -> Reading<Command> {
    let along = phrase.axis("along").map(|axis| match axis {
        Axis::X => Direction::Right,
        Axis::Y => Direction::Back,
        Axis::Z => Direction::Up,
    });
    let said = phrase.look_up("direction", &DIRECTIONS);
    if said.is_some() && along.is_some() {
        return Err(ParseError::Invalid("give a direction or an axis, not both"));
    }
    let lift = phrase.value("lift")?;
    let lifted =
        lift.as_ref().map(|_| if phrase.has("lower") { Direction::Down } else { Direction::Up });
    Ok(Command::Move {
        what: phrase.reference("what"),
        direction: said.or(along).or(lifted),
        distance: phrase.value("distance")?.or(lift),
        to: phrase.optional_reference("to"),
    })
}
