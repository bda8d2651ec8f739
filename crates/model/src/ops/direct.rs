//! Direct edits: a solid's own faces moved, resized or deleted. Every entity keeps its label.

use super::prelude::*;
use crate::field::{Arity, Path, Visitor, VisitorMut};
use nalgebra::UnitQuaternion;

/// A size this near to zero, in millimetres, deletes its hole, boss, fillet or chamfer.
const GONE: f64 = 1e-6;

/// Moves, resizes or deletes faces of a solid. The faces around them follow as far as they must.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Direct {
    /// The solid.
    #[field(input)]
    pub solid: Id,
    /// What is done to it, in order. The number `offset` of the edit `face3` is `face3.offset`.
    pub edits: DirectEdits,
}

/// The edits of a [`Direct`] step.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct DirectEdits(pub Vec<DirectEdit>);

/// One change to some faces. It has exactly one of the numbers, or `delete`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct DirectEdit {
    /// What its number is called by.
    pub id: String,
    /// The faces. A size also goes to the rest of each one's hole, fillet or chamfer.
    #[field(entity(Face), of = "solid")]
    pub faces: Vec<Name>,
    /// Each face stands for the whole hole, pocket, boss or rib that it is part of.
    #[serde(default, skip_serializing_if = "is_default")]
    pub feature: bool,
    /// How far each face goes out along its normal, or all go `along` a direction.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length, role = Size)]
    pub offset: Option<Scalar>,
    /// The direction of the offset, in the solid's own frame.
    #[serde(default, skip_serializing_if = "is_default")]
    pub along: Option<[f64; 3]>,
    /// Across a hole or a boss. Zero deletes it.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length, role = Diameter)]
    pub diameter: Option<Scalar>,
    /// Of a fillet or another round face. Zero deletes it.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length, role = BlendSize)]
    pub radius: Option<Scalar>,
    /// Of a chamfer, from the edge that it breaks. Zero deletes it.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length, role = BlendSize)]
    pub distance: Option<Scalar>,
    /// How far the faces move as one, in the solid's own frame.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length, role = Position, called("x", "y", "z"))]
    pub shift: Option<[Scalar; 3]>,
    /// How much longer the solid gets towards a flat face. All that is beyond a cut goes with that face.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length, role = Size)]
    pub stretch: Option<Scalar>,
    /// How far behind that face the cut is. Without it, one that spoils no feature is looked for.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length, role = Position)]
    pub cut: Option<Scalar>,
    /// Takes the faces out, and extends those around them over the gap.
    #[serde(default, skip_serializing_if = "is_default")]
    pub delete: bool,
    /// Faces that must stay where they are.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(entity(Face), of = "solid")]
    pub pinned: Vec<Name>,
}

/// Each edit's id stands in its numbers' paths, in place of `edits`.
impl Fields for DirectEdits {
    const KIND: Option<FieldKind> = DirectEdit::KIND;
    const ARITY: Arity = Arity::Many;

    fn visit<'a>(&'a self, path: Option<&Path<'_>>, visitor: &mut Visitor<'_, 'a>) {
        for edit in &self.0 {
            edit.visit(path.map(|path| Path { name: &edit.id, ..*path }).as_ref(), visitor);
        }
    }

    fn visit_mut(&mut self, path: Option<&Path<'_>>, visitor: &mut VisitorMut<'_>) {
        for edit in &mut self.0 {
            let id = edit.id.clone();
            edit.visit_mut(path.map(|path| Path { name: &id, ..*path }).as_ref(), visitor);
        }
    }
}

/// The numbers that a [`DirectEdit`] may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[allow(missing_docs, reason = "each is the field of its name")]
pub enum DirectNumber {
    Offset,
    Diameter,
    Radius,
    Distance,
    Shift,
    Stretch,
}

impl DirectNumber {
    /// All of them.
    pub const ALL: [Self; 6] =
        [Self::Offset, Self::Diameter, Self::Radius, Self::Distance, Self::Shift, Self::Stretch];

    /// Its field's name.
    pub fn name(self) -> &'static str {
        ["offset", "diameter", "radius", "distance", "shift", "stretch"][self as usize]
    }

    /// Whether it gives a size outright, and not a change.
    pub fn is_size(self) -> bool {
        matches!(self, Self::Diameter | Self::Radius | Self::Distance)
    }
}

