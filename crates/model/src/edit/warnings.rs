//! What a document may hold but cannot have meant.

use crate::{Document, Target};
use std::sync::Arc;

impl Document {
    /// The slips that do not stop it from opening, for a person to read.
    pub fn warnings(&self) -> Vec<String> {
        let limits = self.limit_keys().filter_map(|key| {
            Some(format!("the limit on `{key}` holds nothing: {}", self.target(key).err()?))
        });
        let hidden = self.hidden_fields().into_iter().map(|field| {
            format!(
                "the parameter `{field}` hides the field of that name from assignments and limits; \
                 rename one of them"
            )
        });
        limits.chain(hidden).collect()
    }

    /// The fields that no text addresses, since a parameter has the same name.
    pub fn hidden_fields(&self) -> Vec<Target> {
        let splits = self.parameters().flat_map(|(name, _)| {
            name.match_indices('.').map(|(at, _)| Target::field(&name[..at], &name[at + 1..]))
        });
        splits.filter(|field| !self.scalars(field).is_empty()).collect()
    }

    /// The keys of `limits` as they are written, whether or not they address anything.
    pub fn limit_keys(&self) -> impl Iterator<Item = &str> {
        self.header.limits.keys().map(String::as_str)
    }

    /// Drops one entry of `limits`.
    pub fn remove_limit(&mut self, key: &str) {
        Arc::make_mut(&mut self.header).limits.shift_remove(key);
    }
}
