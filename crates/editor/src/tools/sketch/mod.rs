//! The tools that draw and change sketches.

pub(super) mod arc;
pub(super) mod circle;
pub(super) mod constrain;
pub(super) mod corner;
pub(super) mod dimension;
pub(super) mod line;
pub(super) mod offset;
pub(super) mod polygon;
pub(super) mod project;
pub(super) mod rectangle;
pub(super) mod reopen;
pub(super) mod slot;
pub(super) mod spline;
pub(super) mod text;
pub(super) mod trim;
