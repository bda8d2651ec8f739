//! Every released function of ids, labels, names and problems.

use serde_json::json;
use tugcad::{Id, Kind, Label, Name, Problem};

fn label(text: &str) -> Label {
    text.parse().unwrap()
}

#[test]
fn a_label_is_built_and_taken_apart() {
    let (block, side) = (Id::from("block"), label("FX(ab,block)"));
    assert_eq!(Label::new(*b"FX", ["ab".into()], &block), side);
    assert_eq!((side.tag(), side.kind(), side.operation()), (b"FX", Kind::Face, &block));
    assert_eq!((side.word().unwrap().as_str(), side.arguments().len()), ("ab", 1));

    let seam = label("EI(FX(ab,block),FT(pin),cut)");
    let parts = [side, label("FT(pin)")];
    assert_eq!(Label::new(*b"EI", seam.arguments(), &"cut".into()).digest(), seam.digest());
    assert_ne!(parts[0].digest(), seam.digest());
    assert!(seam.inner().eq(&parts) && seam.inner().rev().eq(parts.iter().rev()));
    assert_eq!(seam.bottom_up(|inner| inner != &parts[1]), [&parts[0], &seam]);
    assert!(seam.words().into_iter().map(Id::as_str).eq(["ab", "block", "cut", "pin"]));
    let renamed = seam.renamed(&block, &"slab".into(), &|_, _| true);
    assert_eq!(renamed.to_string(), "EI(FX(ab,slab),FT(pin),cut)");
}

#[test]
fn a_weld_covers_its_constituents() {
    let [weld, top, other] = ["FM(FT(a),FT(b),both)", "FT(a)", "FT(c)"].map(label);
    assert!(weld.is_weld() && !top.is_weld());
    assert!(weld.constituents().contains(&&top));
    assert!(weld.covers(&top) && !top.covers(&weld));
    assert!(top.overlaps(&weld) && !other.overlaps(&weld));
}

#[test]
fn a_name_is_read_written_and_renamed() {
    let name: Name = "FT(block)[FX(a,slot)]".parse().unwrap();
    assert_eq!((name.label(), name.kind()), (&label("FT(block)"), Kind::Face));
    assert!(!name.is_bare() && Name::from(label("FT(block)")).is_bare());
    let renamed = name.renamed(&"slot".into(), &"gap".into(), &|_, _| true);
    assert_eq!(json!(renamed), "FT(block)[FX(a,gap)]");
    assert!("FT(block".parse::<Name>().is_err());
}

#[test]
fn the_kinds_keep_their_letters_words_and_order() {
    assert_eq!(Kind::ALL.map(Kind::letter), *b"FEV");
    assert_eq!(Kind::ALL.map(|kind| kind.to_string()), ["face", "edge", "vertex"]);
    assert_eq!(json!(Kind::ALL), json!(["face", "edge", "vertex"]));
    assert!(Kind::Vertex < Kind::Edge && Kind::Edge < Kind::Face);
}

#[test]
fn a_problem_is_made_shown_and_read_back_from_its_released_form() {
    let made = Problem::new(&"soft".into(), "too large");
    assert_eq!(made.to_string(), "node `soft`: too large");
    let stored = json!({"node": "soft", "message": "gone", "reference": "FT(a)", "candidates": []});
    let read: Problem = serde_json::from_value(stored.clone()).unwrap();
    for (field, value) in stored.as_object().unwrap() {
        assert_eq!(&json!(read)[field], value);
    }
    assert_eq!(Problem::OVERRAN, "OpenCASCADE did not finish it");
}
