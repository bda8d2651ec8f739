//! A boolean with very many tools, a batch at a time. OpenCASCADE's time grows with the square of
//! the tools that meet one face, and each batch leaves the holes of the others out of its work.

use super::check::has_ignored_tool;
use super::{Operation, Options, intersect};
use crate::{Shape, ShapeWithHistory};

/// Fewer tools go at once.
const MIN_BATCH: usize = 64;

/// `first` has dealt with the tools' solids that are `done`. None if few are left, or a batch fails.
pub(super) fn boolean(
    operation: Operation,
    inputs: &[&Shape],
    first: Option<&ShapeWithHistory>,
    done: &[bool],
    options: Options,
) -> Option<ShapeWithHistory> {
    let left: Vec<_> = (0..done.len()).filter(|&tool| !done[tool]).collect();
    // Each batch also goes once over the whole solid, so their number and size should grow alike.
    let size = MIN_BATCH.max(3 * left.len().isqrt());
    if left.len() < 2 * size || form_a_chain(&inputs[1..]) {
        return None;
    }
    let mut so_far = first.cloned();
    for batch in left.chunks(size) {
        let mut skipped = vec![true; done.len()];
        batch.iter().for_each(|&tool| skipped[tool] = false);
        let base = so_far.as_ref().map_or(inputs[0], |made| &made.shape);
        let made =
            intersect(operation, &[&[base], &inputs[1..]].concat(), &skipped, options).ok()?;
        so_far =
            Some(so_far.as_ref().map_or_else(|| made.clone(), |earlier| made.traced(0, earlier)));
    }
    so_far.filter(|made| !has_ignored_tool(operation, made, inputs))
}

/// Whether nearly every tool meets the next. They then make one long outline, which each batch
/// would have to go round again.
fn form_a_chain(tools: &[&Shape]) -> bool {
    let boxes: Vec<_> = tools.iter().filter_map(|tool| tool.bounds()).collect();
    4 * boxes.windows(2).filter(|pair| pair[0].meets(&pair[1])).count() > 3 * boxes.len()
}
