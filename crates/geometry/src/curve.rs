//! The curves that sketches and paths are made of.

use nalgebra::{Isometry3, Point3};
use serde::{Deserialize, Serialize};

/// A bounded curve in space. Conics lie in the xy plane of their frame and start on its x axis.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Curve {
    /// A straight segment.
    Line { from: Point3<f64>, to: Point3<f64> },
    /// The circular arc through three points.
    Arc { from: Point3<f64>, through: Point3<f64>, to: Point3<f64> },
    /// A whole circle.
    Circle { frame: Isometry3<f64>, radius: f64 },
    /// A whole ellipse with these radii along x and y. Either may be the larger.
    Ellipse { frame: Isometry3<f64>, radii: [f64; 2] },
    /// The points `(radii[0] cos t, radii[1] sin t)` as t rises from `angles[0]` to `angles[1]`,
    /// give or take whole turns.
    EllipseArc { frame: Isometry3<f64>, radii: [f64; 2], angles: [f64; 2] },
    /// A B-spline with distinct `knots`. It has no `weights`, or one for each pole.
    Nurbs {
        poles: Vec<Point3<f64>>,
        weights: Vec<f64>,
        knots: Vec<f64>,
        multiplicities: Vec<u32>,
        degree: u32,
        periodic: bool,
    },
}

impl Curve {
    /// The same curve in another place.
    #[must_use]
    pub fn moved(&self, motion: &Isometry3<f64>) -> Self {
        let mut curve = self.clone();
        let points = match &mut curve {
            Self::Line { from, to } => vec![from, to],
            Self::Arc { from, through, to } => vec![from, through, to],
            Self::Nurbs { poles, .. } => poles.iter_mut().collect(),
            Self::Circle { frame, .. }
            | Self::Ellipse { frame, .. }
            | Self::EllipseArc { frame, .. } => {
                *frame = motion * *frame;
                Vec::new()
            }
        };
        points.into_iter().for_each(|point| *point = motion * *point);
        curve
    }
}
