//! Operations that make or change solids.

use super::shapes::depth;
use crate::command::grammar::{Phrase, Reading, Sentence};
use crate::command::{Boolean, Command};

pub(super) const TERMS: &[(&str, &str)] = &[
    // With the spellings that a recogniser gives to the same sounds.
    ("fillet", "fillet | filet | fill it"),
    ("chamfer", "chamfer | bevel"),
    ("about", "(about|around) axis=<line>"),
    ("pair", "[a=<object> [(and|with|to|into|onto) b=<object>]] [together]"),
    ("count", "<whole> | formula=$"),
    ("copies", "count=<count> (times|copies|instances)"),
    (
        "spacing",
        "[and|at] spacing=<length> apart | <with> (spacing [of]|pitch [of]|spaced|every) \
         spacing=<length> [apart]",
    ),
    ("pattern", "pattern | repeat"),
];

pub(super) const SENTENCES: &[Sentence] = &[
    (
        "(extrude [tool|what=<object>] | (pad|pull) what=<object>) \
         {[by|to] length=<length> [high|tall|thick|long] \
         | way=(up|upwards|down=(down|downwards|backwards))}",
        |p| {
            let down = p.get("way").is_some_and(|way| way.has("down"));
            let length =
                p.value("length")?.map(|length| if down { length.times(-1.0) } else { length });
            Ok(Command::Extrude { what: p.reference("what"), length })
        },
    ),
    (
        "([make a|cut a|add a] pocket [tool|what=<object>] | push what=<object>) [down] \
         {<depth> | [by|to] depth=<length> | <through>} | cut what=<object> (<through>|<depth>)",
        |p| {
            Ok(Command::Pocket {
                what: p.reference("what"),
                depth: depth(p)?,
                through: p.has("through"),
            })
        },
    ),
    ("revolve [tool|what=<object>] {<about> | [by|through] angle=<angle>}", |p| {
        let (what, axis) = (p.reference("what"), p.reference("axis"));
        Ok(Command::Revolve { what, axis, degrees: p.value("angle")? })
    }),
    ("<create> plane [tool | [from|on|at] from=<thing> [[offset] [by] offset=<length>]]", |p| {
        Ok(Command::Plane { from: p.reference("from"), offset: p.value("offset")? })
    }),
    ("<create> axis [tool | [along|on|through] along=<object>]", |p| {
        Ok(Command::Axis { along: p.reference("along") })
    }),
    ("thread [tool|what=<object>] {<with> pitch [of] pitch=<length> | <height>}", |p| {
        Ok(Command::Thread {
            what: p.reference("what"),
            pitch: p.size("pitch")?,
            length: p.size("height")?,
        })
    }),
    ("(fuse|join|unite|union|merge|combine|weld) (tool|<pair>)", |p| combine(p, Boolean::Fuse)),
    ("add b=<object> to a=<object>", |p| combine(p, Boolean::Fuse)),
    (
        "(cut|subtract) [tool] | (cut|subtract|remove|take) b=<object> ([away] from|out of) a=<object> \
         | cut a=<object> with b=<object>",
        |p| combine(p, Boolean::Cut),
    ),
    ("(intersect|intersection [of]|[keep the] common [[part] of]) (tool|<pair>)", |p| {
        combine(p, Boolean::Common)
    }),
    (
        "(<fillet>|round [off|over]) [tool|edges=<things>] [off] [<radius>|[by|to|at|with] radius=<length>] \
         | (add|put|make) (a|an) [radius=<length>] <fillet> {[on|to] edges=<things> | <radius>} \
         | radius=<length> <fillet> [[on] edges=<things>]",
        |p| Ok(Command::Fillet { edges: p.references("edges"), radius: p.size("radius")? }),
    ),
    (
        "<chamfer> [tool|edges=<things>] [[by|to|at|with] size=<length>] \
         | [(add|put|make) (a|an)] [size=<length>] <chamfer> [[on|to] edges=<things>]",
        |p| Ok(Command::Chamfer { edges: p.references("edges"), distance: p.size("size")? }),
    ),
    (
        "(shell|hollow [out]) [tool|faces=<things>] [out] \
         [<with> [wall] [thickness [of]] size=<length> | [by|to|at|with [a]] size=<length> [thick|wall|walls]]",
        |p| Ok(Command::Shell { faces: p.references("faces"), thickness: p.size("size")? }),
    ),
    (
        "(mirror|reflect) [tool|what=<object>] [(across|about|in|over|on|through) across=<thing>]",
        |p| Ok(Command::Mirror { what: p.reference("what"), across: p.reference("across") }),
    ),
    (
        "[make a] [linear] <pattern> [tool|[of] what=<object>] \
         {<copies> | (along|in) along=<line> | <spacing>} \
         | make count=<count> copies [of what=<object>] {(along|in) along=<line> | <spacing>}",
        |p| {
            let (what, along) = (p.reference("what"), p.reference("along"));
            let (count, spacing) = (p.given_count("count")?, p.value("spacing")?);
            Ok(Command::LinearPattern { what, count, along, spacing })
        },
    ),
    (
        "[make a] [circular|polar] <pattern> [tool|[of] what=<object>] \
         {<copies> | <about> | in a circle | (over|through) angle=<angle>} \
         | make count=<count> copies [of what=<object>] <about>",
        |p| {
            let (what, axis) = (p.reference("what"), p.reference("axis"));
            let (count, degrees) = (p.given_count("count")?, p.value("angle")?);
            Ok(Command::CircularPattern { what, count, axis, degrees })
        },
    ),
];

fn combine(phrase: Phrase, operation: Boolean) -> Reading<Command> {
    Ok(Command::Combine { operation, a: phrase.reference("a"), b: phrase.reference("b") })
}
