use std::fmt::Write;

use super::{BOX, Drawing, SQUARED, UPRIGHT, check};

#[test]
fn a_line_stays_below_an_edge_that_passes_it() {
    let top = "s 0 25 to 0 11; t 40 25 to 40 11; line top s t";
    check(
        &[top, "a 5 22.5; b 35 22.5; line ab a b; distance top ab = 2.5"],
        "a 5 8.5; b 35 8.5",
        2,
    );
}

#[test]
fn the_outer_circle_stays_outside() {
    let rings = "o 0 0 given; c 0 0; circle inner o 10; circle outer c 12; concentric inner outer";
    check(&[rings, "distance inner outer = 2; radius inner = 20"], "outer 22", 0);
}

#[test]
fn a_loose_rectangle_is_not_turned_inside_out() {
    for square in [UPRIGHT, SQUARED] {
        check(
            &[BOX, square, "vertical_distance a = 0; horizontal_distance a = 100"],
            "a 100 0; c 140 20",
            2,
        );
    }
}

#[test]
fn a_loose_apex_goes_along_with_its_base() {
    check(
        &[
            "a 0 0; b 8 0; c 4 3; line ab a b; line bc b c; line ca c a; horizontal ab",
            "vertical_distance a = 50; horizontal_distance a = 0; distance ab = 8",
        ],
        "c 4 53",
        2,
    );
}

#[test]
fn triangles_keep_their_hand_through_any_edit() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..100 {
        let mut apex =
            |hand: f64| (random.f64() * 300.0 - 100.0, hand * (0.5 + random.f64() * 100.0));
        for hand in [1.0, -1.0] {
            let ((old_u, old_v), (u, v), (base, _)) = (apex(hand), apex(hand), apex(1.0));
            let base = base.abs() + 1.0;
            let text = format!(
                "a 0 0 given; b 50 0; c {old_u} {old_v}; horizontal a b; distance a b = {base};
                 distance a c = {}; distance b c = {}",
                u.hypot(v),
                (u - base).hypot(v),
            );
            let drawing = Drawing::of(&[&text]);
            drawing.assert_near(&drawing.sketch.solve().unwrap(), &format!("c {u} {v}"), 1e-4);
        }
    }
}

#[test]
fn a_staircase_of_three_hundred_lines_follows_one_dimension() {
    let mut text = String::from("p0 0 0; fixed p0");
    for i in 1..=300 {
        let (last, u, v) = (i - 1, (i + 1) / 2, i / 2);
        write!(text, "; p{i} {u} {v}; line l{i} p{last} p{i}").unwrap();
        if i > 1 {
            write!(text, "; perpendicular l{last} l{i}; equal l{last} l{i}").unwrap();
        }
    }
    check(&[&text, "horizontal l1; distance l1 = 3"], "p300 450 450", 0);
}

#[test]
fn what_an_edit_does_not_reach_stays_bit_for_bit() {
    let drawing =
        Drawing::of(&[BOX, UPRIGHT, "distance ab = 9; p 0.1 0.7; q 0.4 1.1; distance p q = 0.5"]);
    let solution = drawing.sketch.solve().unwrap();
    assert_eq!(solution.point(drawing.point("q")), nalgebra::point![0.4, 1.1]);
    assert_eq!(solution.point(drawing.point("c")).y, 20.0);
}

#[test]
fn a_flat_or_shrunken_start_still_solves() {
    let flat =
        Drawing::of(&["a 0 0 given; b 6 0 given; c 3 0; distance a c = 5; distance b c = 5"]);
    assert!((flat.sketch.solve().unwrap().point(flat.point("c")).y.abs() - 4.0).abs() < 1e-6);
    let dot = Drawing::of(&["a 0 0 given; b 0 0; distance a b = 5"]);
    assert!((dot.sketch.solve().unwrap().point(dot.point("b")).coords.norm() - 5.0).abs() < 1e-6);
}
