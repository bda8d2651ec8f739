//! Direct edits: a shape as the solver's plain data, and the solver's patch as a shape.

mod patch;
mod read;

use crate::error::{Error, Result, failed};
use crate::ffi::direct::bridge as ffi;
use crate::{Item, Shape, ShapeWithHistory};
use tugcad_direct::{Edit, Failure};

/// With more doubtful faces than this, checking the whole solid costs little more than they did.
const MANY_FACES: usize = 24;

impl Shape {
    /// The shape after an edit of its own [`Shape::analysis`]. Every entity keeps its number.
    pub fn edited(&self, edit: &Edit) -> Result<std::result::Result<Self, Failure>> {
        edit.apply(self.analysis()?, |patch| {
            let shape = self.patched(patch)?;
            // Free-form faces and wide changes are where a fault may lie between the faces.
            let wide = patch.free_form.or(patch.doubtful.get(MANY_FACES).copied());
            if wide.is_some() && shape.is_valid() {
                return Ok(Ok(shape));
            }
            let crossed = shape.spoiled_face(patch, self).map(Failure::LoopsCross);
            let failure = crossed.or_else(|| wide.filter(|_| self.is_valid()).map(Failure::Torn));
            Ok(failure.map_or(Ok(shape), Err))
        })
    }
}

/// Takes faces out of a solid, and extends those around them until they close the gap.
pub fn remove_faces(shape: &Shape, faces: &[usize]) -> Result<ShapeWithHistory> {
    const OPERATION: &str = "deleting the faces";
    let result = crate::ffi::remove_features(shape.raw(), &shape.require_faces(faces)?);
    let made = ShapeWithHistory::new(result.map_err(failed(OPERATION))?);
    let survives = |face: Item| made.kept(face).any(|origin| faces.contains(&origin.item.index));
    if made.shape.items(crate::Kind::Face).any(survives) || !made.is_valid_where_changed(shape) {
        return Err(Error::Invalid { operation: OPERATION });
    }
    Ok(made)
}
