//! Bare hands: the palm aims, and the thumb meeting a fingertip presses.

use nalgebra::{Point3, Translation3};
use openxr::{self as xr, HandJoint};
use tugcad_editor::Buttons;

use super::bindings::{Control, GRIP, SELECT};
use super::hands::{Reading, Source};
use super::{isometry, located};

/// The gaps between the skins of two fingertips, in metres, at which a pinch begins and ends.
const CLOSED: f64 = 0.008;
const OPEN: f64 = 0.022;
const PINCHES: [(Control, HandJoint); 2] =
    [(SELECT, HandJoint::INDEX_TIP), (GRIP, HandJoint::MIDDLE_TIP)];
/// From the palm to about where a pinch closes. Fingertips themselves would jerk the ray just as
/// they press.
const PALM_TO_RAY: Translation3<f64> = Translation3::new(0.0, -0.04, -0.06);
/// The joints of each finger are numbered from its root to its tip.
const FINGERS: [std::ops::Range<usize>; 5] = [2..6, 6..11, 11..16, 16..21, 21..26];

pub struct Fingers {
    tracker: xr::HandTracker,
    pinch: Option<(Control, HandJoint)>,
}

impl Fingers {
    pub fn new(tracker: xr::HandTracker) -> Self {
        Self { tracker, pinch: None }
    }

    /// None while the hand is not seen. Otherwise its fingers are added to `drawn`.
    pub fn read(
        &mut self,
        room: &xr::Space,
        time: xr::Time,
        drawn: &mut Vec<Vec<Point3<f64>>>,
    ) -> xr::Result<Option<Reading>> {
        let joints = room.locate_hand_joints(&self.tracker, time)?;
        let seen = joints.and_then(|joints| {
            let palm = joints[HandJoint::PALM];
            Some((joints, located(palm.pose, palm.location_flags)?))
        });
        let Some((joints, palm)) = seen else { return Ok(None) };
        let place = |joint: &xr::HandJointLocation| isometry(joint.pose) * Point3::origin();
        let gap = |(_, tip): &(Control, HandJoint)| {
            let (thumb, tip) = (&joints[HandJoint::THUMB_TIP], &joints[*tip]);
            (place(thumb) - place(tip)).norm() - f64::from(thumb.radius + tip.radius)
        };
        let nearest = PINCHES.into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b)));
        self.pinch =
            self.pinch.filter(|held| gap(held) < OPEN).or(nearest.filter(|it| gap(it) < CLOSED));

        let wrist = &joints[HandJoint::WRIST];
        drawn.extend(
            FINGERS.map(|finger| [wrist].into_iter().chain(&joints[finger]).map(place).collect()),
        );
        let held = self.pinch.iter().map(|(control, _)| *control).collect();
        let (pose, fingertip) = (palm * PALM_TO_RAY, Some(place(&joints[HandJoint::INDEX_TIP])));
        Ok(Some(Reading {
            source: Source::Fingers,
            buttons: Buttons::None,
            pose,
            held,
            stick: [0.0; 2],
            fingertip,
        }))
    }
}
