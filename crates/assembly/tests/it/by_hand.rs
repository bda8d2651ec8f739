//! A move frame by frame: offers, holding still, breaking, limits and collisions.

use std::time::Duration;

use nalgebra::Point3;
use tugcad_assembly::{Event, Move, Reach, Relation, Status};

use crate::support::*;

const FRAME: Duration = Duration::from_millis(100);

/// A cube of 10, in the hand at 20 above a fixed table.
fn cube_over_table(constraints: Vec<serde_json::Value>) -> (Fixture, Move) {
    let nodes = vec![
        cuboid("table", [100.0, 100.0, 10.0], [0.0, 0.0, -10.0]),
        cuboid("cube", [10.0; 3], [40.0, 40.0, 20.0]),
    ];
    let fixture = Fixture::new(nodes, &["table"], constraints);
    let moving =
        Move::begin(&fixture.snapshot, "cube", fixture.pose("cube") * Point3::origin()).unwrap();
    (fixture, moving)
}

fn hold(moving: &mut Move, at: [f64; 3], frames: usize) -> Vec<Status> {
    (0..frames).map(|_| moving.update(Reach::Point(at.into()), FRAME)).collect()
}

fn events(statuses: &[Status]) -> Vec<&Event> {
    statuses.iter().flat_map(|status| &status.events).collect()
}

#[test]
fn holding_still_accepts_the_best_offer() {
    let (mut fixture, mut moving) = cube_over_table(Vec::new());
    let statuses = hold(&mut moving, [40.0, 40.0, 1.0], 9);
    assert_eq!(statuses[0].offers[0].relation, Relation::Against);
    assert_eq!(statuses[0].offers[0].ends[0].name, Some(name("FT(table)")));
    assert_near(statuses[3].progress, 0.5);
    assert_eq!(statuses[6].events, [Event::Accepted("against, `cube` on `table`".into())]);
    assert_eq!(hold(&mut moving, [45.0, 40.0, 3.0], 1)[0].freedoms.count, 3);
    fixture.edit(|document, _| moving.apply(document).unwrap());
    fixture.check_at("cube", v(45.0, 40.0, 0.0));
    assert_eq!(fixture.kinds(), ["against"]);
}

#[test]
fn moving_on_or_dismissing_accepts_nothing() {
    let (_, mut moving) = cube_over_table(Vec::new());
    let passing: Vec<_> = (0..20)
        .flat_map(|i| hold(&mut moving, [20.0 + 2.0 * f64::from(i), 40.0, 1.0], 1))
        .collect();
    assert!(events(&passing).is_empty());
    moving.dismiss();
    assert!(
        hold(&mut moving, [58.0, 40.0, 1.0], 1)[0]
            .offers
            .iter()
            .all(|offer| offer.relation != Relation::Against)
    );
}

#[test]
fn a_new_constraint_breaks_by_itself_and_a_saved_one_only_when_asked() {
    let (_, mut moving) = cube_over_table(Vec::new());
    hold(&mut moving, [40.0, 40.0, 1.0], 7);
    assert!(matches!(events(&hold(&mut moving, [40.0, 40.0, 30.0], 1))[..], [Event::Broken(_)]));

    let (mut fixture, mut moving) =
        cube_over_table(vec![mate("against", "table:FT(table)", "cube:FB(cube)")]);
    assert_near(hold(&mut moving, [40.0, 40.0, 30.0], 1)[0].strain, 30.0);
    moving.take_off();
    hold(&mut moving, [40.0, 40.0, 30.0], 1);
    fixture.edit(|document, _| moving.apply(document).unwrap());
    fixture.check_at("cube", v(40.0, 40.0, 30.0));
    assert_eq!(fixture.document.mates(), []);
}

#[test]
fn a_distance_is_shown_in_steps_and_can_be_typed() {
    let (mut fixture, mut moving) = cube_over_table(Vec::new());
    assert_eq!(hold(&mut moving, [40.0, 40.0, 3.3], 1)[0].offers[0].text, "distance 3 mm");
    moving.accept_distance(0, 12.5).unwrap();
    fixture.edit(|document, _| moving.apply(document).unwrap());
    fixture.check_at("cube", v(40.0, 40.0, 12.5));
}

#[test]
fn a_collision_and_a_limit_are_each_announced_once() {
    let floor =
        with(mate("distance", "table:FT(table)", "cube:FB(cube)"), serde_json::json!({"min": -5}));
    let (_, mut moving) = cube_over_table(vec![floor]);
    let statuses = hold(&mut moving, [40.0, 40.0, -8.0], 3);
    assert_eq!(events(&statuses), [&Event::Limit, &Event::Collision]);
    assert_eq!(statuses[2].collisions, ["table", "cube"]);
}
