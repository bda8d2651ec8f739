//! The bundled examples do what they are there to show.

use crate::support::*;

fn example(text: &str) -> Document {
    Document::from_json(text).unwrap()
}

const GROOVED: &str = include_str!("../../../../examples/grooved-block.tug.json");
const POCKETED: &str = include_str!("../../../../examples/pocketed-block.tug.json");
const SLOTTED: &str = include_str!("../../../../examples/slotted-block.tug.json");

/// What a fillet of radius `size` takes from the rim of a bore, by Pappus's rule.
fn rim(bore: f64, size: f64) -> f64 {
    2.0 * PI * (bore + size * (10.0 - 3.0 * PI) / (12.0 - 3.0 * PI)) * sliver(size)
}

#[test]
fn an_edge_of_the_grooved_block_moves_two_points_of_its_profile() {
    let removed = PI * (14.0 * 14.0 * 6.0 + 6.0 * 6.0 * 14.0) + rim(14.0, 2.0);
    let model = example(GROOVED);
    check(&model, 60.0 * 40.0 * 20.0 - removed);
    let (by, changes) = ([10.0, 0.0, 0.0], "b.at=70,0 c.at=70,40");
    check_drag(Hand::on(&model, Classic, "ET(bc,block)"), by, changes, 56000.0 - removed);
    check_drag(Hand::on(&model, Follow, "ET(bc,block)"), by, changes, 56000.0 - removed);
}

#[test]
fn faces_of_the_pocketed_block_change_either_length() {
    let volume = |height: f64, depth: f64| 2400.0 * height - 144.0 * PI * depth - rim(12.0, 2.0);
    let model = example(POCKETED);
    check_drag(
        Hand::on(&model, Follow, "FT(block)"),
        [0.0, 0.0, 5.0],
        "block.length=25",
        volume(25.0, 8.0),
    );
    check_drag(
        Hand::on(&model, Follow, "FT(pocket)"),
        [0.0, 0.0, -4.0],
        "pocket.length=12",
        volume(20.0, 12.0),
    );
}

#[test]
fn one_half_of_the_slotted_top_keeps_its_fillet_and_its_sketch() {
    let volume = |half: f64| 48000.0 - 40.0 * 6.0 * (40.0 - half) + 150.0 * PI - half * sliver(3.0);
    let model = example(SLOTTED);
    check(&model, volume(30.0));
    let dragged = Hand::on(&model, Follow, "FX(gap.right,slot)").by([2.0, 0.0, 0.0]);
    check_changes(&dragged, "gap.b.at=32,-5 gap.c.at=32,45");
    assert_close(dragged.snapshot.volume(), volume(28.0));
    check_centers(&dragged.snapshot, &[("FT(boss)", [46.0, 22.0, 26.0])]);
}
