//! Making a part longer: where to part it, so that holes stay round and walls keep their thickness.

mod min_cut;
mod partition;
mod ramp;
mod walls;

pub use walls::Wall;

use crate::brep::range;
use crate::recognize::uv_bounds;
use crate::{Analysis, Profile, Surface, Uv, Vector};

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
            Surface::Spline { .. } => {
                self.brep.faces[face].coedges.clone().all(|coedge| {
                    let edge = &self.brep.edges[self.brep.coedges[coedge].edge];
                    [0, edge.middle()]
                        .iter()
                        .all(|&at| self.brep.probe(coedge, at).normal.dot(along).abs() < 1e-6)
                }) && self.grid(face).all(|uv| {
                    let surface = self.surface(face);
                    surface.probe(&surface.point(&uv), &uv).normal.dot(along).abs() < 1e-6
                })
            }
        }
    }

    /// Some parameters all over the box of a face's own.
    fn grid(&self, face: usize) -> impl Iterator<Item = Uv> {
        let [low, high] = uv_bounds(self.brep.coedges_of(face).iter().flat_map(|it| &it.uv));
        let shares = (0..25).map(|k| Uv::new(f64::from(k / 5) + 0.5, f64::from(k % 5) + 0.5) / 5.0);
        shares.map(move |share| low + (high - low).component_mul(&share))
    }

    /// The extent of a face along a direction, with its bulge if it curves both ways.
    fn span(&self, face: usize, along: &Vector) -> [f64; 2] {
        let surface = self.surface(face);
        let inside =
            self.grid(face).filter(|_| surface.stiffness() > 2).map(|uv| surface.point(&uv));
        range(self.brep.outline(face).chain(&inside.collect::<Vec<_>>()), along)
    }

    /// Two directions across a third, of which the first is the normal of the largest flat face along that.
    fn frame_across(&self, along: &Vector) -> Option<[Vector; 2]> {
        let sides =
            (0..self.brep.faces.len()).filter_map(|face| Some((face, self.flat_normal(face)?)));
        let size = |side: &(usize, Vector)| self.boxes[side.0].diagonal();
        let (_, x) = sides
            .filter(|side| side.1.dot(along).abs() < 1e-6)
            .max_by(|a, b| size(a).total_cmp(&size(b)))?;
        Some([x, along.cross(&x)])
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

    /// The face that reaches furthest along a unit direction, and of several the one that is most there.
    pub(crate) fn farthest(&self, along: &Vector) -> usize {
        let spans = self.spans(along);
        let reach = |&face: &usize| spans[face][1] + 1e-3 * spans[face][0];
        (0..spans.len())
            .filter(|&face| !self.slides_along(face, along))
            .max_by(|a, b| reach(a).total_cmp(&reach(b)))
            .unwrap_or(0)
    }

    /// How far behind a flat face to cut the part for a stretch, best first.
    ///
    /// A good cut crosses few faces that cannot simply grow longer. Among those, it crosses the least
    /// material, so that it goes through a hollow and not through a wall's thickness.
    fn stretch_cuts(&self, face: usize) -> Vec<f64> {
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
        let gaps = levels.windows(2).filter(|gap| gap[1] - gap[0] > 1e-3 * self.size);
        let rated = gaps.map(|gap| {
            let height = (gap[0] + gap[1]) / 2.0;
            let (mut crossed, mut section) = (0.0, 0.0_f64);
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
}
