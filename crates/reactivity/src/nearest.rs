//! The point of a face, edge or vertex that is nearest to another.

use crate::Shown;
use crate::lists::least;
use nalgebra::{Point3, Vector3};
use parry3d_f64::query::{PointQuery, PointQueryWithLocation};
use parry3d_f64::shape::{TriMesh, Triangle};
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

impl Shown {
    /// How far a point of the world is from an entity as it is drawn. For a face it is measured
    /// along the normal, since a drag may trim a face away from the spot.
    pub(crate) fn gap(&self, entity: Entity, point: &Point3<f64>) -> f64 {
        let point = self.placement.inverse_transform_point(point);
        let gap = match entity.kind {
            Kind::Face => {
                let mesh = self.face(entity.index).1;
                on_mesh(mesh, &point)
                    .map(|(foot, corners)| mesh.normals[corners[0].0].dot(&(point - foot)).abs())
            }
            Kind::Edge => {
                nearest_on(self.edge(entity.index).1, &point).map(|(_, foot)| (point - foot).norm())
            }
            Kind::Vertex => Some((point - self.vertex(entity.index)).norm()),
        };
        gap.unwrap_or(f64::INFINITY)
    }

    /// How far each of some points of the world is from the part as it is drawn.
    pub fn distances(&self, points: impl IntoIterator<Item = Point3<f64>>) -> Vec<f64> {
        let meshes = (0..self.part.solid.faces.len()).map(|face| self.face(face).1);
        let all = meshes.flat_map(|mesh| (0..mesh.triangles.len()).map(|at| triangle(mesh, at)));
        let (vertices, indices): (Vec<_>, Vec<_>) = all
            .zip(0u32..)
            .map(|(it, at)| ([it.a, it.b, it.c], [3 * at, 3 * at + 1, 3 * at + 2]))
            .unzip();
        let mesh = TriMesh::new(vertices.concat(), indices).ok();
        let distance = |point: Point3<f64>| {
            let point = to_parry(&self.placement.inverse_transform_point(&point));
            mesh.as_ref().map_or(f64::INFINITY, |mesh| mesh.distance_to_local_point(point, true))
        };
        points.into_iter().map(distance).collect()
    }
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
