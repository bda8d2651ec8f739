//! Drilled holes, as the solid that a `cut` takes away.
//!
//! A face is `FH(center,part,op)`. From the top down the parts are `mouth`, `bore`, `seat`, `sink`,
//! `wall` and `bottom`. A part's upper rim is `EH(center,part,op)`, with `VH` on it, and its seam is
//! `ER(center,part,op)`.

use super::extent::stock;
use super::prelude::*;
use crate::Section;
use std::f64::consts::{FRAC_PI_2, PI};

/// Holes that go against the normal of their centres' plane, so into the face that it lies on.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Hole {
    /// Points, or circles and arcs for their centres.
    #[field(node(Point, Curve), called("centres"))]
    pub centers: Vec<Id>,
    /// Across the wall.
    #[field(length, role = Diameter, initial(5.0))]
    pub diameter: Scalar,
    /// To the end of the wall.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length, role = Size, main, initial(10.0))]
    pub depth: Option<Scalar>,
    /// Goes right through this solid, in place of a depth.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(node(Solid), instead_of = "depth")]
    pub through: Option<Id>,
    /// Goes along the normal.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reverse: bool,
    /// The whole angle of the drill's point. Without it the bottom is flat.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(angle, initial(118.0))]
    pub tip_angle: Option<Scalar>,
    /// Measures the depth to the point.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tip_in_depth: bool,
    /// The angle by which the wall widens with depth; negative narrows it.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(angle, role = Slope, initial(-1.0))]
    pub taper: Option<Scalar>,
    /// A wider, flat-bottomed start.
    #[serde(default, skip_serializing_if = "is_default")]
    pub counterbore: Option<Counterbore>,
    /// A conical start, below the counterbore if there is one.
    #[serde(default, skip_serializing_if = "is_default")]
    pub countersink: Option<Countersink>,
}

/// Room for a screw's head.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Counterbore {
    /// Across it.
    #[field(length, role = Diameter, initial(9.0), called("counterbore diameter"))]
    pub diameter: Scalar,
    /// To its seat.
    #[field(length, role = Size, initial(3.0), called("counterbore depth"))]
    pub depth: Scalar,
}

/// A cone for a screw's head.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Countersink {
    /// Across its top.
    #[field(length, role = Diameter, initial(9.0), called("countersink diameter"))]
    pub diameter: Scalar,
    /// The whole angle of the cone.
    #[field(angle, initial(90.0), called("countersink angle"))]
    pub angle: Scalar,
}

impl Hole {
    /// Where each part starts, down to the wall.
    fn head(&self, scope: &dyn Scope) -> Outcome<Vec<HoleCorner>> {
        let radius = scope.size("diameter", &self.diameter)? / 2.0;
        let mut corners = vec![("mouth", Point2::origin())];
        let (mut depth, mut widest) = (0.0, f64::MAX);
        if let Some(bore) = &self.counterbore {
            widest = scope.size("counterbore's diameter", &bore.diameter)? / 2.0;
            depth = scope.size("counterbore's depth", &bore.depth)?;
            corners
                .extend([("bore", Point2::new(widest, 0.0)), ("seat", Point2::new(widest, depth))]);
        }
        if let Some(sink) = &self.countersink {
            let top = scope.size("countersink's diameter", &sink.diameter)? / 2.0;
            if top > widest {
                return Err("its countersink is wider than its counterbore".into());
            }
            corners.pop_if(|_| top == widest);
            corners.push(("sink", Point2::new(top, depth)));
            depth += (top - radius) * cone_slope(scope, "countersink's angle", &sink.angle)?;
            widest = top;
        }
        if widest <= radius {
            return Err("its counterbore or countersink must be wider than the hole".into());
        }
        corners.push(("wall", Point2::new(radius, depth)));
        Ok(corners)
    }
}

/// The depth that a cone gains for each unit of radius.
fn cone_slope(scope: &dyn Scope, what: &str, angle: &Scalar) -> Outcome<f64> {
    match scope.size(what, angle)?.to_radians() {
        angle if angle <= PI => Ok((FRAC_PI_2 - angle / 2.0).tan()),
        _ => Err(format!("its {what} must be at most 180").into()),
    }
}

