//! A document under test, evaluated after every change.

use std::sync::Arc;

use nalgebra::{Isometry3, Point3, Vector3};
use serde_json::{Value, json};
use tugcad_assembly::{Move, Stroke};
use tugcad_kernel::Worker;
use tugcad_model::{Document, Evaluator, Name, Node, Query, Snapshot};

pub type Pose = Isometry3<f64>;

pub fn v(x: f64, y: f64, z: f64) -> Vector3<f64> {
    Vector3::new(x, y, z)
}

pub fn name(text: &str) -> Name {
    text.parse().unwrap()
}

pub fn cuboid(id: &str, size: [f64; 3], at: [f64; 3]) -> Value {
    json!({"id": id, "type": "box", "size": size, "location": {"translation": at}})
}

pub fn cylinder(id: &str, radius: f64, height: f64, at: [f64; 3]) -> Value {
    json!({"id": id, "type": "cylinder", "radius": radius, "height": height, "location": {"translation": at}})
}

/// Each end is written `part:name`.
pub fn mate(kind: &str, a: &str, b: &str) -> Value {
    let end =
        |end: &str| end.split_once(':').map(|(part, name)| json!({"part": part, "name": name}));
    json!({"type": kind, "a": end(a), "b": end(b)})
}

pub fn with(mut object: Value, more: Value) -> Value {
    object.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    object
}

pub struct Fixture {
    pub document: Document,
    pub snapshot: Arc<Snapshot>,
    pub worker: Worker,
}

impl Fixture {
    pub fn new(nodes: Vec<Value>, fixed: &[&str], constraints: Vec<Value>) -> Self {
        Self::read(
            &json!({"tugcad": 1, "nodes": nodes, "fixed": fixed, "constraints": constraints})
                .to_string(),
        )
    }

    pub fn example(name: &str) -> Self {
        let path = format!("{}/../../examples/{name}.tug.json", env!("CARGO_MANIFEST_DIR"));
        let fixture = Self::read(&std::fs::read_to_string(path).unwrap());
        assert_eq!(fixture.snapshot.problems, []);
        fixture
    }

    pub fn read(text: &str) -> Self {
        let (document, mut worker) = (Document::from_json(text).unwrap(), Worker::thread());
        Self { snapshot: worker.evaluate(&document, Query::measured()).unwrap(), document, worker }
    }

    /// Makes a change, saves and reopens the document, and evaluates it. No step may fail.
    #[track_caller]
    pub fn edit<T>(&mut self, change: impl FnOnce(&mut Document, &Snapshot) -> T) -> T {
        let result = change(&mut self.document, &self.snapshot);
        self.reopen();
        assert_eq!(self.snapshot.problems, []);
        result
    }

    pub fn reopen(&mut self) {
        self.document = Document::from_json(&self.document.to_json()).unwrap();
        self.snapshot = self.worker.evaluate(&self.document, Query::measured()).unwrap();
    }

    #[track_caller]
    pub fn set(&mut self, assignment: &str) {
        self.edit(|document, _| document.assign(assignment).unwrap());
    }

    #[track_caller]
    pub fn add(&mut self, node: Value) {
        self.edit(|document, _| document.add(Node::from_json(&node.to_string()).unwrap()).unwrap());
    }

    /// Picks a part up at `grip`, handles it, and puts it down. Returns the freedoms it has left.
    #[track_caller]
    pub fn handle(
        &mut self,
        part: &str,
        grip: Point3<f64>,
        handle: impl FnOnce(&mut Move),
    ) -> usize {
        let mut moving = Move::begin(&self.snapshot, part, grip).unwrap();
        handle(&mut moving);
        self.edit(|document, _| moving.apply(document).unwrap());
        moving.freedoms().count
    }

    #[track_caller]
    pub fn stroke(&mut self, part: &str, shift: Vector3<f64>, turn_degrees: Vector3<f64>) -> usize {
        let stroke = Stroke::new(shift, turn_degrees.map(f64::to_radians));
        self.handle(part, Point3::origin(), |moving| moving.make(&stroke).unwrap())
    }

    #[track_caller]
    pub fn shift(&mut self, part: &str, shift: Vector3<f64>) -> usize {
        self.stroke(part, shift, Vector3::zeros())
    }

    #[track_caller]
    pub fn turn(&mut self, part: &str, degrees: Vector3<f64>) -> usize {
        self.stroke(part, Vector3::zeros(), degrees)
    }

    #[track_caller]
    pub fn pose(&self, part: &str) -> Pose {
        self.snapshot.part(part).unwrap().placement
    }

    /// A part is at `place`, turned by the vector `degrees`.
    #[track_caller]
    pub fn check(&self, part: &str, place: Vector3<f64>, degrees: Vector3<f64>) {
        assert_pose(self.pose(part), Pose::new(place, degrees.map(f64::to_radians)));
    }

    #[track_caller]
    pub fn check_at(&self, part: &str, place: Vector3<f64>) {
        self.check(part, place, Vector3::zeros());
    }

    pub fn kinds(&self) -> Vec<String> {
        self.document.mates().iter().map(|mate| mate.kind.to_string()).collect()
    }
}

#[track_caller]
pub fn assert_pose(found: Pose, expected: Pose) {
    let off = (found.to_homogeneous() - expected.to_homogeneous()).amax();
    assert!(off < 1e-7, "{found} is {off:e} from {expected}");
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-7 * expected.abs().max(1.0), "{found} is not {expected}");
}
