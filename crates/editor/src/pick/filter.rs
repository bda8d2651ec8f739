//! What a pick stands for when a tool needs a certain sort of thing.
//!
//! A hand in the air is good to a centimetre, so the edge beside the spot will do for an edge, and
//! the face beside an edge for a face.

use tugcad_constraints::rigid::Form;
use tugcad_model::nearest_on;
use tugcad_model::{Entity, Kind};

use super::{Pick, Picked};
use crate::command;
use crate::outcome::Stop;
use crate::pick::PickScene;

/// How many pick tolerances away an edge may be when one is wanted.
const EDGE_REACH: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PickFilter {
    /// Anything but empty space.
    Something,
    /// A spot on anything, or on the ground.
    Spot,
    /// A spot on a flat face, a sketch or the ground.
    Place,
    /// A spot on a flat face, or a round rim for its centre.
    HolePlace,
    Part,
    /// A face, edge or vertex.
    Entity,
    Face,
    FlatFace,
    /// An edge, or a face for all its edges.
    Edges,
    /// A closed outline of a sketch, or a flat face.
    Profile,
    /// A flat face or a plane.
    Plane,
    /// Something straight, or something round for its axis.
    Axis,
}

impl PickFilter {
    pub fn refusal(self) -> Stop {
        let wanted = match self {
            Self::Something | Self::Spot => "a part or a sketch",
            Self::Place => "a flat face, a sketch or the ground",
            Self::Part => "a part",
            Self::Entity => "a face, an edge or a vertex",
            Self::Face => "a face",
            Self::FlatFace | Self::HolePlace => "a flat face",
            Self::Plane => "a flat face or a plane",
            Self::Edges => "an edge",
            Self::Profile => "the inside of a closed outline, or a flat face",
            Self::Axis => "a line, a straight edge or something round",
        };
        format!("Point at {wanted}").into()
    }

    /// The thing of this sort that `pick` stands for.
    pub fn of(self, pick: &Pick, scene: &PickScene) -> Option<Pick> {
        // A label is only in the way of a tool that wants something of the model.
        if let Some(aim) = pick.aim.filter(|_| self != Self::Something && scene.is_label(pick)) {
            return self.of(&scene.pick(&aim), scene);
        }
        let itself = |fits: bool| fits.then(|| pick.clone());
        let flat_face = || nearest_face(pick, |face| face.form() == Some(Form::Plane));
        let is_plane = || pick.node().is_some_and(|id| scene.snapshot.resolved.plane(id).is_some());
        match self {
            Self::Something => itself(!matches!(pick.thing, Picked::Nothing | Picked::Section)),
            Self::Spot => itself(true),
            // A ray through the middle of a hole means the face that it is in.
            Self::Place
                if pick.node().is_none()
                    && let Some(rim) = scene.rim_around(pick) =>
            {
                Self::FlatFace.of(&rim, scene)
            }
            Self::Place if pick.entity().is_some() => flat_face(),
            Self::Place => {
                itself(is_plane() || !matches!(pick.thing, Picked::Part(_) | Picked::Node(_)))
            }
            Self::HolePlace => scene
                .rim_around(pick)
                .or_else(|| itself(pick.form() == Some(Form::Circle) && flat_face().is_some()))
                .or_else(flat_face),
            Self::Part => Some(pick.with(Picked::part(scene.part_of(pick)?))),
            Self::Entity => itself(pick.entity().is_some()),
            Self::Face => nearest_face(pick, |_| true),
            Self::FlatFace => flat_face(),
            Self::Edges => nearest_edge(pick, EDGE_REACH).or(itself(pick.entity().is_some())),
            Self::Profile => scene.region_of(pick).or_else(flat_face),
            Self::Plane | Self::Axis if pick.is_nothing() => scene.world_datum(self, pick),
            Self::Plane => itself(is_plane()).or_else(flat_face),
            Self::Axis => itself(scene.axis_of(pick).is_some()).or_else(|| {
                nearest_edge(pick, EDGE_REACH).filter(|edge| scene.axis_of(edge).is_some())
            }),
        }
    }
}

impl Pick {
    /// What the noun in "this edge" or "that part" makes of it.
    pub fn as_kind(&self, kind: command::Kind, scene: &PickScene) -> Option<Pick> {
        let is_hole = |face: &Pick| face.geometry().is_some_and(|wall| wall.hollow);
        match kind {
            command::Kind::Face => PickFilter::Face.of(self, scene),
            command::Kind::Edge if self.node().is_some() => Some(self.clone()),
            command::Kind::Edge => nearest_edge(self, f64::INFINITY),
            command::Kind::Part => PickFilter::Part.of(self, scene),
            command::Kind::Profile => PickFilter::Profile.of(self, scene),
            command::Kind::Hole => nearest_face(self, is_hole)
                .or_else(|| nearest_face(&nearest_edge(self, EDGE_REACH)?, is_hole)),
            command::Kind::Vertex | command::Kind::Feature => Some(self.clone()),
        }
    }
}

/// Of the faces at the picked entity that `fits` takes, the one that the ray sees best.
fn nearest_face(pick: &Pick, fits: impl Fn(&Pick) -> bool) -> Option<Pick> {
    let facing =
        |face: &Pick| face.normal().zip(pick.aim).map_or(0.0, |(out, aim)| out.dot(&aim.direction));
    pick.faces().into_iter().filter(fits).min_by(|a, b| facing(a).total_cmp(&facing(b)))
}

/// The picked edge, or the nearest one of the picked face or vertex within so many tolerances.
fn nearest_edge(pick: &Pick, reach: f64) -> Option<Pick> {
    let (part, entity) = pick.entity()?;
    let topology = &part.solid.topology;
    let edges = match entity.kind {
        Kind::Edge => return Some(pick.clone()),
        Kind::Face => topology.edges_of_face(entity.index),
        Kind::Vertex => topology.edges_of_vertex(entity.index),
    };
    let aim = pick.aim?;
    let spot = part.placement.inverse_transform_point(&aim.at(aim.depth_of(&pick.spot)));
    let real = edges.iter().filter(|&&edge| topology.is_border(edge));
    let nearest = real.filter_map(|&edge| {
        Some((edge, nearest_on(&part.solid.edges[edge].polyline.points, &spot)?.1))
    });
    let (edge, on_edge) =
        nearest.min_by(|a, b| (a.1 - spot).norm().total_cmp(&(b.1 - spot).norm()))?;
    let thing = Picked::entity(part, Entity::edge(edge));
    ((on_edge - spot).norm() <= reach * pick.tolerance()).then(|| Pick {
        thing,
        spot: part.placement * on_edge,
        aim: pick.aim,
    })
}
