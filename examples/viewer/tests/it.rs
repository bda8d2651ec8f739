//! The viewer under Xvfb, worked by a real mouse and keyboard.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;
use tugcad::{Design, build::*};

/// A program that ends with this value, and the lines that it prints.
struct Program(Child, Receiver<String>);

impl Program {
    fn start(command: &mut Command) -> Self {
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let (lines, (sender, receiver)) =
            (BufReader::new(child.stdout.take().unwrap()).lines(), channel());
        std::thread::spawn(move || {
            lines.map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        Self(child, receiver)
    }

    /// The next line that `is_wanted`. Only a hang takes two minutes.
    #[track_caller]
    fn says(&self, is_wanted: impl Fn(&str) -> bool) -> String {
        let lines = std::iter::from_fn(|| self.1.recv_timeout(Duration::from_secs(120)).ok());
        lines
            .inspect(|line| eprintln!("{line}"))
            .find(|line| is_wanted(line))
            .expect("it never said so")
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

#[test]
fn a_step_file_is_listed_pointed_at_dragged_and_undone() {
    let (folder, mut design) = (tempfile::tempdir().unwrap(), Design::new());
    design.build(Cuboid::new(40, 40, 10).label("Plate")).unwrap();
    design.build(Cylinder::new(2, 10).at(45, 20, 0).label("Pin")).unwrap();
    let path = folder.path().join("two.step");
    design.save(&path).unwrap();

    let mut xvfb = Command::new("Xvfb");
    xvfb.args("-displayfd 1 -noreset -nolisten unix -nolisten tcp -screen 0 800x600x24".split(' '));
    let server = Program::start(xvfb.stderr(Stdio::null()));
    let display = format!(":{}", server.says(|_| true));
    let mut viewer = Command::new(env!("CARGO_BIN_EXE_example-viewer"));
    let viewer = Program::start(
        viewer.arg(path).env("DISPLAY", &display).env("WINIT_X11_SCALE_FACTOR", "1"),
    );
    let xdotool = |words: &str| {
        let status =
            Command::new("xdotool").args(words.split(' ')).env("DISPLAY", &display).status();
        assert!(status.unwrap().success());
    };

    viewer.says(|line| line == "parts: Plate, Pin");
    xdotool("search --name example windowfocus mousemove 490 270");
    viewer.says(|line| line == "plane of Plate, which holds 16000 mm³");

    // The view spans 1.2 diagonals in 600 pixels, and looks down by 1.05 radians from the vertical.
    let pixels = 600.0 / (1.2 * 3909f64.sqrt()) * 1.05f64.sin();
    let rise = 35.0 / pixels;
    xdotool("mousedown 1");
    viewer.says(|line| !line.starts_with("plane of"));
    xdotool("mousemove 490 235");
    viewer.says(|line| {
        let numbers: Vec<f64> =
            line.split([' ', ',']).filter_map(|word| word.parse().ok()).collect();
        matches!(numbers[..], [.., now, from] if (now - from - rise).abs() < 0.02)
    });
    xdotool("mouseup 1");
    viewer.says(|line| {
        line == format!("plane of Plate, which holds {:.0} mm³", 1600.0 * (10.0 + rise))
    });
    xdotool("key ctrl+z");
    viewer.says(|line| line == "plane of Plate, which holds 16000 mm³");
}
