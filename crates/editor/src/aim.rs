//! Where the wand or the mouse points, and where it takes a spot that it holds.

use nalgebra::{Point3, Unit, UnitQuaternion, Vector3};

/// The share of the hand's motion that counts in precision mode.
pub(crate) const PRECISION_GAIN: f64 = 0.2;

/// A ray in the model's space, with the cone around it that counts as a hit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Aim {
    pub origin: Point3<f64>,
    pub direction: Unit<Vector3<f64>>,
    /// The cone's radius at `origin`.
    pub width: f64,
    /// How much that grows for each millimetre along the ray.
    pub spread: f64,
    /// How far snaps reach, as a share of the cone: less in precision mode, zero when they are off.
    pub snap: f64,
    pub wand: Option<WandAim>,
}

/// What a wand has beyond a ray.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct WandAim {
    pub rotation: UnitQuaternion<f64>,
    /// How near its tip must be to touch something.
    pub reach: f64,
}

/// What a held spot can move in. A mouse has only two dimensions, and needs this for the third.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Guide {
    Along(Unit<Vector3<f64>>),
    /// The plane with this normal.
    Across(Unit<Vector3<f64>>),
    Free,
}

impl Aim {
    /// How far from the ray a thing near `spot` may be, and still be meant.
    pub fn tolerance_at(&self, spot: &Point3<f64>) -> f64 {
        (self.width + self.spread * self.depth_of(spot).abs()).max(1e-6)
    }

    /// Of some things at spots, the one that the ray misses least, by `reach` tolerances at most.
    pub fn nearest<T>(
        &self,
        things: impl IntoIterator<Item = (T, Point3<f64>)>,
        reach: f64,
    ) -> Option<(T, Point3<f64>)> {
        let near = things.into_iter().filter(|(_, spot)| self.miss(spot) <= reach);
        near.min_by(|a, b| self.miss(&a.1).total_cmp(&self.miss(&b.1)))
    }

    /// The nearest round length that a hand can tell from its neighbours, near `spot`.
    pub fn rounded(&self, length: f64, spot: &Point3<f64>) -> f64 {
        let step = self.step_at(spot);
        tidy((length / step).round() * step)
    }

    /// The step between round lengths: 1, 2 or 5 times a power of ten.
    pub fn step_at(&self, spot: &Point3<f64>) -> f64 {
        let most = (0.6 * self.snap * self.tolerance_at(spot)).max(1e-3);
        let decade = 10f64.powf(most.log10().floor());
        [5.0, 2.0]
            .into_iter()
            .map(|times| times * decade)
            .find(|step| *step <= most)
            .unwrap_or(decade)
    }

    pub fn depth_of(&self, spot: &Point3<f64>) -> f64 {
        (spot - self.origin).dot(&self.direction)
    }

    pub fn at(&self, depth: f64) -> Point3<f64> {
        self.origin + self.direction.scale(depth)
    }

    /// By how many tolerances the ray misses `spot`.
    pub fn miss(&self, spot: &Point3<f64>) -> f64 {
        (self.at(self.depth_of(spot)) - spot).norm() / self.tolerance_at(spot)
    }

    /// Where the ray meets a plane; a wand that touches the plane means the spot under its tip.
    pub fn on_plane(&self, origin: &Point3<f64>, normal: &Vector3<f64>) -> Option<Point3<f64>> {
        let height = (self.origin - origin).dot(normal);
        if self.wand.is_some_and(|wand| height.abs() < wand.reach) {
            return Some(self.origin - normal * height);
        }
        let slope = self.direction.dot(normal);
        let depth = -height / slope;
        (slope.abs() > 0.02 && depth > 0.0).then(|| self.at(depth))
    }

    /// The point of a line that is nearest to the ray, unless the ray runs along the line.
    pub fn on_line(&self, origin: &Point3<f64>, along: &Vector3<f64>) -> Option<Point3<f64>> {
        let across = along - self.direction.scale(self.direction.dot(along));
        let squared = across.norm_squared();
        (squared > 4e-4).then(|| origin + along * ((self.origin - origin).dot(&across) / squared))
    }
}

/// A spot that the wand or the mouse holds.
#[derive(Clone, Debug)]
pub(crate) struct HandMotion {
    pub start: Point3<f64>,
    /// Where the hand wants the spot.
    pub wanted: Point3<f64>,
    /// How the hand has turned since the start.
    pub turn: UnitQuaternion<f64>,
    first: Aim,
    last: Aim,
    /// The motion that precision mode has left out, kept so that leaving the mode makes no jump.
    slip: Vector3<f64>,
}

impl HandMotion {
    pub fn new(start: Point3<f64>, aim: Aim) -> Self {
        let turn = UnitQuaternion::identity();
        Self { start, wanted: start, turn, first: aim, last: aim, slip: Vector3::zeros() }
    }

    pub fn is_wand(&self) -> bool {
        self.first.wand.is_some()
    }

    /// The size that a few pixels have at the spot.
    pub fn tolerance(&self) -> f64 {
        self.first.tolerance_at(&self.start)
    }

    /// Whether `aim` is too far from the press for this to be a click.
    pub fn is_dragged_by(&self, aim: &Aim) -> bool {
        let twist =
            self.first.wand.zip(aim.wand).map_or(0.0, |(a, b)| a.rotation.angle_to(&b.rotation));
        twist > 0.1
            || self
                .travel(aim, Guide::Free)
                .is_some_and(|travel| travel.norm() > 0.6 * self.tolerance())
    }

    /// Whether it is further than the jolt of pulling a trigger could take it.
    pub fn is_dragged_far_by(&self, aim: &Aim) -> bool {
        self.travel(aim, Guide::Free).is_some_and(|travel| travel.norm() > 2.5 * self.tolerance())
    }

    pub fn follow(&mut self, aim: &Aim, guide: Guide, gain: f64) {
        let Some(travel) = self.travel(aim, guide) else { return };
        if let Some(before) = self.travel(&self.last, guide) {
            self.slip += (travel - before) * (1.0 - gain);
        }
        self.wanted = self.start + travel - self.slip;
        if let (Some(before), Some(now)) = (self.last.wand, aim.wand) {
            let step = (now.rotation * before.rotation.inverse()).scaled_axis();
            self.turn = UnitQuaternion::new(step * gain) * self.turn;
            self.turn.renormalize();
        }
        self.last = *aim;
    }

    /// How far `aim` takes the spot at full gain. A wand carries it as on the end of a stick.
    fn travel(&self, aim: &Aim, guide: Guide) -> Option<Vector3<f64>> {
        if let (Some(first), Some(now)) = (self.first.wand, aim.wand) {
            let stick = now.rotation * first.rotation.inverse() * (self.start - self.first.origin);
            return Some(aim.origin + stick - self.start);
        }
        let between = |project: &dyn Fn(&Aim) -> Option<Point3<f64>>| {
            project(&self.first).map(|first| project(aim).map(|now| now - first))
        };
        let guided = match guide {
            Guide::Along(line) => between(&|aim| aim.on_line(&self.start, &line)),
            Guide::Across(normal) => between(&|aim| aim.on_plane(&self.start, &normal)),
            Guide::Free => None,
        };
        // A guide that is seen end-on gives way to the plane of the screen.
        guided
            .or_else(|| between(&|aim| aim.on_plane(&self.start, &self.first.direction)))
            .flatten()
    }
}

/// `value` without the noise of arithmetic, which a document is better without.
pub(crate) fn tidy(value: f64) -> f64 {
    tugcad_model::rounded(value, 9)
}
