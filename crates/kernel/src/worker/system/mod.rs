//! What a worker process needs of the operating system.

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
pub(super) use unix::{Tether, end, limit_memory, private_output, spawn};
#[cfg(windows)]
pub(super) use windows::{Tether, end, limit_memory, private_output, spawn};
