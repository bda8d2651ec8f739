//! The ways in which a surface may give, and how readily.

use super::{Drive, Hold, Pose};
use crate::brep::across;
use crate::surface::{Unknowns, unknowns};
use crate::{Profile, Role, Vector};

/// What gives first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tier {
    /// A fillet or chamfer follows its supports.
    Blend,
    /// Any other face moves.
    Wall,
    /// A radius changes. A fillet's never does.
    Size,
}

impl Tier {
    /// The square of the least sensitivity that counts: below it a file's noise would be amplified.
    /// Where there is a choice, it also makes the later tiers move less.
    pub fn damping(self) -> f64 {
        match self {
            Self::Blend => 1e-7,
            Self::Wall => 3e-6,
            Self::Size => 3e-5,
        }
    }
}

/// When radii other than the edit's own may change.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Radii {
    #[default]
    Kept,
    /// After all else.
    Last,
    /// Before any wall moves.
    First,
}

/// Unknowns of one carrier that are freed together.
pub(super) struct Block {
    pub carrier: usize,
    pub tier: Tier,
    pub ways: Vec<Unknowns>,
}

impl Block {
    /// Those of a carrier that the drive does not hold.
    pub fn all(pose: &Pose<'_>, drive: &Drive, carrier: usize) -> Vec<Self> {
        let hold = drive.motions.get(&carrier).map_or(Hold::Loose, |(_, hold)| *hold);
        if hold == Hold::Whole {
            return Vec::new();
        }
        let (surface, role) = (pose.surface(carrier), pose.analysis.role(carrier));
        let shift = |along: Vector| unknowns(along, 0.0, 0.0);
        let (offset, ring) = (Unknowns::ith(3, 1.0), Unknowns::ith(4, 1.0));
        let axes = surface.analytic().map_or([Vector::x(), Vector::y(), Vector::z()], |own| {
            let [x, y] = across(&own.axes[2]);
            [x, y, own.axes[2]]
        });
        let [x, y, z] = axes.map(shift);
        let ways = match surface.profile() {
            Some(Profile::Plane) => vec![z],
            Some(Profile::Line { angle: 0.0, .. }) => vec![x, y],
            // Sliding a cone along its axis is an offset, which is better scaled when it is slim.
            Some(Profile::Line { .. }) => vec![x, y, offset],
            Some(Profile::Circle { major, .. }) if major != 0.0 => vec![x, y, z, ring],
            _ => vec![x, y, z],
        };
        let tier = if role != Role::Wall || hold == Hold::Size { Tier::Blend } else { Tier::Wall };
        let mut blocks = vec![Self { carrier, tier, ways }];
        let resizes = match role {
            Role::Wall => drive.radii != Radii::Kept,
            Role::FullRound => drive.radii == Radii::First,
            _ => false,
        };
        if resizes && hold == Hold::Loose && surface.radius().is_some() {
            let tier = if drive.radii == Radii::First { Tier::Blend } else { Tier::Size };
            blocks.push(Self { carrier, tier, ways: vec![offset] });
        }
        blocks
    }

    pub fn is(&self, other: &Self) -> bool {
        self.carrier == other.carrier && self.ways == other.ways
    }
}
