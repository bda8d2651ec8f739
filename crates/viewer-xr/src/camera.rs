//! A window's camera: it turns about the model's z axis and tilts, so the horizon stays level.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use nalgebra::{Isometry3, Matrix4, Point3, Similarity3, UnitQuaternion, Vector2, Vector3};
use tugcad_editor::Input;
use tugcad_editor::scene::View;

use crate::draw::{Eye, Grid};

/// The tangent of half the view's height: a long lens, which keeps parallel edges near parallel.
const LENS: f64 = 0.24;
/// The share of the view that a fitted model fills.
const FILL: f64 = 0.78;
const RADIANS_PER_PIXEL: f64 = 0.008;
/// What an empty document shows.
const EMPTY: [Point3<f64>; 2] = [Point3::new(-50.0, -50.0, 0.0), Point3::new(50.0, 50.0, 20.0)];

pub type Bounds = Option<[Point3<f64>; 2]>;

/// Places on the screen are in logical pixels from the view's top left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    target: Point3<f64>,
    distance: f64,
    /// About z; zero looks from the front.
    turn: f64,
    /// Above the horizon.
    tilt: f64,
    pub parallel: bool,
    pub size: Vector2<f64>,
}

impl Default for Camera {
    fn default() -> Self {
        let size = Vector2::new(800.0, 600.0);
        Self {
            target: Point3::origin(),
            distance: 1.0,
            turn: 0.0,
            tilt: 0.0,
            parallel: false,
            size,
        }
        .looking(View::Isometric, None)
    }
}

impl Camera {
    /// This camera, turned to `view` and taking in all of `bounds`.
    pub fn looking(mut self, view: View, bounds: Bounds) -> Self {
        (self.turn, self.tilt) = match view {
            View::Front => (0.0, 0.0),
            View::Back => (PI, 0.0),
            View::Left => (-FRAC_PI_2, 0.0),
            View::Right => (FRAC_PI_2, 0.0),
            View::Top => (0.0, FRAC_PI_2),
            View::Bottom => (0.0, -FRAC_PI_2),
            // A little off the true diagonal, where a cube's far and near corners would coincide.
            View::Isometric => (0.62, 0.52),
            _ => (self.turn, self.tilt),
        };
        let [low, high] =
            bounds.filter(|[low, high]| (high - low).norm().is_normal()).unwrap_or(EMPTY);
        self.target = nalgebra::center(&low, &high);
        let lens = Vector2::new(self.size.x / self.size.y, 1.0) * LENS * FILL;
        let distances = (0..8).map(|corner| {
            let side = Vector3::from_fn(|axis, _| f64::from(corner >> axis & 1) - 0.5);
            let seen = self.rotation().inverse() * (high - low).component_mul(&side);
            seen.xy().component_div(&lens).amax() + seen.z
        });
        self.distance = distances.fold((high - low).norm(), f64::max);
        self
    }

    /// This camera, looking against `normal` and taking in all of `bounds`.
    pub fn facing(mut self, normal: Vector3<f64>, bounds: Bounds) -> Self {
        self.tilt = normal.z.clamp(-1.0, 1.0).asin();
        self.turn = if normal.xy().norm() < 1e-6 { 0.0 } else { normal.x.atan2(-normal.y) };
        self.looking(View::Fit, bounds)
    }

    /// From the eye's axes to the model's.
    pub fn rotation(&self) -> UnitQuaternion<f64> {
        UnitQuaternion::from_euler_angles(FRAC_PI_2 - self.tilt, 0.0, self.turn)
    }

    fn pose(&self) -> Isometry3<f64> {
        let position = self.target + self.rotation() * Vector3::z() * self.distance;
        Isometry3::from_parts(position.into(), self.rotation())
    }

    /// The size of a logical pixel at the target.
    pub fn pixel(&self) -> f64 {
        2.0 * LENS * self.distance / self.size.y
    }

    /// The point at the target's depth that is seen at `place`.
    fn under(&self, place: Vector2<f64>) -> Point3<f64> {
        let offset = (place - self.size / 2.0) * self.pixel();
        self.target + self.rotation() * Vector3::new(offset.x, -offset.y, 0.0)
    }

    /// Moves the target to the depth of `spot`, which leaves the picture as it is. Panning and
    /// zooming then go at that spot's pace.
    pub fn focus_on(&mut self, spot: &Point3<f64>) {
        let depth = -self.pose().inverse_transform_point(spot).z;
        if depth > 1e-3 && !self.parallel {
            self.target = self.pose() * Point3::new(0.0, 0.0, -depth);
            self.distance = depth;
        }
    }

    /// Turns about `pivot`, which stays where it is seen.
    pub fn orbit(&mut self, pixels: Vector2<f64>, pivot: &Point3<f64>) {
        let from_pivot = self.rotation().inverse() * (self.target - pivot);
        self.turn -= pixels.x * RADIANS_PER_PIXEL;
        self.tilt = (self.tilt + pixels.y * RADIANS_PER_PIXEL).clamp(-FRAC_PI_2, FRAC_PI_2);
        self.target = pivot + self.rotation() * from_pivot;
    }

