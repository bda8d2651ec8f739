//! The cost of a frame of a move: between large parts, in a long mechanism, and among 1,000 parts.

mod clash;

use crate::support::{Outcome, percentile, worker};
use nalgebra::{Isometry3, Point3, Vector3};
use serde_json::json;
use std::time::{Duration, Instant};
use tugcad_assembly::{Move, Reach};
use tugcad_constraints::rigid::{
    Body, BodyId, Constraint, Element, Geometry, Grab, Hand, Hold, Kind, Scene, Shape, Surface,
};
use tugcad_model::{Document, Evaluator, Query};

const FRAMES: usize = 500;
const PITCH: f64 = 12.0;

pub fn run(arguments: &[String]) -> Outcome {
    match arguments.split_first() {
        Some((first, rest)) if first == "clash" => return clash::run(rest),
        Some((other, _)) => return Err(format!("`{other}` is not `clash`").into()),
        None => {}
    }
    let plain = housing_on_brackets(1)?;
    let large = housing_on_brackets(10)?;
    println!("  ten times the faces take {:.2} times as long (target: at most 3)", large / plain);
    chain(100)?;
    thousand_parts()
}

fn milliseconds<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64() * 1e3)
}

fn spread(times: &[f64]) -> String {
    format!("p50 {:.3} ms, p99 {:.3} ms", percentile(times, 0.5), percentile(times, 0.99))
}

/// A block's faces and edges, with rows of blind holes along x in its top and bottom, until it has
/// at least `faces` faces.
fn drilled(min: Point3<f64>, [columns, faces]: [usize; 2], height: f64) -> (Vec<Surface>, usize) {
    let rows = (faces - 6).div_ceil(4 * columns);
    let size = Vector3::new(columns as f64 * PITCH, rows as f64 * PITCH, height);
    let mut surfaces = Surface::cuboid(min, min + size);
    let corners = |face: &Surface| -> Vec<_> {
        (0..4).map(|i| (face.vertices[i], face.vertices[(i + 1) % 4])).collect()
    };
    let mut edges: Vec<_> = surfaces.iter().flat_map(corners).collect();
    edges.retain(|(from, to)| (to - from).sum() > 0.0);
    surfaces.extend(edges.into_iter().map(|(from, to)| Surface::edge(from, to)));
    for hole in 0..rows * columns {
        let [x, y] = [hole % columns, hole / columns].map(|place| (place as f64 + 0.5) * PITCH);
        for (z, inward) in [(0.0, Vector3::z()), (height, -Vector3::z())] {
            let mouth = min + Vector3::new(x, y, z);
            let floor = mouth + inward * 6.0;
            surfaces.extend([
                Surface::hole(mouth, inward * 6.0, 2.0),
                Surface::ring(floor, -inward, 0.0, 2.0),
            ]);
            surfaces.extend([mouth, floor].map(|center| Surface::rim(center, inward, 2.0)));
        }
    }
    (surfaces, 6 + 4 * rows * columns)
}

/// A housing slides on four brackets that it overlaps by two holes by two. Returns the median frame.
fn housing_on_brackets(times: usize) -> Outcome<f64> {
    let grown = |columns: f64| (columns * (times as f64).sqrt()).round() as usize;
    let (surfaces, faces) = drilled(Point3::origin(), [grown(15.0), 872 * times], 40.0);
    let shape = Shape::new(surfaces);
    let size = shape.center().coords * 2.0;
    let mut scene = Scene::new();
    let housing = scene.add_body(Body::new(shape, Isometry3::identity()));

    let (surfaces, bracket_faces) =
        drilled(Point3::new(0.0, 0.0, -20.0), [grown(8.0), 275 * times], 20.0);
    let bracket = Shape::new(surfaces);
    let reach = bracket.center().coords * 2.0;
    let place = |far: bool, axis: usize| {
        if far { size[axis] - 2.0 * PITCH } else { 2.0 * PITCH - reach[axis] }
    };
    let mut constraints = Vec::new();
    for corner in 0..4 {
        let pose = Isometry3::translation(place(corner % 2 == 1, 0), place(corner >= 2, 1), 0.0);
        let bracket = scene.add_body(Body::new(bracket.clone(), pose).fixed());
        let plane = |body, normal| Element::new(body, Geometry::plane(Point3::origin(), normal));
        let (x, y, z) = (Vector3::x(), Vector3::y(), Vector3::z());
        let beside = Kind::Distance(tugcad_constraints::rigid::Span::exactly(-pose.translation.y));
        let kinds = [
            (Kind::Against, z, -z),
            (beside, y, y),
            (Kind::Parallel, x, x),
            (Kind::Perpendicular, x, z),
        ];
        let wanted = kinds.into_iter().take(if corner < 2 { 4 } else { 3 });
        constraints.extend(
            wanted.map(|(kind, a, b)| Constraint::new(kind, plane(bracket, a), plane(housing, b))),
        );
    }
    constraints.iter().try_for_each(|constraint| scene.add(*constraint).map(drop))?;

    let (mut grab, mut all_pairs) = (Grab::new(housing), Grab::new(housing));
    all_pairs.recognizer.exhaustive = true;
    let (mut frames, mut searched, mut tested, mut offers) =
        (Vec::new(), Vec::new(), Vec::new(), 0);
    for frame in 0..FRAMES {
        let t = frame as f64 / 40.0;
        let pose = Isometry3::new(
            Vector3::new(8.0 * t.sin(), t.cos(), (3.0 * t).sin()),
            Vector3::new(0.02, 0.01, 0.03) * t.sin(),
        );
        let hand = Hand { grip: (size / 2.0).into(), pose, hold: Hold::Pose };
        let (outcome, time) = milliseconds(|| grab.step(&mut scene, &hand, |_| false));
        frames.push(time);
        offers += outcome.candidates.len();
        if times == 1 && frame % 25 == 0 {
            let (found, time) = milliseconds(|| Grab::new(housing).recognize(&scene));
            let (expected, all_time) = milliseconds(|| all_pairs.clone().recognize(&scene));
            if found != expected {
                return Err("the search and the test of all pairs disagree".into());
            }
            searched.push(time);
            tested.push(all_time);
        }
    }
    println!(
        "{faces} faces against four of {bracket_faces}, with their edges and {} constraints",
        constraints.len()
    );
    println!(
        "  validate, enforce and recognise: {} (target: p99 under 1), {} offers a frame",
        spread(&frames),
        offers / FRAMES
    );
    if times == 1 {
        let (searched, tested) = (percentile(&searched, 0.5), percentile(&tested, 0.5));
        println!(
            "  recognition {searched:.3} ms, all pairs {tested:.1} ms: {:.0} times faster (target: 50), same findings",
            tested / searched
        );
    }
    Ok(percentile(&frames, 0.5))
}

