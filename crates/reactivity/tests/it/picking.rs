//! Picking by ray and by proximity.

use crate::support::*;
use nalgebra::{Point3, Vector3};
use tugcad_reactivity::{Hit, Picker, Ray};

#[track_caller]
fn check(snapshot: &Snapshot, hit: Option<Hit>, expected: Option<(&str, [f64; 3])>) {
    let label = |hit: &Hit| snapshot.part(&hit.part).unwrap().solid.label(hit.entity).to_string();
    assert_eq!(hit.as_ref().map(label).as_deref(), expected.map(|(label, _)| label));
    if let Some((hit, (_, spot))) = hit.zip(expected) {
        assert!((hit.spot - Point3::from(spot)).norm() < 0.05, "{}", hit.spot);
    }
}

#[test]
fn a_ray_prefers_vertices_then_edges_and_sees_nothing_hidden() {
    let (snapshot, mut picker) = (evaluate(&document(drilled())), Picker::default());
    // Often enough for the faces to be given trees.
    for _ in 0..12 {
        let mut down = |x, y, expected| {
            let ray = Ray {
                origin: Point3::new(x, y, 110.0),
                direction: -Vector3::z(),
                radius: 0.1,
                spread: 0.004,
            };
            check(&snapshot, picker.ray(&snapshot, &ray), expected);
        };
        down(30.0, 10.0, Some(("FT(block)", [30.0, 10.0, 10.0])));
        down(30.0, 0.3, Some(("ET(r.l0,block)", [30.0, 0.0, 10.0])));
        down(39.8, 0.3, Some(("VT(r.p1,block)", [40.0, 0.0, 10.0])));
        down(13.2, 10.0, Some(("EI(FT(block),FX(side,drill),drilled)", [13.0, 10.0, 10.0])));
        down(30.0, -0.3, Some(("ET(r.l0,block)", [30.0, 0.0, 10.0])));
        down(10.0, 10.0, None);
        down(30.0, -0.7, None);
    }
}

#[test]
fn a_fingertip_finds_what_is_near_on_a_placed_part() {
    let (snapshot, mut picker) =
        (evaluate(&document(block("b", [100.0, 0.0, 0.0], [10.0; 3]))), Picker::default());
    let mut near =
        |at: [f64; 3], expected| check(&snapshot, picker.near(&snapshot, at.into(), 1.0), expected);
    near([105.0, 5.0, 10.5], Some(("FT(b)", [105.0, 5.0, 10.0])));
    near([105.0, 0.3, 10.2], Some(("ET(front,b)", [105.0, 0.0, 10.0])));
    near([100.2, 0.2, 10.2], Some(("VT(front-left,b)", [100.0, 0.0, 10.0])));
    near([105.0, 5.0, 12.0], None);
}
