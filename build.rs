//! Lets the programs and tests of each crate above `occt` find OpenCASCADE when they start.

fn main() {
    occt_sys::link_run_path();
    // Windows gives the main thread an eighth of the 8 MiB that our limits on depth allow for.
    match std::env::var("TARGET").unwrap_or_default().split_once("-windows-") {
        Some((_, "msvc")) => println!("cargo:rustc-link-arg=/STACK:8388608"),
        Some(_) => println!("cargo:rustc-link-arg=-Wl,--stack,8388608"),
        None => {}
    }
}
