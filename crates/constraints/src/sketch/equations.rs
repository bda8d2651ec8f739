//! A sketch as equations, each a length that should be zero.

use rustc_hash::FxHashMap;

use super::incidence::Incidence;
use super::model::{Constraint, Role, StoredCurve};
use super::relations::Operands;
use super::symbolic::{SymbolicCurve, SymbolicPoint};
use super::tape::{Formula, Tape, Term};
use super::{ConstraintId, Curve, CurveId, PointId, Relation, Sketch, SketchError};

/// What an equation stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Source {
    Constraint(ConstraintId),
    /// An arc's points lie on its circle.
    Arc(CurveId),
    /// A size that the solver holds to prevent an inversion. It is dropped if it conflicts.
    Preference,
}

#[derive(Clone, Debug)]
pub(super) struct Equation {
    pub source: Source,
    pub formula: Formula,
    /// By how much the stored geometry misses it.
    pub stored_error: f64,
}

impl Equation {
    pub fn new(source: Source, term: Term) -> Self {
        Self { source, formula: term.formula(), stored_error: term.stored }
    }
}

/// The equations of a sketch, over its variables and those that the equations add.
pub(super) struct Equations {
    pub list: Vec<Equation>,
    pub stored: Vec<f64>,
    pub roles: Vec<Role>,
    pub incidence: Incidence,
}

impl Equations {
    pub fn of(sketch: &Sketch) -> Result<Self, SketchError> {
        check_geometry(sketch)?;
        let incidence = Incidence::of(sketch);
        let mut tape = Tape::new(sketch.stored.clone());
        let mut roles = sketch.roles.clone();
        let mut list = Vec::new();

        let mut uses = FxHashMap::<PointId, usize>::default();
        for point in sketch.curves.iter().flat_map(|stored| stored.curve.points()) {
            *uses.entry(point).or_default() += 1;
        }
        for stored in &sketch.curves {
            let Curve::Arc { through, .. } = stored.curve else { continue };
            let slides = uses[&through] == 1
                && !incidence.is_constrained(through)
                && roles[through.0..][..2] == [Role::Free; 2];
            let terms = arc_terms(stored, slides, sketch, &tape);
            if slides && !terms.is_empty() {
                roles[through.0..][..2].fill(Role::Derived);
            }
            list.extend(terms.into_iter().map(|term| Equation::new(Source::Arc(stored.id), term)));
            tape.clear();
        }

        for (index, constraint) in sketch.constraints.iter().enumerate() {
            let id = ConstraintId(index);
            let terms = constraint_terms(constraint, sketch, &incidence, &tape)
                .map_err(|reason| SketchError::InvalidConstraint { constraint: id, reason })?;
            list.extend(terms.into_iter().map(|term| Equation::new(Source::Constraint(id), term)));
            tape.clear();
        }

        let stored = tape.into_stored();
        roles.resize(stored.len(), Role::Derived);
        Ok(Self { list, stored, roles, incidence })
    }
}

fn check_geometry(sketch: &Sketch) -> Result<(), SketchError> {
    let given = sketch.roles.iter().filter_map(|role| match role {
        Role::Given(value) => Some(value),
        _ => None,
    });
    if !sketch.stored.iter().chain(given).all(|value| value.is_finite()) {
        return Err(SketchError::NotFinite);
    }
    for stored in &sketch.curves {
        if let Curve::Spline { points, basis: Some(basis) } = &stored.curve
            && !basis.fits(points.len())
        {
            let reason = "the degree, knots and weights do not fit the control points".into();
            return Err(SketchError::InvalidCurve { curve: stored.id, reason });
        }
    }
    Ok(())
}

fn arc_terms<'t>(
    arc: &StoredCurve,
    slides: bool,
    sketch: &Sketch,
    tape: &'t Tape,
) -> Vec<Term<'t>> {
    let Ok(SymbolicCurve::Round(round)) = SymbolicCurve::of(arc.id, sketch, tape) else {
        return vec![];
    };
    let Some([from, through, to]) = round.arc else { return vec![] };
    let mut terms = vec![round.offset(from), round.offset(through), round.offset(to)];
    if slides {
        // A fixed ratio of the distances to the ends crosses any arc once, and at a right angle.
        let (before, after) = ((through - from).norm(), (to - through).norm());
        let share = (before / (before + after)).stored;
        terms.push(before * (1.0 - share) - after * share);
    }
    terms
}

fn constraint_terms<'t>(
    constraint: &Constraint,
    sketch: &Sketch,
    incidence: &Incidence,
    tape: &'t Tape,
) -> Result<Vec<Term<'t>>, String> {
    let relation = constraint.relation;
    let terms = match (relation.is_dimension(), constraint.value) {
        (true, None) => return Err("it needs a value".into()),
        (false, Some(_)) => return Err("it takes no value".into()),
        (false, None) if relation == Relation::Fixed => fixed_terms(constraint, sketch, tape),
        (_, value) => {
            let curves = constraint.curves.iter().map(|&id| SymbolicCurve::of(id, sketch, tape));
            let curves = curves.collect::<Result<_, _>>()?;
            let points =
                constraint.points.iter().map(|&point| SymbolicPoint::of(point, tape)).collect();
            let operands = Operands { constraint, sketch, incidence, tape, points, curves };
            match value {
                Some(value) => operands.dimension(value)?,
                None => operands.relation(),
            }
        }
    };
    terms.ok_or_else(|| format!("it takes {}", relation.takes()))
}

fn fixed_terms<'t>(
    constraint: &Constraint,
    sketch: &Sketch,
    tape: &'t Tape,
) -> Option<Vec<Term<'t>>> {
    let curves = constraint.curves.iter().map(|id| &sketch.curves[id.index]);
    let points = curves.flat_map(|stored| stored.curve.points()).chain(constraint.points.clone());
    let radii = constraint.curves.iter().map(|id| id.radius);
    let terms: Vec<_> = (points.flat_map(|point| [point.0, point.0 + 1]))
        .chain(radii.filter(|&radius| sketch.roles[radius] == Role::Free))
        .map(|index| tape.variable(index) - sketch.stored[index])
        .collect();
    (!terms.is_empty()).then_some(terms)
}
