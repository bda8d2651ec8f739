//! A sketch as it is solved.

use crate::error::{OrError, Result};
use crate::{Design, Error, Id, Problem};
use std::collections::HashSet;
use tugcad_model::{Op, Query};

/// The points and curves that constraints and shared ends tie together, as they are solved.
///
/// ```
/// use tugcad::{Design, build::*};
///
/// let mut design = Design::new();
/// let rim = design.sketch(&Plane::xy(), |sketch| {
///     let rim = sketch.circle((1, 1), 5);
///     sketch.dimension(Dimension::Diameter, &[&rim], 12);
///     rim
/// })?;
/// let sketch = design.sketch_of(&rim)?;
/// assert_eq!(sketch.freedoms, Some(2));
/// assert!((sketch.curves[0].circle.unwrap().1 - 6.0).abs() < 1e-9);
/// # Ok::<(), tugcad::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sketch {
    /// Its plane.
    pub plane: Id,
    /// The columns of the matrix that takes (u, v, 0) to the frame in which its solids are made.
    pub placement: [[f64; 4]; 4],
    /// Its points.
    pub points: Vec<SketchPoint>,
    /// Its curves.
    pub curves: Vec<SketchCurve>,
    /// Its constraints, dimensions and externals. [`Design::step`] reads each.
    pub constraints: Vec<Id>,
    /// How many freedoms are left; none if the constraints conflict.
    pub freedoms: Option<usize>,
    /// Its members that failed. Each of the constraints that conflict is one.
    pub problems: Vec<Problem>,
}

/// A point of a [`Sketch`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SketchPoint {
    /// Its id.
    pub id: Id,
    /// Its u and v.
    pub at: [f64; 2],
    /// Whether the constraints let it move.
    pub is_free: bool,
}

/// A curve of a [`Sketch`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SketchCurve {
    /// Its id.
    pub id: Id,
    /// Its `type` in a document, such as `arc`.
    pub type_name: &'static str,
    /// Points along it, close enough to draw.
    pub polyline: Vec<[f64; 2]>,
    /// The centre and radius of a circle or an arc.
    pub circle: Option<([f64; 2], f64)>,
    /// Whether it only guides the sketch.
    pub is_construction: bool,
}

impl Design {
    /// The sketch that a point, a curve or a constraint belongs to.
    pub fn sketch_of(&mut self, member: &str) -> Result<Sketch> {
        let node = self.node(member)?;
        if !node.op.is_sketched() && !node.op.is_constraint() {
            return Err(Error::NotFound(format!("`{member}` is no part of a sketch")));
        }
        let snapshot = self.inner.evaluate(Query::quick().without_meshes()).or_error()?;
        let (resolved, document) = (&snapshot.resolved, snapshot.document());
        let members = document.sketch_around(member);
        let nodes = || document.nodes().filter(|node| members.contains(&node.id));
        let first = nodes().find_map(|node| resolved.point(&node.id));
        let first =
            first.ok_or_else(|| Error::NotFound(format!("the plane of `{member}` failed")))?;

        let solved = nodes().find_map(|node| resolved.sketch(&node.id));
        let moving: Option<HashSet<_>> = solved.as_ref().map(|solved| {
            let slots = solved.motions().into_iter().flatten();
            slots.filter_map(|(slot, _)| slot.target.node().cloned()).collect()
        });
        // With no constraint there is no solver, and each plain number is a freedom.
        let plain = |id: &str| {
            let targets = document.targets_of(id).into_iter();
            targets.flat_map(|it| document.scalars(&it)).filter(|it| it.number().is_some()).count()
        };
        let point = |id: &tugcad_model::Id| {
            let is_free = moving.as_ref().map_or_else(|| plain(id) > 0, |ids| ids.contains(id));
            Some(SketchPoint { id: Id(id.clone()), at: resolved.point(id)?.at.into(), is_free })
        };
        let curves = nodes().filter_map(|node| {
            let curve = resolved.curve(&node.id)?;
            Some(SketchCurve {
                id: Id(node.id.clone()),
                type_name: node.op.type_name(),
                polyline: curve.path().iter().map(|&at| at.into()).collect(),
                circle: curve.circle().map(|(center, radius)| (center.into(), radius)),
                is_construction: node.construction,
            })
        });
        let points = nodes().filter(|node| matches!(node.op, Op::Point(_)));
        let constraints = nodes().filter(|node| node.op.is_constraint());
        let problems = snapshot.problems.iter().filter(|problem| members.contains(&problem.node));
        Ok(Sketch {
            plane: Id(first.plane),
            placement: first.frame.to_homogeneous().into(),
            points: points.filter_map(|node| point(&node.id)).collect(),
            curves: curves.collect(),
            constraints: constraints.map(|node| Id(node.id.clone())).collect(),
            freedoms: match &solved {
                Some(solved) => solved.freedoms(),
                None => Some(nodes().map(|node| plain(&node.id)).sum()),
            },
            problems: problems.map(Problem::of).collect(),
        })
    }
}
