//! Whole jobs, done in a headset from no file on, with a hand that trembles and no typed line.
//!
//! Each is a script in tests/rooms, of one step a line. `TUGCAD_SHOTS` works as for the window's.

use std::path::Path;

use nalgebra::{Isometry3, Point3, Translation3, Vector3};
use serde_json::{Value, json};

use super::monado::{Control, Hand, Headset, LEFT, PINCH, RIGHT, TRIGGER, with_monado};
use super::script::{check_volumes, shot, spot};

/// The most that a hand is off along and about each axis, in metres and radians.
const TREMOR: (f64, f64) = (0.000_6, 0.002);

struct Person {
    headset: Headset,
    select: Control,
    /// The side of the model that it is pointed at from.
    side: [f64; 3],
    seed: u64,
}

impl Person {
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
            "other" => rest.split(", ").for_each(|name| self.press_card(LEFT, name)),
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
            "shot" => shot(&mut self.headset.view, rest),
            _ => panic!("no such step"),
        }
        let state = self.state();
        eprintln!("  {}", json!(["message", "hint", "labels", "mates"].map(|key| &state[key])));
        assert!(state["error"].is_null(), "{}", state["error"]);
    }
}

/// Plays a script in a folder that has the documents of tests/rooms.
fn play(name: &str, select: Control) -> Headset {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/rooms");
    let arguments: &[&str] =
        if std::env::var_os("TUGCAD_SHOTS").is_some() { &["--resolution", "0.5"] } else { &[] };
    let mut headset = Headset::start(&Value::Null, arguments);
    for file in ["manifold.tug.json", "plate.tug.json", "bolt.tug.json"] {
        std::fs::copy(folder.join(file), headset.desktop.path(file)).unwrap();
    }
    if select == PINCH {
        [LEFT, RIGHT].into_iter().for_each(|hand| headset.track(hand, Some("fingers")));
    }
    headset.move_to(LEFT, Isometry3::translation(-0.1, 1.0, -0.3));
    let mut person = Person { headset, select, side: [0.2, -0.5, 1.0], seed: 1 };
    let script = std::fs::read_to_string(folder.join(name)).unwrap();
    for line in script.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        eprintln!("{line}");
        let (verb, rest) = line.split_once(' ').unwrap_or((line, ""));
        person.play(verb, rest);
    }
    person.headset
}

/// The volume inside a binary STL.
fn stl_volume(bytes: &[u8]) -> f64 {
    let tetrahedron = |triangle: &[u8; 50]| {
        let numbers =
            triangle[12..48].as_chunks().0.iter().map(|it| f64::from(f32::from_le_bytes(*it)));
        nalgebra::Matrix3::from_iterator(numbers).determinant() / 6.0
    };
    bytes[84..].as_chunks().0.iter().map(tetrahedron).sum()
}

#[test]
fn a_part_is_opened_changed_inside_and_out_and_exported() {
    with_monado(|| {
        let headset = play("manifold.txt", TRIGGER);
        let found = stl_volume(&std::fs::read(headset.desktop.path("manifold.stl")).unwrap());
        let expected = 70.0 * 30.0 * 24.0 - std::f64::consts::PI * 25.0 * 20.0;
        assert!((found / expected - 1.0).abs() < 1e-3, "{found}");
        headset.finish();
    });
}

#[test]
fn bare_hands_build_a_bracket_whose_hole_is_8_from_two_edges() {
    with_monado(|| {
        let document = play("bracket.txt", PINCH).finish();
        let document = tugcad_model::Document::from_json(&document.to_string()).unwrap();
        let snapshot = tugcad_model::Evaluator::evaluate(
            &mut tugcad_kernel::Worker::thread(),
            &document,
            <_>::default(),
        )
        .unwrap();
        let part = &snapshot.parts[0];
        let is_round = |face: &&tugcad_model::Face| {
            matches!(face.surface, tugcad_model::Surface::Cylinder { .. })
        };
        let hole = part.solid.faces.iter().find(is_round).unwrap().bounds.unwrap().center();
        let offset = (part.placement * hole - part.bounds.min).xy();
        assert!((offset.add_scalar(-8.0)).amax() < 0.02, "{offset}");
    });
}

#[test]
fn a_bolt_is_inserted_and_seated_and_its_mates_are_changed() {
    with_monado(|| {
        let headset = play("bolt.txt", TRIGGER);
        let bounds: [Point3<f64>; 2] = headset.view.get("/bounds");
        // The plate is 10 thick, and the head 5 high and 2 above it.
        assert!((bounds[1].z - 17.0).abs() < 1e-6, "{bounds:?}");
        headset.finish();
    });
}