/// A coiled chain of hinged links, pulled round by its tip so that every link moves.
fn chain(count: usize) -> Outcome {
    let mut scene = Scene::new();
    let shape =
        Shape::new(Surface::cuboid(Point3::new(1.0, -2.0, -2.0), Point3::new(19.0, 2.0, 2.0)));
    let mut links: Vec<BodyId> =
        vec![scene.add_body(Body::new(shape.clone(), Isometry3::identity()).fixed())];
    for i in 0..count {
        let axis = if i % 2 == 0 { Vector3::z() } else { Vector3::y() };
        let pose = scene.pose(links[i]) * Isometry3::new(Vector3::x() * 20.0, axis * 0.15);
        links.push(scene.add_body(Body::new(shape.clone(), pose)));
        let pin =
            |body, x| Element::new(body, Geometry::circle(Point3::new(x, 0.0, 0.0), axis, 1.0));
        scene.insert(Constraint::new(
            Kind::CoCircle,
            pin(links[i], 20.0),
            pin(links[i + 1], 0.0),
        ))?;
    }
    let (start, mut grab) = (scene.clone(), Grab::new(links[count]));
    let (mut frames, mut miss) = (Vec::new(), 0f64);
    for frame in 0..FRAMES {
        let t = frame as f64 / 60.0;
        let pose = Isometry3::translation(100.0 * t.sin(), 100.0 * (1.0 - t.cos()), 10.0 * t)
            * start.pose(links[count]);
        let hand = Hand { grip: Point3::origin(), pose, hold: Hold::Pose };
        let (outcome, time) = milliseconds(|| grab.step(&mut scene, &hand, |_| false));
        frames.push(time);
        miss = miss.max(outcome.miss);
    }
    let moved = links.iter().filter(|link| scene.pose(**link) != start.pose(**link)).count();
    println!("a chain of {moved} moving bodies, pulled by its tip");
    println!(
        "  {} (target: under 5); the tip is never more than {miss:.1e} mm from the hand",
        spread(&frames)
    );
    Ok(())
}

/// Ten stacks of a hundred washers' worth of parts, each turning on the one below, from the text
/// of the document to a hand on the middle of a stack.
fn thousand_parts() -> Outcome {
    let mut nodes = vec![json!({"id": "disc", "type": "cylinder", "radius": 8, "height": 3})];
    let (mut constraints, mut fixed) = (Vec::new(), Vec::new());
    for i in 0..1000 {
        let place = json!({"translation": [i / 100 * 20, 0, i % 100 * 3]});
        nodes.push(
            json!({"id": format!("disc{i}"), "type": "instance", "of": "disc", "location": place}),
        );
        if i % 100 == 0 {
            fixed.push(format!("disc{i}"));
            continue;
        }
        for (kind, a, b) in
            [("against", "FT(disc)", "FB(disc)"), ("concentric", "FX(side,disc)", "FX(side,disc)")]
        {
            let end = |i: usize, name| json!({"part": format!("disc{i}"), "name": name});
            constraints.push(json!({"type": kind, "a": end(i - 1, a), "b": end(i, b)}));
        }
    }
    let text = json!({"tugcad": 1, "nodes": nodes, "fixed": fixed, "constraints": constraints})
        .to_string();
    let mut worker = worker()?;
    let (snapshot, opening) = milliseconds(|| -> Outcome<_> {
        Ok(worker.evaluate(&Document::from_json(&text)?, Query::quick())?)
    });
    let snapshot = snapshot?;
    if let Some(problem) = snapshot.problems.first() {
        return Err(problem.to_string().into());
    }
    let (moving, picking) =
        milliseconds(|| Move::begin(&snapshot, "disc50", Point3::new(8.0, 0.0, 151.0)));
    let mut moving = moving?;
    let turn = |frame: usize| Reach::Pose(Isometry3::rotation(Vector3::z() * frame as f64 * 0.02));
    let frames: Vec<_> = (0..FRAMES)
        .map(|frame| milliseconds(|| moving.update(turn(frame), Duration::ZERO)).1)
        .collect();
    println!("{} parts with {} constraints", snapshot.parts.len(), constraints.len());
    println!(
        "  opens in {opening:.0} ms, is picked up in {picking:.0} ms, and {} parts move at {}",
        moving.motions().len(),
        spread(&frames)
    );
    Ok(())
}
