//! Divides a solid's mesh where it strays from the true surface, with no call to the kernel.
//!
//! Each round halves every side that sags by too much. A side on one of the solid's edges takes its
//! middle from that edge, so the faces that meet there stay joined.

use nalgebra::{Point3, Vector3};
use rustc_hash::FxHashMap;
use tugcad_model::{EdgeCurve, FaceMesh, Solid, Surface};

/// Each round leaves a quarter of the sag. After these, the middles' own error is the larger.
const MAX_ROUNDS: usize = 3;

/// A solid's faces and edges, in their own order.
#[derive(Debug)]
pub(super) struct FineMesh {
    pub faces: Vec<FaceMesh>,
    pub edges: Vec<Vec<Point3<f64>>>,
}

/// For each side along an edge, by the places of its ends, its middle if it is halved.
type Middles = FxHashMap<[[u64; 3]; 2], Option<Point3<f64>>>;

fn side(from: &Point3<f64>, to: &Point3<f64>) -> [[u64; 3]; 2] {
    // Adding zero makes one of its two signs.
    let [from, to] = [from, to].map(|at| [at.x, at.y, at.z].map(|it| (it + 0.0).to_bits()));
    [from.min(to), from.max(to)]
}

impl FineMesh {
    /// None if the solid's own mesh is within `sag`, or a finer one might pass `max_triangles`.
    pub fn of(solid: &Solid, sag: f64, max_triangles: usize) -> Option<Self> {
        let mut mesh = Self {
            faces: solid.faces.iter().map(|face| face.mesh.clone()).collect(),
            edges: solid.edges.iter().map(|edge| edge.polyline.points.clone()).collect(),
        };
        let first = mesh.triangles();
        for _ in 0..MAX_ROUNDS {
            if 4 * mesh.triangles() > max_triangles {
                break;
            }
            let mut middles = Middles::default();
            for (points, edge) in mesh.edges.iter_mut().zip(&solid.edges) {
                *points = halve_edge(points, &edge.curve, sag, &mut middles);
            }
            for (fine, face) in mesh.faces.iter_mut().zip(&solid.faces) {
                halve_face(fine, sag, &middles);
                if matches!(face.surface, Surface::Plane { .. }) {
                    unfold(fine);
                }
            }
        }
        (mesh.triangles() > first).then_some(mesh)
    }

    pub fn triangles(&self) -> usize {
        self.faces.iter().map(|face| face.triangles.len()).sum()
    }
}

fn halve_edge(
    points: &[Point3<f64>],
    curve: &EdgeCurve,
    sag: f64,
    middles: &mut Middles,
) -> Vec<Point3<f64>> {
    let mut halved = Vec::from_iter(points.first().copied());
    for (at, ends) in points.windows(2).enumerate() {
        let middle = nalgebra::center(&ends[0], &ends[1]);
        let bulge = match curve {
            EdgeCurve::Circle { frame, radius, .. } => {
                let out = middle - frame * Point3::origin();
                out.try_normalize(1e-9).map(|way| way * *radius - out)
            }
            // The lesser of its two neighbours' arcs, as the other may be round a corner.
            _ => [at.wrapping_sub(1), at + 2]
                .iter()
                .filter_map(|&beside| Some(arc_bulge(ends[0], ends[1], *points.get(beside)?)))
                .min_by(|a, b| a.norm().total_cmp(&b.norm())),
        };
        let middle = bulge.filter(|bulge| bulge.norm() > sag).map(|bulge| middle + bulge);
        middles.insert(side(&ends[0], &ends[1]), middle);
        halved.extend(middle.into_iter().chain([ends[1]]));
    }
    halved
}

