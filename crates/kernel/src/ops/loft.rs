//! A skin over profiles. A side is `FL(curve,op)`, after a curve of the profile that has the most.

use super::prelude::*;
use super::swept::{Outline, label_skin};
use crate::Profile;
use std::cmp::Reverse;

/// A solid through profiles, in order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Loft {
    /// The profiles, each with as many loops. The first and the last may be a point.
    pub sections: Vec<Id>,
    /// Goes straight from each section to the next.
    #[serde(default, skip_serializing_if = "is_default")]
    pub ruled: bool,
    /// Returns from the last section to the first.
    #[serde(default, skip_serializing_if = "is_default")]
    pub closed: bool,
}

fields!(Loft: sections);

impl Operation for Loft {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        let section = |id: &Id| match scope.value(id)? {
            Value::Profile(profile) => Ok(Station::Profile(profile)),
            Value::Point(point) => Ok(Station::Tip(point.position())),
            _ => Err(scope.wrong_type(id, "a profile or a point")),
        };
        let stations = self.sections.iter().map(section).collect::<Outcome<_>>()?;
        Value::solid(Skin { stations, ruled: self.ruled, closed: self.closed })
    }
}

#[derive(Serialize)]
enum Station {
    Profile(Arc<Profile>),
    Tip(Point3<f64>),
}

impl Station {
    fn outline(&self) -> Outcome<Outline> {
        match self {
            Self::Profile(profile) => Outline::new(profile, &Isometry3::identity()),
            Self::Tip(point) => Ok(Outline::with_sources(occt::Shape::point(point), |_| None)),
        }
    }

    fn some_point(&self) -> Option<Point3<f64>> {
        match self {
            Self::Profile(profile) => profile.curves.first()?.polyline().first().copied(),
            Self::Tip(point) => Some(*point),
        }
    }
}

#[derive(Serialize)]
struct Skin {
    stations: Vec<Station>,
    ruled: bool,
    closed: bool,
}

impl Plan for Skin {
    fn build(&self, id: &Id, _: &[Arc<Body>], _: &Shop<'_>) -> Outcome<Body> {
        let outlines = self.stations.iter().map(Station::outline).collect::<Outcome<Vec<_>>>()?;
        let shapes: Vec<_> = outlines.iter().map(|outline| outline.shape.clone()).collect();
        let made = occt::loft(&shapes, self.ruled, self.closed)?;
        Ok(label_skin(&made, b'L', id, |origins| {
            let origin = origins
                .iter()
                .min_by_key(|origin| Reverse(shapes[origin.input].count(occt::Kind::Edge)))?;
            Some(vec![outlines[origin.input].source(origin.item)?])
        }))
    }

    fn carrier(&self, label: &Label, _: &Lookup<'_>) -> Option<Carrier> {
        match (label.tag(), &self.stations[..]) {
            (b"FB", [Station::Profile(end), next, ..])
            | (b"FT", [.., next, Station::Profile(end)]) => {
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
