//! Opening and saving, from files or from bytes.

use crate::error::{OrError, Result};
use crate::{Design, Error, Id};
use std::path::{Path, PathBuf};
use std::time::Duration;
use tugcad_design::{Conflict, Loaded, Task};
use tugcad_exchange::Format as Inner;
use tugcad_model::Document;

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `.tug.json`, the only one that holds the whole design.
    Document,
    /// `.FCStd`. It is written only for a design that was read from one.
    FreeCad,
    /// `.step`
    Step,
    /// `.stl`, for writing only.
    Stl,
    /// `.3mf`, for writing only.
    ThreeMf,
    /// `.glb`, for writing only.
    Glb,
}

const FORMATS: [(Format, Inner); 6] = [
    (Format::Document, Inner::Document),
    (Format::FreeCad, Inner::FreeCad),
    (Format::Step, Inner::Step),
    (Format::Stl, Inner::Stl),
    (Format::ThreeMf, Inner::ThreeMf),
    (Format::Glb, Inner::Glb),
];

impl Format {
    /// The format that a file's extension stands for.
    pub fn of(path: impl AsRef<Path>) -> Result<Self> {
        let inner = Inner::of(path.as_ref()).or_error()?;
        // The only others are kinds of STEP, such as a compressed one.
        Ok(FORMATS.iter().find(|pair| pair.1 == inner).map_or(Self::Step, |pair| pair.0))
    }

    fn inner(self) -> Inner {
        FORMATS[self as usize].1
    }
}

/// What a STEP or mesh file holds. Start from the default, which is every part, and set fields.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ExportOptions {
    /// Only these parts or sub-assemblies, if there are any.
    pub parts: Vec<Id>,
    /// Leaves hidden parts out.
    pub visible_only: bool,
    /// How far a mesh may be from the true surface.
    pub tolerance: Option<f64>,
}

impl ExportOptions {
    fn inner(&self) -> tugcad_exchange::ExportOptions {
        let parts = self.parts.iter().map(|id| id.0.clone()).collect();
        let (visible_only, tolerance) = (self.visible_only, self.tolerance);
        tugcad_exchange::ExportOptions { parts, visible_only, tolerance }
    }
}

/// A design in some format.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Written {
    /// The file's contents.
    pub bytes: Vec<u8>,
    /// What is wrong with it or missing from it.
    pub warnings: Vec<String>,
}

/// How far some work has come.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, for a person.
    pub text: String,
    /// Roughly what share is done, where that is known.
    pub fraction: Option<f32>,
    /// How long it has run.
    pub elapsed: Duration,
}

impl Progress {
    pub(crate) fn of(progress: tugcad_design::Progress) -> Self {
        Self { text: progress.text, fraction: progress.fraction, elapsed: progress.elapsed }
    }
}

/// A file that is being read and evaluated on another thread. Dropping it cancels that.
#[derive(Debug)]
pub struct Opening(Task<tugcad_design::Opening>);

impl Opening {
    /// How far it has come.
    pub fn progress(&self) -> Progress {
        Progress::of(self.0.progress())
    }

    /// Whether [`Design::finish_opening`] would not wait.
    pub fn is_finished(&self) -> bool {
        self.0.is_finished()
    }
}

impl Design {
    /// Replaces the design with a document, FreeCAD file or STEP file. Returns what did not come
    /// across whole.
    pub fn open(&mut self, path: impl AsRef<Path>) -> Result<Vec<String>> {
        self.open_with_progress(path, |_| {})
    }

    /// The same, with a call before each step of the reading.
    pub fn open_with_progress(
        &mut self,
        path: impl AsRef<Path>,
        mut report: impl FnMut(Progress),
    ) -> Result<Vec<String>> {
        let started = std::time::Instant::now();
        let loaded = Loaded::read(path.as_ref(), self.inner.free_evaluator(), |progress| {
            let (text, fraction) = (progress.step.to_owned(), progress.fraction());
            report(Progress { text, fraction, elapsed: started.elapsed() });
        });
        Ok(self.inner.load(loaded.or_error()?))
    }

    /// Starts opening a file, and does not wait. The design can be used meanwhile.
    pub fn start_opening(&self, path: impl Into<PathBuf>) -> Opening {
        Opening(Task::open(path.into(), self.inner.another_evaluator()))
    }

