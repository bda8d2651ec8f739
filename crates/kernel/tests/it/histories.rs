//! Seeded random histories, on a coarse grid so that faces often coincide and tools often overlap.

use crate::support::*;
use fastrand::Rng;
use serde_json::{Value, json};
use tugcad_kernel::Worker;
use tugcad_model::{Document, Entity, Evaluator, Kind, Node, Query, Slot};

/// Where a step goes: its id, the solid so far, and a straight edge and a flat face of that.
pub struct Site<'a> {
    id: &'a str,
    tip: &'a str,
    edge: &'a str,
    face: &'a str,
}

/// Makes the nodes of one step.
pub type Step = fn(&mut Rng, &Site<'_>) -> Value;

/// A block and `steps` further steps. Blends and sketches refer to entities by their real names.
pub fn history(random: &mut Rng, steps: usize, next: Step, worker: &mut Worker) -> Document {
    let mut model = document(json!([
        rectangle("outline", "xy", [0.0, 0.0], [40.0, 30.0]),
        {"id": "s0", "type": "extrude", "profile": "outline", "length": 10},
    ]));
    for step in 1..=steps {
        let (tip, id) = (format!("s{}", step - 1), format!("s{step}"));
        let snapshot = worker.evaluate(&model, Query::quick()).unwrap();
        let solid = &snapshot.parts[0].solid;
        let mut pick = |kind, geometry| {
            let mut names: Vec<_> = (solid.entities())
                .filter(|&entity: &Entity| {
                    entity.kind == kind && solid.geometry(entity) == geometry
                })
                .map(|entity| solid.name(entity).to_string())
                .collect();
            names.sort();
            random.choice(names).unwrap()
        };
        let (edge, face) = (pick(Kind::Edge, "line"), pick(Kind::Face, "plane"));
        let nodes = next(random, &Site { id: &id, tip: &tip, edge: &edge, face: &face });
        for node in flatten(nodes) {
            model.add(Node::from_json(&node.to_string()).unwrap()).unwrap();
        }
    }
    model
}

/// A blend, or a boolean with a primitive, an extrusion or a revolution.
pub fn basic_step(random: &mut Rng, &Site { id, tip, edge, face }: &Site<'_>) -> Value {
    match random.usize(..10) {
        0 => json!([{"id": id, "type": "fillet", "solid": tip, "edges": [edge], "radius": 0.7}]),
        1 => json!([{"id": id, "type": "chamfer", "solid": tip, "edges": [edge], "distance": 0.6}]),
        _ => {
            let how = if random.usize(..3) == 0 { "fuse" } else { "cut" };
            let name = id.replace('s', "t");
            json!([tool(random, &name, tip, face), {"id": id, "type": how, "a": tip, "b": name}])
        }
    }
}

/// A step of any other operation.
pub fn further_step(random: &mut Rng, site: &Site<'_>) -> Value {
    let Site { id, tip, edge, face } = *site;
    let (name, first) = (id.replace('s', "t"), format!("{id}.first"));
    let cut = |id: &str| json!({"id": id, "type": "cut", "a": tip, "b": name});
    match random.usize(..12) {
        0 => json!({"id": id, "type": "mirror", "solid": tip, "plane": "yz"}),
        1 => json!({"id": id, "type": "shell", "solid": tip, "faces": [face], "thickness": 0.9}),
        2 => {
            let faces = ["FX(outline.l1,s0)"];
            json!({"id": id, "type": "draft", "solid": tip, "faces": faces, "plane": "xy", "angle": 4})
        }
        3 => json!({
            "id": id, "type": "chamfer", "solid": tip, "edges": [edge], "distance": 0.6, "second_distance": 0.4,
        }),
        4 => json!([further_tool(random, &name), cut(&first), {
            "id": id, "type": "linear_pattern", "solid": first, "features": [first],
            "axis": "x", "count": 3, "spacing": 9.7,
        }]),
        5 => json!([further_tool(random, &name), cut(&first), {
            "id": id, "type": "circular_pattern", "solid": first, "features": [first],
            "axis": "z", "count": 2, "step_angle": 37,
        }]),
        _ => json!([further_tool(random, &name), cut(id)]),
    }
}

/// A tool that starts on a plane just above the block, and goes down into it.
fn further_tool(random: &mut Rng, id: &str) -> Value {
    let [u, v] = [16, 11].map(|most| f64::from(2 * random.i32(2..most)) + 0.13);
    let [plane, lower, profile, second, center] =
        ["plane", "lower", "profile", "second", "center"].map(|part| format!("{id}.{part}"));
    let level = |id: &str, z: f64| json!({"id": id, "type": "plane", "origin": [0, 0, z], "normal": [0, 0, 1], "x": [1, 0, 0]});
    let square = rectangle(&profile, &plane, [u, v], [4.0, 3.0]);
    let tool = match random.usize(..5) {
        0 => json!([
            {"id": center, "type": "point", "plane": plane, "at": [u, v]},
            {"id": id, "type": "hole", "centers": [center], "diameter": 2.1, "depth": 7.3,
             "counterbore": {"diameter": 3.9, "depth": 2.2}},
        ]),
        1 => json!({
            "id": id, "type": "torus", "radius": 3.1, "tube_radius": 0.9, "location": {"translation": [u, v, 9.8]},
        }),
        2 => {
            json!([square, {"id": id, "type": "extrude", "profile": profile, "length": -5.3, "taper": 6}])
        }
        3 => json!([
            square,
            level(&lower, 4.7),
            rectangle(&second, &lower, [u + 0.6, v + 0.4], [2.0, 2.0]),
            {"id": id, "type": "loft", "sections": [profile, second], "ruled": true},
        ]),
        _ => json!([
            square,
            polygon(&second, "xz", &[[u, 10.4], [u + 1.0, 4.1], [u + 5.0, 4.1]]),
            {"id": id, "type": "sweep", "profile": profile, "path": [format!("{second}.l0")]},
        ]),
    };
    json!([level(&plane, 10.4), tool])
}

fn tool(random: &mut Rng, id: &str, tip: &str, face: &str) -> Value {
    let mut grid = |low: i32, high: i32| f64::from(2 * random.i32(low..high));
    let (at, size) =
        ([grid(-1, 19), grid(-1, 14), grid(-1, 5)], [grid(1, 5), grid(1, 5), grid(2, 7)]);
    let (plane, profile) = (format!("{id}.plane"), format!("{id}.profile"));
    // Round tools are off the grid: OpenCASCADE's answer at a tangency is a matter of luck.
    let round_at = [at[0] + 0.13, at[1] + 0.29, at[2] + 0.17];
    let location =
        json!({"translation": round_at, "axis": [1, 2, 0.5], "degrees": 20 * random.i32(0..3)});
    match random.usize(..9) {
        0 => {
            json!({"id": id, "type": "cylinder", "radius": 2.3, "height": size[2], "location": location})
        }
        1 => {
            json!({"id": id, "type": "cone", "radius": 2.4, "top_radius": 1.1, "height": size[2], "location": location})
        }
        2 => json!({"id": id, "type": "sphere", "radius": 3.3, "location": location}),
        3 => json!([
            rectangle(&profile, "xz", [1.2, 0.0], [2.1, size[2]]),
            {"id": id, "type": "revolve", "profile": profile, "axis": "z", "angle": 120 * random.i32(1..4), "location": location},
        ]),
        4 | 5 => json!([
            {"id": plane, "type": "plane", "on": {"solid": tip, "face": face}},
            disc(&profile, &plane, [round_at[0], round_at[1] / 3.0], 1.7),
            {"id": id, "type": "extrude", "profile": profile, "length": if random.bool() { 3.1 } else { -3.1 }},
        ]),
        _ => block(id, at, size),
    }
}

/// Changes one size or position by up to `reach`, in steps of `grain`.
pub fn nudge(random: &mut Rng, model: &mut Document, slot: &Slot, reach: i32, grain: f64) {
    let value = model.scalar(slot).unwrap().number().unwrap()
        + grain * f64::from(random.i32(-reach..=reach));
    model.set_scalar(slot, value).unwrap();
}

/// One of the numbers that a user might drag.
pub fn any_slot(random: &mut Rng, model: &Document) -> Slot {
    let targets = model.nodes().flat_map(|node| model.targets_of(&node.id));
    let targets: Vec<_> = targets
        .filter(|target| match target.name().as_str() {
            "size" | "length" | "height" | "radius" => true,
            "location.translation" => target.node().is_some_and(|id| id.starts_with('t')),
            _ => false,
        })
        .collect();
    let target = random.choice(targets).unwrap();
    target.slot(random.usize(..model.scalars(&target).len()))
}
