//! The text form and matching of labels. Names on real solids are tested in the kernel.

use tugcad_naming::{Id, Label, LabelReader, LabelWriter, Name};

fn label(text: &str) -> Label {
    text.parse().unwrap()
}

#[test]
fn names_print_as_they_were_written() {
    for text in [
        "FT(block)",
        "VI(EX(a,block),FX(side,drill),1,drilled)",
        "FX(côté droit,bloc n°1)",
        "FX('a,b','it''s (new)')",
        "FT(block)[FX(a,slot)|FX(b,block)]",
        "ET(ab,block)[&FX(a,one)&FX(b,two)]#X2/3#y1/2",
        "FT(block)[FX(a,slot)&FX(b,block)]",
    ] {
        assert_eq!(text.parse::<Name>().unwrap().to_string(), text);
    }
    assert_eq!(label(" FX( ab , block ) "), label("FX(ab,block)"));
}

#[test]
fn bad_names_are_refused() {
    for text in ["", "FT", "FT()", "FT(a", "XT(a)", "FT(FT(a))", "FM(a)", "FT(a)[", "FT(a)#X3/2"] {
        assert!(text.parse::<Name>().is_err(), "{text}");
    }
}

#[test]
fn labels_match_through_welds_at_any_level() {
    let weld = label("FM(FT(block),FT(boss),joined)");
    assert!(weld.covers(&label("FT(block)")) && !label("FT(block)").covers(&weld));
    assert!(!weld.overlaps(&label("FB(block)")));
    let rim = label("EI(FM(FT(block),FT(boss),joined),FX(c,hole),cut)");
    assert!(rim.overlaps(&label("EI(FT(block),FX(c,hole),cut)")));
    assert!(!rim.overlaps(&label("EI(FB(block),FX(c,hole),cut)")));
}

#[test]
fn renaming_leaves_numbers_alone() {
    let renamed =
        label("VI(EX(a,1),FT(b),1,cut)").renamed(&"1".into(), &"block".into(), &|_, _| true);
    assert_eq!(renamed, label("VI(EX(a,block),FT(b),1,cut)"));
}

#[test]
fn a_label_as_deep_as_a_long_history_needs_no_stack() {
    let (step, other) = (Id::from("step"), label("FT(b)"));
    let deep = (0..20_000).fold(label("FT(a)"), |inner, _| {
        Label::new(*b"FM", [(&inner).into(), (&other).into()], &step)
    });
    assert_eq!(label(&deep.to_string()), deep);
    assert_eq!(deep.constituents(), [&label("FT(a)"), &other]);
    let (mut writer, mut reader) = (LabelWriter::default(), LabelReader::default());
    let number = writer.number(&deep);
    reader.extend(writer.take_entries()).unwrap();
    assert_eq!(reader.label(number), Some(deep));
}

#[test]
fn mangled_names_parse_to_something_that_prints_back_or_fail() {
    let mut random = fastrand::Rng::with_seed(1);
    let seed: Vec<char> =
        "EI(FM(FT(é),FT('b''c'),j),FX(c,h),k)[FT(a)&FB(a)]#X1/2".chars().collect();
    for _ in 0..20_000 {
        let mut text = seed.clone();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..text.len());
            if random.bool() {
                text.remove(at);
            } else {
                text.insert(at, seed[random.usize(..seed.len())]);
            }
        }
        if let Ok(name) = text.iter().collect::<String>().parse::<Name>() {
            assert_eq!(name.to_string().parse::<Name>().unwrap(), name);
        }
    }
}
