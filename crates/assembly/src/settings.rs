//! What counts as near, and what is offered.

use std::time::Duration;

use tugcad_constraints::rigid::{Filter, Recognizer, Relation};

/// The automatic tolerance is at most this share of the held part's radius. However far out the
/// view is zoomed, a part does not jump to a face that is a good part of its own size away.
const MAX_TOLERANCE_SHARE: f64 = 0.35;

/// How a [`Move`](crate::Move) recognises mates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The gap, in millimetres, across which two surfaces are taken to meet. `None` follows the
    /// precision of the hand.
    pub tolerance: Option<f64>,
    /// The angle, in degrees, within which two directions are taken to be parallel.
    pub angle: f64,
    /// Distances are offered in multiples of this many millimetres.
    pub step: f64,
    /// How long the hand must hold still to accept an offer.
    pub hold_time: Duration,
    /// Relations that are never offered.
    pub ignored: Vec<Relation>,
    /// Whether cylinders on one axis must have one radius.
    pub equal_radii: bool,
    /// Whether the part stops where it runs into another.
    pub stop_on_contact: bool,
    /// Whether a search among many surfaces runs on a thread, so that no frame waits for it. Its
    /// offers then come some frames late.
    pub in_background: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            tolerance: None,
            angle: 8.0,
            step: 1.0,
            hold_time: Duration::from_millis(600),
            ignored: Vec::new(),
            equal_radii: false,
            stop_on_contact: false,
            in_background: true,
        }
    }
}

impl Settings {
    /// For a hand that is good to `precision` millimetres and holds a part of that `radius`.
    pub(crate) fn recognizer(&self, precision: f64, radius: f64) -> Recognizer {
        let mut recognizer = Recognizer::default();
        let linear = self.tolerance.unwrap_or(precision.min(MAX_TOLERANCE_SHARE * radius));
        (recognizer.tolerance.linear, recognizer.reach) = (linear, linear);
        recognizer.tolerance.angular = self.angle.to_radians();
        (recognizer.step, recognizer.far_distances) = (self.step, true);
        recognizer.filters = self.ignored.iter().copied().map(Filter::Without).collect();
        recognizer.filters.extend(self.equal_radii.then_some(Filter::EqualRadii));
        recognizer.filters.extend([Filter::Duplicates, Filter::Agreeing, Filter::Possible]);
        recognizer
    }
}
