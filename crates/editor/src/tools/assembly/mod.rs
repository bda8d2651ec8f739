//! The tools that change an assembly, beyond making a plain mate.

mod changing;
mod gear;
mod insert;

use tugcad_model::{Id, Op, Part};

use crate::command::{AssemblyCommand, Reference};
use crate::job::ToolContext;
use crate::outcome::Outcome;
use crate::pick::PickFilter;
use crate::words::count;

pub(super) fn run(cx: &mut ToolContext<'_>, request: &AssemblyCommand) -> Outcome<String> {
    match request {
        AssemblyCommand::Gear { a, b, ratio } => gear::couple(cx, a, b, ratio.as_ref()),
        AssemblyCommand::Fix { what, on } => fix(cx, what, *on),
        AssemblyCommand::Insert { what, depth, flush_with } => {
            insert::push_in(cx, what, depth.as_ref(), flush_with.as_ref())
        }
        AssemblyCommand::Mate { which, change } => changing::change(cx, which, change),
        AssemblyCommand::Recognize => {
            match tugcad_assembly::recognize(&mut cx.document, &cx.scene.snapshot)?.len() {
                0 => Err("No contact or fit is without its mate".into()),
                mates => Ok(format!("Recognised {}", count(mates, "mate"))),
            }
        }
        _ => Err("That is not something a tool does".into()),
    }
}

fn fix(cx: &mut ToolContext<'_>, what: &Reference, on: Option<bool>) -> Outcome<String> {
    let pick = cx.pick(what, PickFilter::Part, "Pick the part to fix in place, or to free")?;
    let (part, unit) = (pick.part()?, cx.scene.unit_of(pick.part()?));
    let on = on.unwrap_or(!cx.document.fixed().contains(&unit));
    tugcad_assembly::set_fixed(&mut cx.document, &cx.scene.snapshot, &unit, on)?;
    Ok(format!("{} {}", if on { "Fixed" } else { "Freed" }, cx.scene.unit_title(part)))
}

/// Takes a part out of its sub-assembly, where it stands, if a mate to `base` would otherwise move
/// more than the user chose. Returns its new id.
pub(super) fn single_out(
    cx: &mut ToolContext<'_>,
    part: &Part,
    base: &Part,
) -> Outcome<Option<Id>> {
    let Some((path, member)) = part.id.rsplit_once('/').filter(|_| part.id != part.root) else {
        return Ok(None);
    };
    if !cx.scene.assembly.takes_single_parts || cx.scene.parts_in(path).any(|it| it.id == base.id) {
        return Ok(None);
    }
    let resolved = &cx.scene.snapshot.resolved;
    let is_group = |id: &str| cx.document.node(id).is_some_and(|it| matches!(it.op, Op::Group(_)));
    let is_used_once = |id: &str| resolved.consumers(id).count() <= 1;
    if cx.scene.parts_in(path).count() == 1 {
        return Ok(None);
    }
    if !path.split('/').all(is_group) || !part.id.split('/').all(is_used_once) {
        return Err("That part's sub-assembly is a copy or has copies, so it is mated as a whole. Say \"move sub assemblies\"".into());
    }
    let location = resolved.world_placement(&part.id)?.into();
    cx.document.edit_node(path.rsplit('/').next().unwrap_or(path), |node| {
        if let Op::Group(group) = &mut node.op {
            group.members.retain(|other| *other != member);
        }
    })?;
    cx.document.edit_node(member, |node| node.location = location)?;
    let ends = cx.document.mates_mut().iter_mut().flat_map(|mate| [&mut mate.a, &mut mate.b]);
    ends.filter(|end| end.part == part.id).for_each(|end| end.part = member.into());
    Ok(Some(member.into()))
}
