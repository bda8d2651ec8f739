//! Fills a field that refers to entities or to other nodes, by the sort that it declares.

use nalgebra::{Isometry3, Point3, Vector3};
use serde_json::{Value, json};
use tugcad_model::ops::Profile;
use tugcad_model::{Arity, Field, FieldKind, Id, Kind, Makes, Op, Part, Role};

use super::Fields;
use crate::command::Reference;
use crate::job::ToolContext;
use crate::outcome::Outcome;
use crate::pick::{Pick, PickFilter, Picked};

pub(super) fn is_reference(field: &Field) -> bool {
    matches!(field.kind, FieldKind::Node(_) | FieldKind::Entity(_))
}

/// What the picks so far have settled.
#[derive(Default)]
pub(super) struct Picks {
    /// The part that the step goes on.
    pub host: Option<Part>,
    /// The part that a new solid joins, as its sketch lies on that.
    pub stock: Option<Part>,
    pub carry: Option<Isometry3<f64>>,
    /// Where sizes are shown from.
    pub spot: Point3<f64>,
    pub normal: Option<Vector3<f64>>,
    /// What a list holds already, which a click takes out again.
    pub present: Vec<Pick>,
}

/// What a field takes, and how to ask for it.
fn sort(field: &Field) -> (PickFilter, &'static str) {
    match field.kind {
        FieldKind::Entity([Kind::Edge]) => (PickFilter::Edges, "an edge"),
        FieldKind::Entity([Kind::Edge, ..]) => {
            (PickFilter::Edges, "an edge, or a face for all of its edges")
        }
        FieldKind::Entity([Kind::Face]) => (PickFilter::Face, "a face"),
        FieldKind::Node([Makes::Profile, ..]) => {
            (PickFilter::Profile, "the inside of a closed outline")
        }
        FieldKind::Node([Makes::Plane, ..]) => (PickFilter::Plane, "a flat face or a plane"),
        FieldKind::Node([Makes::Axis, ..]) => {
            (PickFilter::Axis, "a line, a straight edge or something round")
        }
        FieldKind::Node([Makes::Curve, ..]) => {
            (PickFilter::Something, "a curve of a sketch, or an edge")
        }
        FieldKind::Node([Makes::Solid, ..]) if field.role == Role::Repeated => {
            (PickFilter::Something, "a hole, a boss or a pocket")
        }
        FieldKind::Node([Makes::Solid, ..]) => (PickFilter::Part, "a part"),
        FieldKind::Node(_) => (PickFilter::Something, "a point or a circle of a sketch"),
        _ => (PickFilter::Entity, "a face, an edge or a vertex"),
    }
}

impl Picks {
    pub fn fill(
        &mut self,
        cx: &mut ToolContext<'_>,
        siblings: &[Field],
        field: &Field,
        said: &[Reference],
        fields: &mut Fields,
    ) -> Outcome {
        let (filter, sort) = sort(field);
        let title = crate::words::humanized(&field.title(0));
        let (first, more) = (
            format!("{title}: pick {sort}"),
            format!("{title}: pick more, or go on with a size or <ok>"),
        );
        let said = if said.is_empty() { &[Reference::Implied] } else { said };
        let picks = match field.arity {
            Arity::Many if !self.present.is_empty() => {
                let prompt = format!("{title}: <press> to add or take out, then press <ok>");
                cx.toggled(std::mem::take(&mut self.present), filter, &prompt)?
            }
            Arity::Many => cx.picks(said, filter, [&first, &more])?,
            _ => vec![cx.pick(&said[0], filter, &first)?],
        };
        self.store(cx, siblings, field, &picks, fields)
    }

