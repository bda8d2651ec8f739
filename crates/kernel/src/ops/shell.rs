//! Shells and offsets.
//!
//! A new face is `FO(label,op)` after the face, edge or vertex that it stands off from. The rim of
//! an inward shell is what is left of its opening; that of an outward one is `FK(opening,op)`, and
//! the old faces that line it are `FI(label,op)`, as they now face the other way.

use super::prelude::*;
use crate::evaluate::item;
use occt::{Join, Relation};

/// A solid hollowed to a wall.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shell {
    /// The solid.
    pub solid: Id,
    /// The faces that are left open. With none, the hollow is sealed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub faces: Vec<Name>,
    /// Of the wall.
    pub thickness: Scalar,
    /// Puts the wall outside the solid, so that the solid becomes the hollow.
    #[serde(default, skip_serializing_if = "is_default")]
    pub outward: bool,
    /// Rounds the wall where its faces move apart, in place of a sharp corner.
    #[serde(default, skip_serializing_if = "is_default")]
    pub round: bool,
}

/// A solid grown or shrunk on every side.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Offset {
    /// The solid.
    pub solid: Id,
    /// How far its faces move outward; negative shrinks it.
    pub distance: Scalar,
    /// Rounds it where its faces move apart, in place of a sharp corner.
    #[serde(default, skip_serializing_if = "is_default")]
    pub round: bool,
}

fields!(Shell: solid, faces, thickness);
fields!(Offset: solid, distance);

impl Operation for Shell {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        let distance =
            scope.size("thickness", &self.thickness)? * if self.outward { 1.0 } else { -1.0 };
        Value::solid(Wall {
            solid: self.solid.clone(),
            openings: Some(self.faces.clone()),
            distance,
            round: self.round,
        })
    }

    fn consumes(&self) -> Vec<&Id> {
        vec![&self.solid]
    }
}

impl Operation for Offset {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        let distance = scope.number(&self.distance)?;
        Value::solid(Wall {
            solid: self.solid.clone(),
            openings: None,
            distance,
            round: self.round,
        })
    }

    fn consumes(&self) -> Vec<&Id> {
        vec![&self.solid]
    }
}

#[derive(Serialize)]
struct Wall {
    solid: Id,
    /// None for an offset.
    openings: Option<Vec<Name>>,
    distance: f64,
    round: bool,
}

impl Plan for Wall {
    fn build(&self, id: &Id, inputs: &[Arc<Body>], _: &Shop<'_>) -> Outcome<Body> {
        let (input, join) = (&*inputs[0], if self.round { Join::Round } else { Join::Sharp });
        let open = input.resolve_all(
            &self.solid,
            self.openings.as_deref().unwrap_or_default(),
            Kind::Face,
        )?;
        let made = match self.openings {
            Some(_) => occt::shell(&input.shape, &open, self.distance, join),
            None => occt::offset(&input.shape, self.distance, join),
        };
        let made = made
            .map_err(|error| format!("a wall of {} does not fit: {error}", self.distance.abs()))?;
        Ok(Body::from_rule(made.shape.clone(), &[input], id, |entity, _| {
            let origins = made.origins(item(entity)).iter();
            let origin = origins.min_by_key(|o| {
                (o.relation, std::cmp::Reverse(o.item.kind), input.label_of(o.item))
            })?;
            let is_rim = origin.item.kind == occt::Kind::Face && open.contains(&origin.item.index);
            let tag = match (entity.kind, origin.relation) {
                (Kind::Face, _)
                    if is_rim && (self.distance > 0.0 || origin.relation != Relation::Kept) =>
                {
                    b"FK"
                }
                (Kind::Face, Relation::Kept) if self.distance > 0.0 => b"FI",
                (_, Relation::Kept) => {
                    return Body::kept_label(&made, &[input], item(entity), |_| id);
                }
                (Kind::Face, _) => b"FO",
                _ => return None,
            };
            Some(Label::new(*tag, [input.label_of(origin.item).into()], id))
        }))
    }

    fn carrier(&self, label: &Label, lookup: &Lookup<'_>) -> Option<Carrier> {
        let source = label.inner().next().filter(|source| source.kind() == Kind::Face)?;
        let carrier = lookup.located_carrier(&self.solid, source)?;
        match label.tag() {
            b"FK" => Some(carrier),
            b"FI" => Some(carrier.inverted()),
            b"FO" if self.openings.is_some() && self.distance < 0.0 => {
                Some(carrier.offset(self.distance).inverted())
            }
            b"FO" => Some(carrier.offset(self.distance)),
            _ => None,
        }
    }
}
