//! Speech from espeak-ng, through the real recogniser.

mod fetching;
mod listen;

use std::path::PathBuf;

/// A WAV file in which espeak-ng says `text`. It is kept beside the test binary, where a test that
/// runs among the peer programs can see it too.
fn spoken(text: &str) -> PathBuf {
    let folder = std::env::current_exe().unwrap().with_file_name("speech");
    let path = folder.join(text.replace(|c: char| !c.is_alphanumeric(), "_") + ".wav");
    if !path.exists() {
        std::fs::create_dir_all(&folder).unwrap();
        let partial = tempfile::NamedTempFile::new_in(folder).unwrap();
        let mut espeak = std::process::Command::new("espeak-ng");
        espeak.args(["-v", "en-us", "-s", "150", text, "-w"]).arg(partial.path());
        assert!(espeak.status().expect("espeak-ng is needed").success());
        partial.persist(&path).unwrap();
    }
    path
}
