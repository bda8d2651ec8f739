//! Seeing and changing mates, and checking an assembly.

use std::f64::consts::PI;

use tugcad_editor::scene::Style;
use tugcad_editor::{Input, Key, Tool};

use crate::user::User;

fn open(path: &str) -> User {
    let mut user = User::after(&[]);
    user.sends(Input::Open {
        path: format!("{}/{path}.tug.json", env!("CARGO_MANIFEST_DIR")).into(),
    });
    user
}

fn with_nodes(json: &str) -> User {
    let (mut user, folder) = (User::after(&[]), tempfile::tempdir().unwrap());
    let path = folder.path().join("parts.tug.json");
    std::fs::write(&path, format!(r#"{{"tugcad": 1, "nodes": [{json}]}}"#)).unwrap();
    user.sends(Input::Open { path });
    user
}

const PLATE_AND_CUBE: &str = r#"{"id": "plate", "type": "box", "size": [60, 40, 10]},
    {"id": "cube", "type": "box", "size": [10, 10, 10], "location": {"translation": [20, 15, 30]}}"#;

fn cube_on_plate() -> User {
    let mut user = with_nodes(PLATE_AND_CUBE);
    user.types("put FB(cube) on FT(plate)");
    user
}

fn has_cube_at(user: &mut User, z: f64) {
    user.has_box(1, [20.0, 15.0, z], [30.0, 25.0, z + 10.0]);
}

#[test]
fn a_mate_is_offset_suppressed_flipped_and_removed() {
    let mut user = cube_on_plate();
    has_cube_at(user.types("offset the mate by 3"), 13.0);
    assert_eq!(user.editor.scene().panels.mates[0].text, "Against 3: Cube on Plate");
    has_cube_at(user.types("select mate 1").types("7"), 17.0);
    assert!(user.labels().contains("1 Against 7"), "{}", user.labels());
    has_cube_at(user.types("suppress mate 1").types("move cube up 5"), 22.0);
    has_cube_at(user.types("unsuppress mate 1"), 17.0);
    user.types("flip mate 1");
    let bounds = user.editor.snapshot().parts[1].bounds;
    assert!((bounds.min.z - 7.0).abs() < 1e-6 && user.count("aligned") == 1, "{bounds:?}");
    user.tries("remove mate 2").is_told("no mate 2").hits(Key::Delete);
    assert_eq!(user.document().mates(), []);
}

#[test]
fn a_part_is_inserted_to_a_depth_or_until_flush() {
    has_cube_at(cube_on_plate().says("insert this four deep", &[[25.0, 20.0, 20.0]]), 6.0);
    has_cube_at(cube_on_plate().says("insert this until flush", &[[25.0, 15.0, 15.0]]), 0.0);
}

#[test]
fn an_edit_that_mates_undo_is_refused() {
    let mut user = cube_on_plate();
    let before = user.types("ground plate").document();
    user.tries("cube.location.translation = 20, 15, 50").is_told("Mates hold Cube there");
    assert_eq!(user.document(), before);
}

#[test]
fn dragging_a_pockets_floor_changes_the_mate_that_places_it() {
    let mut user = open("tests/it/inserted-pocket");
    user.looks_from([0.1, -0.3, 1.0]).pulls([12.0, 20.0, 10.0], [12.0, 20.0, 4.0]).enters("8");
    user.has(&[1000.0, 60.0 * 40.0 * 15.0 - PI * (9.0 * 15.0 + 25.0 * 8.0)]);
    assert_eq!(user.document().mates()[2].value, Some(8.0.into()));
}

#[test]
fn a_distance_on_offer_is_taken_only_when_asked_for() {
    for (asks, mates) in [(false, 0), (true, 1)] {
        let mut user = with_nodes(PLATE_AND_CUBE);
        user.takes(Tool::Move).pulls([25.0, 20.0, 40.0], [31.0, 20.0, 40.0]).waits(2.0);
        assert!(user.editor.scene().status.hint.contains("Press Enter to accept"));
        if asks {
            user.hits(Key::Enter);
        }
        assert_eq!(user.releases().document().mates().len(), mates);
    }
}

#[test]
fn gears_take_a_ratio() {
    let mut user = open("../../examples/reducer");
    user.types("remove mate 20")
        .types("gear FX(side,second_wheel_bore) to FX(side,second_pinion_bore), ratio 0.5");
    user.types("rotate input_shaft 90 degrees about z");
    let turn =
        user.editor.snapshot().resolved.location("output_shaft").unwrap().rotation.scaled_axis();
    assert!((turn.z.to_degrees() - 90.0 / 3.0 * 0.5).abs() < 1e-6, "{turn}");
}

#[test]
fn clashes_are_lit_and_an_exploded_view_changes_nothing() {
    let mut user = with_nodes(PLATE_AND_CUBE);
    assert_eq!(user.types("check for clashes").message(), "No clash was found");
    assert!(user.types("check a clearance of 25").labels().contains("gap 20 mm"));
    user.types("move cube down 22").types("check for clashes");
    assert!(user.labels().contains("overlap 200 mm³"), "{}", user.labels());
    assert!(user.editor.scene().parts.iter().all(|part| part.style == Some(Style::Collision)));

    let before = user.document();
    let height = |user: &User| user.editor.scene().parts[1].placement.translation.z;
    assert!(height(user.types("explode")) > 10.0);
    assert_eq!((height(user.types("put it back")), user.document()), (8.0, before));
}

#[test]
fn a_part_stops_on_contact() {
    let mut user = with_nodes(PLATE_AND_CUBE);
    user.types("stop on contact").types("move cube down 60");
    assert!((user.editor.snapshot().parts[1].bounds.min.z - 10.0).abs() < 0.05);
}

#[test]
fn move_and_mate_agree_on_a_part_or_its_sub_assembly() {
    let nodes = format!(
        r#"{PLATE_AND_CUBE}, {{"id": "twin", "type": "box", "size": [5, 5, 5], "location": {{"translation": [0, 0, 50]}}}},
        {{"id": "pair", "type": "group", "members": ["cube", "twin"]}}"#
    );
    for (level, twin) in [("move sub assemblies", 30.0), ("move single parts", 50.0)] {
        for line in ["move pair/cube down 20", "put FB(cube) on FT(plate)"] {
            let mut user = with_nodes(&nodes);
            let snapshot = user.types(level).types(line).editor.snapshot();
            let height = |node: &str| {
                snapshot.parts.iter().find(|part| part.node == node).unwrap().bounds.min.z
            };
            assert!(
                (height("cube") - 10.0).abs() + (height("twin") - twin).abs() < 1e-6,
                "{level}, {line}"
            );
        }
    }
}

#[test]
fn an_inserted_file_keeps_its_mates_and_its_history() {
    let mut user = User::with_block();
    let arm = format!("insert {}/../../examples/robot-arm.tug.json", env!("CARGO_MANIFEST_DIR"));
    let snapshot = user.types(&arm).types(&arm).editor.snapshot().clone();
    assert_eq!((snapshot.parts.len(), snapshot.document().mates().len()), (9, 12));
    assert!(
        snapshot.problems.is_empty() && snapshot.parts[1].bounds.min.x > 40.0,
        "{:?}",
        snapshot.problems
    );
    let grown =
        user.types("robot_arm_foot.radius = 40").editor.snapshot().volume() - snapshot.volume();
    assert!((grown - PI * (40.0 * 40.0 - 35.0 * 35.0) * 12.0).abs() < 1e-3, "{grown}");
    user.tries("insert nowhere.step").is_told("nowhere.step");
}
