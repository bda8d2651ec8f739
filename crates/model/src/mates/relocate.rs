//! Writing a new place into a solid's location without losing its expressions.

use crate::{Location, ResolvedModel, Scalar};
use nalgebra::{Isometry3, Vector3};

const SAME: f64 = 1e-11;

impl ResolvedModel {
    /// The location that puts a solid at `placement`. Numbers that need not change stay as they
    /// are written, and an expression gets the change added to it.
    ///
    /// `None` if there is no such solid, or the axis of its turn would have to change and the turn
    /// is given by an expression.
    pub fn relocated(&self, solid: &str, placement: &Isometry3<f64>) -> Option<Location> {
        let old = &self.document.node(solid)?.location;
        let frame =
            old.plane.as_ref().map_or(Some(Isometry3::identity()), |plane| self.plane(plane))?;
        let (before, after) = (frame.inv_mul(&self.location(solid)?), frame.inv_mul(placement));
        let plain = Location::from(after);
        let mut new = old.clone();
        let shift = after.translation.vector - before.translation.vector;
        for (axis, scalar) in
            new.translation.iter_mut().enumerate().filter(|(axis, _)| shift[*axis].abs() > SAME)
        {
            *scalar = plus(scalar, shift[axis]).unwrap_or_else(|| plain.translation[axis].clone());
        }

        let turn = (after.rotation * before.rotation.inverse()).scaled_axis();
        if turn.norm() <= SAME / 100.0 {
            return Some(new);
        }
        if old.axis.iter().chain([&old.degrees]).all(|scalar| scalar.expression().is_none()) {
            return Some(Location { axis: plain.axis, degrees: plain.degrees, ..new });
        }
        let [x, y, z] = old.axis.each_ref().map(|scalar| self.number(scalar));
        let axis = Vector3::new(x?, y?, z?)
            .try_normalize(SAME)
            .filter(|axis| axis.cross(&turn).norm() < 1e-9)?;
        let change = axis.dot(&turn).to_degrees();
        new.degrees =
            plus(&old.degrees, change).or_else(|| Some((old.degrees.number()? + change).into()))?;
        Some(new)
    }
}

/// An expression with `change` added, folded into a number that it ends on. `None` for a number.
fn plus(scalar: &Scalar, change: f64) -> Option<Scalar> {
    scalar.expression()?;
    let text = scalar.to_string();
    let folded = text.rsplit_once(") ").and_then(|(head, tail)| {
        let (head, earlier) = (head.strip_prefix('(')?, tail.replace(' ', "").parse::<f64>().ok()?);
        (tail.starts_with(['+', '-']) && head.parse::<Scalar>().is_ok())
            .then_some((head, earlier + change))
    });
    let (head, change) = folded.unwrap_or((&text, change));
    let change = crate::rounded(change, 10);
    let sign = if change < 0.0 { '-' } else { '+' };
    if change == 0.0 { head.parse() } else { format!("({head}) {sign} {}", change.abs()).parse() }
        .ok()
}
