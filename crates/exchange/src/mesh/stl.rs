use super::welded::Scene;
use tugcad_model::Snapshot;

/// Binary STL, in millimetres. The format has no names or colours.
pub fn stl(snapshot: &Snapshot) -> Vec<u8> {
    let scene = Scene::of(snapshot);
    let count: usize =
        scene.parts.iter().map(|&(_, mesh)| scene.meshes[mesh].1.triangles.len()).sum();
    let mut file = format!("{:80}", "tugcad, in millimetres").into_bytes();
    file.extend((count as u32).to_le_bytes());
    for &(part, mesh) in &scene.parts {
        let mesh = &scene.meshes[mesh].1;
        for corners in &mesh.triangles {
            let [a, b, c] = corners.map(|at| (part.placement * mesh.points[at as usize]).coords);
            let normal = (b - a).cross(&(c - a)).try_normalize(0.0).unwrap_or_default();
            file.extend(
                [normal, a, b, c].iter().flatten().flat_map(|&value| (value as f32).to_le_bytes()),
            );
            file.extend([0; 2]);
        }
    }
    file
}
