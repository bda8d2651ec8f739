//! The kernel through its public interface.

mod basics;
mod sketches;
mod support;
