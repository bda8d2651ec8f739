//! Editing a design's history. Each edit is one undo step.

use crate::error::{OrError, Result};
use crate::{Design, Edit, Name};
use serde::Serialize;
use tugcad_model::Query;

impl Design {
    /// Adds a node, or a list of nodes, written as in a document. [`Design::build`] is the typed way.
    pub fn add(&mut self, json: &str) -> Result<()> {
        self.apply("add", &[Edit::add(json)?])
    }

    /// As [`Design::add`], but the last node is a step that goes into the history right after the
    /// solid that it consumes: whatever went on from that solid goes on from the step.
    ///
    /// ```
    /// let mut design = tugcad::Design::new();
    /// design.add(r#"[
    ///     {"id": "cube", "type": "box", "size": [10, 10, 10]},
    ///     {"id": "one", "type": "chamfer", "solid": "cube", "edges": ["ET(front,cube)"], "distance": 1}
    /// ]"#)?;
    /// design.insert(r#"{"id": "two", "type": "chamfer", "solid": "cube", "edges": ["EB(back,cube)"], "distance": 2}"#)?;
    /// assert!((design.model()?.parts()[0].volume() - 975.0).abs() < 1e-6);
    /// design.suppress("one", true)?;
    /// assert!((design.model()?.parts()[0].volume() - 980.0).abs() < 1e-6);
    /// assert!(design.undo() && design.undo());
    /// assert!((design.model()?.parts()[0].volume() - 995.0).abs() < 1e-6);
    /// # Ok::<(), tugcad::Error>(())
    /// ```
    pub fn insert(&mut self, json: &str) -> Result<()> {
        self.apply("insert", &[Edit::insert(json)?])
    }

    /// Takes a step out, with the tools and sketches that only it used, and with its limits. Its part
    /// stays where it is. It is refused while another step needs it, as a pattern that copies it does.
    pub fn remove(&mut self, id: &str) -> Result<()> {
        self.apply("remove", &[Edit::remove(id)])
    }

    /// Takes a part out, with all its history and its mates, unless another part is built on it.
    pub fn remove_part(&mut self, id: &str) -> Result<()> {
        self.apply("remove", &[Edit::remove_part(id)])
    }

    /// Switches a step off, so that its input passes through, or on again.
    pub fn suppress(&mut self, id: &str, suppressed: bool) -> Result<()> {
        self.apply("suppress", &[Edit::suppress(id, suppressed)])
    }

    /// Moves a step in its solid's history, to come right after the solid `after`.
    pub fn reorder(&mut self, id: &str, after: &str) -> Result<()> {
        self.apply("reorder", &[Edit::reorder(id, after)])
    }

    /// Gives a node another id, in every reference and name too.
    pub fn rename(&mut self, id: &str, to: &str) -> Result<()> {
        self.apply("rename", &[Edit::rename(id, to)])
    }

    /// Points a reference that is gone at another entity, such as one of its problem's candidates.
    pub fn reattach(&mut self, id: &str, gone: &Name, to: &Name) -> Result<()> {
        self.apply("reattach", &[Edit::reattach(id, gone, to)])
    }

    /// Adds or changes a named parameter. [`Design::parameter`] takes an expression too.
    pub fn set_parameter(&mut self, name: &str, value: f64) -> Result<()> {
        self.parameter(name, value).map(drop)
    }

    /// Takes out a parameter that nothing reads.
    pub fn remove_parameter(&mut self, name: &str) -> Result<()> {
        self.apply("remove", &[Edit::remove_parameter(name)])
    }

    /// Edits by number, as `tugcad set` does: `block.length=12`, `a.at=1,2` or `wall=2*gap`. A value
    /// that comes to no number is refused.
    ///
    /// ```
    /// let mut design = tugcad::Design::new();
    /// design.add(r#"{"id": "block", "type": "box", "size": [1, 1, 1]}"#)?;
    /// design.set("block.size=2,3,1in")?;
    /// assert_eq!(design.values("block.size")?, [2.0, 3.0, 25.4]);
    /// # Ok::<(), tugcad::Error>(())
    /// ```
    pub fn set(&mut self, assignment: &str) -> Result<()> {
        self.apply(assignment, &[Edit::set(assignment)])
    }

    /// Sets any field of a node or a mate, by its name in a document. Dots lead to inner fields, and
    /// `()` clears one.
    ///
    /// ```
    /// let mut design = tugcad::Design::new();
    /// let ball = design.build(tugcad::build::Sphere::new(1))?;
    /// design.set_field(&ball, "label", "Bearing")?;
    /// design.set_field(&ball, "hidden", true)?;
    /// let part = design.model()?.parts()[0].clone();
    /// assert!(part.label() == "Bearing" && part.is_hidden());
    /// # Ok::<(), tugcad::Error>(())
    /// ```
    pub fn set_field(&mut self, id: &str, field: &str, value: impl Serialize) -> Result<()> {
        self.apply(&format!("{id}.{field}"), &[Edit::set_field(id, field, value)?])
    }

    /// The values of a target such as `block.length`. One that cannot be evaluated is not a number.
    pub fn values(&mut self, target: &str) -> Result<Vec<f64>> {
        let document = self.inner.document();
        // The number of an imported face is measured on its solid until it is first set.
        let (target, query) = match (document.target(target), document.direct_target(target)) {
            (Err(_), Some(unmade)) => (unmade, Query::quick()),
            (stored, _) => (stored.or_error()?, Query::quick().without_meshes()),
        };
        Ok(self.inner.evaluate(query).or_error()?.values(&target))
    }

    /// Forbids drags to change a target, or allows it again.
    pub fn lock(&mut self, target: &str, locked: bool) -> Result<()> {
        self.apply("lock", &[Edit::lock(target, locked)])
    }

    /// Keeps drags of a target within bounds.
    pub fn limit(&mut self, target: &str, min: Option<f64>, max: Option<f64>) -> Result<()> {
        self.apply("limit", &[Edit::limit(target, min, max)])
    }

    /// Removes a mate by its [name](crate::inspect::Mate::name). Nothing moves.
    pub fn remove_mate(&mut self, name: &str) -> Result<()> {
        self.apply("remove", &[Edit::remove_mate(name)])
    }

    /// Fixes a part where it is, or frees it.
    pub fn fix(&mut self, part: &str, fixed: bool) -> Result<()> {
        self.apply("fix", &[Edit::fix(part, fixed)])
    }

    /// Writes into the document where its constraints have put its sketches and parts, as part of the
    /// last undo step. The model stays the same, and the saved text then shows it.
    pub fn settle(&mut self) -> Result<()> {
        self.inner.evaluate(Query::quick().without_meshes()).or_error()?;
        self.inner.settle();
        Ok(())
    }
}
