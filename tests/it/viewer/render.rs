//! `tugcad render`, with no display.

use std::process::Output;

use serde_json::{Value, json};

use super::{Picture, block, hole};
use crate::support::Desk;

/// Runs `tugcad render` with these arguments on a desk that holds `part.tug.json`.
fn render(desk: &Desk, document: &Value, arguments: &str) -> Output {
    desk.write("part.tug.json", document.to_string());
    let mut command = desk.command(&["render"]);
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    command.args(arguments.split(' ')).output().unwrap()
}

fn picture(document: &Value, arguments: &str) -> Picture {
    let desk = Desk::new();
    let output = render(&desk, document, &format!("part.tug.json -o out.png {arguments}"));
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    Picture::read(&desk.path("out.png"))
}

/// The width over the height of the face that runs through the picture's point (`x`, `y`).
fn proportions(picture: &Picture, [x, y]: [usize; 2]) -> f64 {
    let [left, right] = picture.faces_in_row(y, 0..picture.size[0]);
    (right - left) / (0..picture.size[1]).filter(|y| picture.shows_a_face(x, *y)).count() as f64
}

#[test]
fn a_picture_has_the_parts_proportions_and_its_hole() {
    let top = picture(&block(&hole()), "--view top --size 600x450");
    assert_eq!(top.size, [600, 450]);
    assert!((proportions(&top, [200, 140]) - 40.0 / 30.0).abs() < 0.02);
    assert!(top.shows_a_face(220, 215) && !top.shows_a_face(295, 220));
    let front = picture(&block(&[]), "--view front --size 600x450");
    assert!((proportions(&front, [200, 215]) - 4.0).abs() < 0.1);
}

#[test]
fn a_picture_of_a_replay_shows_where_it_ends_or_is_stopped() {
    let desk = Desk::new();
    let set = |time: f64, length: &str| {
        let action = json!({"set": {"target": "block.length", "value": length}});
        json!({"time": time, "input": "action", "action": action}).to_string()
    };
    desk.write("events", [set(1.0, "20"), set(2.0, "40")].join("\n"));
    for (until, expected) in [("1.5", 2.0), ("9", 1.0)] {
        let arguments = "part.tug.json --replay events --view front --size 600x450 -o out.png";
        let output = render(&desk, &block(&[]), &format!("{arguments} --until {until}"));
        assert!(output.status.success(), "{output:?}");
        let found = proportions(&Picture::read(&desk.path("out.png")), [250, 215]);
        assert!((found - expected).abs() < 0.03, "{found}");
    }
}

#[test]
fn an_animation_shows_the_dragged_face_rising() {
    let desk = Desk::new();
    let arguments = "part.tug.json --grab FT(block) --by 0,0,20 --size 300x200 -o out.gif";
    let output = render(&desk, &block(&[]), arguments);
    assert!(output.status.success(), "{output:?}");

    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let file = std::fs::File::open(desk.path("out.gif")).unwrap();
    let mut shown = vec![0; 300 * 200];
    let frames = options.read_info(file).unwrap().into_iter().map(|frame| {
        for (shown, pixel) in shown.iter_mut().zip(frame.unwrap().buffer.chunks(4)) {
            *shown = if pixel[3] == 0 { *shown } else { pixel[0].max(pixel[2]) };
        }
        shown.iter().filter(|level| **level > 110).count() as f64
    });
    let areas: Vec<_> = frames.collect();
    assert!(areas.len() > 12 && areas[areas.len() - 1] > 1.5 * areas[0], "{areas:?}");
}

#[test]
fn what_cannot_be_drawn_is_refused_with_the_reason() {
    let desk = Desk::new();
    desk.write("broken.tug.json", "{\"tugcad\": 1,");
    for (arguments, status, reason) in [
        ("missing.tug.json -o out.png", 1, "missing.tug.json"),
        ("broken.tug.json -o out.png", 1, "broken.tug.json"),
        ("part.tug.json -o out.jpg", 1, ".png or .gif"),
        ("part.tug.json -o no/folder.png", 1, "folder.png"),
        ("part.tug.json -o out.png --size 0x10", 2, "16 to 8192"),
        ("part.tug.json -o out.png --grab FB(block) --by 0,0,-1", 1, "hidden"),
        ("--replay part.tug.json -o out.png", 1, "line 1"),
    ] {
        let output = render(&desk, &block(&[]), arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(status) && message.contains(reason), "{output:?}");
    }
    assert!(!desk.path("out.png").exists());
}
