//! What the references of a command mean.

use nalgebra::Point3;
use tugcad_model::{Entity, Kind};

use super::ToolContext;
use crate::command::{self, Axis, Reference};
use crate::outcome::Outcome;
use crate::pick::{Pick, PickFilter, Picked};

impl ToolContext<'_> {
    /// The things that a reference means without asking: none if the user has yet to pick.
    pub fn meant(
        &mut self,
        reference: &Reference,
        filter: PickFilter,
        many: bool,
    ) -> Outcome<Vec<Pick>> {
        let scene = self.scene;
        let built_in = |id: &str| vec![Pick::named(Picked::Node(id.into()), Point3::origin())];
        let picks = match reference {
            Reference::Implied => return Ok(self.implied(None, filter, many)),
            Reference::Pointing { time: None, kind, .. } => {
                return Ok(self.implied(*kind, filter, many));
            }
            Reference::Pointing { time: Some(time), kind, .. } => {
                let pick = self.invocation.trail.at(*time).ok_or_else(|| filter.refusal())?;
                let pick = scene.refreshed(pick).ok_or("What you pointed at is gone")?;
                vec![kind.and_then(|kind| pick.as_kind(kind, scene)).unwrap_or(pick)]
            }
            Reference::Selection if self.invocation.selection.is_empty() => {
                return Err("Nothing is selected".into());
            }
            Reference::Selection => {
                let taken = self.selection.len().min(if many { usize::MAX } else { 1 });
                self.selection.drain(..taken).cloned().collect()
            }
            Reference::AllEdges { of } => {
                all_edges(&self.pick(of, PickFilter::Something, "Pick the part")?, of)?
            }
            Reference::Named { name } => scene.named(name)?,
            Reference::Axis { axis } => built_in(by_axis(*axis, ["x", "y", "z"])),
            Reference::Plane { normal } => built_in(by_axis(*normal, ["yz", "xz", "xy"])),
        };
        picks.iter().map(|pick| filter.of(pick, scene).ok_or_else(|| filter.refusal())).collect()
    }

    /// What `wanted` makes of the selected things. No later reference gets those.
    pub fn take_selected<T>(&mut self, wanted: impl Fn(&Pick) -> Option<T>) -> Vec<T> {
        let mut taken = Vec::new();
        self.selection.retain(|pick| wanted(pick).map(|it| taken.push(it)).is_none());
        taken
    }

    /// The selection, in its order, and after that what is pointed at.
    fn implied(
        &mut self,
        kind: Option<command::Kind>,
        filter: PickFilter,
        many: bool,
    ) -> Vec<Pick> {
        let scene = self.scene;
        let wanted = |pick: &Pick| match kind {
            Some(kind) => filter.of(&pick.as_kind(kind, scene)?, scene),
            None => filter.of(pick, scene),
        };
        let mut picks = Vec::new();
        self.selection.retain(|pick| {
            let taken = wanted(pick).filter(|_| many || picks.is_empty());
            taken.map(|pick| picks.push(pick)).is_none()
        });
        if picks.is_empty() {
            picks.extend(self.pointed.take().and_then(wanted));
        }
        picks
    }
}

fn by_axis(axis: Axis, [x, y, z]: [&'static str; 3]) -> &'static str {
    match axis {
        Axis::X => x,
        Axis::Y => y,
        Axis::Z => z,
    }
}

/// "All edges of this face" are the face's, and "all edges of this" the part's.
fn all_edges(pick: &Pick, of: &Reference) -> Outcome<Vec<Pick>> {
    let means_face = matches!(
        of,
        Reference::Pointing { kind: Some(command::Kind::Face), .. } | Reference::Named { .. }
    );
    if means_face && pick.entity().is_some_and(|(_, entity)| entity.kind == Kind::Face) {
        return Ok(vec![pick.clone()]);
    }
    let part = pick.part()?;
    Ok((0..part.solid.edges.len())
        .filter(|&edge| part.solid.topology.is_border(edge))
        .map(|edge| Pick::of_entity(part, Entity::edge(edge)))
        .collect())
}
