//! The kernel through its public interface.

mod basics;
mod coils;
mod descriptions;
mod documents;
mod editing;
mod extrusions;
mod hard_geometry;
mod hard_references;
mod histories;
mod hollowing;
mod properties;
mod references;
mod shaping;
mod shortcuts;
mod sketches;
mod successors;
mod support;
mod tangencies;
mod threads;
mod up_to;
