//! New geometry under the same topology: only the vertices, edges and faces that a pose touches.

mod collision;
mod curve;
mod loops;
mod region;
mod trace;

pub use curve::Curve;
pub(crate) use region::Region;

use crate::recognize::uv_bounds;
use crate::{Analytic, Brep, EdgeForm, Failure, Nurbs, Point, Pose, Spline, Surface, Uv, Vector};
use trace::Tracer;

/// Motions that agree to this many millimetres are the same: files give directions to about this.
const SAME: f64 = 1e-6;
/// The widest gap between an edge and its faces that an edit may add, in millimetres.
const MAX_GAP: f64 = 2e-3;

/// What to change in a solid. Each list has an entry for every entity of the [`Brep`].
#[derive(Clone, Debug)]
pub struct Patch {
    /// Each face's surface.
    pub faces: Vec<FacePatch>,
    /// Each edge's curve.
    pub edges: Vec<EdgePatch>,
    /// Each coedge's curve in its face's parameters.
    pub coedges: Vec<Pcurve>,
    /// Each vertex's place.
    pub vertices: Vec<Point>,
    /// The faces whose outlines have changed shape, and are not proved sound.
    pub doubtful: Vec<usize>,
    /// The first of those that is free-form.
    pub free_form: Option<usize>,
}

/// A face's new surface.
#[derive(Clone, Debug)]
pub enum FacePatch {
    /// The old one, translated.
    Shifted(Vector),
    /// A plane, cylinder, cone, sphere or torus.
    Analytic(Analytic),
    /// A free-form one, translated: the old one extended or bent.
    Spline(Nurbs, Vector),
}

/// An edge's new curve.
#[derive(Clone, Debug)]
pub enum EdgePatch {
    /// The old one, translated, and how much wider its gaps are.
    Shifted(Vector, f64),
    /// A new one, and how far it is from its faces.
    Traced(Curve, f64),
}

/// A coedge's new curve in its face's parameters.
#[derive(Clone, Debug)]
pub enum Pcurve {
    /// The old one, translated.
    Shifted(Uv),
    /// A new one, over the range of its edge's curve.
    Traced(Spline<2>),
}

/// The geometry of a solid in a pose, or why it has none of the same topology.
pub(crate) fn rebuild(pose: &Pose<'_>) -> Result<Patch, Failure> {
    let (analysis, old) = (pose.analysis, &pose.analysis.brep);
    let vertices: Vec<_> = (0..old.vertices.len()).map(|vertex| pose.vertex(vertex)).collect();
    let slides: Vec<_> = (0..old.edges.len()).map(|edge| slide(pose, edge)).collect();
    // A face whose edges all go one way, with no change of radius, goes that way itself.
    let rigid = |face: usize| {
        let mut slides = old.coedges_of(face).iter().map(|coedge| slides[coedge.edge]);
        let (by, motion) = (slides.next()??, pose.motion(face));
        let keeps_size = analysis.surface(face).radius().is_none()
            || motion.offset.abs() + motion.ring.abs() < SAME;
        let keeps_place =
            analysis.surface(face).stiffness() < 3 || (motion.shift - by).norm() < SAME;
        let is_even = slides.all(|other| other.is_some_and(|other| (other - by).norm() < SAME));
        (keeps_size && keeps_place && is_even && !pose.fields.contains_key(&face)).then_some(by)
    };
    let rigid: Vec<_> = (0..old.faces.len()).map(rigid).collect();

    let mut new = Brep { vertices: vertices.clone(), ..old.clone() };
    for (index, face) in new.faces.iter_mut().enumerate() {
        face.surface = match rigid[index] {
            Some(shift) => face.surface.moved(&crate::FaceMotion { shift, ..Default::default() }),
            None => pose.surfaces[index].clone(),
        };
    }
    let mut builder = Builder {
        pose,
        rigid: &rigid,
        new,
        coedges: vec![Pcurve::Shifted(Uv::zeros()); old.coedges.len()],
    };
    let edges = slides.iter().enumerate().map(|(edge, slide)| builder.edge(edge, *slide));
    let edges = edges.collect::<Result<Vec<_>, _>>()?;
    let faces = (0..old.faces.len()).map(|face| builder.face(face)).collect::<Result<_, _>>()?;
    collision::check(old, &builder.new, &rigid, &slides)?;
    let is_retraced = |face: usize| {
        old.coedges_of(face).iter().any(|c| matches!(edges[c.edge], EdgePatch::Traced(..)))
    };
    let is_exact = |coedge: &crate::Coedge| match edges[coedge.edge] {
        EdgePatch::Traced(ref curve, gap) => gap < SAME && !matches!(curve, Curve::Spline(_)),
        EdgePatch::Shifted(..) => true,
    };
    let is_sound = |face: usize| {
        (rigid[face].is_some() && !is_retraced(face))
            || (analysis.stored[face].is_none()
                && old.coedges_of(face).iter().all(is_exact)
                && loops::is_surely_sound(old, &builder.new, face))
    };
    let doubtful: Vec<_> = (0..old.faces.len()).filter(|&face| !is_sound(face)).collect();
    let free_form = doubtful.iter().copied().find(|&face| pose.surface(face).analytic().is_none());
    Ok(Patch { faces, edges, coedges: builder.coedges, vertices, doubtful, free_form })
}

