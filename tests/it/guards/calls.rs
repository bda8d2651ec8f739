//! A program written against the release, which calls every function of a design and its model.

use crate::support::{Desk, assert_close};
use std::f64::consts::PI;
use std::sync::Arc;
use std::time::Duration;
use tugcad::{Design, DragOptions, Error, Grab, Isolation, Kind, Lever, Motion, RuleSet, Rules};

const BLOCK: &str = r#"{"id": "block", "type": "box", "size": [40, 20, 10]}"#;

fn with(nodes: &str) -> Design {
    let mut design = Design::new();
    design.add(nodes).unwrap();
    design
}

fn chamfer(id: &str, solid: &str, edge: &str, distance: u32) -> String {
    format!(
        r#"{{"id": "{id}", "type": "chamfer", "solid": "{solid}", "edges": ["{edge}"], "distance": {distance}}}"#
    )
}

fn volume(design: &mut Design) -> f64 {
    design.model().unwrap().parts().iter().map(|part| part.volume()).sum()
}

fn part_id(design: &mut Design) -> String {
    design.model().unwrap().parts()[0].id().to_string()
}

#[track_caller]
fn assert_at(found: [f64; 3], expected: [f64; 3]) {
    found.into_iter().zip(expected).for_each(|(found, expected)| assert_close(found, expected));
}

/// Drags the block's top straight up, and gives the block's height.
fn raise(design: &mut Design, by: f64, options: &DragOptions) -> Result<f64, Error> {
    let top = design.grab("FT(block)")?;
    design.begin_drag_with(&[top], options)?;
    design.drag_to(Motion::by([0.0, 0.0, by]))?;
    design.end_drag()?;
    Ok(design.values("block.size")?[2])
}

#[test]
fn a_part_is_measured_named_and_meshed() {
    let mut design = with(
        r#"{"id": "block", "type": "box", "size": [4, 2, 1], "color": [1, 0.5, 0],
            "location": {"translation": [10, 0, 0]}}"#,
    );
    let model = design.model().unwrap();
    let [part] = model.parts() else { panic!("{model:?}") };
    assert!(model.problems().is_empty() && *part.id() == "block");
    assert_eq!(part.color(), Some([1.0, 0.5, 0.0]));
    assert_close(part.volume(), 8.0);
    assert_close(part.area(), 28.0);
    assert_at(part.bounds()[0], [10.0, 0.0, 0.0]);
    assert_at(part.bounds()[1], [14.0, 2.0, 1.0]);
    assert_eq!(part.placement()[3], [10.0, 0.0, 0.0, 1.0]);
    assert_eq!(Kind::ALL.map(|kind| part.names(kind).len()), [6, 12, 8]);

    let mesh = part.mesh();
    assert_eq!((mesh.triangles.len(), mesh.edges.len()), (12, 12));
    for (triangle, corners) in mesh.triangles.iter().enumerate() {
        let is_top = corners.iter().all(|&at| mesh.positions[at as usize][2] == 1.0);
        assert_eq!(is_top, mesh.normals[corners[0] as usize][2] > 0.9);
        assert_eq!(is_top, mesh.name_of(triangle).unwrap().to_string() == "FT(block)");
    }
    assert_eq!(mesh.name_of(12), None);

    design.set("block.location.translation=0,0,0").unwrap();
    assert_eq!(design.model().unwrap().parts()[0].mesh_id(), part.mesh_id());
    design.set("block.size=4,2,3").unwrap();
    assert_ne!(design.model().unwrap().parts()[0].mesh_id(), part.mesh_id());
}

#[test]
fn a_design_goes_through_text_and_files() {
    let (desk, mut design) = (Desk::new(), with(BLOCK));
    let mut copy = Design::default();
    copy.load_json(&design.to_json()).unwrap();
    assert!(copy.to_json() == design.to_json() && !copy.undo());
    for name in ["block.tug.json", "block.step"] {
        assert_eq!(design.save(desk.path(name)).unwrap(), [""; 0]);
        let mut opened = Design::with_isolation(Isolation::thread());
        opened.open(desk.path(name)).unwrap();
        assert_close(volume(&mut opened), 8000.0);
    }
    let missing = desk.path("missing.step");
    assert!(matches!(design.open(&missing), Err(Error::File { path, .. }) if path == missing));
    assert!(matches!(design.load_json("{\n?"), Err(Error::Document { line: Some(2), .. })));
    assert_close(volume(&mut design), 8000.0);
}

