//! Drags through values at which steps fail or entities vanish.

use crate::support::*;

/// A wall with both top edges filleted, held at the middle of one fillet.
fn rounded(size: [f64; 3], radius: f64) -> Hand {
    let edges = ["ET(front,b)", "ET(back,b)"];
    let fillet =
        json!({"id": "f", "type": "fillet", "solid": "b", "edges": edges, "radius": radius});
    let inset = radius * (1.0 - SQRT_2 / 2.0);
    let grab = format!("FF(ET(front,b),f)@{},{inset},{}", size[0] / 2.0, size[2] - inset);
    Hand::on(&document(json!([block("b", [0.0; 3], size), fillet])), Follow, &grab)
}

/// The motion that adds to that fillet's radius.
fn grown(by: f64) -> [f64; 3] {
    [0.0, 1.0, -1.0].map(|way| way * by * (1.0 - SQRT_2 / 2.0))
}

#[test]
fn a_fillet_stops_at_the_largest_radius_that_works() {
    let mut hand = rounded([20.0, 10.0, 20.0], 2.0);
    assert_eq!(hand.visit(grown(7.0)), Picture::Held);
    assert!(hand.drag.stop().unwrap().contains("`f`"));
    assert!((4.9..=5.0).contains(&hand.drag.values()[0].to), "{:?}", hand.drag.values());
    assert_eq!((hand.visit(grown(1.0)), hand.drag.stop()), (Picture::Exact, None));

    let dragged = hand.by(grown(7.0));
    let radius = number(&dragged, "f.radius");
    assert!((4.99..=5.0 + 1e-6).contains(&radius) && dragged.stop.is_some(), "{radius}");
    assert_close(dragged.snapshot.volume(), 4000.0 - 40.0 * sliver(radius));
}

#[test]
fn a_radius_stops_short_of_zero() {
    let dragged =
        Hand::on(&document(drilled()), Follow, "FX(side,drill)@13,10,5").by([-5.0, 0.0, 0.0]);
    assert!((0.0..0.02).contains(&number(&dragged, "drill.radius")));
    assert!(dragged.stop.unwrap().contains("greater than zero"));
}

#[test]
fn hard_case_7_a_filleted_hole_goes_off_the_part_and_comes_back() {
    let fillet = json!({"id": "f", "type": "fillet", "solid": "drilled", "edges": ["EI(FT(block),FX(side,drill),drilled)"], "radius": 1});
    let model = document(json!([drilled(), fillet]));
    let rim = "EI(FB(block),FX(side,drill),drilled)";
    for mut hand in [Hand::on(&model, Follow, rim), Hand::on(&model, Classic, rim)] {
        let before = hand.start.clone();
        assert_eq!((hand.visit([-30.0, 0.0, 0.0]), hand.drag.stop()), (Picture::Exact, None));
        assert!(
            hand.drag.snapshot().problem("f").is_some()
                && hand.drag.grabbed()[0].entities.is_empty()
        );
        assert_close(hand.drag.snapshot().volume(), 8000.0);
        hand.visit([1.0, 0.0, 0.0]);
        assert_eq!(hand.drag.grabbed()[0].entities.len(), 1);
        let back = hand.by([0.0; 3]);
        check_changes(&back, "");
        assert_eq!((&back.document, labels(&back.snapshot)), (&model, labels(&before)));
    }
}

#[test]
fn hard_case_12_a_thin_wall_is_filleted_up_to_half_its_thickness_and_lives_beyond() {
    let mut hand = rounded([20.0, 3.0, 10.0], 1.4);
    for step in 1..=20 {
        hand.visit(grown(0.01 * f64::from(step)));
        let radius = hand.drag.values()[0].to;
        match hand.drag.stop() {
            None => assert!((radius - 1.4 - 0.01 * f64::from(step)).abs() < 1e-6),
            Some(why) => assert!(step >= 10 && why.contains("`f`"), "{step}: {why}"),
        }
        assert_eq!(hand.drag.snapshot().problems, []);
    }
    let dragged = hand.by(grown(0.2));
    assert!(number(&dragged, "f.radius") > 1.49);
}

#[test]
fn hard_case_13_a_cube_is_rounded_fully_or_stops_just_short() {
    let dragged = rounded([25.4; 3], 10.0).by(grown(2.7));
    let radius = number(&dragged, "f.radius");
    assert!(radius > 12.69 && (dragged.stop.is_some() || (radius - 12.7).abs() < 1e-6), "{radius}");
    assert_close(dragged.snapshot.volume(), 25.4 * (25.4 * 25.4 - 2.0 * sliver(radius)));
}

#[test]
fn what_cannot_be_held_says_why() {
    let error =
        |grab: &str| Hand::try_on(&document(slab()), Follow, grab).err().unwrap().to_string();
    assert!(error("FT(blok)").contains("there is no face FT(blok)"));
    assert!(error("FX(r.l9,block)").contains("the nearest are"));
    assert!(error("FT(block").contains("names nothing to grab"));
    assert!(error("FT(block)@1,2").contains("X,Y,Z"));
    assert!(error("FT(block)@1,2,nan").contains("X,Y,Z"));
}
