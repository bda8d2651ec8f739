//! Fetching a model from a hub of the test's own, whose every file is the text `abc`.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;

use super::spoken;
use crate::support::Desk;

const COMMIT: &str = "0123456789012345678901234567890123456789";
/// The SHA-256 of `abc`, from FIPS 180.
const DIGEST: &str = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
const CACHE: &str = "home/hub/models--some--model";

/// Redirects as the real hub does, and then sends `body` as three bytes. Gives its address.
fn hub(body: &'static str) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let lines = BufReader::new(&stream).lines().map_while(Result::ok);
            let request: String = lines.take_while(|line| !line.is_empty()).collect();
            let (status, rest) = if request.contains(" /some/model/resolve/main/") {
                let about = format!("x-repo-commit: {COMMIT}\r\nx-linked-etag: \"{DIGEST}\"");
                (302, format!("{about}\r\nlocation: /blob\r\ncontent-length: 0\r\n\r\n"))
            } else if request.starts_with("GET /blob") {
                (200, format!("content-length: 3\r\n\r\n{body}"))
            } else {
                (404, "content-length: 0\r\n\r\n".into())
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
    let (desk, hub) = (Desk::new(), hub("abc"));
    let offline = [("HF_ENDPOINT", hub.as_str()), ("HF_HUB_OFFLINE", "1")];
    check(&desk, "some/model", &offline, "HF_HUB_OFFLINE is set");
    check(&desk, "some/model", &offline[..1], "Fetching the speech model some/model");
    let weights = desk.path(format!("{CACHE}/snapshots/{COMMIT}/model.safetensors"));
    assert_eq!(std::fs::read(weights).unwrap(), b"abc");
    check(&desk, "some/model", &offline, "config.json: not a file of a Whisper model");
}

#[test]
fn a_failed_download_is_explained_and_not_kept() {
    for (model, body, expected) in [
        ("some/model", "abd", "arrived damaged"),
        ("some/model", "a", "cannot get the speech model some/model"),
        ("other/model", "abc", "404"),
        ("../no/folder", "abc", "neither a folder nor a name"),
        (".", "abc", "config.json: No such file"),
    ] {
        let desk = Desk::new();
        check(&desk, model, &[("HF_ENDPOINT", &hub(body))], expected);
        for file in ["refs/main", "tugcad.incomplete", &format!("snapshots/{COMMIT}/config.json")] {
            assert!(!desk.path(CACHE).join(file).exists(), "{file}");
        }
    }
}
