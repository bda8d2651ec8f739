//! One reading under the follow rules, and the solve that each frame makes for it.

mod iteration;

use super::fit::Fit;
use super::goal::{Goal, GoalKind};
use super::sensitivities::Sensitivities;
use crate::linear::{RankDecomposition, projected};
use crate::rules::placing::Placing;
use crate::rules::{Held, Reading, numbers};
use crate::thresholds::{JAM_SHARE_OF_FACE, JAM_SHARE_OF_PART, MAX_MISS, STAGES};
use crate::{Freedom, Motion};
use iteration::{Origin, State};
use nalgebra::{DMatrix, DVector, Point3, Vector3};
use std::cell::OnceCell;
use tugcad_model::{Entity, Id, Kind, ResolvedModel, Slot, Snapshot, Surface};

pub(super) struct Following {
    start: ResolvedModel,
    spot: Point3<f64>,
    goals: Vec<Goal>,
    /// The goals' errors against the unknowns, at the start.
    jacobian: DMatrix<f64>,
    /// The numbers that may change, with their values at the start, and their rates for each unknown.
    numbers: Vec<(Slot, f64)>,
    rates: DMatrix<f64>,
    relevant: Vec<Vector3<f64>>,
    free: Vec<Vector3<f64>>,
    slots: Vec<Slot>,
    steps: Vec<Id>,
    rationale: &'static str,
    offsets_a_plane: bool,
    /// For a rim: its centre, and the location that turns with the hand, if it has one.
    center: Option<Point3<f64>>,
    placing: Option<Placing>,
    /// Whether it jams at once, along its one free direction and against it.
    jams: [OnceCell<bool>; 2],
}

impl Following {
    pub(super) fn new(
        sensitivities: &Sensitivities<'_>,
        held: &Held,
        fit: Fit,
        steps: Vec<Id>,
        rationale: &'static str,
    ) -> Self {
        let (numbers, rates) = fit.numbers();
        let with_value =
            |slot: Slot| (slot.clone(), sensitivities.resolved.slot(&slot).unwrap_or_default());
        Self {
            start: sensitivities.resolved.clone(),
            spot: held.spot,
            jacobian: fit.jacobian().clone(),
            numbers: numbers.into_iter().map(with_value).collect(),
            rates,
            slots: fit.slots(sensitivities),
            offsets_a_plane: held.entity.kind == Kind::Face && fit.offsets_a_plane(sensitivities),
            goals: fit.goals,
            relevant: fit.relevant,
            free: fit.free,
            steps,
            rationale,
            center: None,
            placing: None,
            jams: Default::default(),
        }
    }

    pub(super) fn of_rim(self, held: &Held, center: Point3<f64>, placed: Option<&Id>) -> Self {
        let placing = placed.and_then(|solid| Placing::new(&self.start, held, solid));
        Self { center: Some(center), placing, ..self }
    }

    /// The directions in which it follows the hand.
    pub(super) fn free(&self) -> &[Vector3<f64>] {
        &self.free
    }

    /// Whether it cannot go even a short way as the hand does. Its rates at the start do not tell: a
    /// sketch may be about to lock, and a pattern at a full turn can only close up.
    fn jams(&self, hand: &Vector3<f64>) -> bool {
        let ([way], probe) = (&self.free[..], &self.goals[0].probe) else { return false };
        let is_against = way.dot(hand) < 0.0;
        *self.jams[usize::from(is_against)].get_or_init(|| {
            let solid = probe.surfaces.solid();
            let width =
                probe.face.map_or(f64::MAX, |face| solid.measure(Entity::face(face)).size.sqrt());
            let short =
                (JAM_SHARE_OF_PART * solid.bounds.diagonal()).min(JAM_SHARE_OF_FACE * width);
            let trial = self.apply(&Motion::by(way * if is_against { -short } else { short }));
            trial.is_err_and(|why| why == self.out_of_reach())
        })
    }

    /// A translation, less what matters and cannot be followed.
    fn allowed(&self, hand: &Vector3<f64>) -> Vector3<f64> {
        match self.free.len() == self.relevant.len() {
            true => *hand,
            false => hand - projected(&self.relevant, hand) + projected(&self.free, hand),
        }
    }
}

impl Reading for Following {
    fn slots(&self) -> Vec<Slot> {
        self.slots.clone()
    }

    fn steps(&self) -> Vec<Id> {
        self.steps.clone()
    }

    fn rationale(&self) -> String {
        self.rationale.into()
    }

    fn offsets_a_plane(&self) -> bool {
        self.offsets_a_plane
    }

    fn freedoms(&self) -> Vec<Freedom> {
        let axes = self.placing.iter().flat_map(|_| &self.free);
        let turns = axes.map(|&axis| Freedom::Turn { center: self.spot, axis });
        Freedom::spanned_by(self.spot, &self.free).into_iter().chain(turns).collect()
    }

