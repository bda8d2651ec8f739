//! Takes a pose through one edit.

use super::freedom::Radii;
use super::system::System;
use super::{Sites, Tie};
use crate::leeway::Leeway;
use crate::surface::Unknowns;
use crate::{Analysis, Change, Edit, Failure, Pose, Profile, Vector};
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
    pub(super) ties: Vec<Tie>,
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

impl<'a> Pose<'a> {
    /// The pose after an edit.
    pub(crate) fn solved(
        analysis: &'a Analysis,
        edit: &Edit,
        leeway: &Leeway,
    ) -> Result<Self, Failure> {
        let start = Self::without(analysis, &leeway.flexible);
        let drive = start.first_drive(edit, leeway)?.0;
        let mut pose = match start.driven(&drive, STRIDES[0]) {
            Err((failure, true)) => start.driven(&drive, STRIDES[1]).map_err(|_| failure),
            other => other.map_err(|(failure, _)| failure),
        }?;
        if leeway.flexible.contains(&true) {
            let growth = |face: usize| edit.growth(analysis).filter(|_| edit.faces.contains(&face));
            pose.bend(&leeway.flexible, &|face| growth(face).unwrap_or(1.0))?;
        }
        if pose.is_translated(edit.faces[0]) {
            Err(Failure::WholePart(edit.faces[0]))
        } else {
            Ok(pose)
        }
    }

    /// The same to first order, with nothing bent.
    pub(crate) fn predicted(
        analysis: &'a Analysis,
        edit: &Edit,
        leeway: &Leeway,
    ) -> Result<Self, Failure> {
        Ok(Self::without(analysis, &leeway.flexible).first_drive(edit, leeway)?.1)
    }

    fn without(analysis: &'a Analysis, flexible: &[bool]) -> Self {
        match flexible.contains(&true) {
            true => Self { layout: Sites::new(analysis, flexible).into(), ..Self::new(analysis) },
            false => Self::new(analysis),
        }
    }

    /// The first drive that works to first order, with its pose. Radii are kept, unless the whole
    /// part would then have to move.
    fn first_drive(&self, edit: &Edit, leeway: &Leeway) -> Result<(Drive, Self), Failure> {
        let mut drive = edit.drive(self.analysis, leeway)?;
        if drive.stride() <= MET {
            return Ok((Drive::default(), self.clone()));
        }
        if !matches!(edit.change, Change::Move(_) | Change::Stretch { .. }) {
            let own = edit.faces.iter().map(|&face| self.analysis.carrier_of[face]);
            drive.slack = own.filter_map(|face| self.layout.of_chamfer[face]).collect();
        }
        let ways: &[_] = match edit.change {
            Change::Stretch { .. } => &[Radii::Kept],
            Change::Radius(_) => &[Radii::Last],
            _ => &[Radii::Kept, Radii::First],
        };
        let mut refusal = None;
        for &radii in ways {
            let kept = leeway.kept.iter().filter_map(|&edge| Tie::of_edge(self.analysis, edge));
            (drive.radii, drive.ties) = (radii, kept.chain(leeway.ties.iter().cloned()).collect());
            match self.keeping_edges(edit, leeway, &mut drive) {
                Ok(predicted) => return Ok((drive, predicted)),
                Err(failure) => refusal = refusal.or(Some(failure)),
            }
        }
        Err(refusal.unwrap_or(Failure::Torn(edit.faces[0])))
    }

    fn chord(&self, edge: usize) -> Vector {
        let [from, to] = self.analysis.brep.edges[edge].ends;
        self.vertex(to) - self.vertex(from)
    }

    /// The pose to first order, after adding to the drive the edges that it would squeeze out.
    fn keeping_edges(
        &self,
        edit: &Edit,
        leeway: &Leeway,
        drive: &mut Drive,
    ) -> Result<Self, Failure> {
        let (analysis, edges) = (self.analysis, &self.analysis.brep.edges);
        let (mut pose, mut kept) = (self.first_order(edit, drive)?, leeway.kept.clone());
        // A vertex of a face that may bend is not placed yet.
        let is_placed = |&end: &usize| {
            self.layout.all[end].contacts.len() == analysis.sites().all[end].contacts.len()
        };
        for _ in 0..MAX_ROUNDS {
            let lost = |edge: usize| {
                let chord = self.chord(edge);
                let lost = 1.0 - pose.chord(edge).dot(&chord) / chord.norm_squared();
                let is_new = || !kept.contains(&edge) && edges[edge].ends.iter().all(is_placed);
                (lost > 0.999 && chord.norm() > 1e-6 && is_new()).then_some((edge, lost))
            };
            let mut lost: Vec<_> = (0..edges.len()).filter_map(lost).collect();
            // Those that go first may be all that is in the way.
            let most = lost.iter().map(|(_, lost)| *lost).fold(0.0, f64::max);
            lost.retain(|&(edge, lost)| {
                lost > 0.5 * most && edit.may_push(analysis, edges[edge].length())
            });
            if lost.is_empty() {
                break;
            }
            let known = drive.ties.len();
            kept.extend(lost.iter().map(|(edge, _)| edge));
            drive
                .ties
                .extend(lost.into_iter().filter_map(|(edge, _)| Tie::of_edge(analysis, edge)));
            let Ok(next) = self.first_order(edit, drive) else {
                drive.ties.truncate(known);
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
        if pose.is_translated(edit.faces[0]) {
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

    /// Whether the whole solid has only gone along with a face, as one.
    fn is_translated(&self, face: usize) -> bool {
        let brep = &self.analysis.brep;
        let Some(first) = brep.coedges_of(face).first() else { return false };
        let moved = |vertex: usize| -> Vector { self.vertex(vertex) - brep.vertices[vertex] };
        let by = moved(brep.edges[first.edge].ends[0]);
        let goes_along = |vertex: usize| (moved(vertex) - by).norm() < 0.02 * by.norm();
        // A turned part may have all its vertices on one seam, which a change of radius moves as one.
        let keeps_size = |face: usize| {
            self.surfaces[face].stiffness() == 0
                || self.motions[face][3].abs() + self.motions[face][4].abs() < 0.02 * by.norm()
        };
        (0..brep.vertices.len()).all(goes_along) && (0..brep.faces.len()).all(keeps_size)
    }
}
