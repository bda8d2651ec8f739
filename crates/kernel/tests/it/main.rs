//! The kernel through its public interface.

mod basics;
mod support;
