//! From the model, and what tools and gestures add to it, to the shapes of a scene.

mod buffers;
mod marks;
pub(crate) mod panels;

use std::borrow::Cow;
use std::collections::HashMap;

use nalgebra::Isometry3;
use tugcad_model::{Entity, Id, Kind, Part};
use tugcad_reactivity::Shown;

pub(crate) use self::buffers::Buffers;
pub(crate) use self::marks::{GIZMO_SIZE, Marks, arms_across};
use crate::Scene;
use crate::model::Model;
use crate::pick::{Pick, Thing};
use crate::scene::{Body, Highlight, Style};
use crate::sketches::Sheet;

/// For parts that have no colour of their own: muted, so that highlights stand out.
const COLORS: [[f32; 3]; 6] = [
    [0.66, 0.70, 0.76],
    [0.80, 0.68, 0.52],
    [0.55, 0.71, 0.64],
    [0.73, 0.60, 0.69],
    [0.54, 0.64, 0.80],
    [0.76, 0.75, 0.56],
];

/// How the frame differs from a plain picture of the model.
#[derive(Default)]
pub(crate) struct Look<'a> {
    /// In place of the model's own parts.
    pub parts: Option<&'a [Shown]>,
    pub marks: Marks,
    /// How far parts have moved since they were evaluated.
    pub motions: HashMap<Id, Isometry3<f64>>,
    pub tints: HashMap<Id, Style>,
    pub ghosts: Vec<&'a Shown>,
    /// In place of the stage's.
    pub sheets: Option<Vec<Sheet>>,
    pub held: Option<nalgebra::Point3<f64>>,
    /// Steps to light up in the history.
    pub lit: Vec<String>,
}

impl Look<'_> {
    /// The shapes and places alone, without what only a live gesture shows.
    pub fn shapes_only(self) -> Self {
        Self { parts: self.parts, motions: self.motions, sheets: self.sheets, ..Self::default() }
    }

    fn placement(&self, shown: &Shown) -> Isometry3<f64> {
        self.motions.get(&shown.part.id).map_or(shown.placement, |motion| motion * shown.placement)
    }
}

pub(crate) fn paint(scene: &mut Scene, buffers: &mut Buffers, model: &Model, mut look: Look<'_>) {
    let own_sheets = look.sheets.take();
    let sheets = own_sheets.as_ref().unwrap_or(&model.stage.sheets);
    let mut drawn = Marks::default();
    for sheet in sheets {
        sheet.curves.iter().for_each(|curve| drawn.line(Style::Sketch, sheet.polyline(curve)));
        sheet.points.iter().for_each(|(_, at)| drawn.dot(Style::Sketch, sheet.world(*at)));
    }
    scene.highlights.clear();
    for (style, pick) in std::mem::take(&mut look.marks.picks) {
        let mut painter = Painter { scene, buffers, look: &mut look, style };
        painter.pick(&pick, model, sheets);
    }
    drawn.extend(&look.marks);
    (scene.strokes, scene.markers, scene.labels) = (drawn.strokes, drawn.markers, drawn.labels);

    let mut body = |(index, shown): (usize, &Shown)| {
        let (part, meshes) = (&shown.part, buffers.of(shown));
        Body {
            node: part.id.to_string(),
            id: meshes.id,
            placement: look.placement(shown),
            color: part.color.unwrap_or(COLORS[index % COLORS.len()]),
            style: look.tints.get(&part.id).copied(),
            faces: meshes.faces.clone(),
            edges: meshes.shown_edges.clone(),
        }
    };
    let exact = || model.shown.parts.iter().map(Shown::from).collect();
    let parts: Cow<'_, [Shown]> = look.parts.map_or_else(exact, Cow::Borrowed);
    scene.parts =
        parts.iter().enumerate().filter(|(_, shown)| !shown.part.hidden).map(&mut body).collect();
    scene.ghosts = look.ghosts.iter().map(|ghost| body((0, ghost))).collect();
    buffers.end_frame();
}

/// Makes things stand out in one style.
struct Painter<'a, 'look> {
    scene: &'a mut Scene,
    buffers: &'a mut Buffers,
    look: &'a mut Look<'look>,
    style: Style,
}

impl Painter<'_, '_> {
    fn pick(&mut self, pick: &Pick, model: &Model, sheets: &[Sheet]) {
        let ids = match &pick.thing {
            Thing::Nothing => return,
            Thing::Entity(part, entity) => {
                // A face that a tool's draft has replaced would flicker against the new one.
                let is_shown = |shown: &Part| shown.solid.id == part.solid.id;
                let is_replaced =
                    self.look.parts.is_none() && !model.shown.parts.iter().any(is_shown);
                let is_drawn = !(is_replaced && entity.kind == Kind::Face);
                return self.entities(part, is_drawn.then_some(*entity));
            }
            Thing::Part(part) => return self.look.tints.extend([(part.id.clone(), self.style)]),
            Thing::Node(id) => return self.step(id, model),
            Thing::Region(curves) => &curves[..],
            Thing::Point(id) | Thing::Curve(id) => std::slice::from_ref(id),
        };
        for id in ids {
            // What a solid uses is on no sheet, and is drawn only while it is pointed at in the history.
            let resolved = &model.stage.snapshot.resolved;
            let plane = || {
                resolved
                    .curve(id)
                    .map(|curve| curve.plane.clone())
                    .or_else(|| Some(resolved.point(id)?.plane))
            };
            let loose =
                sheets.iter().find(|sheet| sheet.curve(id).is_some() || sheet.point(id).is_some());
            let Some(sheet) =
                loose.cloned().or_else(|| Sheet::on(&plane()?, resolved, &model.shown.parts))
            else {
                continue;
            };
            if let Some(curve) = sheet.curve(id).cloned().or_else(|| resolved.curve(id)) {
                self.look.marks.line(self.style, sheet.polyline(&curve));
            } else if let Some(at) = sheet.point(id).or_else(|| Some(resolved.point(id)?.at)) {
                self.look.marks.dot(self.style, sheet.world(at));
            }
        }
    }

    /// The faces that a step made, or that its tool did.
    fn step(&mut self, id: &Id, model: &Model) {
        let Some(node) = model.stage.document.node(id) else { return };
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
                self.look.tints.insert(part.id.clone(), self.style);
            }
        }
    }

    fn entities(&mut self, part: &Part, entities: impl IntoIterator<Item = Entity>) {
        let (exact, mut carried) = (Shown::from(part), self.look.parts.into_iter().flatten());
        let shown = match carried.find(|shown| shown.part.id == part.id) {
            Some(shown) if shown.part.solid.id == part.solid.id => shown,
            // Its entities are numbered anew.
            Some(_) => return,
            None => &exact,
        };
        let (meshes, placement) = (self.buffers.of(shown), self.look.placement(shown));
        let mut highlight =
            Highlight { style: self.style, placement, faces: Vec::new(), edges: Vec::new() };
        for Entity { kind, index } in entities {
            match kind {
                Kind::Face => highlight.faces.push(meshes.faces[index].clone()),
                Kind::Edge => highlight.edges.push(meshes.edges[index].clone()),
                Kind::Vertex => self.look.marks.dot(self.style, placement * shown.vertex(index)),
            }
        }
        if highlight.faces.len() + highlight.edges.len() > 0 {
            self.scene.highlights.push(highlight);
        }
    }
}
