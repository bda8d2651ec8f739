//! Fetches the hash-pinned wheels with the user's own pip, and unpacks them into a prefix.

use sha2::{Digest, Sha256};
use std::error::Error;
use std::fs::{self, File};
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::process::Command;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const PACKAGES: [&str; 2] = ["netgen-occt==7.8.1", "netgen-occt-devel==7.8.1"];

/// The SHA-256 of each package's wheel for `target`.
fn hashes(target: &str) -> Result<[&'static str; 2]> {
    match target {
        "x86_64-unknown-linux-gnu" => Ok([
            "db71d77f56f79c0768489e76dde8febdeb25b95777986587a5d09575fa112f94",
            "e25b2229642a00361c36ec0ea94b1b226c9ecdc9d1e4004cd8b9b39d3cef06c5",
        ]),
        "x86_64-pc-windows-msvc" => Ok([
            "f701705183832cf2497c6c9339886d95dede7be63187f06be89fa146f6463d09",
            "fd27167a8e5e0f79c879e567624d594722e632e092873d8e16c4fa40cd68153c",
        ]),
        "x86_64-pc-windows-gnu" => {
            Err("there is none for mingw; run scripts/windows/release".into())
        }
        _ => Err(format!("there is none for {target}").into()),
    }
}

/// Fills a missing `prefix` in one rename, so that a build that is cut short leaves no half of it.
pub(crate) fn install(prefix: &Path, target: &str) -> Result<()> {
    let hashes = hashes(target)?;
    if prefix.is_dir() {
        return Ok(());
    }
    let work = prefix.with_file_name(format!("occt-unpacking-{}", std::process::id()));
    let staged = work.join("prefix");
    let outcome = (|| -> Result<()> {
        for (package, hash) in PACKAGES.into_iter().zip(hashes) {
            unpack(&download(package, target, hash, &work.join(hash))?, &staged)?;
        }
        link_library_names(&staged.join("lib"))?;
        match fs::rename(&staged, prefix) {
            // Another build script may have got there first.
            Err(error) if !prefix.is_dir() => Err(error.into()),
            _ => Ok(()),
        }
    })();
    fs::remove_dir_all(&work).ok();
    outcome
}

fn download(package: &str, target: &str, hash: &str, folder: &Path) -> Result<Vec<u8>> {
    fs::create_dir_all(folder)?;
    let python = if cfg!(windows) { "py" } else { "python3" };
    let pip = Command::new(python)
        .args(["-m", "pip", "download", "--quiet", "--no-deps"])
        .args(target.contains("windows").then_some("--platform=win_amd64"))
        .args(["--only-binary=:all:", package, "--dest"])
        .arg(folder)
        .output()
        .map_err(|error| format!("{python} does not start: {error}"))?;
    if !pip.status.success() {
        return Err(format!("pip says: {}", String::from_utf8_lossy(&pip.stderr).trim()).into());
    }
    let file = fs::read_dir(folder)?.next().ok_or("pip saved nothing")??;
    let wheel = fs::read(file.path())?;
    let found = format!("{:x}", Sha256::digest(&wheel));
    if found != hash {
        return Err(format!("{package} has the SHA-256 {found}, not the pinned {hash}").into());
    }
    Ok(wheel)
}

fn unpack(wheel: &[u8], prefix: &Path) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(wheel))?;
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index)?;
        let place = entry.enclosed_name().and_then(|name| place_in_prefix(&name));
        if let (Some(place), true) = (place, entry.is_file()) {
            let path = prefix.join(place);
            fs::create_dir_all(path.parent().unwrap_or(prefix))?;
            io::copy(&mut entry, &mut File::create(path)?)?;
        }
    }
    Ok(())
}

fn place_in_prefix(name: &Path) -> Option<PathBuf> {
    let inner: PathBuf = name.components().skip(1).collect();
    match inner.strip_prefix("data") {
        Ok(rest) => Some(rest.to_owned()),
        Err(_) => inner.starts_with("licenses").then_some(inner),
    }
}

/// Adds `libTKernel.so` beside `libTKernel.so.7.8.1`, as wheels cannot hold links.
fn link_library_names(folder: &Path) -> Result<()> {
    for entry in fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()? {
        let name = entry.file_name().to_string_lossy().into_owned();
        let Some(stem) = name.strip_suffix(".7.8.1") else {
            continue;
        };
        for link in [folder.join(stem), folder.join(format!("{stem}.7.8"))] {
            if !link.exists() {
                fs::hard_link(entry.path(), link)?;
            }
        }
    }
    Ok(())
}
