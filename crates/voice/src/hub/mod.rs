//! Finds a model's files: in a folder, or by name in the Hugging Face cache, fetching them once.

mod download;

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use crate::Error;
use crate::whisper::FILES;
use download::Hub;

/// A Whisper model in the Hugging Face layout: a folder, or a name such as `openai/whisper-small`,
/// to which `@COMMIT` may be added. A second one may follow after a comma, to be asked when the first is in doubt.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model(String);

/// How much of a model's file has been fetched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The file's name.
    pub file: &'static str,
    /// Bytes so far.
    pub done: u64,
    /// Bytes in all, if the server says.
    pub total: Option<u64>,
}

impl Default for Model {
    fn default() -> Self {
        Self::new(Self::DEFAULT)
    }
}

impl std::fmt::Display for Model {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let names: Vec<_> = self.each().iter().map(|model| model.name().to_owned()).collect();
        names.join(",").fmt(formatter)
    }
}

impl Model {
    /// The largest model under 300 MB, at the commit that the settings were chosen on.
    pub const DEFAULT: &str = "openai/whisper-base@e37978b90ca9030d5170a5c07aadb050351a65bb";

    /// The folder of this path if there is one, and otherwise the model of this name.
    pub fn new(name_or_folder: impl Into<String>) -> Self {
        Self(name_or_folder.into())
    }

    /// The first model, and then the one that is asked in doubt.
    pub(crate) fn each(&self) -> Vec<Self> {
        let most = if Path::new(&self.0).is_dir() { 1 } else { 2 };
        self.0.splitn(most, ',').map(Self::new).collect()
    }

    /// The folder of each model, if all their files are on this machine. Fetches nothing.
    pub fn local_folders(&self) -> Option<Vec<PathBuf>> {
        self.each().iter().map(Self::local_folder).collect()
    }

    /// The commit that it is pinned to.
    fn commit(&self) -> Option<&str> {
        self.0.rsplit_once('@').map(|(_, commit)| commit).filter(|commit| is_hex(commit, 40))
    }

    fn name(&self) -> &str {
        &self.0[..self.0.len() - self.commit().map_or(0, |commit| commit.len() + 1)]
    }

    fn local_folder(&self) -> Option<PathBuf> {
        let folder = if Path::new(&self.0).is_dir() {
            PathBuf::from(&self.0)
        } else {
            let cache = self.cache().ok()?;
            let main = || fs::read_to_string(cache.join("refs/main")).ok();
            let commit = self.commit().map(str::to_owned).or_else(main)?;
            cache.join("snapshots").join(commit.trim())
        };
        FILES.iter().all(|file| folder.join(file).is_file()).then_some(folder)
    }

    /// The folder that holds its files, after fetching those that are missing.
    pub(crate) fn fetch(&self, progress: &mut dyn FnMut(Progress)) -> Result<PathBuf, Error> {
        if Path::new(&self.0).is_dir() {
            return Ok(PathBuf::from(&self.0));
        }
        if let Some(folder) = self.local_folder() {
            return Ok(folder);
        }
        let fetched = self.cache().and_then(|cache| self.download(&cache, progress));
        fetched.map_err(|cause| Error::Fetch { model: self.to_string(), cause: cause.to_string() })
    }

    fn download(&self, cache: &Path, progress: &mut dyn FnMut(Progress)) -> Attempt<PathBuf> {
        let is_on = |value: String| !matches!(&*value.to_lowercase(), "0" | "false" | "no" | "off");
        if setting("HF_HUB_OFFLINE").is_some_and(is_on) {
            return Err("it is not in the cache, and HF_HUB_OFFLINE is set".into());
        }
        let hub = Hub::new(self.name());
        // Every file comes from one commit, though `main` may move on meanwhile.
        let commit = hub.look_up(self.commit().unwrap_or("main"), FILES[0])?.commit;
        let folder = cache.join("snapshots").join(&commit);
        for folder in [&folder, &cache.join("refs"), &cache.with_file_name(".locks")] {
            fs::create_dir_all(folder).map_err(|cause| Error::file(folder, cause))?;
        }
        // Two programs that start together fetch the model once.
        let lock = File::create(cache.with_file_name(".locks").join("tugcad.lock"))?;
        lock.lock()?;
        for file in FILES.into_iter().filter(|file| !folder.join(file).is_file()) {
            let partial = folder.join(format!("{file}.incomplete"));
            hub.download(&commit, file, &partial, |done, total| {
                progress(Progress { file, done, total });
            })?;
            fs::rename(&partial, folder.join(file))?;
        }
        if self.commit().is_none() {
            fs::write(cache.join("refs/main"), commit)?;
        }
        Ok(folder)
    }

    fn cache(&self) -> Attempt<PathBuf> {
        let is_plain = |part: &str| {
            part.starts_with(|c: char| c.is_ascii_alphanumeric())
                && part.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
        };
        let name =
            self.name().split_once('/').filter(|(owner, name)| is_plain(owner) && is_plain(name));
        let (owner, name) = name.ok_or("it is neither a folder nor a name like owner/model")?;
        let path = |name| setting(name).map(PathBuf::from);
        let caches =
            || path("XDG_CACHE_HOME").or_else(|| Some(std::env::home_dir()?.join(".cache")));
        let home = || path("HF_HOME").or_else(|| Some(caches()?.join("huggingface")));
        let hub = path("HF_HUB_CACHE").or_else(|| Some(home()?.join("hub")));
        Ok(hub
            .ok_or("there is no cache folder; set HF_HOME")?
            .join(format!("models--{owner}--{name}")))
    }
}

type Attempt<T> = Result<T, Box<dyn std::error::Error>>;

fn setting(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

fn is_hex(text: &str, digits: usize) -> bool {
    text.len() == digits && text.chars().all(|c| c.is_ascii_hexdigit())
}
