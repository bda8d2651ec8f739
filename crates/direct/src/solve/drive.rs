//! Takes a pose through one edit.

use super::freedom::Radii;
use super::system::System;
use crate::surface::Unknowns;
use crate::{Change, Edit, Failure, Pose, Profile, Vector};
use std::collections::BTreeMap;

/// Constraints that miss by less than this many millimetres are met as well as they can be.
const MET: f64 = 1e-9;
/// No further face is moved for less than this: a tenth of the gap that an edge may have.
const NEGLIGIBLE: f64 = 1e-4;
/// With more than this left over, the edit has failed.
const TORN: f64 = 1e-3;
/// An edit that fails in one stride is tried in so many, since tangent points roll along curves.
const STRIDES: [usize; 2] = [1, 6];

/// Edges that would vanish are looked for so often, since keeping one may squeeze the next.
const MAX_ROUNDS: usize = 10;

/// How firmly an edit sets a surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Hold {
    /// It starts with the edit's motion, but gives way like any other.
    Loose,
    /// Its radius is set, and its place follows from its supports.
    Size,
    Whole,
}

/// The motions that an edit asks for.
#[derive(Default)]
pub(crate) struct Drive {
    /// By carrier.
    pub(super) motions: BTreeMap<usize, (Unknowns, Hold)>,
    /// The sites of the chamfers whose size is the edit's to change.
    pub(super) slack: Vec<usize>,
    /// The chamfers whose distances it sets.
    pub chamfers: Vec<(usize, f64)>,
    /// The edges that keep their lengths, with their chords.
    pub(super) kept: Vec<(usize, Vector)>,
    pub(super) radii: Radii,
}

impl Drive {
    pub fn set(&mut self, carrier: usize, motion: Unknowns, hold: Hold) {
        self.motions.insert(carrier, (motion, hold));
    }

    pub fn sets(&self, carrier: usize) -> bool {
        self.motions.contains_key(&carrier)
    }

    pub fn motion(&self, carrier: usize) -> Unknowns {
        self.motions.get(&carrier).map(|(motion, _)| *motion).unwrap_or_default()
    }

    /// How far the furthest face goes.
    pub fn stride(&self) -> f64 {
        self.motions.values().map(|(motion, _)| motion.norm()).fold(0.0, f64::max)
    }
}

