//! Someone in a headset, whose hands tremble, who plays a script of tests/rooms.
//!
//! A script has one step a line. `TUGCAD_SHOTS` works as for the window's.

use std::path::{Path, PathBuf};
use std::process::Command;

use nalgebra::{Isometry3, Point3, Translation3, UnitQuaternion, Vector3};
use serde_json::{Value, json};

use super::monado::{Control, Hand, Headset, LEFT, PINCH, RIGHT, TRIGGER};
use super::script::{check_volumes, shot, spare_pixels, spot};

/// The most that a hand is off along and about each axis, in metres and radians.
const TREMOR: (f64, f64) = (0.000_6, 0.002);

type Mouth = Box<dyn Fn(&str)>;

pub struct Person {
    pub headset: Headset,
    /// Says a sentence into the microphone.
    pub mouth: Option<Mouth>,
    select: Control,
    /// The side of the model that it is pointed at from.
    side: [f64; 3],
    seed: u64,
}

impl Person {
    /// Starts with no file, in a folder that has the documents of tests/rooms, and `TUGCAD_FILE`.
    pub fn new(has_controllers: bool, prepare: impl FnOnce(&mut Command)) -> Self {
        let mut headset =
            Headset::launch(&Value::Null, &[], |_, view| prepare(spare_pixels(view))).worn();
        let own = ["manifold", "plate", "bolt"].map(|it| folder().join(format!("{it}.tug.json")));
        for file in own.into_iter().chain(std::env::var_os("TUGCAD_FILE").map(PathBuf::from)) {
            std::fs::copy(&file, headset.desktop.path("").join(file.file_name().unwrap())).unwrap();
        }
        if !has_controllers {
            [LEFT, RIGHT].into_iter().for_each(|hand| headset.track(hand, Some("fingers")));
        }
        headset.move_to(LEFT, Isometry3::translation(-0.22, 1.2, -0.4));
        let select = if has_controllers { TRIGGER } else { PINCH };
        Self { headset, mouth: None, select, side: [0.2, -0.5, 1.0], seed: 1 }
    }

    pub fn plays(mut self, script: &str) -> Headset {
        for (verb, rest) in steps(script) {
            eprintln!("{verb} {rest}");
            self.play(&verb, &rest);
        }
        self.headset
    }

    /// The wand trembles until the sentence has been heard.
    fn say(&mut self, sentence: &str) {
        let said = |state: &Value| ["heard", "message", "error"].map(|key| state[key].clone());
        let (aim, before) = (self.headset.pose(RIGHT), said(self.state()));
        // What was heard before may fade meanwhile.
        let is_new =
            |now: [Value; 3]| now != before && now.iter().filter(|it| it.is_string()).count() == 2;
        self.mouth.as_ref().unwrap()(sentence);
        let deadline = std::time::Instant::now() + super::running::PATIENCE;
        while !is_new(said(self.state())) {
            assert!(std::time::Instant::now() < deadline, "not heard: {}", self.state());
            self.tremble(RIGHT, aim);
            std::thread::sleep(std::time::Duration::from_millis(100));
        }
        self.headset.view.wait_until_settled();
    }

    /// Takes a picture, with the head turned to the board, or else to the model.
    fn shoot(&mut self, name: &str) {
        if std::env::var_os("TUGCAD_SHOTS").is_some() {
            let (name, yaw) = name.strip_suffix(" board").map_or((name, 0.0), |name| (name, -0.8));
            let look = |yaw, pitch| {
                let turn = UnitQuaternion::from_euler_angles(pitch, yaw, 0.0);
                Isometry3::from_parts(Translation3::new(0.0, 1.6, 0.0), turn)
            };
            self.headset.move_head(look(yaw, -0.25));
            shot(&mut self.headset.view, name);
            self.headset.move_head(look(0.0, 0.0));
        }
    }

    fn state(&self) -> &Value {
        &self.headset.view.state
    }

    fn tremble(&mut self, hand: Hand, about: Isometry3<f64>) {
        let mut random = |_, _| {
            self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (self.seed >> 40) as f64 / f64::from(1 << 23) - 1.0
        };
        let (shift, turn) = (Vector3::from_fn(&mut random), Vector3::from_fn(&mut random));
        self.headset.move_to(hand, about * Isometry3::new(shift * TREMOR.0, turn * TREMOR.1));
    }

