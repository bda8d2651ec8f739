//! Union, difference and intersection.

use crate::error::{Error, Result, failed};
use crate::mesh::query::{area_vector, centroid, triangles};
use crate::{Kind, Shape, ShapeWithHistory, Tolerance, ffi, unify};
use std::sync::atomic::AtomicBool;

/// How far apart things may be and count as one, in each try after a failure. Millimetres.
const RETRY_FUZZ: [f64; 2] = [1e-5, 1e-4];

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
    let complete = |made: ShapeWithHistory| {
        if !done.is_empty() || !has_ignored_tool(operation, &made, inputs) {
            return Ok(made);
        }
        let cause = "it loses the curve where two faces cross; move one solid a little".to_owned();
        Err(Error::Failed { operation: "the boolean", cause })
    };
    let first = ffi::boolean(operation as u8, &shapes, done, options.local, &cancel);
    let mut result = verified(first, inputs).and_then(complete);
    for fuzz in RETRY_FUZZ {
        if result.is_ok() || cancel.requested() {
            break;
        }
        let retry = ffi::boolean_with(operation as u8, &shapes, done, fuzz, false, &cancel);
        let retry =
            verified(retry, inputs).and_then(complete).ok().filter(|made| made.shape.is_valid());
        result = retry.map_or(result, Ok);
    }
    if cancel.requested() {
        return Err(Error::Cancelled);
    }
    Ok(if options.unify { unify::after_boolean(result?, inputs) } else { result? })
}

/// Whether a tool that has left no face in the result should have. OpenCASCADE can drop a tool whose
/// seam lies in a face of the base, and the result is then valid.
fn has_ignored_tool(operation: Operation, made: &ShapeWithHistory, inputs: &[&Shape]) -> bool {
    /// Points tried in each such tool.
    const SAMPLES: usize = 8;
    /// How far they are under its faces: more than any tolerance that a result may have.
    const DEPTH: f64 = 1e-2;
    if operation == Operation::Common {
        return false;
    }
    let mut has_face = vec![false; inputs.len()];
    for face in made.shape.items(Kind::Face) {
        made.kept(face).for_each(|origin| has_face[origin.input] = true);
    }
    let is_ignored = |tool: &Shape| {
        let meshes = tool.mesh(Tolerance { distance: 1e9, angle: 0.8 }).unwrap_or_default();
        let all: Vec<_> = meshes.iter().flat_map(triangles).collect();
        all.iter().step_by(all.len().div_ceil(SAMPLES).max(1)).any(|triangle| {
            let Some(normal) = area_vector(triangle).try_normalize(0.0) else { return false };
            let point = centroid(triangle) - normal * DEPTH;
            made.shape.contains(&point) == Ok(operation == Operation::Cut)
                && tool.contains(&point) == Ok(true)
        })
    };
    let meets_base = |tool: &Shape| {
        tool.bounds().zip(inputs[0].bounds()).is_some_and(|(tool, base)| tool.meets(&base))
    };
    (1..inputs.len()).any(|at| !has_face[at] && meets_base(inputs[at]) && is_ignored(inputs[at]))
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
