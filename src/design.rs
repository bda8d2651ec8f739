//! A design, and evaluating it.

use crate::error::{OrError, Result};
use crate::files::Progress;
use crate::{Isolation, Model};
use std::sync::Arc;
use tugcad_kernel::Worker;
use tugcad_model::{Query, ResolvedModel, Snapshot};
use tugcad_reactivity::Picker;

/// A document, its undo history, and the worker that evaluates it.
///
/// An edit cancels the drag or move under way. Reading never does, and never changes the document.
/// Methods that take `&self` do not wait for the worker, nor do those that say so; the others may.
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
    pub(crate) inner: tugcad_design::Design,
    pub(crate) picker: Picker,
}

/// How thoroughly to evaluate. The default has meshes and exact measures, and checks no validity.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Detail(Query);

impl Detail {
    /// With each part's [validity](crate::Part::is_valid), which can take longer than all the rest.
    #[must_use]
    pub fn checked(mut self) -> Self {
        self.0.check = true;
        self
    }

    /// With no meshes, so nothing can be drawn or picked.
    #[must_use]
    pub fn without_meshes(self) -> Self {
        Self(self.0.without_meshes())
    }

    /// With sizes and centres taken from the meshes, or zero if there are none.
    #[must_use]
    pub fn estimated(mut self) -> Self {
        self.0.measure = false;
        self
    }

    pub(crate) fn with_meshes(mut self) -> Self {
        self.0.mesh = Query::measured().mesh;
        self
    }

    pub(crate) fn query(mut self) -> Query {
        // The validity check needs a volume.
        self.0.measure |= self.0.check && self.0.mesh.is_none();
        self.0
    }
}

impl Default for Design {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Design {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.inner.fmt(out)
    }
}

impl Design {
    /// An empty design, evaluated on a thread.
    pub fn new() -> Self {
        Self::with_isolation(Isolation::thread())
    }

    /// An empty design, evaluated where `isolation` says.
    pub fn with_isolation(isolation: Isolation) -> Self {
        let inner = tugcad_design::Design::new(Box::new(Worker::new(isolation.0)));
        Self { inner, picker: Picker::default() }
    }

    /// Its parts and problems. Only what has changed is evaluated.
    pub fn model(&mut self) -> Result<Model> {
        self.model_with(Detail::default())
    }

    /// The same, more or less thoroughly.
    pub fn model_with(&mut self, detail: Detail) -> Result<Model> {
        Ok(Model::exact(&self.inner.evaluate(detail.query()).or_error()?))
    }

    /// The model if it is ready. If not, this has the worker start on it, and does not wait.
    ///
    /// ```
    /// let mut design = tugcad::Design::new();
    /// design.build(tugcad::build::Sphere::new(1))?;
    /// let model = loop {
    ///     match design.try_model()? {
    ///         Some(model) => break model,
    ///         None => println!("{:?}", design.progress()), // and draw the last model
    ///     }
    /// #   std::thread::sleep(std::time::Duration::from_millis(5));
    /// };
    /// assert!(model.parts().len() == 1 && design.progress().is_none());
    /// # Ok::<(), tugcad::Error>(())
    /// ```
    pub fn try_model(&mut self) -> Result<Option<Model>> {
        self.inner.request(Query::measured());
        self.inner.receive(false).or_error()?;
        Ok(self.inner.result(&Query::measured()).as_ref().map(Model::exact))
    }

    /// How far the work that [`Design::try_model`] started has come, until its result is taken.
    pub fn progress(&self) -> Option<Progress> {
        self.inner.progress().map(Progress::of)
    }

    /// Stops that work after the step that it is at. What it has finished stays in the cache.
    pub fn cancel_evaluation(&mut self) {
        self.inner.cancel_request();
    }

    pub(crate) fn snapshot(&mut self) -> Result<Arc<Snapshot>> {
        self.inner.evaluate(Query::measured()).or_error()
    }

    /// The present document's numbers, planes and sketches, with no wait for the worker.
    pub(crate) fn resolved(&self) -> ResolvedModel {
        self.inner.snapshot().resolved.with(self.inner.base())
    }
}
