//! The kernel through its public interface.

mod basics;
mod extrusions;
mod hard_geometry;
mod hard_references;
mod shaping;
mod sketches;
mod support;
