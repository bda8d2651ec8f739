//! Fuses, cuts and intersections: of Part solids, of bodies, and of a feature with its base.

use tugcad_model::ops::{Boolean, Group};
use tugcad_model::{Id, Node, Op};

use super::{Outcome, base};
use crate::freecad::build::{Ambiguity, Builder, Fields, Step, Tool};
use crate::freecad::error::Reason;
use crate::freecad::file::Object;

pub type Combination = fn(Boolean) -> Op;

/// Adds a feature's tool to its base, or cuts it out.
pub fn apply<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>, tool: Tool) -> Outcome {
    apply_all(builder, object, vec![tool])
}

pub fn apply_all<'a>(
    builder: &mut Builder<'a, '_>,
    object: &'a Object<'a>,
    tools: Vec<Tool>,
) -> Outcome {
    apply_to(builder, object, base(builder, object)?, tools)
}

pub fn apply_to<'a>(
    builder: &mut Builder<'a, '_>,
    object: &'a Object<'a>,
    mut solid: Option<Id>,
    tools: Vec<Tool>,
) -> Outcome {
    for tool in &tools {
        let (suffix, combination): (_, Combination) =
            if tool.adds { ("fuse", Op::Fuse) } else { ("cut", Op::Cut) };
        solid = Some(match solid {
            Some(solid) => combine(
                builder,
                builder.fields(object),
                suffix,
                combination,
                [solid, tool.solid.clone()],
            )?,
            None => tool.solid.clone(),
        });
    }
    let mut solid = solid.ok_or("it has nothing to build on")?;
    // One fork of FreeCAD lets a feature start a solid of its own beside the earlier ones.
    if let Some(earlier) = builder.file.tree.base(object).filter(|_| object.flag("NewSolid")) {
        let members = vec![builder.step(earlier.name)?.solid.clone(), solid];
        solid = builder.add_plain(object, "all", Op::Group(Group { members }))?;
    }
    Ok(Step { solid, tools })
}

pub fn combine<'a>(
    builder: &mut Builder<'a, '_>,
    fields: Fields<'a>,
    suffix: &str,
    combination: Combination,
    [a, b]: [Id; 2],
) -> Result<Id, Reason> {
    let keep_splits = fields.object.flag("Refine") == builder.is_flipped(Ambiguity::Refinement);
    builder.add(fields, suffix, combination(Boolean { keep_splits, ..Boolean::new(a, b) }))
}

pub fn of_solids<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let links = ["Base", "Tool", "Shapes"].map(|property| object.links(property)).concat();
    let solids = links.iter().map(|link| Ok(builder.step(link.object)?.solid.clone()));
    let mut solids = solids.collect::<Result<Vec<_>, Reason>>()?;
    // Given one compound, a multi-fuse fuses its members.
    if let [only] = &solids[..]
        && let Some(node) = builder.node(only).filter(|node| node.location == Default::default())
        && let Op::Group(group) = &node.op
    {
        solids = group.members.clone();
    }
    let combination: Combination = match object.kind {
        "Part::Cut" => Op::Cut,
        "Part::Fuse" | "Part::MultiFuse" => Op::Fuse,
        _ => Op::Common,
    };
    chain(builder, builder.fields(object).placed(), combination, solids)
}

pub fn of_bodies<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let mut solids = Vec::from_iter(base(builder, object)?);
    for link in [object.links("Group"), object.links("Bodies")].concat() {
        let tool = builder.step(link.object)?.solid.clone();
        // One fork of FreeCAD lets a binder of the base itself stand among the tools.
        let is_base = |node: &Node| {
            let of_base =
                matches!(&node.op, Op::Instance(copy) if solids.first() == Some(&copy.of));
            of_base && node.location == Default::default()
        };
        if !builder.node(&tool).is_some_and(is_base) {
            solids.push(tool);
        }
    }
    let combinations: [Combination; 3] = [Op::Fuse, Op::Cut, Op::Common];
    let combination =
        *combinations.get(object.choice("Type")).ok_or("its type of boolean is unknown")?;
    chain(builder, builder.fields(object), combination, solids)
}

/// Combines the first solid with each of the others. The last node has the object's name.
fn chain<'a>(
    builder: &mut Builder<'a, '_>,
    fields: Fields<'a>,
    combination: Combination,
    solids: Vec<Id>,
) -> Outcome {
    let [first, between @ .., last] = &solids[..] else {
        return Err("it has fewer than two solids".into());
    };
    let mut solid = first.clone();
    for (index, next) in between.iter().enumerate() {
        let plain = builder.fields(fields.object);
        solid =
            combine(builder, plain, &(index + 1).to_string(), combination, [solid, next.clone()])?;
    }
    Ok(combine(builder, fields, "", combination, [solid, last.clone()])?.into())
}
