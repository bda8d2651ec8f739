//! The groove of a metric screw thread, to be cut from a shaft or a hole. Its faces are
//! `FS(root,op)`, `FS(leading,op)` and `FS(trailing,op)`.

use super::HelixPlan;
use super::prelude::*;
use crate::{Axis, Curve, PlaneCurve, PlanePoint, Profile, Surface, across, frame};

/// ISO 68-1: the groove is 5/8 of the 60° triangle's height, which is √3/2 pitches.
const DEPTH: f64 = 0.625 * 0.866_025_403_784_438_6;
/// The groove starts this many pitches clear of the wall, so that no face lies in another.
const CLEAR: f64 = 0.05;

/// The groove of an ISO metric thread, which follows the round wall that it is in.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Thread {
    /// The solid that has the wall.
    #[field(node(Solid))]
    pub solid: Id,
    /// A shaft at the thread's major diameter, or a hole at its minor one.
    #[field(entity(Face), of = "solid")]
    pub wall: Name,
    /// The thread starts level with this axis's origin, and runs its way.
    #[field(node(Axis))]
    pub start: Id,
    /// How far it advances in one turn.
    #[field(length, role = Spacing, initial(1.0))]
    pub pitch: Scalar,
    /// How far along the wall it goes.
    #[field(length, role = Size, initial(10.0))]
    pub length: Scalar,
    /// Makes a left-handed thread.
    #[serde(default, skip_serializing_if = "is_default")]
    pub left_handed: bool,
    /// Runs against the axis.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reverse: bool,
}

impl Operation for Thread {
    const LABELS: &[FaceLabel] = &[
        FaceLabel::new(Tag::START, FaceRole::Start, "start"),
        FaceLabel::new(Tag::END, FaceRole::End, "end").sized_by("length", 0),
        FaceLabel::new(Tag::SWEPT, FaceRole::Wall, "flank"),
    ];
    const FIXED_WORD: Option<usize> = Some(0);

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let wall = scope.face(&self.solid, &self.wall)?.moved(&scope.location(&self.solid)?);
        let Surface::Cylinder { frame: round, radius, convex } = wall.surface() else {
            return Err("its wall is no cylinder".into());
        };
        let pitch = scope.size("pitch", &self.pitch)?;
        if pitch > radius {
            return Err("its pitch is more than the wall's radius".into());
        }
        let (own, start) = (Axis::of_frame(&round), scope.axis(&self.start)?);
        let is_against = (own.direction.dot(&start.direction) < 0.0) != self.reverse;
        let direction = if is_against { -own.direction } else { own.direction };
        let axis = Axis { origin: own.foot(&start.origin), direction };
        Value::solid(HelixPlan {
            profile: groove(&axis, radius, pitch, convex)?.into(),
            axis,
            pitch,
            turns: scope.size("length", &self.length)? / pitch + 1.0,
            half_angle: 0.0,
            left_handed: self.left_handed,
        })
    }
}

/// The groove's section, with u outward and v along the axis, one pitch before the thread starts.
fn groove(axis: &Axis, radius: f64, pitch: f64, is_shaft: bool) -> Outcome<Profile> {
    // Away from the wall's seam, which is usually along x.
    let [u, v] = across(&axis.direction);
    let out = u * 0.6 + v * 0.8;
    let frame = frame(axis.origin, out.cross(&axis.direction), Some(out))
        .ok_or("its axis has no direction")?;
    // ISO 68-1: at the wall it is 7/8 of a pitch wide in a shaft, and 3/4 in a hole.
    let (sense, mouth) = if is_shaft { (-1.0, 0.875) } else { (1.0, 0.75) };
    let corners =
        [(-CLEAR, -1.0), (DEPTH, -1.0), (DEPTH, 1.0), (-CLEAR, 1.0)].map(|(depth, side)| {
            let half_width = mouth / 2.0 - depth * 30f64.to_radians().tan();
            let at = Point2::new(radius + sense * depth * pitch, (side * half_width - 1.0) * pitch);
            PlanePoint { plane: Id::default(), frame, at }
        });
    let sides = ["trailing", "root", "leading", "mouth"].map(Id::from);
    let side = |at: usize| {
        let next = (at + 1) % 4;
        let line = Curve::Line { from: corners[at].flat(), to: corners[next].flat() };
        Arc::new(PlaneCurve::new(&sides[at], &corners[at], line, [&sides[at], &sides[next]]))
    };
    Ok(Profile { id: Id::default(), frame, curves: (0..4).map(side).collect() })
}
