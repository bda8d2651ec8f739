//! The tools that work on solids, by hand and by voice.

use std::f64::consts::PI;

use tugcad_editor::scene::Style;
use tugcad_editor::{Key, Tool};

use crate::user::User;

const BLOCK: f64 = 12000.0;
const TOP: [f64; 3] = [20.0, 15.0, 10.0];
const FRONT: [f64; 3] = [20.0, 0.0, 5.0];
const RIGHT: [f64; 3] = [40.0, 15.0, 5.0];
const FRONT_EDGE: [f64; 3] = [20.0, 0.0, 10.0];

/// One sentence, said of the block, leaves these volumes, and an undo leaves the block.
#[track_caller]
fn check(sentence: &str, spots: &[[f64; 3]], volumes: &[f64]) {
    let mut user = User::with_block();
    user.says(sentence, spots).has(volumes).types("undo").has(&[BLOCK]).types("redo").has(volumes);
}

#[test]
fn sentences_edit_the_block() {
    let corner = 1.0 - PI / 4.0;
    check(
        "fillet this edge three millimetres",
        &[[20.0, 2.0, 10.0]],
        &[BLOCK - corner * 9.0 * 40.0],
    );
    check("chamfer this and that two", &[FRONT_EDGE, [20.0, 30.0, 10.0]], &[BLOCK - 160.0]);
    let rounded =
        36.0 * 26.0 * 6.0 + 4.0 * (936.0 + 216.0 + 156.0) + 4.0 * PI * 68.0 + 32.0 * PI / 3.0;
    check("fillet all edges of this two millimetres", &[TOP], &[rounded]);
    check("shell this face two millimetres", &[TOP], &[BLOCK - 36.0 * 26.0 * 8.0]);
    check("drill a quarter inch hole here", &[TOP], &[BLOCK - PI * 3.175 * 3.175 * 10.0]);
    check("hole here diameter six four deep", &[FRONT], &[BLOCK - PI * 36.0]);
    check("extrude this five", &[TOP], &[18000.0]);
    check("pocket this three deep", &[TOP], &[8400.0]);
    check("mirror this across that", &[TOP, RIGHT], &[2.0 * BLOCK]);
    check("pattern this three times along y fifty apart", &[TOP], &[3.0 * BLOCK]);
    check("copy this", &[TOP], &[BLOCK, BLOCK]);
    check("delete this", &[TOP], &[]);
    check("sphere here radius three", &[[60.0, 0.0, 0.0]], &[BLOCK, 36.0 * PI]);
    check("cone here radius three height six", &[TOP], &[BLOCK, 18.0 * PI]);
}

#[test]
fn sizes_are_said() {
    check("make this twenty", &[TOP], &[2.0 * BLOCK]);
    check("make this twenty", &[FRONT_EDGE], &[BLOCK / 2.0]);
    check("make this five longer", &[RIGHT], &[13500.0]);
    check("push this in two", &[TOP], &[9600.0]);
    check("move this face up two", &[TOP], &[14400.0]);
    let mut user = User::with_block();
    user.says("drill a six millimetre hole here", &[TOP])
        .says("make this hole ten", &[[20.0, 18.0, 10.0]]);
    user.has(&[BLOCK - 250.0 * PI])
        .says("set the radius of this to two", &[[20.0, 20.0, 10.0]])
        .has(&[BLOCK - 40.0 * PI]);
}

#[test]
fn solids_are_sized_by_hand() {
    let mut user = User::after(&[]);
    user.takes(Tool::Block).drags([50.0, 40.0, 0.0], [10.0, 10.0, 0.0]).points([10.0, 10.0, 12.0]);
    assert!(
        ["40\n", "30\n", "Height 12\n"].iter().all(|size| user.labels().contains(size)),
        "{}",
        user.labels()
    );
    user.clicks(&[[10.0, 10.0, 12.0]]).has_box(0, [10.0, 10.0, 0.0], [50.0, 40.0, 12.0]);
    user.takes(Tool::Cylinder).clicks(&[
        [30.0, 25.0, 12.0],
        [36.0, 25.0, 12.0],
        [30.0, 25.0, 20.0],
    ]);
    user.has(&[14400.0, 288.0 * PI]);
    // It stands on the face, and goes with it.
    user.types("block.size = 40, 30, 15").has_box(1, [24.0, 19.0, 15.0], [36.0, 31.0, 23.0]);
    user.takes(Tool::Fuse)
        .clicks(&[[15.0, 10.0, 5.0], [30.0, 25.0, 23.0]])
        .has(&[18000.0 + 288.0 * PI]);
    user.types("block.size = 40, 30, 20").has(&[24000.0 + 288.0 * PI]);
}

#[test]
fn a_tool_that_stands_on_a_face_is_pushed_in_to_cut() {
    let mut user = User::with_block();
    user.says("cylinder here radius four height six", &[TOP]);
    user.says("cut this from that", &[[20.0, 15.0, 16.0], FRONT])
        .has(&[BLOCK - 96.0 * PI])
        .types("undo");
    user.takes(Tool::Cut)
        .clicks(&[[20.0, 15.0, 16.0], FRONT])
        .enters("2")
        .has(&[BLOCK - 32.0 * PI]);
}

