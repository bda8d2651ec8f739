//! One drag, played and judged.

use super::pulls::Pull;
use crate::support::Outcome;
use nalgebra::Point3;
use rustix::time::{ClockId, clock_gettime};
use std::sync::Arc;
use std::time::{Duration, Instant};
use tugcad_model::{Evaluator, Kind, Part, Query, Snapshot};
use tugcad_reactivity::{Drag, Dragged, Follow, Grab, Motion, Shown, distance_to_face};

/// So many points of each mesh are measured against the other.
const SAMPLES: usize = 400;

#[derive(Default)]
pub struct Trial {
    /// Why it does not end at the hand with a valid solid and no failed step.
    pub fault: Option<String>,
    pub faces: [usize; 2],
    pub held: usize,
    /// The CPU time of each frame.
    pub frames: Vec<f64>,
    /// How far the last frame's picture is from the result, as a share of the diagonal.
    pub error: f64,
    pub grab_ms: f64,
    pub release_ms: f64,
    pub dragged: Option<Dragged>,
}

fn cpu_ms() -> f64 {
    let time = clock_gettime(ClockId::ThreadCPUTime);
    time.tv_sec as f64 * 1e3 + time.tv_nsec as f64 / 1e6
}

impl Trial {
    pub fn keeps_faces(&self) -> bool {
        self.fault.is_none() && self.faces[0] == self.faces[1]
    }

    /// A drag that is refused counts as held throughout.
    pub fn run(
        evaluator: &mut dyn Evaluator,
        (start, part): (&Arc<Snapshot>, &Part),
        pull: &Pull,
        frames: u32,
    ) -> Self {
        Self::play(evaluator, (start, part), pull, frames).unwrap_or_else(|error| Self {
            fault: Some(error.to_string()),
            held: frames as usize,
            error: 1.0,
            ..Self::default()
        })
    }

    fn play(
        evaluator: &mut dyn Evaluator,
        (start, part): (&Arc<Snapshot>, &Part),
        pull: &Pull,
        frames: u32,
    ) -> Outcome<Self> {
        evaluator.evaluate(start.document(), Query::quick())?;
        let (mut trial, clock) = (Self::default(), Instant::now());
        let grab = Grab::new(part, pull.entity, pull.spot);
        let mut drag = Drag::begin(start, &[grab], &[], Arc::new(Follow))?;
        drag.wait(evaluator);
        trial.grab_ms = clock.elapsed().as_secs_f64() * 1e3;
        let step = pull.by / f64::from(frames);
        for frame in 1..=frames {
            let (clock, cpu) = (Instant::now(), cpu_ms());
            let picture = drag.frame(evaluator, Motion::by(step * f64::from(frame)));
            trial.frames.push(cpu_ms() - cpu);
            trial.held += usize::from(drag.is_held(picture, step.norm()));
            std::thread::sleep((Duration::from_secs(1) / 90).saturating_sub(clock.elapsed()));
        }
        let shown = drag.parts().iter().find(|shown| shown.part.id == part.id).cloned();
        let clock = Instant::now();
        let dragged = drag.finish(evaluator, Query::quick())?;
        trial.release_ms = clock.elapsed().as_secs_f64() * 1e3;

        let end = dragged.snapshot.part(&part.id).ok_or("the part is gone")?;
        trial.faces = [part, end].map(|part| part.solid.faces.len());
        trial.error = shown.map_or(1.0, |shown| {
            let exact = Shown::from(end);
            furthest(&shown, &exact).max(furthest(&exact, &shown)) / end.solid.bounds.diagonal()
        });
        let checked = evaluator.evaluate(&dragged.document, Query::checked())?;
        let is_valid = checked.part(&part.id).is_some_and(|it| it.solid.valid == Some(true));
        let failed = checked.problems.iter().find(|it| start.problem(&it.node).is_none());
        let miss = miss(end, &dragged, &(pull.spot + pull.by)) / pull.by.norm();
        trial.fault = match (&dragged.stop, failed) {
            (Some(stop), _) => Some(format!("stopped: {stop}")),
            (_, Some(problem)) => Some(format!("failed: {problem}")),
            _ if miss > 0.01 => Some(format!("it misses the hand by {:.0}%", 100.0 * miss)),
            _ if is_valid => None,
            _ if part.solid.valid == Some(false) => Some("invalid, as it was before".into()),
            _ => Some("invalid".into()),
        };
        Ok(Self { dragged: Some(dragged), ..trial })
    }
}

/// How far the hand is from the surface of the held face, or of the held rim's wall.
fn miss(part: &Part, dragged: &Dragged, hand: &Point3<f64>) -> f64 {
    let (hand, pieces) =
        (part.placement.inverse_transform_point(hand), &dragged.grabbed[0].entities);
    let is_wall = |face: usize| part.solid.faces[face].surface.name() == "cylinder";
    let faces = pieces.iter().flat_map(|&piece| {
        let faces = part.solid.faces_at(piece).into_iter();
        faces.filter(move |&face| piece.kind == Kind::Face || is_wall(face))
    });
    let gaps = faces.filter_map(|face| distance_to_face(&part.solid.faces[face], &hand));
    gaps.map(|(gap, _)| gap.abs()).fold(f64::INFINITY, f64::min)
}

/// How far any of some points of one picture is from the other.
fn furthest(from: &Shown, to: &Shown) -> f64 {
    let faces = (0..from.part.solid.faces.len()).map(|face| from.face(face).1);
    let points: Vec<_> = faces.flat_map(|mesh| &mesh.positions).collect();
    let some = points.iter().step_by(points.len() / SAMPLES + 1);
    to.distances(some.map(|&point| from.placement * point)).into_iter().fold(0.0, f64::max)
}
