//! Where in the FreeCAD file each node and parameter came from, for writing edits back.

use rustc_hash::FxHashMap;
use tugcad_model::Id;

use super::build::Sketch;

/// The origins of a document as it was read.
#[derive(Debug, Default)]
pub(crate) struct Origins {
    pub nodes: FxHashMap<Id, Origin>,
    /// By the name of the object.
    pub sketches: FxHashMap<String, Sketch>,
    /// Each parameter's object, and its property's path or its cell's address.
    pub parameters: FxHashMap<Id, (String, String)>,
}

/// The origin of one node.
#[derive(Debug, Clone, Default)]
pub(crate) struct Origin {
    /// The internal name of the object.
    pub object: String,
    pub fields: Vec<Field>,
    /// The placement property that the node's `location`, or a plane's `offset`, is a copy of.
    pub placement: Option<&'static str>,
    /// For a constraint, its place in the sketch's `Constraints` list.
    pub constraint: Option<usize>,
    /// For a fillet or chamfer of the Part workbench, the numbers of the edges that have its size.
    pub edges: Vec<usize>,
}

/// A number of a node that is `scale` times a value of the object.
#[derive(Debug, Clone)]
pub(crate) struct Field {
    /// As in `tugcad set`, without the node's id. `size.z` is the third number of `size`.
    pub field: &'static str,
    /// Such as `Length` or `Constraints[3]`. Angles count in degrees.
    pub property: String,
    pub scale: f64,
}
