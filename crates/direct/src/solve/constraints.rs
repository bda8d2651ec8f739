//! Linear constraints on the surfaces alone, with the points that they come from eliminated.

use super::Pose;
use super::span::Span;
use crate::Vector;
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

    /// That an edge's ends stay as far apart along `chord` as that is long. A vertex moves by
    /// -G⁺·partials·Δunknowns, and with its stiffest face in the directions that this leaves free.
    pub fn of_edge(pose: &mut Pose<'_>, edge: usize, chord: &Vector) -> Self {
        let (analysis, along) = (pose.analysis, chord.normalize());
        let [from, to] = analysis.brep.edges[edge].ends;
        let value = (pose.vertex(to) - pose.vertex(from) - chord).dot(&along);
        let mut kept = Self { values: vec![value], ..Self::default() };
        for (vertex, along) in [(from, -along), (to, along)] {
            let rows = pose.rows(vertex);
            let span = Span::of(rows.iter().map(|row| row.gradient), Span::FIRM);
            for row in &rows {
                let share = -span.solve(along).dot(&row.gradient);
                row.partials.iter().for_each(|(face, partial)| {
                    kept.add(0, analysis.carrier_of[*face], partial * share)
                });
            }
            if let Some(contact) = pose.site(vertex).stiffest(&pose.surfaces) {
                kept.add(
                    0,
                    analysis.carrier_of[contact.face],
                    contact.carrying(&(span.null * along)),
                );
            }
        }
        kept
    }
}
