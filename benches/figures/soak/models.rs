//! The designs that the soak starts from, and the steps that it adds. Sizes and places are on a
//! half-millimetre grid, so that round faces are often exactly tangent.

use fastrand::Rng;
use serde_json::{Value, json};
use tugcad_model::{Document, Kind, Part};

/// A box, a turned part, tangent rounds, a rounded box or a patterned flange, with a lid to move.
pub fn start(seed: u64) -> Value {
    let at = |translation: [f64; 3]| json!({"translation": translation});
    let mut nodes = match seed % 5 {
        0 => json!([{"id": "base", "type": "box", "size": [20, 16, 8]}]),
        1 => json!([
            {"id": "hub", "type": "cylinder", "radius": 8, "height": 4},
            {"id": "nose", "type": "cone", "radius": 6, "top_radius": 3, "height": 6, "location": at([0.0, 0.0, 4.0])},
            {"id": "turned", "type": "fuse", "a": "hub", "b": "nose"},
            {"id": "groove", "type": "torus", "radius": 8, "tube_radius": 1, "location": at([0.0, 0.0, 2.0])},
            {"id": "base", "type": "cut", "a": "turned", "b": "groove"},
        ]),
        2 => json!([
            {"id": "rod", "type": "cylinder", "radius": 5, "height": 8},
            {"id": "dome", "type": "sphere", "radius": 5, "location": at([0.0, 0.0, 8.0])},
            {"id": "base", "type": "fuse", "a": "rod", "b": "dome"},
        ]),
        3 => json!([
            {"id": "b", "type": "box", "size": [20, 16, 8]},
            {"id": "base", "type": "fillet", "solid": "b", "edges": ["FT(b)", "FX(left,b)"], "radius": 2},
        ]),
        _ => json!([
            {"id": "disc", "type": "cylinder", "radius": 10, "height": 5},
            {"id": "drill", "type": "cylinder", "radius": 1.5, "height": 5, "location": at([6.0, 0.0, 0.0])},
            {"id": "drilled", "type": "cut", "a": "disc", "b": "drill"},
            {"id": "base", "type": "circular_pattern", "solid": "drilled", "features": ["drilled"], "axis": "z", "count": 6},
        ]),
    };
    let lid =
        json!({"id": "lid", "type": "box", "size": [8, 8, 2], "location": at([2.0, 2.0, 14.0])});
    nodes.as_array_mut().into_iter().for_each(|nodes| nodes.push(lid.clone()));
    json!({"tugcad": 1, "nodes": nodes})
}

/// A step on a part, with its tool.
pub fn step(random: &mut Rng, document: &Document, part: &Part) -> Value {
    let (id, tool, solid) = (document.fresh_id("step"), document.fresh_id("tool"), &part.solid);
    let mut any =
        |kind| random.choice(solid.entities().filter(|e| e.kind == kind).collect::<Vec<_>>());
    let [edge, face] =
        [Kind::Edge, Kind::Face].map(|kind| any(kind).map(|entity| solid.name(entity)));
    let [size, other] = [0; 2].map(|_| f64::from(random.u8(1..8)) / 2.0);
    let at = (part.placement * solid.bounds.center())
        .map(|mid| mid.round() + f64::from(random.i8(-5..6)));
    let on_part = |mut node: Value| {
        (node["id"], node["solid"]) = (json!(id), json!(part.id));
        node
    };
    let mut tool = match random.usize(..18) {
        0 | 1 => return on_part(json!({"type": "fillet", "edges": [edge], "radius": size})),
        2 => return on_part(json!({"type": "chamfer", "edges": [edge], "distance": size})),
        3 | 4 => {
            let (thickness, outward) = (size / 2.0, random.usize(..4) == 0);
            return on_part(
                json!({"type": "shell", "faces": [face], "thickness": thickness, "outward": outward}),
            );
        }
        5 => return on_part(json!({"type": "offset", "distance": (size - 1.75) / 2.0})),
        6 if random.bool() => {
            return on_part(
                json!({"type": "linear_pattern", "axis": "x", "count": 2, "spacing": 4.0 * size}),
            );
        }
        6 => {
            return on_part(
                json!({"type": "circular_pattern", "axis": "z", "count": random.u8(2..4)}),
            );
        }
        16 => return on_part(json!({"type": "mirror", "plane": "xy"})),
        17 => return post(document, part, [at.x, at.y], size),
        7 | 8 => json!({"id": tool, "type": "sphere", "radius": size}),
        9..=11 => json!({"id": tool, "type": "cylinder", "radius": size, "height": 4.0 * other}),
        12 => json!({"id": tool, "type": "cone", "radius": size, "top_radius": other, "height": 6}),
        13 => json!({"id": tool, "type": "torus", "radius": size + other, "tube_radius": other}),
        _ => json!({"id": tool, "type": "box", "size": [2.0 * size, 2.0 * other, 6]}),
    };
    let degrees = random.choice([0, 0, 90, 30]);
    tool["location"] = json!({"translation": at, "axis": [1, 0, 0], "degrees": degrees});
    let how = random.choice(["cut", "cut", "fuse"]);
    json!([{"id": id, "type": how, "a": part.id, "b": tool["id"]}, tool])
}

/// A round post that comes down on a part from above.
fn post(document: &Document, part: &Part, [x, y]: [f64; 2], radius: f64) -> Value {
    let [plane, center, rim, disc, tool, id] =
        ["plane", "center", "rim", "disc", "tool", "step"].map(|stem| document.fresh_id(stem));
    let origin = [x, y, part.bounds.max.z.round() + 2.0];
    json!([
        {"id": plane, "type": "plane", "origin": origin, "normal": [0, 0, -1], "x": [1, 0, 0]},
        {"id": center, "type": "point", "plane": plane, "at": [0, 0]},
        {"id": rim, "type": "circle", "center": center, "radius": radius},
        {"id": disc, "type": "profile", "curves": [rim]},
        {"id": tool, "type": "extrude", "profile": disc, "until": {"solid": part.id, "next": true}},
        {"id": id, "type": "fuse", "a": part.id, "b": tool},
    ])
}
