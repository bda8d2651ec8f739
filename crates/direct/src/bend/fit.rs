//! The displacement that keeps a patch of flexible faces on the firm faces around it.
//!
//! It first takes the vertices and a few stations of each border edge to their new places. Then,
//! wherever a border still leaves its firm face or is no longer tangent to it, it is put back.

use super::Growth;
use super::ball::Ball;
use super::field::{Field, Gauge, Interpolant};
use crate::recognize::Joint;
use crate::{Point, Pose, Spline, Uv, Vector};
use std::collections::BTreeMap;

/// A tangent border may be so many millimetres off its firm face, and lean by so many radians.
const OFF: f64 = 1e-4;
const LEAN: f64 = 1.5e-3;
/// A sharp border is traced again anyway, so it need only be near.
const OFF_SHARP: f64 = 5e-3;
/// A border has a station each time it has turned so many radians. Only there is a fillet's width set.
const STATION_TURN: f64 = 0.3;
/// Each border is looked at in so many places at least.
const CHECKS: usize = 32;
const MAX_ROUNDS: usize = 10;
/// No point of a border goes further than so many times the furthest face, unless it is lost.
const MAX_SLIDE: f64 = 8.0;
/// The cost grows with the cube of this.
const MAX_GAUGES: usize = 1600;

/// An edge between a face of the patch and a firm one.
struct Border {
    edge: usize,
    /// Its uses by the patch and by the firm face.
    own: usize,
    firm: usize,
    /// Whether the firm face is only a flexible one that nothing has disturbed.
    is_still: bool,
}

/// A point of a border as it was.
struct Check {
    point: Point,
    /// The firm face's distance, and its parameters as last found.
    distance: f64,
    uv: Uv,
    /// At a tangent edge, a direction on the patch, most often across the edge, and how that leans from the firm face.
    across: Option<(Vector, f64)>,
}

struct Fit<'p, 'a> {
    pose: &'p Pose<'a>,
    flexible: &'p [bool],
    growth: Growth<'p>,
    borders: Vec<Border>,
}

/// None if a border cannot be placed, or it would take too long.
pub(super) fn fitted(
    pose: &Pose<'_>,
    patch: &[usize],
    flexible: &[bool],
    growth: Growth<'_>,
) -> Option<Field> {
    let (analysis, brep) = (pose.analysis, &pose.analysis.brep);
    let border = |own: usize| {
        let edge = brep.coedges[own].edge;
        let firm = *brep.edges[edge]
            .coedges
            .iter()
            .find(|&&it| !patch.contains(&brep.coedges[it].face))?;
        Some(Border { edge, own, firm, is_still: flexible[brep.coedges[firm].face] })
    };
    let borders =
        patch.iter().flat_map(|&face| brep.faces[face].coedges.clone()).filter_map(border);
    let fit = Fit { pose, flexible, growth, borders: borders.collect() };
    let corners = fit.corners(patch);
    let stations = fit.borders.iter().flat_map(|border| fit.stations(border, &corners));
    let known = corners.iter().map(|(&vertex, &by)| (brep.vertices[vertex], by));
    let targets: Vec<_> = known.chain(stations).collect();
    let is_astray =
        |(_, by): &(Point, Vector)| by.norm().is_nan() || by.norm() > MAX_SLIDE * pose.stride();
    if targets.is_empty() || 2 * targets.len() > MAX_GAUGES || targets.iter().any(is_astray) {
        return None;
    }
    let mean = targets.iter().map(|target| target.1).sum::<Vector>() / targets.len() as f64;
    let scale = patch.iter().map(|&face| analysis.boxes[face].diagonal()).fold(0.0, f64::max);
    let mut field = Interpolant::new(scale, mean);
    targets.into_iter().for_each(|(point, by)| field.require(Gauge::at(point), by));
    let mut checks: Vec<_> = fit.borders.iter().map(|border| fit.checks(border)).collect();
    field.solve();
    for _ in 0..MAX_ROUNDS {
        let all = fit.borders.iter().zip(&mut checks);
        let wanted: Vec<_> =
            all.flat_map(|(border, checks)| fit.corrections(border, checks, &field)).collect();
        if wanted.is_empty() || field.len() + wanted.len() > MAX_GAUGES {
            break;
        }
        wanted.into_iter().for_each(|(gauge, value)| field.require(gauge, value));
        field.solve();
    }
    Some(Field::Fitted(field))
}

