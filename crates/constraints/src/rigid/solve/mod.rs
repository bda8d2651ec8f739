//! The numerical solver.
//!
//! Bodies with no freedom between them merge into nodes ([`Cluster`]). The constraints are
//! linearised over the nodes' motions ([`Mechanism`]) and solved one node at a time, leaves first
//! ([`elimination`]), so a chain or a tree costs time in proportion to its length. [`descent`]
//! repeats that to bring a [`Target`] as close as the constraints allow.

mod basis;
mod branch;
mod cluster;
mod descent;
mod elimination;
mod mechanism;

pub(super) use basis::{Basis, dot};
pub(super) use cluster::Cluster;
pub(super) use descent::{SolveBudget, Target};
pub(super) use mechanism::{Mechanism, screw};

/// A derivative smaller than this is taken for zero when freedoms are counted.
pub(super) const RANK_TOLERANCE: f64 = 1e-6;

/// A node's motion, or a derivative by it: a shift of its centre, then a turn as arc at its rim.
pub(super) type Vector6 = [f64; 6];
