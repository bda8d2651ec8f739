//! Marks the parts, drops what none of them needs, and says what was left out.

use rustc_hash::{FxHashMap, FxHashSet};
use tugcad_model::{Id, Node, Op};

use super::Builder;
use crate::freecad::Translation;
use crate::freecad::file::Object;
use crate::freecad::tree::{is_part_container, is_sketch};

impl<'a> Builder<'a, '_> {
    pub(super) fn finish(mut self) -> Translation {
        let solid = |object: &&Object| Some(self.steps.get(object.name)?.solid.clone());
        let wanted = self.file.linking.wanted.as_ref();
        let parts = wanted
            .map_or_else(|| self.outermost_parts(), |all| all.iter().filter_map(solid).collect());
        self.apply_appearance();
        let mut roots = parts.clone();
        if wanted.is_none() {
            roots.extend(self.loose_sketches());
        }
        self.keep_only(roots);
        self.mark(&parts);
        self.report_omissions();
        let Self { built, mut origins, steps, .. } = self;
        let solids = steps.into_iter().map(|(name, step)| (name.to_owned(), step.solid)).collect();
        let sketches =
            built.sketches.iter().map(|(name, sketch)| (name.to_string(), (**sketch).clone()));
        origins.sketches = sketches.collect();
        origins.nodes.retain(|id, _| built.document.node(id).is_some());
        Translation { document: built.document, warnings: built.warnings, origins, solids }
    }

    /// A container that does not move its contents is left out, so each can be moved alone.
    fn outermost_parts(&self) -> Vec<Id> {
        let mut open = self.parts_in(None);
        open.reverse();
        let mut parts = Vec::new();
        while let Some(object) = open.pop() {
            let Some(step) = self.steps.get(object.name) else { continue };
            let stands_still =
                self.node(&step.solid).is_some_and(|node| node.location == Default::default());
            if is_part_container(object) && stands_still {
                open.extend(self.parts_in(Some(object)).into_iter().rev());
            } else {
                parts.push(step.solid.clone());
            }
        }
        parts
    }

    /// Gives each finished solid the user's label, colour and visibility.
    fn apply_appearance(&mut self) {
        let (appearances, tree) = (self.file.appearances, self.file.tree);
        let gathered = self.steps.values().filter_map(|step| match &self.node(&step.solid)?.op {
            Op::Group(group) => Some(group.members.clone()),
            _ => None,
        });
        let gathered: FxHashSet<Id> = gathered.flatten().collect();
        for object in &self.file.model.objects {
            let Some(solid) = self.steps.get(object.name).map(|step| step.solid.clone()) else {
                continue;
            };
            let is_part = self.parts.iter().any(|part| part.name == object.name);
            if !is_part && !gathered.contains(&solid) {
                continue;
            }
            let hidden = std::iter::once(object)
                .chain(tree.containers(object))
                .any(|o| appearances.is_hidden(o));
            let color = self.shown_for(object).and_then(|shown| appearances.color(shown));
            self.edit(&solid, |node| {
                node.label = Some(object.label().to_owned()).filter(|label| **label != *node.id);
                node.hidden = is_part && hidden;
                if !matches!(node.op, Op::Group(_)) {
                    node.color = color.map(|rgb| rgb.map(|part| f32::from(part) / 255.0));
                }
            });
        }
    }

    /// The object whose colour FreeCAD draws: for a body, that is its last feature.
    fn shown_for(&self, object: &'a Object<'a>) -> Option<&'a Object<'a>> {
        object.link("Tip").map_or(Some(object), |tip| self.file.model.get(tip.object))
    }

    /// The planes of the sketches that FreeCAD shows and no step has used.
    fn loose_sketches(&mut self) -> Vec<Id> {
        let (model, tree) = (self.file.model, self.file.tree);
        let used = model
            .objects
            .iter()
            .flat_map(|object| tree.consumed(object).into_iter().filter(|_| !object.has("Group")));
        let used: FxHashSet<_> = used.map(|object| object.name).collect();
        let mut planes = Vec::new();
        for object in model.objects.iter().filter(|object| is_sketch(object)) {
            if used.contains(object.name) || self.file.appearances.is_hidden(object) {
                continue;
            }
            let before = self.built.clone();
            match self.sketch(object) {
                Ok(sketch) if self.resolves(object) => planes.push(sketch.plane.clone()),
                outcome => {
                    self.built = before;
                    let reason =
                        outcome.err().map_or("it cannot be solved".into(), |reason| reason.text);
                    self.warn(object.name, format!("left out, since {reason}"));
                }
            }
        }
        planes
    }

    fn resolves(&mut self, sketch: &Object) -> bool {
        let document = &self.built.document;
        let own: Vec<_> = document.nodes().filter(|node| node.source == sketch.name).collect();
        let resolved = self.shapes.resolved(document);
        resolved.is_ok_and(|resolved| own.iter().all(|node| resolved.problem(&node.id).is_none()))
    }

    /// A sketch is kept whole, with its construction curves and constraints, or not at all.
    fn keep_only(&mut self, open: Vec<Id>) {
        let document = &self.built.document;
        let mut sketched: FxHashMap<&str, Vec<&Id>> = FxHashMap::default();
        for node in document.nodes().filter(|node| node.op.is_sketched() || node.op.is_constraint())
        {
            sketched.entry(node.source.as_str().unwrap_or_default()).or_default().push(&node.id);
        }
        let its_sketch = |node: &Node| {
            node.source.as_str().and_then(|object| sketched.remove(object)).unwrap_or_default()
        };
        let needed: FxHashSet<_> =
            document.needed_by(open.iter().collect(), its_sketch).into_iter().cloned().collect();
        self.built.document.retain(|node| needed.contains(&node.id));
    }

    /// Says so wherever FreeCAD's parts are not the solids that nothing consumes.
    fn mark(&mut self, parts: &[Id]) {
        let nodes = || self.built.document.nodes().filter(|node| node.op.is_solid());
        let consumed: FxHashSet<_> = nodes().flat_map(|node| node.op.consumes()).collect();
        let is_exception = |node: &&Node| parts.contains(&node.id) == consumed.contains(&node.id);
        let exceptions: Vec<_> = nodes().filter(is_exception).map(|node| node.id.clone()).collect();
        for id in exceptions {
            self.edit(&id, |node| node.part = Some(parts.contains(&id)));
        }
    }

    fn report_omissions(&mut self) {
        for object in
            self.file.model.objects.iter().filter(|object| object.kind.starts_with("Mesh::"))
        {
            self.warn(object.name, "left out, since it is a mesh and no solid");
        }
        let objects: FxHashSet<_> = self
            .origins
            .nodes
            .iter()
            .filter(|(id, _)| self.node(id).is_some())
            .map(|(_, origin)| origin.object.clone())
            .collect();
        for (variable, text) in &self.file.formulas.dropped {
            let is_parameter =
                self.origins.parameters.values().any(|(object, _)| object == variable.object);
            if is_parameter || objects.contains(variable.object) {
                let message = format!(
                    "{} keeps its stored value, which `{text}` does not give here",
                    variable.path
                );
                self.warn(variable.object, message);
            }
        }
    }
}
