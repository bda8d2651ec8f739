//! Dragging an exported part gives the solid that dragging its history gives.

use super::*;

/// A plate with a rounded top and a hole, of random sizes and in a random place.
fn bracket(random: &mut fastrand::Rng) -> Document {
    let mut between = |low: f64, high: f64| low + (high - low) * random.f64();
    let turn = [between(-1.0, 1.0), between(-1.0, 1.0), 1.0];
    document(json!([
        rectangle("r", "xy", [0.0, 0.0], [between(50.0, 60.0), between(28.0, 35.0)]),
        {"id": "block", "type": "extrude", "profile": "r", "length": between(9.0, 14.0)},
        {"id": "soft", "type": "fillet", "solid": "block", "edges": ["FT(block)"], "radius": between(1.5, 3.0)},
        {"id": "drill", "type": "cylinder", "radius": between(2.0, 4.0), "height": 40,
         "location": {"translation": [between(12.0, 16.0), between(12.0, 16.0), -10]}},
        {"id": "drilled", "type": "cut", "a": "soft", "b": "drill",
         "location": {"translation": [between(-9.0, 9.0), 3, 4], "axis": turn, "degrees": between(0.0, 360.0)}},
    ]))
}

#[test]
fn random_drags_end_on_the_same_solid() {
    for seed in seeds(2) {
        let mut random = fastrand::Rng::with_seed(seed);
        let history = bracket(&mut random);
        let mut node = exported(&history);
        node["location"] = json!(history.node("drilled").unwrap().location);
        let (part, start) = (document(json!([node])), evaluate(&history));
        let own = &start.parts[0];
        // In the history the bottom is the sketch's plane, which no number moves.
        let faces = (0..own.solid.faces.len())
            .map(Entity::face)
            .filter(|&face| own.solid.label(face).to_string() != "FB(block)");
        for face in faces {
            let measure = own.solid.measure(face);
            let reach = if own.solid.geometry(face) == "plane" { 3.0 } else { 0.4 };
            let by = own.placement * measure.normal.unwrap() * (reach * (2.0 * random.f64() - 1.0));
            let at: [f64; 3] = (own.placement * measure.point).into();
            let [expected, found] =
                [&history, &part].map(|document| hold(document, at).by(by.into()));
            let what = format!("seed {seed}, {}", own.solid.label(face));
            assert_eq!((&expected.stop, &found.stop), (&None, &None), "{what}");
            let centers = |dragged: &Dragged| -> Vec<_> {
                let part = &dragged.snapshot.parts[0];
                let measures =
                    (0..part.solid.faces.len()).map(|face| part.solid.measure(Entity::face(face)));
                measures.map(|measure| (part.placement * measure.center, measure.size)).collect()
            };
            let theirs = centers(&found);
            assert_eq!(theirs.len(), centers(&expected).len(), "{what}");
            // Both drags end within a thousandth of the hand's way.
            for (center, area) in centers(&expected) {
                let is_it = |other: &(Point3<f64>, f64)| {
                    (other.0 - center).norm() < 5e-3 && (other.1 / area - 1.0).abs() < 5e-3
                };
                assert!(
                    theirs.iter().any(is_it),
                    "{what}: no face of {area} at {center}; {:?} and {:?}",
                    expected.changes,
                    found.changes
                );
            }
        }
    }
}
