//! A point that must stay on several surfaces, and the equations that say so.
//!
//! Each face gives "the distance is what it was". Where two faces are tangent, those equations have
//! one gradient, so their difference is used instead, with "the normals agree across the edge" to
//! place the point. What the point's own three freedoms cannot meet is a constraint on the surfaces.

use super::span::Span;
use crate::surface::{Probe, Unknowns, unknowns};
use crate::{Point, Surface, Uv, Vector};
use nalgebra::Matrix3;

/// A point is placed once a step is shorter than this, in millimetres.
const PLACED: f64 = 1e-10;
/// Equations that rest on a free-form surface's curvature count this much, since it is only fitted.
const ROUGH: f64 = 0.03;

#[derive(Clone)]
pub(crate) struct Site {
    pub point: Point,
    /// Where it was before any edit.
    pub origin: Point,
    pub contacts: Vec<Contact>,
    pub leans: Vec<Lean>,
    /// The direction in which the first lean holds it.
    pub across: Vector,
}

/// A face that a site lies on.
#[derive(Clone)]
pub(crate) struct Contact {
    pub face: usize,
    pub uv: Uv,
    /// The distance to keep: files are not exact.
    pub rest: f64,
    /// The earlier contact that it is tangent to.
    pub leader: Option<usize>,
    /// The projection onto the directions in which the site may not slide on the face, if that
    /// stands in for its distance: all three at a pole or an apex.
    pub pin: Option<Matrix3<f64>>,
    /// How the face's offset and ring carry the site's origin.
    pub carried_by: [Vector; 2],
}

/// Two contacts whose normals must agree across an edge.
#[derive(Clone)]
pub(crate) struct Lean {
    pub pair: [usize; 2],
    pub tangent: Vector,
    pub rest: f64,
}

/// An equation, linearised: value + gradient·Δpoint + Σ partial·Δunknowns = 0, in millimetres.
pub(crate) struct Row {
    pub value: f64,
    pub gradient: Vector,
    /// By face.
    pub partials: [(usize, Unknowns); 2],
}

/// A plane that a site keeps to where its equations leave it free.
pub(crate) type Guide = (Point, Vector);

impl Contact {
    /// The derivative of [`Contact::carry`] along a direction, by the face's unknowns.
    pub fn carrying(&self, along: &Vector) -> Unknowns {
        unknowns(*along, self.carried_by[0].dot(along), self.carried_by[1].dot(along))
    }

    pub fn carry(&self, motion: &Unknowns) -> Vector {
        motion.xyz() + self.carried_by[0] * motion[3] + self.carried_by[1] * motion[4]
    }
}

impl Lean {
    /// The direction across the edge, the difference of the normals along it, and its gradient.
    pub fn measure(&self, a: &Probe, b: &Probe) -> (Vector, f64, Vector) {
        let across = a.normal.cross(&self.tangent).try_normalize(0.0).unwrap_or_default();
        (across, (a.normal - b.normal).dot(&across), (a.curvature - b.curvature) * across)
    }

    /// Whether the surfaces curve differently enough for their normals to tell where the edge is.
    pub fn is_telling(&self, [a, b]: [&Probe; 2], surfaces: [&Surface; 2]) -> bool {
        if surfaces.iter().any(|surface| matches!(surface, Surface::Sampled { .. })) {
            return false;
        }
        let share =
            if surfaces.iter().all(|surface| surface.analytic().is_some()) { 0.01 } else { 0.2 };
        let (across, _, gradient) = self.measure(a, b);
        gradient.dot(&across).abs() > 1e-5 + share * a.curvature.norm().max(b.curvature.norm())
    }
}

impl Site {
    /// The contact whose surface says most about where the site goes.
    pub fn stiffest(&self, surfaces: &[Surface]) -> Option<&Contact> {
        self.contacts.iter().max_by_key(|contact| surfaces[contact.face].stiffness())
    }

