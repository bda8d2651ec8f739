//! Writes each edit that has an origin into the file.

use crate::freecad::file::Path;
use std::collections::BTreeMap;

use tugcad_model::{Document, Node, Op, ResolvedModel, Role, Scalar, Slot, Target};

use super::geometry::attributes;
use super::properties::Properties;
use crate::freecad::build::Sketch;
use crate::freecad::error::Reason;
use crate::freecad::file::Object;
use crate::freecad::origin::{Origin, Origins};

/// Numbers that differ by less than this are the same.
const SAME: f64 = 1e-9;

/// A number of the document that is `scale` times a value of the file.
struct Use {
    slot: Slot,
    scale: f64,
}

pub struct EditWriter<'a> {
    origins: &'a Origins,
    before: &'a ResolvedModel,
    after: &'a ResolvedModel,
    pub file: Properties<'a>,
    /// The original document with the edits that are in the file.
    pub carried: Document,
    pub omitted: Vec<String>,
    /// The numbers that `omitted` names already.
    pub named: Vec<Target>,
}

impl<'a> EditWriter<'a> {
    pub fn new(
        origins: &'a Origins,
        before: &'a ResolvedModel,
        after: &'a ResolvedModel,
        file: Properties<'a>,
    ) -> Self {
        Self {
            origins,
            before,
            after,
            file,
            carried: before.document().clone(),
            omitted: Vec::new(),
            named: Vec::new(),
        }
    }

    pub fn write_all(&mut self) {
        let (model, origins) = (self.file.model, self.origins);
        let mut uses = BTreeMap::<(&str, String), Vec<Use>>::new();
        for (name, _) in self.before.document().parameters() {
            let Some((object, path)) = origins.parameters.get(name) else { continue };
            let slot = Target::parameter(name).slot(0);
            uses.entry((object, path.clone())).or_default().push(Use { slot, scale: 1.0 });
        }
        for old in self.before.document().nodes() {
            let Some(origin) = origins.nodes.get(&old.id) else { continue };
            let Some(object) = model.get(&origin.object) else { continue };
            self.write_flags(old, origin, object);
            self.write_edge_sizes(old, origin, object);
            self.write_rotation(old, origin, object);
            for (path, used) in numbers(old, origin) {
                uses.entry((object.name, path)).or_default().push(used);
            }
        }
        for ((object, path), uses) in &uses {
            model.get(object).inspect(|object| self.write_value(object, path, uses));
        }
        for object in &model.objects {
            origins.sketches.get(object.name).inspect(|sketch| self.write_geometry(object, sketch));
        }
    }

    /// One value of the file, which several numbers of the document may stand for.
    fn write_value(&mut self, object: &Object<'a>, path: &str, uses: &[Use]) {
        let value =
            |resolved: &ResolvedModel, used: &Use| Some(resolved.slot(&used.slot)? / used.scale);
        let edited: Vec<_> = uses.iter().filter(|used| self.is_edited(&used.slot)).collect();
        let Some(first) = edited.first().copied().or(uses.first()) else { return };
        let Some((old, new)) = value(self.before, first).zip(value(self.after, first)) else {
            return;
        };
        if edited.is_empty() {
            // An expression drives it. A sketch is solved as it is loaded, so it needs the result.
            if (new - old).abs() > SAME && matches!(Path::parse(path), Some(Path::Constraint(_))) {
                self.file.set(object, path, new).ok();
            }
            return;
        }
        let target = &first.slot.target;
        let disagrees =
            |used: &&Use| value(self.after, used).is_some_and(|value| (value - new).abs() > SAME);
        let written = match uses.iter().find(disagrees) {
            Some(other) => {
                Err(format!("in FreeCAD it is one value with `{}`", other.slot.target).into())
            }
            None => self.free_hole(object, path).and_then(|()| self.file.set(object, path, new)),
        };
        match written {
            Ok(()) => {
                self.file.unbind(object, path);
                edited.iter().for_each(|used| self.write_number(&used.slot));
            }
            Err(Reason { text: reason, .. }) => {
                self.named.push(target.clone());
                self.omitted.push(format!("`{target}` is left as it was: {reason}"))
            }
        }
    }

    fn free_hole(&mut self, object: &Object<'a>, path: &str) -> Result<(), Reason> {
        if let Some(Op::Hole(hole)) = self.after.document().node(object.name).map(|node| &node.op) {
            self.omitted.extend(super::holes::free(&mut self.file, object, hole, path)?);
        }
        Ok(())
    }

    fn is_edited(&self, slot: &Slot) -> bool {
        let [old, new] = [self.before, self.after].map(|resolved| resolved.document().scalar(slot));
        new.is_some() && old != new
    }

    fn write_number(&mut self, slot: &Slot) {
        let Some(value) = self.after.slot(slot).filter(|_| self.is_edited(slot)) else { return };
        if let Some(expression) = self.after.document().scalar(slot).and_then(Scalar::expression) {
            let (target, text) = (&slot.target, expression.text());
            self.named.push(target.clone());
            self.omitted
                .push(format!("`{target}` is written as {value}, without its expression `{text}`"));
        }
        self.carried.set_scalar(slot, value).ok();
    }

