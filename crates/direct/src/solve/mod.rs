//! Finds how the other surfaces must move when an edit moves some.
//!
//! Tangent edges stay tangent, a vertex stays one vertex, blends keep their sizes, and few faces
//! move. The unknowns are each surface's [`FaceMotion`]. The method is Gauss-Newton, with the
//! points of `sites` eliminated from each step, and with unknowns freed only as `system` needs them.

mod constraints;
mod drive;
mod freedom;
mod least_squares;
mod site;
mod sites;
mod span;
mod system;
mod tie;

pub(crate) use drive::{Drive, Hold};
pub(crate) use site::Site;
pub(crate) use sites::Sites;
pub(crate) use tie::{Anchor, Tie};

use crate::bend::Field;
use crate::surface::Unknowns;
use crate::{Analysis, FaceMotion, Point, Surface, Vector};
use rustc_hash::FxHashMap;
use site::{Guide, Row};
use sites::Tether;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A solid's surfaces and vertices after an edit.
#[derive(Clone)]
pub struct Pose<'a> {
    pub(crate) analysis: &'a Analysis,
    pub(crate) surfaces: Vec<Surface>,
    pub(crate) motions: Vec<Unknowns>,
    /// What each face that has been bent went through.
    pub(crate) fields: FxHashMap<usize, Arc<Field>>,
    /// The sites as they were. They leave out the faces that may bend.
    layout: Arc<Sites>,
    /// The sites that have been looked at.
    sites: FxHashMap<usize, Site>,
}

impl<'a> Pose<'a> {
    /// The solid as it is.
    pub(crate) fn new(analysis: &'a Analysis) -> Self {
        let surfaces = analysis.surfaces().to_vec();
        Self {
            analysis,
            motions: vec![Unknowns::zeros(); surfaces.len()],
            surfaces,
            fields: FxHashMap::default(),
            layout: analysis.sites().clone(),
            sites: FxHashMap::default(),
        }
    }

    /// What a face lies on now.
    pub fn surface(&self, face: usize) -> &Surface {
        &self.surfaces[face]
    }

    /// How a face's surface has moved.
    pub fn motion(&self, face: usize) -> FaceMotion {
        self.motions[face].into()
    }

    /// Where a vertex is now.
    pub fn vertex(&self, vertex: usize) -> Point {
        self.site(vertex).point
    }

    /// How far a face's surface has come out, at a point that was on it.
    pub fn rise(&self, face: usize, point: &Point) -> f64 {
        let probe = self.analysis.surface(face).probe(point, &self.analysis.uv_near(face, point));
        let motion = self.motion(face);
        probe.normal.dot(&(motion.shift + probe.radial * motion.ring)) + motion.offset
    }

    /// How far a point of a coedge goes with its face.
    pub(crate) fn carry(&self, coedge: usize, sample: usize) -> Vector {
        let brep = &self.analysis.brep;
        let crate::Coedge { face, edge, .. } = brep.coedges[coedge];
        let motion = self.motion(face);
        if let Some(field) = self.fields.get(&face) {
            return field.at(&brep.edges[edge].points[sample]);
        } else if motion.offset == 0.0 && motion.ring == 0.0 {
            return motion.shift;
        }
        let probe = brep.probe(coedge, sample);
        motion.shift + probe.normal * motion.offset + probe.radial * motion.ring
    }

    /// How far the furthest surface has gone.
    pub(crate) fn stride(&self) -> f64 {
        self.motions.iter().map(|motion| motion.norm()).fold(0.0, f64::max)
    }

    pub(crate) fn place(&mut self, vertex: usize, point: Point) {
        let site = Site { point, ..self.take_site(vertex) };
        self.sites.insert(vertex, site);
    }

    pub(crate) fn site(&self, site: usize) -> &Site {
        self.sites.get(&site).unwrap_or(&self.layout.all[site])
    }

    fn take_site(&mut self, site: usize) -> Site {
        self.sites.remove(&site).unwrap_or_else(|| self.layout.all[site].clone())
    }

    fn rows(&mut self, index: usize) -> Vec<Row> {
        let mut site = self.take_site(index);
        let rows = site.rows(&self.surfaces, &self.motions);
        self.sites.insert(index, site);
        rows
    }

    /// Moves some carriers, and their sites with them: to first order, and then exactly if asked.
    fn advance(&mut self, step: &BTreeMap<usize, Unknowns>, settles: bool) {
        let analysis = self.analysis;
        let mut touched: Vec<_> =
            step.keys().flat_map(|&carrier| &self.layout.of_carrier[carrier]).copied().collect();
        // Vertices come last, since some are tethered to the sites along edges.
        touched.sort_unstable_by(|a, b| b.cmp(a));
        touched.dedup();
        let step_of =
            |face: usize| step.get(&analysis.carrier_of[face]).copied().unwrap_or_default();
        let rows: Vec<_> = touched.iter().map(|&site| self.rows(site)).collect();
        for (&carrier, motion) in step {
            for &face in &analysis.members[carrier] {
                self.motions[face] += motion;
                self.surfaces[face] = analysis.surface(face).moved(&self.motion(face));
            }
        }
        for (index, rows) in touched.into_iter().zip(rows) {
            let mut site = self.take_site(index);
            let carried =
                site.stiffest(&self.surfaces).map(|contact| contact.carry(&step_of(contact.face)));
            let carried = carried.unwrap_or_default();
            site.point += carried;
            let value = |row: &Row| {
                let moved: f64 =
                    row.partials.iter().map(|(face, partial)| partial.dot(&step_of(*face))).sum();
                row.value + moved + row.gradient.dot(&carried)
            };
            let guides = self.guides(index, &site);
            site.step(&rows, rows.iter().map(value), &guides);
            if settles {
                site.settle(&self.surfaces, &self.motions, &guides);
            }
            self.sites.insert(index, site);
        }
    }

    fn guides(&self, index: usize, site: &Site) -> Vec<Guide> {
        let guide = |tether: &Tether| match *tether {
            Tether::Carried { contact, across } => {
                let contact = &site.contacts[contact];
                (site.origin + contact.carry(&self.motions[contact.face]), across)
            }
            Tether::Level { site, rest } => {
                let Site { point, across, .. } = *self.site(site);
                (point + across * rest, across)
            }
        };
        self.layout.tethers.get(index).into_iter().flatten().map(guide).collect()
    }
}