    /// Replaces the design with that file, evaluated. Returns what did not come across whole.
    pub fn finish_opening(&mut self, opening: Opening) -> Result<Vec<String>> {
        Ok(self.inner.take_over(opening.0.wait().or_error()?))
    }

    /// Replaces the design with the contents of a file. Returns what did not come across whole.
    ///
    /// ```
    /// use tugcad::{Design, build::Cuboid, files::Format};
    ///
    /// let (mut design, mut copy) = (Design::new(), Design::new());
    /// design.build(Cuboid::new(1, 2, 3))?;
    /// let step = design.to_bytes(Format::Step, &Default::default())?;
    /// copy.load_bytes(&step.bytes, Format::Step)?;
    /// assert!((copy.model()?.parts()[0].volume() - 6.0).abs() < 1e-9);
    /// # Ok::<(), tugcad::Error>(())
    /// ```
    pub fn load_bytes(&mut self, bytes: &[u8], format: Format) -> Result<Vec<String>> {
        let opened =
            tugcad_exchange::read(bytes, format.inner(), self.inner.free_evaluator(), |_| {});
        let opened = opened.map_err(in_no_file)?;
        self.inner.load(Loaded::new(opened.document));
        Ok(opened.warnings)
    }

    /// Replaces the design with the text of a document. See [`Design::warnings`] for its slips.
    pub fn load_json(&mut self, text: &str) -> Result<()> {
        self.inner.load(Loaded::new(Document::from_json(text).or_error()?));
        Ok(())
    }

    /// What the document holds but cannot have meant, such as a limit on a target that is not there.
    pub fn warnings(&self) -> Vec<String> {
        self.inner.document().warnings()
    }

    /// The text of its document.
    pub fn to_json(&self) -> String {
        self.inner.document().to_json()
    }

    /// The contents of a file in any format.
    pub fn to_bytes(&mut self, format: Format, options: &ExportOptions) -> Result<Written> {
        let name = self.path().and_then(Path::file_prefix).map(|name| name.to_string_lossy());
        let (name, document) =
            (name.unwrap_or("design".into()).into_owned(), self.inner.document().clone());
        let evaluator = self.inner.free_evaluator();
        let written =
            tugcad_exchange::write(&document, format.inner(), &name, &options.inner(), evaluator);
        written.map(|it| Written { bytes: it.bytes, warnings: it.warnings }).map_err(in_no_file)
    }

    /// Saves or exports it, atomically, in the format of the extension. Returns what is wrong with an
    /// export or missing from it: failed steps, invalid or open solids, meshes that are not manifold.
    ///
    /// If the design's own file [has changed](Design::has_changed_on_disk), that version is kept
    /// beside it, and a warning says where.
    pub fn save(&mut self, path: impl AsRef<Path>) -> Result<Vec<String>> {
        self.save_with(path, &ExportOptions::default())
    }

    /// The same, with a choice of parts or of a mesh's fineness.
    pub fn save_with(
        &mut self,
        path: impl AsRef<Path>,
        options: &ExportOptions,
    ) -> Result<Vec<String>> {
        let saving = self.inner.saving(path.as_ref(), options.inner()).or_error()?;
        let saved = saving.run(self.inner.free_evaluator()).or_error()?;
        self.inner.saved(&saved);
        Ok(saved.warnings)
    }

    /// The file that it was opened from, or last saved to as a document.
    pub fn path(&self) -> Option<&Path> {
        self.inner.path()
    }

    /// Whether it has been edited since then.
    pub fn is_modified(&self) -> bool {
        self.inner.is_modified()
    }

    /// Whether something else has changed that file since then. Ask the user before saving over it.
    pub fn has_changed_on_disk(&self) -> bool {
        let saving = self.path().and_then(|path| self.inner.saving(path, Default::default()).ok());
        saving.is_some_and(|saving| saving.conflict() == Some(Conflict::Changed))
    }
}

fn in_no_file(cause: Box<dyn std::error::Error + Send + Sync>) -> Error {
    Error::File { path: PathBuf::new(), message: cause.to_string(), io: None }
}
