//! The point of a face, edge or vertex that is nearest to another.

use nalgebra::{Point3, Vector3};
use parry3d_f64::math::Vector;
use parry3d_f64::query::{PointQuery, PointQueryWithLocation};
use parry3d_f64::shape::{Segment, Triangle};
use tugcad_kernel::{Carrier, Entity, FaceMesh, FaceShape, Kind, Solid};

pub(crate) fn to_parry(point: &Point3<f64>) -> Vector {
    Vector::new(point.x, point.y, point.z)
}

pub(crate) fn from_parry(point: Vector) -> Point3<f64> {
    Point3::new(point.x, point.y, point.z)
}

pub(crate) fn triangle(mesh: &FaceMesh, index: usize) -> Triangle {
    let [a, b, c] = mesh.triangles[index].map(|corner| to_parry(&mesh.positions[corner as usize]));
    Triangle::new(a, b, c)
}

pub(crate) fn on_segment(ends: &[Point3<f64>], point: &Point3<f64>) -> Point3<f64> {
    let segment = Segment::new(to_parry(&ends[0]), to_parry(&ends[1]));
    from_parry(segment.project_local_point(to_parry(point), true).point)
}

/// The item with the least cost.
pub(crate) fn least<T>(items: impl IntoIterator<Item = T>, cost: impl Fn(&T) -> f64) -> Option<T> {
    let costed = items.into_iter().map(|item| (cost(&item), item));
    costed.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, item)| item)
}

/// A triangle's corners, each with its weight.
type Weights = [(usize, f64); 3];

/// The nearest point of a mesh.
fn on_mesh(mesh: &FaceMesh, point: &Point3<f64>) -> Option<(Point3<f64>, Weights)> {
    let feet = (0..mesh.triangles.len()).map(|index| {
        (index, triangle(mesh, index).project_local_point_and_get_location(to_parry(point), true))
    });
    let (index, (foot, location)) =
        least(feet, |(_, (foot, _))| foot.point.distance_squared(to_parry(point)))?;
    let weights = location.barycentric_coordinates().unwrap_or([1.0 / 3.0; 3]);
    let corners = [0, 1, 2].map(|at| (mesh.triangles[index][at] as usize, weights[at]));
    Some((from_parry(foot.point), corners))
}

/// The nearest point of an entity's mesh, in the solid's own frame.
pub(crate) fn on_entity(solid: &Solid, entity: Entity, point: &Point3<f64>) -> Point3<f64> {
    let found = match entity.kind {
        Kind::Face => on_mesh(&solid.faces[entity.index].mesh, point).map(|(foot, _)| foot),
        Kind::Edge => {
            let segments = solid.edges[entity.index].polyline.points.windows(2);
            least(segments.map(|ends| on_segment(ends, point)), |foot| (foot - point).norm())
        }
        Kind::Vertex => None,
    };
    found.unwrap_or_else(|| solid.measure(entity).point)
}

/// How far outside a face's surface a point of the solid's own frame is, and the outward normal
/// there. It is exact for analytic surfaces. For others the mesh is bent to its normals, which
/// leaves far less error than its flat triangles have.
pub fn distance_to_face(face: &FaceShape, point: &Point3<f64>) -> Option<(f64, Vector3<f64>)> {
    if let Some(carrier) = Carrier::from_surface(&face.surface) {
        return Some(carrier.distance(point));
    }
    let FaceMesh { positions, normals, .. } = &face.mesh;
    let (foot, corners) = on_mesh(&face.mesh, point)?;
    let normal: Vector3<f64> = corners.iter().map(|&(at, weight)| normals[at] * weight).sum();
    let normal = normal.try_normalize(0.0)?;
    let rise = |&(at, weight): &(usize, f64)| weight * normals[at].dot(&(positions[at] - foot));
    Some((normal.dot(&(point - foot)) - corners.iter().map(rise).sum::<f64>() / 2.0, normal))
}
