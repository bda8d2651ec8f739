//! Planes and axes.

use super::builders::builders;
use super::recipe::{Input, Recipe};
use super::{Plane, Point, Selection, Value};

builders! {
    /// A plane to sketch on, to mirror in or to place a solid by.
    Workplane -> Plane {
        /// Turns the normal round.
        flag flip,
    }
    /// An axis to revolve or repeat about.
    DatumAxis -> Axis {}
}

impl Workplane {
    /// Through a point, with u along the projection of `x`.
    pub fn new(origin: [f64; 3], normal: [f64; 3], x: [f64; 3]) -> Self {
        let plane = Recipe::new("plane").with("origin", Input::vector(origin));
        Self(plane.with("normal", Input::vector(normal)).with("x", Input::vector(x)))
    }

    /// On one flat face, which it follows. The normal points out of the solid, and the origin is the
    /// solid's own, projected onto the face. u runs along x, or along y on a face that is square to x.
    pub fn on(face: Selection) -> Self {
        let plane = Recipe::new("plane").with("on.solid", face.solid().id());
        Self(plane.with("on.face", Input::Name(face)))
    }

    /// The same, with its origin at the face's centroid wherever that goes.
    pub fn centered_on(face: Selection) -> Self {
        let spot =
            Input::Record(vec![("of", face.solid().id().into()), ("name", Input::Name(face))]);
        let frame = Recipe::new("frame").with("origin", Input::List(vec![spot.clone()]));
        Self(frame.with("normal", Input::List(vec![spot])))
    }

    /// Parallel to another, and this far along its normal.
    pub fn offset(plane: &Plane, distance: impl Into<Value>) -> Self {
        let shift = Input::vector([0.into(), 0.into(), distance.into()]);
        Self(
            Recipe::new("plane").with("offset.plane", plane.id()).with("offset.translation", shift),
        )
    }
}

impl DatumAxis {
    /// Through a point.
    pub fn new(origin: [f64; 3], direction: [f64; 3]) -> Self {
        let axis = Recipe::new("axis").with("origin", Input::vector(origin));
        Self(axis.with("direction", Input::vector(direction)))
    }

    /// Through two points of sketches.
    pub fn between(from: &Point, to: &Point) -> Self {
        Self(Recipe::new("axis").with("from", from.id()).with("to", to.id()))
    }

    /// One straight edge, the axis of one round edge or face, or one flat face's normal.
    pub fn of(entity: Selection) -> Self {
        let axis = Recipe::new("axis").with("on.solid", entity.solid().id());
        Self(axis.with("on.name", Input::Name(entity)))
    }
}
