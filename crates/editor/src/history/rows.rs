//! The rows of the part tree.

use tugcad_model::{Document, Node, Op, Part, Snapshot};

use super::{operand_of, rolled_back_steps, sketched_inputs, tool_of, trunk};
use crate::pick::PickScene;
use crate::scene::{Feature, PartRow};
use crate::words::{part_title, row_title, title};

/// Solids that were combined are listed inside each other no deeper than this.
const MAX_DEPTH: usize = 6;

pub(crate) fn parts(scene: &PickScene) -> Vec<PartRow> {
    let (snapshot, document) = (&*scene.snapshot, &scene.document);
    let mut listed = std::collections::HashSet::new();
    let row = |(index, part): (usize, &Part)| {
        let mut features = Vec::new();
        // Instances share one history, which is listed under the first.
        if listed.insert(part.node.clone()) {
            list(snapshot, &trunk(document, &part.node), 0, &mut features);
            let shown = features.len();
            list(snapshot, &rolled_back_steps(document, &part.node), 0, &mut features);
            features[shown..].iter_mut().for_each(|feature| feature.rolled_back = true);
        }
        PartRow {
            id: part.id.to_string(),
            title: part_title(document, part),
            color: crate::draw::part_color(part, index),
            volume: part.solid.volume,
            hidden: part.hidden,
            transparent: scene.is_transparent(part),
            features,
        }
    };
    let mut rows: Vec<_> = snapshot.parts.iter().enumerate().map(row).collect();
    // A part whose first step fails has no solid, and must still be there to be mended.
    for place in snapshot.resolved.parts().iter().filter(|it| snapshot.part(&it.id).is_none()) {
        let mut features = Vec::new();
        list(snapshot, &trunk(document, &place.node), 0, &mut features);
        let (id, title) = (place.id.to_string(), title(document, &place.node));
        rows.push(PartRow {
            id,
            title,
            color: [0.4; 3],
            volume: 0.0,
            hidden: false,
            transparent: false,
            features,
        });
    }
    rows
}

fn list(snapshot: &Snapshot, steps: &[&Node], depth: usize, rows: &mut Vec<Feature>) {
    let document = snapshot.document();
    for step in steps {
        let operand = operand_of(step).filter(|_| tool_of(document, step).is_none());
        if let Some(operand) =
            operand.filter(|_| depth < MAX_DEPTH && rows.len() < document.nodes().len())
        {
            list(snapshot, &trunk(document, operand), depth + 1, rows);
        }
        rows.push(Feature { depth, ..feature(snapshot, step) });
    }
}

fn feature(snapshot: &Snapshot, step: &Node) -> Feature {
    let document = snapshot.document();
    let maker = tool_of(document, step).unwrap_or(step);
    Feature {
        id: step.id.to_string(),
        maker: maker.id.to_string(),
        title: if step.op.is_solid() {
            row_title(document, step)
        } else {
            title(document, &step.id)
        },
        kind: maker.op.type_name(),
        cuts: matches!(step.op, Op::Cut(_)),
        depth: 0,
        has_sketch: !sketched_inputs(document, step).is_empty(),
        suppressed: step.suppressed,
        rolled_back: false,
        frozen: frozen(document, maker),
        failed: [maker, step].iter().any(|node| snapshot.problem(&node.id).is_some()),
    }
}

/// Why a step has no numbers of its own.
pub(super) fn frozen(document: &Document, step: &Node) -> Option<String> {
    let Op::Imported(imported) = &step.op else { return None };
    let reason = imported.reason.as_deref().unwrap_or("it was imported as a finished shape");
    Some(format!("It has no history: {}", crate::words::in_plain_words(document, reason)))
}

/// The planes and axes that no step uses yet.
pub(crate) fn datums(scene: &PickScene) -> Vec<Feature> {
    let nodes = scene.datums.iter().filter_map(|datum| scene.document.node(&datum.id));
    nodes.map(|node| feature(&scene.snapshot, node)).collect()
}
