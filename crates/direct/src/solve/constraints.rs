//! Linear constraints on the surfaces alone, with the points that they come from eliminated.

use super::span::Span;
use super::{Pose, Tie};
use crate::surface::Unknowns;

/// Rows of the form value + Σ partial·Δunknowns = 0.
#[derive(Default)]
pub(super) struct Constraints {
    /// Where its rows start in the whole system.
    pub first_row: usize,
    pub values: Vec<f64>,
    /// For each carrier, each row's derivative by its unknowns.
    pub partials: Vec<(usize, Vec<Unknowns>)>,
}

impl Constraints {
    fn add(&mut self, row: usize, carrier: usize, partial: Unknowns) {
        let at = self.partials.iter().position(|known| known.0 == carrier).unwrap_or_else(|| {
            self.partials.push((carrier, vec![Unknowns::zeros(); self.values.len()]));
            self.partials.len() - 1
        });
        self.partials[at].1[row] += partial;
    }

    /// What is left of a site's equations after the projection I - G·G⁺, which takes out all that
    /// moving its point can meet.
    pub fn of_site(pose: &mut Pose<'_>, site: usize) -> Self {
        let rows = pose.rows(site);
        let span = Span::of(rows.iter().map(|row| row.gradient), Span::FIRM);
        let stiffest = pose.site(site).stiffest(&pose.surfaces);
        let mut left = Self { values: vec![0.0; rows.len()], ..Self::default() };
        for (from, source) in rows.iter().enumerate() {
            let absorbed = span.solve(source.gradient);
            let shares = rows
                .iter()
                .enumerate()
                .map(|(to, row)| (to, f64::from(from == to) - row.gradient.dot(&absorbed)));
            for (to, share) in shares.filter(|(_, share)| share.abs() > 1e-9) {
                left.values[to] += share * source.value;
                for (face, partial) in &source.partials {
                    left.add(to, pose.analysis.carrier_of[*face], partial * share);
                }
                // Where the point is free it goes with that face, and a row may feel this slightly.
                if let Some(contact) = stiffest {
                    let carried = contact.carrying(&(span.null * source.gradient));
                    left.add(to, pose.analysis.carrier_of[contact.face], carried * share);
                }
            }
        }
        left
    }

    /// That a tie is not strained. Each end moves by -G⁺·partials·Δunknowns, and with its stiffest
    /// face in the directions that this leaves free.
    pub fn of_tie(pose: &Pose<'_>, tie: &Tie) -> Self {
        let carrier_of = &pose.analysis.carrier_of;
        let mut kept = Self { values: vec![0.0], ..Self::default() };
        for (end, along) in tie.ends.iter().zip([-tie.along, tie.along]) {
            let mut site = end.site(pose);
            kept.values[0] += (site.point - site.origin).dot(&along);
            let rows = site.rows(&pose.surfaces, &pose.motions);
            let span = Span::of(rows.iter().map(|row| row.gradient), Span::FIRM);
            for row in &rows {
                let share = -span.solve(along).dot(&row.gradient);
                for (face, partial) in &row.partials {
                    kept.add(0, carrier_of[*face], partial * share);
                }
            }
            if let Some(contact) = site.stiffest(&pose.surfaces) {
                kept.add(0, carrier_of[contact.face], contact.carrying(&(span.null * along)));
            }
        }
        kept
    }
}
