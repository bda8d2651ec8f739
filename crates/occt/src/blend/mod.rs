//! Fillets and chamfers.

mod closed_form;
mod full_round;
mod reorder;

pub use closed_form::{closed_form_chamfer, closed_form_fillet};

use crate::error::{Error, Result, failed, require, require_size};
use crate::{Item, Shape, ShapeWithHistory, ffi};
use std::f64::consts::PI;

/// The cross-section of a chamfer. `face` is one of the two at the edge.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum ChamferSize {
    /// The same distance along both faces.
    Equal { distance: f64 },
    /// `distance` along `face`, and `other` along the second face.
    TwoDistances { face: usize, distance: f64, other: f64 },
    /// `distance` along `face`, leaving it at `angle`.
    DistanceAngle { face: usize, distance: f64, angle: f64 },
}

/// Rounds each `(edge, radius)`, and the edges that continue it smoothly.
///
/// A new face is `Generated` from its edge, or from a vertex when it patches a corner. What was
/// only trimmed is `Kept`. The new edges and vertices have no origins.
pub fn fillet(shape: &Shape, edges: &[(usize, f64)]) -> Result<ShapeWithHistory> {
    fillet_as_it_is(shape, edges).or_else(|error| reorder::fillet(shape, edges).ok_or(error))
}

fn fillet_as_it_is(shape: &Shape, edges: &[(usize, f64)]) -> Result<ShapeWithHistory> {
    finish("the fillet", shape, &rounds(shape, edges)?, ffi::fillet)
}

fn rounds(shape: &Shape, edges: &[(usize, f64)]) -> Result<Vec<ffi::Blend>> {
    let blends = edges.iter().map(|&(edge, radius)| {
        require_size("radius", radius)?;
        blend(shape, edge, None, radius)
    });
    blends.collect()
}

/// As [`fillet`], with a radius for each end of a run of edges. The first is at the end that is
/// lower in x, or else in y, or else in z.
pub fn variable_fillet(shape: &Shape, edges: &[(usize, [f64; 2])]) -> Result<ShapeWithHistory> {
    let blends = edges.iter().map(|&(edge, [radius, other])| {
        require_size("radius", radius)?;
        require_size("second radius", other)?;
        Ok(ffi::Blend { other, ..blend(shape, edge, None, radius)? })
    });
    finish("the fillet", shape, &blends.collect::<Result<Vec<_>>>()?, ffi::fillet)
}

/// Bevels each edge, and those that continue it smoothly. The history is like that of [`fillet`].
pub fn chamfer(shape: &Shape, edges: &[(usize, ChamferSize)]) -> Result<ShapeWithHistory> {
    finish("the chamfer", shape, &bevels(shape, edges)?, ffi::chamfer)
}

fn bevels(shape: &Shape, edges: &[(usize, ChamferSize)]) -> Result<Vec<ffi::Blend>> {
    let blends = edges.iter().map(|&(edge, bevel)| {
        let blend = match bevel {
            ChamferSize::Equal { distance } => blend(shape, edge, None, distance)?,
            ChamferSize::TwoDistances { face, distance, other } => {
                require_size("second distance", other)?;
                ffi::Blend { other, ..blend(shape, edge, Some(face), distance)? }
            }
            ChamferSize::DistanceAngle { face, distance, angle } => {
                require(angle > 0.0 && angle < PI, || {
                    format!("the angle must be between 0° and 180°, not {}°", angle.to_degrees())
                })?;
                ffi::Blend { angle, ..blend(shape, edge, Some(face), distance)? }
            }
        };
        require_size("distance", blend.size).map(|()| blend)
    });
    blends.collect()
}

fn blend(shape: &Shape, edge: usize, face: Option<usize>, size: f64) -> Result<ffi::Blend> {
    let slot = shape.require_item(Item::edge(edge))?;
    let faces = shape.topology().faces_of_edge(edge);
    let face = face.or(faces.first().copied()).filter(|face| faces.contains(face));
    let face = face.ok_or_else(|| Error::Argument("the face does not touch the edge".into()))?;
    Ok(ffi::Blend { edge: slot, face: Item::face(face).into(), size, other: 0.0, angle: 0.0 })
}

type BlendCall =
    fn(&ffi::IndexedShape, &[ffi::Blend]) -> std::result::Result<ffi::BuildResult, cxx::Exception>;

fn finish(
    operation: &'static str,
    shape: &Shape,
    blends: &[ffi::Blend],
    run: BlendCall,
) -> Result<ShapeWithHistory> {
    require(!blends.is_empty(), || "there are no edges".into())?;
    let attempt = |blends: &[ffi::Blend]| {
        let built = run(shape.raw(), blends).map_err(failed(operation))?;
        Ok(ShapeWithHistory::new(built).recover_kept(shape))
    };
    let made = match attempt(blends) {
        Ok(made) if made.is_valid_where_changed(shape) => made,
        first => match full_round::blend(shape, blends, &attempt) {
            Some(made) => made,
            None => first?.healed(shape).ok_or(Error::Invalid { operation })?,
        },
    };
    require(!made.pierces_wall(), || "it cuts through another face".into()).map(|()| made)
}