    fn apply(&self, hand: &Motion) -> Result<ResolvedModel, String> {
        if let Some(placing) = self.placing.as_ref().filter(|_| hand.rotation.angle() > 0.0) {
            let hand = Motion { translation: projected(&self.free, &hand.translation), ..*hand };
            return numbers::with_values(
                &self.start,
                &placing.moved(&self.start, &hand.about(&self.spot)),
            );
        }
        let hand = self.allowed(&hand.translation);
        let unknowns = DVector::zeros(self.jacobian.ncols());
        let mut state =
            State { unknowns, jacobian: self.jacobian.clone(), resolved: self.start.clone() };
        if let Some(met) = self.converge(self.origin(&self.start), state.clone(), &hand, true)? {
            return Ok(met.resolved);
        }
        for stage in 1..=STAGES {
            let reached = self.converge(
                self.origin(&self.start),
                state,
                &(hand * (stage as f64 / STAGES as f64)),
                false,
            )?;
            state = reached.ok_or_else(|| self.out_of_reach())?;
        }
        Ok(state.resolved)
    }

    fn advance(&self, near: &ResolvedModel, hand: &Motion) -> Option<ResolvedModel> {
        // A round face could be put on the wrong side of the hand.
        let is_plain = |goal: &Goal| goal.probe.is_cheap() && goal.probe.is_flat();
        if hand.rotation.angle() > 0.0 || !self.goals.iter().all(is_plain) {
            return None;
        }
        let now = |(slot, _): &(Slot, f64)| Some((slot.clone(), near.slot(slot)?));
        let numbers: Vec<_> = self.numbers.iter().map(now).collect::<Option<_>>()?;
        let origin = Origin { known: near, document: &near.settled(), numbers: &numbers };
        let unknowns = DVector::zeros(self.jacobian.ncols());
        let state = State { unknowns, jacobian: self.jacobian.clone(), resolved: near.clone() };
        Some(self.converge(origin, state, &self.allowed(&hand.translation), false).ok()??.resolved)
    }

    fn reach(&self, hand: &Motion) -> f64 {
        let (followed, wanted) = (projected(&self.free, &hand.translation), &hand.translation);
        let (wanted, turn) = match self.center {
            Some(center) => (*wanted, hand.rotation.angle() * (self.spot - center).norm()),
            None => (projected(&self.relevant, wanted), 0.0),
        };
        // A turn that is asked for outweighs any translation: only a location can give it.
        let turn = if turn > 0.0 { turn.max(2.0 * wanted.norm()) } else { 0.0 };
        let turned = if self.placing.is_some() { turn } else { 0.0 };
        let share = followed.norm().hypot(turned) / wanted.norm().hypot(turn);
        match share {
            _ if !share.is_finite() => 1.0,
            _ if followed.norm() > 0.0 && self.jams(&hand.translation) => 0.0,
            _ => share,
        }
    }

    fn center(&self) -> Option<Point3<f64>> {
        self.center
    }

    /// Where one held face turns out to ride on another, the motion was right and its sharing wrong.
    fn again(&self, hand: &Motion, exact: &Snapshot) -> Option<ResolvedModel> {
        let is_shared = self.goals.len() > 1 && self.goals.iter().all(|goal| goal.probe.is_cheap());
        let (hand, known) = (self.allowed(&hand.translation), &exact.resolved);
        let change = |(slot, start): &(Slot, f64)| known.slot(slot).map_or(0.0, |now| now - start);
        let changes =
            DMatrix::from_iterator(self.numbers.len(), 1, self.numbers.iter().map(change));
        let unknowns =
            RankDecomposition::new(&self.rates, 1e-9).solve(&changes).column(0).into_owned();
        let state = State { unknowns, jacobian: self.jacobian.clone(), resolved: known.clone() };
        if !is_shared || self.errors(&state, &hand).ok()?.norm() <= MAX_MISS * hand.norm() {
            return None;
        }
        Some(self.converge(self.origin(known), state, &hand, false).ok()??.resolved)
    }

    fn miss(&self, hand: &Motion, exact: &Snapshot) -> Option<Vector3<f64>> {
        let (hand, mut planes) = (self.allowed(&hand.translation), Vec::new());
        for Goal { probe, kind, .. } in &self.goals {
            let (part, face) = (&probe.surfaces.part, probe.face?);
            let shape = &part.solid.faces[face];
            let is_analytic = tugcad_model::Carrier::from_surface(&shape.surface).is_some();
            let is_flat = matches!(shape.surface, Surface::Plane { .. });
            if matches!(kind, GoalKind::Offset | GoalKind::Spot)
                && (is_analytic || !probe.is_sure())
            {
                let (spot, normal) = (probe.points[0], probe.before[0].1);
                let local = part.placement.inverse_transform_point(&spot);
                let before = crate::distance_to_face(shape, &local)?.0;
                let reached =
                    if is_flat || probe.is_cheap() { hand } else { normal * normal.dot(&hand) };
                planes.push((before - probe.in_snapshot(exact, &(spot + reached))?, normal));
            }
        }
        Some(projected(&self.free, &tugcad_geometry::step_onto_planes(&planes)))
            .filter(|miss| miss.norm() < 5.0 * hand.norm())
    }
}