    pub fn pan(&mut self, pixels: Vector2<f64>) {
        self.target = self.under(self.size / 2.0 - pixels);
    }

    /// Comes `factor` times nearer; what is seen at `place` stays there.
    pub fn zoom(&mut self, factor: f64, place: Vector2<f64>) {
        let distance = (self.distance / factor).clamp(1e-2, 1e8);
        if distance.is_finite() {
            let fixed = self.under(place);
            self.target = fixed + (self.target - fixed) * (distance / self.distance);
            self.distance = distance;
        }
    }

    /// The camera `share` of the way to `goal`.
    pub fn towards(&self, goal: &Self, share: f64) -> Self {
        let shorter_way = (goal.turn - self.turn + PI).rem_euclid(TAU) - PI;
        Self {
            target: self.target.lerp(&goal.target, share),
            distance: self.distance * (goal.distance / self.distance).powf(share),
            turn: self.turn + shorter_way * share,
            tilt: self.tilt + (goal.tilt - self.tilt) * share,
            ..*self
        }
    }

    pub fn target(&self) -> Point3<f64> {
        self.target
    }

    pub fn grid(&self) -> Grid {
        Grid::under(self.target, 0.55 * self.distance)
    }

    /// The nearest and the farthest depth that is drawn.
    fn depths(&self, bounds: Bounds) -> [f64; 2] {
        let [low, high] = bounds.unwrap_or(EMPTY);
        let model = (low - self.target).norm() + (high - low).norm();
        let reach = 2.0 * model.max(self.distance + self.target.z.abs());
        let near = if self.parallel { self.distance - reach } else { 0.03 * self.distance };
        [near, self.distance + reach]
    }

    pub fn eye(&self, bounds: Bounds, scale: f32) -> Eye {
        let [near, far] = self.depths(bounds);
        let half = self.size * self.pixel() / 2.0;
        let projection = if self.parallel {
            Matrix4::new_orthographic(-half.x, half.x, -half.y, half.y, near, far)
        } else {
            Matrix4::new_perspective(half.x / half.y, 2.0 * LENS.atan(), near, far)
        };
        let model_to_eye = Similarity3::from_isometry(self.pose().inverse(), 1.0);
        Eye { model_to_eye, room_to_eye: None, projection, scale }
    }

    /// The mouse at `place`, as the editor takes it.
    pub fn pointer(
        &self,
        place: Vector2<f64>,
        bounds: Bounds,
        to_room: &Similarity3<f64>,
    ) -> Input {
        let (through, eye) = (self.under(place), self.pose() * Point3::origin());
        let (origin, pixel_size, pixel_angle) = if self.parallel {
            let ahead = (self.target - eye) / self.distance;
            (through - ahead * (self.distance - self.depths(bounds)[0]), self.pixel(), 0.0)
        } else {
            (eye, 0.0, self.pixel() / self.distance)
        };
        Input::Pointer {
            origin: to_room * origin,
            direction: (to_room * (through - origin)).normalize(),
            pixel_size: pixel_size * to_room.scaling(),
            pixel_angle,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SPOT: Point3<f64> = Point3::new(12.0, -7.0, 9.0);

    fn place(camera: &Camera, point: &Point3<f64>) -> Vector2<f64> {
        Vector2::from(camera.eye(None, 1.0).project(point).unwrap()).component_mul(&camera.size)
    }

    /// Checks, in both projections, how far a move of the camera carries the spot on the screen.
    fn check(change: impl Fn(&mut Camera, Vector2<f64>), expected: [f64; 2]) {
        for parallel in [false, true] {
            let mut camera = Camera { parallel, ..Camera::default() };
            let before = place(&camera, &SPOT);
            camera.focus_on(&SPOT);
            change(&mut camera, before);
            let moved = place(&camera, &SPOT) - before;
            assert!((moved - Vector2::from(expected)).norm() < 1e-6, "{moved} {parallel}");
        }
    }

    #[test]
    fn the_spot_under_the_cursor_stays_there() {
        check(|camera, cursor| camera.zoom(3.0, cursor), [0.0, 0.0]);
        check(|camera, _| camera.orbit(Vector2::new(70.0, -30.0), &SPOT), [0.0, 0.0]);
        check(|camera, _| camera.pan(Vector2::new(70.0, -30.0)), [70.0, -30.0]);
    }

    #[test]
    fn the_pointer_runs_through_what_is_seen_under_it() {
        for parallel in [false, true] {
            let camera = Camera { parallel, ..Camera::default() };
            let pointer = camera.pointer(place(&camera, &SPOT), None, &Similarity3::identity());
            let Input::Pointer { origin, direction, .. } = pointer else { panic!() };
            assert!(((SPOT - origin).normalize() - direction).norm() < 1e-9);
        }
    }

    #[test]
    fn a_fitted_model_fills_a_narrow_view() {
        let bounds = [Point3::new(100.0, 0.0, 0.0), Point3::new(900.0, 10.0, 20.0)];
        let narrow = Camera { size: Vector2::new(300.0, 900.0), ..Camera::default() };
        let camera = narrow.looking(View::Front, Some(bounds));
        assert!((place(&camera, &bounds[0]).x - 150.0 * (1.0 - FILL)).abs() < 1e-6);
    }
}
