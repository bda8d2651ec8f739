//! Puts stored shapes in the place of a step that cannot be rebuilt, keeping as much live as can be.

use tugcad_model::ops::{Boolean, Imported};
use tugcad_model::{Id, Op};

use super::{Builder, Step, Tool};
use crate::freecad::error::Reason;
use crate::freecad::file::Object;
use crate::freecad::steps;
use crate::freecad::tree::makes_solid;

impl<'a> Builder<'a, '_> {
    pub(super) fn freeze(
        &mut self,
        object: &'a Object<'a>,
        reason: Reason,
    ) -> Result<Step, Reason> {
        let base = self.file.tree.base(object).and_then(|base| self.steps.get(base.name));
        let base = base.map(|step| step.solid.clone());
        if self.holds_solid(object) != Some(true) {
            self.require_entry(object);
            // FreeCAD itself could not compute it, so what came before goes on.
            let base = base.ok_or_else(|| format!("it has no stored solid and {}", reason.text))?;
            self.warn(
                object.name,
                format!("skipped, since it has no stored solid and {}", reason.text),
            );
            return Ok(base.into());
        }
        if base.is_some() {
            let only_tool = |builder: &mut Self| {
                let tool = builder.stored_tool(object, "", &reason)?;
                steps::apply(builder, object, tool)
            };
            if let Ok(step) = self.attempt(object, only_tool) {
                return Ok(step);
            }
        }
        if let Ok(step) = self.attempt(object, |builder| builder.stored_change(object, &reason)) {
            return Ok(step);
        }
        let solid = self.add_stored(object, "Shape", "", &reason)?;
        let tools = self.stored_tool(object, "tool", &reason).into_iter().collect();
        self.supersede(object);
        Ok(Step { solid, tools })
    }

    /// What a feature added or took away, as stored. Freezing only that keeps earlier steps live.
    fn stored_tool(
        &mut self,
        object: &'a Object<'a>,
        suffix: &str,
        reason: &Reason,
    ) -> Result<Tool, Reason> {
        let property =
            ["AddSubShape", "AddShape", "SubShape"].into_iter().find(|name| object.has(name));
        let (property, adds) = property.zip(steps::adds(object)).ok_or("it has no tool")?;
        let solid = self.add_stored(object, property, suffix, reason)?;
        self.edit(&solid, |node| node.location = object.placement("Placement").into());
        Ok(Tool { solid, adds })
    }

    /// A step that changes one solid, such as a fillet, as the difference between its stored shape
    /// and its base's. That is cut from the live base and added to it.
    fn stored_change(&mut self, object: &'a Object<'a>, reason: &Reason) -> Result<Step, Reason> {
        /// The booleans of two nearly equal solids take seconds beyond this many faces.
        const MAX_FACES: usize = 200;
        let linked = || self.file.model.get(object.link("Base").or(object.link("Source"))?.object);
        let base = self.file.tree.base(object).or_else(linked).ok_or("it has no base")?;
        let mut solid = self.step(base.name)?.solid.clone();
        let size = self.stored(object).map_or(usize::MAX, |stored| stored.solid.faces.len());
        if size > MAX_FACES
            || self.superseded.contains(base.name)
            || !steps::changes_in_place(object)
        {
            return Err("it is not a small change".into());
        }
        let brep = self.stored_shape(base, "Shape").ok_or("its base has no stored shape")?;
        let before = Imported::new(brep, Some(reason.text.clone()));
        let before = self.add_plain(object, "before", Op::Imported(before))?;
        let after = self.add_stored(object, "Shape", "", reason)?;
        let mut tools = Vec::new();
        for (adds, suffix, from, less) in
            [(false, "removed", &before, &after), (true, "added", &after, &before)]
        {
            let difference = Op::Cut(Boolean::new(from.clone(), less.clone()));
            let tool = self.transaction(|builder| {
                let tool = builder.add_plain(object, suffix, difference)?;
                builder.evaluate_solid(&tool).map(|_| tool)
            });
            // An empty difference is a failed step. Any other failure shows in the comparison.
            let Ok(tool) = tool else { continue };
            let both = Boolean::new(solid, tool.clone());
            let (suffix, op) = if adds { ("fuse", Op::Fuse(both)) } else { ("cut", Op::Cut(both)) };
            solid = self.add_plain(object, suffix, op)?;
            tools.push(Tool { solid: tool, adds });
        }
        if tools.is_empty() { Err("it changes nothing".into()) } else { Ok(Step { solid, tools }) }
    }

    fn add_stored(
        &mut self,
        object: &'a Object<'a>,
        property: &str,
        suffix: &str,
        reason: &Reason,
    ) -> Result<Id, Reason> {
        let brep = self.stored_shape(object, property).ok_or("it has no stored shape")?;
        self.add_plain(object, suffix, Op::Imported(Imported::new(brep, Some(reason.text.clone()))))
    }

    fn supersede(&mut self, frozen: &Object<'a>) {
        let mut earlier = self.file.tree.consumed(frozen);
        while let Some(object) = earlier.pop() {
            if makes_solid(object) && self.superseded.insert(object.name) {
                earlier.extend(self.file.tree.consumed(object));
            }
        }
    }
}