impl Fit<'_, '_> {
    fn ball(&self, border: &Border, sample: usize) -> Option<Ball> {
        let analysis = self.pose.analysis;
        let ball = Ball::find(analysis, border.own, sample, |face| !self.flexible[face])?;
        Some(ball.grown((self.growth)(analysis.brep.coedges[border.own].face)))
    }

    /// How far each vertex on a border goes. Its firm faces leave most some freedom, which a
    /// fillet's ball takes up, or else an edge that would be squeezed out.
    fn corners(&self, patch: &[usize]) -> BTreeMap<usize, Vector> {
        let (pose, brep) = (self.pose, &self.pose.analysis.brep);
        let mut ends = BTreeMap::<usize, Vec<_>>::new();
        for border in &self.borders {
            let edge = &brep.edges[border.edge];
            for (vertex, sample) in edge.ends.into_iter().zip([0, edge.points.len() - 1]) {
                ends.entry(vertex).or_default().push((border, sample));
            }
        }
        let place = |(vertex, ends): (usize, Vec<(&Border, usize)>)| {
            if ends.iter().any(|(border, _)| border.is_still) {
                return (vertex, Vector::zeros());
            }
            let mut site = pose.site(vertex).clone();
            for edge in brep.edges.iter().filter(|edge| edge.ends.contains(&vertex)) {
                let other = edge.ends[usize::from(edge.ends[0] == vertex)];
                let chord = brep.vertices[vertex] - brep.vertices[other];
                let is_firm =
                    edge.coedges.iter().all(|&it| !patch.contains(&brep.coedges[it].face));
                if is_firm
                    && (site.point - pose.vertex(other)).dot(&chord) < 0.2 * chord.norm_squared()
                {
                    site.point = pose.vertex(other) + chord;
                    site.settle(&pose.surfaces, &pose.motions, &[]);
                }
            }
            let ball = ends.iter().find_map(|&(border, sample)| self.ball(border, sample));
            let mut further = 0.0;
            for ball in ball.iter().cycle().take(4) {
                let Some(contact) = ball.rolled(pose, further) else { break };
                site.point = contact;
                site.settle(&pose.surfaces, &pose.motions, &[]);
                further += (site.point - contact).dot(&ball.track);
            }
            (vertex, site.point - site.origin)
        };
        ends.into_iter().map(place).collect()
    }

    /// Some points of a border, and how far each goes: with its ball or its firm face, slid as the
    /// ends have. A ball also places the middle of its arc.
    fn stations(&self, border: &Border, corners: &BTreeMap<usize, Vector>) -> Vec<(Point, Vector)> {
        let (pose, brep) = (self.pose, &self.pose.analysis.brep);
        let (edge, face) = (&brep.edges[border.edge], brep.coedges[border.firm].face);
        let last = edge.points.len() - 1;
        let free =
            |sample: usize| self.ball(border, sample).and_then(|ball| ball.rolled(pose, 0.0));
        let carried = |sample: usize| {
            free(sample)
                .map_or_else(|| pose.carry(border.firm, sample), |at| at - edge.points[sample])
        };
        let slips =
            [(0, 0), (1, last)].map(|(end, sample)| corners[&edge.ends[end]] - carried(sample));
        let further =
            [(0, 0), (1, last)].map(|(end, sample)| slips[end].dot(&edge.tangent(sample)));
        let fewest = if edge.length() > 0.02 * pose.analysis.size { 4 } else { 2 };
        let parts = ((edge.turn() / STATION_TURN) as usize).max(fewest).min(last);
        let station = |part: usize| {
            let sample = last * part / parts;
            let (point, was) = (edge.points[sample], brep.probe(border.firm, sample));
            let share = sample as f64 / last as f64;
            let further = further[0] + (further[1] - further[0]) * share;
            let ball = self.ball(border, sample);
            let rolled = ball.as_ref().and_then(|ball| ball.rolled(pose, further));
            let guess =
                rolled.unwrap_or_else(|| point + carried(sample) + slips[0].lerp(&slips[1], share));
            let now = pose.surface(face).probe(&guess, &was.uv);
            let own = (point, guess - now.normal * (now.distance - was.distance) - point);
            ball.and_then(|ball| ball.crest(pose, further)).into_iter().chain([own])
        };
        (1..parts).flat_map(station).collect()
    }

