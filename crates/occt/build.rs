//! Compiles the C++ half of the bridge.

use std::path::Path;
use std::{env, fs};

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
    // The time is spent inside the libraries, so more optimisation would only slow the build.
    build
        .files(sources)
        .include("cpp")
        .include(occt_sys::occt_path().join("include/opencascade"))
        .define("_USE_MATH_DEFINES", None)
        .std("c++17")
        .opt_level(1)
        .debug(false)
        .warnings(false);
    let compiler = build.get_compiler();
    if compiler.is_like_msvc() {
        // Without the first, an exception runs no destructor.
        build.flags(["/EHsc", "/utf-8", "/FIprelude.hxx"]);
    } else {
        // Most of a file's time goes into its headers. GCC takes the compiled ones if they are there.
        let prelude = Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("prelude.hxx");
        fs::copy("cpp/prelude.hxx", &prelude)?;
        if compiler.is_like_gnu() {
            compiler.to_command().args(["-x", "c++-header"]).arg(&prelude).status()?;
        }
        build.flag("-include").flag(&prelude);
    }
    build.compile("tugcad-occt");
    for watched in ["cpp"].into_iter().chain(BRIDGES) {
        println!("cargo:rerun-if-changed={watched}");
    }
    Ok(())
}