    /// The hand has trembled both before the press and before the release.
    fn tap(&mut self, hand: Hand) {
        let aim = self.headset.pose(hand);
        self.tremble(hand, aim);
        self.headset.press(hand, self.select);
        self.tremble(hand, aim);
        self.headset.release(hand, self.select);
        self.headset.wait_frames(3);
        self.headset
            .view
            .wait("the model", |state| state["busy"] == false || state["dragging"] == true);
        self.headset.wait_frames(2);
    }

    fn tap_in_room(&mut self, hand: Hand, place: Option<Value>, name: &str) {
        let place = place.unwrap_or_else(|| panic!("no `{name}` in {}", self.state()));
        let place: Point3<f64> = serde_json::from_value(place).unwrap();
        let eye =
            self.headset.view.get::<Isometry3<f64>>("/headset/eyes/0/pose") * Point3::origin();
        self.headset.point_in_room(hand, place, eye - place);
        self.tap(hand);
    }

    fn press_card(&mut self, hand: Hand, name: &str) {
        self.tap_in_room(hand, self.state()["palette"][name].get("at").cloned(), name);
    }

    /// The widget of this name, or else the topmost such text.
    fn press_board(&mut self, name: &str) {
        let board = &self.state()["board"];
        let text =
            board["texts"].as_array().and_then(|all| all.iter().rfind(|it| it["text"] == name));
        self.tap_in_room(
            RIGHT,
            board["widgets"].get(name).or(text.map(|it| &it["at"])).cloned(),
            name,
        );
    }

    fn play(&mut self, verb: &str, rest: &str) {
        match verb {
            "card" => rest.split(", ").for_each(|name| self.press_card(RIGHT, name)),
            "other" => {
                let rest_pose = self.headset.pose(LEFT);
                rest.split(", ").for_each(|name| self.press_card(LEFT, name));
                self.headset.move_to(LEFT, rest_pose);
            }
            "board" => rest.split(", ").for_each(|name| self.press_board(name)),
            "from" => self.side = spot(rest),
            "point" => self.headset.point_at(RIGHT, spot(rest), self.side),
            "click" => {
                self.headset.point_at(RIGHT, spot(rest), self.side);
                self.tap(RIGHT);
            }
            "pull" => {
                self.headset.press(RIGHT, self.select);
                let start = self.headset.pose(RIGHT);
                let way = self.headset.model_to_room() * Vector3::from(spot(rest));
                for share in [0.3, 0.7, 1.0] {
                    self.tremble(RIGHT, Translation3::from(way * share) * start);
                }
            }
            "release" => {
                self.headset.release(RIGHT, self.select);
                self.headset.wait_frames(2);
                self.headset.view.wait_until_settled();
            }
            "scale" => assert_eq!(self.headset.model_to_room().scaling().to_string(), rest),
            "mates" => {
                assert_eq!(self.state()["mates"].as_array().unwrap().len().to_string(), rest)
            }
            "volumes" => check_volumes(self.state(), rest),
            "shot" => self.shoot(rest),
            "say" => self.say(rest),
            "turn" => {
                self.headset.press(RIGHT, self.select);
                let (start, to_room) = (self.headset.pose(RIGHT), self.headset.model_to_room());
                let held = to_room * self.headset.view.get::<Point3<f64>>("/pointed");
                let turn =
                    to_room.isometry.rotation * Vector3::from(spot(rest).map(f64::to_radians));
                for share in [0.3, 0.7, 1.0] {
                    let about =
                        Isometry3::rotation_wrt_point(UnitQuaternion::new(turn * share), held);
                    self.tremble(RIGHT, about * start);
                }
            }
            "section" => {
                let normal: Vector3<f64> = self.headset.view.get("/section/normal");
                assert!(normal.angle(&Vector3::from(spot(rest))) < 0.02, "{normal}");
            }
            _ => panic!("no such step"),
        }
        let state = self.state();
        eprintln!(
            "  {}",
            json!(["heard", "message", "hint", "labels", "mates"].map(|key| &state[key]))
        );
        assert!(state["error"].is_null(), "{}", state["error"]);
    }
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/rooms")
}

/// The verb and the rest of each step of a script.
pub fn steps(name: &str) -> Vec<(String, String)> {
    let script = std::fs::read_to_string(folder().join(name)).unwrap();
    let lines = script.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let steps = lines.map(|line| line.split_once(' ').unwrap_or((line, "")));
    steps.map(|(verb, rest)| (verb.into(), rest.into())).collect()
}
