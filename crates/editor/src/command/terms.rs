//! The things that commands speak of.

use serde::{Deserialize, Serialize};

use super::Size;

/// What a command acts on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "by", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Reference {
    /// Nothing was said, or only "it": the selection, else what is under way or pointed at.
    Implied,
    /// "This", "that edge", "here": what was pointed at when the word was spoken.
    Pointing {
        /// The word's index in the utterance.
        word: usize,
        /// When it was spoken, on the clock of the words given to the parser; `None` if typed.
        time: Option<f64>,
        /// The kind of thing, if the user said.
        kind: Option<Kind>,
    },
    /// "These edges", "the selection": all that is selected.
    Selection,
    /// "All edges", "all edges of this".
    AllEdges {
        /// The face or part that has them.
        of: Box<Reference>,
    },
    /// A node's id or an entity's name, such as `block` or `ET(bc,block)`.
    Named {
        /// As typed.
        name: String,
    },
    /// "The x axis."
    Axis {
        /// Which of the world's axes.
        axis: Axis,
    },
    /// "The xy plane", "the ground".
    Plane {
        /// The world's axis that is square to it: z for xy.
        normal: Axis,
    },
}

/// Declares an enum of plain words.
macro_rules! words {
    ($(#[$doc:meta])* $name:ident: $($variant:ident),+) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        #[non_exhaustive]
        #[allow(missing_docs, reason = "each is the word it stands for")]
        pub enum $name { $($variant),+ }
    };
}

words! {
    /// The noun after "this".
    Kind: Face, Edge, Vertex, Hole, Part, Profile, Feature
}
words! {
    /// An axis of the world.
    Axis: X, Y, Z
}
words! {
    /// A way to move: `Right` is the world's +x, `Back` +y and `Up` +z.
    Direction: Right, Left, Back, Forward, Up, Down
}
words! {
    /// An operation on two solids.
    Boolean: Fuse, Cut, Common
}
words! {
    /// Which size of a thing is meant.
    Dimension: Length, Width, Height, Depth, Thickness, Radius, Diameter, Angle
}
words! {
    /// A standard direction to look from.
    StandardView: Top, Bottom, Front, Back, Left, Right, Isometric
}
words! {
    /// A setting that is on or off. `ClassicRules` off means the `follow` rules.
    Toggle: Snapping, Precision, Grid, History, Parameters, Palette, LeftHanded, ClassicRules, Transparency
}

/// A figure to sketch, with the sizes that were said.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "shape", rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "plain shapes and their sizes")]
pub enum Figure {
    Line { length: Option<Size> },
    Arc { radius: Option<Size> },
    Circle { radius: Option<Size> },
    Rectangle { size: Option<[Size; 2]> },
    Spline,
    Slot { width: Option<Size> },
    Polygon { sides: Option<u32>, radius: Option<Size> },
}

/// A ready-made solid, with the sizes that were said.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "shape", rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "plain shapes and their sizes")]
pub enum Primitive {
    Block { size: Option<[Size; 3]> },
    Cylinder { radius: Option<Size>, height: Option<Size> },
    Cone { radius: Option<Size>, height: Option<Size> },
    Sphere { radius: Option<Size> },
}

/// How two parts, or two curves of a sketch, are to be held.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Relation {
    /// "Put this on that": face to face.
    Against,
    /// "Align this with that": flush if they are flat, on one axis if they are round or straight.
    Aligned,
    /// "Insert this into that": on one axis.
    Concentric,
    /// In the same place.
    Coincident,
    /// Parallel.
    Parallel,
    /// At a right angle.
    Perpendicular,
    /// Touching smoothly.
    Tangent,
    /// Of one size.
    Equal,
    /// Along the sketch's u axis.
    Horizontal,
    /// Along the sketch's v axis.
    Vertical,
    /// So many millimetres apart.
    Distance(Size),
    /// At so many degrees.
    Angle(Size),
}

/// A number whose meaning depends on what it is given to.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Amount {
    /// Said with no unit: millimetres for a length, degrees for an angle.
    Number(f64),
    /// Said with a unit of length.
    Millimetres(f64),
    /// Said with a unit of angle.
    Degrees(f64),
}

impl Amount {
    /// The number, whatever its unit.
    pub fn value(self) -> f64 {
        let (Self::Number(value) | Self::Millimetres(value) | Self::Degrees(value)) = self;
        value
    }

    /// In millimetres, unless it is an angle.
    pub fn length(self) -> Option<f64> {
        (!matches!(self, Self::Degrees(_))).then(|| self.value())
    }

    /// In degrees, unless it is a length.
    pub fn angle(self) -> Option<f64> {
        (!matches!(self, Self::Millimetres(_))).then(|| self.value())
    }
}

/// One `target=value`, as `tugcad set` takes it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Assignment {
    /// A parameter, or a field of a node: `wall`, `block.length`.
    pub target: String,
    /// An expression, or several with commas between. A number with a unit has been converted.
    pub value: String,
}

/// A size or a flag of an operation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Argument {
    /// Its title in the description. A size with none goes to the next main field.
    pub name: Option<String>,
    /// None for a flag.
    pub size: Option<Size>,
}
