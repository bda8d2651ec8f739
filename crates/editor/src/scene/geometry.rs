//! The shapes of a scene.

use std::sync::Arc;

use nalgebra::{Isometry3, Point3};

/// Stands for a buffer's content: within one editor, buffers with equal ids are equal. Upload a
/// buffer when its id is new, and free it when no frame shows that id.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BufferId(pub u64);

/// The mesh of one face.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Triangles {
    /// Changes whenever the content does.
    pub id: BufferId,
    /// The vertices.
    pub positions: Vec<[f32; 3]>,
    /// An outward unit normal for each vertex.
    pub normals: Vec<[f32; 3]>,
    /// Counter-clockwise, seen from outside.
    pub indices: Vec<[u32; 3]>,
}

/// One edge, as a chain of points.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lines {
    /// Changes whenever the content does.
    pub id: BufferId,
    /// Each is joined to the next.
    pub points: Vec<[f32; 3]>,
}

/// A solid to draw.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Body {
    /// The node that makes it.
    pub node: String,
    /// Changes whenever `faces` or `edges` do; a move alone leaves it.
    pub id: BufferId,
    /// Carries its buffers into the model's space.
    pub placement: Isometry3<f64>,
    /// Its colour, in sRGB from 0 to 1.
    pub color: [f32; 3],
    /// From 0 to 1.
    pub opacity: f32,
    /// A state that tints all of it, such as a collision.
    pub style: Option<Style>,
    /// Its faces.
    pub faces: Arc<[Arc<Triangles>]>,
    /// Its edges, without seams.
    pub edges: Arc<[Arc<Lines>]>,
}

/// Faces and edges that stand out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Highlight {
    /// Why they do.
    pub style: Style,
    /// Carries the buffers into the model's space.
    pub placement: Isometry3<f64>,
    /// Faces, at the very depth of the part's own.
    pub faces: Vec<Arc<Triangles>>,
    /// Edges.
    pub edges: Vec<Arc<Lines>>,
}

/// A chain of lines that is made anew in each frame.
#[derive(Clone, Debug, PartialEq)]
pub struct Stroke {
    /// What it shows.
    pub style: Style,
    /// Each is joined to the next.
    pub points: Vec<Point3<f64>>,
}

/// A vertex, a sketch point or a snap.
#[derive(Clone, Debug, PartialEq)]
pub struct Marker {
    /// What it shows.
    pub style: Style,
    /// Where.
    pub at: Point3<f64>,
}

/// Text that belongs to a spot of the model.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    /// What it shows.
    pub style: Style,
    /// The spot.
    pub at: Point3<f64>,
    /// One or more lines.
    pub text: String,
    /// How it is set.
    pub kind: LabelKind,
}

/// How a [`Label`] is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LabelKind {
    /// Beside its spot, and clear of other labels.
    Note,
    /// A dimension, centred on its spot, where it can be pointed at.
    Value,
    /// The same for a constraint, but small.
    Sign,
}

/// What a mark means. The viewer chooses its colour and weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// Pointed at.
    Hover,
    /// Selected.
    Selected,
    /// Held by a drag.
    Grabbed,
    /// A way in which the held thing may move.
    Freedom,
    /// A curve or point of a sketch that constraints hold.
    Sketch,
    /// One that can still move.
    Free,
    /// A plane, an axis or a construction curve.
    Datum,
    /// An extension line, or a lesser dimension.
    Guide,
    /// Moved too, by a shared parameter.
    Shared,
    /// A live value or a measurement.
    Dimension,
    /// What a drag has snapped to.
    Snap,
    /// A constraint that holding still would accept.
    Candidate,
    /// A constraint that holds.
    Constraint,
    /// Pinned or locked.
    Locked,
    /// In collision.
    Collision,
    /// A failed step, or a limit that was reached.
    Problem,
}
