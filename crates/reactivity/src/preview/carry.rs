//! Carries one part: finds the surfaces that moved, then the vertices, edges and faces.

use super::points::{Guess, Side, solve};
use super::transport::Transport;
use super::{Changes, Shown, faces};
use crate::surface::{Skin, Surfaces, blend_behind};
use nalgebra::Point3;
use std::cell::OnceCell;
use tugcad_model::{Entity, Label, Part, ResolvedModel, Solid, Surface};

/// Surfaces that miss each other by this share of the solid's size no longer meet.
const SLACK: f64 = 5e-4;

pub(super) struct Carry {
    surfaces: Surfaces,
    /// Each face's surface in the exact result, and which of its recipes gives it.
    old: Vec<OnceCell<Option<(usize, Skin)>>>,
    new: Vec<Fate>,
    slack: f64,
}

/// What has become of a face's surface.
enum Fate {
    Same,
    Moved(Box<(Skin, Option<Transport>)>),
    /// A patch with no cheap surface, which goes where its neighbours take it.
    Slack,
}

impl Carry {
    pub(super) fn new(part: &Part, resolved: &ResolvedModel) -> Self {
        let (old, new) = (Vec::new(), Vec::new());
        let slack = SLACK * part.solid.bounds.diagonal();
        Self { surfaces: Surfaces::new(part, resolved), old, new, slack }
    }

