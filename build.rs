//! Lets the programs and tests of each crate above `occt` find OpenCASCADE when they start.

fn main() {
    occt_sys::link_run_path();
}
