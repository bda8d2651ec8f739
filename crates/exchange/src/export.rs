//! Writing a design's parts for another program, and saying what is wrong with them.

use crate::files::{Cause, Format, Written};
use crate::mesh;
use tugcad_model::ops::Instance;
use tugcad_model::{
    Document, Evaluator, Fineness, Id, Node, Op, PartPlace, Query, Snapshot, suggestion,
};

/// Finer meshes than this are below what the 32-bit numbers of STL and glTF hold on a part of 1 m.
const FINEST_TOLERANCE: f64 = 1e-4;

/// What an export holds. The default is every part, hidden or not.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ExportOptions {
    /// Only these parts or sub-assemblies, if there are any.
    pub parts: Vec<Id>,
    /// Leaves hidden parts out.
    pub visible_only: bool,
    /// How far a mesh may be from the true surface, in millimetres.
    pub tolerance: Option<f64>,
}

impl ExportOptions {
    pub(crate) fn chooses_parts(&self) -> bool {
        self.visible_only || !self.parts.is_empty()
    }
}

/// A STEP file or a mesh file.
pub(crate) fn export(
    document: &Document,
    format: Format,
    name: &str,
    options: &ExportOptions,
    evaluator: &mut dyn Evaluator,
) -> Result<Written, Cause> {
    let chosen = match options.chooses_parts() {
        true => {
            &only_chosen(&*evaluator.evaluate(document, Query::quick().without_meshes())?, options)?
        }
        false => document,
    };
    let mut query = Query::checked();
    query.mesh = format.is_mesh().then_some(fineness(options.tolerance)?);
    // The check needs a volume, which a mesh gives more cheaply.
    query.measure = !format.is_mesh();
    let snapshot = evaluator.evaluate(chosen, query)?;
    let mut warnings = failed_steps(&snapshot, options.chooses_parts());
    if snapshot.parts.is_empty() {
        let causes: String = warnings.iter().take(3).map(|cause| format!("; {cause}")).collect();
        return Err(format!("there is no solid to write{causes}").into());
    }
    warnings.extend(flawed_parts(&snapshot, format));
    let hidden: Vec<_> =
        snapshot.parts.iter().filter(|part| part.hidden).map(|part| &part.id).collect();
    if !hidden.is_empty() && !options.chooses_parts() {
        warnings.push(format!("hidden parts are written too: {}", listed(&hidden)));
    }
    let bytes = match format {
        Format::Stl => mesh::stl(&snapshot),
        Format::ThreeMf => mesh::three_mf(&snapshot),
        Format::Glb => mesh::glb(&snapshot),
        _ => evaluator.export_step(chosen, name)?,
    };
    Ok(Written { bytes, warnings })
}

fn fineness(tolerance: Option<f64>) -> Result<Fineness, String> {
    match tolerance {
        None => Ok(Fineness::Export),
        Some(millimetres) if (FINEST_TOLERANCE..f64::INFINITY).contains(&millimetres) => {
            Ok(Fineness::Within { nanometres: (millimetres * 1e6).round() as u64 })
        }
        Some(other) => {
            Err(format!("the tolerance is {other}; it must be at least {FINEST_TOLERANCE} mm"))
        }
    }
}

/// A line for each failed step, or only for those in the history of the parts that are written.
pub(crate) fn failed_steps(snapshot: &Snapshot, of_parts_only: bool) -> Vec<String> {
    let document = snapshot.document();
    let roots = document.nodes().filter(|node| node.part == Some(true)).map(|node| &node.id);
    let needed = document.needed_by(roots.collect(), |_| Vec::new());
    let matters = |id: &Id| {
        // A sketch constraint is no input of anything, but shapes what it constrains.
        let constrains = |node: &Node| {
            node.op.is_constraint() && node.inputs().iter().any(|id| needed.contains(id))
        };
        !of_parts_only || needed.contains(id) || document.node(id).is_some_and(constrains)
    };
    let problems = snapshot.problems.iter().filter(|problem| matters(&problem.node));
    problems.map(|problem| format!("a step failed: {problem}")).collect()
}

fn flawed_parts(snapshot: &Snapshot, format: Format) -> Vec<String> {
    let mut seen = rustc_hash::FxHashSet::default();
    let distinct = snapshot.parts.iter().filter(|part| seen.insert(part.solid.id));
    let flaws = distinct.filter_map(|part| {
        let edges =
            if format.is_mesh() { mesh::bad_edges(&part.solid) } else { Default::default() };
        let flaw = if !part.solid.topology.is_closed() {
            "is an open surface and no solid".to_owned()
        } else if edges.open > 0 {
            format!(
                "has a mesh that does not close: {} edges have a triangle on one side only",
                edges.open
            )
        } else if edges.crowded > 0 {
            format!(
                "has a mesh that is not manifold: {} edges have more than two triangles",
                edges.crowded
            )
        } else if part.solid.valid == Some(false) {
            "is not a valid solid".to_owned()
        } else {
            return None;
        };
        Some(format!("the part `{}` {flaw}", part.id))
    });
    flaws.collect()
}

/// The document with only the chosen parts left as parts, each where it stands.
fn only_chosen(snapshot: &Snapshot, options: &ExportOptions) -> Result<Document, Cause> {
    let (resolved, mut document) = (&snapshot.resolved, snapshot.resolved.settled());
    let places = resolved.parts();
    let is_within = |place: &PartPlace, id: &str| {
        place.id.strip_prefix(id).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    };
    if let Some(id) = options.parts.iter().find(|id| !places.iter().any(|it| is_within(it, id))) {
        let hint = match resolved.part_of(id) {
            Ok((part, _)) => format!("; it is a step of `{part}`"),
            Err(_) => suggestion(id, places.iter().map(|place| place.id.as_str())),
        };
        return Err(format!("there is no part `{id}`{hint}").into());
    }
    let is_chosen = |place: &PartPlace| {
        !(options.visible_only && place.hidden)
            && (options.parts.is_empty() || options.parts.iter().any(|id| is_within(place, id)))
    };
    if !places.iter().any(is_chosen) {
        return Err("no part is visible, so there is nothing to write".into());
    }
    // The locations are settled, and a mate to a part that is left out could not be met.
    document.mates_mut().clear();
    document.fixed_mut().clear();
    for members in places.chunk_by(|one, other| one.root == other.root) {
        let is_whole = members.iter().all(is_chosen);
        document.edit_node(&members[0].root, |root| root.part = Some(is_whole))?;
        for place in members.iter().filter(|place| !is_whole && is_chosen(place)) {
            let own = resolved.location(&place.node).unwrap_or_default();
            let instance = Op::Instance(Instance { of: place.node.clone() });
            let id = document.fresh_id(&place.id.replace('/', "."));
            let mut node = Node::new(id, instance).at(place.placement * own.inverse());
            (node.label, node.color, node.part) =
                (Some(place.label.clone()), place.color, Some(true));
            document.add(node)?;
        }
    }
    Ok(document)
}

fn listed(ids: &[&Id]) -> String {
    const MAX_LISTED: usize = 5;
    let mut names: Vec<_> = ids.iter().take(MAX_LISTED).map(|id| format!("`{id}`")).collect();
    names.extend((ids.len() > MAX_LISTED).then(|| format!("and {} more", ids.len() - MAX_LISTED)));
    names.join(", ")
}
