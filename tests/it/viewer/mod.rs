//! The real `tugcad view` in a real window and a real OpenXR runtime, and `tugcad render`.

mod headset;
pub mod jobs_in_the_room;
pub mod monado;
pub mod person;
mod projects;
mod render;
pub mod running;
mod runtimes;
mod script;
mod window;

use std::path::Path;

use serde_json::{Value, json};

/// A block of 40 by 30 by 10 from the origin, called `block`, followed by `more` nodes.
fn block(more: &[Value]) -> Value {
    let corners = [("a", [0, 0]), ("b", [40, 0]), ("c", [40, 30]), ("d", [0, 30])];
    let sides = ["ab", "bc", "cd", "da"];
    let points =
        corners.map(|(id, at)| json!({"id": id, "type": "point", "plane": "xy", "at": at}));
    let lines = sides.map(|id| json!({"id": id, "type": "line", "from": id[..1], "to": id[1..]}));
    let solid = [
        json!({"id": "outline", "type": "profile", "curves": sides}),
        json!({"id": "block", "type": "extrude", "profile": "outline", "length": 10}),
    ];
    json!({"tugcad": 1, "nodes": ([&points[..], &lines, &solid, more].concat())})
}

/// The nodes of a hole of radius 4 through the block at (20, 15), made by the tool `drill`.
fn hole() -> [Value; 2] {
    let location = json!({"translation": [20, 15, -10]});
    [
        json!({"id": "drill", "type": "cylinder", "radius": 4, "height": 30, "location": location}),
        json!({"id": "drilled", "type": "cut", "a": "block", "b": "drill"}),
    ]
}

fn read_document(path: &Path) -> Value {
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

fn node<'a>(document: &'a Value, id: &str) -> &'a Value {
    document["nodes"].as_array().unwrap().iter().find(|node| node["id"] == id).unwrap()
}

#[track_caller]
fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    let near = found.as_f64().is_some_and(|found| (found - expected).abs() <= tolerance);
    assert!(near, "{found} is not within {tolerance} of {expected}");
}

/// A PNG file's pixels.
struct Picture {
    size: [usize; 2],
    bytes: Vec<u8>,
}

impl Picture {
    fn read(path: &Path) -> Self {
        let file = std::io::BufReader::new(std::fs::File::open(path).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();
        Self { size: [frame.width as usize, frame.height as usize], bytes }
    }

    fn pixel(&self, x: usize, y: usize) -> [u8; 3] {
        self.bytes.as_chunks().0[y * self.size[0] + x]
    }

    /// Whether a lit face is here: the backdrop and the grid's lines are dark or strongly coloured.
    fn shows_a_face(&self, x: usize, y: usize) -> bool {
        let pixel = self.pixel(x, y);
        pixel.iter().all(|level| *level > 95)
    }

    /// The first column of the faces in row `y` within `columns`, and the one past their last.
    fn faces_in_row(&self, y: usize, columns: std::ops::Range<usize>) -> [f64; 2] {
        let mut lit = columns.clone().filter(|x| self.shows_a_face(*x, y));
        let (first, last) = (lit.next().expect("no face in the row"), lit.next_back().unwrap());
        [first, last + 1].map(|x| (x - columns.start) as f64)
    }
}