    /// None if the meshes cannot be carried that far.
    pub(super) fn apply(&mut self, changes: &Changes<'_>, shown: &mut Shown) -> Option<()> {
        shown.reset();
        shown.placement = self.surfaces.placement(changes.resolved);
        let moved = self.move_surfaces(changes)?;
        if moved.is_empty() {
            return Some(());
        }
        shown.stamp = changes.stamp;
        let solid = self.surfaces.solid();
        let topology = &solid.topology;
        let mut edges = Marks::new(solid.edges.len());
        moved.iter().for_each(|&face| edges.add(topology.edges_of_face(face)));
        let mut vertices = Marks::new(solid.vertices.len());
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
            let new = solve(&sides, &old, Guess::new(&sides, &old).point, self.slack)?;
            if self.differ(&old, &new) {
                *shown.vertices.edit(vertex, Point3::origin) = new;
                edges.add(topology.edges_of_vertex(vertex));
            }
        }
        let (mut faces, mut points) = (Marks::new(solid.faces.len()), Vec::new());
        for &edge in &edges.list {
            self.sides(topology.faces_of_edge(edge), &mut sides);
            let old = &solid.edges[edge].polyline.points;
            let ends = topology.vertices_of_edge(edge);
            let Some((&first, &last)) = ends.first().zip(ends.last()) else { continue };
            self.carry_edge(&sides, old, [shown.vertex(first), shown.vertex(last)], &mut points)?;
            if old.iter().zip(&points).any(|(old, new)| self.differ(old, new)) {
                shown.edges.edit(edge, Vec::new).clone_from(&points);
                faces.add(topology.faces_of_edge(edge));
            }
        }
        faces.add(&moved);
        faces.list.iter().try_for_each(|&at| faces::carry(shown, at, self.side(at), self.slack))
    }

    fn differ(&self, old: &Point3<f64>, new: &Point3<f64>) -> bool {
        (old - new).amax() > 1e-6 * self.slack
    }

    /// Lists the faces whose surfaces differ in the frame's resolved model.
    fn move_surfaces(&mut self, changes: &Changes<'_>) -> Option<Vec<usize>> {
        let solid = self.surfaces.part.solid.clone();
        self.old.resize_with(solid.faces.len(), OnceCell::new);
        self.new.clear();
        let node = &self.surfaces.part.node;
        let is_carried = changes.carriers.iter().any(|&carrier| carrier != node);
        let mut moved = Vec::new();
        for (at, face) in solid.faces.iter().enumerate() {
            let is_suspect = is_carried
                || changes.steps.contains(face.label.operation())
                || face.label.inner().next().is_some();
            let fate = if is_suspect { self.fate(&solid, at, changes)? } else { Fate::Same };
            moved.extend(matches!(fate, Fate::Moved(_)).then_some(at));
            self.new.push(fate);
        }
        for at in 0..solid.faces.len() {
            if matches!(self.new[at], Fate::Slack) {
                let is_moved = |other: &usize| matches!(self.new[*other], Fate::Moved(_));
                match self.surfaces.neighbours(at).iter().any(is_moved) {
                    true => moved.push(at),
                    false if is_changed(&solid.faces[at].label, changes, 1) => return None,
                    false => self.new[at] = Fate::Same,
                }
            }
        }
        Some(moved)
    }

    fn fate(&self, solid: &Solid, face: usize, changes: &Changes<'_>) -> Option<Fate> {
        let Some((chosen, old)) = self.old(face) else { return Some(Fate::Same) };
        let (recipes, label) = (self.surfaces.recipes(face), &solid.faces[face].label);
        let node = &self.surfaces.part.node;
        if !recipes[*chosen].is_cheap() {
            if label.constituents().into_iter().any(|label| blend_behind(label).is_some()) {
                return Some(Fate::Slack);
            } else if is_changed(label, changes, usize::MAX) {
                return None;
            }
        }
        let new = recipes[*chosen].skin(changes.resolved, node)?;
        if recipes.len() > 1 {
            // A weld comes apart when its constituents move differently.
            let point = solid.measure(Entity::face(face)).point;
            let height = new.distance(&point).0.abs();
            for recipe in recipes.iter().filter(|recipe| recipe.is_cheap()) {
                let other = recipe.skin(changes.resolved, node)?.distance(&point).0.abs();
                ((other - height).abs() < self.slack).then_some(())?;
            }
        }
        if new == *old {
            return Some(Fate::Same);
        }
        let is_flat = matches!(solid.faces[face].surface, Surface::Plane { .. });
        let transport = if is_flat { None } else { Transport::between(old, &new) };
        Some(Fate::Moved(Box::new((new, transport))))
    }

    fn old(&self, face: usize) -> Option<&(usize, Skin)> {
        let find = || {
            let recipes = self.surfaces.recipes(face);
            let chosen = recipes.iter().position(|recipe| recipe.is_cheap()).unwrap_or(0);
            Some((chosen, recipes[chosen].skin(&self.surfaces.resolved, &self.surfaces.part.node)?))
        };
        self.old[face].get_or_init(find).as_ref()
    }

    fn side(&self, face: usize) -> Option<Side<'_>> {
        let (_, old) = self.old(face)?;
        match &self.new[face] {
            Fate::Same => Some(Side { old, new: old, transport: None }),
            Fate::Moved(moved) => Some(Side { old, new: &moved.0, transport: moved.1.as_ref() }),
            Fate::Slack => None,
        }
    }

    fn sides<'a>(&'a self, faces: &[usize], sides: &mut Vec<Side<'a>>) {
        sides.clear();
        sides.extend(faces.iter().filter_map(|&face| self.side(face)));
    }

    /// Fills `points` with an edge's new ones. None if it has turned round.
    fn carry_edge(
        &self,
        sides: &[Side<'_>],
        old: &[Point3<f64>],
        ends: [Point3<f64>; 2],
        points: &mut Vec<Point3<f64>>,
    ) -> Option<()> {
        points.clear();
        let Some(last) = old.len().checked_sub(1).filter(|&last| last > 0) else { return Some(()) };
        points.push(ends[0]);
        if last > 1 {
            let slips = [(0, 0), (last, 1)]
                .map(|(at, end)| Guess::new(sides, &old[at]).slip_to(&ends[end]));
            let solved = |at: usize| {
                let slip = slips[0].lerp(&slips[1], at as f64 / last as f64);
                solve(sides, &old[at], Guess::new(sides, &old[at]).slipped(&slip), self.slack)
            };
            let shift = ends[0] - old[0];
            let is_shifted =
                |at: usize, new: Point3<f64>| (old[at] + shift - new).amax() < 1e-3 * self.slack;
            let only_shifts = is_shifted(last, ends[1])
                && [last.div_ceil(3), 2 * last / 3]
                    .into_iter()
                    .all(|at| solved(at).is_some_and(|new| is_shifted(at, new)));
            for (at, point) in old.iter().enumerate().take(last).skip(1) {
                points.push(if only_shifts { point + shift } else { solved(at)? });
            }
        }
        points.push(ends[1]);
        let steps = old.windows(2).zip(points.windows(2));
        let agreement: f64 =
            steps.map(|(old, new)| (old[1] - old[0]).dot(&(new[1] - new[0]))).sum();
        (agreement > -1e-6 * self.slack * self.slack).then_some(())
    }
}

/// Whether the frame changes the step that made a label, or one within `depth` labels behind it.
fn is_changed(label: &Label, changes: &Changes<'_>, depth: usize) -> bool {
    let labels = label.constituents().into_iter();
    let mut labels = labels.flat_map(|label| crate::surface::lineage(label).take(depth));
    labels.any(|label| changes.steps.contains(label.operation()))
}

/// A set of entities, in the order in which they were added.
struct Marks {
    is_marked: Vec<bool>,
    list: Vec<usize>,
}

impl Marks {
    fn new(count: usize) -> Self {
        Self { is_marked: vec![false; count], list: Vec::new() }
    }

    fn add(&mut self, entities: &[usize]) {
        for &entity in entities {
            if !std::mem::replace(&mut self.is_marked[entity], true) {
                self.list.push(entity);
            }
        }
    }
}
