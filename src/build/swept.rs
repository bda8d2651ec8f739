//! Solids from sketches. Each makes a tool, which `cut_from` or `fused_to` applies to a part.

use super::builders::builders;
use super::recipe::{Input, Recipe};
use super::{Axis, Curve, Plane, Point, Profile, Selection, Solid, Value};

builders! {
    /// A profile pushed along its normal.
    Extrude -> Solid {
        /// Goes against the normal.
        flag reverse,
        /// Goes half each way, or through a solid both ways.
        flag symmetric,
        /// Also goes this far the other way.
        value back,
        /// Widens by this angle away from the profile.
        value taper,
        /// Gives the other way an angle of its own.
        value back_taper,
        /// Slants along this direction of the profile's frame.
        vector direction,
    }
    /// A profile turned about an axis.
    Revolve -> Solid {
        /// Turns left-handed.
        flag reverse,
        /// Turns half each way.
        flag symmetric,
        /// Also turns this far the other way.
        value back_angle,
    }
    /// A profile moved along a path, from where it stands at one end.
    Sweep -> Solid {
        /// Turns the profile with the path's own normal, and not as little as it can.
        flag frenet,
        /// Turns the profile only about this direction.
        vector binormal,
    }
    /// A profile screwed along an axis.
    Helix -> Solid {
        /// Winds on a cone that widens by this half angle.
        value angle,
        /// Winds the other hand.
        flag left_handed,
        /// Goes against the axis.
        flag reverse,
    }
    /// The groove of an ISO metric thread, cut from the solid whose wall it follows.
    Thread -> Solid {
        /// Winds the other hand.
        flag left_handed,
        /// Runs against the axis.
        flag reverse,
    }
    /// A skin over several profiles.
    Loft -> Solid {
        /// Goes straight between them.
        flag ruled,
        /// Returns to the first.
        flag closed,
    }
    /// Drilled holes, which go against their plane's normal.
    Hole -> Solid {
        /// Goes along the normal.
        flag reverse,
        /// Ends in a drill's point of this whole angle.
        value tip_angle,
        /// Measures the depth to that point.
        flag tip_in_depth,
        /// Widens by this angle with depth.
        value taper,
    }
}

impl Extrude {
    /// By a length, which may be negative.
    pub fn new(profile: impl Into<Profile>, length: impl Into<Value>) -> Self {
        Self(Self::of(profile).with("length", Input::value(length)))
    }

    /// Far enough to go right through a solid, whatever its size becomes.
    pub fn through(profile: impl Into<Profile>, solid: &Solid) -> Self {
        Self(Self::of(profile).with("through", solid.id()))
    }

    /// Up to one face, flat or curved.
    pub fn to_face(profile: impl Into<Profile>, face: Selection) -> Self {
        let until = Self::of(profile).with("until.solid", face.solid().id());
        Self(until.with("until.face", Input::Name(face)))
    }

    /// Up to the first face of a solid that it meets.
    pub fn to_solid(profile: impl Into<Profile>, solid: &Solid) -> Self {
        Self(Self::of(profile).with("until.solid", solid.id()))
    }

    /// Up to a plane.
    pub fn to_plane(profile: impl Into<Profile>, plane: &Plane) -> Self {
        Self(Self::of(profile).with("until.plane", plane.id()))
    }

    /// Goes this much further than what it goes up to.
    pub fn beyond(self, offset: impl Into<Value>) -> Self {
        Self(self.0.with("until.offset", Input::value(offset)))
    }

    fn of(profile: impl Into<Profile>) -> Recipe {
        Recipe::from_profile("extrude", profile.into())
    }
}

impl Revolve {
    /// By a right-handed angle of up to 360.
    pub fn new(
        profile: impl Into<Profile>,
        axis: impl Into<Axis>,
        degrees: impl Into<Value>,
    ) -> Self {
        let turned = Recipe::from_profile("revolve", profile.into()).with("axis", axis.into().id());
        Self(turned.with("angle", Input::value(degrees)))
    }
}

