//! `tugcad info`

use crate::input::Input;
use crate::output::{Outcome, Output, shorts, significant};
use serde_json::json;
use std::path::PathBuf;
use tugcad::{Detail, Id, Kind, Model, Part};

/// Measure the parts, and list failed and frozen steps
#[derive(clap::Args)]
pub struct Args {
    /// A document, FreeCAD file or STEP file
    file: PathBuf,
}

pub fn run(args: &Args, output: &Output) -> Outcome {
    let mut input = Input::open(&args.file, None, output)?;
    let model =
        input.ask(|design| design.model_with(Detail::default().checked().without_meshes()))?;
    let part = |part: &Part| {
        let [faces, edges, vertices] = Kind::ALL.map(|kind| part.count(kind));
        json!({
            "id": part.id(),
            "label": part.label(),
            "volume": part.volume(),
            "area": part.area(),
            "bounds": part.bounds(),
            "faces": faces,
            "edges": edges,
            "vertices": vertices,
            "valid": part.is_valid(),
        })
    };
    let (frozen, parameters) = (input.design.frozen(), input.design.parameters().into_iter());
    let parameters = parameters.map(|parameter| (parameter.target, json!(parameter.value)));
    let value = json!({
        "parts": model.parts().iter().map(part).collect::<Vec<_>>(),
        "problems": model.problems(),
        "frozen": frozen.iter().map(|(id, _)| id).collect::<Vec<_>>(),
        "parameters": parameters.collect::<serde_json::Map<_, _>>(),
    });
    output.report(&value, || text(&model, &frozen))
}

fn text(model: &Model, frozen: &[(Id, String)]) -> String {
    let mut lines = Vec::new();
    for part in model.parts() {
        let label =
            if part.id() == part.label() { String::new() } else { format!(" ({})", part.label()) };
        let verdict = if part.is_valid() == Some(true) { "valid" } else { "NOT VALID" };
        let [faces, edges, vertices] = Kind::ALL.map(|kind| part.count(kind));
        let [low, high] = part.bounds();
        lines.extend([
            format!("part {}{label}", part.id()),
            format!("  volume  {} mm³", significant(part.volume())),
            format!("  area    {} mm²", significant(part.area())),
            format!("  bounds  ({}) to ({})", shorts(&low), shorts(&high)),
            format!("  {faces} faces, {edges} edges, {vertices} vertices, {verdict}"),
        ]);
    }
    lines.extend(model.parts().is_empty().then(|| "no parts".to_owned()));
    lines.extend(frozen.iter().map(|(id, why)| format!("frozen {id}: {why}")));
    lines.extend(model.problems().iter().map(|problem| format!("problem in {problem}")));
    lines.join("\n")
}