/// The translation that takes an edge to its new place, if one does.
fn slide(pose: &Pose<'_>, index: usize) -> Option<Vector> {
    let brep = &pose.analysis.brep;
    let edge = &brep.edges[index];
    let [by, other] = edge.ends.map(|end| pose.vertex(end) - brep.vertices[end]);
    let by = if by.norm() < 0.01 * SAME { Vector::zeros() } else { by };
    let stays_on = |&coedge: &usize| {
        let face = brep.coedges[coedge].face;
        let motion = pose.motion(face);
        let last = edge.points.len() - 1;
        (motion.shift - by).norm() + motion.offset.abs() + motion.ring.abs() < SAME
            || (0..=4).map(|quarter| last * quarter / 4).chain([last / 3]).all(|sample| {
                let before = brep.probe(coedge, sample);
                let after = pose.surfaces[face].probe(&(edge.points[sample] + by), &before.uv);
                (after.distance - before.distance).abs() < SAME
                    && (after.normal - before.normal).norm() < 1e-5
            })
    };
    let is_point = edge.form == EdgeForm::Degenerate;
    let is_firm = brep.faces_of(index).all(|face| !pose.fields.contains_key(&face));
    (is_point || (is_firm && (by - other).norm() < SAME && edge.coedges.iter().all(stays_on)))
        .then_some(by)
}

struct Builder<'p, 'a> {
    pose: &'p Pose<'a>,
    rigid: &'p [Option<Vector>],
    new: Brep,
    coedges: Vec<Pcurve>,
}

impl Builder<'_, '_> {
    /// A spline that is really analytic becomes so when its face changes shape.
    fn is_replaced(&self, face: usize) -> bool {
        self.pose.analysis.stored[face].is_some() && self.rigid[face].is_none()
    }

    fn edge(&mut self, index: usize, slide: Option<Vector>) -> Result<EdgePatch, Failure> {
        let old = &self.pose.analysis.brep;
        let edge = &old.edges[index];
        if edge.form == EdgeForm::Degenerate {
            return Ok(self.pole(index, slide.unwrap_or_default()));
        }
        if let Some(by) = slide
            && let Some(shifts) =
                edge.coedges.iter().map(|&c| self.uv_shift(c, &by)).collect::<Option<Vec<_>>>()
        {
            self.new.edges[index].points.iter_mut().for_each(|point| *point += by);
            for (&coedge, shift) in edge.coedges.iter().zip(shifts) {
                self.new.coedges[coedge].uv.iter_mut().for_each(|uv| *uv += shift);
                self.coedges[coedge] = Pcurve::Shifted(shift);
            }
            // A motion below `SAME` is still a gap to a file whose tolerance is finer than that.
            let stays = |face: usize| {
                self.pose.motions[face].norm() == 0.0
                    && self.rigid[face].is_none_or(|by| by.norm() == 0.0)
            };
            let is_still = edge.ends.iter().all(|&end| self.new.vertices[end] == old.vertices[end])
                && old.faces_of(index).all(stays);
            return Ok(EdgePatch::Shifted(by, if is_still { 0.0 } else { 3.0 * SAME }));
        }
        let (curve, parameters, nodes) = Tracer::new(self.pose, index).trace()?;
        let mut gap: f64 = 0.0;
        for (side, &coedge) in edge.coedges.iter().enumerate() {
            let face = old.coedges[coedge].face;
            let near: Vec<_> = nodes.iter().map(|node| node.uv[side]).collect();
            let (mut pcurve, mut stray) =
                curve.on(&self.new.faces[face].surface, &parameters, &near);
            self.new.coedges[coedge].uv = parameters.iter().map(|&t| pcurve.at(t)).collect();
            if let (Some((spline, uv)), Some(shift)) =
                (&self.pose.analysis.stored[face], self.rigid[face])
            {
                let uv = &uv[coedge - old.faces[face].coedges.start];
                let near = nodes
                    .iter()
                    .map(|node| uv[(node.share * (uv.len() - 1) as f64).round() as usize]);
                let spline = spline.moved(&crate::FaceMotion { shift, ..Default::default() });
                (pcurve, stray) = curve.on(&spline, &parameters, &near.collect::<Vec<_>>());
            }
            gap = if stray.is_nan() { f64::MAX } else { gap.max(stray) };
            self.coedges[coedge] = Pcurve::Traced(pcurve);
        }
        let loosest =
            edge.ends.iter().map(|&end| self.pose.analysis.sites().all[end].contacts.iter());
        let loosest =
            loosest.flatten().map(|contact| contact.rest.abs()).fold(edge.tolerance, f64::max);
        if gap > MAX_GAP + 1.5 * loosest {
            return Err(Failure::EdgeOpens(index));
        }
        self.new.edges[index].points = nodes.iter().map(|node| node.point).collect();
        Ok(EdgePatch::Traced(curve, gap))
    }