impl DirectEdit {
    /// An edit with one number. A shift takes the value three times.
    pub fn new(id: String, faces: Vec<Name>, number: DirectNumber, value: f64) -> Self {
        let mut edit = Self { id, faces, ..Self::default() };
        match number {
            DirectNumber::Offset => edit.offset = Some(value.into()),
            DirectNumber::Diameter => edit.diameter = Some(value.into()),
            DirectNumber::Radius => edit.radius = Some(value.into()),
            DirectNumber::Distance => edit.distance = Some(value.into()),
            DirectNumber::Shift => edit.shift = Some([value; 3].map(Scalar::from)),
            DirectNumber::Stretch => edit.stretch = Some(value.into()),
        }
        edit
    }

    /// The numbers that it has.
    pub fn numbers(&self) -> impl Iterator<Item = (DirectNumber, &Scalar)> {
        let shift = self.shift.as_ref().map(|shift| &shift[0]);
        let [offset, diameter, radius, distance, stretch] =
            [&self.offset, &self.diameter, &self.radius, &self.distance, &self.stretch]
                .map(Option::as_ref);
        let all =
            DirectNumber::ALL.into_iter().zip([offset, diameter, radius, distance, shift, stretch]);
        all.filter_map(|(number, scalar)| Some((number, scalar?)))
    }

    fn change(&self, scope: &dyn Scope, turn: &UnitQuaternion<f64>) -> Outcome<DirectChange> {
        let (number, value) = match (&self.numbers().collect::<Vec<_>>()[..], self.delete) {
            ([], true) => return Ok(DirectChange::Delete),
            (&[(number, scalar)], false) => (number, scope.number(scalar)?),
            _ => {
                let names = DirectNumber::ALL.map(DirectNumber::name).join(", ");
                return Err(format!(
                    "its edit `{}` must have just one of {names} or delete",
                    self.id
                )
                .into());
            }
        };
        if number.is_size() && value < -GONE {
            return Err(format!("`{}.{}` cannot be negative", self.id, number.name()).into());
        }
        Ok(match (number, &self.shift, self.along) {
            _ if number.is_size() && value < GONE => DirectChange::Delete,
            (_, Some(shift), _) => DirectChange::Shift(turn * scope.vector(shift)?),
            (DirectNumber::Offset, _, Some(along)) => DirectChange::Shift(
                turn * scope.direction("`along`", &along.map(Scalar::from))? * value,
            ),
            (DirectNumber::Diameter, ..) => DirectChange::Radius(value / 2.0),
            (DirectNumber::Radius, ..) => DirectChange::Radius(value),
            (DirectNumber::Distance, ..) => DirectChange::Distance(value),
            (DirectNumber::Stretch, ..) => DirectChange::Stretch(value, scope.optional(&self.cut)?),
            _ => DirectChange::Offset(value),
        })
    }
}

impl Operation for Direct {
    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let turn = scope.location(&self.solid)?.rotation;
        let mut seen = rustc_hash::FxHashSet::default();
        let resolved = |edit: &DirectEdit| -> Outcome<_> {
            if edit.faces.is_empty() {
                return Err(format!("its edit `{}` has no faces", edit.id).into());
            }
            if let Some((number, _)) =
                edit.numbers().find(|(number, _)| !seen.insert((edit.id.clone(), number.name())))
            {
                return Err(format!("it has `{}.{}` twice", edit.id, number.name()).into());
            }
            let change = edit.change(scope, &turn)?;
            Ok(DirectEditPlan {
                faces: edit.faces.clone(),
                feature: edit.feature
                    || (change == DirectChange::Delete && edit.diameter.is_some()),
                pinned: edit.pinned.clone(),
                change,
            })
        };
        let edits = self.edits.0.iter().map(resolved).collect::<Outcome<_>>()?;
        Value::solid(DirectPlan { solid: self.solid.clone(), edits })
    }
}

/// A [`Direct`], resolved.
#[derive(Serialize)]
pub struct DirectPlan {
    /// The solid.
    pub solid: Id,
    /// What is done to it, in order.
    pub edits: Vec<DirectEditPlan>,
}

/// A [`DirectEdit`], resolved.
#[derive(Serialize)]
pub struct DirectEditPlan {
    /// The faces.
    pub faces: Vec<Name>,
    /// Whether each stands for its whole feature.
    pub feature: bool,
    /// The faces that must stay.
    pub pinned: Vec<Name>,
    /// What happens.
    pub change: DirectChange,
}

/// What a [`DirectEdit`] does, in the frame of its step.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[allow(missing_docs, reason = "each is the field of its name")]
pub enum DirectChange {
    Offset(f64),
    Radius(f64),
    Distance(f64),
    Shift(Vector3<f64>),
    Stretch(f64, Option<f64>),
    Delete,
}

impl SolidPlan for DirectPlan {}
