//! The constrained Delaunay triangulation of a face.

use super::boundary::{Boundary, Node};
use super::grid::Grid;
use super::{FaceMesh, Site, Tolerance};
use crate::Surface;
use crate::error::{Error, Result};
use nalgebra::{Point2, Vector3};
use spade::handles::{FixedFaceHandle, InnerTag};
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Triangulation};

/// How often triangles that stray too far are split.
const REFINEMENTS: usize = 5;
/// Refinement stops at this many points in one face.
const MAX_POINTS: usize = 200_000;

/// A point in the grid's units, and the boundary's node that it is, if any.
#[derive(Clone, Copy)]
struct Corner {
    at: [f64; 2],
    node: Option<usize>,
}

impl HasPosition for Corner {
    type Scalar = f64;

    fn position(&self) -> spade::Point2<f64> {
        spade::mitigate_underflow(self.at.into())
    }
}

type Cdt = ConstrainedDelaunayTriangulation<Corner>;

/// None when segments cross, unless it may `split` them there.
pub(super) fn mesh(
    boundary: &Boundary,
    tolerance: Tolerance,
    split: bool,
) -> Result<Option<FaceMesh>> {
    let grid = Grid::over(boundary, tolerance)?;
    let Some(mut cdt) = load(boundary, &grid, split)? else { return Ok(None) };
    let mut mesh = FaceMesh::default();
    let mut faces = inside(&cdt);
    lift(&cdt, boundary, &grid, &mut mesh)?;
    for _ in 0..REFINEMENTS {
        let splits = edges_to_split(&cdt, &faces, boundary, &grid, &mesh, tolerance)?;
        if splits.is_empty() || cdt.num_vertices() > MAX_POINTS {
            break;
        }
        for at in splits {
            cdt.insert(Corner { at, node: None }).map_err(unusable)?;
        }
        faces = inside(&cdt);
        lift(&cdt, boundary, &grid, &mut mesh)?;
    }
    let triangles =
        faces.iter().map(|&face| cdt.face(face).vertices().map(|vertex| vertex.index()));
    // Two corners on one pole make a triangle with no area.
    let at = &mesh.positions;
    let proper = triangles.filter(|&[a, b, c]| at[a] != at[b] && at[b] != at[c] && at[c] != at[a]);
    let outward = proper.map(|[a, b, c]| if boundary.flipped { [a, c, b] } else { [a, b, c] });
    mesh.triangles = outward.map(|corners| corners.map(|corner| corner as u32)).collect();
    Ok(Some(mesh))
}

fn unusable(cause: spade::InsertionError) -> Error {
    Error::Failed { operation: "meshing a face", cause: cause.to_string() }
}

fn load(boundary: &Boundary, grid: &Grid, split: bool) -> Result<Option<Cdt>> {
    let corner = |uv: &Point2<f64>, node| Corner { at: grid.scaled(uv), node };
    let nodes =
        boundary.nodes.iter().enumerate().map(|(node, Node { uv, .. })| corner(uv, Some(node)));
    let mut corners: Vec<_> =
        nodes.chain(grid.seeds(boundary).iter().map(|uv| corner(uv, None))).collect();
    let mut segments = Vec::with_capacity(boundary.segments.len());
    for &[mut from, to] in &boundary.segments {
        let (start, [x, y]) = (corners[from], corners[to].at);
        let [across, up] = [x - start.at[0], y - start.at[1]];
        // A pole needs a point for each column of the grid, and they cost nothing in space.
        if boundary.nodes[from].point == boundary.nodes[to].point
            && !matches!(boundary.surface, Surface::Plane { .. })
        {
            let pieces = across.abs().max(up.abs()).ceil();
            for share in (1..pieces as usize).map(|piece| piece as f64 / pieces) {
                segments.push([std::mem::replace(&mut from, corners.len()), corners.len()]);
                corners.push(Corner {
                    at: [start.at[0] + across * share, start.at[1] + up * share],
                    ..start
                });
            }
        }
        if [across, up] != [0.0; 2] {
            segments.push([from, to]);
        }
    }
    let mut crossed = false;
    let cdt = Cdt::try_bulk_load_cdt(corners.clone(), segments.clone(), |_| crossed = true)
        .map_err(unusable)?;
    if !crossed || !split {
        return Ok((!crossed).then_some(cdt));
    }
    let mut cdt = Cdt::new();
    let handles = corners.iter().map(|&corner| cdt.insert(corner).map_err(unusable));
    let handles = handles.collect::<Result<Vec<_>>>()?;
    // The library asserts where segments overlap to within rounding.
    let constrained = std::panic::catch_unwind(std::panic::AssertUnwindSafe(move || {
        for [a, b] in segments {
            cdt.add_constraint_and_split(handles[a], handles[b], |at| Corner {
                at: at.into(),
                node: None,
            });
        }
        cdt
    }));
    let cause = "its boundary runs over itself".to_owned();
    constrained.map(Some).map_err(|_| Error::Failed { operation: "meshing a face", cause })
}