    /// Labels and suppression.
    fn write_flags(&mut self, old: &Node, origin: &Origin, object: &Object<'a>) {
        let new = self.after.document().node(&old.id);
        let mut node = old.clone();
        if let Some(index) =
            origin.constraint.filter(|_| old.suppressed != new.is_none_or(|new| new.suppressed))
            && let Some(constraint) = object.constraint(index)
        {
            node.suppressed = !old.suppressed;
            self.file.touch(object).set(constraint.element, "IsActive", u8::from(old.suppressed));
        }
        if let Some(new) = new.filter(|new| new.id == object.name) {
            let label = new.label.as_deref().unwrap_or(object.name);
            if old.label != new.label && self.file.set_text(object, "Label", label).is_some() {
                node.label = new.label.clone();
            }
            if old.suppressed != new.suppressed
                && self.file.set_text(object, "Suppressed", new.suppressed).is_some()
            {
                self.file.touch(object);
                node.suppressed = new.suppressed;
            }
        }
        if node != *old {
            self.carried.edit_node(&old.id, |carried| *carried = node).ok();
        }
    }

    /// FreeCAD may spell a turn with the opposite axis, so half of ours must not be mixed with it.
    fn write_rotation(&mut self, node: &Node, origin: &Origin, object: &Object<'a>) {
        let mut turn = numbers(node, origin);
        turn.retain(|(path, _)| path.contains(".Rotation."));
        if turn.iter().any(|(_, used)| self.is_edited(&used.slot)) {
            for (path, used) in turn {
                self.after.slot(&used.slot).map(|value| self.file.set(object, &path, value));
            }
        }
    }

    fn write_edge_sizes(&mut self, node: &Node, origin: &Origin, object: &Object<'a>) {
        let document = self.before.document();
        let mut sizes = document.targets_of(&node.id);
        sizes.retain(|target| document.role(target) == Role::BlendSize);
        let slots: Vec<_> = sizes.iter().map(|target| target.slot(0)).collect();
        if origin.edges.is_empty() || !slots.iter().any(|slot| self.is_edited(slot)) {
            return;
        }
        let sizes: Vec<_> = slots.iter().filter_map(|slot| self.after.slot(slot)).collect();
        if let (Some(&first), Some(&last)) = (sizes.first(), sizes.last())
            && self.file.set_edge_sizes(object, &origin.edges, [first, last]).is_some()
        {
            slots.iter().for_each(|slot| self.write_number(slot));
        }
    }

    /// A reference dimension that an expression reads is a plain parameter here.
    fn warn_of_measures(&mut self, sketch: &Object<'a>) {
        for (name, _) in self.before.document().parameters() {
            if let Some((object, path)) = self.origins.parameters.get(name)
                && object == sketch.name
                && let Some(Path::Constraint(index)) = Path::parse(path)
                && sketch.constraint(index).is_some_and(|it| !it.is_driving)
            {
                self.omitted.push(format!(
                    "FreeCAD measures `{name}` on {object}, which has changed, so what reads it may differ there"
                ));
            }
        }
    }

    fn write_geometry(&mut self, object: &Object<'a>, sketch: &Sketch) {
        let mut moved = Vec::new();
        for (item, element) in sketch.items.iter().zip(object.items("Geometry", "Geometry")) {
            let Some(old) = attributes(item, element, self.before) else { continue };
            match attributes(item, element, self.after) {
                Some(new)
                    if old.iter().zip(&new).all(|(old, new)| (old.2 - new.2).abs() <= SAME) => {}
                Some(new) => moved.extend(new),
                None => {
                    let curve = item.id.as_deref().unwrap_or(object.name);
                    let reason = format!(
                        "`{curve}` is gone, or has a shape that FreeCAD's curve cannot take"
                    );
                    return self.omitted.push(format!(
                        "the curves of {} are left as they were: {reason}",
                        object.name
                    ));
                }
            }
        }
        if !moved.is_empty() && !sketch.is_whole {
            let message = format!(
                "{} has constraints that were not followed here, so FreeCAD may move its curves",
                object.name
            );
            self.omitted.push(message);
        }
        if !moved.is_empty() {
            self.warn_of_measures(object);
        }
        moved
            .into_iter()
            .for_each(|(element, name, value)| self.file.touch(object).set(element, name, value));
        let before = self.before.document();
        for node in
            before.nodes().filter(|node| node.op.is_sketched() && node.source == object.name)
        {
            for target in before.targets_of(&node.id) {
                (0..before.scalars(&target).len())
                    .for_each(|index| self.write_number(&target.slot(index)));
            }
        }
    }
}

/// The numbers of a node that are values of its object, each with that value's path.
fn numbers(node: &Node, origin: &Origin) -> Vec<(String, Use)> {
    const AXES: [&str; 3] = ["x", "y", "z"];
    let number =
        |field: &str, index, scale| Use { slot: Target::field(&node.id, field).slot(index), scale };
    let mut numbers = Vec::new();
    for field in &origin.fields {
        let part = field
            .field
            .rsplit_once('.')
            .and_then(|(name, axis)| Some((name, AXES.iter().position(|a| *a == axis)?)));
        let (name, index) = part.unwrap_or((field.field, 0));
        numbers.push((field.property.clone(), number(name, index, field.scale)));
    }
    if let Some(placement) = origin.placement {
        let location = if matches!(node.op, Op::Plane(_)) { "offset" } else { "location" };
        let mut add = |path: String, field, index| {
            numbers.push((
                format!("{placement}.{path}"),
                number(&format!("{location}.{field}"), index, 1.0),
            ));
        };
        for (index, axis) in AXES.into_iter().enumerate() {
            add(format!("Base.{axis}"), "translation", index);
            add(format!("Rotation.Axis.{axis}"), "axis", index);
        }
        add("Rotation.Angle".into(), "degrees", 0);
    }
    numbers
}
