//! OpenCASCADE's thread pool.

#![allow(unsafe_code, reason = "a door to OpenCASCADE")]

// SAFETY: it matches cpp/threads.cpp, takes nothing, and lets no exception out.
unsafe extern "C" {
    safe fn tugcad_start_threads();
}

/// Makes the pool's threads now. Call it before limiting memory: OpenCASCADE waits for ever on a
/// thread whose stack it could not get.
pub fn start_threads() {
    tugcad_start_threads();
}
