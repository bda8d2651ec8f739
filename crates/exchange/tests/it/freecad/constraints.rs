//! Sketch constraints that disagree with the curves stored beside them.

use super::made::made;
use super::written::altered;
use super::{check_volume, frozen, open};

#[test]
fn the_stored_curves_win_and_the_other_constraints_hold() {
    let opened = open(&altered(&made("tray").bytes, "Sketch", r#"Value="100.0"#, r#"Value="80.0"#));
    let said = "Sketch: its constraints disagree with its stored curves, so Sketch_constraint1 is suppressed";
    assert_eq!(opened.warnings, [said]);
    assert_eq!(frozen(&opened.document), []);
    check_volume(&opened.document, &[], 37_500.0);
    check_volume(&opened.document, &["Sketch_constraint2.value=70"], 70_000.0 - 90.0 * 60.0 * 5.0);
}

#[test]
fn a_redundant_constraint_does_no_harm() {
    let parallel = r#"<Constrain Type="4" First="0" Second="2"/></ConstraintList>"#;
    let opened = open(&altered(&made("tray").bytes, "Sketch", "</ConstraintList>", parallel));
    assert_eq!(opened.warnings, [""; 0]);
    assert!(opened.document.node("Sketch_constraint12").is_some());
    check_volume(&opened.document, &["Sketch_constraint1.value=60"], 23_500.0);
}

#[test]
fn a_constraint_on_missing_geometry_is_left_out() {
    let stray = r#"<Constrain Type="2" First="77"/></ConstraintList>"#;
    let opened = open(&altered(&made("tray").bytes, "Sketch", "</ConstraintList>", stray));
    assert_eq!(
        opened.warnings,
        ["Sketch: constraint 12 is left out, since it refers to geometry that is missing"]
    );
}
