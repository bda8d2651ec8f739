//! Fillets and chamfers whose faces are planes, cylinders, cones and tori, built with no search.
//!
//! The edges are straight between planes, or circles between a plane and a cylinder or cone. They
//! run on smoothly, meet in pairs as a mitre, or end in a flat face.

use super::{ChamferSize, bevels, rounds};
use crate::{Shape, ShapeWithHistory, ffi};

/// What [`fillet`](super::fillet) gives, if that has a closed form.
pub fn closed_form_fillet(shape: &Shape, edges: &[(usize, f64)]) -> Option<ShapeWithHistory> {
    blended(shape, &rounds(shape, edges).ok()?, true)
}

/// What [`chamfer`](super::chamfer) gives, if that has a closed form.
pub fn closed_form_chamfer(
    shape: &Shape,
    edges: &[(usize, ChamferSize)],
) -> Option<ShapeWithHistory> {
    blended(shape, &bevels(shape, edges).ok()?, false)
}

fn blended(shape: &Shape, blends: &[ffi::Blend], is_fillet: bool) -> Option<ShapeWithHistory> {
    let made = ShapeWithHistory::new(ffi::closed_form_blend(shape.raw(), blends, is_fillet).ok()?);
    (made.is_valid_where_changed(shape) && !made.pierces_wall()).then_some(made)
}
