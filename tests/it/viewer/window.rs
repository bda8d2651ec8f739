//! `tugcad view` in a window under Xvfb, with real mouse and key events from xdotool.

use nalgebra::{Matrix4, Point3};
use serde_json::{Value, json};
use std::time::{Duration, Instant};

use super::running::{Desktop, PATIENCE, Running};
use super::{Picture, assert_near, block, hole, node, read_document};

pub struct Window {
    pub view: Running,
    pub id: String,
    pub desktop: Desktop,
}

impl Window {
    /// Opens `document` on a screen with `scale` pixels to a logical one.
    fn open(document: &Value, scale: u32, more_arguments: &[&str]) -> Self {
        Self::open_on(Desktop::start([1000 * scale, 700 * scale]), document, scale, more_arguments)
    }

    fn open_on(desktop: Desktop, document: &Value, scale: u32, more_arguments: &[&str]) -> Self {
        let mut view = desktop.view(document);
        view.args(["--size", "900x520"]).env("WINIT_X11_SCALE_FACTOR", scale.to_string());
        Self::of(view.args(more_arguments), desktop)
    }

    pub fn of(command: &mut std::process::Command, desktop: Desktop) -> Self {
        let mut view = Running::start(command);
        view.wait_until_settled();
        let mut window = Self { view, id: String::new(), desktop };
        window.id = window.xdotool(&["search", "--sync", "--name", "tugcad$"]).trim().to_owned();
        window.xdotool(&["windowfocus", "--sync", &window.id]);
        window
    }

    pub fn xdotool(&self, arguments: &[&str]) -> String {
        let output = self.desktop.command("xdotool").args(arguments).output().expect("no xdotool");
        assert!(output.status.success(), "{arguments:?}: {output:?}");
        String::from_utf8(output.stdout).unwrap()
    }

    /// The window's pixel at which `spot` of the model is seen.
    pub fn pixel(&self, spot: [f64; 3]) -> [f64; 2] {
        let to_pixels: Matrix4<f64> = self.view.get("/window/model_to_pixels");
        to_pixels.transform_point(&Point3::from(spot)).xy().into()
    }

    pub fn move_to_pixel(&mut self, pixel: [f64; 2]) {
        let [x, y] = pixel.map(f64::round);
        self.xdotool(&["mousemove", "--window", &self.id, &x.to_string(), &y.to_string()]);
        self.view.wait_for("/window/mouse", json!([x, y]));
    }

    pub fn move_to(&mut self, spot: [f64; 3]) {
        self.move_to_pixel(self.pixel(spot));
    }

    pub fn button(&mut self, number: &str, down: bool) {
        self.xdotool(&[if down { "mousedown" } else { "mouseup" }, number]);
        self.view.wait_for("/window/mouse_down", down);
    }

    /// Presses at the first spot and moves through the others, without letting go.
    fn drag(&mut self, spots: &[[f64; 3]]) {
        self.move_to(spots[0]);
        self.button("1", true);
        spots[1..].iter().for_each(|spot| self.move_to(*spot));
        self.view.wait_for("/dragging", true);
    }

    pub fn key(&self, key: &str) {
        self.xdotool(&["key", key]);
    }

    pub fn type_line(&self, text: &str) {
        self.xdotool(&["type", text]);
        self.key("Return");
    }

    fn save(&mut self) -> Value {
        self.view.wait_for("/modified", true);
        self.key("ctrl+s");
        self.view.wait_for("/modified", false);
        self.view.wait_until_settled();
        read_document(&self.desktop.path("part.tug.json"))
    }
}

const LIFT: [[f64; 3]; 3] = [[30.0, 10.0, 10.0], [30.0, 10.0, 12.0], [30.0, 10.0, 15.0]];

#[test]
fn drag_a_face_type_a_value_undo_and_save() {
    let mut window = Window::open(&block(&[]), 1, &["--record", "events.jsonl"]);
    window.move_to(LIFT[0]);
    window.view.wait("the history to light up", |state| state["lit"].to_string().contains("block"));
    window.drag(&LIFT);
    window.key("Escape");
    window.view.wait_until_settled();
    window.button("1", false);
    assert_eq!(window.view.state["modified"], false);

    window.drag(&LIFT);
    window.button("1", false);
    window.view.wait_until_settled();
    assert_near(&window.view.state["values"]["block.length"], 15.0, 0.2);
    let dragged: f64 = window.view.get("/values/block.length");

    window.drag(&[[30.0, 10.0, 15.0], [30.0, 10.0, 18.0]]);
    window.type_line("21.25");
    window.view.wait_until_settled();
    window.button("1", false);
    window.view.wait_for("/values/block.length", 21.25);
    window.key("ctrl+z");
    window.view.wait_for("/values/block.length", dragged);
    window.key("ctrl+y");
    window.view.wait_for("/values/block.length", 21.25);
    assert_eq!(node(&window.save(), "block")["length"], 21.25);
    window.view.quit();

    // The recording, played on the document as it first was, ends in the same part.
    let mut replay = window.desktop.view(&block(&[]));
    Running::start(replay.args(["--replay", "events.jsonl", "-o", "again.tug.json"])).quit();
    assert_eq!(
        node(&read_document(&window.desktop.path("again.tug.json")), "block")["length"],
        21.25
    );
}

