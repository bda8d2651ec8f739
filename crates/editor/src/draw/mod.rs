//! From the model, and what tools and gestures add to it, to the shapes of a scene.

mod buffers;
mod caps;
mod marks;
pub(crate) mod mates;
pub(crate) mod panels;
mod sketches;
mod smoothing;
mod subdivision;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use nalgebra::Isometry3;
use tugcad_model::{Entity, Id, Kind, Label, Part};
use tugcad_reactivity::Shown;

pub(crate) use self::buffers::Buffers;
pub(crate) use self::marks::{Annotations, GIZMO_SIZE, arms_across};
pub(crate) use self::sketches::DrawnSketches;
use crate::Scene;
use crate::model::Model;
use crate::pick::{Pick, Picked};
use crate::scene::{Body, Highlight, Style};
use crate::sketches::SketchView;

/// For parts that have no colour of their own: muted, so that highlights stand out.
const COLORS: [[f32; 3]; 6] = [
    [0.66, 0.70, 0.76],
    [0.80, 0.68, 0.52],
    [0.55, 0.71, 0.64],
    [0.73, 0.60, 0.69],
    [0.54, 0.64, 0.80],
    [0.76, 0.75, 0.56],
];

const TRANSPARENT: f32 = 0.35;

pub(crate) fn part_color(part: &Part, index: usize) -> [f32; 3] {
    part.color.unwrap_or(COLORS[index % COLORS.len()])
}

/// How the frame differs from a plain picture of the model.
#[derive(Default)]
pub(crate) struct Overlay<'a> {
    /// In place of the model's own parts.
    pub parts: Option<&'a [Shown]>,
    pub marks: Annotations,
    /// How far parts have moved since they were evaluated.
    pub motions: HashMap<Id, Isometry3<f64>>,
    pub tints: HashMap<Id, Style>,
    pub ghosts: Vec<&'a Shown>,
    /// In place of the model's.
    pub sketches: Option<DrawnSketches>,
    /// The faces that a shared parameter moves too.
    pub also_moved: HashSet<Label>,
    pub held: Option<nalgebra::Point3<f64>>,
    /// Steps to light up in the history.
    pub lit: Vec<String>,
}

impl Overlay<'_> {
    /// The shapes and places alone, without what only a live gesture shows.
    pub fn shapes_only(self) -> Self {
        Self {
            parts: self.parts,
            motions: self.motions,
            sketches: self.sketches,
            ..Self::default()
        }
    }

    fn placement(&self, shown: &Shown) -> Isometry3<f64> {
        self.motions.get(&shown.part.id).map_or(shown.placement, |motion| motion * shown.placement)
    }
}

pub(crate) fn paint(
    scene: &mut Scene,
    buffers: &mut Buffers,
    model: &Model,
    mut overlay: Overlay<'_>,
) {
    let own_sketches = overlay.sketches.take();
    let sketches = own_sketches.as_ref().unwrap_or(&model.scene.drawn);
    let (mut drawn, sketches) = (sketches.marks.clone(), &sketches.views);
    model.scene.datums.iter().for_each(|datum| datum.draw(Style::Datum, &mut drawn));
    scene.highlights.clear();
    let also_moved = std::mem::take(&mut overlay.also_moved);
    if !also_moved.is_empty() {
        let carried = overlay
            .parts
            .map(|parts| parts.iter().map(|shown| shown.part.clone()).collect::<Vec<_>>());
        let mut painter = Painter { scene, buffers, overlay: &mut overlay, style: Style::Shared };
        for part in
            carried.as_ref().unwrap_or(&model.shown.parts).iter().filter(|part| !part.hidden)
        {
            let faces = (0..part.solid.faces.len())
                .filter(|&face| also_moved.contains(&part.solid.faces[face].label));
            painter.entities(part, faces.map(Entity::face));
        }
    }
    for (style, pick) in std::mem::take(&mut overlay.marks.picks) {
        let mut painter = Painter { scene, buffers, overlay: &mut overlay, style };
        painter.pick(&pick, model, sketches);
    }
    drawn.extend(&overlay.marks);
    (scene.strokes, scene.markers, scene.labels) = (drawn.strokes, drawn.markers, drawn.labels);

    let mut body = |(index, shown): (usize, &Shown)| {
        let (part, meshes) = (&shown.part, buffers.of(shown));
        Body {
            node: part.id.to_string(),
            id: meshes.id,
            placement: overlay.placement(shown),
            color: part_color(part, index),
            opacity: if model.scene.open.is_some() || model.scene.is_transparent(part) {
                TRANSPARENT
            } else {
                1.0
            },
            style: overlay.tints.get(&part.id).copied(),
            faces: meshes.faces.clone(),
            edges: meshes.shown_edges.clone(),
        }
    };
    let exact = || model.shown.parts.iter().map(Shown::from).collect();
    let parts: Cow<'_, [Shown]> = overlay.parts.map_or_else(exact, Cow::Borrowed);
    scene.parts =
        parts.iter().enumerate().filter(|(_, shown)| !shown.part.hidden).map(&mut body).collect();
    scene.ghosts = overlay.ghosts.iter().map(|ghost| body((0, ghost))).collect();
    let section = model.scene.section;
    scene.section = section.map(|section| (section.origin(), section.normal()));
    let mut caps = std::mem::take(&mut buffers.caps);
    let cut = parts.iter().filter(|shown| !shown.part.hidden).zip(&scene.parts);
    scene.caps = section.map(|section| caps.update(buffers, section, cut)).unwrap_or_default();
    buffers.caps = caps;
    buffers.end_frame();
}

