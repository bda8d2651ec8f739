//! Where to cut a part so that it can be made longer.

use super::Analysis;
use crate::brep::range;
use crate::{Profile, Surface, Vector};

/// A wall is thinner than this share of its part's length.
const THIN: f64 = 0.2;
/// To cut through a wall is as bad as to cross so many slanted flat faces.
const WALL_COST: f64 = 4.0;

/// A flat face with a hollow close behind it.
#[derive(Clone, Copy, Debug)]
pub struct Wall {
    /// How far behind it the hollow is.
    pub thickness: f64,
    /// How long the part is along its normal.
    pub part_length: f64,
}

impl Analysis {
    /// The lowest and the highest of the part along a unit direction.
    pub fn extent(&self, along: &Vector) -> [f64; 2] {
        range(self.brep.edges.iter().flat_map(|edge| &edge.points), along)
    }

    /// Whether a face slides on itself along a unit direction, so that a stretch only lengthens it.
    fn slides_along(&self, face: usize, along: &Vector) -> bool {
        match self.surface(face) {
            Surface::Analytic(own) => match own.profile {
                Profile::Plane => own.axes[2].dot(along).abs() < 1e-6,
                Profile::Line { angle: 0.0, .. } => own.axes[2].cross(along).norm() < 1e-6,
                _ => false,
            },
            Surface::Sampled { samples, .. } => {
                samples.iter().all(|(_, n)| n.dot(along).abs() < 1e-4)
            }
            Surface::Spline { .. } => false,
        }
    }

    /// The extent of each carrier along a direction.
    fn spans(&self, along: &Vector) -> Vec<[f64; 2]> {
        let span = |face: usize| {
            range(self.flush_with(face).iter().flat_map(|&f| self.brep.outline(f)), along)
        };
        let of_carriers: Vec<_> = (0..self.members.len())
            .map(|face| if self.carrier_of[face] == face { span(face) } else { [0.0; 2] })
            .collect();
        self.carrier_of.iter().map(|&carrier| of_carriers[carrier]).collect()
    }

    /// The faces whose middles lie beyond a height along a unit direction.
    pub(crate) fn beyond(&self, along: &Vector, height: f64) -> Vec<usize> {
        let spans = self.spans(along);
        let mut goes: Vec<bool> =
            spans.iter().map(|[low, high]| low + high > 2.0 * height).collect();
        // Both sides of a wall go one way: with the held face, unless the wall is the far end.
        let bottom = self.extent(along)[0];
        let mut walls = self.walls(along, &spans);
        walls.sort_by(|a, b| spans[b[0]][0].total_cmp(&spans[a[0]][0]));
        for [front, back] in walls {
            if spans[back][0] < bottom + 1e-3 {
                goes[front] = false;
            } else if goes[front] {
                goes[back] = true;
            }
        }
        (0..goes.len()).filter(|&face| goes[face]).collect()
    }

    /// The front and the back of each thin wall that stands square to a unit direction.
    fn walls(&self, along: &Vector, spans: &[[f64; 2]]) -> Vec<[usize; 2]> {
        let [bottom, top] = self.extent(along);
        let square = (0..spans.len()).filter(|&face| spans[face][1] - spans[face][0] < 1e-4);
        let areas = square.map(|face| (face, self.brep.vector_area(face).dot(along)));
        let (fronts, backs): (Vec<_>, Vec<_>) = areas.partition(|side| side.1 > 0.0);
        let mut walls = Vec::new();
        for &(front, area) in &fronts {
            for &(back, other_area) in &backs {
                let depth = spans[front][0] - spans[back][0];
                let thickest = (THIN * (top - bottom)).min(area.max(-other_area).sqrt());
                let mut shadow = self.boxes[back];
                (shadow.min, shadow.max) = (shadow.min + along * depth, shadow.max + along * depth);
                // The boxes must overlap across the wall, and not only touch.
                let own = self.boxes[front];
                let overlap = own.max.inf(&shadow.max) - own.min.sup(&shadow.min);
                let is_behind = overlap.min() > -1e-3
                    && overlap.iter().filter(|&&side| side > 1e-3).count() > 1;
                if depth > 1e-4 && depth < thickest && is_behind {
                    walls.push([front, back]);
                }
            }
        }
        walls
    }

