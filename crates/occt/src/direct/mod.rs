//! Direct edits: a shape as the solver's plain data, and the solver's patch as a shape.

mod patch;
mod read;

use crate::error::{Error, Result, failed};
use crate::ffi::direct::bridge as ffi;
use crate::{Item, Shape, ShapeWithHistory};
use tugcad_direct::{Edit, Failure, Pose, rebuild};

/// An edit is eased so often before it is given up. Each try costs a rebuild.
const MAX_EASINGS: usize = 6;
/// With more reshaped faces than this, checking the whole solid costs little more than they did.
const MANY_FACES: usize = 24;

impl Shape {
    /// The shape in a pose of its own [`Shape::analysis`]. Every entity keeps its number.
    pub fn posed(&self, pose: &Pose<'_>) -> Result<std::result::Result<Self, Failure>> {
        let patch = match rebuild(pose) {
            Ok(patch) => patch,
            Err(failure) => return Ok(Err(failure)),
        };
        let shape = self.patched(&patch)?;
        if let Some(face) = shape.spoiled_face(&patch, self) {
            return Ok(Err(Failure::LoopsCross(face)));
        }
        // Extended free-form faces and wide changes are where a fault lies outside the reshaped faces.
        let free_form =
            patch.reshaped.iter().find(|&&face| pose.surface(face).analytic().is_none());
        match free_form.or(patch.reshaped.get(MANY_FACES)) {
            Some(&face) if !shape.is_valid() && self.is_valid() => Ok(Err(Failure::Torn(face))),
            _ => Ok(Ok(shape)),
        }
    }

    /// The pose and the shape after an edit, which is eased until it works. The failure is the first.
    pub fn edited<'a>(
        &self,
        pose: &Pose<'a>,
        edit: &mut Edit,
    ) -> Result<std::result::Result<(Pose<'a>, Self), Failure>> {
        let mut first = None;
        for round in 0.. {
            let failure = match pose.edited(edit) {
                Ok(next) => match self.posed(&next)? {
                    Ok(shape) => return Ok(Ok((next, shape))),
                    Err(failure) => failure,
                },
                Err(failure) => failure,
            };
            let first = *first.get_or_insert(failure);
            if round == MAX_EASINGS || !edit.ease(pose, failure) {
                return Ok(Err(first));
            }
        }
        unreachable!("the last round returns")
    }
}

/// Takes faces out of a solid, and extends those around them until they close the gap.
pub fn remove_faces(shape: &Shape, faces: &[usize]) -> Result<ShapeWithHistory> {
    const OPERATION: &str = "deleting the faces";
    let items = faces.iter().map(|&face| shape.require_item(Item::face(face)));
    let result = ffi::remove_faces(shape.raw(), &items.collect::<Result<Vec<_>>>()?);
    let made = ShapeWithHistory::new(result.map_err(failed(OPERATION))?);
    let survives = |face: Item| made.kept(face).any(|origin| faces.contains(&origin.item.index));
    if made.shape.items(crate::Kind::Face).any(survives) || !made.is_valid_where_changed(shape) {
        return Err(Error::Invalid { operation: OPERATION });
    }
    Ok(made)
}
