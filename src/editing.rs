//! Editing a design's history. Each edit is one undo step.

use crate::error::{OrError, Result};
use crate::{Design, Motion, Name};
use tugcad_assembly::{Move, Stroke, snapshot_for_moving};
use tugcad_model::{Document, DocumentError, Limit, Node};

impl Design {
    /// Adds a node, or a list of nodes, written as in a document.
    pub fn add(&mut self, json: &str) -> Result<()> {
        self.edit(|document| {
            Node::list_from_json(json)?
                .into_iter()
                .try_for_each(|node| document.add(node).map(drop))?;
            document.check()
        })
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
        self.edit(|document| {
            let mut nodes = Node::list_from_json(json)?;
            let step = nodes.pop();
            nodes.into_iter().try_for_each(|node| document.add(node).map(drop))?;
            step.map_or(Ok(()), |step| document.insert(step).map(drop))
        })
    }

    /// Takes a step out, with the tools and sketches that only it used.
    pub fn remove(&mut self, id: &str) -> Result<()> {
        self.edit(|document| document.remove(id))
    }

    /// Switches a step off, so that its input passes through, or on again.
    pub fn suppress(&mut self, id: &str, suppressed: bool) -> Result<()> {
        self.edit(|document| document.suppress(id, suppressed))
    }

    /// Moves a step in its solid's history, to come right after the solid `after`.
    pub fn reorder(&mut self, id: &str, after: &str) -> Result<()> {
        self.edit(|document| document.reorder(id, after))
    }

    /// Gives a node another id, in every reference and name too.
    pub fn rename(&mut self, id: &str, to: &str) -> Result<()> {
        self.edit(|document| document.rename(id, to))
    }

    /// Points a reference that is gone at another entity, such as one of its problem's candidates.
    pub fn reattach(&mut self, id: &str, gone: &Name, to: &Name) -> Result<()> {
        self.edit(|document| document.reattach(id, gone, to))
    }

    /// Adds or changes a named parameter.
    pub fn set_parameter(&mut self, name: &str, value: f64) -> Result<()> {
        self.edit(|document| {
            document.set_parameter(name, value);
            Ok(())
        })
    }

    /// Edits by number, as `tugcad set` does: `block.length=12`, `a.at=1,2` or `wall=2*gap`.
    ///
    /// ```
    /// let mut design = tugcad::Design::new();
    /// design.add(r#"{"id": "block", "type": "box", "size": [1, 1, 1]}"#)?;
    /// design.set("block.size=2,3,1in")?;
    /// assert_eq!(design.values("block.size")?, [2.0, 3.0, 25.4]);
    /// # Ok::<(), tugcad::Error>(())
    /// ```
    pub fn set(&mut self, assignment: &str) -> Result<()> {
        let (document, _) = self.snapshot()?.resolved.assigned(&[assignment]).or_error()?;
        self.history.commit(assignment, document);
        Ok(())
    }

    /// The values of a target such as `block.length`. One that cannot be evaluated is not a number.
    pub fn values(&mut self, target: &str) -> Result<Vec<f64>> {
        let target = self.history.document().target(target).or_error()?;
        Ok(self.snapshot()?.resolved.values(&target))
    }

    /// Forbids drags to change a target, or allows it again.
    pub fn lock(&mut self, target: &str, locked: bool) -> Result<()> {
        self.edit_limit(target, |limit| limit.locked = locked)
    }

    /// Keeps drags of a target within bounds.
    pub fn limit(&mut self, target: &str, min: Option<f64>, max: Option<f64>) -> Result<()> {
        self.edit_limit(target, |limit| (limit.min, limit.max) = (min, max))
    }

    /// Moves a part, or the tool of a boolean, as far as its constraints allow, turning it about its own origin. Returns how
    /// many freedoms it has left. With `recognize`, it takes up the contacts and fits found where it ends.
    ///
    /// ```
    /// let mut design = tugcad::Design::new();
    /// design.add(r#"{"id": "block", "type": "box", "size": [1, 1, 1]}"#)?;
    /// assert_eq!(design.move_part("block", tugcad::Motion::by([5.0, 0.0, 0.0]), false)?, 6);
    /// assert!((design.model()?.parts()[0].bounds()[0][0] - 5.0).abs() < 1e-6);
    /// # Ok::<(), tugcad::Error>(())
    /// ```
    pub fn move_part(&mut self, part: &str, motion: Motion, recognize: bool) -> Result<usize> {
        let snapshot = snapshot_for_moving(self.snapshot()?, &mut self.worker, part).or_error()?;
        let mut moving = Move::begin(&snapshot, part, Default::default()).or_error()?;
        moving.make(&Stroke::new(motion.shift, motion.turn)).or_error()?;
        if recognize {
            moving.seat();
        }
        self.history.edit("move", |document| moving.apply(document)).or_error()?;
        Ok(moving.freedoms().count)
    }

    /// Takes back the last edit or whole drag. Returns whether there was one.
    pub fn undo(&mut self) -> bool {
        self.drag = None;
        self.history.undo().is_some()
    }

    /// Does the last undone edit again. Returns whether there was one.
    pub fn redo(&mut self) -> bool {
        self.drag = None;
        self.history.redo().is_some()
    }

    fn edit_limit(&mut self, target: &str, edit: impl FnOnce(&mut Limit)) -> Result<()> {
        self.edit(|document| {
            let target = document.target(target)?;
            let mut limit = document.limit(&target);
            edit(&mut limit);
            document.set_limit(&target, limit);
            Ok(())
        })
    }

    fn edit(
        &mut self,
        edit: impl FnOnce(&mut Document) -> std::result::Result<(), DocumentError>,
    ) -> Result<()> {
        self.drag = None;
        self.history.edit("edit", edit).or_error()
    }
}
