//! Choosing from lists.

/// The item with the least cost.
pub(crate) fn least<T>(items: impl IntoIterator<Item = T>, cost: impl Fn(&T) -> f64) -> Option<T> {
    let costed = items.into_iter().map(|item| (cost(&item), item));
    costed.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, item)| item)
}

/// Each item once, in their order.
pub(crate) fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

/// A set of entities, in the order in which they were added.
pub(crate) struct IndexSet {
    is_marked: Vec<bool>,
    pub(crate) list: Vec<usize>,
}

impl IndexSet {
    pub(crate) fn new(count: usize) -> Self {
        Self { is_marked: vec![false; count], list: Vec::new() }
    }

    pub(crate) fn add(&mut self, entities: &[usize]) {
        for &entity in entities {
            if !std::mem::replace(&mut self.is_marked[entity], true) {
                self.list.push(entity);
            }
        }
    }
}
