//! Whole parts, made in a window with real mouse and key events, and with no id typed.
//!
//! Each is a script in tests/projects, of one step a line. With `TUGCAD_SHOTS` set to a folder, its
//! `shot` lines write pictures there, which is how the manual's are made.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tugcad_editor::{Editor, Options, read_recording};
use tugcad_model::Document;

use super::read_document;
use super::running::Desktop;
use super::script::{check_volumes, shot, spare_pixels, spot};
use super::window::Window;

struct Player {
    window: Window,
    /// The line being played, for a complaint.
    line: String,
    /// The way of the last twitch of the mouse, in pixels.
    twitch: f64,
}

impl Player {
    fn state(&self) -> &Value {
        &self.window.view.state
    }

    /// X events keep their order, so once a last twitch of the mouse has arrived, all have.
    fn settle(&mut self) {
        let [x, y] = serde_json::from_value(self.state()["window"]["mouse"].clone())
            .unwrap_or([400.0_f64, 8.0]);
        self.twitch *= -1.0;
        self.window.move_to_pixel([x + self.twitch, y]);
        self.wait();
    }

    fn wait(&mut self) {
        self.window.view.wait(&self.line, |state| {
            let is_still =
                ["unsettled", "gliding"].iter().all(|flag| state["window"][flag] == false);
            is_still && (state["busy"] == false || state["dragging"] == true)
        });
    }

    fn click_at(&mut self, pixel: [f64; 2]) {
        let [x, y] = pixel.map(|side| side.round().to_string());
        self.window.xdotool(&["mousemove", "--window", &self.window.id, &x, &y, "click", "1"]);
        // The twitch that follows starts from here.
        self.window.view.state["window"]["mouse"] = json!(pixel.map(f64::round));
    }

    /// The middle of the widget or the dimension whose name starts so.
    fn place(&self, list: &str, name: &str) -> [f64; 2] {
        let places = self.state()["window"][list].as_object().unwrap();
        let found = places
            .get(name)
            .or(places.iter().find(|(own, _)| own.starts_with(name)).map(|(_, at)| at));
        serde_json::from_value(
            found
                .unwrap_or_else(|| {
                    panic!("{}: there are only {:?}", self.line, places.keys().collect::<Vec<_>>())
                })
                .clone(),
        )
        .unwrap()
    }

    fn play(&mut self, verb: &str, rest: &str) {
        match verb {
            "press" => self.click_at(self.place("widgets", rest)),
            "label" => self.click_at(self.place("dimensions", rest)),
            "click" => self.click_at(self.window.pixel(spot(rest))),
            "point" => self.window.move_to(spot(rest)),
            "hold" | "release" => self.window.button("1", verb == "hold"),
            "keydown" | "keyup" | "key" => drop(self.window.xdotool(&[verb, rest])),
            "in" | "out" => {
                let wheel = if verb == "in" { "4" } else { "5" };
                self.window.xdotool(&["click", "--repeat", rest, "--delay", "1", wheel]);
            }
            "type" => {
                self.window.xdotool(&["type", "--delay", "1", "--", &format!("{rest}\r")]);
            }
            "shot" => return shot(&mut self.window.view, rest),
            "volumes" => return check_volumes(self.state(), rest),
            "shows" | "refuses" => {
                let seen = ["labels", "hint", "message", "error", "problems", "features", "sketch"]
                    .map(|key| &self.state()[key]);
                assert!(json!(seen).to_string().contains(rest), "{}: {}", self.line, json!(seen));
            }
            _ => panic!("{}: no such step", self.line),
        }
        self.settle();
    }
}

/// Plays a script on a file, or on an empty document. Its recording must replay to the same document.
fn play(name: &str, file: Option<PathBuf>) -> Desktop {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/projects").join(name);
    let desktop = Desktop::start([1280, 800]);
    let empty = desktop.path("part.tug.json");
    std::fs::write(&empty, Document::new().to_json()).unwrap();
    let mut live = desktop.command(env!("CARGO_BIN_EXE_tugcad"));
    spare_pixels(&mut live)
        .arg("view")
        .arg(file.unwrap_or(empty))
        .env("WINIT_X11_SCALE_FACTOR", "1");
    live.args(["--control", "--mute", "--record", "events.jsonl", "-o", "made.tug.json"]);
    let mut player =
        Player { window: Window::of(&mut live, desktop), line: String::new(), twitch: 1.0 };
    player.settle();
    let text = std::fs::read_to_string(script).unwrap();
    let steps: Vec<_> = (1..)
        .zip(text.lines())
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
        .collect();
    for (place, (number, line)) in steps.iter().enumerate() {
        player.line = format!("{name}:{number}: {line}");
        eprintln!("{}", player.line);
        let (verb, rest) = line.split_once(' ').unwrap_or((line, ""));
        let earlier = player.state()["error"].clone();
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            player.play(verb, rest);
            let (error, is_expected) = (
                &player.state()["error"],
                steps.get(place + 1).is_some_and(|next| next.1.starts_with("refuses")),
            );
            assert!(
                error.is_null() || *error == earlier || is_expected,
                "{}: {error}",
                player.line
            );
        }));
        if let Err(failure) = outcome {
            shot(&mut player.window.view, "failure");
            std::panic::resume_unwind(failure);
        }
    }
    player.window.view.quit();
    let desktop = player.window.desktop;
    let mut editor = Editor::new(Box::new(tugcad_kernel::Worker::thread()), Options::default());
    read_recording(desktop.path("events.jsonl"))
        .unwrap()
        .into_iter()
        .for_each(|event| editor.replay(event));
    let again: Value = serde_json::from_str(&editor.document().to_json()).unwrap();
    assert_eq!(read_document(&desktop.path("made.tug.json"))["nodes"], again["nodes"]);
    desktop
}

#[test]
fn an_enclosure_and_its_lid_follow_their_board() {
    let desktop = play("enclosure.txt", None);
    let sizes =
        ["box.stl", "lid.stl"].map(|name| std::fs::metadata(desktop.path(name)).unwrap().len());
    assert!(sizes[0] != sizes[1] && sizes.iter().all(|size| *size > 84 + 50 * 100), "{sizes:?}");
}

#[test]
fn a_flanged_elbow() {
    play("elbow.txt", None);
}

#[test]
fn a_lofted_and_drafted_knob() {
    play("knob.txt", None);
}

#[test]
fn the_tutorials_bracket() {
    play("bracket.txt", None);
}

/// `TUGCAD_SCRIPT` and `TUGCAD_FILE` play another script on another file.
#[test]
fn a_history_is_reopened_added_to_and_repaired() {
    let example = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/pocketed-block.tug.json");
    let script = std::env::var("TUGCAD_SCRIPT").unwrap_or("repair.txt".into());
    play(&script, Some(std::env::var_os("TUGCAD_FILE").map_or(example, PathBuf::from)));
}
