//! Speech from espeak-ng, through the real recogniser.

mod fetching;

mod headset;
mod listen;
mod replay;

use std::f64::consts::PI;
use std::path::PathBuf;

/// A base and an upright, less two holes, with a fillet in the corner between them.
const BRACKET_VOLUME: f64 =
    60.0 * 40.0 * 5.0 + 60.0 * 5.0 * 35.0 - 2.0 * PI * 9.0 * 5.0 + (1.0 - PI / 4.0) * 9.0 * 60.0;

/// A WAV file in which espeak-ng says `text`. It is kept beside the test binary, where a test that
/// runs among the peer programs can see it too.
fn spoken(text: &str) -> PathBuf {
    let folder = std::env::current_exe().unwrap().with_file_name("spoken");
    let path = folder.join(text.replace(|c: char| !c.is_alphanumeric(), "_") + ".wav");
    if !path.exists() {
        std::fs::create_dir_all(&folder).unwrap();
        let partial = tempfile::NamedTempFile::new_in(folder).unwrap();
        let mut espeak = std::process::Command::new("espeak-ng");
        espeak.args(["-v", "en-us", "-s", "150", "-g", "5", text, "-w"]).arg(partial.path());
        assert!(espeak.status().expect("espeak-ng is needed").success());
        partial.persist(&path).unwrap();
    }
    path
}
