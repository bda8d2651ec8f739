//! The faces that a sweep starts from, and the labels of what is swept out of it.

use super::prelude::*;
use occt::{Error, Item, Origin, Relation, Shape, ShapeWithHistory};
use tugcad_model::ops::Base;
use tugcad_model::{Fault, ProblemKind, Profile};
use tugcad_naming::Argument;

/// The tags of an extrusion: its start, its sides and its end.
pub(super) const EXTRUSION: [Tag; 3] = [Tag::START, Tag::EXTRUDED, Tag::END];

/// Faces that know what is behind each of their vertices and edges.
pub(super) struct Outline {
    pub(super) shape: Shape,
    sources: [Vec<Option<Argument>>; 2],
}

impl Outline {
    /// The faces of a profile, after `shift` within its own frame.
    pub(super) fn new(profile: &Profile, shift: &Isometry3<f64>) -> BuildResult<Self> {
        let frame = profile.frame * shift;
        let curves: Vec<_> = profile.curves.iter().map(|curve| curve.curve.moved(&frame)).collect();
        let made = occt::face(&frame, &curves).map_err(|error| blame(profile, &error))?;
        Ok(Self::with_sources(made.shape.clone(), |item| {
            let sources = made.origins(item).iter().filter_map(|origin| {
                let curve = profile.curves.get(origin.input)?;
                match item.kind {
                    occt::Kind::Vertex => curve.ends.get(origin.item.index),
                    _ => Some(&curve.id),
                }
            });
            sources.min().map(Into::into)
        }))
    }

    /// The faces of a base, after `shift` within its own frame.
    pub(super) fn of_base(
        base: &Base,
        inputs: &[Arc<Body>],
        shift: &Isometry3<f64>,
    ) -> BuildResult<Self> {
        match base {
            Base::Sketch(profile) => Self::new(profile, shift),
            Base::Face { solid, face, frame } => {
                let pieces: Vec<_> =
                    inputs[0].resolve(solid, face)?.iter().map(|piece| piece.index).collect();
                let made = inputs[0].shape.faces(&pieces);
                let source = |item| Some(inputs[0].label_of(made.kept(item).next()?.item).into());
                Ok(Self::with_sources(made.shape.moved(&(frame * shift * frame.inverse())), source))
            }
        }
    }

    pub(super) fn with_sources(shape: Shape, source: impl Fn(Item) -> Option<Argument>) -> Self {
        let sources = [occt::Kind::Vertex, occt::Kind::Edge]
            .map(|kind| shape.items(kind).map(&source).collect());
        Self { shape, sources }
    }

    /// The curve behind an edge, or the point behind a vertex.
    pub(super) fn source(&self, item: Item) -> Option<Argument> {
        self.sources.get(item.kind as usize)?[item.index].clone()
    }

    /// The centroid of its faces.
    pub(super) fn center(&self) -> BuildResult<Point3<f64>> {
        let (mut area, mut moment) = (0.0, Vector3::zeros());
        for face in self.shape.items(occt::Kind::Face) {
            let mass = self.shape.mass(face)?;
            (area, moment) = (area + mass.size, moment + mass.center.coords * mass.size);
        }
        Ok((moment / area).into())
    }

    /// Labels a sweep of these faces. `tags` are those of its start, of what it sweeps out and of
    /// its end.
    pub(super) fn label(&self, swept: &ShapeWithHistory, tags: [Tag; 3], id: &Id) -> Body {
        Body::labelled(swept, &[], id, |entity, _| {
            let origins = swept.origins(item(entity)).iter();
            let &Origin { item, relation, .. } = origins.min_by_key(|origin| origin.relation)?;
            let tag = match relation {
                Relation::Kept | Relation::First => tags[0],
                Relation::Generated => tags[1],
                Relation::Last => tags[2],
            };
            Some(tag.on(entity.kind).label(Vec::from_iter(self.source(item)), id))
        })
    }
}

/// Labels a sweep or loft, whose history covers only its faces.
///
/// `side` gives the arguments of a face that is no cap, its curve first. A cap's edges are `EB` and
/// `ET` of that curve, and the other edges and the vertices go by the faces around them.
pub(super) fn label_skin(
    made: &ShapeWithHistory,
    tag: Tag,
    id: &Id,
    side: impl Fn(&[Origin]) -> Option<Vec<Argument>>,
) -> Body {
    Body::labelled(made, &[], id, |entity, so_far| match entity.kind {
        Kind::Face => {
            let origins = made.origins(Item::face(entity.index));
            Some(match origins.first()?.relation {
                Relation::First => Tag::START.label([], id),
                Relation::Last => Tag::END.label([], id),
                _ => tag.label(side(origins)?, id),
            })
        }
        Kind::Edge => {
            let faces = made.shape.topology().faces_of_edge(entity.index).iter();
            let mut faces = faces.map(|&face| so_far.of(Entity::face(face)));
            let cap = faces.clone().find(|face| matches!(Tag::of(face), Tag::START | Tag::END))?;
            let curve = faces.find_map(|face| face.arguments().first())?;
            Some(Tag::of(cap).on(Kind::Edge).label([curve.clone()], id))
        }
        Kind::Vertex => None,
    })
}

/// Says which curves are at fault, as a failure of the profile and not of the step that uses it.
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
    Fault::new(ProblemKind::Profile, message).inherited_from(&profile.id)
}
