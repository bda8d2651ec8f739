//! Results kept by the hash of what they were made from, in bounded memory.

use rustc_hash::FxHashMap;

pub(crate) type Key = u128;

/// One key for several.
pub(crate) fn joined(keys: &[Key]) -> Key {
    let mut hasher = xxhash_rust::xxh3::Xxh3Default::new();
    keys.iter().for_each(|key| hasher.update(&key.to_le_bytes()));
    hasher.digest128()
}

/// How much a cache keeps.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    /// The most bytes in all.
    pub(super) bytes: usize,
    /// The most bytes, and entries, that the present document has no use for. They serve undo.
    pub(super) stale: (usize, usize),
}

pub(super) struct Cache<T> {
    entries: FxHashMap<Key, Kept<T>>,
    budget: Budget,
    bytes: usize,
    clock: u64,
    round_start: u64,
}

struct Kept<T> {
    value: T,
    bytes: usize,
    used: u64,
}

impl<T: Clone> Cache<T> {
    pub(super) fn new(budget: Budget) -> Self {
        Self { entries: FxHashMap::default(), budget, bytes: 0, clock: 0, round_start: 0 }
    }

    pub(super) fn get(&mut self, key: Key) -> Option<T> {
        let kept = self.entries.get_mut(&key)?;
        self.clock += 1;
        kept.used = self.clock;
        Some(kept.value.clone())
    }

    pub(super) fn insert(&mut self, key: Key, value: T, bytes: usize) {
        self.clock += 1;
        let old = self.entries.insert(key, Kept { value, bytes, used: self.clock });
        self.bytes = self.bytes + bytes - old.map_or(0, |old| old.bytes);
        if self.bytes > self.budget.bytes {
            // Evict the largest first: those are intermediate solids of a long history, seldom needed again.
            let mut by_size: Vec<_> =
                self.entries.iter().map(|(&k, kept)| (kept.bytes, k)).collect();
            by_size.sort_unstable();
            while let Some((_, large)) =
                by_size.pop().filter(|_| self.bytes > self.budget.bytes / 2)
            {
                if large != key {
                    self.remove(large);
                }
            }
        }
    }

    fn remove(&mut self, key: Key) {
        self.bytes -= self.entries.remove(&key).map_or(0, |kept| kept.bytes);
    }

    /// Ends an evaluation. Of what it did not use and is not `wanted`, only the newest stays.
    pub(super) fn sweep(&mut self, wanted: impl Fn(Key) -> bool) {
        let unused = self
            .entries
            .iter()
            .filter(|&(&key, kept)| kept.used <= self.round_start && !wanted(key));
        let mut unused: Vec<_> = unused.map(|(&key, kept)| (kept.used, kept.bytes, key)).collect();
        unused.sort_unstable();
        let (most_bytes, most_entries) = self.budget.stale;
        let mut total = 0;
        for (rank, (_, bytes, key)) in unused.into_iter().rev().enumerate() {
            total += bytes;
            if total > most_bytes || rank >= most_entries {
                self.remove(key);
            }
        }
        self.round_start = self.clock;
    }
}
