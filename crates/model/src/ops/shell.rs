//! Shells and offsets.
//!
//! A new face is `FO(label,op)` after the face, edge or vertex that it stands off from. The rim of
//! an inward shell is what is left of its opening; that of an outward one is `FK(opening,op)`, and
//! the old faces that line it are `FI(label,op)`, as they now face the other way.

use super::prelude::*;

/// A solid hollowed to a wall.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Shell {
    /// The solid.
    #[field(input)]
    pub solid: Id,
    /// The faces that are left open. With none, the hollow is sealed.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(entity(Face), of = "solid", main, called("openings"))]
    pub faces: Vec<Name>,
    /// Of the wall.
    #[field(length, role = Size, initial(2.0))]
    pub thickness: Scalar,
    /// Puts the wall outside the solid, so that the solid becomes the hollow.
    #[serde(default, skip_serializing_if = "is_default")]
    pub outward: bool,
    /// Rounds the wall where its faces move apart, in place of a sharp corner.
    #[serde(default, skip_serializing_if = "is_default")]
    pub round: bool,
}

/// A solid grown or shrunk on every side.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Offset {
    /// The solid.
    #[field(input)]
    pub solid: Id,
    /// How far its faces move outward; negative shrinks it.
    #[field(length, role = Size, initial(1.0))]
    pub distance: Scalar,
    /// Rounds it where its faces move apart, in place of a sharp corner.
    #[serde(default, skip_serializing_if = "is_default")]
    pub round: bool,
}

impl Operation for Shell {
    const LABELS: &[FaceLabel] = &[
        FaceLabel::new(Tag::OFFSET, FaceRole::Offset, "wall").sized_by("thickness", 0),
        FaceLabel::new(Tag::RIM, FaceRole::Kept, "rim"),
        FaceLabel::new(Tag::LINING, FaceRole::Kept, "inside"),
    ];

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let distance =
            scope.size("thickness", &self.thickness)? * if self.outward { 1.0 } else { -1.0 };
        Value::solid(OffsetPlan {
            solid: self.solid.clone(),
            openings: Some(self.faces.clone()),
            distance,
            round: self.round,
        })
    }
}

impl Operation for Offset {
    const LABELS: &[FaceLabel] =
        &[FaceLabel::new(Tag::OFFSET, FaceRole::Offset, "face").sized_by("distance", 0)];

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let distance = scope.number(&self.distance)?;
        Value::solid(OffsetPlan {
            solid: self.solid.clone(),
            openings: None,
            distance,
            round: self.round,
        })
    }
}

/// A [`Shell`] or an [`Offset`], resolved.
#[derive(Serialize)]
pub struct OffsetPlan {
    /// The input.
    pub solid: Id,
    /// A shell's open faces. None for an offset.
    pub openings: Option<Vec<Name>>,
    /// How far outside the old faces the new ones stand.
    pub distance: f64,
    /// Rounds it where faces move apart.
    pub round: bool,
}

impl SolidPlan for OffsetPlan {
    fn carrier(&self, label: &Label, lookup: &dyn Lookup) -> Option<Carrier> {
        let source = label.inner().next().filter(|source| source.kind() == Kind::Face)?;
        let carrier = lookup.located_carrier(&self.solid, source)?;
        match Tag::of(label) {
            Tag::RIM => Some(carrier),
            Tag::LINING => Some(carrier.inverted()),
            Tag::OFFSET if self.openings.is_some() && self.distance < 0.0 => {
                Some(carrier.offset(self.distance).inverted())
            }
            Tag::OFFSET => Some(carrier.offset(self.distance)),
            _ => None,
        }
    }
}
