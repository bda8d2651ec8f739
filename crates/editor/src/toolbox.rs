//! The tools, with their captions, keys and tooltips, in the groups that a palette shows.

use tugcad_model::Category;

use self::Subject::{Curve, Edge, Face, Part};
use crate::command::{Command, Reference, Relation};
use crate::words::humanized;
use crate::{Operation, Tool};

/// A sort of thing that is selected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Face,
    /// Or a vertex.
    Edge,
    /// Anything of a sketch.
    Curve,
    Part,
}

pub(crate) struct ToolEntry {
    pub tool: Tool,
    pub group: &'static str,
    pub key: Option<char>,
    pub suits: &'static [Subject],
    pub label: String,
    pub help: String,
}

/// A tool, its key if it has one, the selections that it is offered for, and what it does.
type Row = (Tool, Option<char>, &'static [Subject], &'static str);

const PARTS: &[Row] = &[
    (Tool::Drag, Some('d'), &[], "Select and drag faces, edges and vertices"),
    (Tool::Move, Some('m'), &[Part], "Move a part within its constraints"),
    (Tool::Mate, None, &[Face, Edge, Part], "Put one face against or in line with another"),
    (Tool::Detach, None, &[Face, Part], "Take a part off its mates"),
    (Tool::Copy, None, &[Face, Part], "Copy a part"),
    (Tool::Delete, None, &[Face, Curve, Part], "Delete a feature, a part, a curve or a constraint"),
    (Tool::Measure, Some('x'), &[Face, Edge, Part], "Measure one thing, or between two"),
    (Tool::Section, None, &[Face], "Cut the view open along a face or a plane"),
];

const SKETCH: &[Row] = &[
    (Tool::Sketch, None, &[Face], "Choose a face or a plane to draw on, and turn to it"),
    (Tool::Line, Some('l'), &[], "Draw lines"),
    (Tool::Arc, Some('a'), &[], "Draw an arc: its ends, then a point on it"),
    (Tool::Circle, Some('c'), &[], "Draw a circle"),
    (Tool::Rectangle, Some('r'), &[], "Draw a rectangle"),
    (Tool::Slot, None, &[], "Draw a slot: two centres, then its width"),
    (Tool::Polygon, None, &[], "Draw a regular polygon"),
    (Tool::Spline, Some('s'), &[], "Draw a spline"),
    (
        Tool::Dimension,
        Some('i'),
        &[Curve],
        "Dimension a curve, or between two things, the model's edges among them",
    ),
    (Tool::Trim, Some('t'), &[Curve], "Take away a curve as far as its crossings"),
    (Tool::Corner, None, &[], "Round a corner between two lines"),
    (Tool::Project, None, &[], "Bring the model's edges into the sketch"),
    (Tool::Outline, None, &[], "Offset an outline of the sketch, or a rim of the model"),
    (Tool::Text, None, &[], "Raise or engrave lettering"),
    (Tool::Plane, None, &[], "Add a plane, set off from a face or another plane"),
    (Tool::Axis, None, &[Edge], "Add an axis along an edge, or through something round"),
];

const SOLIDS: &[Row] = &[
    (Tool::Extrude, Some('e'), &[Face, Curve], "Pull a profile out, or push it in for a pocket"),
    (Tool::Revolve, None, &[Curve], "Turn a profile about a line"),
    (Tool::Block, None, &[], "Place a block"),
    (Tool::Cylinder, None, &[], "Place a cylinder"),
    (Tool::Cone, None, &[], "Place a cone"),
    (Tool::Sphere, None, &[], "Place a sphere"),
];

const FEATURES: &[Row] = &[
    (
        Tool::Hole,
        Some('h'),
        &[Face],
        "Drill a hole. Its form makes it blind, counterbored or countersunk",
    ),
    (Tool::Thread, None, &[], "Cut a metric thread into a shaft or a hole"),
    (Tool::Fillet, None, &[Edge], "Round edges"),
    (Tool::Chamfer, None, &[Edge], "Bevel edges"),
    (Tool::Shell, None, &[Face], "Hollow a part, open at the faces picked"),
    (Tool::Mirror, None, &[Face], "Mirror a part or features in a flat face"),
    (
        Tool::Pattern,
        None,
        &[Face],
        "Repeat along a straight edge, or around a round one. Repeat a pattern for a grid",
    ),
    (Tool::Fuse, None, &[Part], "Join two parts"),
    (Tool::Cut, None, &[Part], "Cut one part from another"),
    (Tool::Common, None, &[], "Keep what two parts share"),
];

/// Each group ends with the model's other operations of its sort.
pub(crate) fn tools() -> impl Iterator<Item = ToolEntry> {
    use Category::{Blend, Modifier, Pattern, Primitive, Sketched};
    let groups: [(_, _, &[Category]); 4] = [
        ("Parts", PARTS, &[]),
        ("Sketch", SKETCH, &[]),
        ("Solids", SOLIDS, &[Primitive, Sketched]),
        ("Features", FEATURES, &[Blend, Modifier, Pattern]),
    ];
    groups.into_iter().flat_map(|(group, rows, categories)| {
        let own = rows.iter().map(move |&(tool, key, suits, help)| {
            let help = key.map_or_else(|| help.to_owned(), |key| format!("{help} ({key})"));
            ToolEntry { tool, group, key, suits, label: format!("{tool:?}"), help }
        });
        let described = Operation::all().filter(|it| categories.contains(&it.0.category));
        own.chain(described.map(move |it| {
            let (label, help) = (humanized(it.0.title), it.0.doc.to_owned());
            ToolEntry { tool: Tool::Operation(it), group, key: None, suits: &[], label, help }
        }))
    })
}

/// The constraints of a sketch, each with its caption. They take the selection, or ask for picks.
pub(crate) fn constraints() -> impl Iterator<Item = (String, Command)> {
    use Relation::{
        Coincident, Concentric, Equal, Horizontal, Parallel, Perpendicular, Tangent, Vertical,
    };
    [Horizontal, Vertical, Coincident, Parallel, Perpendicular, Tangent, Equal, Concentric]
        .into_iter()
        .map(|relation| {
            let b = (!matches!(relation, Horizontal | Vertical)).then_some(Reference::Implied);
            (format!("{relation:?}"), Command::Constrain { relation, a: Reference::Implied, b })
        })
}
