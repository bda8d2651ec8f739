//! Compiles the C++ half of the bridge.

use std::fs;

const BRIDGES: [&str; 6] = [
    "src/ffi/data.rs",
    "src/ffi/calls.rs",
    "src/ffi/direct.rs",
    "src/ffi/proximity.rs",
    "src/ffi/rebuild.rs",
    "src/ffi/storage.rs",
];

fn main() -> std::io::Result<()> {
    occt_sys::link_run_path();
    let mut sources = Vec::new();
    for entry in fs::read_dir("cpp")? {
        sources.push(entry?.path());
    }
    sources.retain(|path| path.extension().is_some_and(|extension| extension == "cpp"));
    sources.sort();
    let mut build = cxx_build::bridges(BRIDGES);
    if build.get_compiler().is_like_msvc() {
        // Without the first, an exception runs no destructor.
        build.flags(["/EHsc", "/utf-8"]);
    }
    // The time is spent inside the libraries, so more optimisation would only slow the build.
    build
        .files(sources)
        .include("cpp")
        .include(occt_sys::occt_path().join("include/opencascade"))
        .define("_USE_MATH_DEFINES", None)
        .std("c++17")
        .opt_level(1)
        .debug(false)
        .warnings(false)
        .compile("tugcad-occt");
    for watched in ["cpp"].into_iter().chain(BRIDGES) {
        println!("cargo:rerun-if-changed={watched}");
    }
    Ok(())
}
