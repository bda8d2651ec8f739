//! Drags and moves, and evaluating without waiting.

use crate::{apply, block, chamfer, check_volume, design, edit, set};
use nalgebra::{Point3, Vector3};
use serde_json::json;
use std::sync::Arc;
use tugcad_assembly::Stroke;
use tugcad_design::{Design, DragStart, Error, Received};
use tugcad_model::{Edit, Query};
use tugcad_reactivity::{Follow, Grab, Motion};

fn begin(design: &mut Design, edits: &[Edit], part: &str, name: &str, spot: [f64; 3]) {
    let grabs = vec![Grab { part: part.into(), name: name.parse().unwrap(), spot: spot.into() }];
    design
        .begin_drag(DragStart {
            edits,
            grabs,
            pins: Vec::new(),
            rules: Arc::new(Follow),
            in_background: false,
        })
        .unwrap();
}

#[test]
fn a_drag_may_begin_by_adding_the_step_that_it_sizes() {
    let mut design = block();
    let edits = [edit(json!({"insert": {"nodes": [chamfer("bevel", "block", 1.0)]}}))];
    let pull = |design: &mut Design| {
        begin(design, &edits, "block", "FC(ET(front,block),bevel)", [20.0, 0.5, 9.5]);
        design.drag_to(Motion::by(Vector3::new(0.0, 1.0, -1.0))).unwrap();
    };
    pull(&mut design);
    design.cancel_gesture();
    assert_eq!(design.document(), block().document());
    pull(&mut design);
    while design.end_drag(Query::measured(), false).unwrap().is_none() {}
    check_volume(&mut design, 8000.0 - 20.0 * 9.0);
    assert!(design.undo().is_some() && design.undo().is_none());
    assert_eq!(design.document(), block().document());
}

#[test]
fn a_measured_frame_has_the_exact_volume() {
    let pin = json!({"id": "pin", "type": "cylinder", "radius": 5, "height": 10});
    let mut design = design(json!({"tugcad": 1, "nodes": [pin]}));
    begin(&mut design, &[], "pin", "FT(pin)", [0.0, 0.0, 10.0]);
    for rise in [2.0, 7.0] {
        let volume = loop {
            match design.drag_to(Motion::by(Vector3::z() * rise)).unwrap().measured {
                Some(snapshot) => break snapshot.volume(),
                None => std::thread::sleep(std::time::Duration::from_millis(2)),
            }
        };
        assert!((volume - 25.0 * std::f64::consts::PI * (10.0 + rise)).abs() < 1e-6, "{volume}");
    }
}

#[test]
fn reading_leaves_a_drag_alone_and_an_edit_cancels_it() {
    let (mut design, up) = (block(), Motion::by(Vector3::z() * 5.0));
    begin(&mut design, &[], "block", "FT(block)", [5.0, 5.0, 10.0]);
    design.drag_to(up).unwrap();
    assert_eq!(design.evaluate(Query::checked()).unwrap().parts[0].solid.valid, Some(true));
    assert!(
        (design.evaluate_edited(&[edit(set("block.size=1,2,3"))]).unwrap().volume() - 6.0).abs()
            < 1e-9
    );
    check_volume(&mut design, 8000.0);
    design.end_drag(Query::measured(), true).unwrap();
    check_volume(&mut design, 12000.0);

    begin(&mut design, &[], "block", "FT(block)", [5.0, 5.0, 15.0]);
    apply(&mut design, set("block.size=1,1,1"));
    assert!(matches!(design.drag_to(up), Err(Error::NotDragging)));
}

#[test]
fn a_move_is_one_step_and_changes_nothing_until_it_ends() {
    let mut design = block();
    let held = design.begin_move("block", Point3::origin()).unwrap();
    held.moving.make(&Stroke::new(Vector3::x() * 5.0, Vector3::zeros())).unwrap();
    assert!(
        !design.is_modified()
            && matches!(design.end_drag(Query::measured(), true), Err(Error::NotDragging))
    );
    design.end_move().unwrap();
    assert!((design.evaluate(Query::measured()).unwrap().parts[0].bounds.min.x - 5.0).abs() < 1e-6);
    assert_eq!(design.undo().as_deref(), Some("move"));
}

#[test]
fn the_answer_for_an_earlier_document_is_not_taken_for_the_present() {
    let mut design = block();
    design.request(Query::measured());
    apply(&mut design, set("block.size=1,2,3"));
    assert!(matches!(design.receive(true).unwrap(), Received::Other(_)) && !design.is_current());
    design.request(Query::measured());
    assert!(design.is_evaluating() && matches!(design.receive(true).unwrap(), Received::Present));
    assert!((design.snapshot().volume() - 6.0).abs() < 1e-9);
}
