//! Asks the worker about our solids, and about the shapes that the file stores.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tugcad_model::ops::Imported;
use tugcad_model::{Blob, Document, Evaluator, Id, Node, Op, Query, ResolvedModel, Snapshot};

use super::Builder;
use super::placed_solid::PlacedSolid;
use crate::freecad::ReadError;
use crate::freecad::error::Reason;
use crate::freecad::file::Object;

pub struct ShapeCache<'a, 'w> {
    worker: &'w mut dyn Evaluator,
    stored: FxHashMap<&'a str, Option<PlacedSolid>>,
    solid: FxHashMap<&'a str, Option<bool>>,
    /// What ends the reading, and not only one step.
    failure: Option<ReadError>,
}

impl<'w> ShapeCache<'_, 'w> {
    pub fn new(worker: &'w mut dyn Evaluator) -> Self {
        Self { worker, stored: FxHashMap::default(), solid: FxHashMap::default(), failure: None }
    }

    pub fn take_failure(&mut self) -> Result<(), ReadError> {
        self.failure.take().map_or(Ok(()), Err)
    }

    fn evaluate(
        &mut self,
        document: &Document,
        solid: Option<&Id>,
    ) -> Result<Arc<Snapshot>, Reason> {
        let query = Query::measured().without_meshes().only(solid.cloned());
        self.worker.evaluate(document, query).map_err(|error| {
            let reason = error.to_string().into();
            self.failure.get_or_insert(error.into());
            reason
        })
    }

    pub fn resolved(&mut self, document: &Document) -> Result<ResolvedModel, Reason> {
        Ok(self.evaluate(document, None)?.resolved.clone())
    }

    /// A failed step passes its input through, so any problem at all is a failure here.
    fn evaluate_solid(&mut self, document: &Document, solid: &Id) -> Result<PlacedSolid, Reason> {
        let snapshot = self.evaluate(document, Some(solid))?;
        if let Some(problem) = snapshot.problems.first() {
            let text = format!("it fails to rebuild: {problem}");
            return Err(Reason { text, kind: Some(problem.kind) });
        }
        let part = snapshot.solid(solid).ok_or("it makes no solid")?;
        Ok(PlacedSolid { solid: part.solid.clone(), placement: part.placement })
    }
}

impl<'a> Builder<'a, '_> {
    /// The document so far, resolved.
    pub fn resolved(&mut self) -> Result<ResolvedModel, Reason> {
        self.shapes.resolved(&self.built.document)
    }

    /// One of our solids.
    pub fn evaluate_solid(&mut self, solid: &Id) -> Result<PlacedSolid, Reason> {
        self.shapes.evaluate_solid(&self.built.document, solid)
    }

    /// The shape that an object stores, of whatever dimension.
    pub fn stored(&mut self, object: &'a Object<'a>) -> Option<PlacedSolid> {
        if let Some(known) = self.shapes.stored.get(object.name) {
            return known.clone();
        }
        let stored = self.evaluate_stored(object, "Shape");
        self.shapes.stored.insert(object.name, stored.clone());
        stored
    }

    /// What a feature added or took away, as it is stored.
    pub fn stored_tool_solid(&mut self, object: &'a Object<'a>) -> Option<PlacedSolid> {
        let tool = self.evaluate_stored(object, "AddSubShape")?;
        Some(PlacedSolid { placement: object.placement("Placement") * tool.placement, ..tool })
    }

    fn evaluate_stored(&mut self, object: &Object, property: &str) -> Option<PlacedSolid> {
        self.stored_shape(object, property).and_then(|brep| {
            // Within the document so far, the worker keeps all that it has worked out for it.
            let mut document = self.built.document.clone();
            let node =
                Node::new(document.fresh_id("stored"), Op::Imported(Imported::new(brep, None)));
            let id = document.add(node).ok()?;
            let snapshot = self.shapes.evaluate(&document, Some(&id)).ok()?;
            let part = snapshot.solid(&id)?;
            Some(PlacedSolid { solid: part.solid.clone(), placement: part.placement })
        })
    }

    pub(super) fn stored_solid(&mut self, object: &'a Object<'a>) -> Option<PlacedSolid> {
        (self.holds_solid(object)?).then(|| self.stored(object))?
    }

    /// Whether an object's stored shape has a solid in it, or `None` if it stores no shape.
    pub(super) fn holds_solid(&mut self, object: &'a Object<'a>) -> Option<bool> {
        if let Some(known) = self.shapes.solid.get(object.name) {
            return *known;
        }
        let found = self.look_for_solid(object);
        self.shapes.solid.insert(object.name, found);
        found
    }

    fn look_for_solid(&mut self, object: &'a Object<'a>) -> Option<bool> {
        let bytes = self.stored_bytes(object, "Shape")?;
        // The text form lists each solid on a line of its own, which saves reading the geometry.
        if let Some(text) = std::str::from_utf8(&bytes).ok().filter(|text| text.contains("TShapes"))
        {
            let is_null = text.contains("TShapes 0");
            return (!is_null).then(|| text.contains("\nSo\n") || text.contains("\nSo\r\n"));
        }
        let solid = self.stored(object)?.solid;
        let is_sewn =
            |edge| solid.topology.faces_of_edge(edge).len() > 1 || solid.topology.is_seam(edge);
        let sewn = (0..solid.edges.len()).filter(|&edge| is_sewn(edge)).count();
        Some(
            solid.volume != 0.0
                && (solid.topology.is_closed() || 10 * sewn > 9 * solid.edges.len()),
        )
    }

    /// Ends the reading when the archive lacks a shape that there is no other way to get.
    pub(super) fn require_entry(&mut self, object: &Object) {
        if let Some(entry) = object.file("Shape").filter(|entry| !self.file.archive.has(entry)) {
            let cause = format!("{entry}, the shape of {}, is missing", object.name);
            self.shapes.failure.get_or_insert(ReadError::Damaged(cause));
        }
    }

    pub(super) fn stored_shape(&mut self, object: &Object, property: &str) -> Option<Blob> {
        self.stored_bytes(object, property).map(|bytes| Blob::new(&bytes))
    }

    /// The archive entry behind a property, unless it is empty.
    pub fn stored_bytes(&mut self, object: &Object, property: &str) -> Option<Vec<u8>> {
        let entry = self.file.archive.entry(object.file(property)?);
        let bytes = entry.map_err(|error| self.shapes.failure.get_or_insert(error)).ok()?;
        bytes.filter(|bytes| !bytes.is_empty())
    }
}