/// The triangles that an odd number of segments part from the outside.
fn inside(cdt: &Cdt) -> Vec<FixedFaceHandle<InnerTag>> {
    let mut seen = vec![false; cdt.num_all_faces()];
    let mut faces = Vec::with_capacity(cdt.num_inner_faces());
    let (mut open, mut beyond) = (Vec::new(), Vec::new());
    for edge in cdt.convex_hull() {
        let queue = if edge.is_constraint_edge() { &mut beyond } else { &mut open };
        queue.extend(edge.rev().face().as_inner());
    }
    let mut is_inside = false;
    while !(open.is_empty() && beyond.is_empty()) {
        while let Some(face) = open.pop() {
            if std::mem::replace(&mut seen[face.index()], true) {
                continue;
            }
            if is_inside {
                faces.push(face.fix());
            }
            for edge in face.adjacent_edges() {
                let queue = if edge.is_constraint_edge() { &mut beyond } else { &mut open };
                queue.extend(edge.rev().face().as_inner().filter(|next| !seen[next.index()]));
            }
        }
        std::mem::swap(&mut open, &mut beyond);
        is_inside = !is_inside;
    }
    faces
}

/// Gives the mesh the triangulation's points that it lacks.
fn lift(cdt: &Cdt, boundary: &Boundary, grid: &Grid, mesh: &mut FaceMesh) -> Result<()> {
    let corners: Vec<_> =
        cdt.vertices().skip(mesh.positions.len()).map(|vertex| *vertex.data()).collect();
    let samples = match boundary.surface {
        Surface::Plane { frame } if corners.iter().all(|corner| corner.node.is_some()) => {
            vec![(Default::default(), frame * Vector3::z()); corners.len()]
        }
        _ => boundary.sample(corners.iter().map(|corner| grid.unscaled(corner.at)))?,
    };
    for (corner, (point, normal)) in corners.iter().zip(samples) {
        let node = corner.node.map(|node| &boundary.nodes[node]);
        mesh.positions.push(node.map_or(point, |node| node.point));
        mesh.sites.push(node.map_or(Site::Face, |node| node.site));
        mesh.normals.push(normal);
    }
    Ok(())
}

/// The middles of the inner edges that are too far from the surface.
fn edges_to_split(
    cdt: &Cdt,
    faces: &[FixedFaceHandle<InnerTag>],
    boundary: &Boundary,
    grid: &Grid,
    mesh: &FaceMesh,
    tolerance: Tolerance,
) -> Result<Vec<[f64; 2]>> {
    // On an even surface, the grid has already seen to any edge that fits in a cell.
    let trusted = match boundary.surface {
        Surface::Plane { .. } => return Ok(Vec::new()),
        Surface::Cylinder { .. } | Surface::Cone { .. } | Surface::Sphere { .. } => 1.05,
        _ => 0.05,
    };
    let edges = faces.iter().flat_map(|&face| cdt.face(face).adjacent_edges());
    let inner =
        edges.filter(|edge| !edge.is_constraint_edge() && edge.from().index() < edge.to().index());
    let suspects: Vec<_> = inner
        .filter_map(|edge| {
            let [a, b] = edge.vertices().map(|vertex| vertex.data().at);
            let reach = (a[0] - b[0]).abs().max((a[1] - b[1]).abs());
            let middle = [(a[0] + b[0]) / 2.0, (a[1] + b[1]) / 2.0];
            (reach > trusted).then(|| (edge.vertices().map(|vertex| vertex.index()), middle, reach))
        })
        .collect();
    if suspects.is_empty() {
        return Ok(Vec::new());
    }
    let samples = boundary.sample(suspects.iter().map(|suspect| grid.unscaled(suspect.1)))?;
    let straying =
        suspects.iter().zip(samples).filter(|&(&([a, b], _, reach), (point, normal))| {
            let gap = (point - nalgebra::center(&mesh.positions[a], &mesh.positions[b]))
                .dot(&normal)
                .abs();
            gap > 1.5 * tolerance.distance || (reach > 2.0 && gap > 1e-6)
        });
    Ok(straying.map(|(suspect, _)| suspect.1).collect())
}
