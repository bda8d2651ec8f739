//! The numbers of a step as a designer would call them, from the operation's description.

use tugcad_model::{Document, Node, Op, Role, Slot, Target, Unit};

use super::{humanized, title};

/// "Width", "Counterbore depth", or a parameter's own name.
pub(crate) fn slot_title(document: &Document, slot: &Slot) -> String {
    if let Some(index) = document.mate_of(&slot.target) {
        return super::mate_field_title(&document.mates()[index], slot.target.name()).into();
    }
    let node = slot.target.node().and_then(|id| document.node(id));
    let (Some(node), Some(field)) = (node, document.field(&slot.target)) else {
        return humanized(slot.target.name());
    };
    if let Op::Constraint(constraint) = &node.op {
        let kind = if constraint.kind.is_angle() { "angle" } else { "distance" };
        return humanized(node.label.as_deref().unwrap_or(kind));
    }
    let is_vector = document.scalars(&slot.target).len() == 3 && field.title(0) == field.title(1);
    let axis = if is_vector { [" x", " y", " z"][slot.index.min(2)] } else { "" };
    humanized(&field.title(slot.index)) + axis
}

/// "the length of Pad", or a parameter's name.
pub(crate) fn target_title(document: &Document, target: &Target) -> String {
    if let Some(index) = document.mate_of(target) {
        return format!(
            "the {} of mate {}",
            slot_title(document, &target.slot(0)).to_lowercase(),
            index + 1
        );
    }
    let Some(node) = target.node().and_then(|id| document.node(id)) else {
        return target.to_string();
    };
    let owner = crate::history::row_using(document, node).map_or(&node.id, |row| &row.id);
    let what = match document.role(target) {
        Role::Position => "position".into(),
        _ if document.scalars(target).len() > 1 => "size".into(),
        _ => slot_title(document, &target.slot(0)).to_lowercase(),
    };
    format!("the {what} of {}", title(document, owner))
}

/// The numbers of a step that are sizes, and not places or directions.
pub(crate) fn sizes_of(document: &Document, step: &Node) -> Vec<Slot> {
    let description = step.op.description();
    let mut sizes = document.targets_of(&step.id);
    sizes.retain(|target| !matches!(document.role(target), Role::Position | Role::Orientation));
    // A length is still there when the step goes right through.
    if description.fields.iter().any(|field| field.instead_of.is_some()) {
        let used = crate::history::fields_of(&step.op);
        let replaced = description
            .fields
            .iter()
            .filter(|it| used.contains_key(it.name))
            .filter_map(|it| it.instead_of);
        let replaced: Vec<_> = replaced.collect();
        sizes.retain(|target| !replaced.contains(&target.name().as_str()));
    }
    let slots =
        |target: Target| (0..document.scalars(&target).len()).map(move |index| target.slot(index));
    sizes.into_iter().flat_map(slots).collect()
}

/// Whether it is a solid's own length, depth or thickness.
pub(crate) fn is_main_size(document: &Document, target: &Target) -> bool {
    let is_solid =
        target.node().and_then(|id| document.node(id)).is_some_and(|node| node.op.is_solid());
    let is_size = document.field(target).is_some_and(|it| {
        matches!(it.role, Role::Size | Role::BlendSize) && it.unit() == Unit::Millimetres
    });
    is_solid && is_size
}
