//! How the cost of opening and checking a model grows with its size.

use crate::support::{Outcome, memory, worker};
use serde_json::{Value, json};
use std::f64::consts::TAU;
use std::time::Instant;
use tugcad_model::{Document, Evaluator, Query};

type Nodes = Vec<Value>;
type Generator = fn(usize) -> Nodes;

/// Each model's name, its larger size, and its nodes for a size.
const MODELS: [(&str, usize, Generator); 8] = [
    ("circles", 1000, circles),
    ("fillets", 500, |count| fillets(count, count)),
    ("fillets-each", 500, |count| fillets(count, 1)),
    ("countersinks", 1000, countersinks),
    ("overlapping-holes", 1000, overlapping_holes),
    ("pattern", 1000, pattern),
    ("solid-pattern", 1000, solid_pattern),
    ("stair", 1000, stair),
];

/// `[MODEL [FOLDER]]`. The documents go to the folder.
pub fn run(arguments: &[String]) -> Outcome {
    println!("| model | size | ms at a tenth | ms | time grows | memory grows |");
    println!("|---|--:|--:|--:|--:|--:|");
    for (name, size, nodes) in MODELS {
        if !name.contains(arguments.first().map_or("", String::as_str)) {
            continue;
        }
        let [small, large] = [size / 10, size].map(|size| {
            let text = json!({"tugcad": 1, "nodes": nodes(size)}).to_string();
            if let Some(folder) = arguments.get(1) {
                std::fs::write(format!("{folder}/{name}-{size}.tug.json"), &text)?;
            }
            least_cost(&text)
        });
        let (small, large) = (small?, large?);
        let [time, bytes] = [0, 1].map(|at| large[at] / small[at]);
        println!(
            "| {name} | {size} | {:.0} | {:.0} | {time:.1} | {bytes:.1} |",
            small[0], large[0]
        );
    }
    Ok(())
}

/// The milliseconds and the worker's peak memory of what `info` does, in the best of a few runs.
fn least_cost(text: &str) -> Outcome<[f64; 2]> {
    let (mut least, begun) = ([f64::MAX; 2], Instant::now());
    for _ in (0..3).take_while(|_| begun.elapsed().as_secs() < 2) {
        let (start, mut worker) = (Instant::now(), worker()?);
        let snapshot = worker.evaluate(&Document::from_json(text)?, Query::checked())?;
        let ms = start.elapsed().as_secs_f64() * 1e3;
        if !snapshot.problems.is_empty() || snapshot.parts[0].solid.valid != Some(true) {
            return Err(format!("the model is not whole: {:?}", snapshot.problems.first()).into());
        }
        least = [least[0].min(ms), least[1].min(memory(worker.process_id(), "VmHWM")?)];
    }
    Ok(least)
}

fn point(id: &str, plane: &str, at: [f64; 2]) -> Value {
    json!({"id": id, "type": "point", "plane": plane, "at": at})
}

fn constraint(id: String, kind: &str, of: &[&str], value: Option<f64>) -> Value {
    let mut node = json!({"id": id, "type": "constraint", "kind": kind, "of": of});
    value.into_iter().for_each(|value| node["value"] = value.into());
    node
}

/// The points `p0`… and the lines `l0`…, and the solid `e` of those and some `more` curves.
fn extruded(corners: &[[f64; 2]], more: Vec<String>) -> Nodes {
    let (mut nodes, mut curves) = (Vec::new(), more);
    for (at, &corner) in corners.iter().enumerate() {
        let [from, to] = [at, (at + 1) % corners.len()].map(|at| format!("p{at}"));
        nodes.push(point(&from, "xy", corner));
        nodes.push(json!({"id": format!("l{at}"), "type": "line", "from": from, "to": to}));
        curves.push(format!("l{at}"));
    }
    nodes.push(json!({"id": "outline", "type": "profile", "curves": curves}));
    nodes.push(json!({"id": "e", "type": "extrude", "profile": "outline", "length": 5}));
    nodes
}

fn grid(at: usize, pitch: f64) -> [f64; 2] {
    [at % 32, at / 32].map(|step| pitch * step as f64)
}

/// One sketch of equal circles, each dimensioned from the one before.
fn circles(count: usize) -> Nodes {
    let square = [[-5.0, -5.0], [160.0, -5.0], [160.0, 160.0], [-5.0, 160.0]];
    let mut nodes = extruded(&square, (0..count).map(|at| format!("c{at}")).collect());
    for at in 0..count {
        let (circle, center, [x, y]) = (format!("c{at}"), format!("m{at}"), grid(at, 5.0));
        nodes.push(point(&center, "xy", [x, y]));
        nodes.push(json!({"id": circle, "type": "circle", "center": center, "radius": 1}));
        if at > 0 {
            let (last, [u, v]) = (format!("m{}", at - 1), grid(at - 1, 5.0));
            nodes.extend([
                constraint(format!("q{at}"), "equal", &["c0", &circle], None),
                constraint(format!("x{at}"), "horizontal_distance", &[&last, &center], Some(x - u)),
                constraint(format!("y{at}"), "vertical_distance", &[&last, &center], Some(y - v)),
            ]);
        }
    }
    nodes
}

