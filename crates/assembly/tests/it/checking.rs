//! Clashes, stopping on contact, and the exploded view.

use std::f64::consts::PI;

use nalgebra::{Point3, Vector3};
use serde_json::{Value, json};
use tugcad_assembly::{Stroke, clashes, exploded};
use tugcad_model::Bounds;

use crate::support::*;

/// Each clash as its two parts, its volume and its distance.
#[track_caller]
fn check(nodes: Vec<Value>, clearance: Option<f64>, expected: &[(&str, &str, f64, f64)]) {
    let mut fixture = Fixture::new(nodes, &[], Vec::new());
    let result = clashes(&fixture.snapshot, &mut fixture.worker, clearance).unwrap();
    assert_eq!(result.unchecked, []);
    assert_eq!(result.found.len(), expected.len(), "{:?}", result.found);
    for (found, (a, b, volume, distance)) in result.found.iter().zip(expected) {
        assert_eq!(found.parts, [*a, *b]);
        assert_near(found.volume, *volume);
        assert_near(found.distance.unwrap_or(0.0), *distance);
    }
}

fn ring_and_pin(radius: f64) -> Vec<Value> {
    vec![
        cylinder("disc", 20.0, 10.0, [0.0; 3]),
        cylinder("bore", 5.0, 10.0, [0.0; 3]),
        json!({"id": "ring", "type": "cut", "a": "disc", "b": "bore"}),
        with(
            cylinder("pin", radius, 30.0, [0.0; 3]),
            json!({"location": {"translation": [0, 0, -5], "degrees": 7}}),
        ),
    ]
}

#[test]
fn touching_is_no_clash_and_the_thinnest_overlap_is() {
    let block = || cuboid("block", [20.0; 3], [0.0; 3]);
    check(vec![block(), cuboid("lid", [10.0; 3], [5.0, 5.0, 20.0])], None, &[]);
    check(
        vec![block(), cuboid("lid", [10.0; 3], [5.0, 5.0, 19.999])],
        None,
        &[("block", "lid", 0.1, 0.0)],
    );
    check(vec![block(), cuboid("seed", [2.0; 3], [5.0; 3])], None, &[("block", "seed", 8.0, 0.0)]);
    check(ring_and_pin(5.0), None, &[]);
    check(
        ring_and_pin(5.002),
        None,
        &[("ring", "pin", 10.0 * PI * (5.002f64.powi(2) - 25.0), 0.0)],
    );
    // The ball's mesh does not reach the block, but its cap does.
    let ball = json!({"id": "ball", "type": "sphere", "radius": 8, "location": {"translation": [27.99, 10, 10], "axis": [1, 2, 3], "degrees": 40}});
    check(vec![block(), ball], None, &[("block", "ball", PI * 1e-4 * (8.0 - 0.01 / 3.0), 0.0)]);
}

#[test]
fn a_clearance_adds_the_pairs_that_are_too_near() {
    check(ring_and_pin(4.7), Some(0.5), &[("ring", "pin", 0.0, 0.3)]);
    check(ring_and_pin(4.7), Some(0.25), &[]);
    check(ring_and_pin(5.0), Some(0.25), &[("ring", "pin", 0.0, 0.0)]);
    let corners =
        || vec![cuboid("a", [10.0; 3], [0.0; 3]), cuboid("b", [10.0; 3], [13.0, 14.0, 0.0])];
    check(corners(), Some(5.1), &[("a", "b", 0.0, 5.0)]);
    check(corners(), Some(4.9), &[]);
}

#[test]
fn each_use_of_a_shape_is_listed() {
    let mut nodes = vec![cuboid("tile", [10.0; 3], [0.0; 3])];
    let at = |(i, x)| json!({"id": format!("t{i}"), "type": "instance", "of": "tile", "location": {"translation": [x, 0, 0]}});
    nodes.extend([0, 9, 18, 28, 36].into_iter().enumerate().map(at));
    check(
        nodes,
        None,
        &[("t0", "t1", 100.0, 0.0), ("t1", "t2", 100.0, 0.0), ("t3", "t4", 200.0, 0.0)],
    );
}

#[test]
fn the_reducers_teeth_pass_each_other() {
    let mut fixture = Fixture::example("reducer");
    fixture.turn("input_shaft", v(0.0, 0.0, 11.0));
    assert_eq!(clashes(&fixture.snapshot, &mut fixture.worker, None).unwrap(), Default::default());
}

#[test]
fn a_part_that_stops_on_contact_jumps_no_wall_and_comes_out_where_it_can() {
    let mut nodes = ring_and_pin(5.0);
    nodes.push(cuboid("roof", [60.0, 60.0, 0.5], [-30.0, -30.0, 40.0]));
    for (shift, end) in [
        (v(0.0, 0.0, 500.0), v(0.0, 0.0, 10.0)),
        (v(0.0, 0.0, -90.0), v(0.0, 0.0, -95.0)),
        (v(70.0, 0.0, 0.0), v(0.0, 0.0, -5.0)),
    ] {
        let mut fixture = Fixture::new(nodes.clone(), &[], Vec::new());
        fixture.handle("pin", Point3::origin(), |moving| {
            moving.stop_on_contact(true);
            moving.make(&Stroke::new(shift, Vector3::zeros())).unwrap();
        });
        let stopped = fixture.pose("pin").translation.vector;
        assert!((stopped - end).norm() < 0.15, "{stopped}");
    }
}

#[test]
fn an_exploded_view_parts_every_box_and_leaves_the_fixed_part() {
    let fixture = Fixture::example("reducer");
    let shifts = exploded(&fixture.snapshot);
    assert!(shifts.iter().all(|(id, _)| *id != "frame"));
    let boxes: Vec<_> = (fixture.snapshot.parts.iter())
        .map(|part| {
            let shift = shifts
                .iter()
                .find(|(id, _)| *id == part.id)
                .map(|found| found.1)
                .unwrap_or_default();
            Bounds { min: shift * part.bounds.min, max: shift * part.bounds.max }
        })
        .collect();
    for (i, one) in boxes.iter().enumerate() {
        assert!(boxes[..i].iter().all(|other| !one.meets(other)), "part {i}");
    }
}
