//! Locks, limits, pins, other readings, typed values, snapping and an embedder's own rules.

use crate::support::*;
use tugcad_model::{Id, Limit, ResolvedModel, Slot, Target};
use tugcad_reactivity::{Freedom, Hold, Reading, RuleSet, SnapKind, Snapping};

fn limited(model: Value, target: &str, limit: Limit) -> Document {
    let mut model = document(model);
    model.set_limit(&model.target(target).unwrap(), limit);
    model
}

#[test]
fn a_locked_number_is_left_alone() {
    let locked = limited(slab(), "block.length", Limit::LOCKED);
    for error in
        [Hand::try_on(&locked, Follow, "FT(block)"), Hand::try_on(&locked, Classic, "FT(block)")]
    {
        assert!(error.err().unwrap().to_string().contains("`block.length` is locked"));
    }
    let hand = Hand::on(
        &limited(drilled(), "drill.radius", Limit::LOCKED),
        Follow,
        "FX(side,drill)@13,10,5",
    );
    check_drag(hand, [2.0, 0.0, 0.0], "drill.location.translation=12,10,-10", 8000.0 - 90.0 * PI);
}

#[test]
fn a_limit_stops_the_drag_exactly() {
    let model = limited(slab(), "block.length", Limit::between(Some(8.0), Some(12.5)));
    let dragged = Hand::on(&model, Follow, "FB(block)").by([0.0, 0.0, -9.0]);
    assert_eq!(number(&dragged, "block.length"), 12.5);
    assert_close(dragged.snapshot.bounds().unwrap().max.z, 10.0);
    assert_eq!(dragged.stop.unwrap(), "`block.length` is at its limit of 12.5");
    assert_eq!(
        number(&Hand::on(&model, Classic, "FT(block)").by([0.0, 0.0, -9.0]), "block.length"),
        8.0
    );
}

#[test]
fn a_pinned_entity_stays_put() {
    let hand = Hand::on(&document(bossed()), Follow, "FT(block) !FT(boss)");
    check_drag(hand, [0.0, 0.0, 2.0], "block.length=12 boss.length=3", 9600.0 + 48.0 * PI);
    let hinged = Hand::on(&document(slab()), Follow, "FX(r.l1,block)@40,10,5 !EX(r.p1,block)");
    check_drag(hinged, [2.0, 0.0, 0.0], "r.p2.at=44,20", 8400.0);
    let error = Hand::try_on(&document(slab()), Follow, "FT(block) !ET(r.l0,block)").err().unwrap();
    assert!(error.to_string().contains("pinned"));
}

#[test]
fn the_user_can_step_to_the_next_reading() {
    let mut hand = Hand::on(&document(bossed()), Follow, "FX(d.circle,boss)@34,10,12");
    assert_eq!(hand.drag.readings()[..2], ["d.circle.radius", "d.center.at"]);
    assert!(
        matches!(hand.drag.freedoms()[..], [Freedom::Line { along, .. }] if along.x.abs() > 0.999)
    );
    hand.drag.choose(1);
    check_drag(hand, [-2.0, 1.0, 0.0], "d.center.at=28,11", 8000.0 + 80.0 * PI);
}

#[test]
fn a_typed_value_takes_what_goes_with_it_along() {
    let mut hand = Hand::on(&document(slab()), Follow, "FB(block)");
    hand.drag.set_value(Some(25.0));
    check_drag(
        hand,
        [0.0, 0.0, 1.0],
        "block.length=25 block.location.translation=0,0,-15",
        20000.0,
    );
}

#[track_caller]
fn check_snap(
    model: Value,
    grab: &str,
    snapping: Snapping,
    by: [f64; 3],
    kind: SnapKind,
    changes: &str,
) {
    let mut hand = Hand::on(&document(model), Follow, grab);
    hand.drag.set_snapping(snapping);
    hand.visit(by);
    assert_eq!(hand.drag.snapped().map(|snap| snap.kind), Some(kind));
    check_changes(&hand.by(by), changes);
}

#[test]
fn a_drag_snaps_to_a_grid_and_to_round_values() {
    let grid = Snapping { grid: Some(4.0), ..Snapping::default() };
    check_snap(bossed(), "FT(boss)", grid, [0.0, 0.0, 4.3], SnapKind::Grid, "boss.length=10");
    check_snap(
        bossed(),
        "ET(d.circle,boss)",
        grid,
        [-5.0, 1.0, 0.0],
        SnapKind::Grid,
        "d.center.at=24,12",
    );
    let round = Snapping { round: Some(4.0), ..Snapping::default() };
    check_snap(bossed(), "FT(boss)", round, [0.0, 0.0, 4.3], SnapKind::Round, "boss.length=8");
}

#[test]
fn a_drag_snaps_to_planes_axes_and_points_that_stay() {
    let near = Snapping { reach: 1.0, ..Snapping::default() };
    let post = json!({"id": "post", "type": "cylinder", "radius": 1, "height": 1, "location": {"translation": [12, 9, 40]}});
    let model = || json!([bossed(), block("other", [15.0, 12.0, 22.5], [2.0; 3]), post]);
    check_snap(model(), "FT(boss)", near, [0.0, 0.0, 7.0], SnapKind::Plane, "boss.length=12.5");
    check_snap(
        model(),
        "ET(d.circle,boss)",
        near,
        [-17.5, -1.2, 0.0],
        SnapKind::Axis,
        "d.center.at=12,9",
    );
    check_snap(
        model(),
        "ET(d.circle,boss)",
        near,
        [-12.6, 4.3, 0.0],
        SnapKind::Point,
        "d.center.at=17,14",
    );

    // The boss's top rides along, so the block's top does not catch on where it was.
    let mut hand = Hand::on(&document(bossed()), Follow, "FT(block)");
    hand.drag.set_snapping(near);
    check_changes(&hand.by([0.0, 0.0, 4.6]), "block.length=14.6");
}

/// Rules under which anything that is held changes the block's length, by twice the hand's x.
struct Geared;
struct Gear(ResolvedModel, Slot);

impl RuleSet for Geared {
    fn readings(&self, hold: &Hold) -> Result<Vec<Box<dyn Reading>>, DragError> {
        Ok(vec![Box::new(Gear(hold.resolved().clone(), Target::field("block", "length").slot(0)))])
    }
}

impl Reading for Gear {
    fn slots(&self) -> Vec<Slot> {
        vec![self.1.clone()]
    }

    fn steps(&self) -> Vec<Id> {
        vec!["block".into()]
    }

    fn freedoms(&self) -> Vec<Freedom> {
        Vec::new()
    }

    fn apply(&self, hand: &Motion) -> Result<ResolvedModel, String> {
        let length = self.0.slot(&self.1).ok_or("there is no block")? + 2.0 * hand.translation.x;
        Ok(self.0.with(&self.0.pulled(&[(self.1.clone(), length)])))
    }
}

#[test]
fn an_embedder_can_bring_its_own_rules() {
    check_drag(
        Hand::on(&document(slab()), Geared, "EX(r.p0,block)"),
        [1.0, 0.0, 0.0],
        "block.length=12",
        9600.0,
    );
}