#[test]
fn a_child_process_evaluates_and_a_missing_one_is_an_error() {
    let evaluate = |program: &str| {
        let isolation = Isolation::process(program, ["worker"]);
        let mut design =
            Design::with_isolation(isolation.limited_to(Duration::from_secs(120), 4 << 30));
        design.add(BLOCK)?;
        Ok(design.model()?.parts()[0].volume())
    };
    assert_close(evaluate(env!("CARGO_BIN_EXE_tugcad")).unwrap(), 8000.0);
    assert!(matches!(evaluate("/no/such/program"), Err(Error::Worker(_))));
}

#[test]
fn entities_are_picked_by_ray_by_nearness_and_by_name() {
    let mut design = with(BLOCK);
    let top = design.pick([5.0, 6.0, 50.0], [0.0, 0.0, -1.0]).unwrap().unwrap();
    assert!(*top.part() == "block" && top.name().to_string() == "FT(block)");
    assert_at(top.spot(), [5.0, 6.0, 10.0]);
    assert_eq!(design.pick([50.0, 6.0, 50.0], [0.0, 0.0, -1.0]).unwrap(), None);
    let edge = design.pick_near([20.0, -0.2, 10.2], 1.0).unwrap().unwrap();
    assert_eq!(edge.name().to_string(), "ET(front,block)");
    assert_eq!(design.pick_near([20.0, -5.0, 15.0], 1.0).unwrap(), None);
    assert_at(design.grab("FT(block)@1,2,10").unwrap().spot(), [1.0, 2.0, 10.0]);
    assert!(matches!(design.grab("FT(nothing)"), Err(Error::Drag(_))));
}

#[test]
fn a_drag_is_steered_ended_undone_and_cancelled() {
    let (mut design, up) = (with(BLOCK), Motion::by([0.0, 0.0, 5.0]));
    assert_eq!(design.drag_to(up).unwrap_err(), Error::NotDragging);
    let top = [design.grab("FT(block)").unwrap()];
    design.begin_drag(&top).unwrap();
    let frame = loop {
        let frame = design.drag_to(up).unwrap();
        assert_eq!(frame.stop, None);
        if frame.is_exact {
            break frame;
        }
        std::thread::sleep(Duration::from_millis(5));
    };
    assert_close(frame.model.parts()[0].volume(), 12000.0);
    let changes = design.end_drag().unwrap();
    assert_eq!((changes.len(), changes[0].target.as_str()), (1, "block.size"));
    assert_eq!((changes[0].from[2], changes[0].to[2]), (10.0, 15.0));
    assert!(design.undo());
    assert_close(volume(&mut design), 8000.0);
    assert!(design.redo() && !design.redo());

    let top = [design.grab("FT(block)").unwrap()];
    design.begin_drag(&top).unwrap();
    design.drag_to(up).unwrap();
    assert!(design.next_reading().unwrap().contains("block."));
    design.cancel_drag();
    assert_eq!(design.end_drag().unwrap_err(), Error::NotDragging);
    assert_close(volume(&mut design), 12000.0);
}

#[derive(Debug)]
struct Doubling;

impl Rules for Doubling {
    fn levers(&self, _: &Grab) -> Option<Vec<Lever>> {
        let mut lever = Lever::new("block.size", [0.0, 0.0, 2.0]);
        lever.index = 2;
        Some(vec![lever])
    }
}

#[test]
fn each_option_changes_where_a_drag_ends() {
    let neighbour = r#"{"id": "post", "type": "box", "size": [5, 5, 13.5],
                        "location": {"translation": [50, 0, 0]}}"#;
    let height = |choose: fn(&mut DragOptions)| {
        let mut options = DragOptions::default();
        choose(&mut options);
        raise(&mut with(&format!("[{BLOCK}, {neighbour}]")), 3.2, &options).unwrap()
    };
    assert_close(height(|options| options.rules = RuleSet::Follow), 13.2);
    assert_close(height(|options| options.rules = RuleSet::Classic), 13.2);
    assert_close(height(|options| options.rules = RuleSet::Custom(Arc::new(Doubling))), 16.4);
    assert_close(height(|options| options.round = Some(1.0)), 13.0);
    assert_close(height(|options| options.grid = Some(5.0)), 15.0);
    assert_close(height(|options| options.snap_within = Some(0.5)), 13.5);

    let (mut design, mut options) = (with(BLOCK), DragOptions::default());
    options.pins.push(design.grab("FB(block)").unwrap());
    assert_close(raise(&mut design, 2.0, &options).unwrap(), 12.0);
    assert_close(design.model().unwrap().parts()[0].bounds()[0][2], 0.0);
}

