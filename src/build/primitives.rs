//! Solids from numbers alone, and those that use other solids as they are.

use super::builders::builders;
use super::recipe::{Input, Recipe};
use super::{Solid, Value};

builders! {
    /// A box from the origin.
    Cuboid -> Solid {}
    /// A cylinder that stands on the origin.
    Cylinder -> Solid {}
    /// A cone or its frustum, which stands on the origin.
    Cone -> Solid {}
    /// A ball about the origin.
    Sphere -> Solid {}
    /// A ring about the z axis.
    Torus -> Solid {}
    /// Another use of a solid or a group, which changes with it.
    Instance -> Solid {}
    /// A sub-assembly.
    Group -> Solid {}
    /// Any step that makes a solid, by its `type` and fields in a document.
    Operation -> Solid {}
}

impl Cuboid {
    /// With these sizes along x, y and z.
    pub fn new(width: impl Into<Value>, depth: impl Into<Value>, height: impl Into<Value>) -> Self {
        let size = Input::vector([width.into(), depth.into(), height.into()]);
        Self(Recipe::new("box").with("size", size))
    }
}

impl Cylinder {
    /// With its height along z.
    pub fn new(radius: impl Into<Value>, height: impl Into<Value>) -> Self {
        let round = Recipe::new("cylinder").with("radius", Input::value(radius));
        Self(round.with("height", Input::value(height)))
    }
}

impl Cone {
    /// With its height along z. A `top_radius` of zero ends it in a point.
    pub fn new(
        radius: impl Into<Value>,
        top_radius: impl Into<Value>,
        height: impl Into<Value>,
    ) -> Self {
        let round = Recipe::new("cone").with("radius", Input::value(radius));
        Self(
            round.with("top_radius", Input::value(top_radius)).with("height", Input::value(height)),
        )
    }
}

impl Sphere {
    /// Of this radius.
    pub fn new(radius: impl Into<Value>) -> Self {
        Self(Recipe::new("sphere").with("radius", Input::value(radius)))
    }
}

impl Torus {
    /// A tube of `tube_radius` around a circle of `radius`.
    pub fn new(radius: impl Into<Value>, tube_radius: impl Into<Value>) -> Self {
        let ring = Recipe::new("torus").with("radius", Input::value(radius));
        Self(ring.with("tube_radius", Input::value(tube_radius)))
    }
}

impl Instance {
    /// Of this solid, which is then shown only through its instances.
    pub fn of(solid: &Solid) -> Self {
        Self(Recipe::new("instance").with("of", solid.id()))
    }
}

impl Group {
    /// Of these members.
    pub fn new<'a>(members: impl IntoIterator<Item = &'a Solid>) -> Self {
        Self(Recipe::new("group").with("members", Input::ids(members.into_iter().map(Solid::id))))
    }
}

impl Operation {
    /// Of this type, with no field set yet.
    pub fn new(type_name: &str) -> Self {
        Self(Recipe::new(type_name))
    }

    /// Sets a field to a number or an expression.
    pub fn value(self, field: &str, value: impl Into<Value>) -> Self {
        Self(self.0.with(field, Input::value(value)))
    }

    /// Sets a field to a node.
    pub fn node(self, field: &str, node: &crate::Id) -> Self {
        Self(self.0.with(field, node))
    }

    /// Sets a field to the names of some entities.
    pub fn entities(self, field: &str, selection: super::Selection) -> Self {
        Self(self.0.with(field, Input::Names(selection)))
    }
}
