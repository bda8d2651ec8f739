//! A point of view.

use nalgebra::{Isometry3, Matrix3, Matrix4, Point3, Similarity3, Vector3};

/// From where and through what lens the scene is drawn. The eye looks along its own -z, with y up.
#[derive(Clone, Debug)]
pub struct Eye {
    pub model_to_eye: Similarity3<f64>,
    /// For an eye in a headset, which also sees the room.
    pub room_to_eye: Option<Isometry3<f64>>,
    pub projection: Matrix4<f64>,
    /// Pixels to a logical pixel, which sets the width of lines.
    pub scale: f32,
}

impl Eye {
    /// The angle that a logical pixel takes up in a headset: text is then about a degree high.
    pub const HEADSET_PIXEL: f64 = 0.0013;

    /// A degree in those pixels, which no font in a headset is smaller than.
    pub const DEGREE: f32 = 13.5;
    /// The nearest and the farthest that an eye in a headset sees, in metres.
    pub const ROOM_DEPTHS: [f64; 2] = [0.03, 100.0];

    /// An eye at `pose` in the room. The edges of its view are at these tangents to the left,
    /// right, bottom and top; it is drawn `height` pixels high.
    pub fn in_room(
        pose: &Isometry3<f64>,
        [left, right, bottom, top]: [f64; 4],
        height: u32,
        model_to_room: &Similarity3<f64>,
    ) -> Self {
        let [near, far] = Self::ROOM_DEPTHS;
        let mut projection = Matrix4::new_perspective(1.0, 1.0, near, far);
        for (axis, low, high) in [(0, left, right), (1, bottom, top)] {
            projection[(axis, axis)] = 2.0 / (high - low);
            projection[(axis, 2)] = (high + low) / (high - low);
        }
        let pixels_to_a_radian = f64::from(height) / (top - bottom);
        Self {
            model_to_eye: pose.inverse() * model_to_room,
            room_to_eye: Some(pose.inverse()),
            projection,
            scale: (Self::HEADSET_PIXEL * pixels_to_a_radian).max(0.6) as f32,
        }
    }

    /// Where a point of the model is seen, as shares of the view's width and height from its top
    /// left. None behind the eye.
    pub fn project(&self, point: &Point3<f64>) -> Option<[f64; 2]> {
        let clip = self.projection * (self.model_to_eye * point).to_homogeneous();
        (clip.w > 0.0).then(|| [0.5 + 0.5 * clip.x / clip.w, 0.5 - 0.5 * clip.y / clip.w])
    }

    /// The directions to the key light and to the sky. A window's light turns with the camera; a
    /// room's stays put, or shading would swim as the head turns.
    pub(super) fn lights(&self) -> [Vector3<f64>; 2] {
        match &self.room_to_eye {
            Some(room) => [room * Vector3::new(-0.4, 0.8, 0.45).normalize(), room * Vector3::y()],
            None => [Vector3::new(-0.42, 0.66, 0.62).normalize(), Vector3::y()],
        }
    }

    /// Turns a place on the screen, as (x, y, 1), into a direction whose y points to the sky.
    pub(super) fn screen_to_direction(&self) -> Matrix3<f64> {
        let Some(room) = &self.room_to_eye else {
            return Matrix3::from_diagonal(&Vector3::new(0.0, 0.7, 1.0));
        };
        let mut to_eye = -Matrix3::identity();
        for axis in 0..2 {
            to_eye[(axis, axis)] = 1.0 / self.projection[(axis, axis)];
            to_eye[(axis, 2)] = self.projection[(axis, 2)] / self.projection[(axis, axis)];
        }
        room.rotation.inverse().to_rotation_matrix() * to_eye
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lopsided_lens_puts_its_edges_at_the_pictures_edges() {
        let pose = Isometry3::translation(1.0, 2.0, 3.0);
        let eye = Eye::in_room(&pose, [-1.2, 0.8, -0.9, 0.5], 100, &Similarity3::identity());
        for (tangents, expected) in [([-1.2, 0.5], [0.0, 0.0]), ([0.8, -0.9], [1.0, 1.0])] {
            let point = pose * Point3::new(2.0 * tangents[0], 2.0 * tangents[1], -2.0);
            let [x, y] = eye.project(&point).unwrap();
            assert!((x - expected[0]).hypot(y - expected[1]) < 1e-12, "{x} {y}");
        }
    }
}
