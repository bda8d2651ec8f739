//! The ball that a free-form fillet was rolled with. Rolling it again keeps the fillet's size.

use crate::recognize::Joint;
use crate::solve::Site;
use crate::{Analysis, Point, Pose, Vector};

/// The supports' normals differ by this much at least, or they do not place a ball.
const LEAST_TURN: f64 = 0.1;
/// The ball's distances to both supports agree to this share of its radius.
const ROUND: f64 = 0.1;

/// A ball that touches two faces, the first at a point of a fillet's edge.
pub(super) struct Ball {
    center: Site,
    support: usize,
    /// From the centre to the point, along the support's outward normal.
    radius: f64,
    contact: Point,
    /// The middle of its arc, unless that is a half circle.
    crest: Option<Point>,
    /// The way that it rolls.
    pub track: Vector,
}

impl Ball {
    /// The one at a point of a fillet's coedge. Its supports are faces that `is_firm`.
    pub fn find(
        analysis: &Analysis,
        coedge: usize,
        sample: usize,
        is_firm: impl Fn(usize) -> bool,
    ) -> Option<Self> {
        let brep = &analysis.brep;
        let fillet = brep.coedges[coedge].face;
        let support_at = |edge: usize| {
            let beyond =
                brep.edges[edge].coedges.iter().find(|&&it| brep.coedges[it].face != fillet)?;
            (analysis.joints[edge] == Joint::Tangent && is_firm(brep.coedges[*beyond].face))
                .then_some(*beyond)
        };
        let edge = brep.coedges[coedge].edge;
        let first = support_at(edge)?;
        let (contact, own) = (brep.edges[edge].points[sample], brep.probe(first, sample));
        let support = brep.coedges[first].face;
        let others = brep.coedges_of(fillet).iter().filter_map(|it| support_at(it.edge));
        let others = others.filter(|&it| {
            analysis.carrier_of[brep.coedges[it].face] != analysis.carrier_of[support]
        });
        let balls = others.filter_map(|second| {
            let points = &brep.edges[brep.coedges[second].edge].points;
            let gap = |&at: &usize| (points[at] - contact).norm();
            let near = (0..points.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
            let (face, theirs) = (brep.coedges[second].face, brep.probe(second, near));
            // Both contacts are the centre plus the radius along a normal.
            let turn = own.normal - theirs.normal;
            let radius = (contact - points[near]).dot(&turn) / turn.norm_squared();
            let center = contact - own.normal * radius;
            let there = analysis.surface(face).probe(&center, &theirs.uv);
            let beside = analysis.surface(face).point(&there.uv) - points[near];
            let spacing = (points[near.max(1)] - points[near.max(1) - 1]).norm();
            // A support that is itself the next length of the fillet has the ball's centre for its own.
            let is_flatter = (theirs.curvature.norm() * radius.abs() - 1.0).abs() > ROUND;
            let fits = turn.norm() > LEAST_TURN
                && is_flatter
                && (there.distance + radius).abs() < ROUND * radius.abs()
                && beside.norm() < spacing + radius.abs();
            fits.then_some((turn.norm(), radius, center, (face, there.uv)))
        });
        let (_, radius, center, second) = balls.max_by(|a, b| a.0.total_cmp(&b.0))?;
        if (own.curvature.norm() * radius.abs() - 1.0).abs() < ROUND {
            return None;
        }
        let (mut center, probes) =
            Site::on(analysis.surfaces(), center, vec![(support, own.uv), second]);
        center.contacts.iter_mut().for_each(|contact| contact.leader = None);
        let between = (probes[0].normal + probes[1].normal).try_normalize(LEAST_TURN);
        let crest = between.map(|between| center.point + between * radius);
        Some(Self {
            center,
            support,
            radius,
            contact,
            crest,
            track: brep.edges[edge].tangent(sample),
        })
    }

    /// The same ball, so many times as large.
    pub fn grown(mut self, factor: f64) -> Self {
        self.center.contacts.iter_mut().for_each(|contact| contact.rest *= factor);
        let outward = (self.contact - self.center.point) * (factor - 1.0);
        self.center.point -= outward;
        Self { radius: self.radius * factor, ..self }
    }

    /// Where it touches its first support in a pose, after rolling so much further along its track.
    pub fn rolled(&self, pose: &Pose<'_>, further: f64) -> Option<Point> {
        let center = self.center_in(pose, further)?;
        let own = center.contacts.iter().find(|contact| contact.face == self.support)?;
        Some(
            center.point
                + pose.surface(own.face).probe(&center.point, &own.uv).normal * self.radius,
        )
    }

    /// The middle of the fillet's arc, and how far that goes. Of the two balls that a fillet's two
    /// edges give, only one answers.
    pub fn crest(&self, pose: &Pose<'_>, further: f64) -> Option<(Point, Vector)> {
        let (was, is) = self
            .crest
            .filter(|_| self.center.contacts[0].face == self.support)
            .zip(self.center_in(pose, further))?;
        let normals =
            is.contacts.iter().map(|it| pose.surface(it.face).probe(&is.point, &it.uv).normal);
        Some((
            was,
            is.point + normals.sum::<Vector>().try_normalize(LEAST_TURN)? * self.radius - was,
        ))
    }

    /// It goes with its more curved support, and is then put back on both.
    fn center_in(&self, pose: &Pose<'_>, further: f64) -> Option<Site> {
        let mut center = self.center.clone();
        let carried = center.stiffest(&pose.surfaces).map(|it| it.carry(&pose.motions[it.face]))?;
        center.point += carried + self.track * further;
        let rows = center.settle(&pose.surfaces, &pose.motions, &[]);
        rows.iter().all(|row| row.value.abs() < ROUND * self.radius.abs()).then_some(center)
    }
}