/// Makes things stand out in one style.
struct Painter<'a, 'overlay> {
    scene: &'a mut Scene,
    buffers: &'a mut Buffers,
    overlay: &'a mut Overlay<'overlay>,
    style: Style,
}

impl Painter<'_, '_> {
    fn pick(&mut self, pick: &Pick, model: &Model, sketches: &[SketchView]) {
        let ids = match &pick.thing {
            Picked::Nothing | Picked::Dimension(_) | Picked::Section => return,
            Picked::Node(id) if let Some(datum) = model.scene.datum(id) => {
                return datum.draw(self.style, &mut self.overlay.marks);
            }
            Picked::Entity(part, entity) => {
                // A face that a tool's draft has replaced would flicker against the new one.
                let is_shown = |shown: &Part| shown.solid.id == part.solid.id;
                let is_replaced =
                    self.overlay.parts.is_none() && !model.shown.parts.iter().any(is_shown);
                let is_drawn = !(is_replaced && entity.kind == Kind::Face);
                return self.entities(part, is_drawn.then_some(*entity));
            }
            Picked::Part(part) => {
                return self.overlay.tints.extend([(part.id.clone(), self.style)]);
            }
            Picked::Node(id) => return self.step(id, model),
            Picked::Region(curves) => &curves[..],
            Picked::Point(id) | Picked::Curve(id) => std::slice::from_ref(id),
        };
        for id in ids {
            // What a solid uses is on no sketch, and is drawn only while it is pointed at in the history.
            let resolved = &model.scene.snapshot.resolved;
            let plane = || {
                resolved
                    .curve(id)
                    .map(|curve| curve.plane.clone())
                    .or_else(|| Some(resolved.point(id)?.plane))
            };
            let loose = sketches
                .iter()
                .find(|sketch| sketch.curve(id).is_some() || sketch.point(id).is_some());
            let Some(sketch) =
                loose.cloned().or_else(|| SketchView::on(&plane()?, resolved, &model.shown.parts))
            else {
                continue;
            };
            if let Some(curve) = sketch.curve(id).cloned().or_else(|| resolved.curve(id)) {
                self.overlay.marks.line(self.style, sketch.polyline(&curve));
            } else if let Some(at) = sketch.point(id).or_else(|| Some(resolved.point(id)?.at)) {
                self.overlay.marks.dot(self.style, sketch.world(at));
            }
        }
    }

    /// The faces that a step made, or that its tool did.
    fn step(&mut self, id: &Id, model: &Model) {
        let Some(node) = model.scene.document.node(id) else { return };
        let makers: Vec<_> = node.op.consumes().into_iter().skip(1).chain([id]).collect();
        for part in model.shown.parts.iter().filter(|part| !part.hidden) {
            let is_made = |face: &usize| {
                part.solid.faces[*face]
                    .label
                    .constituents()
                    .iter()
                    .any(|label| makers.contains(&label.operation()))
            };
            let faces: Vec<_> =
                (0..part.solid.faces.len()).filter(is_made).map(Entity::face).collect();
            if !faces.is_empty() {
                self.entities(part, faces);
            } else if part.id.split('/').any(|step| *id == step) {
                self.overlay.tints.insert(part.id.clone(), self.style);
            }
        }
    }

    fn entities(&mut self, part: &Part, entities: impl IntoIterator<Item = Entity>) {
        let (exact, mut carried) = (Shown::from(part), self.overlay.parts.into_iter().flatten());
        let shown = match carried.find(|shown| shown.part.id == part.id) {
            Some(shown) if shown.part.solid.id == part.solid.id => shown,
            // Its entities are numbered anew.
            Some(_) => return,
            None => &exact,
        };
        let (meshes, placement) = (self.buffers.of(shown), self.overlay.placement(shown));
        let mut highlight =
            Highlight { style: self.style, placement, faces: Vec::new(), edges: Vec::new() };
        for Entity { kind, index } in entities {
            match kind {
                Kind::Face => {
                    highlight.faces.push(meshes.faces[index].clone());
                    // Its outline shows on a part of any colour.
                    let topology = &shown.part.solid.topology;
                    let is_outlined =
                        matches!(self.style, Style::Hover | Style::Selected | Style::Grabbed);
                    let outline = topology
                        .edges_of_face(index)
                        .iter()
                        .filter(|&&edge| is_outlined && topology.is_border(edge));
                    highlight.edges.extend(outline.map(|&edge| meshes.edges[edge].clone()));
                }
                Kind::Edge => highlight.edges.push(meshes.edges[index].clone()),
                Kind::Vertex => self.overlay.marks.dot(self.style, placement * shown.vertex(index)),
            }
        }
        if highlight.faces.len() + highlight.edges.len() > 0 {
            self.scene.highlights.push(highlight);
        }
    }
}
