//! The made-up models that the speed benchmarks drag.

use crate::support::Outcome;
use serde_json::{Value, json};
use std::path::Path;
use tugcad_model::Document;

/// A model, and a number to drag in its first step, a middle one and the last.
pub struct Model {
    pub name: String,
    pub document: Document,
    pub handles: [Handle; 3],
}

pub struct Handle {
    /// `first`, `middle` or `last`.
    pub step: &'static str,
    /// The number that changes, which is a length or radius of at least 1.
    pub target: String,
    /// A face that it moves along its normal.
    pub face: String,
}

/// Saves the models as documents, to open in the editor.
pub fn run(arguments: &[String]) -> Outcome {
    let folder = Path::new(arguments.first().ok_or("name a folder")?);
    for model in [plate(10)?, plate(100)?, plate(1000)?, housing()?] {
        std::fs::write(folder.join(format!("{}.tug.json", model.name)), model.document.to_json())?;
    }
    Ok(())
}

#[derive(Default)]
struct Nodes {
    nodes: Vec<Value>,
    tip: String,
}

impl Nodes {
    fn rectangle(&mut self, id: &str, plane: &str, [x, y]: [f64; 2], [width, depth]: [f64; 2]) {
        let corners = [[x, y], [x + width, y], [x + width, y + depth], [x, y + depth]];
        for (at, corner) in corners.iter().enumerate() {
            let (from, to) = (format!("{id}.p{at}"), format!("{id}.p{}", (at + 1) % 4));
            self.nodes.push(json!({"id": from, "type": "point", "plane": plane, "at": corner}));
            self.nodes
                .push(json!({"id": format!("{id}.l{at}"), "type": "line", "from": from, "to": to}));
        }
        let curves: Vec<_> = (0..4).map(|at| format!("{id}.l{at}")).collect();
        self.nodes
            .push(json!({"id": format!("{id}.outline"), "type": "profile", "curves": curves}));
    }

    fn circle(&mut self, id: &str, plane: &str, at: [f64; 2], radius: f64) {
        let (center, circle) = (format!("{id}.center"), format!("{id}.circle"));
        self.nodes.push(json!({"id": center, "type": "point", "plane": plane, "at": at}));
        self.nodes
            .push(json!({"id": circle, "type": "circle", "center": center, "radius": radius}));
        self.nodes
            .push(json!({"id": format!("{id}.outline"), "type": "profile", "curves": [circle]}));
    }

    /// Extrudes the outline `id`, and fuses it to the solid so far or cuts it from that.
    fn extrude(&mut self, id: &str, length: f64, how: &str) {
        let mut node = json!({"id": id, "type": "extrude", "profile": format!("{id}.outline"), "length": length});
        node["reverse"] = (how == "cut").into();
        self.nodes.push(node);
        if self.tip.is_empty() {
            self.tip = id.to_owned();
        } else {
            self.step(json!({"id": format!("{id}.{how}"), "type": how, "a": self.tip, "b": id}));
        }
    }

    fn blend(&mut self, id: &str, how: &str, edges: Vec<String>, size: f64) {
        let mut node = json!({"id": id, "type": how, "solid": self.tip, "edges": edges});
        node[if how == "fillet" { "radius" } else { "distance" }] = size.into();
        self.step(node);
    }

    fn step(&mut self, node: Value) {
        self.tip = node["id"].as_str().unwrap_or_default().to_owned();
        self.nodes.push(node);
    }

    fn plane_on(&mut self, id: &str, face: &str) {
        self.nodes.push(json!({"id": id, "type": "plane", "on": {"solid": self.tip, "face": face}, "x": [1, 0, 0]}));
    }

    fn model(self, name: String, handles: [(String, String); 3]) -> Outcome<Model> {
        let document = Document::from_json(&json!({"tugcad": 1, "nodes": self.nodes}).to_string())?;
        let mut steps = ["first", "middle", "last"].into_iter();
        let handles = handles.map(|(target, face)| Handle {
            step: steps.next().unwrap_or_default(),
            target,
            face,
        });
        Ok(Model { name, document, handles })
    }
}

