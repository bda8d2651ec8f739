//! Follows entities through an edit by where they are, and holds a name to that.
//!
//! An entity is a point of four coordinates: its centroid, and its length or the root of its area.
//! The edit is made in steps. Each entity's last speed predicts where it will be, and the step is
//! halved until the entity that is clearly nearest to that is the one that the name means.

use crate::support::Outcome;
use nalgebra::Vector4;
use std::sync::Arc;
use tugcad_model::{Entity, Kind, Name, Solid};

/// The share of the edit that gives the first speeds.
const FIRST_STEP: f64 = 1.0 / 1024.0;
/// What still disagrees over a step this short is a change of topology, or a fault.
const SHORTEST_STEP: f64 = 1.0 / 32.0;
/// Over such a step, an entity that goes on ends within this share of its size of the prediction.
const DRIFT: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Right,
    /// The entity vanishes, and the name means nothing.
    Gone,
    /// The entity goes on, and the name means nothing.
    Lost,
    /// The name passes to another entity.
    Wrong,
}

/// The solid at a share of the edit, unless it has failed.
type Solids<'a> = &'a mut dyn FnMut(f64) -> Outcome<Option<Arc<Solid>>>;

fn place(solid: &Solid, entity: Entity) -> Vector4<f64> {
    let measure = solid.measure(entity);
    let size = if entity.kind == Kind::Face { measure.size.sqrt() } else { measure.size };
    measure.center.coords.push(size)
}

/// The entity nearest to a place, how near it is, and whether every other is twice as far.
fn nearest(solid: &Solid, kind: Kind, to: &Vector4<f64>) -> Option<(Entity, f64, bool)> {
    let all = solid.entities().filter(|entity| entity.kind == kind);
    let mut all: Vec<_> = all.map(|entity| (entity, (place(solid, entity) - to).norm())).collect();
    all.sort_by(|a, b| a.1.total_cmp(&b.1));
    let &(entity, gap) = all.first()?;
    Some((entity, gap, all.get(1).is_none_or(|next| next.1 > 2.0 * gap)))
}

/// The entity that is all but exactly at a place.
fn found_at(solid: &Solid, kind: Kind, at: &Vector4<f64>) -> Option<Entity> {
    let size = if kind == Kind::Vertex { 0.01 * solid.bounds.diagonal() } else { at.w };
    let (entity, gap, is_clear) = nearest(solid, kind, at)?;
    (is_clear && gap < DRIFT * size).then_some(entity)
}

/// The verdict, and the share of the edit at which it fell.
pub fn follow(name: &Name, solids: Solids) -> Outcome<(Verdict, f64)> {
    let (kind, mut old) = (name.kind(), solids(0.0)?.ok_or("it has no solid at the start")?);
    let still = |solid: &Solid| -> Vec<_> {
        solid.resolve(name).into_iter().map(|it| (place(solid, it), Vector4::zeros())).collect()
    };
    let (mut tracks, mut done, mut ends) = (still(&old), 0.0, vec![1.0, FIRST_STEP]);
    while let Some(&end) = ends.last() {
        let (step, new) = (end - done, solids(end)?);
        let meant = new.as_ref().map_or(Vec::new(), |new| new.resolve(name));
        let ahead: Vec<_> = tracks.iter().map(|(at, speed)| at + speed * step).collect();
        let moved = new.as_ref().filter(|_| meant.len() == tracks.len()).and_then(|new| {
            let each = tracks.iter().zip(&ahead).map(|((at, _), ahead)| {
                let (entity, _, is_clear) = nearest(new, kind, ahead)?;
                let now = place(new, entity);
                (is_clear && meant.contains(&entity)).then(|| (now, (now - at) / step))
            });
            each.collect::<Option<Vec<_>>>()
        });
        if moved.is_none() && step > 1.1 * SHORTEST_STEP {
            // On a grid, so that all the references of an edit share their evaluations.
            ends.push(((done + end) / 2.0 / SHORTEST_STEP).round() * SHORTEST_STEP);
            continue;
        }
        let Some(new) = new else { return Ok((Verdict::Gone, end)) };
        tracks = match moved {
            Some(moved) => moved,
            None => {
                let mut survivors = ahead.iter().filter_map(|at| found_at(&new, kind, at));
                let is_dropped = survivors.any(|entity| !meant.contains(&entity));
                let is_stranger = |&entity: &Entity| {
                    let was = found_at(&old, kind, &place(&new, entity));
                    was.is_some_and(|was| !old.resolve(name).contains(&was))
                        && ahead.iter().all(|at| found_at(&new, kind, at) != Some(entity))
                };
                match (meant.is_empty(), is_dropped) {
                    (true, false) => return Ok((Verdict::Gone, end)),
                    (_, true) if meant.len() < tracks.len() => return Ok((Verdict::Lost, end)),
                    _ if is_dropped || meant.iter().any(is_stranger) => {
                        return Ok((Verdict::Wrong, end));
                    }
                    // It was split, merged or reshaped.
                    _ => still(&new),
                }
            }
        };
        (old, done) = (new, end);
        ends.pop();
    }
    Ok((Verdict::Right, 1.0))
}
