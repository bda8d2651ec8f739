//! A history with its worker.

use crate::error::{OrError, Result};
use crate::{Grab, Isolation, Model};
use std::path::Path;
use std::sync::Arc;
use tugcad_kernel::Worker;
use tugcad_model::{Document, Evaluator, Query, Snapshot, UndoStack};
use tugcad_reactivity::{self as reactivity, Picker, Ray};

/// How near a ray must pass to take an edge or vertex, as a share of the model's diagonal.
const PICKING_REACH: f64 = 0.005;

/// A document, its undo history, and the worker that evaluates it.
///
/// Only [`Design::drag_to`] is meant for every frame: it never waits. The other methods may wait for
/// the worker, and they cancel a drag that is under way.
///
/// ```
/// let mut design = tugcad::Design::new();
/// design.set_parameter("r", 3.0)?;
/// design.add(r#"{"id": "ball", "type": "sphere", "radius": "r"}"#)?;
/// let volume = design.model()?.parts()[0].volume();
/// assert!((volume - 36.0 * std::f64::consts::PI).abs() < 1e-6);
/// assert!(design.to_json().contains(r#""radius": "r""#));
/// # Ok::<(), tugcad::Error>(())
/// ```
pub struct Design {
    pub(crate) history: UndoStack,
    pub(crate) worker: Worker,
    pub(crate) drag: Option<reactivity::Drag>,
    /// The last snapshot, and the document that it is of.
    pub(crate) evaluated: Option<(Document, Arc<Snapshot>)>,
    picker: Picker,
}

impl Default for Design {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Design {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "Design({} nodes)", self.history.document().nodes().len())
    }
}

impl Design {
    /// An empty design, evaluated on a thread.
    pub fn new() -> Self {
        Self::with_isolation(Isolation::thread())
    }

    /// An empty design, evaluated where `isolation` says.
    pub fn with_isolation(isolation: Isolation) -> Self {
        let worker = Worker::new(isolation.0);
        Self {
            history: UndoStack::default(),
            worker,
            drag: None,
            evaluated: None,
            picker: Picker::default(),
        }
    }

    /// Replaces the design with a document, FreeCAD file or STEP file. Returns what did not come
    /// across whole.
    pub fn open(&mut self, path: impl AsRef<Path>) -> Result<Vec<String>> {
        self.drag = None;
        let opened = tugcad_exchange::open(path.as_ref(), &mut self.worker, |_| {}).or_error()?;
        self.history = UndoStack::new(opened.document);
        Ok(opened.warnings)
    }

    /// Replaces the design with the text of a document.
    pub fn load_json(&mut self, text: &str) -> Result<()> {
        self.history = UndoStack::new(Document::from_json(text).or_error()?);
        self.drag = None;
        Ok(())
    }

    /// The text of its document.
    pub fn to_json(&self) -> String {
        self.history.document().to_json()
    }

    /// Saves or exports it, atomically, in the format of the extension. Returns what that format
    /// could not hold.
    pub fn save(&mut self, path: impl AsRef<Path>) -> Result<Vec<String>> {
        self.drag = None;
        tugcad_exchange::save(self.history.document(), path.as_ref(), &mut self.worker).or_error()
    }

    /// Its parts and problems. Only what has changed is evaluated.
    pub fn model(&mut self) -> Result<Model> {
        Ok(Model::exact(&*self.snapshot()?))
    }

    /// What a ray meets first. An edge or vertex near the ray wins over a face.
    pub fn pick(&mut self, origin: [f64; 3], direction: [f64; 3]) -> Result<Option<Grab>> {
        let snapshot = self.snapshot()?;
        let radius = PICKING_REACH * snapshot.bounds().map_or(0.0, |bounds| bounds.diagonal());
        let ray = Ray { origin: origin.into(), direction: direction.into(), radius, spread: 0.0 };
        let hit = self.picker.ray(&snapshot, &ray);
        Ok(hit.and_then(|hit| Grab::of(&snapshot, &hit)))
    }

    /// What is nearest to a point, such as a fingertip, and within `radius` of it.
    pub fn pick_near(&mut self, point: [f64; 3], radius: f64) -> Result<Option<Grab>> {
        let snapshot = self.snapshot()?;
        let hit = self.picker.near(&snapshot, point.into(), radius);
        Ok(hit.and_then(|hit| Grab::of(&snapshot, &hit)))
    }

    /// A hold on an entity by its name, such as `FT(block)`, or at a spot: `FT(block)@5,5,10`.
    pub fn grab(&mut self, name: &str) -> Result<Grab> {
        reactivity::Grab::parse(&*self.snapshot()?, name).map(Grab).or_error()
    }

    pub(crate) fn snapshot(&mut self) -> Result<Arc<Snapshot>> {
        self.drag = None;
        let document = self.history.document();
        if let Some((_, snapshot)) = self.evaluated.as_ref().filter(|(of, _)| of == document) {
            return Ok(snapshot.clone());
        }
        let snapshot = self.worker.evaluate(document, Query::measured()).or_error()?;
        self.history.amend(snapshot.resolved.settled());
        self.evaluated = Some((self.history.document().clone(), snapshot.clone()));
        Ok(snapshot)
    }
}
