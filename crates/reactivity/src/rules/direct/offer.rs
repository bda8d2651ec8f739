//! One number of a direct edit that a drag may change, in the part's own frame.

use super::subject::Subject;
use nalgebra::Vector3;
use tugcad_direct::{Change, Edit, Pose};
use tugcad_model::ops::{DirectEdit, DirectNumber};
use tugcad_model::shortened;

/// One number that the hand may change.
#[derive(Clone)]
pub(super) struct Offer {
    /// What its edit's id starts with.
    pub(super) stem: &'static str,
    pub(super) title: String,
    pub(super) number: DirectNumber,
    /// The faces that its edit names.
    pub(super) faces: Vec<usize>,
    pub(super) is_feature: bool,
    /// Whether its faces are translated along `directions[0]`, and not offset.
    pub(super) is_pushed: bool,
    /// A size as it is now, or zero.
    pub(super) start: f64,
    /// Unit vectors along which it moves the held spot. Only a shift has several.
    pub(super) directions: Vec<Vector3<f64>>,
    /// How far the spot moves for each millimetre of the number.
    pub(super) rate: f64,
    /// The motions along `directions[0]` beyond which it leaves the hand to the next offer.
    pub(super) range: [f64; 2],
    /// Whether another such offer may take its place where it fails, and it theirs.
    pub(super) is_interchangeable: bool,
}

impl Offer {
    pub(super) fn new(
        stem: &'static str,
        title: impl Into<String>,
        number: DirectNumber,
        faces: Vec<usize>,
        normal: Vector3<f64>,
    ) -> Self {
        let (title, directions, range) = (title.into(), vec![normal], [f64::MIN, f64::MAX]);
        Self {
            stem,
            title,
            number,
            faces,
            is_feature: false,
            is_pushed: false,
            start: 0.0,
            directions,
            rate: 1.0,
            range,
            is_interchangeable: false,
        }
    }

    /// Its edit, which changes nothing yet.
    pub(super) fn edit(&self, subject: &Subject) -> DirectEdit {
        let id = format!("{}{}", self.stem, subject.number(self.faces[0]));
        let names = self.faces.iter().filter_map(|&face| subject.name(face)).collect();
        let along = subject.placement.motion.inverse_transform_vector(&self.directions[0]);
        DirectEdit {
            feature: self.is_feature,
            along: self.is_pushed.then(|| along.map(|part| shortened(part, 6, 1e-9)).into()),
            ..DirectEdit::new(id, names, self.number, shortened(self.start, 6, 1e-9))
        }
    }

    /// Whether its number is an offset along the normal, whose sign a cut turns round.
    pub(super) fn is_outward(&self) -> bool {
        !self.is_pushed && matches!(self.number, DirectNumber::Offset | DirectNumber::Stretch)
    }

    /// The part after its number has grown by `step`, to first order. A shift goes along `way`.
    pub(super) fn predicted<'a>(
        &self,
        subject: &'a Subject,
        way: &Vector3<f64>,
        step: f64,
    ) -> Option<Pose<'a>> {
        let analysis = subject.analysis();
        let whole = |&face: &usize| match self.number {
            _ if self.is_feature => {
                analysis.feature(face).map_or_else(Vec::new, |feature| feature.faces)
            }
            number if number.is_size() => analysis.sized_with(face),
            _ => vec![face],
        };
        let change = match self.number {
            DirectNumber::Offset if !self.is_pushed => Change::Offset(step),
            DirectNumber::Offset | DirectNumber::Shift => Change::Move(way * step),
            DirectNumber::Diameter => Change::Radius((self.start + step) / 2.0),
            DirectNumber::Radius => Change::Radius(self.start + step),
            DirectNumber::Distance => Change::Distance(self.start + step),
            DirectNumber::Stretch => Change::Stretch { by: step, cut: None },
        };
        let faces: Vec<_> = self.faces.iter().flat_map(whole).collect();
        faces.first()?;
        Edit::new(faces, change).predict(analysis).ok()
    }
}

/// A change too small to squeeze any edge out, in millimetres.
pub(super) const NUDGE: f64 = 1e-3;
