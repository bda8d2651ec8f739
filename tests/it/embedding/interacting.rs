//! Hovering, dragging and moving, frame by frame and without waiting.

use super::{assert_near, volume, with_block};
use crate::support::{Desk, assert_close};
use std::f64::consts::PI;
use std::time::Duration;
use tugcad::build::*;
use tugcad::interact::{Freedom, MoveOptions};
use tugcad::{Design, Detail, DragOptions, ErrorKind, Motion, RuleSet};

const DOWN: [f64; 3] = [0.0, 0.0, -1.0];
const FRAME: Duration = Duration::from_millis(11);

fn frames<T>(mut frame: impl FnMut() -> Option<T>) -> T {
    let answer = (0..20_000).find_map(|_| {
        frame().or_else(|| {
            std::thread::sleep(FRAME);
            None
        })
    });
    answer.expect("no answer came")
}

#[test]
fn a_drag_tells_its_dimensions_and_takes_a_typed_value() {
    let (mut design, block) = with_block();
    let top = design.select_one(&block.faces().top()).unwrap();
    design.begin_drag(&[top.grab()]).unwrap();
    let frame = design.drag_to(Motion::by([0.0, 0.0, 4.0])).unwrap();
    let state = design.drag_state().unwrap();
    let dimension = &state.dimensions[0];
    assert_eq!(
        (&*dimension.number.title, dimension.from, dimension.number.value),
        ("height", 10.0, Some(14.0))
    );
    assert!(matches!(state.freedoms[..], [Freedom::Line { along, .. }] if along[2].abs() > 0.999));
    assert_close(state.spot[2], 14.0);
    assert!(
        state.held[0].name() == top.name()
            && state.held[0].part().mesh_id() == frame.model.parts()[0].mesh_id()
    );
    assert!(state.held[0].mesh().positions.iter().all(|at| (at[2] - 14.0).abs() < 1e-4));

    assert_eq!(
        design.choose_reading(state.readings.len()).unwrap_err().kind(),
        ErrorKind::NotFound
    );
    design.choose_reading(state.reading).unwrap();
    design.set_drag_value(Some(12.5)).unwrap();
    let dragged = frames(|| design.try_finish_drag().unwrap());
    assert_close(dragged.held[0][0].center()[2], 12.5);
    assert_close(volume(&mut design), 10000.0);
    assert_eq!(design.drag_state().unwrap_err().kind(), ErrorKind::NotUnderWay);
}

#[test]
fn a_drag_that_is_ranked_in_the_background_is_played_and_explained() {
    let ((mut design, block), mut options) = (with_block(), DragOptions::default());
    options.in_background = true;
    let top = design.select_one(&block.faces().top()).unwrap().grab();
    design.begin_drag_with(&[top], &options).and(design.wait_for_drag()).unwrap();
    let played = design.play_drag((1..=5).map(|z| Motion::by([0.0, 0.0, z.into()]))).unwrap();
    assert_eq!((played.frame_times.len(), played.exact + played.previewed), (5, 5));
    let dragged = design.finish_drag(Detail::default()).unwrap();
    assert_eq!(
        (dragged.readings[0].changes.as_str(), dragged.changes[0].to[2]),
        ("block.size", 15.0)
    );
}

#[test]
fn a_frame_that_is_marked_exact_has_exact_measures() {
    let mut design = Design::new();
    let pin = design.build(Cylinder::new(5, 10)).unwrap();
    let top = design.select_one(&pin.faces().top()).unwrap().grab();
    design.begin_drag(&[top]).unwrap();
    let frame = frames(|| {
        Some(design.drag_to(Motion::by([0.0, 0.0, 2.0])).unwrap()).filter(|it| it.is_exact)
    });
    assert_close(frame.model.parts()[0].volume(), 300.0 * PI);
    assert_close(frame.model.parts()[0].area(), 170.0 * PI);
}

#[test]
fn reading_neither_cancels_a_drag_nor_changes_the_document() {
    let (mut design, block) = with_block();
    let rim = design.sketch(&Plane::xy(), |sketch| {
        let rim = sketch.circle((0, 0), 1);
        sketch.dimension(Dimension::Radius, &[&rim], 2);
        rim
    });
    let (rim, text, desk) = (rim.unwrap(), design.to_json(), Desk::new());
    let top = design.pick([5.0, 5.0, 99.0], DOWN).unwrap().unwrap();
    design.begin_drag(std::slice::from_ref(&top)).unwrap();
    design.drag_to(Motion::by([0.0, 0.0, 2.0])).unwrap();

    assert_eq!(design.hover([5.0, 5.0, 99.0], DOWN).as_ref(), Some(&top));
    assert_eq!(design.targets(&top, &RuleSet::Follow).unwrap(), ["block.size"]);
    assert_close(design.model().unwrap().entity(&top).unwrap().size(), 800.0);
    assert_close(volume(&mut design), 8000.0);
    assert_close(design.values(&format!("{}.radius", rim.id())).unwrap()[0], 2.0);
    assert_eq!(design.section(&block, [0.0, 0.0, 5.0], Z).unwrap().len(), 1);
    assert_eq!(design.select(&block.faces()).unwrap().len(), 6);
    assert!(design.try_model().unwrap().is_some() && design.save(desk.path("a.stl")).is_ok());
    assert_eq!(design.to_json(), text);

    design.drag_to(Motion::by([0.0, 0.0, 5.0])).unwrap();
    assert_close(design.finish_drag(Detail::default()).unwrap().model.parts()[0].volume(), 12000.0);
}

