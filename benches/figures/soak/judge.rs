//! Holds each step to its definition, at points on both sides of the faces of its inputs and result.

use super::definitions::Step;
use super::soup::{Soup, Xyz, step};
use fastrand::Rng;
use nalgebra::Isometry3;
use tugcad_model::{Node, Snapshot};

/// Points on each side of the faces of each solid.
const SAMPLES: usize = 24;

pub enum Verdict {
    Right,
    /// The judge has no definition for this operation.
    Unknown,
    /// At this point, which should be inside or not.
    Wrong(Xyz, bool),
}

/// `snapshot` has the node and its inputs among its solids.
pub fn judge(snapshot: &Snapshot, node: &Node, random: &mut Rng) -> Verdict {
    let inputs = node.op.consumes().into_iter().map(|id| snapshot.solid(id));
    let (Some(result), Some(inputs)) =
        (snapshot.solid(&node.id), inputs.collect::<Option<Vec<_>>>())
    else {
        return Verdict::Unknown;
    };
    // Four times what a display mesh may stray.
    let sizes = inputs.iter().chain([&result]).map(|part| part.solid.bounds.diagonal());
    let margin = 2e-3 * sizes.fold(0.0, f64::max);
    let soups: Vec<_> = inputs.iter().map(|it| Soup::new(&it.solid, &it.placement)).collect();
    let step_under_test = Step { snapshot, inputs: &inputs, soups: &soups, margin };
    let Some(definition) = step_under_test.definition(&node.op) else { return Verdict::Unknown };
    let made = Soup::new(&result.solid, &Isometry3::identity());
    for soup in soups.iter().chain([&made]) {
        let faces = soup.triangles.last().map_or(0, |last| last.face + 1);
        for _ in 0..SAMPLES.min(3 * faces) {
            // By face first, so that a small wrong face is as likely to be tried as a large one.
            let face = random.usize(..faces);
            let own: Vec<_> = soup.triangles.iter().filter(|it| it.face == face).collect();
            let Some(triangle) = random.choice(own) else { continue };
            let depth = margin * 1.5 * 20f64.powf(random.f64().powi(2));
            for point in [depth, -depth].map(|by| step(triangle.middle, triangle.normal, by)) {
                if let Some(expected) = definition(point)
                    && made.contains(point, margin) == Some(!expected)
                {
                    return Verdict::Wrong(point, expected);
                }
            }
        }
    }
    Verdict::Right
}
