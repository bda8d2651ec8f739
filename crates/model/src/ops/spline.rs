//! A smooth curve through points, or shaped by control points.

use super::point::beside;
use super::prelude::*;
use crate::{Curve, PlaneCurve};
use nalgebra::DMatrix;
use tugcad_constraints::sketch::SplineBasis;

const MAX_POINTS_PASSED: usize = 500;
const SEGMENTS_PER_POINT: usize = 16;

/// A B-spline. It has either `through` or `controls`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(default, deny_unknown_fields)]
pub struct Spline {
    /// The points that it passes through.
    #[serde(skip_serializing_if = "is_default")]
    #[field(node(Point), main)]
    pub through: Vec<Id>,
    /// Its control points.
    #[serde(skip_serializing_if = "is_default")]
    #[field(node(Point), instead_of = "through")]
    pub controls: Vec<Id>,
    /// Whether it runs on from its last point to its first, which is not repeated.
    #[serde(skip_serializing_if = "is_default")]
    pub closed: bool,
    /// With control points: three if left out, or less where there are too few.
    #[serde(skip_serializing_if = "is_default")]
    pub degree: Option<u32>,
    /// With control points: its distinct knots; evenly spaced if left out.
    #[serde(skip_serializing_if = "is_default")]
    pub knots: Vec<f64>,
    /// How often each knot counts.
    #[serde(skip_serializing_if = "is_default")]
    pub multiplicities: Vec<u32>,
    /// With control points: one for each; all one if left out.
    #[serde(skip_serializing_if = "is_default")]
    pub weights: Vec<f64>,
}

impl Operation for Spline {
    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let ids = self.points()?;
        let points =
            ids.iter().map(|id| beside(scope, id, &ids[0])).collect::<Outcome<Vec<_>>>()?;
        let (form, poles) = match self.through.is_empty() {
            true => (self.form(), points),
            false => interpolate(&points, self.closed)?,
        };
        let basis = form.basis(poles.len())?;
        let ((start, end), segments) = (basis.range(), SEGMENTS_PER_POINT * poles.len());
        let path = (0..=segments).map(|step| {
            let shares = basis.shares(start + (end - start) * step as f64 / segments as f64);
            shares
                .map(|(index, share)| poles[index % poles.len()].coords * share)
                .sum::<Vector2<f64>>()
                .into()
        });
        let path = path.collect();
        let Form { degree, knots, multiplicities, weights, closed: periodic } = form;
        let poles = poles.iter().map(|at| Point3::new(at.x, at.y, 0.0)).collect();
        let curve = Curve::Nurbs { poles, weights, knots, multiplicities, degree, periodic };
        let id = scope.id();
        let ends = if self.closed { [id, id] } else { [&ids[0], &ids[ids.len() - 1]] };
        Ok(Value::Curve(Arc::new(
            PlaneCurve::new(id, &scope.point(&ids[0])?, curve, ends).with_path(path),
        )))
    }
}

impl Spline {
    /// Whichever list of points it has.
    pub(crate) fn points(&self) -> Outcome<&[Id]> {
        let least = if self.closed { 3 } else { 2 };
        match (&self.through[..], &self.controls[..]) {
            (points, []) | ([], points) if points.len() < least => {
                Err(format!("it needs at least {least} points").into())
            }
            (points, [])
                if self.degree.is_none() && self.knots.is_empty() && self.weights.is_empty() =>
            {
                Ok(points)
            }
            ([], points) => Ok(points),
            _ => {
                Err("with `through` it takes no `controls`, `degree`, `knots` or `weights`".into())
            }
        }
    }

    /// How its control points blend, going round them again where it is closed.
    pub(crate) fn basis(&self) -> Option<SplineBasis> {
        self.form().basis(self.controls.len()).ok()
    }

    fn form(&self) -> Form {
        let count = self.controls.len();
        let degree = self.degree.unwrap_or(3.min(count.saturating_sub(1) as u32));
        let spans = if self.closed { count } else { count.saturating_sub(degree as usize) };
        let even = || (0..=spans).map(|knot| knot as f64).collect();
        let knots = if self.knots.is_empty() { even() } else { self.knots.clone() };
        let mut form = Form::smooth(degree, knots, self.closed);
        if !self.multiplicities.is_empty() {
            form.multiplicities = self.multiplicities.clone();
        }
        Form { weights: self.weights.clone(), ..form }
    }
}

