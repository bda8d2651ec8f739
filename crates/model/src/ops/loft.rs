//! A skin over profiles. A side is `FL(curve,op)`, after a curve of the profile that has the most.

use super::prelude::*;
use crate::Profile;

/// A solid through profiles, in order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Loft {
    /// The profiles, each with as many loops. The first and the last may be a point.
    #[field(node(Profile, Point))]
    pub sections: Vec<Id>,
    /// Goes straight from each section to the next.
    #[serde(default, skip_serializing_if = "is_default")]
    pub ruled: bool,
    /// Returns from the last section to the first.
    #[serde(default, skip_serializing_if = "is_default")]
    pub closed: bool,
}

impl Operation for Loft {
    const LABELS: &[FaceLabel] = &[
        FaceLabel::new(Tag::START, FaceRole::Start, "start"),
        FaceLabel::new(Tag::END, FaceRole::End, "end"),
        FaceLabel::new(Tag::LOFTED, FaceRole::Lofted, "side"),
    ];

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let section = |id: &Id| match scope.value(id)? {
            Value::Profile(profile) => Ok(LoftSection::Profile(profile)),
            Value::Point(point) => Ok(LoftSection::Tip(point.position())),
            _ => Err(scope.wrong_type(id, "a profile or a point")),
        };
        let sections = self.sections.iter().map(section).collect::<Outcome<_>>()?;
        Value::solid(LoftPlan { sections, ruled: self.ruled, closed: self.closed })
    }
}

/// What a loft passes through.
#[derive(Serialize)]
pub enum LoftSection {
    /// A profile.
    Profile(Arc<Profile>),
    /// A point, at either end.
    Tip(Point3<f64>),
}

impl LoftSection {
    fn some_point(&self) -> Option<Point3<f64>> {
        match self {
            Self::Profile(profile) => profile.curves.first()?.polyline().first().copied(),
            Self::Tip(point) => Some(*point),
        }
    }
}

/// A [`Loft`], resolved.
#[derive(Serialize)]
pub struct LoftPlan {
    /// In order.
    pub sections: Vec<LoftSection>,
    /// Goes straight from each to the next.
    pub ruled: bool,
    /// Returns from the last to the first.
    pub closed: bool,
}

impl SolidPlan for LoftPlan {
    fn carrier(&self, label: &Label, _: &dyn Lookup) -> Option<Carrier> {
        match (Tag::of(label), &self.sections[..]) {
            (Tag::START, [LoftSection::Profile(end), next, ..])
            | (Tag::END, [.., next, LoftSection::Profile(end)]) => {
                let plane = Carrier::plane(end.frame);
                Some(if plane.distance(&next.some_point()?).0 < 0.0 {
                    plane
                } else {
                    plane.inverted()
                })
            }
            _ => None,
        }
    }
}