impl Pose<'_> {
    /// The pose after an edit.
    pub fn edited(&self, edit: &Edit) -> Result<Self, Failure> {
        self.by_some_drive(edit, |drive, _| match self.driven(drive, STRIDES[0]) {
            Err((failure, true)) => self.driven(drive, STRIDES[1]).map_err(|_| failure),
            other => other.map_err(|(failure, _)| failure),
        })
    }

    /// The pose after an edit, to first order. It needs no more than a snapshot tells.
    pub fn predicted(&self, edit: &Edit) -> Result<Self, Failure> {
        self.by_some_drive(edit, |_, predicted| Ok(predicted))
    }

    /// Radii are kept, unless the whole part would then have to move.
    fn by_some_drive(
        &self,
        edit: &Edit,
        solve: impl Fn(&Drive, Self) -> Result<Self, Failure>,
    ) -> Result<Self, Failure> {
        let mut drive = edit.drive(self)?;
        let Some(&first) = edit.faces.first().filter(|_| drive.stride() > MET) else {
            return Ok(self.clone());
        };
        if !matches!(edit.change, Change::Move(_) | Change::Stretch { .. }) {
            let own = edit.faces.iter().map(|&face| self.analysis.carrier_of[face]);
            drive.slack = own.filter_map(|face| self.analysis.sites().of_chamfer[face]).collect();
        }
        let ways: &[_] = match edit.change {
            Change::Stretch { .. } => &[Radii::Kept],
            Change::Radius(_) => &[Radii::Last],
            _ => &[Radii::Kept, Radii::First],
        };
        let mut refusal = None;
        for &radii in ways {
            drive.radii = radii;
            drive.kept = edit.leeway.kept.iter().map(|&edge| (edge, self.chord(edge))).collect();
            match self.keeping_edges(edit, &mut drive) {
                Ok(predicted) => {
                    let mut pose = solve(&drive, predicted)?;
                    drive.slack.iter().for_each(|&site| pose.rest_here(site));
                    pose.chamfers.extend(drive.chamfers);
                    return Ok(pose);
                }
                Err(failure) => refusal = refusal.or(Some(failure)),
            }
        }
        Err(refusal.unwrap_or(Failure::Torn(first)))
    }

    fn chord(&self, edge: usize) -> Vector {
        let [from, to] = self.analysis.brep.edges[edge].ends;
        self.vertex(to) - self.vertex(from)
    }

    /// The pose to first order, after adding to the drive the edges that it would squeeze out.
    fn keeping_edges(&self, edit: &Edit, drive: &mut Drive) -> Result<Self, Failure> {
        let mut pose = self.first_order(edit, drive)?;
        for _ in 0..MAX_ROUNDS {
            let lost = |edge: usize| {
                let chord = self.chord(edge);
                let lost = 1.0 - pose.chord(edge).dot(&chord) / chord.norm_squared();
                let is_new = || drive.kept.iter().all(|kept| kept.0 != edge);
                (lost > 0.999 && chord.norm() > 1e-6 && is_new()).then_some((edge, lost))
            };
            let mut lost: Vec<_> = (0..self.analysis.brep.edges.len()).filter_map(lost).collect();
            // Those that go first may be all that is in the way.
            let most = lost.iter().map(|(_, lost)| *lost).fold(0.0, f64::max);
            lost.retain(|&(edge, lost)| {
                lost > 0.5 * most && edit.may_keep(self.analysis, edge, drive.stride())
            });
            if lost.is_empty() {
                break;
            }
            let known = drive.kept.len();
            drive.kept.extend(lost.into_iter().map(|(edge, _)| (edge, self.chord(edge))));
            let Ok(next) = self.first_order(edit, drive) else {
                drive.kept.truncate(known);
                break;
            };
            pose = next;
        }
        Ok(pose)
    }

    fn first_order(&self, edit: &Edit, drive: &Drive) -> Result<Self, Failure> {
        let mut pose = self.clone();
        let tolerance = NEGLIGIBLE * drive.stride().min(1.0);
        let step = System::new(&mut pose, drive).solve(1.0, &mut Vec::new(), |_| tolerance);
        if step.after > 0.01 * drive.stride() {
            return Err(Failure::Torn(step.worst));
        }
        pose.advance(&step.motions, false);
        if pose.is_translation_of(self, edit.faces[0]) {
            Err(Failure::WholePart(edit.faces[0]))
        } else {
            Ok(pose)
        }
    }

    /// The failure comes with whether smaller strides might avoid it.
    fn driven(&self, drive: &Drive, strides: usize) -> Result<Self, (Failure, bool)> {
        let (mut pose, mut free) = (self.clone(), Vec::new());
        let share = 1.0 / strides as f64;
        let tolerance = NEGLIGIBLE * (drive.stride() * share).min(1.0);
        for _ in 0..strides {
            let mut step = System::new(&mut pose, drive).solve(share, &mut free, |_| tolerance);

            for _ in 0..12 {
                pose.advance(&step.motions, true);
                pose.check_radii().map_err(|failure| (failure, false))?;
                // Far from the solution a residual of second order is left, which needs no more faces.
                step = System::new(&mut pose, drive)
                    .solve(0.0, &mut free, |before| NEGLIGIBLE.max(0.3 * before));
                if step.before < MET
                    || step.after > 0.9 * step.before
                    || step.before > self.analysis.size
                {
                    break;
                }
            }
            if step.before > TORN {
                return Err((Failure::Torn(step.worst), true));
            }
        }
        Ok(pose)
    }

    fn check_radii(&self) -> Result<(), Failure> {
        /// Smaller radii are lost in the modelling kernel's tolerance.
        const LEAST: f64 = 1e-3;
        let has_collapsed = |face: usize| match (
            self.analysis.surface(face).profile(),
            self.surfaces[face].profile(),
        ) {
            (Some(Profile::Circle { major: before, .. }), Some(Profile::Circle { major, .. }))
                if before > LEAST && major < LEAST =>
            {
                true
            }
            _ => {
                self.motions[face][3] != 0.0
                    && self.surfaces[face].radius().is_some_and(|radius| radius < LEAST)
            }
        };
        (0..self.surfaces.len())
            .find(|&face| has_collapsed(face))
            .map_or(Ok(()), |face| Err(Failure::Collapses(face)))
    }

    /// Whether the whole shell of a face is only where it was in another pose, moved as one.
    fn is_translation_of(&self, before: &Self, face: usize) -> bool {
        let brep = &self.analysis.brep;
        let Some(first) = brep.coedges_of(face).first() else { return false };
        let moved = |vertex: usize| -> Vector { self.vertex(vertex) - before.vertex(vertex) };
        let by = moved(brep.edges[first.edge].ends[0]);
        let goes_along = |vertex: usize| (moved(vertex) - by).norm() < 0.02 * by.norm();
        (0..brep.vertices.len()).all(goes_along)
    }
}
