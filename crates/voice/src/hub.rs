//! Finds a model's files: in a folder, or by name in the Hugging Face cache, fetching them once.
//!
//! The hub's own client would bring an async runtime and a second TLS stack for four downloads.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use ring::digest;
use ureq::tls::{RootCerts, TlsConfig};

use crate::Error;
use crate::whisper::FILES;

/// A Whisper model in the Hugging Face layout: a folder, or a name such as `openai/whisper-small`.
/// A second one may follow after a comma, to be asked when the first is in doubt.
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
        self.0.fmt(formatter)
    }
}

impl Model {
    /// The largest model that answers within a second on two cores, and the next for its doubts.
    pub const DEFAULT: &str = "openai/whisper-base,openai/whisper-small";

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

    fn local_folder(&self) -> Option<PathBuf> {
        let folder = if Path::new(&self.0).is_dir() {
            PathBuf::from(&self.0)
        } else {
            let cache = self.cache().ok()?;
            cache.join("snapshots").join(fs::read_to_string(cache.join("refs/main")).ok()?.trim())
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
        fetched.map_err(|cause| Error::Fetch { model: self.0.clone(), cause: cause.to_string() })
    }

    fn cache(&self) -> Attempt<PathBuf> {
        let is_plain = |part: &str| {
            part.starts_with(|c: char| c.is_ascii_alphanumeric())
                && part.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
        };
        let name = self.0.split_once('/').filter(|(owner, name)| is_plain(owner) && is_plain(name));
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

    fn download(&self, cache: &Path, progress: &mut dyn FnMut(Progress)) -> Attempt<PathBuf> {
        let is_on = |value: String| !matches!(&*value.to_lowercase(), "0" | "false" | "no" | "off");
        if setting("HF_HUB_OFFLINE").is_some_and(is_on) {
            return Err("it is not in the cache, and HF_HUB_OFFLINE is set".into());
        }
        let endpoint = setting("HF_ENDPOINT").unwrap_or("https://huggingface.co".into());
        let url =
            |file| format!("{}/{}/resolve/main/{file}", endpoint.trim_end_matches('/'), self.0);
        let agent = agent();
        let (commit, _) = describe(&agent, &url(FILES[0]))?;
        let folder = cache.join("snapshots").join(&commit);
        for folder in [&folder, &cache.join("refs"), &cache.with_file_name(".locks")] {
            fs::create_dir_all(folder).map_err(|cause| Error::file(folder, cause))?;
        }
        // Two programs that start together fetch the model once.
        let lock = File::create(cache.with_file_name(".locks").join("tugcad.lock"))?;
        lock.lock()?;
        for file in FILES.into_iter().filter(|file| !folder.join(file).is_file()) {
            let partial = cache.join("tugcad.incomplete");
            let copied = copy(&agent, &url(file), &partial, |done, total| {
                progress(Progress { file, done, total });
            });
            if copied.is_err() {
                let _ = fs::remove_file(&partial);
            }
            copied?;
            fs::rename(&partial, folder.join(file))?;
        }
        fs::write(cache.join("refs/main"), commit)?;
        Ok(folder)
    }
}

type Attempt<T> = Result<T, Box<dyn std::error::Error>>;

fn setting(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

#[allow(deprecated, reason = "the other provider is a large C build; the files are public")]
fn agent() -> ureq::Agent {
    let tls = TlsConfig::builder()
        .root_certs(RootCerts::PlatformVerifier)
        .unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()));
    let patience = setting("HF_HUB_DOWNLOAD_TIMEOUT").and_then(|seconds| seconds.parse().ok());
    let patience = Some(Duration::from_secs(u32::into(patience.unwrap_or(30))));
    let config = ureq::Agent::config_builder().tls_config(tls.build());
    config.timeout_connect(patience).timeout_per_read(patience).build().new_agent()
}

/// The commit that a file belongs to, and its SHA-256 if the hub gives one.
fn describe(agent: &ureq::Agent, url: &str) -> Attempt<(String, Option<String>)> {
    // The answers are on the hub's own response, not on the one that it redirects to.
    let response = agent.head(url).config().max_redirects(0).build().call();
    let response = response.map_err(|cause| format!("{url}: {cause}"))?;
    let hash = |header: &str, digits: usize| {
        let value = response.headers().get(header)?.to_str().ok()?.trim_matches('"');
        (value.len() == digits && value.chars().all(|c| c.is_ascii_hexdigit()))
            .then(|| value.into())
    };
    let commit =
        hash("x-repo-commit", 40).ok_or(format!("{url} does not answer as a model hub"))?;
    Ok((commit, hash("x-linked-etag", 64).or_else(|| hash("etag", 64))))
}

fn copy(
    agent: &ureq::Agent,
    url: &str,
    to: &Path,
    mut progress: impl FnMut(u64, Option<u64>),
) -> Attempt<()> {
    let (_, expected) = describe(agent, url)?;
    let body = agent.get(url).call().map_err(|cause| format!("{url}: {cause}"))?.into_body();
    let total = body.content_length();
    let mut reader = body.into_reader();
    let mut file = File::create(to).map_err(|cause| Error::file(to, cause))?;
    let mut hash = digest::Context::new(&digest::SHA256);
    let (mut block, mut done) = (Vec::new(), 0);
    loop {
        block.clear();
        let read = (&mut reader).take(1 << 20).read_to_end(&mut block);
        if read.map_err(|cause| format!("{url}: {cause}"))? == 0 {
            break;
        }
        file.write_all(&block).map_err(|cause| Error::file(to, cause))?;
        hash.update(&block);
        done += block.len() as u64;
        progress(done, total);
    }
    let found: String = hash.finish().as_ref().iter().map(|byte| format!("{byte:02x}")).collect();
    if expected.is_some_and(|expected| !expected.eq_ignore_ascii_case(&found)) {
        return Err(format!("{url} arrived damaged; try again").into());
    }
    Ok(file.sync_all()?)
}
