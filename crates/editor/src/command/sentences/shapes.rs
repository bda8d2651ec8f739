//! Sketches, figures, ready-made solids and holes. A round thing's bare size is its diameter.

use crate::command::grammar::{Phrase, Reading, Sentence};
use crate::command::numbers::positive;
use crate::command::{Amount, Command, Figure, ParseError, Primitive, Size};

pub(super) const TERMS: &[(&str, &str)] = &[
    ("create", "[add|create|make|draw|sketch|place|put|insert|give me] [a|an|another] [new]"),
    ("with", "[and] [with|of] [a|an]"),
    ("radius", "<with> radius [of] radius=<length> | <with> radius=<length> [in] radius"),
    (
        "diameter",
        "<with> diameter [of] diameter=<length> \
         | <with> diameter=<length> ([in] diameter|across|wide)",
    ),
    ("round", "<radius> | <diameter> | [of] diameter=<length>"),
    ("round_first", "[radius=<length> radius | diameter=<length> [diameter]]"),
    (
        "height",
        "<with> (height|length) [of] height=<length> \
         | [and|by] height=<length> (high|tall|long|in height) | by height=<length>",
    ),
    // In "six deep four" the depth is four; in "six deep, four wide" it is six.
    (
        "depth",
        "<with> (depth|deep) [of] depth=<length> | to a depth of depth=<length> \
         | [and|by] depth=<length> (deep|in depth) (!<number> | !!(<diameter>|<radius>))",
    ),
    ("through", "through=([right|all the way] through [all|everything])"),
    ("hole", "hole | whole"),
];

pub(super) const SENTENCES: &[Sentence] = &[
    (
        "([start|begin|create|make] [a] [new] sketch | start sketching) [tool | on=<at>] \
         | draw on=<at>",
        |p| Ok(Command::Sketch { on: p.reference("on") }),
    ),
    (
        "<create> [length=<length>] (line|lines|polyline) [tool] \
         {[from] at=<at> | <with> [length [of]] length=<length> [long]}",
        |p| draw(p, Figure::Line { length: p.size("length")? }),
    ),
    ("<create> arc [tool] {at=<at> | <radius> | radius=<length>}", |p| {
        draw(p, Figure::Arc { radius: p.radius()? })
    }),
    ("<create> <round_first> circle [tool] {at=<at> | <round>}", |p| {
        draw(p, Figure::Circle { radius: p.radius()? })
    }),
    ("<create> [size=<sizes>] rectangle [tool] {at=<at> | [of] size=<sizes>}", |p| {
        draw(
            p,
            Figure::Rectangle { size: sizes(p, "a rectangle takes two sizes, as in 40 by 30")? },
        )
    }),
    ("<create> [side=<length>] square {at=<at> | [of] side=<length> [wide]}", |p| {
        draw(p, Figure::Rectangle { size: p.size("side")?.map(|side| [side.clone(), side]) })
    }),
    ("<create> spline [tool] [at=<at>]", |p| draw(p, Figure::Spline)),
    ("<create> [size=<sizes>] (block|box) [tool] {at=<at> | [of] size=<sizes>}", |p| {
        let size = sizes(p, "a block takes three sizes, as in 40 by 30 by 10")?;
        add(p, Primitive::Block { size })
    }),
    ("<create> [side=<length>] cube {at=<at> | [of] side=<length> [wide]}", |p| {
        add(
            p,
            Primitive::Block {
                size: p.size("side")?.map(|side| [side.clone(), side.clone(), side]),
            },
        )
    }),
    ("<create> <round_first> (cylinder|cone=cone) [tool] {at=<at> | <round> | <height>}", |p| {
        let (radius, height) = (p.radius()?, p.size("height")?);
        add(
            p,
            if p.has("cone") {
                Primitive::Cone { radius, height }
            } else {
                Primitive::Cylinder { radius, height }
            },
        )
    }),
    ("<create> <round_first> (sphere|ball) [tool] {at=<at> | <round>}", |p| {
        add(p, Primitive::Sphere { radius: p.radius()? })
    }),
    (
        "(((drill|bore|cut|punch) [a|an|another] | <create>) <round_first> [through] <hole> | drill) \
         [tool] {at=<at> | <depth> | <round> | <through>}",
        |p| {
            let diameter = p.radius()?.map(|radius| radius.times(2.0));
            Ok(Command::Hole { at: p.reference("at"), diameter, depth: depth(p)? })
        },
    ),
];

/// The `depth` slot, which "through" rules out.
pub(super) fn depth(phrase: Phrase) -> Reading<Option<Size>> {
    if phrase.has("depth") && phrase.has("through") {
        return Err(ParseError::Invalid("give a depth or \"through\", not both"));
    }
    phrase.size("depth")
}

pub(super) fn draw(phrase: Phrase, figure: Figure) -> Reading<Command> {
    Ok(Command::Draw { figure, at: phrase.reference("at") })
}

fn add(phrase: Phrase, primitive: Primitive) -> Reading<Command> {
    Ok(Command::Add { primitive, at: phrase.reference("at") })
}

fn sizes<const N: usize>(phrase: Phrase, advice: &'static str) -> Reading<Option<[Size; N]>> {
    let Some(sizes) = phrase.get("size") else { return Ok(None) };
    let sizes = sizes.as_sizes()?.into_iter().map(|size| positive(size.map(Amount::value)));
    let sizes = sizes.collect::<Reading<Vec<_>>>()?;
    sizes.try_into().map(Some).map_err(|_| ParseError::Invalid(advice))
}
