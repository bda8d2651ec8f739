//! The bracket and the assembly that are bundled as recordings.

use std::f64::consts::PI;
use std::path::PathBuf;

use tugcad_editor::{Action, Button, Editor, Hand, Key, Options, Tool, read_recording};

use crate::user::{User, check_volumes};

/// A base and an upright, less two holes, with a fillet in the corner between them.
const BRACKET: f64 =
    60.0 * 40.0 * 5.0 + 60.0 * 5.0 * 35.0 - 2.0 * PI * 9.0 * 5.0 + (1.0 - PI / 4.0) * 9.0 * 60.0;
/// A block with a blind hole, and a peg.
const ASSEMBLY: [f64; 2] = [40.0 * 30.0 * 15.0 - PI * 25.0 * 10.0, PI * 25.0 * 30.0];

fn bracket(mut user: User) -> User {
    user.says("rectangle sixty by forty here", &[[-30.0, -20.0, 0.0]])
        .says("extrude this five millimetres", &[[0.0, 0.0, 0.0]])
        .says("rectangle sixty by five here", &[[-30.0, 15.0, 5.0]])
        .says("extrude this twenty five millimetres", &[[0.0, 17.5, 5.0]])
        .says("drill a six millimetre hole here", &[[-15.0, -5.0, 5.0]])
        .says("drill a six millimetre hole here", &[[15.0, -5.0, 5.0]])
        .says("fillet this edge three millimetres", &[[0.0, 15.0, 5.0]])
        .looks_from([0.0, -0.2, 1.0])
        .drags([0.0, 17.5, 30.0], [0.0, 17.5, 40.0]);
    user
}

fn assembly(mut user: User) -> User {
    user.says("block forty by thirty by fifteen here", &[[-40.0, -15.0, 0.0]])
        .says("drill a ten millimetre hole here ten deep", &[[-20.0, 0.0, 15.0]])
        .says("cylinder here radius five height thirty", &[[30.0, 0.0, 0.0]]);
    // The peg is lifted, carried over the hole, and let down a little off its axis and its floor.
    user.points([30.0, 0.0, 30.0]).button(Some(Hand::Right), Button::Grip, true);
    for spot in [[30.0, 0.0, 55.0], [-19.0, 0.5, 55.0], [-19.0, 0.5, 36.0]] {
        user.points(spot);
    }
    user.waits(2.0).button(Some(Hand::Right), Button::Grip, false);
    user
}

/// The bundled recording is what the user did, and replays to the same model. Run the test with
/// `TUGCAD_RECORD` set to write it anew.
#[track_caller]
fn check_recording(name: &str, user: &mut User, volumes: &[f64]) {
    user.has(volumes);
    let path =
        PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../examples/recordings").join(name);
    if std::env::var_os("TUGCAD_RECORD").is_some() {
        let lines: String =
            user.events.iter().map(|event| serde_json::to_string(event).unwrap() + "\n").collect();
        std::fs::write(&path, lines).unwrap();
    }
    let mut editor = Editor::new(Box::new(tugcad_kernel::Worker::thread()), Options::default());
    read_recording(&path).unwrap().into_iter().for_each(|event| editor.replay(event));
    check_volumes(&editor, volumes);
    assert_eq!(
        editor.snapshot().bounds().map(|all| all.diagonal() as f32),
        user.editor.snapshot().bounds().map(|all| all.diagonal() as f32)
    );
    assert_eq!(editor.document().mates().len(), user.document().mates().len());
}

#[test]
fn wand_and_voice_build_a_bracket() {
    let mut user = bracket(User::after(&[]).in_headset());
    user.has_box(0, [-30.0, -20.0, 0.0], [30.0, 20.0, 40.0]);
    check_recording("bracket.jsonl", &mut user, &[BRACKET]);
}

#[test]
fn the_mouse_builds_the_same_bracket() {
    let (mut user, key) = (User::after(&[]), Key::Character);
    user.hits(key('r')).clicks(&[[-30.0, -20.0, 0.0], [30.0, 20.0, 0.0]]);
    user.hits(key('e')).drags([0.0, 0.0, 0.0], [0.0, 0.0, 5.0]);
    user.hits(key('r')).clicks(&[[-30.0, 20.0, 5.0], [30.0, 15.0, 5.0]]);
    user.hits(key('e')).pulls([0.0, 17.5, 5.0], [0.0, 17.5, 30.0]).releases();
    user.hits(key('h'))
        .clicks(&[[-15.0, -5.0, 5.0]])
        .enters("6")
        .drags([15.0, -5.0, 5.0], [18.0, -5.0, 5.0]);
    user.takes(Tool::Fillet).clicks(&[[0.0, 15.0, 5.0]]).enters("3");
    user.drags([0.0, 17.5, 30.0], [0.0, 17.5, 40.0]).has_box(
        0,
        [-30.0, -20.0, 0.0],
        [30.0, 20.0, 40.0],
    );
    check_recording("bracket-by-mouse.jsonl", &mut user, &[BRACKET]);
    let measured = user.says("measure this part", &[[0.0, 0.0, 5.0]]).message();
    assert_eq!(measured, format!("60 × 40 × 40 mm, volume {BRACKET:.3} mm³"));
}

#[test]
fn wand_and_voice_seat_a_peg_in_a_block() {
    let mut user = assembly(User::after(&[]).in_headset());
    user.has_box(1, [-25.0, -5.0, 5.0], [-15.0, 5.0, 35.0]);
    let peg = &user.editor.snapshot().parts[1].id;
    assert_eq!(tugcad_assembly::freedoms(user.editor.snapshot(), peg).unwrap().count, 1);
    check_recording("assembly.jsonl", &mut user, &ASSEMBLY);
}

#[test]
fn events_that_outrun_the_worker_give_the_same_document() {
    let mut user = User::with_block();
    user.drags([20.0, 15.0, 10.0], [20.0, 15.0, 16.0])
        .drags([20.0, 15.0, 16.0], [20.0, 15.0, 20.0]);
    user.clicks(&[[20.0, 0.0, 20.0]])
        .types("chamfer this 2")
        .has(&[40.0 * 30.0 * 20.0 - 2.0 * 40.0]);
    let mut hurried = Editor::new(Box::new(tugcad_kernel::Worker::thread()), Options::default());
    user.events.iter().for_each(|event| hurried.handle(event.clone()));
    hurried.settle();
    assert_eq!(hurried.document().to_json(), user.document().to_json());
}

#[test]
fn the_page_of_controls_has_every_tool_and_phrase() {
    let page = include_str!("../../../../docs/controls.md");
    for phrase in tugcad_editor::command::EXAMPLES.iter().flat_map(|(_, phrases)| *phrases) {
        assert!(page.contains(&format!("`{phrase}`")), "{phrase}");
    }
    let user = User::after(&[]);
    let buttons = user.editor.scene().palette.buttons.iter();
    // An operation that is added to the model explains itself, and needs no row.
    let is_own = |action: &Action| matches!(action, Action::Tool(tool) if !matches!(tool, Tool::Operation(_)));
    for button in buttons.filter(|button| is_own(&button.action)) {
        let is_listed =
            |row: &str| row.split('|').nth(1).is_some_and(|tools| tools.contains(&button.label));
        assert!(page.lines().any(is_listed), "{}", button.label);
    }
}
