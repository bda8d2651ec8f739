//! The surfaces that a direct edit moves, for the preview.

use nalgebra::UnitQuaternion;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use tugcad_direct::FaceMotion;
use tugcad_model::{Carrier, FaceShape, ImplicitSurface, Label, Surface};

/// How some faces' surfaces have moved, in their part's own frame.
#[derive(Clone, Debug, Default)]
pub struct FaceMotions(FxHashMap<Label, FaceMotion>);

impl FaceMotions {
    pub(super) fn add<'a>(&mut self, motions: impl Iterator<Item = (&'a Label, FaceMotion)>) {
        motions.for_each(|(label, motion)| *self.0.entry(label.clone()).or_default() += motion);
    }

    /// The motions from `earlier` to these.
    pub(crate) fn since(mut self, earlier: &Self) -> Self {
        self.add(earlier.0.iter().map(|(label, motion)| (label, *motion * -1.0)));
        self.0.retain(|_, motion| !motion.is_within(1e-9));
        self
    }

    /// The same motions in a frame that is turned.
    pub(crate) fn turned(mut self, turn: &UnitQuaternion<f64>) -> Self {
        self.0.values_mut().for_each(|motion| motion.shift = turn * motion.shift);
        self
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A face's surface after its motion, if it has one.
    pub(crate) fn moved(&self, label: &Label, shape: &Arc<FaceShape>) -> Option<ImplicitSurface> {
        let (motion, mut surface) = (self.0.get(label)?, shape.surface);
        if let Surface::Torus { radius, .. } = &mut surface {
            *radius += motion.ring;
        }
        let grown = Carrier::from_surface(&surface).map(|carrier| carrier.offset(motion.offset));
        grown
            .map_or_else(|| ImplicitSurface::of(shape), ImplicitSurface::Carrier)
            .moved(&motion.shift.into())
    }
}