#[test]
fn a_block_that_is_pushed_into_a_face_is_ready_to_cut_or_intersect() {
    let mut user = User::with_block();
    user.takes(Tool::Block).clicks(&[[30.0, 10.0, 10.0], [50.0, 20.0, 10.0], [50.0, 20.0, 6.0]]);
    user.has_box(1, [30.0, 10.0, 6.0], [50.0, 20.0, 10.0]);
    user.types("cut block2 from block").has(&[BLOCK - 400.0]).types("undo");
    user.takes(Tool::Common).clicks(&[FRONT, [45.0, 15.0, 10.0]]).has(&[400.0]);
}

#[test]
fn the_palettes_tools_ask_for_what_they_lack() {
    let mut user = User::with_block();
    user.takes(Tool::Chamfer).clicks(&[[90.0, 0.0, 0.0]]).is_told("Point at an edge");
    user.clicks(&[FRONT_EDGE, [20.0, 30.0, 10.0]])
        .enters("0")
        .is_told("cannot be 0 mm")
        .enters("2")
        .has(&[BLOCK - 160.0]);
    user.types("undo")
        .clicks(&[TOP])
        .takes(Tool::Shell)
        .enters("1")
        .has(&[BLOCK - 38.0 * 28.0 * 9.0]);
    user.types("undo")
        .takes(Tool::Hole)
        .drags([10.0, 10.0, 10.0], [14.0, 10.0, 10.0])
        .has(&[BLOCK - 160.0 * PI]);
    user.takes(Tool::Pattern)
        .clicks(&[[10.0, 14.0, 10.0], FRONT_EDGE])
        .enters("3")
        .enters("10")
        .has(&[BLOCK - 480.0 * PI]);
}

#[test]
fn a_draft_is_shown_without_the_face_that_it_replaces() {
    let mut user = User::with_block();
    user.takes(Tool::Hole).pulls(TOP, [24.0, 15.0, 10.0]).has(&[BLOCK]);
    assert_eq!(
        (user.editor.scene().parts[0].faces.len(), user.highlights(Style::Selected)),
        (7, 0)
    );
    assert_eq!(user.hits(Key::Escape).hits(Key::Escape).editor.scene().parts[0].faces.len(), 6);
}

#[test]
fn features_are_repeated_on_a_part_that_has_been_moved() {
    let mut user = User::after(&["cylinder radius 30 height 5"]);
    user.says("drill a four millimetre hole here", &[[20.0, 0.0, 5.0]])
        .says("move this right ten", &[[0.0, 0.0, 5.0]]);
    let (rim, disc) = ([30.0, 2.0, 5.0], 4500.0 * PI);
    user.says("pattern this six times around that", &[rim, [10.0, -30.0, 2.5]])
        .has(&[disc - 120.0 * PI])
        .types("undo");
    user.says("mirror this across the yz plane", &[rim]).has(&[disc - 20.0 * PI]).types("undo");
    user.says("move this left eight", &[[0.0, 0.0, 5.0]])
        .says("mirror this across the yz plane", &[[22.0, 2.0, 5.0]]);
    user.has(&[disc - 40.0 * PI])
        .types("undo")
        .says("delete this hole", &[[22.0, 2.0, 5.0]])
        .has(&[disc]);
    user.has_box(0, [-28.0, -30.0, 0.0], [32.0, 30.0, 5.0]);
}

#[test]
fn a_copy_has_a_history_of_its_own() {
    let mut user = User::after(&["rectangle 40 by 30", "extrude 10"]);
    user.says("drill a four millimetre hole here", &[TOP]).says("copy this", &[FRONT]);
    user.types("extrude.length = 20").has(&[2.0 * (BLOCK - 40.0 * PI), BLOCK - 40.0 * PI]);
    let nodes = user.document().nodes().len();
    user.says("delete this", &[FRONT]).has(&[BLOCK - 40.0 * PI]);
    assert_eq!(user.document().nodes().len(), nodes / 2);
}

#[test]
fn parts_are_mated_turned_and_taken_off() {
    let mut user = User::with_block();
    user.says("block ten by ten by five here", &[[60.0, 0.0, 0.0]]);
    user.says("rotate this ninety degrees about x", &[[65.0, 5.0, 5.0]]).has_box(
        1,
        [60.0, 2.5, -2.5],
        [70.0, 7.5, 7.5],
    );
    user.says("align this with that", &[[65.0, 2.5, 2.0], FRONT]).has_box(
        1,
        [60.0, 0.0, -2.5],
        [70.0, 5.0, 7.5],
    );
    user.says("lock this part", &[TOP])
        .points([65.0, 0.0, 2.0])
        .tries("move this back five")
        .is_told("take it off");
    user.says("take this off", &[[65.0, 0.0, 2.0]])
        .says("move this back five", &[[65.0, 0.0, 2.0]]);
    user.has_box(1, [60.0, 5.0, -2.5], [70.0, 10.0, 7.5]).has_box(0, [0.0; 3], [40.0, 30.0, 10.0]);
    user.takes(Tool::Mate).clicks(&[[65.0, 5.0, 2.0], TOP]);
    assert!(
        (user.editor.snapshot().parts[1].bounds.min.z - 10.0).abs() < 1e-6,
        "{}",
        user.message()
    );
}