/// A toothed disc with every corner rounded, so many to a step.
fn fillets(count: usize, in_a_step: usize) -> Nodes {
    let corner = |at: usize| {
        let (radius, angle) = ((2 * count + 3 * (at % 2)) as f64, TAU * at as f64 / count as f64);
        [radius * angle.cos(), radius * angle.sin()]
    };
    let mut nodes = extruded(&(0..count).map(corner).collect::<Vec<_>>(), Vec::new());
    let edges: Vec<_> = (0..count).map(|at| format!("EX(p{at},e)")).collect();
    for (at, edges) in edges.chunks(in_a_step).enumerate() {
        let solid = at.checked_sub(1).map_or("e".into(), |last| format!("f{last}"));
        let id = format!("f{at}");
        nodes
            .push(json!({"id": id, "type": "fillet", "solid": solid, "edges": edges, "radius": 1}));
    }
    nodes
}

/// A plate, with the points `s0`… on its top.
fn plate(size: [f64; 2], spots: impl Iterator<Item = [f64; 2]>) -> Nodes {
    let on = json!({"solid": "plate", "face": "FT(plate)"});
    let start = [
        json!({"id": "plate", "type": "box", "size": [size[0], size[1], 5]}),
        json!({"id": "top", "type": "plane", "on": on, "x": [1, 0, 0]}),
    ];
    let spot =
        |(at, [x, y]): (usize, [f64; 2])| point(&format!("s{at}"), "top", [x + 10.0, y + 10.0]);
    start.into_iter().chain(spots.enumerate().map(spot)).collect()
}

/// The hole `h` and the cut `c`, with a number, through the solid so far.
fn drilled(number: usize, centers: std::ops::Range<usize>) -> [Value; 2] {
    let centers: Vec<_> = centers.map(|at| format!("s{at}")).collect();
    let solid = number.checked_sub(1).map_or("plate".into(), |last| format!("c{last}"));
    let hole = format!("h{number}");
    [
        json!({"id": hole, "type": "hole", "centers": centers, "diameter": 3, "through": "plate"}),
        json!({"id": format!("c{number}"), "type": "cut", "a": solid, "b": hole}),
    ]
}

fn countersinks(count: usize) -> Nodes {
    let [mut hole, cut] = drilled(0, 0..count);
    hole["countersink"] = json!({"diameter": 6, "angle": 90});
    [plate([330.0; 2], (0..count).map(|at| grid(at, 10.0))), vec![hole, cut]].concat()
}

/// Pairs of holes that overlap, each hole a step of its own.
fn overlapping_holes(count: usize) -> Nodes {
    let spot = |at: usize| [grid(at / 2, 10.0)[0] + 2.0 * (at % 2) as f64, grid(at / 2, 10.0)[1]];
    let mut nodes = plate([330.0; 2], (0..count).map(spot));
    nodes.extend((0..count).flat_map(|at| drilled(at, at..at + 1)));
    nodes
}

fn pattern(count: usize) -> Nodes {
    let mut nodes = plate([10.0 * (count + 1) as f64, 20.0], [[0.0; 2]].into_iter());
    nodes.extend(drilled(0, 0..1));
    nodes.push(json!({
        "id": "row", "type": "linear_pattern", "solid": "c0", "features": ["c0"],
        "axis": "x", "count": count, "spacing": 10,
    }));
    nodes
}

/// A row of cylinders, each of which overlaps the next.
fn solid_pattern(count: usize) -> Nodes {
    vec![
        json!({"id": "b", "type": "cylinder", "radius": 3, "height": 5}),
        json!({"id": "row", "type": "linear_pattern", "solid": "b", "axis": "x", "count": count, "spacing": 5}),
    ]
}

/// One fully dimensioned sketch of so many lines.
pub(super) fn stair(count: usize) -> Nodes {
    let corner = |at: usize| [at.div_ceil(2), at / 2].map(|steps| 2.0 * steps as f64);
    let mut corners: Vec<_> = (0..count - 1).map(corner).collect();
    corners.push([0.0, corner(count - 2)[1]]);
    let mut nodes = extruded(&corners, Vec::new());
    for at in 0..count {
        let (line, kind) = (format!("l{at}"), ["horizontal", "vertical"][at % 2]);
        nodes.push(constraint(format!("h{at}"), kind, &[&line], None));
        if at < count - 2 {
            nodes.push(constraint(format!("d{at}"), "distance", &[&line], Some(2.0)));
        }
    }
    nodes.push(constraint("o".into(), "coincident", &["p0", "xy"], None));
    nodes
}
