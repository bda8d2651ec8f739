//! Tries an edit in ever freer ways, until one gives a solid.
//!
//! At first every face keeps its shape. What is in the way is pushed along, one failure at a time.
//! If that is not enough, free-form faces bend: those at fault, then every blend, then all. Last,
//! whatever is at a failure goes along rigidly.

use crate::leeway::Leeway;
use crate::rebuild::rebuild;
use crate::{Analysis, Change, Edit, Failure, Patch, Pose};

/// One way of making an edit is eased so often before it is given up. Each try costs a rebuild.
const MAX_EASINGS: usize = 8;

/// What comes of building a patch: an error of the caller's own, or else a result or a failure.
type Built<T, E> = Result<Result<T, Failure>, E>;

struct Search<'a, B> {
    analysis: &'a Analysis,
    edit: &'a Edit,
    build: B,
    failures: Vec<Failure>,
}

impl Edit {
    /// The first result that `build` makes of a patch for this edit, or else the first failure.
    pub fn apply<T, E>(
        &self,
        analysis: &Analysis,
        build: impl FnMut(&Patch) -> Built<T, E>,
    ) -> Built<T, E> {
        let mut search = Search { analysis, edit: self, build, failures: Vec::new() };
        let found = match self.change {
            Change::Stretch { by, cut } => search.stretch(by, cut)?,
            _ => search.local()?,
        };
        Ok(found.ok_or_else(|| {
            search.failures.first().copied().unwrap_or(Failure::WholePart(self.faces[0]))
        }))
    }

    /// The pose after it, to first order. It needs no more than a snapshot tells.
    pub fn predict<'a>(&self, analysis: &'a Analysis) -> Result<Pose<'a>, Failure> {
        let mut leeway =
            Leeway { flexible: self.flexible(analysis, |_| false), ..Leeway::default() };
        if let Change::Stretch { cut, .. } = self.change {
            let best = analysis.partitions(self.faces[0], cut, &self.pinned).next();
            leeway.carried = best.ok_or(Failure::WholePart(self.faces[0]))?.goes;
        }
        Pose::predicted(analysis, self, &leeway).or_else(|failure| {
            leeway.flexible =
                self.flexible(analysis, |face| analysis.surface(face).analytic().is_none());
            Pose::predicted(analysis, self, &leeway).map_err(|_| failure)
        })
    }

    /// Which faces may bend: those that pass a test, but for the pinned. Its own bend only to take a radius.
    fn flexible(&self, analysis: &Analysis, test: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut flexible: Vec<_> = (0..analysis.brep.faces.len()).map(test).collect();
        let firm =
            self.faces.iter().chain(&self.pinned).flat_map(|&face| analysis.flush_with(face));
        firm.for_each(|&face| flexible[face] = self.rolls_again(analysis, face));
        flexible
    }
}