#[test]
fn things_are_measured() {
    let mut user = User::with_block();
    user.says("drill a six millimetre hole here", &[[10.0, 12.0, 10.0]]);
    let rim = [10.0, 15.0, 10.0];
    let cases: [(&str, &[[f64; 3]], &str); 6] = [
        ("measure this", &[FRONT_EDGE], "length 40 mm"),
        ("measure this", &[FRONT], "area 400 mm²"),
        ("measure this", &[rim], "diameter 6 mm, radius 3 mm, length 18.85 mm"),
        ("measure this part", &[FRONT], "40 × 30 × 10 mm, volume 11717.257 mm³"),
        ("measure from here to there", &[FRONT, rim], "distance 12 mm"),
        ("measure from here to there", &[[0.0; 3], [40.0, 30.0, 10.0]], "distance 50.99 mm"),
    ];
    for (sentence, spots, text) in cases {
        assert_eq!(user.says(sentence, spots).labels().trim(), text);
    }
    user.takes(Tool::Measure).clicks(&[FRONT, RIGHT]);
    assert!(user.message().ends_with("angle 90°"), "{}", user.message());
    assert_eq!(user.hits(Key::Escape).hits(Key::Escape).labels(), "");
}

#[test]
fn a_step_that_fails_is_shown_and_comes_back() {
    let mut user = User::with_block();
    user.tries("fillet ET(front,block) 50").is_told("Fillet does not fit its edges at Radius 50");
    assert_eq!(user.editor.scene().panels.problems[0].node, "fillet");
    user.types("fillet.radius = 2").has(&[BLOCK - (1.0 - PI / 4.0) * 160.0]);
}

#[test]
fn requests_that_make_no_sense_change_nothing() {
    let mut user = User::with_block();
    let before = user.document();
    for (line, words) in [
        ("cut block from block", "one and the same"),
        ("delete blok", "did you mean `block`"),
        ("fillet ET(nowhere,block) 2", "No part has"),
        ("block.sise = 3", "did you mean `size`"),
        ("twenty", "Drag or select something"),
        ("redo", "nothing to redo"),
        ("save as part.txt", "extension"),
        ("new document", "unsaved edits"),
    ] {
        user.tries(line).is_told(words);
        assert_eq!(user.document(), before);
    }
    user.types("new document").has(&[]);
}

#[test]
fn a_size_that_is_named_is_the_one_that_changes() {
    check("set the width of this to twenty", &[TOP], &[BLOCK / 2.0]);
    let mut user = User::after(&["cylinder radius 3 height 20"]);
    user.says("make this five longer", &[[0.0, -3.0, 10.0]]).has(&[9.0 * PI * 25.0]);
}

#[test]
fn a_part_that_grows_both_ways_gets_only_as_much_longer_as_was_said() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("centred.tug.json");
    let document = r#"{"tugcad": 1, "parameters": {"width": 40}, "nodes": [{"id": "b", "type": "box",
        "size": ["width", 20, 10], "location": {"translation": ["-width/2", 0, 0]}}]}"#;
    std::fs::write(&path, document).unwrap();
    let mut user = User::after(&[&format!("open {}", path.display())]);
    user.says("make this ten longer", &[[20.0, 10.0, 5.0]]).has(&[50.0 * 20.0 * 10.0]);
}

#[test]
fn a_diameter_that_is_said_in_mid_drag_is_no_radius() {
    let mut user = User::after(&["cylinder radius 3 height 20"]);
    user.pulls([0.0, -3.0, 10.0], [0.0, -5.0, 10.0])
        .types("set the diameter to 8")
        .has(&[16.0 * PI * 20.0]);
}

#[test]
fn these_means_each_selected_thing_in_turn() {
    let mut user = User::with_block();
    user.says("copy this", &[TOP]).hits(Key::Escape).takes(Tool::Drag);
    user.types("select block and block2")
        .points([-90.0, -90.0, 0.0])
        .types("fuse these")
        .has(&[2.0 * BLOCK]);
}

#[test]
fn the_word_mate_takes_up_its_tool() {
    assert_eq!(User::with_block().types("mate").editor.scene().status.tool, Tool::Mate);
}

#[test]
fn a_copy_keeps_its_locks() {
    let mut user = User::with_block();
    user.says("lock this", &[TOP]);
    let locks = user.count("\"locked\"");
    assert!(locks > 0);
    assert_eq!(user.says("copy this", &[TOP]).count("\"locked\""), 2 * locks);
}

#[test]
fn a_parameter_may_be_called_half() {
    User::after(&["rectangle 40 by 30", "extrude 10", "half=4", "extrude.length=half"])
        .has(&[4800.0]);
}
