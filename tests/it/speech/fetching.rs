//! Fetching a model from a hub of the test's own, whose every file is the text `abc`.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;

use super::spoken;
use crate::support::Desk;

const COMMIT: &str = "0123456789012345678901234567890123456789";
/// The SHA-256 of `abc`, from FIPS 180.
const DIGEST: &str = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
const CACHE: &str = "home/hub/models--some--model";

/// Redirects as the real hub does, and then sends the rest of `body` as the rest of three bytes. A
/// hub that `falters` is busy at first, and breaks off after each byte. Gives its address.
fn hub(body: &'static str, falters: bool) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for (count, mut stream) in listener.incoming().flatten().enumerate() {
            let lines = BufReader::new(&stream).lines().map_while(Result::ok);
            let request: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
            let path = request[0].split(' ').nth(1).unwrap();
            let from = request.iter().find_map(|line| line.strip_prefix("range: bytes="));
            let from: usize = from.map_or(0, |range| range.trim_end_matches('-').parse().unwrap());
            let empty = "content-length: 0\r\n\r\n";
            let (status, rest) = if falters && count == 0 {
                (503, empty.into())
            } else if let Some(rest) = path.strip_prefix("/old/name/") {
                (307, format!("location: /some/model/{rest}\r\n{empty}"))
            } else if path.starts_with("/some/model/resolve/main/config.json")
                || path.starts_with(&format!("/some/model/resolve/{COMMIT}/"))
            {
                let about = format!("x-repo-commit: {COMMIT}\r\nx-linked-etag: \"{DIGEST}\"");
                (302, format!("{about}\r\nlocation: /blob\r\n{empty}"))
            } else if path == "/blob" {
                let rest = &body[from..if falters { from + 1 } else { body.len() }];
                (206, format!("content-length: {}\r\n\r\n{rest}", 3 - from))
            } else {
                (404, empty.into())
            };
            write!(stream, "HTTP/1.1 {status} X\r\nconnection: close\r\n{rest}").ok();
        }
    });
    address
}

/// None of these models works, so listening must fail, and say this.
#[track_caller]
fn check(desk: &Desk, model: &str, settings: &[(&str, &str)], expected: &str) {
    let mut command = desk.command(&["listen", "--voice-model", model]);
    command.arg(spoken("undo")).env("HF_HOME", desk.path("home")).env("NO_PROXY", "127.0.0.1");
    command.env_remove("HF_HUB_CACHE").env_remove("HF_HUB_OFFLINE").envs(settings.iter().copied());
    let output = command.output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(1) && message.contains(expected), "{message}");
}

#[test]
fn a_model_is_fetched_once_into_the_usual_cache() {
    let (desk, hub) = (Desk::new(), hub("abc", false));
    let offline = [("HF_ENDPOINT", hub.as_str()), ("HF_HUB_OFFLINE", "1")];
    check(&desk, "some/model", &offline, "HF_HUB_OFFLINE is set");
    check(&desk, "some/model", &offline[..1], "Fetching the speech model some/model");
    let weights = desk.path(format!("{CACHE}/snapshots/{COMMIT}/model.safetensors"));
    assert_eq!(std::fs::read(weights).unwrap(), b"abc");
    check(&desk, "some/model", &offline, "config.json: not a file of a Whisper model");
}

#[test]
fn a_download_follows_a_rename_retries_and_resumes() {
    let (desk, hub) = (Desk::new(), hub("abc", true));
    check(
        &desk,
        "old/name",
        &[("HF_ENDPOINT", &hub)],
        "config.json: not a file of a Whisper model",
    );
    let weights = format!("home/hub/models--old--name/snapshots/{COMMIT}/model.safetensors");
    assert_eq!(std::fs::read(desk.path(weights)).unwrap(), b"abc");
}

#[test]
fn a_failed_download_is_explained_and_not_used() {
    for (model, body, expected) in [
        ("some/model", "abd", "arrived damaged"),
        ("some/model", "a", "cannot get the speech model some/model"),
        ("other/model", "abc", "404"),
        ("../no/folder", "abc", "neither a folder nor a name"),
        (".", "abc", "config.json: No such file"),
    ] {
        let desk = Desk::new();
        check(&desk, model, &[("HF_ENDPOINT", &hub(body, false))], expected);
        for file in ["refs/main", &format!("snapshots/{COMMIT}/config.json")] {
            assert!(!desk.path(CACHE).join(file).exists(), "{file}");
        }
    }
}
