//! Carries one part: finds the surfaces that moved, then the vertices, edges and faces.

use super::points::{Guess, Side, approximate, solve};
use super::transport::Transport;
use super::{Changes, Shown, drift, faces};
use crate::lists::IndexSet;
use nalgebra::{Point3, Vector3};
use std::cell::{Cell, OnceCell};
use std::sync::Arc;
use tugcad_model::{
    Entity, ImplicitSurface, Label, Part, PartSurfaces, ResolvedModel, Solid, Surface,
    blend_behind, lineage,
};

/// Surfaces that miss each other by this share of the solid's size no longer meet.
const SLACK: f64 = 5e-4;

pub(super) struct Carry {
    surfaces: PartSurfaces,
    /// Each face's surface in the exact result, and which of its sources gives it.
    old: Vec<OnceCell<Option<(usize, ImplicitSurface)>>>,
    new: Vec<SurfaceChange>,
    slack: f64,
    /// No point goes further in this frame. Surfaces that all but run together meet far away.
    reach: f64,
    /// The part's solid in the exact result before, and how far each vertex has come since.
    earlier: Option<Arc<Solid>>,
    displacements: OnceCell<Vec<Vector3<f64>>>,
    /// Whether this frame has met a change of topology, or a surface that it had to guess.
    is_approximate: Cell<bool>,
}

/// What has become of a face's surface.
enum SurfaceChange {
    Same,
    Moved(Box<(ImplicitSurface, Option<Transport>)>),
    /// It has no cheap surface, and goes where its boundary takes it.
    Unknown,
}

impl Carry {
    pub(super) fn new(part: &Part, resolved: &ResolvedModel, earlier: Option<&Part>) -> Self {
        let (old, new, displacements, is_approximate) = Default::default();
        let (surfaces, slack) =
            (PartSurfaces::new(part, resolved), SLACK * part.solid.bounds.diagonal());
        let earlier = earlier.map(|part| part.solid.clone());
        Self { surfaces, old, new, slack, reach: f64::MAX, earlier, displacements, is_approximate }
    }

    /// False if the picture is only approximate.
    pub(super) fn apply(&mut self, changes: &Changes<'_>, shown: &mut Shown) -> bool {
        shown.reset();
        shown.placement = self.surfaces.placement(changes.resolved);
        self.is_approximate.set(false);
        self.reach = changes.extrapolation.reach.unwrap_or(f64::MAX);
        let moved = self.move_surfaces(changes);
        if !moved.is_empty() {
            shown.stamp = changes.stamp;
            self.move_meshes(&moved, changes, shown);
        }
        !self.is_approximate.get()
    }

    fn expect(&self, holds: bool) {
        self.is_approximate.set(self.is_approximate.get() || !holds);
    }

    fn move_meshes(&self, moved: &[usize], changes: &Changes<'_>, shown: &mut Shown) {
        let solid = self.surfaces.solid();
        let topology = &solid.topology;
        let mut edges = IndexSet::new(solid.edges.len());
        moved.iter().for_each(|&face| edges.add(topology.edges_of_face(face)));
        let mut vertices = IndexSet::new(solid.vertices.len());
        edges.list.iter().for_each(|&edge| vertices.add(topology.vertices_of_edge(edge)));

        let (mut around, mut sides) = (Vec::new(), Vec::new());
        for &vertex in &vertices.list {
            around.clear();
            for &edge in topology.edges_of_vertex(vertex) {
                around.extend(topology.faces_of_edge(edge));
            }
            around.sort_unstable();
            around.dedup();
            self.sides(&around, &mut sides);
            let old = solid.vertices[vertex].point;
            let drift = if sides.len() < around.len() {
                self.drift(vertex, &around, changes)
            } else {
                None
            };
            let guess = drift.map_or_else(|| Guess::new(&sides, &old).point, |drift| old + drift);
            let new = self.place(&sides, &old, guess);
            if self.differ(&old, &new) {
                *shown.vertices.edit(vertex, Point3::origin) = new;
                edges.add(topology.edges_of_vertex(vertex));
            }
        }
        let (mut faces, mut points) = (IndexSet::new(solid.faces.len()), Vec::new());
        for &edge in &edges.list {
            self.sides(topology.faces_of_edge(edge), &mut sides);
            let old = &solid.edges[edge].polyline.points;
            let ends = topology.vertices_of_edge(edge);
            let Some((&first, &last)) = ends.first().zip(ends.last()) else { continue };
            self.carry_edge(&sides, old, [shown.vertex(first), shown.vertex(last)], &mut points);
            if old.iter().zip(&points).any(|(old, new)| self.differ(old, new)) {
                shown.edges.edit(edge, Vec::new).clone_from(&points);
                faces.add(topology.faces_of_edge(edge));
            }
        }
        faces.add(moved);
        for &face in &faces.list {
            self.expect(faces::carry(shown, face, self.side(face), self.slack));
        }
    }