impl Operation for Hole {
    const LABELS: &[FaceLabel] = &[
        FaceLabel::new(Tag::DRILLED, FaceRole::Start, "mouth").word("mouth").round(),
        FaceLabel::new(Tag::DRILLED, FaceRole::Wall, "counterbore")
            .word("bore")
            .round()
            .sized_by("counterbore.diameter", 0),
        FaceLabel::new(Tag::DRILLED, FaceRole::Floor, "seat")
            .word("seat")
            .round()
            .sized_by("counterbore.depth", 0),
        FaceLabel::new(Tag::DRILLED, FaceRole::Wall, "countersink")
            .word("sink")
            .round()
            .sized_by("countersink.diameter", 0),
        FaceLabel::new(Tag::DRILLED, FaceRole::Wall, "wall")
            .word("wall")
            .round()
            .sized_by("diameter", 0),
        FaceLabel::new(Tag::DRILLED, FaceRole::Floor, "bottom")
            .word("bottom")
            .round()
            .sized_by("depth", 0),
    ];
    const FIXED_WORD: Option<usize> = Some(1);

    fn merges_faces(&self) -> bool {
        true
    }

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let flip = Isometry3::rotation(Vector3::x() * if self.reverse { 0.0 } else { PI });
        let place = |id: &Id| -> Outcome<_> {
            let (frame, at) = match scope.value(id)? {
                Value::Point(point) => (point.frame, point.at),
                Value::Curve(curve) if let Some((center, _)) = curve.circle() => {
                    (curve.frame, center)
                }
                _ => return Err(scope.wrong_type(id, "a point or a circle")),
            };
            Ok((id.clone(), frame * Isometry3::translation(at.x, at.y, 0.0) * flip))
        };
        if self.centers.is_empty() {
            return Err("it has no centers".into());
        }
        let depth = match (&self.depth, &self.through) {
            (Some(depth), None) => Depth::Blind(scope.size("depth", depth)?),
            (None, Some(solid)) => Depth::Through(stock(scope, solid)?),
            _ => return Err("it takes a `depth` or `through`, and not both".into()),
        };
        let tip = self.tip_angle.as_ref().filter(|_| self.through.is_none());
        Value::solid(HolePlan {
            places: self.centers.iter().map(place).collect::<Outcome<_>>()?,
            head: self.head(scope)?,
            depth,
            flare: scope.optional(&self.taper)?.unwrap_or(0.0).to_radians().tan(),
            tip: tip.map_or(Ok(0.0), |angle| cone_slope(scope, "tip_angle", angle))?,
            tip_in_depth: self.tip_in_depth,
        })
    }
}

/// A part, and the radius and depth at which it starts.
pub type HoleCorner = (&'static str, Point2<f64>);

/// Where a hole ends.
#[derive(Serialize)]
pub enum Depth {
    /// So far down.
    Blind(f64),
    /// Past this solid.
    Through(Id),
}

/// A [`Hole`], resolved.
#[derive(Serialize)]
pub struct HolePlan {
    /// Each centre, with z going down the hole.
    pub places: Vec<(Id, Isometry3<f64>)>,
    head: Vec<HoleCorner>,
    /// Where they end.
    pub depth: Depth,
    /// The radius that the wall gains for each unit of depth.
    flare: f64,
    /// The depth that the bottom gains for each unit of radius.
    tip: f64,
    tip_in_depth: bool,
}

impl HolePlan {
    /// Half of the cross-section, ending on the axis.
    pub fn corners(&self, depth: f64) -> Outcome<Vec<HoleCorner>> {
        let (_, top) = self.head[self.head.len() - 1];
        let mut length = depth - top.y;
        if self.tip_in_depth {
            length = (length - self.tip * top.x) / (1.0 + self.tip * self.flare);
        }
        let end = top + Vector2::new(self.flare, 1.0) * length;
        if length < 1e-6 || end.x < 1e-6 {
            return Err("its depth leaves no room for its wall".into());
        }
        let point = Point2::new(0.0, end.y + end.x * self.tip);
        Ok([&self.head[..], &[("bottom", end), ("axis", point)]].concat())
    }

    /// A depth that leaves room for a wall.
    pub fn below_head(&self) -> f64 {
        self.head[self.head.len() - 1].1.y + 1.0
    }
}

impl SolidPlan for HolePlan {
    fn reads(&self) -> Vec<&Id> {
        if let Depth::Through(stock) = &self.depth { vec![stock] } else { Vec::new() }
    }

    fn carrier(&self, label: &Label, _: &dyn Lookup) -> Option<Carrier> {
        let [center, part] = label.arguments() else { return None };
        let (_, place) = self.places.iter().find(|(id, _)| *center == id.into())?;
        let depth = match self.depth {
            Depth::Blind(depth) => depth,
            Depth::Through(_) if *part == "bottom".into() => return None,
            Depth::Through(_) => self.below_head(),
        };
        let corners = self.corners(depth).ok()?;
        let line = corners.windows(2).find(|line| *part == line[0].0.into())?;
        let along = (line[1].1 - line[0].1).normalize();
        let section = Section::Line { point: line[0].1, normal: Vector2::new(along.y, -along.x) };
        Some(Carrier::revolved(*place, section))
    }
}
