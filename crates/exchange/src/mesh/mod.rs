//! Mesh files: STL, 3MF and binary glTF.
//!
//! Each holds every part of a snapshot as a closed mesh, where it stands in the world. Evaluate with
//! [`Query::for_export`](tugcad_model::Query::for_export) for meshes fine enough to print.

mod glb;
mod stl;
mod three_mf;
mod welded;

pub use glb::glb;
pub use stl::stl;
pub use three_mf::three_mf;
pub(crate) use welded::bad_edges;
