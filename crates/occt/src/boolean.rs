//! Union, difference and intersection.

use crate::error::{Error, Result, failed};
use crate::{Kind, Shape, ShapeWithHistory, ffi, unify};
use std::sync::atomic::AtomicBool;

/// What to keep of a base and its tools.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// What is in any of them.
    Fuse,
    /// What is in the base and in no tool.
    Cut,
    /// What is in the base and in some tool.
    Common,
}

/// How to run a boolean.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options<'a> {
    /// Merge the faces that come to lie side by side on one surface, and the edges on one curve.
    /// What an input already had apart stays apart.
    pub unify: bool,
    /// Leave the faces and holes that no tool comes near out of the work. The result is the same.
    pub local: bool,
    /// Stop with [`Error::Cancelled`] soon after this turns true.
    pub cancel: Option<&'a AtomicBool>,
}

/// Combines `base` with all of `tools`, which may overlap each other. The result may be empty.
///
/// Input 0 of the history is the base, and tool `i` is input `i + 1`. A welded entity has several
/// `Kept` origins. Where inputs cross, the edges and vertices are `Generated` from the faces and
/// edges that meet there.
pub fn boolean(
    operation: Operation,
    base: &Shape,
    tools: &[Shape],
    options: Options,
) -> Result<ShapeWithHistory> {
    if tools.iter().all(|tool| tool.count(Kind::Face) == 0) {
        return Ok(if operation == Operation::Common {
            Shape::compound(&[])
        } else {
            ShapeWithHistory::unchanged(base)
        });
    }
    if let (Operation::Common, [first, rest @ ..]) = (operation, tools)
        && !rest.is_empty()
    {
        // Overlapping tools would leave the result in cells.
        let joined = boolean(Operation::Fuse, first, rest, options)?;
        let common = boolean(operation, base, std::slice::from_ref(&joined.shape), options)?;
        return Ok(common.traced(1, &joined));
    }
    let inputs: Vec<_> = [base].into_iter().chain(tools).collect();
    if !options.local || operation == Operation::Common {
        return intersect(operation, &inputs, &[], Options { local: false, ..options });
    }
    let planar =
        ffi::planar_boolean(operation == Operation::Cut, &Shape::handles(inputs.iter().copied()));
    let Some(ffi::PlanarBooleanResult { built, done }) =
        planar.ok().filter(|planar| planar.done.contains(&true))
    else {
        return intersect(operation, &inputs, &[], options);
    };
    let first = ShapeWithHistory::new(built);
    if !done.contains(&false) {
        return Ok(first);
    }
    let inputs: Vec<_> = [&first.shape].into_iter().chain(tools).collect();
    Ok(intersect(operation, &inputs, &done, options)?.traced(0, &first))
}

/// OpenCASCADE's boolean, over the tools' solids that are not yet `done`.
fn intersect(
    operation: Operation,
    inputs: &[&Shape],
    done: &[bool],
    options: Options,
) -> Result<ShapeWithHistory> {
    let cancel = ffi::Cancel(options.cancel);
    let shapes = Shape::handles(inputs.iter().copied());
    let outcome = ffi::boolean(operation as u8, &shapes, done, options.local, &cancel);
    if cancel.requested() {
        return Err(Error::Cancelled);
    }
    let made = ShapeWithHistory::new(outcome.map_err(failed("the boolean"))?).normalized();
    let is_closed = |shape: &Shape| shape.topology().is_closed();
    let has_opened = !is_closed(&made.shape) && inputs.iter().copied().all(is_closed);
    if has_opened || made.shape.has_visible_gap(inputs) {
        return Err(Error::Invalid { operation: "the boolean" });
    }
    Ok(if options.unify { unify::after_boolean(made, inputs) } else { made })
}
