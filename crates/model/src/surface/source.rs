//! How to get one face's surface from any resolved model.

use super::blend::BlendSize;
use super::{BlendSurface, ImplicitSurface};
use crate::{Op, ResolvedModel};
use nalgebra::{Isometry3, Point3};
use std::sync::Arc;
use tugcad_geometry::Surface;
use tugcad_naming::{Id, Label, Tag};

/// Where a face's surface comes from. It is found once, on an exact solid.
#[derive(Debug)]
pub struct SurfaceSource(pub(super) Source);

/// `placement` says which of the ways from a step into the solid is meant.
#[derive(Debug)]
pub(super) enum Source {
    /// The step's plan knows the label's surface.
    Plan { label: Label, placement: usize },
    /// A fillet or chamfer, with a point near it and the type of surface that it has.
    Blend {
        step: Id,
        supports: Vec<Arc<SurfaceSource>>,
        convex: bool,
        near: Point3<f64>,
        like: Surface,
    },
    /// What a shell or an offset has made of a blend.
    Offset { label: Label, of: Arc<SurfaceSource> },
    /// The face as it is, which moves with its step. Unless it is imported, only an evaluation can
    /// tell what the step's numbers do to it.
    Rigid { surface: ImplicitSurface, step: Id, start: Isometry3<f64>, is_imported: bool },
}

impl SurfaceSource {
    /// The surface in the own frame of `solid`.
    pub fn surface(&self, resolved: &ResolvedModel, solid: &str) -> Option<ImplicitSurface> {
        Some(match &self.0 {
            Source::Plan { label, placement } => {
                let placement = *resolved.placements(solid, label.operation()).get(*placement)?;
                ImplicitSurface::Carrier(placement.carry(resolved.own_carrier(label)?))
            }
            Source::Blend { step, supports, convex, near, like } => {
                let supports = supports.iter().map(|support| support.surface(resolved, solid));
                let blend = BlendSurface {
                    supports: supports.collect::<Option<_>>()?,
                    size: BlendSize::of(resolved, step)?,
                    convex: *convex,
                    offset: (0.0, 1.0),
                };
                let analytic = blend.analytic(like, near).map(ImplicitSurface::Carrier);
                analytic.unwrap_or_else(|| ImplicitSurface::Blend(blend.into()))
            }
            Source::Offset { label, of } => {
                let (by, is_inverted) = offset_of(resolved, solid, label)?;
                match of.surface(resolved, solid)? {
                    ImplicitSurface::Carrier(it) if is_inverted => {
                        ImplicitSurface::Carrier(it.offset(by).inverted())
                    }
                    ImplicitSurface::Carrier(it) => ImplicitSurface::Carrier(it.offset(by)),
                    ImplicitSurface::Blend(mut blend) => {
                        let (offset, sense) = &mut Arc::make_mut(&mut blend).offset;
                        *offset += *sense * by;
                        *sense *= if is_inverted { -1.0 } else { 1.0 };
                        ImplicitSurface::Blend(blend)
                    }
                    ImplicitSurface::Mesh(..) => return None,
                }
            }
            Source::Rigid { surface, step, start, .. } => {
                let now = resolved.placements(solid, step).first().map_or(*start, |at| at.motion);
                if now == *start { surface.clone() } else { surface.moved(&(now / start))? }
            }
        })
    }

    /// Whether the resolved model alone tells how the surface changes.
    pub fn is_cheap(&self) -> bool {
        !matches!(self.0, Source::Rigid { is_imported: false, .. })
    }
}

/// How far a face of a shell or an offset stands outside its original, and whether it faces the
/// other way.
fn offset_of(resolved: &ResolvedModel, solid: &str, label: &Label) -> Option<(f64, bool)> {
    let (by, is_inverted) = match (&resolved.document().node(label.operation())?.op, Tag::of(label))
    {
        (Op::Shell(_), Tag::LINING) => (0.0, true),
        (Op::Shell(shell), Tag::OFFSET) if shell.outward => {
            (resolved.number(&shell.thickness)?, false)
        }
        (Op::Shell(shell), Tag::OFFSET) => (-resolved.number(&shell.thickness)?, true),
        (Op::Offset(offset), Tag::OFFSET) => (resolved.number(&offset.distance)?, false),
        _ => return None,
    };
    let is_tool = resolved.placements(solid, label.operation()).first()?.inverted;
    Some((if is_tool { -by } else { by }, is_inverted))
}
