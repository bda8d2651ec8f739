//! Assemblies that break other programs.

use nalgebra::{Point3, Vector3};
use serde_json::json;
use tugcad_model::Node;

use crate::support::*;

#[test]
fn a_latch_on_a_hinged_lid_stops_at_its_limit_and_nothing_flips() {
    let nodes = vec![
        cuboid("box", [60.0, 40.0, 30.0], [0.0; 3]),
        cuboid("lid", [60.0, 40.0, 4.0], [0.0, 0.0, 30.0]),
        cuboid("latch", [12.0, 8.0, 5.0], [20.0, 0.0, 34.0]),
    ];
    let constraints = vec![
        mate("co_edge", "box:ET(left,box)", "lid:EB(left,lid)"),
        mate("aligned", "box:FX(front,box)", "lid:FX(front,lid)"),
        mate("against", "lid:FT(lid)", "latch:FB(latch)"),
        mate("aligned", "lid:FX(front,lid)", "latch:FX(front,latch)"),
        with(
            mate("distance", "lid:FX(left,lid)", "latch:FX(left,latch)"),
            json!({"side": "behind", "min": 20, "max": 30}),
        ),
    ];
    let mut fixture = Fixture::new(nodes, &["box"], constraints);
    for (by, stop) in [(30.0, 30.0), (-300.0, 20.0)] {
        assert_eq!(fixture.shift("latch", v(by, 0.0, 0.0)), 2);
        fixture.check_at("latch", v(stop, 0.0, 34.0));
        fixture.check_at("lid", v(0.0, 0.0, 30.0));
    }
    fixture.turn("lid", v(0.0, -90.0, 0.0));
    fixture.check("latch", v(-4.0, 0.0, 50.0), v(0.0, -90.0, 0.0));
}

#[test]
fn a_jerked_hub_stays_on_its_shaft() {
    let nodes = vec![
        cylinder("shaft", 5.0, 100.0, [30.0, 20.0, 0.0]),
        cylinder("blank", 15.0, 10.0, [30.0, 20.0, 0.0]),
        cylinder("bore", 5.0, 10.0, [30.0, 20.0, 0.0]),
        json!({"id": "hub", "type": "cut", "a": "blank", "b": "bore"}),
    ];
    let mut fixture = Fixture::new(
        nodes,
        &["shaft"],
        vec![mate("concentric", "shaft:FX(side,shaft)", "hub:FX(side,bore)")],
    );
    let jerk = tugcad_assembly::Reach::Pose(Pose::translation(200.0, 0.0, 500.0));
    fixture.handle("hub", Point3::new(30.0, 20.0, 5.0), |moving| {
        drop(moving.update(jerk, Default::default()))
    });
    fixture.check_at("hub", v(0.0, 0.0, 500.0));
    fixture.shift("hub", v(0.0, -200.0, -500.0));
    fixture.check_at("hub", Vector3::zeros());
    fixture.check_at("shaft", v(30.0, 20.0, 0.0));
}

#[test]
fn a_tilted_plate_is_laid_flat_whichever_face_is_named_first() {
    let tilt = Pose::rotation(Vector3::x() * 20f64.to_radians());
    let place = Point3::new(10.0, 10.0, 20.0) - tilt * Point3::new(15.0, 10.0, 0.0);
    let plate = json!({"id": "plate", "type": "box", "size": [30, 20, 2], "location": {"translation": place, "axis": [1, 0, 0], "degrees": 20}});
    let (top, bottom) = ("cube:FT(cube)", "plate:FB(plate)");
    let [first, second] =
        [mate("against", top, bottom), mate("against", bottom, top)].map(|against| {
            Fixture::new(
                vec![cuboid("cube", [20.0; 3], [0.0; 3]), plate.clone()],
                &["cube"],
                vec![against],
            )
            .pose("plate")
        });
    assert_pose(first, second);
    assert_near(first.rotation.angle() + (first.translation.z - 20.0).abs(), 0.0);
    assert!((first.translation.vector.xy() - v(-5.0, 0.0, 0.0).xy()).norm() < 0.5);
}

#[test]
fn seven_sliding_panels_stay_put_through_save_and_reopen() {
    let ids: Vec<_> = (0..7).map(|i| format!("p{i}")).collect();
    let nodes =
        (0..7).map(|i| cuboid(&ids[i], [50.0, 30.0, 2.0], [0.0, 0.0, 2.0 * i as f64])).collect();
    let slides = ids.windows(2).flat_map(|pair| {
        let [a, b] = [&pair[0], &pair[1]];
        [
            mate("against", &format!("{a}:FT({a})"), &format!("{b}:FB({b})")),
            mate("aligned", &format!("{a}:FX(front,{a})"), &format!("{b}:FX(front,{b})")),
        ]
    });
    let mut fixture = Fixture::new(nodes, &["p0"], slides.collect());
    for (i, id) in ids.iter().enumerate().skip(1) {
        fixture.shift(id, v(1.1 * i as f64, 4.0, 4.0));
    }
    let saved = fixture.document.to_json();
    assert_eq!(Fixture::read(&saved).snapshot.document().to_json(), saved);
    for (i, id) in ids.iter().enumerate() {
        fixture.check_at(id, v(1.1 * (i * (i + 1) / 2) as f64, 0.0, 2.0 * i as f64));
    }
}

#[test]
fn a_cube_rises_with_the_block_that_was_chamfered_under_it() {
    for fixed in [&["block"][..], &[]] {
        let nodes = vec![
            cuboid("block", [40.0, 30.0, 10.0], [1.0, 2.0, 3.0]),
            cuboid("cube", [5.0; 3], [7.0, 8.0, 13.0]),
        ];
        let mut fixture =
            Fixture::new(nodes, fixed, vec![mate("against", "block:FT(block)", "cube:FB(cube)")]);
        let chamfer = json!({"id": "eased", "type": "chamfer", "solid": "block", "edges": ["EB(front,block)"], "distance": 2});
        fixture.edit(|document, _| {
            document.insert(Node::from_json(&chamfer.to_string()).unwrap()).unwrap()
        });
        fixture.set("block.size=40,30,11");
        fixture.check_at("cube", v(7.0, 8.0, 14.0));
        fixture.check_at("eased", Vector3::zeros());
    }
}
