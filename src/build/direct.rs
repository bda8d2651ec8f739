//! Direct edits, which change a solid's own faces and need no history.

use super::builders::builders;
use super::recipe::{Input, Recipe};
use super::{Selection, Value};

builders! {
    /// Moves, resizes or deletes faces, as of a part from a STEP file. The faces around them follow.
    /// Its number is `ID.faces.offset`, `ID.faces.diameter` and so on.
    DirectEdit -> Solid {}
}

impl DirectEdit {
    /// Each face goes out along its normal.
    pub fn offset(faces: Selection, distance: impl Into<Value>) -> Self {
        Self::of(faces, false, "offset", Input::value(distance))
    }

    /// Of the holes or bosses that the faces belong to.
    pub fn diameter(faces: Selection, diameter: impl Into<Value>) -> Self {
        Self::of(faces, false, "diameter", Input::value(diameter))
    }

    /// Of the fillets that the faces belong to.
    pub fn radius(faces: Selection, radius: impl Into<Value>) -> Self {
        Self::of(faces, false, "radius", Input::value(radius))
    }

    /// Of the chamfers that the faces belong to.
    pub fn distance(faces: Selection, distance: impl Into<Value>) -> Self {
        Self::of(faces, false, "distance", Input::value(distance))
    }

    /// The solid gets longer towards a flat face, and its holes and walls keep their sizes.
    pub fn stretch(face: Selection, length: impl Into<Value>) -> Self {
        Self::of(face, false, "stretch", Input::value(length))
    }

    /// Moves the whole hole, pocket, boss or rib that each face is part of.
    pub fn shift(faces: Selection, by: [impl Into<Value>; 3]) -> Self {
        Self::of(faces, true, "shift", Input::vector(by))
    }

    /// Takes out the whole hole, pocket, boss, fillet or chamfer that each face is part of.
    pub fn delete(faces: Selection) -> Self {
        Self::of(faces, true, "delete", true.into())
    }

    fn of(faces: Selection, is_feature: bool, field: &'static str, input: Input) -> Self {
        let step = Recipe::new("direct").with("solid", faces.solid().id());
        let edit = Input::Record(vec![
            ("id", "faces".into()),
            ("faces", Input::Names(faces)),
            ("feature", is_feature.into()),
            (field, input),
        ]);
        Self(step.with("edits", Input::List(vec![edit])))
    }
}
