//! Downloads from a model hub: it follows redirects, retries, resumes, and checks what arrives.
//!
//! The hub's own client would bring an async runtime and a second TLS stack for four files.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use ring::digest;
use ureq::tls::{RootCerts, TlsConfig};

use super::{Attempt, is_hex, setting};
use crate::Error;

const MAX_REDIRECTS: usize = 5;
/// The waits before trying again, in milliseconds. They start anew whenever more has arrived.
const BACKOFF: [u64; 3] = [200, 800, 3200];
const BLOCK_BYTES: usize = 1 << 20;

/// One model on a hub.
pub(super) struct Hub {
    agent: ureq::Agent,
    /// The address that a revision and a file's name go after.
    base: String,
}

/// What the hub says of a file.
pub(super) struct Listing {
    pub commit: String,
    sha256: Option<String>,
}

impl Hub {
    pub fn new(model: &str) -> Self {
        let endpoint = setting("HF_ENDPOINT").unwrap_or("https://huggingface.co".into());
        Self { agent: agent(), base: format!("{}/{model}/resolve", endpoint.trim_end_matches('/')) }
    }

    pub fn look_up(&self, revision: &str, file: &str) -> Attempt<Listing> {
        let mut url = format!("{}/{revision}/{file}", self.base);
        // The listing is on the hub's own answer, not on that of the store that it redirects to. A
        // model that was renamed redirects within the hub first.
        for _ in 0..MAX_REDIRECTS {
            let ask = || self.agent.head(&url).config().max_redirects(0).build().call();
            let response = retried(ask, || 0).map_err(|cause| format!("{url}: {cause}"))?;
            let header = |name: &str| response.headers().get(name)?.to_str().ok();
            let hash = |name, digits| {
                Some(header(name)?.trim_matches('"').to_owned()).filter(|hash| is_hex(hash, digits))
            };
            if let Some(commit) = hash("x-repo-commit", 40) {
                let sha256 = hash("x-linked-etag", 64).or_else(|| hash("etag", 64));
                return Ok(Listing { commit, sha256 });
            }
            url = match header("location") {
                Some(path) if path.starts_with('/') => {
                    url.split('/').take(3).collect::<Vec<_>>().join("/") + path
                }
                Some(address) => address.to_owned(),
                None => break,
            };
        }
        Err(format!("{url} does not answer as a model hub").into())
    }

    /// Completes the file `to`. What has arrived is kept for the next try, unless it is damaged.
    pub fn download(
        &self,
        commit: &str,
        file: &str,
        to: &Path,
        mut progress: impl FnMut(u64, Option<u64>),
    ) -> Attempt<()> {
        let url = format!("{}/{commit}/{file}", self.base);
        let expected = self.look_up(commit, file)?.sha256;
        let arrived = || fs::metadata(to).map_or(0, |file| file.len());
        let copied = retried(|| self.resume(&url, to, arrived(), &mut progress), arrived);
        copied.map_err(|cause| format!("{url} to {}: {cause}", to.display()))?;
        if let Some(expected) = expected
            && !expected.eq_ignore_ascii_case(&sha256(to).map_err(|cause| Error::file(to, cause))?)
        {
            fs::remove_file(to)?;
            return Err(format!("{url} arrived damaged; try again").into());
        }
        Ok(())
    }

    fn resume(
        &self,
        url: &str,
        to: &Path,
        arrived: u64,
        progress: &mut impl FnMut(u64, Option<u64>),
    ) -> Result<(), ureq::Error> {
        let response = match self.agent.get(url).header("range", format!("bytes={arrived}-")).call()
        {
            // There is nothing past what has arrived.
            Err(ureq::Error::StatusCode(416)) => return Ok(()),
            response => response?,
        };
        // A server that cannot resume sends the whole file.
        let (mut output, mut done) = match response.status().as_u16() {
            206 => (File::options().create(true).append(true).open(to)?, arrived),
            _ => (File::create(to)?, 0),
        };
        let total = response.body().content_length().map(|rest| done + rest);
        let (mut reader, mut block) = (response.into_body().into_reader(), Vec::new());
        loop {
            block.clear();
            let read = (&mut reader).take(BLOCK_BYTES as u64).read_to_end(&mut block);
            output.write_all(&block)?;
            done += block.len() as u64;
            if read? == 0 {
                return Ok(output.sync_all()?);
            }
            progress(done, total);
        }
    }
}

/// Tries until it works, the server refuses, or several tries add nothing to what has `arrived`.
fn retried<T>(
    mut attempt: impl FnMut() -> Result<T, ureq::Error>,
    arrived: impl Fn() -> u64,
) -> Result<T, ureq::Error> {
    let (mut waits, mut furthest) = (BACKOFF.iter(), arrived());
    loop {
        let error = match attempt() {
            Err(ureq::Error::StatusCode(code @ 400..500)) if !matches!(code, 408 | 429) => {
                return Err(ureq::Error::StatusCode(code));
            }
            Err(error) => error,
            done => return done,
        };
        if arrived() > furthest {
            (waits, furthest) = (BACKOFF.iter(), arrived());
        }
        std::thread::sleep(Duration::from_millis(*waits.next().ok_or(error)?));
    }
}

fn sha256(path: &Path) -> std::io::Result<String> {
    let (mut file, mut block) = (File::open(path)?, vec![0; BLOCK_BYTES]);
    let mut hash = digest::Context::new(&digest::SHA256);
    while let count @ 1.. = file.read(&mut block)? {
        hash.update(&block[..count]);
    }
    Ok(hash.finish().as_ref().iter().map(|byte| format!("{byte:02x}")).collect())
}

#[allow(deprecated, reason = "the other provider is a large C build; the files are public")]
fn agent() -> ureq::Agent {
    let tls = TlsConfig::builder()
        .root_certs(RootCerts::PlatformVerifier)
        .unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()));
    let timeout = setting("HF_HUB_DOWNLOAD_TIMEOUT").and_then(|seconds| seconds.parse().ok());
    let timeout = Some(Duration::from_secs(u32::into(timeout.unwrap_or(30))));
    let config = ureq::Agent::config_builder().tls_config(tls.build());
    config.timeout_connect(timeout).timeout_per_read(timeout).build().new_agent()
}
