//! Integration tests of the constraint solvers.

mod sketch;
