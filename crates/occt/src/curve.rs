//! Edges, wires and planar faces from curves.
//!
//! In these histories each curve is an input. Its edge is `Item::edge(0)`, its start
//! `Item::vertex(0)` and its end `Item::vertex(1)`. A closed curve has only a start.

use crate::error::{Error, LARGEST, Result, SMALLEST, failed, require};
use crate::ffi::{self, CurveData, CurveType};
use crate::{Curve, Kind, Shape, ShapeWithHistory};
use nalgebra::{Isometry3, Point3};

/// Ends closer than this are one vertex.
const JOINT: f64 = 1e-5;

/// A curve as a shape of one edge.
pub fn edge(curve: &Curve) -> Result<Shape> {
    edge_at(curve, 0)
}

fn edge_at(curve: &Curve, place: usize) -> Result<Shape> {
    let bad = |cause: &str| Error::BadCurve { curve: place, cause: cause.to_owned() };
    let data = curve_data(curve);
    let coordinates = data.points.iter().flat_map(|point| [point.x, point.y, point.z]);
    let lists = [&data.numbers, &data.weights].into_iter().flatten().copied();
    if !coordinates.chain(lists).chain(data.frame.numbers()).all(|x| x.abs() <= LARGEST) {
        return Err(bad("one of its numbers is not finite or is too large"));
    }
    let radii = match curve {
        Curve::Circle { radius, .. } => std::slice::from_ref(radius),
        Curve::Ellipse { radii, .. } | Curve::EllipseArc { radii, .. } => radii,
        _ => &[],
    };
    if radii.iter().any(|&radius| radius < SMALLEST) {
        return Err(bad("its radius must be positive"));
    }
    ffi::edge(&data).map(Shape::new).map_err(|exception| bad(exception.what()))
}

fn curve_data(curve: &Curve) -> CurveData {
    let through = |kind, points: &[Point3<f64>]| CurveData {
        kind,
        frame: (&Isometry3::identity()).into(),
        points: points.iter().map(Into::into).collect(),
        numbers: Vec::new(),
        weights: Vec::new(),
        multiplicities: Vec::new(),
        degree: 0,
        closed: false,
    };
    let conic = |frame: &Isometry3<f64>, numbers: Vec<f64>, closed| CurveData {
        frame: frame.into(),
        numbers,
        closed,
        ..through(CurveType::Ellipse, &[])
    };
    match curve {
        Curve::Line { from, to } => through(CurveType::Line, &[*from, *to]),
        Curve::Arc { from, through: via, to } => through(CurveType::Circle, &[*from, *via, *to]),
        Curve::Circle { frame, radius } => conic(frame, vec![*radius; 2], true),
        Curve::Ellipse { frame, radii } => conic(frame, radii.to_vec(), true),
        Curve::EllipseArc { frame, radii, angles } => {
            conic(frame, [*radii, *angles].concat(), false)
        }
        Curve::Nurbs { poles, weights, knots, multiplicities, degree, periodic } => CurveData {
            numbers: knots.clone(),
            weights: weights.clone(),
            multiplicities: multiplicities.clone(),
            degree: *degree,
            closed: *periodic,
            ..through(CurveType::Spline, poles)
        },
    }
}

/// The regions that `curves` enclose in the xy plane of `frame`, facing along its z.
///
/// The curves come in any order and direction and must form closed loops that do not cross. A
/// loop inside another is a hole, and a loop inside a hole is a region again. Several regions make
/// a compound of faces. Each edge is `Kept` from its curve, and each vertex from the curve ends
/// there: `input` is the curve's place in the list, vertex 0 its start and vertex 1 its end.
pub fn face(frame: &Isometry3<f64>, curves: &[Curve]) -> Result<ShapeWithHistory> {
    let edges = curves.iter().enumerate().map(|(place, curve)| edge_at(curve, place));
    let chains = Chains::of(edges.collect::<Result<_>>()?)?;
    if let Some(&end) = chains.loose_ends.first() {
        return Err(Error::Open { curve: end / 2, at: chains.ends[end] });
    }
    let (edges, plane) = (Shape::handles(&chains.edges), frame.into());
    let crossing =
        ffi::find_crossing(&edges, &chains.steps, &plane).map_err(failed("the profile"))?;
    if let Some(found) = crossing.first() {
        return Err(Error::Crossing { curves: found.curves, at: found.at.into() });
    }
    ffi::planar_faces(&edges, &chains.steps, &plane)
        .map(ShapeWithHistory::new)
        .map_err(failed("the profile"))
}

