//! The registry of tags: the two capitals that a label starts with.

use crate::{Argument, Id, Kind, Label};

/// How an entity came to be. The first letter is its kind, and the second its origin.
///
/// Most constants are those of faces; [`Tag::on`] gives an edge's or a vertex's. Tags are stored in
/// documents, so none ever changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Tag([u8; 2]);

impl Tag {
    /// Where a sweep of any sort starts.
    pub const START: Self = Self(*b"FB");
    /// Where it ends.
    pub const END: Self = Self(*b"FT");
    /// Swept out by an extrusion.
    pub const EXTRUDED: Self = Self(*b"FX");
    /// Swept out behind the profile, where a taper differs on its two sides.
    pub const EXTRUDED_BACK: Self = Self(*b"FY");
    /// The profile between those two halves.
    pub const WAIST: Self = Self(*b"FW");
    /// Swept out by a revolution.
    pub const REVOLVED: Self = Self(*b"FR");
    /// Swept along a path or a helix.
    pub const SWEPT: Self = Self(*b"FS");
    /// Spanned between the sections of a loft.
    pub const LOFTED: Self = Self(*b"FL");
    /// Part of a drilled hole.
    pub const DRILLED: Self = Self(*b"FH");
    /// A fillet's face. Faces only.
    pub const FILLET: Self = Self(*b"FF");
    /// A chamfer's face.
    pub const CHAMFER: Self = Self(*b"FC");
    /// A face that a draft has tilted.
    pub const DRAFTED: Self = Self(*b"FD");
    /// Standing off from an older entity, in a shell or an offset.
    pub const OFFSET: Self = Self(*b"FO");
    /// The rim of an outward shell.
    pub const RIM: Self = Self(*b"FK");
    /// An old face that lines an outward shell, and so faces the other way. Faces only.
    pub const LINING: Self = Self(*b"FI");
    /// A numbered copy, in a pattern or a mirror.
    pub const COPY: Self = Self(*b"FP");
    /// Numbered in a shape that has no history.
    pub const IMPORTED: Self = Self(*b"FN");
    /// Two that were merged into one.
    pub const WELD: Self = Self(*b"FM");
    /// A face that its step cannot account for.
    pub const UNKNOWN: Self = Self(*b"FU");
    /// An edge where the faces of two solids cross.
    pub const INTERSECTION: Self = Self(*b"EI");
    /// A vertex where an edge of one solid pierces a face of another.
    pub const PIERCING: Self = Self(*b"VI");
    /// A vertex where a new edge ends with no old edge there.
    pub const EDGE_END: Self = Self(*b"VE");
    /// An edge known only by the faces around it.
    pub const EDGE_OF_FACES: Self = Self(*b"EF");
    /// A vertex known only by the faces around it.
    pub const VERTEX_OF_FACES: Self = Self(*b"VF");

    /// That of a label.
    pub fn of(label: &Label) -> Self {
        Self(*label.tag())
    }

    /// The same origin, for another kind of entity.
    #[must_use]
    pub fn on(self, kind: Kind) -> Self {
        Self([kind.letter(), self.0[1]])
    }

    /// Whether its arguments are the faces around the entity, which have no order.
    pub(crate) fn lists_faces(self) -> bool {
        matches!(self, Self::EDGE_OF_FACES | Self::VERTEX_OF_FACES)
    }

    /// Whether the word among its arguments is a number, and so no node's id.
    pub(crate) fn holds_number(self) -> bool {
        self == Self::PIERCING || matches!(self.on(Kind::Face), Self::COPY | Self::IMPORTED)
    }

    pub(crate) fn is_weld(self) -> bool {
        self.on(Kind::Face) == Self::WELD
    }

    /// The label `TAG(arguments…,operation)`.
    pub fn label(self, arguments: impl Into<Vec<Argument>>, operation: &Id) -> Label {
        Label::new(self.0, arguments, operation)
    }
}

impl From<[u8; 2]> for Tag {
    fn from(letters: [u8; 2]) -> Self {
        Self(letters)
    }
}