#[test]
fn limits_and_locks_hold_a_drag_but_not_an_assignment() {
    let (mut design, options) = (with(BLOCK), DragOptions::default());
    design.set_parameter("height", 10.0).unwrap();
    design.set("block.size=40,20,height").unwrap();
    design.limit("height", Some(5.0), Some(12.0)).unwrap();
    assert_close(raise(&mut design, 9.0, &options).unwrap(), 12.0);
    design.lock("height", true).unwrap();
    raise(&mut design, -3.0, &options).ok();
    assert_eq!(design.values("height").unwrap(), [12.0]);
    design.lock("height", false).unwrap();
    design.limit("height", None, None).unwrap();
    assert!(!design.to_json().contains("limits"));
    design.lock("height", true).unwrap();
    design.set("height=1in").unwrap();
    assert_close(volume(&mut design), 800.0 * 25.4);
}

#[test]
fn the_history_is_edited() {
    let mut design = with(BLOCK);
    design.add(&chamfer("one", "block", "ET(front,block)", 1)).unwrap();
    design.insert(&chamfer("two", "block", "EB(back,block)", 2)).unwrap();
    assert_close(volume(&mut design), 8000.0 - 20.0 - 80.0);
    assert_eq!(part_id(&mut design), "one");
    design.reorder("two", "one").unwrap();
    assert_eq!(part_id(&mut design), "two");
    design.rename("block", "slab").unwrap();
    assert!(design.to_json().contains("ET(front,slab)"));
    design.suppress("one", true).unwrap();
    assert_close(volume(&mut design), 8000.0 - 80.0);
    design.suppress("one", false).unwrap();
    design.remove("two").unwrap();
    assert_close(volume(&mut design), 8000.0 - 20.0);

    let before = design.to_json();
    let refusal = design.rename("one", "slab").unwrap_err();
    assert!(matches!(refusal, Error::Document { node: Some(id), .. } if id == "one"));
    assert_eq!(design.to_json(), before);
}

#[test]
fn a_reference_that_is_gone_is_reattached() {
    let mut design = with(BLOCK);
    design.add(&chamfer("bevel", "block", "ET(nowhere,block)", 1)).unwrap();
    let problem = design.model().unwrap().problems()[0].clone();
    assert!(problem.node == "bevel" && !problem.candidates.is_empty());
    let edge = "ET(left,block)".parse().unwrap();
    design.reattach("bevel", &problem.reference.unwrap(), &edge).unwrap();
    assert_close(volume(&mut design), 8000.0 - 10.0);
}

#[test]
fn a_part_is_moved_turned_and_seated() {
    let mut design = with(BLOCK);
    let motion = Motion::by([5.0, 0.0, 0.0]).turning([0.0, 0.0, 1.0], 90.0);
    assert_eq!(design.move_part("block", motion, false).unwrap(), 6);
    assert_at(design.model().unwrap().parts()[0].bounds()[0], [-15.0, 0.0, 0.0]);
    assert!(matches!(design.move_part("nothing", motion, false), Err(Error::Move(_))));

    let peg = r#"{"tugcad": 1, "fixed": ["plate"], "nodes": [
        {"id": "slab", "type": "box", "size": [60, 40, 15]},
        {"id": "bore", "type": "cylinder", "radius": 5, "height": 10, "location": {"translation": [30, 20, 5]}},
        {"id": "plate", "type": "cut", "a": "slab", "b": "bore"},
        {"id": "peg", "type": "cylinder", "radius": 5, "height": 25, "location": {"translation": [80, 20, 0]}}
    ]}"#;
    design.load_json(peg).unwrap();
    assert_eq!(design.move_part("peg", Motion::by([-49.4, 0.5, 5.6]), true).unwrap(), 1);
    let model = design.model().unwrap();
    assert_at(model.parts()[1].bounds()[0], [25.0, 15.0, 5.0]);
    assert_close(model.parts()[1].volume(), 625.0 * PI);
}
