//! Second names for the sides of a loft.

use tugcad_model::{Id, Label, Name};

/// A name has at most a few lofted faces in it, each in a few pieces.
const MAX_SPELLINGS: usize = 64;

/// In the labels that `step` made, the curve `from` may stand for the curve `to`.
#[derive(Clone)]
pub(crate) struct Alias {
    pub(crate) step: Id,
    pub(crate) from: Id,
    pub(crate) to: Id,
}

/// The other ways to spell a name.
pub(super) fn respellings(name: &Name, aliases: &[Alias]) -> Vec<Name> {
    let mut names = vec![name.clone()];
    for Alias { step, from, to } in aliases {
        for at in 0..names.len().min(MAX_SPELLINGS) {
            let other = names[at].renamed(from, to, &|label: &Label, _| label.operation() == step);
            if !names.contains(&other) {
                names.push(other);
            }
        }
    }
    names.split_off(1)
}
