//! Tells the assembly modes of a closed loop apart, so that a step cannot jump to a mirror image.
//!
//! Along one branch, a minor of the constraints' Jacobian keeps its sign; it is zero at a dead point
//! and has the other sign on the mirror branch. The minor is the product of the pivots, so a step
//! kept its branch if eliminating again with the same pivots gives the same sign.

use super::elimination::{Pivot, System, binds_neighbours, substitute};

/// A minor of the exact equations.
#[derive(Default)]
pub(super) struct Minor {
    is_negative: bool,
    /// The smallest pivot: roughly the angle, in radians, to the nearest dead point.
    smallest: f64,
    /// For each front, its pivots, and which of the equations left went on to the next.
    choices: Vec<(Vec<Pivot>, Vec<bool>)>,
}

/// A mechanism stops this far from a dead point, so that it goes back along the branch that it came
/// by. The driving link's angle is then short by about the square of this.
const DEAD_POINT_MARGIN: f64 = 2e-5;

impl Minor {
    /// Whether the step from `before` passed a singular configuration, or ended at one.
    pub fn is_past_singularity(&self, before: &Self) -> bool {
        self.is_negative != before.is_negative
            || self.smallest < DEAD_POINT_MARGIN.min(before.smallest)
    }
}

impl System {
    /// Eliminates the exact equations alone: with the pivots of `like`, or else the largest.
    pub fn minor(&mut self, like: Option<&Minor>) -> Minor {
        let mut minor = Minor { smallest: f64::INFINITY, ..Minor::default() };
        for index in 0..self.fronts.len() {
            let (earlier, later) = self.fronts.split_at_mut(index + 1);
            let (front, given) = (&mut earlier[index], like.map(|like| &like.choices[index]));
            let (width, mut done, mut pivots) = (front.width(), [false; 6], Vec::new());
            while let Some((start, unknown)) = match given {
                Some((given, _)) => given.get(pivots.len()).copied(),
                None => front.largest_pivot(&done),
            } {
                let row = &front.exact[start..][..width];
                minor.is_negative ^= row[unknown] < 0.0;
                minor.smallest = minor.smallest.min(row[unknown].abs());
                let mut substitution: Vec<_> = row.iter().map(|x| -x / row[unknown]).collect();
                substitution[unknown] = 0.0;
                substitute(&mut front.exact, (start, unknown), &substitution);
                done[unknown] = true;
                pivots.push((start, unknown));
            }
            let rows = front.exact.chunks_exact(width);
            let passed = match given {
                Some((_, passed)) => passed.clone(),
                None => rows.clone().map(binds_neighbours).collect(),
            };
            if let Some(next) = front.nodes.get(1) {
                let parent = &mut later[self.position[*next] - index - 1];
                let columns = parent.columns_of(front);
                for (row, _) in rows.zip(&passed).filter(|(_, passed)| **passed) {
                    parent.push_equation(row, &columns);
                }
            }
            minor.choices.push((pivots, passed));
        }
        minor
    }
}
