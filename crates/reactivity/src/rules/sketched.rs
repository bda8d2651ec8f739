//! The sketch points behind a label.

use crate::lists::distinct;
use std::sync::Arc;
use tugcad_model::{Id, Label, Op, Profile, ResolvedModel};
use tugcad_naming::Argument;

/// Ends of curves that are nearer than this are one corner of a profile.
const JOINED: f64 = 1e-6;

/// The points and curves that a label names.
pub(super) fn named_by<'a>(
    resolved: &'a ResolvedModel,
    label: &'a Label,
) -> impl Iterator<Item = &'a Id> {
    let is_sketched = |id: &&Id| resolved.document().node(id).is_some_and(|n| n.op.is_sketched());
    let words = label.arguments().iter().filter_map(|argument| match argument {
        Argument::Word(word) => Some(word),
        Argument::Label(_) => None,
    });
    // A copy's number is no id, even if some node has it.
    words.filter(|_| label.inner().next().is_none()).filter(is_sketched)
}

/// The profiles that a step is made from.
pub(super) fn profiles(resolved: &ResolvedModel, step: &Id) -> Vec<Arc<Profile>> {
    let inputs = resolved.document().node(step).map(|node| node.inputs()).unwrap_or_default();
    let is_profile =
        |id: &&Id| resolved.document().node(id).is_some_and(|n| matches!(n.op, Op::Profile(_)));
    inputs.into_iter().filter(is_profile).filter_map(|id| resolved.profile(id)).collect()
}

/// A point, or the points of a curve. Each comes with the ends of other curves of the step that lie
/// on it with no constraint to hold them there, which must move with it or open the profile.
pub(super) fn corners(resolved: &ResolvedModel, step: &Id, sketched: &Id) -> Vec<Vec<Id>> {
    let Some(node) = resolved.document().node(sketched) else { return Vec::new() };
    let points = if matches!(node.op, Op::Point(_)) { vec![sketched] } else { node.inputs() };
    let profiles = profiles(resolved, step);
    let open = profiles.iter().flat_map(|profile| &profile.curves).filter(|c| c.ends[0] != c.id);
    let ends: Vec<_> = open
        .flat_map(|curve| curve.ends.iter().zip([curve.path().first(), curve.path().last()]))
        .collect();
    let corner = |id: &Id| {
        let own = ends.iter().find(|(end, _)| *end == id).and_then(|(_, at)| *at);
        let is_there =
            |at: Option<_>| own.zip(at).is_some_and(|(a, b)| nalgebra::distance(a, b) < JOINED);
        let twins = ends.iter().filter(|(_, at)| is_there(*at)).map(|(end, _)| *end);
        distinct([id].into_iter().chain(twins).cloned())
    };
    distinct(points.into_iter().filter(|id| resolved.point(id).is_some()))
        .into_iter()
        .map(corner)
        .collect()
}

/// The point at which two curves of a step join.
pub(super) fn joint(resolved: &ResolvedModel, step: &Id, curves: [&Id; 2]) -> Vec<Id> {
    let [one, other] = curves.map(|curve| resolved.curve(curve).map(|curve| curve.ends.clone()));
    let (Some(one), Some(other)) = (one, other) else { return Vec::new() };
    let joins =
        |end: &Id| corners(resolved, step, end).concat().iter().any(|id| other.contains(id));
    one.into_iter().filter(joins).collect()
}
