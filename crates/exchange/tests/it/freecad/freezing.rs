//! Steps that disagree with their stored shapes. Each file is one that FreeCAD made, with a
//! property changed behind its back.

use super::made::made;
use super::written::altered;
use super::{check_volume, frozen, open};
use tugcad_model::Document;

/// Opens the altered bracket, which must keep its stored volume with just `object` frozen.
#[track_caller]
fn check(object: &str, [old, new]: [&str; 2], reason: &str) -> Document {
    let document = open(&altered(&made("bracket").bytes, object, old, new)).document;
    let frozen = frozen(&document);
    assert!(
        !frozen.is_empty()
            && frozen.iter().all(|(id, why)| id.starts_with(object) && why.contains(reason)),
        "{frozen:?}"
    );
    check_volume(&document, &[], made("bracket").stored.volume);
    document
}

/// FreeCAD's own volume after one of the bracket's edits.
fn edited(index: usize) -> f64 {
    made("bracket").edits[index].volume
}

#[test]
fn a_fillet_that_disagrees_is_frozen_and_the_steps_around_it_stay_live() {
    let document =
        check("Fillet", [r#"<Float value="3.0"#, r#"<Float value="4.0"#], "another volume");
    assert!(document.node("Pad").is_some());
    check_volume(&document, &["Chamfer.distance=2"], edited(3));
}

#[test]
fn a_reference_that_is_gone_freezes_its_step() {
    check(
        "Fillet",
        [r#"<Sub value="Edge"#, r#"<Sub value="Edge99"#],
        "the stored shape does not have",
    );
}

#[test]
fn a_pocket_that_disagrees_freezes_only_its_tool() {
    let document =
        check("Pocket", [r#"<Float value="4.0"#, r#"<Float value="5.0"#], "another volume");
    assert!(document.node("Pad").is_some());
    check_volume(&document, &["Fillet.radius=5"], edited(2));
}

#[test]
fn a_step_with_the_right_volume_in_the_wrong_place_is_frozen() {
    let document =
        open(&altered(&made("scripted").bytes, "Cut", r#"Px="0.0"#, r#"Px="1.0"#)).document;
    assert!(matches!(frozen(&document)[..], [("Cut", reason)] if reason.contains("another place")));
}