    pub fn rows(&mut self, surfaces: &[Surface], motions: &[Unknowns]) -> Vec<Row> {
        let probe = |contact: &mut Contact| {
            let probe = surfaces[contact.face].probe(&self.point, &contact.uv);
            contact.uv = probe.uv;
            probe
        };
        let probes: Vec<_> = self.contacts.iter_mut().map(probe).collect();
        let is_free_form = |at: usize| surfaces[self.contacts[at].face].analytic().is_none();
        // The derivative of a quantity with this gradient, as its surface moves under the point.
        let partial = |at: usize, gradient: Vector, by_offset: f64| {
            (
                self.contacts[at].face,
                -unknowns(gradient, by_offset, gradient.dot(&probes[at].radial)),
            )
        };
        let mut rows = Vec::with_capacity(probes.len() + self.leans.len());
        for (at, (contact, probe)) in self.contacts.iter().zip(&probes).enumerate() {
            let (value, none) = (probe.distance - contact.rest, (contact.face, Unknowns::zeros()));
            if let Some(pin) = contact.pin {
                let miss = self.point - self.origin - contact.carry(&motions[contact.face]);
                rows.extend((0..3).map(|axis| {
                    let gradient: Vector = pin.column(axis).into();
                    let partials = [(contact.face, -contact.carrying(&gradient)), none];
                    Row { value: miss.dot(&gradient), gradient, partials }
                }));
            } else if let Some(leader) = contact.leader {
                let normal = probes[leader].normal;
                let sign = normal.dot(&probe.normal).signum();
                let weight = if is_free_form(leader) { 10.0 * ROUGH } else { 1.0 };
                let theirs = probes[leader].distance - self.contacts[leader].rest;
                rows.push(Row {
                    value: (value * sign - theirs) * weight,
                    gradient: Vector::zeros(),
                    partials: [
                        partial(at, normal * weight, sign * weight),
                        partial(leader, -normal * weight, -weight),
                    ],
                });
            } else {
                let partials = [partial(at, probe.normal, 1.0), none];
                rows.push(Row { value, gradient: probe.normal, partials });
            }
        }
        for lean in &self.leans {
            let [a, b] = lean.pair;
            let (across, value, gradient) = lean.measure(&probes[a], &probes[b]);
            let weight = if is_free_form(a) || is_free_form(b) { ROUGH } else { 1.0 };
            let scale = weight / gradient.norm().max(1e-9);
            let bend = |at: usize, sign: f64| {
                partial(at, probes[at].curvature * across * (sign * scale), 0.0)
            };
            let partials = [bend(a, 1.0), bend(b, -1.0)];
            rows.push(Row {
                value: (value - lean.rest) * scale,
                gradient: gradient * scale,
                partials,
            });
        }
        if let Some(row) = rows.get(rows.len() - self.leans.len()) {
            self.across = row.gradient.try_normalize(0.0).unwrap_or_default();
        }
        rows
    }

    /// Moves the point by the least that meets `values`, one for each row, and then the guides.
    pub fn step(
        &mut self,
        rows: &[Row],
        values: impl Iterator<Item = f64>,
        guides: &[Guide],
    ) -> f64 {
        let span = Span::of(rows.iter().map(|row| row.gradient), Span::FIRM);
        let mut step =
            -span.solve(rows.iter().zip(values).map(|(row, value)| row.gradient * value).sum());
        if !guides.is_empty() {
            let free = guides.iter().map(|(_, normal)| span.null * normal);
            let misses = guides.iter().map(|(on, normal)| (self.point + step - on).dot(normal));
            let pull = free.clone().zip(misses).map(|(free, miss)| free * miss).sum();
            step -= Span::of(free, Span::GUIDING).solve(pull);
        }
        self.point += step;
        step.norm()
    }

    /// Puts the point on its surfaces, and returns the equations there.
    pub fn settle(
        &mut self,
        surfaces: &[Surface],
        motions: &[Unknowns],
        guides: &[Guide],
    ) -> Vec<Row> {
        for _ in 0..20 {
            let rows = self.rows(surfaces, motions);
            if self.step(&rows, rows.iter().map(|row| row.value), guides) < PLACED {
                return rows;
            }
        }
        self.rows(surfaces, motions)
    }
}
