//! The sketch of an existing feature, opened to be changed.

use std::collections::HashSet;

use tugcad_model::{Document, Id, Op, Part, ResolvedModel};

use super::{SketchView, loops};
use crate::pick::PickScene;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct OpenSketch {
    pub plane: Id,
    /// The feature's profile, which takes in the outlines that are closed meanwhile.
    pub profile: Option<Id>,
}

impl OpenSketch {
    /// Adds all that is drawn on its plane to a view, but for the curves of other features.
    pub(super) fn fill(
        &self,
        view: &mut SketchView,
        resolved: &ResolvedModel,
        used: &HashSet<&Id>,
        parts: &[Part],
    ) {
        let document = resolved.document();
        // A sketch on a plane of the world is shown where its feature has been moved to.
        let user =
            document.nodes().find(|node| self.profile.iter().any(|id| node.inputs().contains(&id)));
        let carried = |part: &Part| {
            Some(part.placement * resolved.placements(&part.node, &user?.id).pop()?.motion)
        };
        if let Some((carried, frame)) =
            parts.iter().find_map(carried).zip(resolved.plane(&self.plane))
        {
            view.to_world = carried * frame;
        }
        let own = self.profile.as_ref().and_then(|id| document.node(id)).map(|node| node.inputs());
        let is_foreign =
            |id: &Id| used.contains(id) && own.as_ref().is_some_and(|own| !own.contains(&id));
        let drawn = || document.nodes().filter(|node| node.op.is_sketched());
        let in_curves: HashSet<_> = drawn().flat_map(|node| node.inputs()).collect();
        for node in
            drawn().filter(|node| crate::history::plane_of(document, &node.id) == Some(&self.plane))
        {
            if !is_foreign(&node.id) && !in_curves.contains(&node.id) {
                view.add_member(&node.id, resolved);
            }
        }
    }

    /// Has the profile take in the loose curves that an edit has closed into an outline.
    pub fn update_profile(&self, scene: &PickScene, document: &mut Document) {
        let curves_of = |document: &Document| match &document.node(self.profile.as_ref()?)?.op {
            Op::Profile(profile) => Some(profile.curves.clone()),
            _ => None,
        };
        // A new solid has taken the curves that it is made of.
        let solids =
            |document: &Document| document.nodes().filter(|node| node.op.is_solid()).count();
        let Some(mut curves) = curves_of(document)
            .filter(|_| solids(document) == solids(&scene.document) && *document != scene.document)
        else {
            return;
        };
        let views = super::sketches(
            &scene.snapshot.resolved.with(document),
            &scene.snapshot.parts,
            Some(self),
        );
        let Some(view) = views.iter().find(|view| view.plane == self.plane) else { return };
        // Where a new outline shares a side with the old, that side would bound nothing.
        let closed = loops::outlines(&view.outline_curves());
        let boundary = loops::boundary(&closed);
        curves.retain(|id| {
            boundary.contains(id) || closed.iter().all(|outline| !outline.curves.contains(id))
        });
        let new: Vec<_> = boundary.into_iter().filter(|id| !curves.contains(id)).collect();
        if let Some(profile) = self.profile.as_ref().filter(|_| !new.is_empty()) {
            curves.extend(new);
            document
                .edit_node(profile, |node| {
                    node.op = Op::Profile(tugcad_model::ops::Profile { curves })
                })
                .ok();
        }
    }
}
