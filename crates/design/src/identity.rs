//! Which part is which, as steps come and go.
//!
//! A part's id is that of its last step, so it changes with each step that is added. Its identity is
//! the id of the solid that its history starts from.

use tugcad_model::{Id, Node, Part, PartPlace, ResolvedModel, Snapshot};

/// What a part is known by whatever steps are added to it or taken off it. Within sub-assemblies it
/// is a path, as the id is. No two parts of a document share one.
pub fn identity(resolved: &ResolvedModel, part: &PartPlace) -> Id {
    if part.groups.is_empty() {
        return first_solid(resolved, &part.id).into();
    }
    let path: Vec<_> = part.id.split('/').map(|id| first_solid(resolved, id)).collect();
    path.join("/").into()
}

/// The part of a later snapshot that a part of an earlier one has become, or has gone into.
pub fn successor<'a>(earlier: &Snapshot, part: &str, later: &'a Snapshot) -> Option<&'a Part> {
    let same = || {
        let wanted = identity(&earlier.resolved, earlier.part(part)?);
        later.parts.iter().find(|part| identity(&later.resolved, part) == wanted)
    };
    let consumer = || later.part(&later.resolved.part_of(part).ok()?.0);
    later.part(part).or_else(same).or_else(consumer)
}

fn first_solid<'a>(resolved: &'a ResolvedModel, id: &'a str) -> &'a str {
    let document = resolved.document();
    let earlier = |&step: &&'a Node| {
        let input = document.node(step.op.stock()?).filter(|input| input.part != Some(true))?;
        // Where a history forks, the oldest branch keeps the identity and the others start anew.
        let mut branches = resolved.consumers(&input.id).filter_map(|id| document.node(id));
        let oldest = branches.find(|branch| branch.op.stock() == Some(&input.id))?;
        (oldest.id == step.id).then_some(input)
    };
    let history = std::iter::successors(document.node(id), earlier);
    history.take(document.nodes().len()).last().map_or(id, |node| &node.id)
}
