//! The points at which a solid's topology constrains its surfaces.

use super::site::{Contact, Lean, Site};
use crate::recognize::Joint;
use crate::surface::Probe;
use crate::{Analysis, EdgeForm, Point, Profile, Role, Surface, Uv, Vector};
use nalgebra::Matrix3;

/// The vertices come first, under their own numbers. Then come points along the tangent edges, and
/// one for each chamfer, which keeps its size by keeping its distance to both supports.
pub(crate) struct Sites {
    pub all: Vec<Site>,
    /// What places each vertex where its equations do not.
    pub tethers: Vec<Vec<Tether>>,
    /// The sites on each carrier.
    pub of_carrier: Vec<Vec<usize>>,
    /// The site of each chamfer's carrier.
    pub of_chamfer: Vec<Option<usize>>,
}

/// A smooth edge whose faces curve alike at a vertex does not say where on them that vertex is.
pub(crate) enum Tether {
    /// It keeps its place across the edge, as a contact carries it.
    Carried { contact: usize, across: Vector },
    /// It stays level with a site further along the edge, where the faces do differ.
    Level { site: usize, rest: f64 },
}

impl Site {
    /// A site on some faces, each given with its parameters there.
    pub(crate) fn on(
        surfaces: &[Surface],
        point: Point,
        mut faces: Vec<(usize, Uv)>,
    ) -> (Self, Vec<Probe>) {
        // The simplest surface is the most exact, so it leads those that are tangent to it.
        faces.sort_by_key(|&(face, _)| (surfaces[face].stiffness(), face));
        faces.dedup_by_key(|(face, _)| *face);
        let probes: Vec<_> =
            faces.iter().map(|(face, uv)| surfaces[*face].probe(&point, uv)).collect();
        let mut contacts: Vec<Contact> = Vec::with_capacity(faces.len());
        for (&(face, _), probe) in faces.iter().zip(&probes) {
            let leader = contacts.iter().zip(&probes).position(|(other, theirs)| {
                let limit = Joint::tangent_angle(&surfaces[face], &surfaces[other.face]);
                other.leader.is_none() && theirs.normal.cross(&probe.normal).norm() < limit
            });
            let carried_by = [probe.normal, probe.radial];
            contacts.push(Contact {
                face,
                uv: probe.uv,
                rest: probe.distance,
                leader,
                pin: None,
                carried_by,
            });
        }
        let (leans, across) = Default::default();
        (Self { point, origin: point, contacts, leans, across }, probes)
    }

    /// A free-form face is tangent along its own edge and nowhere else. So that edge stays where it
    /// is on it, and slides on an analytic face only along that face's straight lines.
    fn pin(&mut self, surfaces: &[Surface], probes: &[Probe]) {
        for (contact, probe) in self.contacts.iter_mut().zip(probes) {
            let (surface, normal) = (&surfaces[contact.face], probe.normal);
            let hoop =
                surface.analytic().map(|own| own.axes[2].cross(&probe.radial)).unwrap_or_default();
            contact.pin = Some(match surface.profile() {
                Some(Profile::Plane) => normal * normal.transpose(),
                Some(Profile::Line { .. }) => normal * normal.transpose() + hoop * hoop.transpose(),
                _ => Matrix3::identity(),
            });
        }
    }

    fn contact_of(&self, face: usize) -> usize {
        self.contacts.iter().position(|contact| contact.face == face).unwrap_or(0)
    }

    /// Declares two of its faces tangent along an edge. False if that does not place the site.
    pub(crate) fn lean(
        &mut self,
        surfaces: &[Surface],
        probes: &[Probe],
        faces: [usize; 2],
        tangent: Vector,
    ) -> bool {
        let mut pair = faces.map(|face| self.contact_of(face));
        pair.sort_unstable();
        let [a, b] = pair;
        if a != b
            && self.contacts[b].leader.is_none()
            && self.contacts.iter().all(|c| c.leader != Some(b))
        {
            self.contacts[b].leader = Some(self.contacts[a].leader.unwrap_or(a));
        }
        let mut lean = Lean { pair, tangent, rest: 0.0 };
        let is_telling =
            lean.is_telling([&probes[a], &probes[b]], faces.map(|face| &surfaces[face]));
        if is_telling {
            let (_, rest, gradient) = lean.measure(&probes[a], &probes[b]);
            (lean.rest, self.across) = (rest, gradient.normalize());
            self.leans.push(lean);
        }
        is_telling
    }
}

