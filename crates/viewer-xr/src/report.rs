//! The state of a running viewer as lines of JSON, for the programs that drive it.

use std::io::Write;

use serde_json::{Map, Value, json};
use tugcad_editor::Scene;
use tugcad_editor::scene::Severity;

pub struct Reporter {
    sink: Box<dyn Write>,
    last: Value,
}

impl Reporter {
    pub fn new(sink: Box<dyn Write>) -> Self {
        Self { sink, last: Value::Null }
    }

    /// Writes `state`, unless it is the same as last time. A reader that has gone is no error.
    pub fn report(&mut self, state: Value) {
        if state != self.last {
            writeln!(self.sink, "{state}").and_then(|()| self.sink.flush()).ok();
            self.last = state;
        }
    }
}

pub fn describe(scene: &Scene) -> Value {
    let (status, panels) = (&scene.status, &scene.panels);
    let fields = panels.history.iter().flat_map(|step| &step.fields).chain(&panels.parameters);
    let values: Map<_, _> =
        fields.map(|field| (field.target.clone(), json!(field.value))).collect();
    let message = |wanted| status.message.as_ref().filter(|(severity, _)| *severity == wanted);
    let buttons: Map<_, _> = (scene.room.cards.iter())
        .flat_map(|card| card.buttons.iter().map(move |button| (card, button)))
        .map(|(card, button)| {
            let at = card.pose * nalgebra::Point3::from(button.center.push(0.0));
            let name =
                if button.is_tab { format!("{} tab", button.label) } else { button.label.clone() };
            (name, json!({"at": at, "hovered": card.hovered().any(|it| it == button)}))
        })
        .collect();
    json!({
        "path": status.path.as_ref().map(|path| path.to_string_lossy()),
        "modified": status.modified,
        "busy": status.evaluating || status.progress.is_some(),
        "dragging": status.dragging,
        "tool": status.tool,
        "hint": status.hint,
        "message": message(Severity::Info).map(|(_, text)| text),
        "error": message(Severity::Error).map(|(_, text)| text),
        "entry": status.entry,
        "heard": status.heard,
        "voice": status.voice,
        "values": values,
        "lit": panels.lit,
        "features": each(&panels.parts, |part| json!({"part": part.title, "volume": part.volume, "features": each(&part.features, |it| json!(it.title))})),
        "form": panels.form.as_ref().map(|form| &form.title),
        "sketch": status.sketch,
        "rolled_back": status.rolled_back,
        "section": scene.section.map(|(point, normal)| json!({"point": point, "normal": normal})),
        "mates": each(&panels.mates, |mate| json!(mate.text)),
        "problems": each(&panels.problems, |it| json!({"node": it.node, "message": it.message})),
        "parts": each(&scene.parts, |part| json!({"id": part.node, "placement": part.placement})),
        "bounds": scene.bounds,
        "pointed": scene.pointed,
        "highlights": each(&scene.highlights, |it| json!(format!("{:?}", it.style).to_lowercase())),
        "labels": each(&scene.labels, |label| json!(label.text)),
        "model_to_room": scene.model_to_room,
        "wands": each(&scene.wands, |wand| json!({"hand": wand.hand, "pose": wand.pose})),
        "palette": buttons,
        "guide": scene.room.guide,
        "sayable": status.sayable,
    })
}

fn each<T>(items: &[T], describe: impl Fn(&T) -> Value) -> Value {
    items.iter().map(describe).collect()
}
