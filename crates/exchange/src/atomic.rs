//! Saving that leaves the old file whole, whatever happens on the way.

use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

/// Writes a file beside `path` and renames it into place once it is on the disk.
///
/// A link is followed, and the old file's permissions are kept.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or pipe must not be replaced, and a folder gives the right complaint.
        return fs::write(&path, bytes);
    }
    // A rename would get past the protection that a plain write respects.
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is write-protected"));
    }
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made like any new file, and not private as temporary files are.
    let create = |path: &Path| fs::File::create_new(path);
    let mut file = tempfile::Builder::new().prefix(".tugcad-saving-").make_in(folder, create)?;
    file.as_file_mut().write_all(bytes)?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_all()?;
    let mut written = file.into_temp_path();
    rename(&written, &path)?;
    written.disable_cleanup(true);
    Ok(())
}

/// On Windows a virus scanner or indexer holds a new file for a moment, and a rename then fails.
fn rename(from: &Path, to: &Path) -> io::Result<()> {
    let retries = if cfg!(windows) { 10 } else { 0 };
    for _ in 0..retries {
        if fs::rename(from, to).is_ok() {
            return Ok(());
        }
        std::thread::sleep(Duration::from_millis(50));
    }
    fs::rename(from, to)
}
