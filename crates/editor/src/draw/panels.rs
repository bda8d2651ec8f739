//! The document as the panels list it.

use std::collections::BTreeSet;

use tugcad_model::{Label, Op, ResolvedModel, Target};

use crate::history;
use crate::pick::{Pick, PickScene, Picked};
use crate::scene::{Field, Panels, Step};
use crate::words::number;

pub(crate) fn list(scene: &PickScene) -> Panels {
    let snapshot = &scene.snapshot;
    let (resolved, document) = (&snapshot.resolved, snapshot.document());
    let step = |node: &tugcad_model::Node| Step {
        id: node.id.to_string(),
        kind: node.op.type_name().to_owned(),
        solid: node.op.is_solid(),
        suppressed: node.suppressed,
        fields: {
            // Every solid has a location, but few have one worth a row.
            let is_placed =
                node.location != Default::default() || matches!(node.op, Op::Instance(_));
            let targets = document.targets_of(&node.id).into_iter();
            let shown = targets.filter(|target| match target.name().split_once('.') {
                Some(("location", _)) => is_placed,
                _ => true,
            });
            shown.map(|target| field(resolved, &target)).collect()
        },
        problem: snapshot.problem(&node.id).map(|problem| problem.message.clone()),
    };
    Panels {
        parts: history::parts(scene),
        datums: history::datums(scene),
        form: None,
        history: resolved.order().filter_map(|id| document.node(id)).map(step).collect(),
        lit: BTreeSet::new(),
        parameters: document
            .parameters()
            .map(|(name, _)| field(resolved, &Target::parameter(name)))
            .collect(),
        mates: super::mates::rows(scene),
        assembly: super::mates::state(scene),
        problems: history::problems(snapshot),
    }
}

pub(super) fn field(resolved: &ResolvedModel, target: &Target) -> Field {
    let scalars = resolved.document().scalars(target);
    let texts = scalars.iter().map(|scalar| match scalar.number() {
        Some(value) if (value * 1e3 - (value * 1e3).round()).abs() < 1e-6 => number(value),
        _ => scalar.to_string(),
    });
    Field {
        target: target.to_string(),
        text: texts.collect::<Vec<_>>().join(", "),
        value: match scalars[..] {
            [only] => resolved.number(only),
            _ => None,
        },
        in_error: scalars.iter().any(|scalar| resolved.number(scalar).is_none()),
        locked: resolved.document().limit(target).locked,
    }
}

/// The ids of the steps that made a thing.
pub(crate) fn steps_behind(pick: &Pick) -> Vec<String> {
    match &pick.thing {
        Picked::Entity(part, entity) => steps_in(part.solid.label(*entity)),
        Picked::Part(part) => vec![part.root.to_string(), part.node.to_string()],
        Picked::Region(curves) => curves.iter().map(ToString::to_string).collect(),
        _ => pick.node().map(ToString::to_string).into_iter().collect(),
    }
}

/// The ids of the steps that a label speaks of.
pub(crate) fn steps_in(label: &Label) -> Vec<String> {
    label.words().into_iter().map(ToString::to_string).collect()
}
