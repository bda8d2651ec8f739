use tugcad_constraints::sketch::SketchError;

use super::{BOX, Drawing, SQUARED, UPRIGHT, check};

#[track_caller]
fn check_conflict(parts: &[&str], expected: &str) {
    let drawing = Drawing::of(parts);
    let named = match drawing.sketch.solve() {
        Err(SketchError::Conflict { constraints, .. }) => constraints
            .iter()
            .map(|id| drawing.statements[id].as_str())
            .collect::<Vec<_>>()
            .join("; "),
        Err(SketchError::InvalidConstraint { constraint, reason }) => {
            format!("{}: {reason}", drawing.statements[&constraint])
        }
        other => panic!("expected a conflict, found {other:?}"),
    };
    assert_eq!(named, expected);
}

#[test]
fn redundant_constraints_that_agree_are_accepted() {
    let sizes = "fixed a; distance ab = 5; distance cd = 5; distance bc = 12; distance a c = 13";
    check(&[BOX, UPRIGHT, SQUARED, "equal ab cd; equal bc da", sizes], "c 5 12", 0);
    check(&[BOX, SQUARED, "perpendicular cd da; perpendicular bc cd", sizes], "c 5 12", 0);
    check(&[BOX, UPRIGHT, SQUARED, "equal ab cd"], "c 40 20", 4);
}

#[test]
fn only_the_constraints_in_conflict_are_named() {
    check_conflict(
        &[BOX, UPRIGHT, "fixed a; distance bc = 3; distance ab = 5; distance cd = 6"],
        "vertical bc; vertical da; distance ab = 5; distance cd = 6",
    );
    check_conflict(
        &[
            "a 0 0; b 3 0; c 3 4; d 9 9; distance c d = 1; distance a b = 3; distance b c = 4; distance a c = 10",
        ],
        "distance a b = 3; distance b c = 4; distance a c = 10",
    );
    check_conflict(&["a 0 0 given; b 3 0 to 4 0; distance a b = 3"], "distance a b = 3");
}

#[test]
fn shrinking_a_curve_to_nothing_is_no_solution() {
    let squeezed = Drawing::of(&[
        BOX,
        SQUARED,
        "horizontal_distance a = 50; horizontal_distance b = 40; angle ab = 0",
    ]);
    let Err(SketchError::Conflict { constraints, .. }) = squeezed.sketch.solve() else {
        panic!("solved")
    };
    for cause in ["horizontal_distance a = 50", "horizontal_distance b = 40"] {
        assert!(constraints.iter().any(|id| squeezed.statements[id] == cause), "{cause}");
    }
    check_conflict(&[BOX, "horizontal ab; vertical bc; vertical ab"], "horizontal ab; vertical ab");
    check_conflict(
        &[
            "o 0 0 given; circle inner o 10; circle outer o 12; distance inner outer = 2; radius outer = 1",
        ],
        "distance inner outer = 2; radius outer = 1",
    );
}

#[test]
fn a_senseless_constraint_says_what_it_lacks() {
    check_conflict(&[BOX, "radius ab = 2"], "radius ab = 2: it takes a circle or an arc");
    check_conflict(&[BOX, "distance ab"], "distance ab: it needs a value");
    check_conflict(&[BOX, "distance ab = -1"], "distance ab = -1: its value, -1, is negative");
    check_conflict(&[BOX, "distance ab = NaN"], "distance ab = NaN: its value is NaN");
    check_conflict(&[BOX, "parallel ab"], "parallel ab: it takes two lines or four points");
}
