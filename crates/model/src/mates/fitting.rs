//! Finds the cylinder that a spline face is, as some programs store every face as a spline.

use nalgebra::{Matrix3, Matrix5, Point3, Vector3, Vector5};
use tugcad_constraints::rigid::Geometry;

use crate::FaceMesh;

/// A mesh's points lie on its face, so a true cylinder misses them by less than this many millimetres.
const MAX_MISS: f64 = 1e-4;
/// The sine by which a mesh's normal may lean along the axis.
const MAX_LEAN: f64 = 0.02;
/// The least mean square of the normals across their mean: about 20° of arc. Less fixes no axis.
const MIN_SPREAD: f64 = 0.01;
const ROUNDS: usize = 6;

/// The normals give a first axis, and Gauss-Newton then minimises `Σ (distance to the axis − r)²`.
pub(super) fn cylinder(mesh: &FaceMesh) -> Option<Geometry> {
    let (points, normals) = (&mesh.positions, &mesh.normals);
    let count = Some(points.len() as f64).filter(|count| *count >= 8.0)?;
    let moments =
        (normals.iter().map(|n| n * n.transpose()).sum::<Matrix3<f64>>() / count).symmetric_eigen();
    let mut axis: Vector3<f64> = moments.eigenvectors.column(moments.eigenvalues.imin()).into();
    let spread = moments.eigenvalues.sum() - moments.eigenvalues.min() - moments.eigenvalues.max();
    if spread < MIN_SPREAD || normals.iter().any(|normal| normal.dot(&axis).abs() > MAX_LEAN) {
        return None;
    }
    // Across the axis, p = c + r n, with r negative in a hole.
    let middle = points.iter().map(|point| point.coords).sum::<Vector3<f64>>() / count;
    let mean = normals.iter().sum::<Vector3<f64>>() / count;
    let signed =
        points.iter().zip(normals).map(|(p, n)| (p.coords - middle).dot(&(n - mean))).sum::<f64>()
            / normals.iter().map(|n| (n - mean).norm_squared()).sum::<f64>();
    let (mut center, mut radius) = (Point3::from(middle - mean * signed), signed.abs());
    for _ in 0..ROUNDS {
        let [u, v] = crate::across(&axis);
        let (mut matrix, mut gradient) = (Matrix5::<f64>::zeros(), Vector5::<f64>::zeros());
        for arm in points.iter().map(|point| point - center) {
            let (x, y, z) = (arm.dot(&u), arm.dot(&v), arm.dot(&axis));
            let row = Vector5::new(x, y, x * z, y * z, x.hypot(y)) / x.hypot(y);
            matrix += row * row.transpose();
            gradient += row * (x.hypot(y) - radius);
        }
        let step = matrix.cholesky()?.solve(&gradient);
        center += u * step[0] + v * step[1];
        (axis, radius) = ((axis + u * step[2] + v * step[3]).normalize(), radius + step[4]);
    }
    let fits =
        points.iter().all(|point| ((point - center).cross(&axis).norm() - radius).abs() < MAX_MISS);
    let cylinder = Geometry::cylinder(center, axis, radius);
    fits.then(|| if signed < 0.0 { cylinder.hollow() } else { cylinder })
}