    /// How a translated edge's parameters on a face change, if they all change alike.
    fn uv_shift(&self, coedge: usize, by: &Vector) -> Option<Uv> {
        let old = &self.pose.analysis.brep;
        let (face, edge) = (old.coedges[coedge].face, &old.edges[old.coedges[coedge].edge]);
        if self.rigid[face].is_some() {
            return Some(Uv::zeros());
        } else if self.is_replaced(face) {
            return None;
        }
        let surface = &self.new.faces[face].surface;
        let uv = &old.coedges[coedge].uv;
        let before = old.probe(coedge, edge.middle()).uv;
        let shift = surface.probe(&(edge.points[edge.middle()] + by), &before).uv - before;
        let follows = |&sample: &usize| {
            let was = old.faces[face].surface.point(&uv[sample]);
            (surface.point(&(uv[sample] + shift)) - was - by).norm() < 2.0 * SAME
        };
        [0, uv.len() / 3, uv.len() - 1].iter().all(follows).then_some(shift)
    }

    /// A degenerate edge keeps its angles, and goes along the meridian with its pole.
    fn pole(&mut self, index: usize, by: Vector) -> EdgePatch {
        let edge = &self.pose.analysis.brep.edges[index];
        self.new.edges[index].points.iter_mut().for_each(|point| *point += by);
        for &coedge in &edge.coedges {
            let face = self.new.coedges[coedge].face;
            let (is_replaced, surface) = (self.is_replaced(face), &self.new.faces[face].surface);
            let uv = &mut self.new.coedges[coedge].uv;
            let mut shift = Uv::zeros();
            if surface.stiffness() == 2 && self.rigid[face].is_none() {
                shift.y = surface.probe(&(edge.points[0] + by), &uv[0]).uv.y - uv[0].y;
            }
            uv.iter_mut().for_each(|uv| *uv += shift);
            self.coedges[coedge] = match is_replaced {
                true => Pcurve::Traced(Spline::through(&[0.0, 1.0], &[uv[0], uv[uv.len() - 1]])),
                false => Pcurve::Shifted(shift),
            };
        }
        EdgePatch::Shifted(by, 0.0)
    }

    fn face(&self, face: usize) -> Result<FacePatch, Failure> {
        if let Some(by) = self.rigid[face] {
            return Ok(FacePatch::Shifted(by));
        }
        let (nurbs, shift) = match &self.new.faces[face].surface {
            Surface::Analytic(analytic) => return Ok(FacePatch::Analytic(*analytic)),
            Surface::Spline { nurbs, shift, .. } => (nurbs, *shift),
            Surface::Sampled { shift, .. } => return Ok(FacePatch::Shifted(*shift)),
        };
        let [low, high] = uv_bounds(self.new.coedges_of(face).iter().flat_map(|coedge| &coedge.uv));
        let [was_low, was_high] =
            uv_bounds(self.pose.analysis.brep.coedges_of(face).iter().flat_map(|c| &c.uv));
        let [mut from, mut to] = nurbs.domain();
        let mut grows = false;
        for axis in (0..2).filter(|&axis| !nurbs.periodic[axis]) {
            let noise = 1e-6 * (to[axis] - from[axis]);
            // A tenth more, for the bulge of an edge between its points.
            if low[axis] < from[axis].min(was_low[axis]) - noise {
                (from[axis], grows) = (low[axis] - 0.1 * (from[axis] - low[axis]), true);
            }
            if high[axis] > to[axis].max(was_high[axis]) + noise {
                (to[axis], grows) = (high[axis] + 0.1 * (high[axis] - to[axis]), true);
            }
        }
        if !grows && !self.pose.fields.contains_key(&face) {
            return Ok(FacePatch::Shifted(shift));
        }
        nurbs
            .extended(&from, &to)
            .map(|wider| FacePatch::Spline(wider, shift))
            .ok_or(Failure::Torn(face))
    }
}