/// A plate with `count` round holes and square pockets, each sketched on its top and cut by itself.
pub fn plate(count: usize) -> Outcome<Model> {
    const PITCH: f64 = 12.0;
    let columns = (count as f64).sqrt().ceil() as usize;
    let mut nodes = Nodes::default();
    nodes.rectangle(
        "plate",
        "xy",
        [0.0; 2],
        [columns, count.div_ceil(columns)].map(|n| n as f64 * PITCH),
    );
    nodes.extrude("plate", 10.0, "fuse");
    nodes.plane_on("top", "FT(plate)");
    for at in 0..count {
        let id = format!("hole{at}");
        let [x, y] = [at % columns, at / columns].map(|n| (n as f64 + 0.5) * PITCH);
        if at % 2 == 1 {
            nodes.circle(&id, "top", [x, y], 2.5);
        } else {
            nodes.rectangle(&id, "top", [x - 3.0, y - 3.0], [6.0, 6.0]);
        }
        nodes.extrude(&id, 4.0 + (at % 3) as f64, "cut");
    }
    let wall =
        |at: usize| (format!("hole{at}.circle.radius"), format!("FX(hole{at}.circle,hole{at})"));
    let first = ("plate.length".into(), "FT(plate)".into());
    nodes.model(format!("plate-{count}"), [first, wall((count / 2) | 1), wall((count - 2) | 1)])
}

/// A housing of 51 steps: a shell with ribs, bosses and holes, filleted and chamfered along the way.
pub fn housing() -> Outcome<Model> {
    let around = |tag: &str, of: &str, id: &str| {
        (0..4).map(|at| format!("{tag}({id}.{of}{at},{id})")).collect()
    };
    let mut nodes = Nodes::default();
    nodes.rectangle("shell", "xy", [0.0; 2], [160.0, 100.0]);
    nodes.extrude("shell", 40.0, "fuse");
    nodes.blend("corners", "fillet", around("EX", "p", "shell"), 10.0);
    nodes.plane_on("top", "FT(shell)");
    nodes.rectangle("cavity", "top", [10.0; 2], [140.0, 80.0]);
    nodes.extrude("cavity", 34.0, "cut");
    nodes.blend("inner-corners", "fillet", around("EX", "p", "cavity"), 6.0);
    nodes.blend("foot", "chamfer", vec!["EB(shell.l0,shell)".into()], 1.5);
    nodes.plane_on("floor", "FT(cavity)");
    for at in 0..8 {
        let (boss, bore) = (format!("boss{at}"), format!("bore{at}"));
        let center = [32.0 + 32.0 * f64::from(at % 4), 28.0 + 44.0 * f64::from(at / 4)];
        nodes.circle(&boss, "floor", center, 6.0);
        nodes.extrude(&boss, 12.0, "fuse");
        nodes.blend(&format!("root{at}"), "fillet", vec![format!("EB({boss}.circle,{boss})")], 1.5);
        nodes.plane_on(&format!("{boss}.top"), &format!("FT({boss})"));
        nodes.circle(&bore, &format!("{boss}.top"), center, 2.0);
        nodes.extrude(&bore, 9.0, "cut");
        nodes.blend(
            &format!("lead{at}"),
            "chamfer",
            vec![format!("EB({bore}.circle,{bore})")],
            0.5,
        );
    }
    for at in 0..3 {
        let rib = format!("rib{at}");
        nodes.rectangle(&rib, "floor", [47.0 + 32.0 * f64::from(at), 20.0], [2.0, 60.0]);
        nodes.extrude(&rib, 6.0, "fuse");
    }
    for at in 0..10 {
        let screw = format!("screw{at}");
        nodes.circle(
            &screw,
            "top",
            [20.0 + 30.0 * f64::from(at % 5), 5.0 + 90.0 * f64::from(at / 5)],
            1.5,
        );
        nodes.extrude(&screw, 10.0, "cut");
    }
    nodes.blend("rim", "fillet", vec!["ET(shell.l0,shell)".into()], 1.0);
    let handles = [
        ("shell.length", "FT(shell)"),
        ("boss5.length", "FT(boss5)"),
        ("rim.radius", "FF(ET(shell.l0,shell),rim)"),
    ];
    nodes.model("housing".into(), handles.map(|(target, face)| (target.into(), face.into())))
}
