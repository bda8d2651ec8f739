//! A hold on one entity of a part.

use crate::DragError;
use crate::lists::least;
use crate::nearest::on_entity;
use nalgebra::Point3;
use tugcad_model::{Entity, Id, Name, Part, Snapshot};

/// A given spot that is further off its entity than this share of the part is moved onto it.
const NEAR_ENOUGH: f64 = 0.01;

/// A face, edge or vertex of a part, and where it is held.
#[derive(Clone, Debug, PartialEq)]
pub struct Grab {
    /// The part's id.
    pub part: Id,
    /// The entity. Of several pieces, the one nearest to the spot is meant.
    pub name: Name,
    /// Where it is held, in the world.
    pub spot: Point3<f64>,
}

impl Grab {
    /// Holds an entity at a spot in the world.
    pub fn new(part: &Part, entity: Entity, spot: Point3<f64>) -> Self {
        Self { part: part.id.clone(), name: part.solid.name(entity), spot }
    }

    /// Reads `NAME@X,Y,Z`, which holds the piece nearest to that spot, or `NAME`, which holds the
    /// largest piece at its own point.
    pub fn parse(snapshot: &Snapshot, text: &str) -> Result<Self, DragError> {
        let bad = |cause: String| DragError::BadGrab { text: text.to_owned(), cause };
        let (name, spot) = match text.rsplit_once('@').filter(|(_, spot)| !spot.contains(')')) {
            Some((name, spot)) => (
                name,
                Some(
                    parse_numbers::<3>(spot)
                        .map(Point3::from)
                        .filter(|spot| spot.coords.amax() < 1e12)
                        .ok_or_else(|| bad("its spot must be X,Y,Z".into()))?,
                ),
            ),
            None => (text, None),
        };
        let name = name.trim().parse::<Name>().map_err(|error| bad(error.to_string()))?;
        let pieces = snapshot.parts.iter().flat_map(|part| {
            part.solid.resolve(&name).into_iter().map(move |entity| (part, entity))
        });
        let found = least(pieces, |&(part, entity)| match &spot {
            Some(spot) => (foot(part, entity, spot) - spot).norm(),
            None => -part.solid.measure(entity).size,
        });
        let (part, entity) = found.ok_or_else(|| not_found(&snapshot.parts, &name))?;
        let spot = match spot.map(|spot| (spot, foot(part, entity, &spot))) {
            Some((spot, foot)) if (foot - spot).norm() < NEAR_ENOUGH * part.bounds.diagonal() => {
                spot
            }
            Some((_, foot)) => foot,
            None => part.placement * part.solid.measure(entity).point,
        };
        Ok(Self { part: part.id.clone(), name, spot })
    }

    /// The part and the piece that it holds.
    pub fn find<'a>(&self, snapshot: &'a Snapshot) -> Result<(&'a Part, Entity), DragError> {
        let part = snapshot.solid(&self.part).ok_or_else(|| not_found(&[], &self.name))?;
        let piece = match part.solid.resolve(&self.name)[..] {
            [only] => Some(only),
            ref pieces => least(pieces.iter().copied(), |&piece| {
                (foot(part, piece, &self.spot) - self.spot).norm()
            }),
        };
        Ok((part, piece.ok_or_else(|| not_found(std::slice::from_ref(part), &self.name))?))
    }
}

/// So many finite numbers with commas between, as in `X,Y,Z`.
pub fn parse_numbers<const N: usize>(text: &str) -> Option<[f64; N]> {
    let number = |text: &str| text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    text.split(',').map(number).collect::<Option<Vec<f64>>>()?.try_into().ok()
}

fn foot(part: &Part, entity: Entity, spot: &Point3<f64>) -> Point3<f64> {
    part.placement * on_entity(&part.solid, entity, &part.placement.inverse_transform_point(spot))
}

fn not_found(parts: &[Part], name: &Name) -> DragError {
    let nearest = parts.iter().flat_map(|part| part.solid.nearest(name)).take(3).collect();
    DragError::NotFound { name: name.clone(), nearest }
}