impl Sweep {
    /// Along curves that form one chain.
    pub fn new<'a>(profile: impl Into<Profile>, path: impl IntoIterator<Item = &'a Curve>) -> Self {
        Self(Self::of(profile).with("path", Input::ids(path.into_iter().map(Curve::id))))
    }

    /// Along edges that form one chain.
    pub fn along(profile: impl Into<Profile>, edges: Selection) -> Self {
        let along = Self::of(profile).with("along.solid", edges.solid().id());
        Self(along.with("along.edges", Input::Names(edges)))
    }

    /// Rounds the outside of each corner of the path, which is otherwise mitred.
    pub fn round_corners(self) -> Self {
        Self(self.0.with("corner", "round"))
    }

    fn of(profile: impl Into<Profile>) -> Recipe {
        Recipe::new("sweep").with("profile", Input::Profile(profile.into()))
    }
}

impl Helix {
    /// By `pitch` a turn, for a height.
    pub fn new(
        profile: impl Into<Profile>,
        axis: impl Into<Axis>,
        pitch: impl Into<Value>,
        height: impl Into<Value>,
    ) -> Self {
        Self(
            Self::of(profile.into(), axis.into(), pitch.into())
                .with("height", Input::value(height)),
        )
    }

    /// By `pitch` a turn, for so many turns.
    pub fn with_turns(
        profile: impl Into<Profile>,
        axis: impl Into<Axis>,
        pitch: impl Into<Value>,
        turns: impl Into<Value>,
    ) -> Self {
        Self(Self::of(profile.into(), axis.into(), pitch.into()).with("turns", Input::value(turns)))
    }

    fn of(profile: Profile, axis: Axis, pitch: Value) -> Recipe {
        let helix = Recipe::new("helix").with("profile", Input::Profile(profile));
        helix.with("axis", axis.id()).with("pitch", Input::Value(pitch))
    }
}

impl Loft {
    /// Over these sections in order. The first and the last may be a point.
    pub fn new(sections: impl IntoIterator<Item = impl Into<Profile>>) -> Self {
        let sections = sections.into_iter().map(|section| Input::Profile(section.into()));
        Self(Recipe::new("loft").with("sections", Input::List(sections.collect())))
    }
}

impl Thread {
    /// In one round wall: a shaft at the major diameter, or a hole at the minor one. It starts level
    /// with the origin of `start`, and runs that axis's way.
    pub fn new(
        wall: Selection,
        start: impl Into<Axis>,
        pitch: impl Into<Value>,
        length: impl Into<Value>,
    ) -> Self {
        let solid = wall.solid().clone();
        let groove =
            Recipe::new("thread").with("solid", solid.id()).with("wall", Input::Name(wall));
        let groove = groove.with("start", start.into().id()).with("pitch", Input::value(pitch));
        Self(groove.with("length", Input::value(length))).cut_from(&solid)
    }
}

impl Hole {
    /// To a depth.
    pub fn new<'a>(
        centers: impl IntoIterator<Item = &'a Point>,
        diameter: impl Into<Value>,
        depth: impl Into<Value>,
    ) -> Self {
        Self(Self::of(centers, diameter.into()).with("depth", Input::value(depth)))
    }

    /// Right through a solid, and cut from it.
    pub fn through<'a>(
        centers: impl IntoIterator<Item = &'a Point>,
        diameter: impl Into<Value>,
        solid: &Solid,
    ) -> Self {
        Self(Self::of(centers, diameter.into()).with("through", solid.id())).cut_from(solid)
    }

    /// With a wider flat-bottomed mouth, for a screw's head.
    pub fn counterbore(self, diameter: impl Into<Value>, depth: impl Into<Value>) -> Self {
        let fields = vec![("diameter", Input::value(diameter)), ("depth", Input::value(depth))];
        Self(self.0.with("counterbore", Input::Record(fields)))
    }

    /// With a conical mouth of this whole angle.
    pub fn countersink(self, diameter: impl Into<Value>, degrees: impl Into<Value>) -> Self {
        let fields = vec![("diameter", Input::value(diameter)), ("angle", Input::value(degrees))];
        Self(self.0.with("countersink", Input::Record(fields)))
    }

    fn of<'a>(centers: impl IntoIterator<Item = &'a Point>, diameter: Value) -> Recipe {
        let hole =
            Recipe::new("hole").with("centers", Input::ids(centers.into_iter().map(Point::id)));
        hole.with("diameter", Input::Value(diameter))
    }
}