/// From the middle of a chord to that of its arc, on the circle through a third point. With α the
/// angle that the chord subtends there, it is (chord / 2) · tan(α / 2).
fn arc_bulge(from: Point3<f64>, to: Point3<f64>, third: Point3<f64>) -> Vector3<f64> {
    let (chord, arms) = (to - from, [from - third, to - third]);
    let away = chord.cross(&arms[0]).cross(&chord).try_normalize(1e-30).unwrap_or_default();
    away * chord.norm() / 2.0 * (arms[0].angle(&arms[1]) / 2.0).tan()
}

fn halve_face(mesh: &mut FaceMesh, sag: f64, middles: &Middles) {
    let FaceMesh { positions, normals, triangles, .. } = mesh;
    let mut known = FxHashMap::default();
    let mut middle_of = |a: u32, b: u32| {
        *known.entry([a.min(b), a.max(b)]).or_insert_with(|| {
            let [(p, m), (q, n)] = [a, b].map(|at| (positions[at as usize], normals[at as usize]));
            let middle = middles.get(&side(&p, &q)).copied().unwrap_or_else(|| {
                // The cubic that is square to both normals, as in curved PN triangles.
                let bulge = (n * n.dot(&(q - p)) - m * m.dot(&(q - p))) / 8.0;
                (bulge.norm() > sag).then(|| nalgebra::center(&p, &q) + bulge)
            })?;
            positions.push(middle);
            normals.push((m + n).try_normalize(1e-9).unwrap_or(m));
            Some(positions.len() as u32 - 1)
        })
    };
    for mut corners in std::mem::take(triangles) {
        let mut halves = [0, 1, 2].map(|at| middle_of(corners[at], corners[(at + 1) % 3]));
        // Turned so that the halved sides come first.
        let first = (0..3).find(|&at| halves[at].is_some() && halves[(at + 2) % 3].is_none());
        corners.rotate_left(first.unwrap_or(0));
        halves.rotate_left(first.unwrap_or(0));
        let [a, b, c] = corners;
        match halves {
            [Some(p), Some(q), Some(r)] => {
                triangles.extend([[a, p, r], [p, b, q], [r, q, c], [p, q, r]])
            }
            [Some(p), Some(q), None] => triangles.extend([[a, p, c], [p, b, q], [p, q, c]]),
            [Some(p), ..] => triangles.extend([[a, p, c], [p, b, c]]),
            _ => triangles.push(corners),
        }
    }
}

/// A rim that bulges into a flat face can pass a sliver's long side, which turns the sliver over.
/// That side is then swapped for the other diagonal of the two triangles that share it.
fn unfold(mesh: &mut FaceMesh) {
    let FaceMesh { positions, normals, triangles, .. } = mesh;
    let along = |from: u32, to: u32| positions[to as usize] - positions[from as usize];
    let is_over = |&[a, b, c]: &[u32; 3]| along(a, b).cross(&along(a, c)).dot(&normals[0]) < 0.0;
    let mut over: Vec<_> = (0..triangles.len()).filter(|&at| is_over(&triangles[at])).collect();
    let turns = |[a, b, c]: [u32; 3]| [[a, b, c], [b, c, a], [c, a, b]];
    let sides = |at: usize, corners| turns(corners).map(|[a, b, c]| ([a, b], (at, c)));
    let mut owners = FxHashMap::default();
    if !over.is_empty() {
        owners.extend(triangles.iter().enumerate().flat_map(|(at, &it)| sides(at, it)));
    }
    for _ in 0..triangles.len() {
        let Some(own) = over.pop() else { break };
        let length = |&[a, b, _]: &[u32; 3]| along(a, b).norm().to_bits();
        let longest = turns(triangles[own]).into_iter().max_by_key(length).filter(is_over);
        let Some([a, b, c]) = longest else { continue };
        let Some((other, d)) = owners.remove(&[b, a]) else { continue };
        owners.remove(&[a, b]);
        for (at, corners) in [(own, [a, d, c]), (other, [d, b, c])] {
            triangles[at] = corners;
            owners.extend(sides(at, corners));
            over.push(at);
        }
    }
}
