//! Changing mates, and checking an assembly.

use crate::command::grammar::{Phrase, Reading, Sentence, required};
use crate::command::{AssemblyCommand, AssemblySetting, Command, MateChange, MateChoice};

pub(super) const TERMS: &[(&str, &str)] = &[
    ("which_mate", "mate place=<whole> | at=(pointer=<pointer>) mate | the [last|selected] mate"),
    ("inserted", "depth=<length> deep | until [it is] flush [with with=<object>]"),
    ("offered", "against | flush | concentric | tangent | distance | parallel | perpendicular"),
];

pub(super) const SENTENCES: &[Sentence] = &[
    (
        "gear [tool | a=<object> [(to|with|and) b=<object>]] \
         [<with> ratio [of] ratio=<amount> | [at] ratio=<amount> to one]",
        |p| {
            let (a, b, ratio) = (p.reference("a"), p.reference("b"), p.value("ratio")?);
            Ok(AssemblyCommand::Gear { a, b, ratio }.into())
        },
    ),
    ("(ground|off=unground) [what=<object>]", |p| {
        Ok(AssemblyCommand::Fix { what: p.reference("what"), on: Some(!p.has("off")) }.into())
    }),
    ("(insert|sink) what=(<pointed>|it) <inserted> | sink what=<object> <inserted>", |p| {
        let (what, flush_with) = (p.reference("what"), p.optional_reference("with"));
        Ok(AssemblyCommand::Insert { what, depth: p.value("depth")?, flush_with }.into())
    }),
    ("insert [a|another] (file|document)", |_| {
        Ok(AssemblyCommand::InsertFile { path: None }.into())
    }),
    ("(select|show) <which_mate>", |p| mate(p, MateChange::Select)),
    ("flip [<which_mate> | it | at=<pointed>]", |p| mate(p, MateChange::Flip)),
    ("(suppress|off=unsuppress) <which_mate>", |p| mate(p, MateChange::Suppress(!p.has("off")))),
    ("(delete|remove) <which_mate>", |p| mate(p, MateChange::Remove)),
    (
        "offset <which_mate> [[by] size=<amount>] | (set|make) <which_mate> [to] size=<amount>",
        |p| mate(p, MateChange::Value(p.value("size")?)),
    ),
    ("limit the (turn=turn|slide) of <which_mate> from low=<amount> to high=<amount>", |p| {
        let range = [required(p.value("low")?)?, required(p.value("high")?)?];
        mate(p, MateChange::Limit { turn: p.has("turn"), range })
    }),
    ("(recognise|recognize) [[the] (assembly|mates)] | find [the] mates", |_| {
        Ok(AssemblyCommand::Recognize.into())
    }),
    (
        "(clash | (check for|find|show) (clashes|overlaps|interference)) [within gap=<length>] \
         | check [for] [a] clearance [of] gap=<length>",
        |p| Ok(AssemblyCommand::Clash { clearance: p.size("gap")? }.into()),
    ),
    ("explode [it | [the] (view|assembly)] | off=(put (it|everything) back [together])", |p| {
        Ok(AssemblyCommand::Explode { on: !p.has("off") }.into())
    }),
    ("stop on contact [on|off=off]", |p| set(AssemblySetting::StopOnContact(!p.has("off")))),
    ("move (single parts | off=(sub assemblies|subassemblies))", |p| {
        set(AssemblySetting::SingleParts(!p.has("off")))
    }),
    ("(show|off=hide) [all] [the] mates", |p| set(AssemblySetting::ShowMates(!p.has("off")))),
    ("equal radii (on|off=off)", |p| set(AssemblySetting::EqualRadii(!p.has("off")))),
    ("(offer|off=ignore) word=<offered> mates", |p| {
        set(AssemblySetting::Offer(required(p.get("word"))?.text(), !p.has("off")))
    }),
    ("mate tolerance (automatic | gap=<length>)", |p| {
        set(AssemblySetting::Tolerance(p.size("gap")?))
    }),
    ("mate angle size=<angle>", |p| set(AssemblySetting::Angle(required(p.size("size")?)?))),
    ("mate step size=<length>", |p| set(AssemblySetting::Step(required(p.size("size")?)?))),
];

fn mate(phrase: Phrase, change: MateChange) -> Reading<Command> {
    let which = match (phrase.count("place")?, phrase.optional_reference("at")) {
        (Some(place), _) => MateChoice::Number(place),
        (None, at) => at.map_or(MateChoice::Current, MateChoice::At),
    };
    Ok(AssemblyCommand::Mate { which, change }.into())
}

fn set(setting: AssemblySetting) -> Reading<Command> {
    Ok(AssemblyCommand::Set(setting).into())
}