    fn checks(&self, border: &Border) -> Vec<Check> {
        let (analysis, brep) = (self.pose.analysis, &self.pose.analysis.brep);
        let [own, firm] = [border.own, border.firm].map(|coedge| &brep.coedges[coedge]);
        let edge = &brep.edges[border.edge];
        let last = edge.points.len() - 1;
        let samples: Vec<_> = (0..=last).map(|sample| sample as f64).collect();
        let (pcurve, count) = (
            Spline::through(&samples, &own.uv),
            (CHECKS + (4.0 * edge.turn() / STATION_TURN) as usize).max(last),
        );
        let is_tangent = analysis.joints[border.edge] != Joint::Convex
            && analysis.joints[border.edge] != Joint::Concave;
        let check = |step: usize, is_lengthwise: bool| {
            let t = (last * step) as f64 / count as f64;
            let (uv, sample) = (pcurve.at(t), t.round() as usize);
            let point = analysis.surface(own.face).point(&uv);
            let theirs = analysis.surface(firm.face).probe(&point, &firm.uv_at(sample));
            let across = is_tangent.then(|| {
                let normal = analysis.surface(own.face).probe(&point, &uv).normal;
                let across = normal.cross(&edge.tangent(sample));
                if is_lengthwise { across.cross(&normal) } else { across }.try_normalize(1e-6)
            });
            let across = across.flatten().map(|across| (across, across.dot(&theirs.normal)));
            Check { point, distance: theirs.distance, uv: theirs.uv, across }
        };
        // At an end, the points beside it do not hold the slope along the edge.
        let all = (0..=count).map(|step| check(step, false));
        [check(0, true)].into_iter().chain(all).chain([check(count, true)]).collect()
    }

    /// What to ask of the field at each place where a border is worse off than beside it.
    fn corrections(
        &self,
        border: &Border,
        checks: &mut [Check],
        field: &Interpolant,
    ) -> Vec<(Gauge, Vector)> {
        let surface = self.pose.surface(self.pose.analysis.brep.coedges[border.firm].face);
        let (mut places, mut slopes) = (Vec::new(), Vec::new());
        for check in checks {
            let gauge = Gauge::at(check.point);
            let by = field.read(&gauge);
            let now = surface.probe(&(check.point + by), &check.uv);
            check.uv = now.uv;
            let off = now.distance - check.distance;
            let allowed = if check.across.is_some() { OFF } else { OFF_SHARP };
            places.push((off.abs() / allowed, gauge, by - now.normal * off));
            if let Some((across, was)) = check.across {
                let gauge = Gauge { along: Some(across), ..gauge };
                let slope = field.read(&gauge);
                let length = (across + slope).norm();
                let lean = (across + slope).dot(&now.normal) / length - was;
                slopes.push((lean.abs() / LEAN, gauge, slope - now.normal * (lean * length)));
            }
        }
        let peaks = |all: Vec<(f64, Gauge, Vector)>| {
            let is_peak = |&at: &usize| {
                let beside = &all[at.saturating_sub(1)..all.len().min(at + 2)];
                all[at].0 > 1.0 && beside.iter().all(|other| other.0 <= all[at].0)
            };
            (0..all.len()).filter(is_peak).map(|at| (all[at].1, all[at].2)).collect::<Vec<_>>()
        };
        [peaks(places), peaks(slopes)].concat()
    }
}
