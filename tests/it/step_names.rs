//! Names in the STEP files that are written, and that such files are repeatable.

use crate::support::Desk;
use serde_json::json;
use tugcad::Design;
use tugcad::build::{Cuboid, Group, Instance};
use tugcad::files::Format;

fn step(design: &mut Design) -> String {
    String::from_utf8(design.to_bytes(Format::Step, &Default::default()).unwrap().bytes).unwrap()
}

fn reopened(design: &mut Design) -> Vec<tugcad::inspect::Branch> {
    let mut copy = Design::new();
    copy.load_bytes(step(design).as_bytes(), Format::Step).unwrap();
    copy.model().unwrap().tree()
}

#[test]
fn any_label_survives_as_a_part_and_as_a_group() {
    let long = "电机安装支架左上角加强版第二次修改后的最终版本用于打印测试".repeat(9);
    let labels = [
        "rail (5')",
        "5', 6' ;#12",
        "'",
        "C:\\new\\X2\\0041\\X0\\",
        "/* é */ 🔩",
        "tugcad-name-0",
        &long,
    ];
    for label in labels {
        let mut design = Design::new();
        let part = design.build(Cuboid::new(1, 1, 1).label(label).color([1.0, 0.0, 0.5])).unwrap();
        assert!(step(&mut design).is_ascii());
        assert_eq!(reopened(&mut design)[0].label, label);
        design.build(Group::new([&part]).label(label)).unwrap();
        let group = reopened(&mut design).remove(0);
        assert_eq!([&group.label, &group.members[0].label], [label; 2]);
    }
}

#[test]
fn a_body_keeps_its_name_and_not_that_of_its_last_step() {
    let mut design = Design::new();
    for (count, body) in (1..).zip(["hook", "eye"]) {
        let pad = design.build(Cuboid::new(1, 1, 1)).unwrap();
        design.build(Instance::of(&pad).label(body)).unwrap();
        assert!(step(&mut design).contains(&format!("PRODUCT('{body}'")));
        assert_eq!(reopened(&mut design)[count - 1].label, body);
    }
}

#[test]
fn a_file_is_the_same_each_time_but_for_its_date() {
    let undated =
        |text: &str| text.lines().filter(|line| !line.starts_with("FILE_NAME")).collect::<String>();
    let mut document: serde_json::Value =
        serde_json::from_str(include_str!("../../examples/five-axis.tug.json")).unwrap();
    document["nodes"].as_array_mut().unwrap().extend([
        json!({"id": "stud", "type": "box", "size": [1, 1, 1]}),
        json!({"id": "studs", "type": "linear_pattern", "solid": "stud", "axis": "x", "count": 2, "spacing": 5}),
        json!({"id": "red", "type": "instance", "of": "studs", "color": [1, 0, 0]}),
        json!({"id": "blue", "type": "instance", "of": "studs", "color": [0, 0.2, 1], "location": {"translation": [0, 9, 0]}}),
    ]);
    let (desk, mut design) = (Desk::with(document.to_string()), Design::new());
    desk.json(&["convert", "in.tug.json", "design.step"]);
    let first = undated(&std::fs::read_to_string(desk.path("design.step")).unwrap());
    design.load_json(&document.to_string()).unwrap();
    for _ in 0..3 {
        let again = undated(&step(&mut design));
        let differing = again.split(';').zip(first.split(';')).find(|(one, other)| one != other);
        assert_eq!(differing, None);
    }
    let colors = |design: &mut Design| {
        design
            .model()
            .unwrap()
            .parts()
            .iter()
            .map(|it| it.color().map(|rgb| rgb.map(|c| (c * 100.0).round())))
            .collect::<Vec<_>>()
    };
    let written = colors(&mut design);
    design.open(desk.path("design.step")).unwrap();
    assert_eq!(colors(&mut design), written);
}
