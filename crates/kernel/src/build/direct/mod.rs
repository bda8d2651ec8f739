//! Builds direct edits, each on the result of those before it.

mod drill;

use super::prelude::*;
use std::cell::RefCell;
use tugcad_direct::{Analysis, Change, Edit, Failure, Pose};
use tugcad_model::Digest;
use tugcad_model::ops::{DirectChange, DirectEditPlan, DirectPlan};

/// A stretch tries so many cuts before it gives up.
const MAX_CUTS: usize = 5;

/// A solid after some edits.
#[derive(Clone)]
struct Progress {
    /// The solid when its topology last changed.
    base: Arc<Body>,
    /// The edits since then, as they were found to work.
    edits: Vec<Edit>,
    /// What they make of it.
    shape: occt::Shape,
}

thread_local! {
    /// The last step's input and its progress after each edit, with the hash of the plans so far.
    /// A drag changes one edit, and those before it need not be built again.
    static LAST: RefCell<Vec<(u128, Progress)>> = const { RefCell::new(Vec::new()) };
}

impl Build for DirectPlan {
    fn build(
        &self,
        id: &Id,
        inputs: &[Arc<Body>],
        context: &BuildContext<'_>,
    ) -> BuildResult<Body> {
        let mut trail = LAST.take();
        if !trail.first().is_some_and(|(_, first)| Arc::ptr_eq(&first.base, &inputs[0])) {
            trail = vec![(0, Progress::from(inputs[0].clone()))];
        }
        let applied = self.edits.iter().enumerate().try_for_each(|(at, plan)| {
            let digest = (trail[at].0, id, plan).digest();
            if trail.get(at + 1).is_none_or(|(known, _)| *known != digest) {
                let next =
                    Step { id, solid: &self.solid, context, from: &trail[at].1 }.apply(plan)?;
                trail.truncate(at + 1);
                trail.push((digest, next));
            }
            Ok(())
        });
        let body = applied.map(|()| trail[self.edits.len()].1.body());
        LAST.set(trail);
        body
    }
}

impl From<Arc<Body>> for Progress {
    fn from(base: Arc<Body>) -> Self {
        Self { shape: base.shape.clone(), edits: Vec::new(), base }
    }
}

impl Progress {
    fn body(&self) -> Body {
        self.base.reshaped(self.shape.clone())
    }
}

/// One edit's surroundings.
struct Step<'a> {
    id: &'a Id,
    solid: &'a Id,
    context: &'a BuildContext<'a>,
    from: &'a Progress,
}

impl Step<'_> {
    fn apply(&self, plan: &DirectEditPlan) -> BuildResult<Progress> {
        let base = &self.from.base;
        let analysis = base.shape.analysis()?;
        let faces = self.faces(analysis, plan)?;
        let changes = match plan.change {
            DirectChange::Offset(by) => vec![Change::Offset(by)],
            DirectChange::Radius(radius) => vec![Change::Radius(radius)],
            DirectChange::Distance(distance) => vec![Change::Distance(distance)],
            DirectChange::Shift(by) => vec![Change::Move(by)],
            DirectChange::Stretch(by, cut) => {
                let cuts = cut.map_or_else(|| analysis.stretch_cuts(faces[0]), |cut| vec![cut]);
                cuts.into_iter().take(MAX_CUTS).map(|cut| Change::Stretch { by, cut }).collect()
            }
            DirectChange::Delete => {
                let made = occt::remove_faces(&self.from.shape, &faces)
                    .map_err(|error| format!("{} cannot be deleted: {error}", plan.faces[0]))?;
                return Ok(Arc::new(Body::labelled(&made, &[base], self.id, |_, _| None)).into());
            }
        };
        let pinned = base.resolve_all(self.solid, &plan.pinned, Kind::Face)?;
        let pose =
            self.from.edits.iter().try_fold(Pose::new(analysis), |pose, edit| pose.edited(edit));
        let pose = pose.map_err(|failure| self.explain(failure))?;
        let mut first_failure = None;
        for change in changes {
            let mut edit = Edit { pinned: pinned.clone(), ..Edit::new(faces.clone(), change) };
            match base.shape.edited(&pose, &mut edit)? {
                Ok((_, shape)) => {
                    let edits = self.from.edits.iter().cloned().chain([edit]).collect();
                    return Ok(Progress { base: base.clone(), edits, shape });
                }
                Err(failure) => first_failure = first_failure.or(Some(failure)),
            }
        }
        let failure = first_failure.ok_or("there is nothing behind its face to stretch")?;
        // A hole that grows into its surroundings changes the topology, so it is drilled instead.
        let meets = !matches!(failure, Failure::Torn(_) | Failure::NoSuchSize(..));
        if let DirectChange::Radius(radius) = plan.change
            && meets
            && pinned.is_empty()
            && let Some(body) =
                drill::enlarged(&self.from.body(), &faces, radius, self.id, self.context)
        {
            return Ok(Arc::new(body).into());
        }
        Err(self.explain(failure).into())
    }

    /// The faces that a plan names, and those that they stand for.
    fn faces(&self, analysis: &Analysis, plan: &DirectEditPlan) -> BuildResult<Vec<usize>> {
        let mut faces = Vec::new();
        for face in self.from.base.resolve_all(self.solid, &plan.faces, Kind::Face)? {
            if faces.contains(&face) {
                continue;
            }
            faces.extend(match plan.change {
                _ if plan.feature => {
                    let alone =
                        || format!("{} is part of no hole, pocket, boss or rib", self.label(face));
                    analysis.feature(face).ok_or_else(alone)?.faces
                }
                DirectChange::Radius(_) | DirectChange::Distance(_) | DirectChange::Delete => {
                    analysis.sized_with(face)
                }
                _ => vec![face],
            });
        }
        Ok(faces)
    }

    fn label(&self, face: usize) -> &Label {
        self.from.base.label(Entity::face(face))
    }

    fn explain(&self, failure: Failure) -> String {
        match failure {
            Failure::NoSuchSize(face, _)
            | Failure::Torn(face)
            | Failure::WholePart(face)
            | Failure::Collapses(face)
            | Failure::LoopsCross(face) => format!("{} {failure}", self.label(face)),
            Failure::EdgeVanishes(edge) | Failure::EdgeOpens(edge) => {
                let faces = self.from.shape.topology().faces_of_edge(edge).iter();
                let faces: Vec<_> = faces.map(|&face| self.label(face).to_string()).collect();
                format!("the edge of {} {failure}", faces.join(" and "))
            }
            Failure::Collides(face, other) => {
                format!("{} {failure} {}", self.label(face), self.label(other))
            }
        }
    }
}
