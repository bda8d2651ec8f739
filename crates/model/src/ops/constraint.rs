//! A constraint or dimension of a sketch.

use super::prelude::*;
pub use tugcad_constraints::sketch::Relation;

/// A constraint or dimension on points and curves of one plane.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Constraint {
    /// What it asks.
    pub kind: Relation,
    /// Its points and curves. The plane's id stands for its origin, and `x` and `y` for its axes.
    #[field(node(Point, Curve, Plane, Axis))]
    pub of: Vec<Id>,
    /// The length of a dimension.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length, role = Size)]
    pub value: Option<Scalar>,
    /// The size of an angle.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(angle, role = Size, instead_of = "value", called("angle"))]
    pub degrees: Option<Scalar>,
}

impl Fields for Relation {
    const KIND: Option<FieldKind> = choices::<Self>();
}

impl Constraint {
    /// A constraint that takes no number.
    pub fn new(kind: Relation, of: impl IntoIterator<Item = impl Into<Id>>) -> Self {
        Self { kind, of: of.into_iter().map(Into::into).collect(), value: None, degrees: None }
    }

    /// The same constraint with its length or angle.
    pub fn measuring(mut self, size: impl Into<Scalar>) -> Self {
        *if self.kind.is_angle() { &mut self.degrees } else { &mut self.value } = Some(size.into());
        self
    }

    /// The name of the field that holds its number.
    pub fn field(&self) -> &'static str {
        if self.kind.is_angle() { "degrees" } else { "value" }
    }

    /// Its number, if it is a dimension.
    pub(crate) fn size(&self) -> Outcome<Option<&Scalar>> {
        match (self.kind.is_angle(), &self.value, &self.degrees) {
            (true, None, Some(size)) | (false, Some(size), None) => Ok(Some(size)),
            (true, ..) => Err("an angle is given in `degrees`".into()),
            (false, _, Some(_)) => Err("only an angle takes `degrees`".into()),
            (false, None, None) => Ok(None),
        }
    }
}

impl Operation for Constraint {
    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        scope.check_constraint().map(|()| Value::Nothing)
    }
}
