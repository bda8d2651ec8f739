use tugcad_constraints::sketch::Variable;

use super::{BOX, Drawing, SQUARED, UPRIGHT};

#[track_caller]
fn check_pull(parts: &[&str], goals: &str, expected: &str) {
    let drawing = Drawing::of(parts);
    drawing.assert_near(&drawing.sketch.pull(&drawing.values(goals)).unwrap(), expected, 1e-5);
}

#[test]
fn a_rectangle_stays_one() {
    check_pull(&[BOX, UPRIGHT], "c 90 5", "a 0 0; b 90 0; c 90 5; d 0 5");
    check_pull(&[BOX, SQUARED, "fixed a"], "c 90 5", "a 0 0; b 90 0; c 90 5; d 0 5");
}

#[test]
fn dimensions_hold_and_the_rest_follows() {
    check_pull(&[BOX, UPRIGHT, "distance ab = 40"], "c 90 5", "a 50 0; c 90 5");
    check_pull(&[BOX, UPRIGHT, "distance ab = 40; fixed a"], "c 90 5", "a 0 0; c 40 5");
    check_pull(&["o 0 0 given; p 5 0; distance o p = 5"], "p -30 40", "p -3 4");
    check_pull(&["o 0 0; circle a o 1; circle b o 3; distance a b = 2"], "a 7", "a 7; b 9");
}

#[test]
fn a_side_stops_short_of_the_opposite_one() {
    let drawing = Drawing::of(&[BOX, UPRIGHT, "fixed a"]);
    let solution = drawing.sketch.pull(&drawing.values("c -50 20")).unwrap();
    assert!((0.0..0.1).contains(&solution.point(drawing.point("c")).x));
}

#[test]
fn the_motions_left_keep_the_constraints() {
    let drawing = Drawing::of(&[BOX, UPRIGHT, "fixed a; distance ab = 40"]);
    let freedom = drawing.sketch.freedom().unwrap();
    let [motion] = freedom.motions() else { panic!("{freedom:?}") };
    let [(c, c_rate), (d, d_rate)] = motion[..] else { panic!("{motion:?}") };
    assert_eq!([c, d], ["c", "d"].map(|name| Variable::V(drawing.point(name))));
    assert!((c_rate - d_rate).abs() < 1e-9);
    assert!(freedom.moves(c) && !freedom.moves(Variable::U(drawing.point("c"))));
}