    /// A first guess at the motion of a vertex that has a face with no cheap surface.
    fn drift(&self, vertex: usize, faces: &[usize], changes: &Changes<'_>) -> Option<Vector3<f64>> {
        let (part, extrapolation) = (&self.surfaces.part, &changes.extrapolation);
        if let Some((_, entities, shift)) = extrapolation.held.filter(|held| *held.0 == part.id) {
            let is_held = |face: usize| faces.contains(&face) && self.side(face).is_none();
            if entities.iter().flat_map(|&entity| part.solid.faces_at(entity)).any(is_held) {
                return Some(part.placement.inverse_transform_vector(&shift));
            }
        }
        let earlier = self.earlier.as_ref()?;
        let displacements =
            self.displacements.get_or_init(|| drift::displacements(earlier, &part.solid));
        Some(displacements[vertex] * extrapolation.beyond)
    }

    fn place(&self, sides: &[Side<'_>], old: &Point3<f64>, guess: Point3<f64>) -> Point3<f64> {
        let is_near = |point: &Point3<f64>| (point - old).norm() < self.reach;
        let solved = solve(sides, old, guess, self.slack).filter(is_near);
        self.expect(solved.is_some());
        let rough = || Some(approximate(sides, old, guess, self.slack)).filter(is_near);
        solved.or_else(rough).or(Some(guess).filter(is_near)).unwrap_or(*old)
    }

    fn differ(&self, old: &Point3<f64>, new: &Point3<f64>) -> bool {
        (old - new).amax() > 1e-6 * self.slack
    }

    /// Lists the faces whose surfaces differ in the frame's model.
    fn move_surfaces(&mut self, changes: &Changes<'_>) -> Vec<usize> {
        let solid = self.surfaces.part.solid.clone();
        self.old.resize_with(solid.faces.len(), OnceCell::new);
        self.new.clear();
        let node = &self.surfaces.part.node;
        let is_carried = changes.carriers.iter().any(|&carrier| carrier != node);
        let (mut moved, mut unchanged_blends) = (Vec::new(), Vec::new());
        for (at, face) in solid.faces.iter().enumerate() {
            let is_suspect = is_carried
                || changes.steps.contains(face.label.operation())
                || face.label.inner().next().is_some();
            let edited =
                changes.extrapolation.edited.and_then(|all| all.moved(&face.label, &face.shape));
            let change = match edited {
                Some(new) => {
                    self.old[at] = Some((0, ImplicitSurface::of(&face.shape))).into();
                    self.moved_to(at, new)
                }
                None if is_suspect => self.change(&solid, at, changes),
                None => SurfaceChange::Same,
            };
            match change {
                SurfaceChange::Same => {}
                SurfaceChange::Unknown
                    if is_blend(&face.label) && !is_changed(&face.label, changes, 1) =>
                {
                    unchanged_blends.push(at);
                }
                SurfaceChange::Unknown => {
                    self.expect(false);
                    moved.push(at);
                }
                SurfaceChange::Moved(_) => moved.push(at),
            }
            self.new.push(change);
        }
        // Such a blend moves only if a face beside it does.
        let sure = moved.len();
        for at in unchanged_blends {
            let has_moved = |other: &usize| moved[..sure].binary_search(other).is_ok();
            match self.surfaces.neighbours(at).iter().any(has_moved) {
                true => moved.push(at),
                false => self.new[at] = SurfaceChange::Same,
            }
        }
        moved
    }

    fn change(&self, solid: &Solid, face: usize, changes: &Changes<'_>) -> SurfaceChange {
        let Some((chosen, _)) = self.old(face) else { return SurfaceChange::Same };
        let (sources, label) = (self.surfaces.sources(face), &solid.faces[face].label);
        let node = &self.surfaces.part.node;
        if !sources[*chosen].is_cheap()
            && (is_blend(label) || is_changed(label, changes, usize::MAX))
        {
            return SurfaceChange::Unknown;
        }
        let Some(new) = sources[*chosen].surface(changes.resolved, node) else {
            self.expect(false);
            return SurfaceChange::Unknown;
        };
        if sources.len() > 1 {
            // A weld comes apart when its constituents move differently.
            let point = solid.measure(Entity::face(face)).point;
            let height = new.distance(&point).0.abs();
            for source in sources.iter().filter(|source| source.is_cheap()) {
                let other =
                    source.surface(changes.resolved, node).map(|it| it.distance(&point).0.abs());
                self.expect(other.is_some_and(|other| (other - height).abs() < self.slack));
            }
        }
        self.moved_to(face, new)
    }

    fn moved_to(&self, face: usize, new: ImplicitSurface) -> SurfaceChange {
        let Some((_, old)) = self.old(face).filter(|(_, old)| *old != new) else {
            return SurfaceChange::Same;
        };
        let is_flat = matches!(self.surfaces.solid().faces[face].surface, Surface::Plane { .. });
        let transport = if is_flat { None } else { Transport::between(old, &new) };
        SurfaceChange::Moved(Box::new((new, transport)))
    }

    fn old(&self, face: usize) -> Option<&(usize, ImplicitSurface)> {
        let find = || {
            let sources = self.surfaces.sources(face);
            let chosen = sources.iter().position(|source| source.is_cheap()).unwrap_or(0);
            Some((
                chosen,
                sources[chosen].surface(&self.surfaces.resolved, &self.surfaces.part.node)?,
            ))
        };
        self.old[face].get_or_init(find).as_ref()
    }

    fn side(&self, face: usize) -> Option<Side<'_>> {
        let (_, old) = self.old(face)?;
        match &self.new[face] {
            SurfaceChange::Same => Some(Side { old, new: old, transport: None }),
            SurfaceChange::Moved(moved) => {
                Some(Side { old, new: &moved.0, transport: moved.1.as_ref() })
            }
            SurfaceChange::Unknown => None,
        }
    }

