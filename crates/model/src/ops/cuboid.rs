//! A box. It is labelled as if it were an extruded rectangle with the sides `front` (y = 0),
//! `right`, `back` and `left` (x = 0), and the corners `front-left` and so on.

use super::prelude::*;

/// A box from the origin.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Cuboid {
    /// Along x, y and z.
    #[field(length, role = Size, initial(40.0, 20.0, 10.0), called("width", "depth", "height"))]
    pub size: [Scalar; 3],
}

impl Operation for Cuboid {
    const LABELS: &[FaceLabel] = &[
        FaceLabel::new(Tag::START, FaceRole::Start, "bottom"),
        FaceLabel::new(Tag::END, FaceRole::End, "top").sized_by("size", 2),
        FaceLabel::new(Tag::EXTRUDED, FaceRole::Wall, "left side").word("left"),
        FaceLabel::new(Tag::EXTRUDED, FaceRole::Wall, "right side")
            .word("right")
            .sized_by("size", 0),
        FaceLabel::new(Tag::EXTRUDED, FaceRole::Wall, "front side").word("front"),
        FaceLabel::new(Tag::EXTRUDED, FaceRole::Wall, "back side").word("back").sized_by("size", 1),
    ];
    const FIXED_WORD: Option<usize> = Some(0);

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let [x, y, z] = self.size.each_ref().map(|side| scope.size("size", side));
        Value::solid(BoxPlan(Vector3::new(x?, y?, z?)))
    }
}

/// A [`Cuboid`], resolved: its size along x, y and z.
#[derive(Serialize)]
pub struct BoxPlan(pub Vector3<f64>);

impl SolidPlan for BoxPlan {
    fn carrier(&self, label: &Label, _: &dyn Lookup) -> Option<Carrier> {
        let (axis, is_far) = match (Tag::of(label), label.word().map(Id::as_str)) {
            (Tag::EXTRUDED, Some(side @ ("left" | "right"))) => (0, side == "right"),
            (Tag::EXTRUDED, Some(side @ ("front" | "back"))) => (1, side == "back"),
            (tag @ (Tag::START | Tag::END), None) => (2, tag == Tag::END),
            _ => return None,
        };
        match is_far {
            true => Carrier::plane_through(self.0.into(), Vector3::ith(axis, 1.0)),
            false => Carrier::plane_through(Point3::origin(), Vector3::ith(axis, -1.0)),
        }
    }
}
