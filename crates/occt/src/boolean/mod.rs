//! Union, difference and intersection.

mod batches;
mod check;

use crate::error::{Error, Result, failed};
use crate::{Kind, Shape, ShapeWithHistory, ffi, unify};
use check::{has_ignored_tool, meets_definition, share_a_surface};
use nalgebra::Vector3;
use std::sync::atomic::AtomicBool;

/// How far apart things may be and count as one, in each try after a failure. Millimetres.
const RETRY_FUZZ: [f64; 2] = [1e-5, 1e-4];
/// How far the tools are moved in the last tries, to get off a tangency. Millimetres.
const NUDGE: f64 = 1e-6;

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
    let (built, done) = planar.map_or((None, Vec::new()), |it| (Some(it.built), it.done));
    let first = built.filter(|_| done.contains(&true)).map(ShapeWithHistory::new);
    if let Some(made) = batches::boolean(operation, &inputs, first.as_ref(), &done, options) {
        return Ok(made);
    }
    let Some(first) = first else { return intersect(operation, &inputs, &[], options) };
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
    let complete = |made: ShapeWithHistory| {
        if !done.is_empty() || !has_ignored_tool(operation, &made, inputs) {
            return Ok(made);
        }
        let cause = "it loses the curve where two faces cross; move one solid a little".to_owned();
        Err(Error::Failed { operation: "the boolean", cause })
    };
    let first = ffi::boolean(operation as u8, &shapes, done, options.local, &cancel);
    let mut result = verified(first, inputs).and_then(complete);
    // After one failure, OpenCASCADE's success is not taken on trust.
    let retry = |shapes: &[ffi::ShapeHandle], fuzz: f64| {
        let built = ffi::boolean_with(operation as u8, shapes, done, fuzz, false, &cancel);
        let made = verified(built, inputs).and_then(complete).ok()?;
        (made.shape.is_valid() && meets_definition(operation, &made.shape, inputs)).then_some(made)
    };
    let nudged = |by: f64| {
        let motion = (Vector3::new(0.48, 0.6, 0.64) * by).into();
        let tools: Vec<_> = inputs[1..].iter().map(|tool| tool.moved(&motion)).collect();
        retry(&Shape::handles(inputs[..1].iter().copied().chain(&tools)), 0.0)
    };
    if result.is_err() {
        let nudges = [-NUDGE, NUDGE].into_iter().filter(|_| !share_a_surface(inputs));
        let mut tries =
            RETRY_FUZZ.into_iter().map(|fuzz| retry(&shapes, fuzz)).chain(nudges.map(nudged));
        while let Some(tried) =
            (result.is_err() && !cancel.requested()).then(|| tries.next()).flatten()
        {
            result = tried.map_or(result, Ok);
        }
    }
    if cancel.requested() {
        return Err(Error::Cancelled);
    }
    Ok(if options.unify { unify::after_boolean(result?, inputs) } else { result? })
}

/// `outer` without `inner`, which lies within it. Their faces may coincide, but must not cross.
pub(crate) fn cut_glued(outer: &Shape, inner: &Shape) -> Result<ShapeWithHistory> {
    let (shapes, cancel) = (Shape::handles([outer, inner]), ffi::Cancel(None));
    let built = ffi::boolean_with(Operation::Cut as u8, &shapes, &[], 0.0, true, &cancel);
    verified(built, &[outer, inner])
}

/// Refuses a result that has opened or has a visible gap.
fn verified(
    built: std::result::Result<ffi::BuildResult, cxx::Exception>,
    inputs: &[&Shape],
) -> Result<ShapeWithHistory> {
    let invalid = Error::Invalid { operation: "the boolean" };
    let mut made = ShapeWithHistory::new(built.map_err(failed("the boolean"))?).normalized();
    let is_closed = |shape: &Shape| shape.topology().is_closed();
    if !is_closed(&made.shape) && inputs.iter().copied().all(is_closed) {
        return Err(invalid);
    }
    if made.shape.has_visible_gap(inputs) {
        made.shape = made.shape.tightened(inputs).ok_or(invalid)?;
    }
    Ok(made)
}