impl<T, E, B: FnMut(&Patch) -> Built<T, E>> Search<'_, B> {
    fn local(&mut self) -> Result<Option<T>, E> {
        let (analysis, edit) = (self.analysis, self.edit);
        let bending = |test: &dyn Fn(usize) -> bool| Leeway {
            flexible: edit.flexible(analysis, test),
            ..Leeway::default()
        };
        let rigid = bending(&|_| false);
        if let Some(found) = self.eased(rigid.clone())? {
            return Ok(Some(found));
        }
        let is_free_form = |face: usize| analysis.surface(face).analytic().is_none();
        let is_strip = |face: usize| is_free_form(face) && analysis.is_narrow(face);
        let at_fault = self.at_fault();
        let ways = [
            Leeway { spreads: true, ..bending(&|face| Some(face) == at_fault) },
            bending(&is_strip),
            bending(&is_free_form),
            Leeway { carries: true, ..rigid.clone() },
        ];
        let mut tried = vec![rigid.flexible];
        for leeway in ways {
            let may_help = self.troubled().into_iter().any(|face| leeway.flexible[face]);
            if leeway.carries || (may_help && !tried.contains(&leeway.flexible)) {
                tried.push(leeway.flexible.clone());
                if let Some(found) = self.eased(leeway)? {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }

    /// The free-form face that the last failure names.
    fn at_fault(&self) -> Option<usize> {
        let named = match *self.failures.last()? {
            Failure::EdgeVanishes(edge) | Failure::EdgeOpens(edge) => {
                self.analysis.brep.faces_of(edge).collect()
            }
            Failure::Torn(face) | Failure::LoopsCross(face) => vec![face],
            _ => Vec::new(),
        };
        let may_bend = self
            .edit
            .flexible(self.analysis, |face| self.analysis.surface(face).analytic().is_none());
        named.into_iter().find(|&face| may_bend[face])
    }

    /// Cuts that keep every wall come first, then a smooth stretch, and last those that thicken one.
    fn stretch(&mut self, by: f64, cut: Option<f64>) -> Result<Option<T>, E> {
        let (analysis, edit) = (self.analysis, self.edit);
        let mut thickening = Vec::new();
        for partition in analysis.partitions(edit.faces[0], cut, &edit.pinned) {
            let leeway =
                Leeway { carried: partition.goes, ties: partition.walls, ..Leeway::default() };
            if partition.thickens {
                thickening.push(leeway);
            } else if let Some(found) = self.eased(leeway)? {
                return Ok(Some(found));
            }
        }
        let ramps = if cut.is_none() && edit.pinned.is_empty() {
            analysis.ramps(edit.faces[0], by)
        } else {
            Vec::new()
        };
        for ramp in ramps {
            if let Some(found) = self.built(&Pose::ramped(analysis, ramp))? {
                return Ok(Some(found));
            }
        }
        thickening.into_iter().find_map(|leeway| self.eased(leeway).transpose()).transpose()
    }

    /// The faces that the failures so far name, and those at their corners.
    fn troubled(&self) -> Vec<usize> {
        let (analysis, brep) = (self.analysis, &self.analysis.brep);
        let corners = self.failures.iter().flat_map(|&failure| match failure {
            Failure::EdgeVanishes(edge) | Failure::EdgeOpens(edge) => {
                brep.edges[edge].ends.to_vec()
            }
            Failure::Collides(one, other) => brep.corners(one).chain(brep.corners(other)).collect(),
            Failure::Torn(face) | Failure::LoopsCross(face) | Failure::Collapses(face) => {
                brep.corners(face).collect()
            }
            Failure::WholePart(_) => (0..brep.vertices.len()).collect(),
            Failure::NoSuchSize(..) => Vec::new(),
        });
        corners
            .flat_map(|vertex| &analysis.sites().all[vertex].contacts)
            .map(|contact| contact.face)
            .collect()
    }

    fn built(&mut self, pose: &Pose<'_>) -> Result<Option<T>, E> {
        let built = match rebuild(pose) {
            Ok(patch) => (self.build)(&patch)?,
            Err(failure) => Err(failure),
        };
        Ok(built.map_err(|failure| self.failures.push(failure)).ok())
    }

    fn eased(&mut self, mut leeway: Leeway) -> Result<Option<T>, E> {
        let (analysis, edit) = (self.analysis, self.edit);
        for _ in 0..=MAX_EASINGS {
            let pose = Pose::solved(analysis, edit, &leeway);
            match &pose {
                Ok(pose) => {
                    if let Some(found) = self.built(pose)? {
                        return Ok(Some(found));
                    }
                }
                Err(failure) => self.failures.push(*failure),
            }
            let failure = self.failures[self.failures.len() - 1];
            let spread = self.at_fault().filter(|&face| leeway.spreads && !leeway.flexible[face]);
            if let Some(face) = spread {
                leeway.flexible[face] = true;
            } else if leeway.carries {
                if !leeway.carry(analysis, edit, failure) {
                    break;
                }
            } else if !pose.is_ok_and(|pose| leeway.tie(&pose, edit, failure)) {
                break;
            }
        }
        Ok(None)
    }
}
