//! Stands in for the `occt-sys` crate, which compiles OpenCASCADE, and supplies a prebuilt one.
//!
//! `opencascade-sys` calls [`build_occt`] and [`occt_path`] from its build script. The prefix is
//! `TUGCAD_OCCT_ROOT` when that is set, and otherwise a folder among the user's data. It is not in
//! a cache, because binaries load the libraries from it long after their build directory is gone.

mod wheels;

use std::env;
use std::path::PathBuf;

const INSTALLED_PREFIX: &str = "TUGCAD_OCCT_ROOT";

/// The prefix that holds OpenCASCADE's `include` and `lib` folders.
pub fn occt_path() -> PathBuf {
    let name = if target().ends_with("-msvc") { "occt-7.8.1-msvc" } else { "occt-7.8.1" };
    let fetched = || user_data().join("tugcad").join(name);
    env::var_os(INSTALLED_PREFIX).map_or_else(fetched, PathBuf::from)
}

/// Makes sure that [`occt_path`] is filled. Ends the build script with advice when it cannot be.
pub fn build_occt() {
    let prefix = occt_path();
    println!("cargo:rerun-if-env-changed={INSTALLED_PREFIX}");
    if env::var_os(INSTALLED_PREFIX).is_some() {
        return;
    }
    if let Err(cause) = wheels::install(&prefix, &target()) {
        eprintln!(
            "cannot fetch the prebuilt OpenCASCADE 7.8.1: {cause}\n\
             Install pip, or set {INSTALLED_PREFIX} to the prefix of an installed OpenCASCADE 7.8 \
             or 7.9. scripts/build-occt makes one from source."
        );
        std::process::exit(1);
    }
}

/// Tells cargo to link the calling package's programs so that they find the libraries.
///
/// They look beside themselves first, which is where a release archive keeps them. The libraries
/// carry no run path, so this is the old kind that also covers what they load.
pub fn link_run_path() {
    build_occt();
    let libraries = occt_path().join("lib");
    println!("cargo:rerun-if-changed={}", libraries.display());
    #[cfg(unix)]
    offer_to_cargo(&libraries).ok();
    match env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("windows") => {}
        Ok("macos") => println!("cargo:rustc-link-arg=-Wl,-rpath,{}", libraries.display()),
        _ => println!(
            "cargo:rustc-link-arg=-Wl,--disable-new-dtags,-rpath,$ORIGIN/../lib/tugcad:{}",
            libraries.display()
        ),
    }
}

/// Lets `cargo run` and `cargo test` start a dependent's programs, which inherit no run path. Cargo
/// gives them the search paths of all their dependencies, but only those within its own folders.
#[cfg(unix)]
fn offer_to_cargo(libraries: &std::path::Path) -> std::io::Result<()> {
    let link = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("occt");
    std::fs::remove_file(&link).ok();
    std::os::unix::fs::symlink(libraries, &link)?;
    println!("cargo:rustc-link-search=native={}", link.display());
    Ok(())
}

fn target() -> String {
    env::var("TARGET").unwrap_or_default()
}

fn user_data() -> PathBuf {
    let configured = env::var_os(if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_DATA_HOME" });
    let usual = || env::home_dir().unwrap_or_else(env::temp_dir).join(".local/share");
    configured.map(PathBuf::from).filter(|folder| folder.is_absolute()).unwrap_or_else(usual)
}