    /// The face that reaches furthest along a unit direction, and of several the one that is most there.
    pub(crate) fn farthest(&self, along: &Vector) -> usize {
        let spans = self.spans(along);
        let reach = |&face: &usize| spans[face][1] + 1e-3 * spans[face][0];
        (0..spans.len()).max_by(|a, b| reach(a).total_cmp(&reach(b))).unwrap_or(0)
    }

    /// How far behind a flat face to cut the part for a stretch, best first.
    ///
    /// A good cut crosses few walls, and few faces that cannot simply grow longer. Among those, it crosses the
    /// least material, so that it goes through a hollow and not through a wall's thickness.
    pub fn stretch_cuts(&self, face: usize) -> Vec<f64> {
        let along = &self.normal(face, &self.boxes[face].center());
        let spans = self.spans(along);
        let level = spans[face][0];
        let faces = 0..spans.len();
        let shaped: Vec<_> = faces.filter(|&face| !self.slides_along(face, along)).collect();
        let areas: Vec<_> =
            shaped.iter().map(|&face| self.brep.vector_area(face).dot(along)).collect();
        let mut levels: Vec<_> =
            shaped.iter().flat_map(|&face| spans[face]).chain([level]).collect();
        levels.retain(|&other| other <= level);
        levels.sort_by(f64::total_cmp);
        let walls = self.walls(along, &spans);
        let gaps = levels.windows(2).filter(|gap| gap[1] - gap[0] > 1e-3 * self.size);
        let rated = gaps.map(|gap| {
            let height = (gap[0] + gap[1]) / 2.0;
            let is_cut =
                |wall: &&[usize; 2]| spans[wall[1]][0] < height && height < spans[wall[0]][0];
            let mut crossed: f64 = WALL_COST * walls.iter().filter(is_cut).count() as f64;
            let mut section: f64 = 0.0;
            for (&face, area) in shaped.iter().zip(&areas) {
                let [low, high] = spans[face];
                section += area * ((high - height) / (high - low).max(1e-9)).clamp(0.0, 1.0);
                if low < height && height < high {
                    // A flat face that leans a little, as with draft, extends without trouble.
                    crossed += 1.0 + f64::from(self.surface(face).stiffness());
                }
            }
            (crossed, section, gap[1] - gap[0], level - height)
        });
        let mut rated: Vec<_> = rated.collect();
        // Sections within about a quarter of each other count as equal, and the widest gap then wins.
        let rank = |&(crossed, section, gap, _): &(f64, f64, f64, f64)| {
            (crossed, (4.0 * section.max(1e-9).ln()).round(), -gap)
        };
        rated.sort_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(std::cmp::Ordering::Equal));
        rated.into_iter().map(|(.., cut)| cut).collect()
    }

    /// The wall that a flat face is the outside of, if faces that look the other way cover half of it.
    pub fn wall_behind(&self, face: usize, along: &Vector) -> Option<Wall> {
        let [bottom, top] = self.extent(along);
        let level = range(self.brep.outline(face), along)[0];
        let area = self.brep.vector_area(face).dot(along);
        let shadow = |other: usize| {
            let depth = level - range(self.brep.outline(other), along)[0];
            let mut behind = self.boxes[other];
            (behind.min, behind.max) = (behind.min + along * depth, behind.max + along * depth);
            let covered = -self.brep.vector_area(other).dot(along);
            let is_behind =
                covered > 0.0 && depth > 0.0 && behind.meets(&self.boxes[face].grown(1e-3));
            is_behind.then_some((depth, covered))
        };
        let mut behind: Vec<_> = (0..self.brep.faces.len()).filter_map(shadow).collect();
        behind.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut covered = 0.0;
        let (thickness, _) = behind.into_iter().find(|(_, more)| {
            covered += more;
            covered > area / 2.0
        })?;
        (thickness < (level - bottom) / 2.0)
            .then_some(Wall { thickness, part_length: top - bottom })
    }
}