    fn sides<'a>(&'a self, faces: &[usize], sides: &mut Vec<Side<'a>>) {
        sides.clear();
        sides.extend(faces.iter().filter_map(|&face| self.side(face)));
    }

    /// Fills `points` with an edge's new ones.
    fn carry_edge(
        &self,
        sides: &[Side<'_>],
        old: &[Point3<f64>],
        ends: [Point3<f64>; 2],
        points: &mut Vec<Point3<f64>>,
    ) {
        points.clear();
        let Some(last) = old.len().checked_sub(1).filter(|&last| last > 0) else { return };
        points.push(ends[0]);
        if last > 1 {
            let slips = [(0, 0), (last, 1)]
                .map(|(at, end)| Guess::new(sides, &old[at]).slip_to(&ends[end]));
            let solved = |at: usize| {
                let slip = slips[0].lerp(&slips[1], at as f64 / last as f64);
                self.place(sides, &old[at], Guess::new(sides, &old[at]).slipped(&slip))
            };
            let shift = ends[0] - old[0];
            let is_shifted =
                |at: usize, new: Point3<f64>| (old[at] + shift - new).amax() < 1e-3 * self.slack;
            let only_shifts = is_shifted(last, ends[1])
                && [last.div_ceil(3), 2 * last / 3]
                    .into_iter()
                    .all(|at| is_shifted(at, solved(at)));
            for (at, point) in old.iter().enumerate().take(last).skip(1) {
                points.push(if only_shifts { point + shift } else { solved(at) });
            }
        }
        points.push(ends[1]);
        let steps = old.windows(2).zip(points.windows(2));
        let agreement: f64 =
            steps.map(|(old, new)| (old[1] - old[0]).dot(&(new[1] - new[0]))).sum();
        // An edge that has turned round has gone through zero length.
        self.expect(agreement > -1e-6 * self.slack * self.slack);
    }
}

fn is_blend(label: &Label) -> bool {
    label.constituents().into_iter().any(|label| blend_behind(label).is_some())
}

/// Whether the frame changes the step that made a label, or one within `depth` labels behind it.
fn is_changed(label: &Label, changes: &Changes<'_>, depth: usize) -> bool {
    let labels = label.constituents().into_iter();
    let mut labels = labels.flat_map(|label| lineage(label).take(depth));
    labels.any(|label| changes.steps.contains(label.operation()))
}
