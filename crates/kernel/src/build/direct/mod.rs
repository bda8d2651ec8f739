//! Builds direct edits, each on the result of those before it.

mod drill;

use super::prelude::*;
use std::cell::RefCell;
use std::sync::atomic::Ordering;
use tugcad_direct::{Analysis, Change, Edit, Failure};
use tugcad_model::Digest;
use tugcad_model::ops::{DirectChange, DirectEditPlan, DirectPlan};

thread_local! {
    /// The last step's input and its result after each edit, with the hash of the plans so far.
    /// A drag changes one edit, and those before it need not be built again.
    static LAST: RefCell<Vec<(u128, Arc<Body>)>> = const { RefCell::new(Vec::new()) };
}

impl Build for DirectPlan {
    fn build(
        &self,
        id: &Id,
        inputs: &[Arc<Body>],
        context: &BuildContext<'_>,
    ) -> BuildResult<Body> {
        let mut trail = LAST.take();
        if !trail.first().is_some_and(|(_, first)| Arc::ptr_eq(first, &inputs[0])) {
            trail = vec![(0, inputs[0].clone())];
        }
        let applied = self.edits.iter().enumerate().try_for_each(|(at, plan)| {
            let digest = (trail[at].0, id, plan).digest();
            if trail.get(at + 1).is_none_or(|(known, _)| *known != digest) {
                let next =
                    Step { id, solid: &self.solid, context, base: &trail[at].1 }.apply(plan)?;
                trail.truncate(at + 1);
                trail.push((digest, next.into()));
            }
            Ok(())
        });
        let body = applied.map(|()| Body::clone(&trail[self.edits.len()].1));
        LAST.set(trail);
        body
    }
}

/// One edit's surroundings.
struct Step<'a> {
    id: &'a Id,
    solid: &'a Id,
    context: &'a BuildContext<'a>,
    base: &'a Body,
}

impl Step<'_> {
    fn apply(&self, plan: &DirectEditPlan) -> BuildResult<Body> {
        let base = self.base;
        let analysis = base.shape.analysis()?;
        let faces = self.faces(analysis, plan)?;
        let change = match plan.change {
            DirectChange::Offset(by) => Change::Offset(by),
            DirectChange::Radius(radius) => Change::Radius(radius),
            DirectChange::Distance(distance) => Change::Distance(distance),
            DirectChange::Shift(by) => Change::Move(by),
            DirectChange::Stretch(by, cut) => Change::Stretch { by, cut },
            DirectChange::Delete => {
                let made = occt::remove_faces(&base.shape, &faces)
                    .map_err(|error| format!("{} cannot be deleted: {error}", plan.faces[0]))?;
                return Ok(Body::labelled(&made, &[base], self.id, |_, _| None));
            }
        };
        let pinned = base.resolve_all(self.solid, &plan.pinned, Kind::Face)?;
        let edit = Edit { pinned, ..Edit::new(faces, change) };
        // A hole that grows into other faces is drilled through them, and does not push them away.
        if let Change::Radius(radius) = change
            && edit.pinned.is_empty()
            && let Some(holes) = drill::growing(analysis, &edit.faces, radius)
        {
            if let Ok(shape) = base.shape.edited(&Edit { is_gentle: true, ..edit.clone() })? {
                return Ok(base.reshaped(shape));
            } else if let Some(body) = drill::enlarged(base, &holes, radius, self.id, self.context)
            {
                return Ok(body);
            } else if self.context.cancel.load(Ordering::Relaxed) {
                // A cut that was only interrupted must not pass for one that cannot be made.
                return Err(occt::Error::Cancelled.into());
            }
        }
        let shape = base.shape.edited(&edit)?.map_err(|failure| self.explain(failure))?;
        Ok(base.reshaped(shape))
    }

    /// The faces that a plan names, and those that they stand for.
    fn faces(&self, analysis: &Analysis, plan: &DirectEditPlan) -> BuildResult<Vec<usize>> {
        let mut faces = Vec::new();
        for face in self.base.resolve_all(self.solid, &plan.faces, Kind::Face)? {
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
        self.base.label(Entity::face(face))
    }

    fn explain(&self, failure: Failure) -> String {
        match failure {
            Failure::NoSuchSize(face, _)
            | Failure::Torn(face)
            | Failure::WholePart(face)
            | Failure::Collapses(face)
            | Failure::LoopsCross(face) => format!("{} {failure}", self.label(face)),
            Failure::EdgeVanishes(edge) | Failure::EdgeOpens(edge) => {
                let faces = self.base.shape.topology().faces_of_edge(edge).iter();
                let faces: Vec<_> = faces.map(|&face| self.label(face).to_string()).collect();
                format!("the edge of {} {failure}", faces.join(" and "))
            }
            Failure::Collides(face, other) => {
                format!("{} {failure} {}", self.label(face), self.label(other))
            }
        }
    }
}
