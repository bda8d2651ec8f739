//! Node ids from the names in a STEP file.

use rustc_hash::{FxHashMap, FxHashSet};
use tugcad_model::Id;

const LONGEST: usize = 48;

#[derive(Default)]
pub(super) struct Ids {
    taken: FxHashSet<String>,
    /// How often each stem has been asked for.
    counts: FxHashMap<String, usize>,
}

impl Ids {
    /// An unused id that resembles `name` and can be typed in a label or a shell as it is.
    pub(super) fn fresh(&mut self, name: &str, suffix: &str) -> Id {
        let words: Vec<_> =
            name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let stem: String = words.join("_").chars().take(LONGEST).collect();
        let stem = match stem.as_str() {
            "" => format!("part{suffix}"),
            id if tugcad_model::is_built_in(id) => format!("part_{stem}{suffix}"),
            _ => stem + suffix,
        };
        let count = self.counts.entry(stem.clone()).or_default();
        loop {
            *count += 1;
            let id = if *count == 1 { stem.clone() } else { format!("{stem}_{count}") };
            if self.taken.insert(id.clone()) {
                return id.into();
            }
        }
    }
}

/// Whether the name of a use is only what the writing program counted it by, such as `NAUO12`.
pub(super) fn is_serial_number(name: &str) -> bool {
    name.trim().trim_start_matches("NAUO").chars().all(|c| c.is_ascii_digit())
}
