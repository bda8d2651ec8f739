//! A profile as faces, and the labels of what is swept out of it.

use super::prelude::*;
use super::profile::moved;
use crate::fault::Fault;
use crate::{PlaneCurve, Profile};
use occt::{Error, Item, Made, Origin, Relation};

/// A profile's faces, which know the curve behind each edge and the point behind each vertex.
pub(super) struct Outline<'a> {
    curves: &'a [Arc<PlaneCurve>],
    pub(super) made: Made,
}

impl<'a> Outline<'a> {
    /// The faces of a profile, after `shift` within its own frame.
    pub(super) fn new(profile: &'a Profile, shift: &Isometry3<f64>) -> Outcome<Self> {
        let frame = profile.frame * shift;
        let curves: Vec<_> =
            profile.curves.iter().map(|curve| moved(&curve.curve, &frame)).collect();
        let made = occt::face(&frame, &curves).map_err(|error| blame(profile, &error))?;
        Ok(Self { curves: &profile.curves, made })
    }

    /// The curve behind an edge, or the point behind a vertex.
    pub(super) fn source(&self, item: Item) -> Option<&Id> {
        let sources = self.made.origins(item).iter().filter_map(|origin| {
            let curve = self.curves.get(origin.input)?;
            match item.kind {
                occt::Kind::Vertex => curve.ends.get(origin.item.index),
                occt::Kind::Edge => Some(&curve.id),
                occt::Kind::Face => None,
            }
        });
        sources.min()
    }

    /// Labels a sweep of these faces. `along` is the second letter of what it sweeps out.
    pub(super) fn label(&self, swept: &Made, along: u8, id: &Id) -> Body {
        Body::labelled(swept, &[], id, |entity, _| {
            let origins = swept.origins(crate::evaluate::item(entity)).iter();
            let &Origin { item, relation, .. } = origins.min_by_key(|origin| origin.relation)?;
            let letter = match relation {
                Relation::Generated => along,
                Relation::Kept | Relation::First => b'B',
                Relation::Last => b'T',
            };
            let source: Vec<_> = self.source(item).map(Into::into).into_iter().collect();
            Some(Label::new([entity.kind.letter(), letter], source, id))
        })
    }
}

/// Says which curves are at fault, and lays it at the profile's door.
fn blame(profile: &Profile, error: &Error) -> Fault {
    let id = |&curve: &usize| profile.curves.get(curve).map_or("?", |curve| curve.id.as_str());
    let message = match error {
        Error::Open { curve, .. } => {
            format!("the profile is not closed: {error}, where `{}` ends", id(curve))
        }
        Error::Branching { curve, .. } | Error::BadCurve { curve, .. } => {
            format!("{error} (`{}`)", id(curve))
        }
        Error::Crossing { curves: [a, b], .. } => {
            format!("the profile is self-crossing: {error} (`{}` and `{}`)", id(a), id(b))
        }
        _ => error.to_string(),
    };
    Fault::from(message).inherited_from(&profile.id)
}