    fn store(
        &mut self,
        cx: &mut ToolContext<'_>,
        siblings: &[Field],
        field: &Field,
        picks: &[Pick],
        fields: &mut Fields,
    ) -> Outcome {
        let last = picks.last().ok_or_else(|| sort(field).0.refusal())?;
        self.spot = last.spot;
        let mut values: Vec<Value> = Vec::new();
        match field.kind {
            FieldKind::Entity(kinds) => {
                let part = one_part(picks)?;
                let is_seam = |pick: &&Pick| {
                    pick.entity().is_some_and(|(_, it)| {
                        it.kind == Kind::Edge && !part.solid.topology.is_border(it.index)
                    })
                };
                for name in picks.iter().filter(|pick| !is_seam(pick)).map(Pick::name) {
                    let name = Some(name?)
                        .filter(|name| kinds.contains(&name.kind()))
                        .ok_or_else(|| sort(field).0.refusal())?;
                    values.push(json!(name));
                }
                fields.extend(field.of.map(|of| (of.to_owned(), json!(part.node))));
                self.host = Some(part.clone());
            }
            // Entities were picked where nodes are usual: another field may take those in its place.
            FieldKind::Node([Makes::Profile | Makes::Curve, ..]) if last.entity().is_some() => {
                let takes_entities = |field: &&Field| matches!(field.kind, FieldKind::Entity(_));
                if let Some(face) =
                    siblings.iter().filter(takes_entities).find(|it| it.of == Some(field.name))
                {
                    return self.store(cx, siblings, face, picks, fields);
                }
                let record = siblings.iter().find(|it| it.instead_of == Some(field.name));
                let inner = record
                    .and_then(|record| Some((record, record.inner().iter().find(takes_entities)?)));
                let (record, inner) = inner.ok_or("That must be drawn in a sketch")?;
                let mut within = Fields::new();
                self.store(cx, record.inner(), inner, picks, &mut within)?;
                fields.remove(field.name);
                fields.insert(record.name.into(), within.into());
                return Ok(());
            }
            _ => {
                for pick in picks {
                    values.extend(self.nodes(cx, field, pick)?.iter().map(|id| json!(id)));
                }
                for entity in siblings.iter().filter(|it| it.of == Some(field.name)) {
                    fields.remove(entity.name);
                }
            }
        }
        let mut seen = std::collections::HashSet::new();
        values.retain(|value| seen.insert(value.to_string()));
        let value = match field.arity {
            Arity::Many if !values.is_empty() => values.into(),
            _ => values.into_iter().next().ok_or_else(|| sort(field).0.refusal())?,
        };
        fields.insert(field.name.into(), value);
        Ok(())
    }

    /// The nodes that a pick stands for, added if need be.
    fn nodes(&mut self, cx: &mut ToolContext<'_>, field: &Field, pick: &Pick) -> Outcome<Vec<Id>> {
        let FieldKind::Node(makes) = field.kind else { return Ok(Vec::new()) };
        let host = self.host.as_ref().or(self.stock.as_ref());
        let to_world = host.map_or_else(Isometry3::identity, |host| host.placement)
            * self.carry.unwrap_or_default();
        let host = host.map(|host| host.node.clone());
        let refusal = || format!("Point at {}", sort(field).1);
        Ok(match (makes, &pick.thing) {
            ([Makes::Profile, ..], Picked::Region(curves)) => {
                let sketch = cx.sketch(pick)?;
                if self.carry.is_none() {
                    (self.stock, self.carry) = (sketch.stock, Some(sketch.carry));
                }
                vec![cx.add(Op::Profile(Profile { curves: curves.clone() }))?]
            }
            ([Makes::Plane, ..], _) => {
                vec![cx.plane_node(pick, &host.unwrap_or_default(), &to_world)?]
            }
            ([Makes::Axis, ..], Picked::Curve(id)) => vec![id.clone()],
            ([Makes::Axis, ..], _) => {
                let way = cx.scene.axis_of(pick).ok_or_else(refusal)?.direction;
                vec![cx.axis_node(pick, way, host.as_ref(), &to_world)?]
            }
            ([Makes::Curve, ..], Picked::Curve(id)) if field.arity == Arity::Many => {
                cx.scene.sketch_of(pick).map_or_else(|| vec![id.clone()], |sketch| sketch.chain(id))
            }
            ([Makes::Solid, ..], _) if field.role == Role::Repeated => {
                vec![cx.scene.feature_of(pick).ok_or_else(refusal)?]
            }
            ([Makes::Solid, ..], _) => vec![pick.part()?.node.clone()],
            (_, Picked::Curve(id)) if makes.contains(&Makes::Curve) => vec![id.clone()],
            (_, Picked::Point(id)) if makes.contains(&Makes::Point) => vec![id.clone()],
            _ => return Err(refusal().into()),
        })
    }
}

/// The part that all the picks are on.
fn one_part(picks: &[Pick]) -> Outcome<&Part> {
    let part = picks.first().ok_or_else(|| PickFilter::Part.refusal())?.part()?;
    if picks.iter().all(|pick| pick.part().is_ok_and(|other| other.node == part.node)) {
        return Ok(part);
    }
    Err("They must all be on one part".into())
}
