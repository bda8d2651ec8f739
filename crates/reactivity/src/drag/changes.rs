//! What a drag has changed.

use tugcad_model::{ResolvedModel, Slot, Target};

/// One number that a drag is changing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Value {
    /// Which.
    pub slot: Slot,
    /// What it was when the drag began.
    pub from: f64,
    /// What it is now.
    pub to: f64,
}

/// A target that a drag has changed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// Which.
    pub target: Target,
    /// Its numbers before.
    pub from: Vec<f64>,
    /// Its numbers after.
    pub to: Vec<f64>,
}

/// A slot's value, with its sketch's constraints met.
pub(super) fn value(resolved: &ResolvedModel, slot: &Slot) -> Option<f64> {
    let solved = slot.target.node().and_then(|id| match slot.target.name().as_str() {
        "at" => resolved.point(id)?.at.coords.get(slot.index).copied(),
        "radius" if resolved.sketch(id).is_some() => Some(resolved.curve(id)?.circle()?.1),
        _ => None,
    });
    solved.or_else(|| resolved.slot(slot))
}

pub(super) fn values(
    slots: Vec<Slot>,
    before: &ResolvedModel,
    after: &ResolvedModel,
) -> Vec<Value> {
    let of = |slot| {
        // The number of a direct edit is in no document until the hand has moved.
        let from = value(before, &slot)?;
        Some(Value { from, to: value(after, &slot).unwrap_or(from), slot })
    };
    slots.into_iter().filter_map(of).collect()
}

/// Every target that is written differently in two resolved models, those of `first` first.
pub(super) fn between(
    before: &ResolvedModel,
    after: &ResolvedModel,
    first: &[Slot],
) -> Vec<Change> {
    let (old, new) = (before.document(), after.document());
    let parameters = new.parameters().map(|(name, _)| Target::parameter(name));
    let edited = new.nodes().zip(old.nodes()).filter(|(a, b)| !std::ptr::eq(*a, *b));
    let fields = edited.flat_map(|(node, _)| new.targets_of(&node.id));
    let numbers = |resolved: &ResolvedModel, target: &Target| {
        let scalars = resolved.document().scalars(target).into_iter();
        scalars.filter_map(|scalar| resolved.number(scalar)).collect()
    };
    let changed =
        parameters.chain(fields).filter(|target| old.scalars(target) != new.scalars(target));
    let mut changes: Vec<_> = changed
        .map(|target| Change {
            from: numbers(before, &target),
            to: numbers(after, &target),
            target,
        })
        .collect();
    let place = |change: &Change| first.iter().position(|slot| slot.target == change.target);
    changes.sort_by_key(|change| place(change).unwrap_or(usize::MAX));
    changes
}
