//! Edits as values, and files.

use super::{volume, with_block};
use crate::support::{Desk, assert_close};
use tugcad::build::*;
use tugcad::files::{ExportOptions, Format};
use tugcad::{Design, Edit, Edited, Error, ErrorKind};

#[test]
fn an_observer_keeps_a_copy_equal_through_edits_drags_and_undo() {
    let (mut design, mut copy) = (Design::new(), Design::new());
    let mut observer = design.observe();
    let block = design.build(Cuboid::new(40, 20, 10)).unwrap();
    let top = design.select_one(&block.faces().top()).unwrap().grab();
    design.begin_drag(&[top]).unwrap();
    design.drag_to(tugcad::Motion::by([0.0, 0.0, 5.0])).unwrap();
    design.end_drag().unwrap();
    design.rename(&block, "slab").unwrap();
    design.undo();
    let sent = serde_json::to_string(&observer.by_ref().collect::<Vec<_>>()).unwrap();
    for edited in serde_json::from_str::<Vec<Edited>>(&sent).unwrap() {
        copy.apply(&edited.description, &edited.edits).unwrap();
    }
    assert_eq!(copy.to_json(), design.to_json());
    assert_close(volume(&mut copy), 12000.0);
    design.redo();
    assert_eq!(observer.next().unwrap().description, "Redid: rename");
}

#[test]
fn a_group_that_fails_leaves_nothing() {
    let (mut design, block) = with_block();
    let before = design.to_json();
    let outcome = design.group("two", |design| {
        design.group("one", |design| design.set("block.size=1,1,1"))?;
        design.build(Fillet::new(block.edges().round(), 1))
    });
    assert!(outcome.is_err() && design.to_json() == before && design.next_redo().is_none());
}

#[test]
fn steps_go_into_the_history_and_parts_and_parameters_come_out() {
    let (mut design, block) = with_block();
    let last = design.build(Chamfer::new(block.edges().top().front(), 1)).unwrap();
    let found: Solid = design.find("block").unwrap();
    design.build_within(Chamfer::new(found.edges().bottom().back(), 2)).unwrap();
    assert_close(volume(&mut design), 7900.0);
    assert_eq!(design.model().unwrap().parts()[0].id(), last.id());

    let size = design.parameter("size", 2).unwrap();
    let ball = design.build(Sphere::new(&size)).unwrap();
    assert!(design.remove_parameter(&size).is_err());
    design.remove_part(&ball).and(design.remove_parameter(&size)).unwrap();
    assert!(design.parameters().is_empty() && design.history().len() == 3);
}

#[test]
fn a_settled_document_holds_the_solved_numbers() {
    let mut design = Design::new();
    let rim = design.sketch(&Plane::xy(), |sketch| sketch.circle((0, 0), 1)).unwrap();
    design.sketch(&Plane::xy(), |sketch| sketch.dimension(Dimension::Radius, &[&rim], 3)).unwrap();
    assert!(design.to_json().contains("\"radius\": 1}"));
    design.settle().unwrap();
    assert!(design.to_json().contains("\"radius\": 3}"));
    assert!(design.undo() && design.history().len() == 2);
}

#[test]
fn what_would_not_reopen_is_refused() {
    let (mut design, _) = with_block();
    design.sketch(&Plane::xy(), |sketch| sketch.point((0, 0))).unwrap();
    for outcome in [
        design.rename("point", "xy"),
        design.rename("block", "x"),
        design.set_parameter("block.size", 4.0),
        design.set_parameter("wall", f64::NAN),
        design.limit("block.size", Some(f64::NAN), None),
        design.apply("two", &[Edit::set_all(["block.size=1,1,1"]), Edit::lock("blok.size", true)]),
    ] {
        assert!(matches!(outcome, Err(Error::Document { .. })), "{outcome:?}");
    }
    design
        .load_json(
            &design.to_json().replace("\"nodes\"", "\"limits\": {\"blok.size\": {}}, \"nodes\""),
        )
        .unwrap();
    assert!(design.warnings()[0].contains("blok.size"));
}

#[test]
fn an_export_warns_of_a_failed_step() {
    let (desk, (mut design, block)) = (Desk::new(), with_block());
    design.build(Fillet::new(block.edges(), 50).named("soft")).unwrap();
    design.build(Cuboid::new(1, 1, 1).named("cube")).unwrap();
    assert!(design.save(desk.path("out.stl")).unwrap()[0].contains("`soft`"));
    let mut options = ExportOptions::default();
    options.parts.push("cube".into());
    assert_eq!(design.save_with(desk.path("cube.stl"), &options).unwrap(), [""; 0]);
    let written = design.to_bytes(Format::of("a.STL").unwrap(), &options).unwrap();
    assert_eq!(written.bytes, std::fs::read(desk.path("cube.stl")).unwrap());
    assert_eq!(written.bytes.len(), 84 + 12 * 50);
    assert_eq!(
        design.load_bytes(&written.bytes, Format::Stl).unwrap_err().kind(),
        ErrorKind::Format
    );
}

#[test]
fn a_save_keeps_what_another_program_wrote() {
    let (desk, (mut design, _)) = (Desk::new(), with_block());
    let path = desk.path("part.tug.json");
    design.save(&path).unwrap();
    assert!(design.path() == Some(&path) && !design.is_modified() && !design.has_changed_on_disk());
    desk.write("part.tug.json", "{\"tugcad\": 1}");
    assert!(design.has_changed_on_disk());
    assert!(design.save(&path).unwrap()[0].contains("part-theirs.tug.json"));
    assert_eq!(std::fs::read(desk.path("part-theirs.tug.json")).unwrap(), b"{\"tugcad\": 1}");
    let mut steps = 0;
    design.open_with_progress(&path, |_| steps += 1).unwrap();
    assert!(steps > 0 && design.history().len() == 1);
}