/// All of a spline but its points, as OpenCASCADE takes it.
struct Form {
    degree: u32,
    knots: Vec<f64>,
    multiplicities: Vec<u32>,
    weights: Vec<f64>,
    closed: bool,
}

impl Form {
    fn smooth(degree: u32, knots: Vec<f64>, closed: bool) -> Self {
        let is_end = |index| !closed && (index == 0 || index + 1 == knots.len());
        let multiplicity = |index| if is_end(index) { degree.saturating_add(1) } else { 1 };
        let multiplicities = (0..knots.len()).map(multiplicity).collect();
        Self { degree, knots, multiplicities, weights: Vec::new(), closed }
    }

    fn basis(&self, points: usize) -> Outcome<SplineBasis> {
        let misfit =
            || "its degree, knots, multiplicities and weights do not fit its points".into();
        let degree = self.degree as usize;
        if degree > SplineBasis::HIGHEST_DEGREE
            || self.knots.len() < 2
            || self.knots.len() != self.multiplicities.len()
            || self.multiplicities.iter().any(|&count| count == 0 || count > self.degree + 1)
            || ![0, points].contains(&self.weights.len())
        {
            return Err(misfit());
        }
        let repeats = self.knots.iter().zip(&self.multiplicities);
        let mut knots: Vec<_> =
            repeats.flat_map(|(&knot, &count)| [knot].repeat(count as usize)).collect();
        let mut count = points;
        if self.closed {
            let seam = self.multiplicities[0] as usize;
            if knots.len() != points + seam {
                return Err(misfit());
            }
            let (extra, period) = (degree + 1 - seam, knots[points] - knots[0]);
            count += extra;
            let around = |index: i64| {
                let lap = index.div_euclid(points as i64);
                knots[index.rem_euclid(points as i64) as usize] + period * lap as f64
            };
            knots =
                (0..=(count + degree) as i64).map(|index| around(index - extra as i64)).collect();
        }
        let weight = |index| self.weights.get(index % points).copied().unwrap_or(1.0);
        let basis = SplineBasis { degree, knots, weights: (0..count).map(weight).collect() };
        if basis.fits(count) { Ok(basis) } else { Err(misfit()) }
    }
}

/// The cubic that reaches each point after a parameter as long as the chord to it.
fn interpolate(points: &[Point2<f64>], closed: bool) -> Outcome<(Form, Vec<Point2<f64>>)> {
    let count = points.len();
    if count > MAX_POINTS_PASSED {
        return Err(format!("it passes through more than {MAX_POINTS_PASSED} points").into());
    }
    let mut stations = vec![0.0];
    for index in 0..count - usize::from(!closed) {
        let chord = (points[(index + 1) % count] - points[index]).norm();
        if chord < 1e-7 {
            return Err("two points in a row coincide".into());
        }
        stations.push(stations[index] + chord);
    }
    // With no knot at the second and the last but one, no end direction has to be made up.
    let is_knot = |index: usize| {
        closed || index == 0 || index == count - 1 || (2..count - 2).contains(&index)
    };
    let knots = (0..stations.len()).filter(|&index| is_knot(index)).map(|index| stations[index]);
    let form =
        Form::smooth(if closed { 3 } else { 3.min(count as u32 - 1) }, knots.collect(), closed);
    let basis = form.basis(count)?;
    let mut blends = DMatrix::<f64>::zeros(count, count);
    for (row, &station) in stations[..count].iter().enumerate() {
        basis.shares(station).for_each(|(index, share)| blends[(row, index % count)] += share);
    }
    let poles = blends.lu().solve(&DMatrix::from_fn(count, 2, |row, axis| points[row][axis]));
    let poles = poles.ok_or("no spline passes through its points")?;
    Ok((form, poles.row_iter().map(|row| Point2::new(row[0], row[1])).collect()))
}
