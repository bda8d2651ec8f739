//! The point of a face, edge or vertex that is nearest to another.

use crate::lists::least;
use nalgebra::{Point3, Vector3};
use parry3d_f64::query::PointQueryWithLocation;
use parry3d_f64::shape::Triangle;
use tugcad_constraints::rigid::{from_parry, to_parry};
use tugcad_model::{Carrier, Entity, FaceMesh, FaceShape, Kind, Solid, nearest_on};

pub(crate) fn triangle(mesh: &FaceMesh, index: usize) -> Triangle {
    let [a, b, c] = mesh.triangles[index].map(|corner| to_parry(&mesh.positions[corner as usize]));
    Triangle::new(a, b, c)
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
            nearest_on(&solid.edges[entity.index].polyline.points, point).map(|(_, foot)| foot)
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
