//! What holds of any drag, on seeded random histories.

use crate::support::*;
use fastrand::Rng;
use nalgebra::Vector3;
use tugcad_model::Entity;
use tugcad_reactivity::distance_to_face;

/// A turned, uneven plate with a boss or pocket in each of three cells, some of them blended.
fn history(random: &mut Rng) -> Document {
    let mut between = |low: f64, high: f64| low + (high - low) * random.f64();
    let corners = [[-9.0, -9.0], [69.0, -9.0], [69.0, 29.0], [-9.0, 29.0]];
    let corners = corners.map(|corner| corner.map(|along| along + between(-3.0, 3.0)));
    let mut nodes = vec![
        polygon("r", "xy", &corners),
        json!({"id": "s0", "type": "extrude", "profile": "r", "length": between(12.0, 20.0)}),
        plane_on("top", "s0", "FT(s0)"),
    ];
    let mut tip = "s0".to_owned();
    for cell in 0..3 {
        let (id, outline) = (format!("t{cell}"), format!("o{cell}"));
        let (at, size) =
            ([20.0 * f64::from(cell) + between(8.0, 10.0), between(8.0, 10.0)], between(3.0, 5.0));
        let is_round = between(0.0, 1.0) < 0.5;
        let is_boss = between(0.0, 1.0) < 0.5;
        nodes.push(if is_round {
            disc(&outline, "top", at, size)
        } else {
            rectangle(&outline, "top", at, [2.0 * size; 2])
        });
        nodes.push(json!({"id": id, "type": "extrude", "profile": outline, "length": between(4.0, 8.0), "reverse": !is_boss}));
        nodes.push(json!({"id": format!("j{cell}"), "type": if is_boss { "fuse" } else { "cut" }, "a": tip, "b": id}));
        tip = format!("j{cell}");
        let (how, field) =
            [("fillet", "radius"), ("chamfer", "distance"), ("", "")][between(0.0, 3.0) as usize];
        if !how.is_empty() {
            let edges = [format!("ET({outline}.{},{id})", if is_round { "circle" } else { "l0" })];
            nodes.push(json!({"id": format!("b{cell}"), "type": how, "solid": tip, "edges": edges, field: between(1.0, 1.5)}));
            tip = format!("b{cell}");
        }
    }
    let axis = [between(-1.0, 1.0), between(-1.0, 1.0), 1.0];
    nodes.last_mut().unwrap()["location"] =
        json!({"axis": axis, "degrees": between(0.0, 360.0), "translation": [5, -7, 30]});
    document(nodes.into())
}

#[test]
fn dragging_there_and_back_restores_the_model() {
    for seed in 0..16 {
        let random = &mut Rng::with_seed(seed);
        let model = history(random);
        let before = evaluate(&model);
        let entities = Vec::from_iter(before.parts[0].solid.entities());
        let name = before.parts[0].solid.name(entities[random.usize(..entities.len())]).to_string();
        let by = [(); 3].map(|_| 30.0 * (random.f64() - 0.5));
        let mut hand = if seed % 2 == 0 {
            Hand::on(&model, Follow, &name)
        } else {
            Hand::on(&model, Classic, &name)
        };
        for share in [0.1, 1.0, 0.3] {
            hand.visit(by.map(|along| along * share));
        }
        let back = hand.by([0.0; 3]);
        assert_eq!(
            (&back.document, labels(&back.snapshot)),
            (&model, labels(&before)),
            "{seed}: {name}"
        );
    }
}

#[test]
fn any_face_follows_the_hand_is_previewed_and_comes_back_in_a_second_drag() {
    for seed in 100..116 {
        let random = &mut Rng::with_seed(seed);
        let model = history(random);
        let before = evaluate(&model);
        let part = &before.parts[0];
        let face = Entity::face(random.usize(..part.solid.faces.len()));
        let (name, measure) = (part.solid.name(face), part.solid.measure(face));
        let by: Vector3<f64> = part.placement * measure.normal.unwrap() * 0.15;
        crate::preview::check(Hand::on(&model, Follow, &name.to_string()), by.into());

        let there = Hand::on(&model, Follow, &name.to_string()).by(by.into());
        let (moved, spot) = (&there.snapshot.parts[0], part.placement * measure.point + by);
        let face = &moved.solid.faces[moved.solid.resolve(&name)[0].index];
        let (miss, _) =
            distance_to_face(face, &moved.placement.inverse_transform_point(&spot)).unwrap();
        assert!(miss.abs() < 1e-5, "{seed}: {name} misses by {miss}");
        assert!((there.snapshot.volume() - before.volume()).abs() > 1e-3, "{seed}: {name}");

        let grab = format!("{name}@{},{},{}", spot.x, spot.y, spot.z);
        let back = Hand::on(&there.document, Follow, &grab).by((-by).into());
        assert_close(back.snapshot.volume(), before.volume());
    }
}
