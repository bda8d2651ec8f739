//! The faces of each solid joined into one closed mesh.

use nalgebra::Point3;
use rustc_hash::FxHashMap;
use tugcad_model::{Part, Site, Snapshot, Solid};

/// Triangles that share their corners, in the solid's own frame.
#[derive(Default)]
pub(super) struct Welded {
    pub points: Vec<Point3<f64>>,
    pub triangles: Vec<[u32; 3]>,
}

/// What makes the points of two faces one. Positions would also weld solids that merely touch.
#[derive(PartialEq, Eq, Hash)]
enum Seam {
    Vertex(usize),
    Edge(usize, u32),
}

impl Welded {
    fn of(solid: &Solid) -> Self {
        let (mut mesh, mut seams) = (Self::default(), FxHashMap::default());
        for (index, face) in solid.faces.iter().enumerate() {
            let mut number = |(&site, &point): (&Site, &Point3<f64>)| {
                let mut add = || {
                    mesh.points.push(point);
                    mesh.points.len() as u32 - 1
                };
                match seam(solid, index, site) {
                    Some(seam) => *seams.entry(seam).or_insert_with(add),
                    None => add(),
                }
            };
            let numbers: Vec<_> =
                face.mesh.sites.iter().zip(&face.mesh.positions).map(&mut number).collect();
            let triangles =
                face.mesh.triangles.iter().map(|corners| corners.map(|at| numbers[at as usize]));
            mesh.triangles.extend(triangles.filter(|[a, b, c]| a != b && b != c && c != a));
        }
        mesh
    }
}

/// How many edges of a mesh do not have exactly two triangles.
#[derive(Default)]
pub(crate) struct BadEdges {
    /// With an odd number, so that the surface ends there.
    pub open: usize,
    /// With four or more, as where two solids touch along an edge.
    pub crowded: usize,
}

pub(crate) fn bad_edges(solid: &Solid) -> BadEdges {
    let mut uses = FxHashMap::<_, usize>::default();
    for [a, b, c] in Welded::of(solid).triangles {
        for (from, to) in [(a, b), (b, c), (c, a)] {
            *uses.entry((from.min(to), from.max(to))).or_default() += 1;
        }
    }
    let open = uses.values().filter(|&&count| count % 2 == 1).count();
    BadEdges { open, crowded: uses.values().filter(|&&count| count != 2).count() - open }
}

fn seam(solid: &Solid, face: usize, site: Site) -> Option<Seam> {
    let topology = &solid.topology;
    let edge = |slot: u32| topology.edges_of_face(face)[slot as usize];
    let end = |slot, last: bool| {
        let ends = topology.vertices_of_edge(edge(slot));
        if last { ends.last() } else { ends.first() }.copied().map(Seam::Vertex)
    };
    match site {
        Site::Face => None,
        Site::Vertex { slot, last } => end(slot, last),
        Site::Edge { slot, .. } if topology.is_degenerate(edge(slot)) => end(slot, false),
        Site::Edge { slot, sample } => Some(Seam::Edge(edge(slot), sample)),
    }
}

/// A snapshot's parts. Those alike in shape, name and colour share a mesh.
pub(super) struct Scene<'a> {
    /// Each with the first part that shows it.
    pub meshes: Vec<(&'a Part, Welded)>,
    /// Each with the number of its mesh.
    pub parts: Vec<(&'a Part, usize)>,
}

impl<'a> Scene<'a> {
    pub fn of(snapshot: &'a Snapshot) -> Self {
        let (mut meshes, mut parts, mut numbers) = (Vec::new(), Vec::new(), FxHashMap::default());
        let has_triangles =
            |part: &&Part| part.solid.faces.iter().any(|face| !face.mesh.triangles.is_empty());
        for part in snapshot.parts.iter().filter(has_triangles) {
            let likeness =
                (part.solid.id, &part.label, part.color.map(|color| color.map(f32::to_bits)));
            let number = numbers.entry(likeness).or_insert_with(|| {
                meshes.push((part, Welded::of(&part.solid)));
                meshes.len() - 1
            });
            parts.push((part, *number));
        }
        Self { meshes, parts }
    }
}

/// A part's colour in sRGB; light grey if it has none.
pub(super) fn color(part: &Part) -> [f32; 3] {
    part.color.unwrap_or([0.8; 3]).map(|channel| channel.clamp(0.0, 1.0))
}