#[test]
fn a_drag_begins_by_adding_its_step_and_the_part_keeps_its_identity() {
    let (mut design, block) = with_block();
    let identity = design.model().unwrap().parts()[0].identity();
    let (edit, bevel) = design.plan(Chamfer::new(block.edges().top().front(), 1)).unwrap();
    let mut options = DragOptions::default();
    options.edits.push(edit);
    let preview = design.preview(&options.edits).unwrap();
    let faces = preview.parts()[0].entities(tugcad::Kind::Face);
    let face = faces.iter().find(|face| face.label().operation() == bevel.id()).unwrap();
    design.begin_drag_with(&[face.grab()], &options).unwrap();
    design.drag_to(Motion::by([0.0, 1.0, -1.0])).unwrap();
    design.end_drag().unwrap();
    assert_close(volume(&mut design), 8000.0 - 180.0);
    assert_eq!(design.model().unwrap().part(&identity).unwrap().id(), bevel.id());
    assert!(design.undo() && design.history().len() == 1);
}

#[test]
fn a_peg_is_carried_to_its_hole_and_offered_a_seat() {
    let mut design = Design::new();
    design.load_json(include_str!("../../../examples/peg.tug.json")).unwrap();
    let (mut options, text) = (MoveOptions::default(), design.to_json());
    options.grip = [80.0, 20.0, 25.0];
    design.begin_move("peg", &options).unwrap();
    let frame = design.pull_to([80.0, 20.0, 65.0], FRAME).unwrap();
    assert_near(frame.model.parts()[1].placement()[3], [80.0, 20.0, 40.0, 1.0]);
    assert!(frame.freedoms.count == 6 && frame.collisions.is_empty());
    design.dismiss_offer().unwrap();

    let near = Motion::by([-49.6, 0.3, 9.0]);
    let is_fit = |offer: &tugcad::interact::Offer| offer.text.contains("shaft");
    let offer =
        frames(|| design.move_to(near, Duration::ZERO).unwrap().offers.iter().position(is_fit));
    design.accept_offer(offer).unwrap();
    assert_eq!(design.to_json(), text);
    design.move_by(Motion::by([0.0, 0.0, -3.5])).and(design.pull_by([0.0; 3])).unwrap();
    assert_eq!(design.seat().unwrap(), 1);
    let moved = design.end_move().unwrap();
    assert_eq!((moved.freedoms.count, &moved.moved[..]), (1, std::slice::from_ref(&moved.part)));
    assert_near(design.model().unwrap().parts()[1].bounds()[0], [25.0, 15.0, 5.0]);
    assert!(design.undo() && design.to_json() == text);
    assert_eq!(design.seat().unwrap_err().kind(), ErrorKind::NotUnderWay);
}

#[test]
fn an_evaluation_is_cancelled_and_taken_up_again() {
    let (mut design, _) = with_block();
    design.try_model().unwrap();
    design.cancel_evaluation();
    assert_eq!(design.progress(), None);
    design.set("block.size=1,2,3").unwrap();
    assert_close(frames(|| design.try_model().unwrap()).parts()[0].volume(), 6.0);
}

#[test]
fn a_file_opens_in_the_background_while_the_design_is_used() {
    let (desk, (mut design, _)) = (Desk::new(), with_block());
    design.save(desk.path("block.step")).unwrap();
    drop(design.start_opening(desk.path("block.step")));
    let opening = design.start_opening(desk.path("block.step"));
    design.set("block.size=1,2,3").unwrap();
    assert_close(volume(&mut design), 6.0);
    assert!(opening.progress().text.contains("block.step"));
    frames(|| opening.is_finished().then_some(()));
    design.finish_opening(opening).unwrap();
    assert_close(design.try_model().unwrap().unwrap().parts()[0].volume(), 8000.0);
    assert_eq!(design.frozen().len(), 1);

    let missing = design.start_opening(desk.path("none.step"));
    assert_eq!(design.finish_opening(missing).unwrap_err().kind(), ErrorKind::FileNotFound);
}
