//! Short ways to drag a model and check what comes of it.

pub use crate::models::*;
pub use serde_json::{Value, json};
pub use std::f64::consts::{PI, SQRT_2};
pub use tugcad_kernel::Worker;
pub use tugcad_model::{Document, Evaluator, Query, Snapshot};
pub use tugcad_reactivity::{Classic, Drag, DragError, Dragged, Follow, Grab, Motion, Picture};

use std::sync::Arc;
use tugcad_reactivity::RuleSet;

/// A drag under way, with its own worker.
pub struct Hand {
    pub drag: Drag,
    pub worker: Worker,
    pub start: Arc<Snapshot>,
}

impl Hand {
    /// `grabs` are parted by spaces. One that starts with `!` is a pin.
    pub fn try_on(
        document: &Document,
        rules: impl RuleSet + 'static,
        grabs: &str,
    ) -> Result<Self, DragError> {
        let mut worker = Worker::thread();
        let start = worker.evaluate(document, Query::measured())?;
        let (pins, grabs): (Vec<_>, Vec<_>) =
            grabs.split(' ').partition(|text| text.starts_with('!'));
        let parse = |texts: Vec<&str>| -> Result<Vec<_>, _> {
            texts.iter().map(|text| Grab::parse(&start, text.trim_start_matches('!'))).collect()
        };
        let drag = Drag::begin(&start, &parse(grabs)?, &parse(pins)?, Arc::new(rules))?;
        Ok(Self { drag, worker, start })
    }

    #[track_caller]
    pub fn on(document: &Document, rules: impl RuleSet + 'static, grabs: &str) -> Self {
        Self::try_on(document, rules, grabs).unwrap_or_else(|error| panic!("{error}"))
    }

    /// Moves, and waits for the exact result there.
    pub fn visit(&mut self, by: [f64; 3]) -> Picture {
        self.drag.frame(&mut self.worker, Motion::by(by.into()));
        self.drag.wait(&mut self.worker)
    }

    #[track_caller]
    pub fn release(mut self, hand: Motion) -> Dragged {
        self.drag.frame(&mut self.worker, hand);
        let dragged = self.drag.finish(&mut self.worker, Query::checked()).unwrap();
        check_invariants(&dragged.snapshot);
        dragged
    }

    #[track_caller]
    pub fn by(self, by: [f64; 3]) -> Dragged {
        self.release(Motion::by(by.into()))
    }
}

/// The drag went all the way, and changed these targets to these values and nothing else.
#[track_caller]
pub fn check_changes(dragged: &Dragged, expected: &str) {
    assert_eq!((&dragged.stop, &dragged.snapshot.problems[..]), (&None, &[][..]));
    let short = |value: &f64| ((value * 1e4).round() / 1e4 + 0.0).to_string();
    let changes = dragged.changes.iter().map(|change| {
        format!("{}={}", change.target, change.to.iter().map(short).collect::<Vec<_>>().join(","))
    });
    let (mut found, mut expected): (Vec<_>, Vec<_>) =
        (changes.collect(), expected.split_whitespace().collect());
    found.sort();
    expected.sort_unstable();
    assert_eq!(found, expected);
}

/// A drag makes these changes, and ends on this volume.
#[track_caller]
pub fn check_drag(hand: Hand, by: [f64; 3], changes: &str, volume: f64) -> Dragged {
    let dragged = hand.by(by);
    check_changes(&dragged, changes);
    assert_close(dragged.snapshot.volume(), volume);
    dragged
}

/// The value of a target's first number.
#[track_caller]
pub fn number(dragged: &Dragged, target: &str) -> f64 {
    dragged.snapshot.resolved.slot(&dragged.document.target(target).unwrap().slot(0)).unwrap()
}

/// The extrusion `block` of the rectangle `r`: 40 by 20 by 10.
pub fn slab() -> Value {
    json!([
        rectangle("r", "xy", [0.0, 0.0], [40.0, 20.0]),
        {"id": "block", "type": "extrude", "profile": "r", "length": 10},
    ])
}

/// The slab, with the cylinder `drill` of radius 3 cut through it at (10, 10) as `drilled`.
pub fn drilled() -> Value {
    json!([
        slab(),
        {"id": "drill", "type": "cylinder", "radius": 3, "height": 30, "location": {"translation": [10, 10, -10]}},
        {"id": "drilled", "type": "cut", "a": "block", "b": "drill"},
    ])
}

/// The plane `id` on a face.
pub fn plane_on(id: &str, solid: &str, face: &str) -> Value {
    json!({"id": id, "type": "plane", "on": {"solid": solid, "face": face}, "x": [1, 0, 0]})
}

/// The slab, with the extrusion `boss` of radius 4 and height 5 at (30, 10) on its top, as `bossed`.
pub fn bossed() -> Value {
    json!([
        slab(),
        plane_on("top", "block", "FT(block)"),
        disc("d", "top", [30.0, 10.0], 4.0),
        {"id": "boss", "type": "extrude", "profile": "d", "length": 5},
        {"id": "bossed", "type": "fuse", "a": "block", "b": "boss"},
    ])
}

/// The revolution `ring` about z of the rectangle `r`: radii 10 and 20, and 5 high.
pub fn ring(angle: f64) -> Value {
    json!([
        rectangle("r", "xz", [10.0, 0.0], [10.0, 5.0]),
        {"id": "ring", "type": "revolve", "profile": "r", "axis": "z", "angle": angle},
    ])
}

/// The area that a fillet takes from a square corner.
pub fn sliver(radius: f64) -> f64 {
    (1.0 - PI / 4.0) * radius * radius
}
