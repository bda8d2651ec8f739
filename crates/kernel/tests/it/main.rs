//! The kernel through its public interface.

mod basics;
mod extrusions;
mod hard_geometry;
mod hard_references;
mod shaping;
mod documents;
mod editing;
mod histories;
mod properties;
mod references;
mod sketches;
mod support;
