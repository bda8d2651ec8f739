//! Integration tests of the constraint solvers.

mod rigid;
mod sketch;
