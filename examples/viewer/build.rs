//! Lets the program find OpenCASCADE when it is run without cargo.

fn main() {
    occt_sys::link_run_path();
}
