//! The reference space that is the editor's room.

use nalgebra::Isometry3;
use openxr::{self as xr, ReferenceSpaceType};

use super::{STEREO, Session, isometry};

pub struct RoomSpace {
    pub space: xr::Space,
    pub kind: ReferenceSpaceType,
    /// LOCAL, until STAGE has shown that it can be located: a runtime may list it and never do so.
    fallback: Option<xr::Space>,
    /// When the user's recentring takes effect.
    changes_at: Option<xr::Time>,
}

/// Where the eyes are.
pub struct Views {
    pub eyes: [xr::View; 2],
    pub head: Isometry3<f64>,
}

impl RoomSpace {
    pub fn new(session: &Session) -> xr::Result<Self> {
        let create = |kind| session.create_reference_space(kind, xr::Posef::IDENTITY);
        let has_stage = session.enumerate_reference_spaces()?.contains(&ReferenceSpaceType::STAGE);
        let kind = if has_stage { ReferenceSpaceType::STAGE } else { ReferenceSpaceType::LOCAL };
        let fallback = has_stage.then(|| create(ReferenceSpaceType::LOCAL)).transpose()?;
        // A new session has a new room, so the model is placed afresh in its first focused frame.
        Ok(Self { space: create(kind)?, kind, fallback, changes_at: Some(xr::Time::from_nanos(0)) })
    }

    /// None while the head is not tracked.
    pub fn locate(&mut self, session: &Session, time: xr::Time) -> xr::Result<Option<Views>> {
        let mut views = locate(session, &self.space, time)?;
        if let (None, Some(local)) = (&views, &self.fallback) {
            views = locate(session, local, time)?;
            if let Some(local) = self.fallback.take_if(|_| views.is_some()) {
                (self.space, self.kind) = (local, ReferenceSpaceType::LOCAL);
            }
        }
        self.fallback.take_if(|_| views.is_some());
        Ok(views)
    }

    /// Notes that a space is about to move. Recentring moves LOCAL, whichever the room is.
    pub fn will_change(&mut self, time: xr::Time) {
        self.changes_at = Some(time);
    }

    /// Whether that has happened since this was last asked.
    pub fn has_changed(&mut self, now: xr::Time) -> bool {
        self.changes_at.take_if(|time| time.as_nanos() <= now.as_nanos()).is_some()
    }
}

fn locate(session: &Session, space: &xr::Space, time: xr::Time) -> xr::Result<Option<Views>> {
    let (known, eyes) = session.locate_views(STEREO, time, space)?;
    let located = xr::ViewStateFlags::ORIENTATION_VALID | xr::ViewStateFlags::POSITION_VALID;
    let eyes = <[xr::View; 2]>::try_from(eyes).ok().filter(|_| known.contains(located));
    Ok(eyes.map(|eyes @ [left, right]| Views {
        eyes,
        head: isometry(left.pose).lerp_slerp(&isometry(right.pose), 0.5),
    }))
}