/// The one chain, open or closed, that shapes of one edge each form in any order and direction.
///
/// An open one begins at the end nearer to `start`. The history is like that of [`face`].
pub fn path(edges: &[Shape], start: &Point3<f64>) -> Result<ShapeWithHistory> {
    let is_edge = |edge: &Shape| {
        edge.count(Kind::Edge) == 1 && edge.count(Kind::Vertex) > 0 && edge.count(Kind::Face) == 0
    };
    require(edges.iter().all(is_edge), || "a path is made of edges".into())?;
    let Chains { edges, ends, loose_ends, mut steps } = Chains::of(edges.to_vec())?;
    let entry = |step: &ffi::ChainStep| 2 * step.curve + usize::from(step.reversed);
    if let Some(second) = steps.iter().filter(|step| step.starts_chain).nth(1) {
        return Err(Error::Open { curve: second.curve, at: ends[entry(second)] });
    }
    let first = (ends[entry(&steps[0])] - start).norm();
    if loose_ends.iter().any(|&end| (ends[end] - start).norm() < first - JOINT) {
        steps.reverse();
        for (place, step) in steps.iter_mut().enumerate() {
            (step.reversed, step.starts_chain) = (!step.reversed, place == 0);
        }
    }
    ffi::wire(&Shape::handles(&edges), &steps)
        .map(ShapeWithHistory::new)
        .map_err(failed("the path"))
}

/// Curves put in order. Curve `c` has the ends `2c` and `2c + 1`.
struct Chains {
    edges: Vec<Shape>,
    ends: Vec<Point3<f64>>,
    loose_ends: Vec<usize>,
    steps: Vec<ffi::ChainStep>,
}

impl Chains {
    fn of(edges: Vec<Shape>) -> Result<Self> {
        require(!edges.is_empty(), || "there are no curves".into())?;
        let ends_of = |edge: &Shape| {
            let ends = edge.topology().vertices_of_edge(0);
            [ends[0], ends[ends.len() - 1]].map(|end| edge.vertex_point(end))
        };
        let ends: Vec<_> = edges.iter().flat_map(ends_of).collect();
        let partners = partners(&ends)?;
        let loose_ends = (0..ends.len()).filter(|&end| partners[end].is_none()).collect();
        let mut placed = vec![false; edges.len()];
        let mut steps = Vec::with_capacity(edges.len());
        for curve in 0..edges.len() {
            if placed[curve] {
                continue;
            }
            let mut entry = Some(chain_start(&partners, curve));
            let chain = steps.len();
            while let Some(end) = entry.filter(|end| !placed[end / 2]) {
                placed[end / 2] = true;
                entry = partners[end ^ 1];
                steps.push(ffi::ChainStep {
                    curve: end / 2,
                    reversed: end % 2 == 1,
                    starts_chain: steps.len() == chain,
                    closes_chain: entry.is_some_and(|next| placed[next / 2]),
                });
            }
        }
        Ok(Self { edges, ends, loose_ends, steps })
    }
}

/// Walks back from the start of `curve` to a loose end, or all the way round.
fn chain_start(partners: &[Option<usize>], curve: usize) -> usize {
    let mut entry = 2 * curve;
    while let Some(before) = partners[entry] {
        entry = before ^ 1;
        if entry == 2 * curve {
            break;
        }
    }
    entry
}

/// For each end, the other end at the same place.
fn partners(ends: &[Point3<f64>]) -> Result<Vec<Option<usize>>> {
    let mut partners = vec![None; ends.len()];
    let mut free = Vec::new();
    for start in (0..ends.len()).step_by(2) {
        if ends[start] == ends[start + 1] {
            (partners[start], partners[start + 1]) = (Some(start + 1), Some(start));
        } else {
            free.extend([start, start + 1]);
        }
    }
    // A slanted sort direction keeps the rows and columns of a drawing from sharing one value.
    let along = |end: usize| 0.48 * ends[end].x + 0.6 * ends[end].y + 0.64 * ends[end].z;
    free.sort_by(|&a, &b| along(a).total_cmp(&along(b)));
    for (rank, &end) in free.iter().enumerate() {
        let near = free[rank + 1..].iter().take_while(|&&other| along(other) - along(end) <= JOINT);
        for &other in near.filter(|&&other| (ends[other] - ends[end]).norm() <= JOINT) {
            if partners[end].replace(other).is_some() || partners[other].replace(end).is_some() {
                return Err(Error::Branching { curve: other / 2, at: ends[other] });
            }
        }
    }
    Ok(partners)
}
