//! What a sweep starts from, and the labels of what is swept out of it.

use super::prelude::*;
use super::profile::moved;
use crate::fault::Fault;
use crate::{Profile, Section, Surface};
use occt::{Error, Item, Made, Origin, Relation, Shape};
use tugcad_naming::Argument;

/// A profile, or a solid's planar face in its place.
#[derive(Serialize)]
pub(super) enum Base {
    Sketch(Arc<Profile>),
    Face { solid: Id, face: Name, frame: Isometry3<f64> },
}

impl Base {
    /// With a `face`, `profile` names a solid.
    pub(super) fn new(scope: &Scope<'_>, profile: &Id, face: Option<&Name>) -> Outcome<Self> {
        let Some(face) = face else { return Ok(Self::Sketch(scope.profile(profile)?)) };
        match scope.face(profile, face)?.moved(&scope.location(profile)?).surface() {
            Surface::Plane { frame } => {
                Ok(Self::Face { solid: profile.clone(), face: face.clone(), frame })
            }
            _ => Err(format!("{face} is not planar").into()),
        }
    }

    pub(super) fn frame(&self) -> Isometry3<f64> {
        match self {
            Self::Sketch(profile) => profile.frame,
            Self::Face { frame, .. } => *frame,
        }
    }

    /// The solid that must come first among the plan's inputs.
    pub(super) fn reads(&self) -> Option<&Id> {
        match self {
            Self::Sketch(_) => None,
            Self::Face { solid, .. } => Some(solid),
        }
    }

    /// The curve behind the label of a swept face.
    pub(super) fn section(&self, label: &Label) -> Option<Section> {
        match self {
            Self::Sketch(profile) => profile.section(label.word()?),
            Self::Face { .. } => None,
        }
    }

    /// Its faces, after `shift` within its own frame.
    pub(super) fn outline(&self, inputs: &[Arc<Body>], shift: &Isometry3<f64>) -> Outcome<Outline> {
        match self {
            Self::Sketch(profile) => Outline::new(profile, shift),
            Self::Face { solid, face, frame } => {
                let pieces: Vec<_> =
                    inputs[0].resolve(solid, face)?.iter().map(|piece| piece.index).collect();
                let made = inputs[0].shape.faces(&pieces);
                let source = |item| Some(inputs[0].label_of(made.kept(item).next()?.item).into());
                Ok(Outline::with_sources(
                    made.shape.moved(&(frame * shift * frame.inverse())),
                    source,
                ))
            }
        }
    }
}

/// Faces that know what is behind each of their vertices and edges.
pub(super) struct Outline {
    pub(super) shape: Shape,
    sources: [Vec<Option<Argument>>; 2],
}

impl Outline {
    /// The faces of a profile, after `shift` within its own frame.
    pub(super) fn new(profile: &Profile, shift: &Isometry3<f64>) -> Outcome<Self> {
        let frame = profile.frame * shift;
        let curves: Vec<_> =
            profile.curves.iter().map(|curve| moved(&curve.curve, &frame)).collect();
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
    pub(super) fn center(&self) -> Outcome<Point3<f64>> {
        let (mut area, mut moment) = (0.0, Vector3::zeros());
        for face in self.shape.items(occt::Kind::Face) {
            let mass = self.shape.mass(face)?;
            (area, moment) = (area + mass.size, moment + mass.center.coords * mass.size);
        }
        Ok((moment / area).into())
    }

    /// Labels a sweep of these faces. `letters` are the second letters of the tags of its start, of
    /// what it sweeps out and of its end.
    pub(super) fn label(&self, swept: &Made, letters: [u8; 3], id: &Id) -> Body {
        Body::labelled(swept, &[], id, |entity, _| {
            let origins = swept.origins(crate::evaluate::item(entity)).iter();
            let &Origin { item, relation, .. } = origins.min_by_key(|origin| origin.relation)?;
            let letter = match relation {
                Relation::Kept | Relation::First => letters[0],
                Relation::Generated => letters[1],
                Relation::Last => letters[2],
            };
            Some(Label::new([entity.kind.letter(), letter], Vec::from_iter(self.source(item)), id))
        })
    }
}

/// Labels a sweep or loft, whose history covers only its faces.
///
/// `side` gives the arguments of a face that is no cap, its curve first. A cap's edges are `EB` and
/// `ET` of that curve, and the other edges and the vertices go by the faces around them.
pub(super) fn label_skin(
    made: &Made,
    letter: u8,
    id: &Id,
    side: impl Fn(&[Origin]) -> Option<Vec<Argument>>,
) -> Body {
    Body::labelled(made, &[], id, |entity, so_far| match entity.kind {
        Kind::Face => {
            let origins = made.origins(Item::face(entity.index));
            Some(match origins.first()?.relation {
                Relation::First => Label::new(*b"FB", [], id),
                Relation::Last => Label::new(*b"FT", [], id),
                _ => Label::new([b'F', letter], side(origins)?, id),
            })
        }
        Kind::Edge => {
            let faces = made.shape.topology().faces_of_edge(entity.index).iter();
            let mut faces = faces.map(|&face| so_far.of(Entity::face(face)));
            let cap = faces.clone().find(|face| matches!(face.tag(), b"FB" | b"FT"))?;
            let curve = faces.find_map(|face| face.arguments().first())?;
            Some(Label::new([b'E', cap.tag()[1]], [curve.clone()], id))
        }
        Kind::Vertex => None,
    })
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