impl Sites {
    /// `flexible` tells which faces to leave out, and is empty for none.
    pub fn new(analysis: &Analysis, flexible: &[bool]) -> Self {
        let brep = &analysis.brep;
        let is_firm = |face: &usize| flexible.get(*face) != Some(&true);
        let surfaces = analysis.surfaces();
        let faces_at = |edge: usize, sample: usize| {
            let coedges = brep.edges[edge].coedges.iter().map(|&coedge| &brep.coedges[coedge]);
            coedges
                .map(move |coedge| (coedge.face, coedge.uv_at(sample)))
                .filter(|it| is_firm(&it.0))
        };
        let sides = |edge: usize| {
            Some([brep.faces_of(edge).next()?, brep.faces_of(edge).last()?])
                .filter(|faces| faces.iter().all(is_firm))
        };

        let mut others = Vec::new();
        let mut middles = vec![None; brep.edges.len()];
        let mut ends = vec![Vec::new(); brep.vertices.len()];
        for (index, edge) in brep.edges.iter().enumerate() {
            let last = edge.points.len() - 1;
            ends[edge.ends[0]].push((index, 0));
            ends[edge.ends[1]].push((index, last));
            let Some(faces) = sides(index).filter(|_| analysis.joints[index] == Joint::Tangent)
            else {
                continue;
            };
            let parts = match edge.form {
                EdgeForm::Line => 2,
                EdgeForm::Free => 6.min(last),
                _ => 4.min(last),
            };
            for part in 1..parts {
                let sample = last * part / parts;
                let (mut site, probes) =
                    Site::on(surfaces, edge.points[sample], faces_at(index, sample).collect());
                let is_free_form = faces.iter().any(|&face| surfaces[face].analytic().is_none());
                if is_free_form && edge.form != EdgeForm::Line {
                    site.pin(surfaces, &probes);
                } else if site.lean(surfaces, &probes, faces, edge.tangent(sample))
                    && part == parts / 2
                {
                    middles[index] = Some(others.len());
                }
                others.push(site);
            }
        }

        let (mut all, mut tethers) = (Vec::new(), Vec::new());
        for (&point, ends) in brep.vertices.iter().zip(&ends) {
            let faces = ends.iter().flat_map(|&(edge, sample)| faces_at(edge, sample));
            let (mut site, probes) = Site::on(surfaces, point, faces.collect());
            let mut own = Vec::new();
            for &(index, sample) in ends.iter().filter(|&&(edge, _)| analysis.is_tangent(edge)) {
                let (edge, Some(faces)) = (&brep.edges[index], sides(index)) else { continue };
                let tangent = edge.tangent(sample);
                let contact =
                    faces.map(|face| site.contact_of(face)).into_iter().max().unwrap_or(0);
                if edge.form == EdgeForm::Degenerate {
                    site.contacts[contact].pin = Some(Matrix3::identity());
                } else if analysis.joints[index] == Joint::Flush
                    || !site.lean(surfaces, &probes, faces, tangent)
                {
                    let level =
                        middles[index].filter(|_| edge.form == EdgeForm::Circle).map(|middle| {
                            let rest = (point - others[middle].point).dot(&others[middle].across);
                            Tether::Level { site: brep.vertices.len() + middle, rest }
                        });
                    let across = probes[contact]
                        .normal
                        .cross(&tangent)
                        .try_normalize(0.0)
                        .unwrap_or_default();
                    own.push(level.unwrap_or(Tether::Carried { contact, across }));
                }
            }
            pin_apex(&mut site, surfaces, analysis);
            all.push(site);
            tethers.push(own);
        }
        all.append(&mut others);

        let mut of_chamfer = vec![None; brep.faces.len()];
        for (face, role) in analysis.roles.iter().enumerate() {
            if let Role::Chamfer { supports: [a, b], at, .. } = *role
                && [face, a, b].iter().all(is_firm)
            {
                of_chamfer[face] = Some(all.len());
                all.push(
                    Site::on(surfaces, at, [face, a, b].map(|face| (face, Uv::zeros())).into()).0,
                );
            }
        }
        let mut of_carrier = vec![Vec::new(); brep.faces.len()];
        for (index, site) in all.iter().enumerate() {
            for contact in &site.contacts {
                let own: &mut Vec<_> = &mut of_carrier[analysis.carrier_of[contact.face]];
                own.extend((own.last() != Some(&index)).then_some(index));
            }
        }
        Self { all, tethers, of_carrier, of_chamfer }
    }
}

/// A cone has no normal at its apex, which an offset moves along the axis.
fn pin_apex(site: &mut Site, surfaces: &[Surface], analysis: &Analysis) {
    let apex_of = |contact: &Contact| {
        let cone = surfaces[contact.face].analytic()?;
        let Profile::Line { angle, .. } = cone.profile else { return None };
        let is_apex = angle != 0.0 && cone.off_axis(&site.point).norm() < 1e-4;
        is_apex.then(|| {
            (analysis.carrier_of[contact.face], cone.axes[2] * (-cone.sense / angle.sin()))
        })
    };
    let Some((carrier, by_offset)) = site.contacts.iter().find_map(apex_of) else { return };
    if site.contacts.iter().all(|contact| analysis.carrier_of[contact.face] == carrier) {
        site.contacts.truncate(1);
    }
    if let Some(cone) =
        site.contacts.iter_mut().find(|contact| analysis.carrier_of[contact.face] == carrier)
    {
        (cone.pin, cone.carried_by) = (Some(Matrix3::identity()), [by_offset, Vector::zeros()]);
    }
}
