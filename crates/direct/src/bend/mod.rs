//! Faces that change shape, where no motion of their own keeps them joined to the rest.
//!
//! The solver leaves such flexible faces out. Each patch of them then goes through one smooth
//! displacement of space, which `fit` finds from the firm faces around it.

mod ball;
mod field;
mod fit;
mod resample;

pub(crate) use field::Field;

use crate::rebuild::Region;
use crate::recognize::uv_bounds;
use crate::{Analysis, Failure, Pose, Role, Surface, Uv};
use std::sync::Arc;

/// A blend is narrower than this share of its part's diagonal.
const NARROW: f64 = 0.08;
/// A bent fillet keeps its radius to this share. One that a modeller fitted varies about as much.
const SAME_RADIUS: f64 = 0.08;

/// For each face, the factor by which its radius is to grow.
type Growth<'a> = &'a dyn Fn(usize) -> f64;

impl Analysis {
    /// Whether a face is a strip or a small patch, by the shorter of its two middle lines.
    pub(crate) fn is_narrow(&self, face: usize) -> bool {
        let [low, high] =
            uv_bounds(self.brep.coedges_of(face).iter().flat_map(|coedge| &coedge.uv));
        let at = |share: Uv| self.surface(face).point(&(low + (high - low).component_mul(&share)));
        let middle = at(Uv::repeat(0.5));
        [0, 1].into_iter().any(|axis| {
            let halves =
                [-0.5, 0.5].map(|way| (at(Uv::repeat(0.5) + Uv::ith(axis, way)) - middle).norm());
            halves[0] + halves[1] < NARROW * self.size
        })
    }
}

impl Pose<'_> {
    /// Bends the flexible faces that touch a face which has moved.
    pub(crate) fn bend(&mut self, flexible: &[bool], growth: Growth<'_>) -> Result<(), Failure> {
        let (analysis, corners) = (self.analysis, self.analysis.sites());
        let faces_at =
            |vertex: usize| corners.all[vertex].contacts.iter().map(|contact| contact.face);
        let vertices = 0..analysis.brep.vertices.len();
        let mut bends = vec![false; flexible.len()];
        for vertex in
            vertices.filter(|&it| faces_at(it).any(|face| self.motions[face].norm() > 1e-7))
        {
            faces_at(vertex).for_each(|face| bends[face] = flexible[face]);
        }
        while let Some(first) = bends.iter().position(|&bends| bends) {
            let mut patch = vec![first];
            bends[first] = false;
            for next in 0.. {
                let Some(&face) = patch.get(next) else { break };
                let around = analysis.brep.corners(face).flat_map(faces_at);
                patch.extend(around.filter(|&other| std::mem::take(&mut bends[other])));
            }
            let field = fit::fitted(self, &patch, flexible, growth).ok_or(Failure::Torn(first))?;
            self.displace(&patch, Arc::new(field));
            if let Some(&face) = patch.iter().find(|&&face| self.misses_radius(face, growth(face)))
            {
                return Err(Failure::Torn(face));
            }
        }
        Ok(())
    }

    /// Whether a bent face is a fillet whose radius, over most of it, has not grown by that factor.
    fn misses_radius(&self, face: usize, growth: f64) -> bool {
        let analysis = self.analysis;
        if analysis.role(face) != Role::Fillet || !analysis.is_narrow(face) {
            return false;
        }
        // A patch over a corner of the fillets that grow has no one radius to miss.
        let has_ball = |coedge: usize| {
            let middle = analysis.brep.edges[analysis.brep.coedges[coedge].edge].middle();
            ball::Ball::find(analysis, coedge, middle, |_| true).is_some()
        };
        if growth != 1.0 && !analysis.brep.faces[face].coedges.clone().any(has_ball) {
            return false;
        }
        let tightest = |surface: &Surface, uv: &Uv| {
            // The principal curvatures k and l have k + l = trace and k² + l² = norm².
            let curvature = surface.probe(&surface.point(uv), uv).curvature;
            let (sum, squares) = (curvature.trace(), curvature.norm_squared());
            (sum.abs() + (2.0 * squares - sum * sum).max(0.0).sqrt()) / 2.0
        };
        let region = Region::new(&analysis.brep, face);
        let pairs = region.inside().step_by(3).map(|(_, uv)| {
            [analysis.surface(face), self.surface(face)].map(|surface| tightest(surface, &uv))
        });
        let rounded = pairs.filter(|[was, _]| was * NARROW * analysis.size > 1.0);
        let mut ratios: Vec<_> = rounded.map(|[was, is]| growth * is / was).collect();
        ratios.sort_by(f64::total_cmp);
        ratios.get(ratios.len() / 2).is_some_and(|ratio| (ratio - 1.0).abs() > SAME_RADIUS)
    }

    /// Takes some faces and their vertices through a field.
    pub(crate) fn displace(&mut self, faces: &[usize], field: Arc<Field>) {
        let brep = &self.analysis.brep;
        for &face in faces {
            self.surfaces[face] = resample::displaced(self.analysis, face, &field);
            self.fields.insert(face, field.clone());
            for vertex in brep.corners(face) {
                self.place(vertex, brep.vertices[vertex] + field.at(&brep.vertices[vertex]));
            }
        }
    }
}