#[test]
fn seat_a_peg_in_a_hole() {
    let location = json!({"translation": [55, 15, 4]});
    let peg =
        json!({"id": "peg", "type": "cylinder", "radius": 4, "height": 16, "location": location});
    let mut document = block(&[&hole()[..], &[peg]].concat());
    document["fixed"] = json!(["drilled"]);
    let mut window = Window::open(&document, 1, &[]);
    window.key("F4");
    window.view.wait_for("/window/gliding", true);
    window.view.wait_until_settled();
    window.key("m");
    window.view.wait_for("/tool", "move");
    window.drag(&[[55.0, 15.0, 20.0], [45.0, 15.0, 20.0], [20.4, 15.3, 20.0]]);
    window.view.wait("the fit to be accepted", |state| {
        state["highlights"].to_string().contains("constraint")
    });
    window.button("1", false);

    let saved = window.save();
    let place = &node(&saved, "peg")["location"]["translation"];
    assert_near(&place[0], 20.0, 1e-6);
    assert_near(&place[1], 15.0, 1e-6);
    let kinds: Vec<_> =
        saved["constraints"].as_array().unwrap().iter().map(|it| &it["type"]).collect();
    assert!(
        kinds.iter().any(|kind| *kind == "concentric" || *kind == "cylindrical_fit"),
        "{saved}"
    );
}

#[test]
fn the_camera_follows_the_mouse_at_high_density_and_after_a_resize() {
    let mut window = Window::open(&block(&[]), 2, &[]);
    assert_eq!(window.view.state["window"]["scale"], 2.0);
    let view: [f64; 4] = window.view.get("/window/view");
    window.xdotool(&["windowsize", &window.id, "1600", "900"]);
    window.view.wait_for("/window/view/2", view[2] - 200.0);

    let (spot, corner) = ([30.0, 10.0, 10.0], [0.0, 0.0, 10.0]);
    let apart = |a: [f64; 2], b: [f64; 2]| (a[0] - b[0]).hypot(a[1] - b[1]);
    window.move_to(spot);
    let pointed: Point3<f64> = window.view.get("/pointed");
    assert!((pointed - Point3::from(spot)).norm() < 0.3, "{pointed}");
    let ([x, y], span) = (window.pixel(spot), apart(window.pixel(spot), window.pixel(corner)));

    let before = window.view.state["window"]["model_to_pixels"].clone();
    window.xdotool(&["click", "5"]);
    window.view.wait("the zoom", |state| state["window"]["model_to_pixels"] != before);
    assert!(apart(window.pixel(spot), [x, y]) < 1.0);
    assert!(apart(window.pixel(spot), window.pixel(corner)) < 0.9 * span);

    window.button("2", true);
    window.move_to_pixel([x - 80.0, y + 40.0]);
    window.button("2", false);
    assert!(apart(window.pixel(spot), [x - 80.0, y + 40.0]) < 1.5);

    let corner_before = window.pixel(corner);
    window.button("3", true);
    window.move_to_pixel([x + 40.0, y + 60.0]);
    window.button("3", false);
    assert!(apart(window.pixel(spot), [x - 80.0, y + 40.0]) < 2.0);
    assert!(apart(window.pixel(corner), corner_before) > 20.0);

    window.view.screenshot("window.png");
    let picture = Picture::read(&window.desktop.path("window.png"));
    let [x, y] = window.pixel([30.0, 0.0, 5.0]);
    assert!(picture.size == [1600, 900] && picture.shows_a_face(x as usize, y as usize));
}

#[test]
fn commands_exports_and_the_question_before_quitting() {
    let mut window = Window::open(&block(&[]), 1, &[]);
    window.key("colon");
    window.view.wait_for("/window/typing", true);
    window.type_line("set block.length to 12");
    window.view.wait_for("/values/block.length", 12.0);

    window.key("ctrl+e");
    window.view.wait("the file dialog", |state| {
        state["window"]["dialog"] == "Export" && state["window"]["typing"] == true
    });
    window.type_line("print me.stl");
    window.view.wait("the export", |state| {
        state["message"].to_string().contains("print me.stl") && state["busy"] == false
    });
    assert!(window.desktop.path("print me.stl").metadata().unwrap().len() >= 84 + 12 * 50);

    window.key("ctrl+q");
    window.view.wait_for("/window/dialog", "Save your changes?");
    window.key("Escape");
    window.view.wait_for("/window/dialog", Value::Null);
    window.key("ctrl+q");
    window.view.wait_for("/window/dialog", "Save your changes?");
    window.key("Return");
    window.view.wait_for_exit();
    assert_eq!(
        node(&read_document(&window.desktop.path("part.tug.json")), "block")["length"],
        12.0
    );
}

#[test]
fn work_is_offered_back_after_a_kill() {
    let Window { mut view, desktop, .. } = Window::open(&block(&[]), 1, &[]);
    view.send("block.length=12.75");
    let is_journalled = || {
        let files = std::fs::read_dir(desktop.path("tugcad/journals")).into_iter().flatten();
        files.flatten().any(|file| {
            std::fs::read_to_string(file.path()).is_ok_and(|text| text.contains("12.75"))
        })
    };
    let deadline = Instant::now() + PATIENCE;
    while !is_journalled() {
        assert!(Instant::now() < deadline, "nothing is journalled");
        std::thread::sleep(Duration::from_millis(20));
    }
    drop(view);

    let mut window = Window::open_on(desktop, &block(&[]), 1, &[]);
    window.view.wait_for("/window/dialog", "Recover your work?");
    window.key("Return");
    window.view.wait_for("/values/block.length", 12.75);
    assert_eq!(node(&window.save(), "block")["length"], 12.75);
}
