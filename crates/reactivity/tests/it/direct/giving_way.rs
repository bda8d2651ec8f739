//! What gives where no motion of the faces next to the held one will do.

use super::*;

/// A rod whose top is cut off at a slant and rounded. That fillet is free-form.
fn slanted_rod(radius: f64) -> Document {
    let slant = json!({"translation": [-40, -40, 5], "axis": [1, 0, 0], "degrees": 20});
    let cut = json!([
        {"id": "rod", "type": "cylinder", "radius": radius, "height": 40},
        {"id": "off", "type": "box", "size": [80, 80, 40], "location": slant},
        {"id": "cut", "type": "cut", "a": "rod", "b": "off"},
    ]);
    let solid = evaluate(&document(cut.clone())).parts[0].solid.clone();
    let rim = solid.entities().filter(|&edge| solid.geometry(edge) == "ellipse");
    let edges: Vec<_> = rim.map(|edge| solid.name(edge)).collect();
    document(
        json!([cut, {"id": "soft", "type": "fillet", "solid": "cut", "edges": edges, "radius": 2}]),
    )
}

#[test]
fn a_free_form_fillet_is_rolled_again_at_its_own_size() {
    let part = document(json!([exported(&slanted_rod(10.0))]));
    for radius in [8.5, 12.0] {
        let dragged = hold(&part, [0.0, 10.0, 5.0]).by([0.0, radius - 10.0, 0.0]);
        assert_eq!((&dragged.stop, dragged.snapshot.parts[0].solid.valid), (&None, Some(true)));
        // OpenCASCADE's own fillet on a rod of that radius. It takes off some 60 mm³.
        let expected = evaluate(&slanted_rod(radius)).volume();
        assert!(
            (dragged.snapshot.volume() - expected).abs() < 0.5,
            "{} is not {expected}",
            dragged.snapshot.volume()
        );
    }
}

#[test]
fn a_hole_close_to_a_wall_is_pushed_along_by_it() {
    let tool = json!({"id": "drill", "type": "cylinder", "radius": 3, "height": 30, "location": {"translation": [36.5, 10, -10]}});
    let part = imported(
        json!([slab(), tool, {"id": "drilled", "type": "cut", "a": "block", "b": "drill"}]),
    );
    let dragged = check_edit(hold(&part, [40.0, 10.0, 5.0]), [-4.0, 0.0, 0.0], 7200.0 - 90.0 * PI);
    check_centers(&dragged.snapshot, &[(&face_at(&part, [33.5, 10.0, 5.0]), [32.5, 10.0, 5.0])]);
}

#[test]
fn a_stretch_goes_round_walls_that_no_plane_cut_misses() {
    // Two rows of slots, staggered so that every plane along the slab meets a thin wall.
    let slots = (0..10).map(|at| {
        let (x, y) = (2.0 + 3.5 * f64::from(at), if at % 2 == 0 { 2.0 } else { 12.0 });
        let from = if at == 0 { "block".into() } else { format!("c{}", at - 1) };
        json!([block(&format!("s{at}"), [x, y, -1.0], [3.0, 6.0, 12.0]), {"id": format!("c{at}"), "type": "cut", "a": from, "b": format!("s{at}")}])
    });
    let part = imported(json!([slab(), slots.collect::<Vec<_>>()]));
    // One slot of each row takes up the whole stretch.
    check_edit(hold(&part, [40.0, 10.0, 5.0]), [10.0, 0.0, 0.0], 10_000.0 - 1800.0 - 2.0 * 600.0);
}

#[test]
fn a_barrel_is_stretched_smoothly() {
    let part = imported(json!([
        {"id": "ball", "type": "sphere", "radius": 13},
        block("slice", [-20.0, -20.0, -12.0], [40.0, 40.0, 24.0]),
        {"id": "barrel", "type": "common", "a": "ball", "b": "slice"},
    ]));
    let dragged = hold(&part, [0.0, 0.0, 12.0]).by([0.0, 0.0, 6.0]);
    let solid = &dragged.snapshot.parts[0].solid;
    assert_eq!((&dragged.stop, solid.valid), (&None, Some(true)));
    assert!(
        (solid.bounds.max - solid.bounds.min - nalgebra::Vector3::new(26.0, 26.0, 30.0)).amax()
            < 1e-2
    );
    // It gains 6·∫ A·φ′, where A = π(169 - z²), and φ′ has the variance w²/28 over the middle w = 19.2.
    let expected = evaluate(&part).volume() + 6.0 * PI * (169.0 - 19.2 * 19.2 / 28.0);
    assert!((solid.volume / expected - 1.0).abs() < 1e-4, "{} is not {expected}", solid.volume);
}
