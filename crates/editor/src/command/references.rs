//! The ways to say what a command acts on.

use super::grammar::Phrase;
use super::pattern::{Pattern, Table};
use super::{Axis, Kind, Reference};

const NOUNS: Table<Option<Kind>> = Table(&[
    ("face|surface|side|wall|plane", Some(Kind::Face)),
    ("edge|line|curve|arc|rim", Some(Kind::Edge)),
    ("vertex|point", Some(Kind::Vertex)),
    ("hole|bore", Some(Kind::Hole)),
    ("part|solid|body|piece", Some(Kind::Part)),
    ("profile|sketch|outline|rectangle", Some(Kind::Profile)),
    ("feature|step|fillet|chamfer|pocket|boss|slot", Some(Kind::Feature)),
    ("corner|axis|circle|shape|dimension|value", None),
]);
const AXES: Table<Axis> = Table(&[("x", Axis::X), ("y", Axis::Y), ("z|zed|zee", Axis::Z)]);
/// By their normals.
const PLANES: Table<Axis> = Table(&[
    ("xy|x y|ground|floor|top plane", Axis::Z),
    ("xz|x z|zx|front plane", Axis::Y),
    ("yz|y z|side plane|right plane", Axis::X),
]);

pub(super) fn tables() -> [(&'static str, Pattern); 3] {
    [("noun", NOUNS.pattern()), ("axis", AXES.pattern()), ("plane", PLANES.pattern())]
}

pub(super) const TERMS: &[(&str, &str)] = &[
    ("pointer", "this | that"),
    ("place", "[right|over] pointer=(here|there)"),
    // "This one point five" and "this point five" hold numbers.
    (
        "pointed",
        "pointer=<pointer> [!(point <decimals>) noun=<noun> | one !(point|hundred|thousand) \
         | block | box | cylinder | cone | sphere | peg | pin | shaft | plate | bracket]",
    ),
    ("plural", "edges | faces | parts | holes | lines | corners | solids"),
    (
        "selection",
        "(these|those|both) [two] [<plural>] | them | the selection \
         | the selected (<plural>|<noun>)",
    ),
    (
        "all_edges",
        "(all [[of] the|its] edges | every edge) [(of|on) of=<object>] \
         | the edges of of=<object>",
    ),
    (
        "reserved",
        "<pointer> | here | there | it | and | the | to | from | with | by | on | of \
         | <small> | zero",
    ),
    (
        "object",
        "<pointed> | <place> | it | the <noun> | selection=<selection> \
         | [the] !<reserved> name=@",
    ),
    ("world_axis", "[the] axis=<axis> [axis|direction]"),
    ("world_plane", "[the] plane=<plane> [plane]"),
    ("thing", "<object> | <world_plane> | [the] axis=<axis> axis"),
    ("line", "<world_axis> | <object>"),
    ("listed", "all_edges=<all_edges> | <object>"),
    ("things", "item=<listed> {[and] item=<listed>}"),
    ("at", "<place> | (at|on|in|through) <thing>"),
];

impl Phrase<'_> {
    /// What a slot refers to.
    pub fn reference(self, slot: &'static str) -> Reference {
        self.get(slot).map_or(Reference::Implied, Phrase::as_reference)
    }

    pub fn optional_reference(self, slot: &'static str) -> Option<Reference> {
        self.get(slot).map(Phrase::as_reference)
    }

    /// What a slot that matched `<things>` refers to: one reference at least.
    pub fn references(self, slot: &'static str) -> Vec<Reference> {
        match self.get(slot) {
            Some(list) => list.each("item").map(Phrase::as_reference).collect(),
            None => vec![Reference::Implied],
        }
    }

    fn as_reference(self) -> Reference {
        if let Some(pointer) = self.get("pointer") {
            let token = &pointer.tokens()[0];
            let kind = self.look_up("noun", &NOUNS).flatten();
            Reference::Pointing { word: token.word, time: token.time, kind }
        } else if let Some(all) = self.get("all_edges") {
            Reference::AllEdges { of: Box::new(all.reference("of")) }
        } else if let Some(name) = self.get("name") {
            Reference::Named { name: name.name() }
        } else if let Some(axis) = self.look_up("axis", &AXES) {
            Reference::Axis { axis }
        } else if let Some(normal) = self.look_up("plane", &PLANES) {
            Reference::Plane { normal }
        } else if self.has("selection") {
            Reference::Selection
        } else {
            Reference::Implied
        }
    }

    pub fn axis(self, slot: &'static str) -> Option<Axis> {
        self.get(slot)?.look_up("axis", &AXES)
    }
}
