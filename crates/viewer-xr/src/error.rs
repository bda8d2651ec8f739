//! What can stop a window, a headset or a picture.

use std::path::PathBuf;

/// Why the viewer cannot go on. Each message says what to do about it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is no display to open a window on.
    #[error(
        "cannot open a window: {0}. The editor needs a desktop (on Linux, X11 or XWayland with \
         DISPLAY set); `tugcad render` draws pictures without one"
    )]
    Display(String),
    /// OpenGL is missing, too old, or refused a request.
    #[error(
        "cannot draw: {0}. OpenGL 3.3 is needed; with no graphics card, Mesa's software driver \
         will do (Debian packages libegl1 and libgl1-mesa-dri)"
    )]
    OpenGl(String),
    /// A picture of this size cannot be drawn.
    #[error("cannot draw {width} by {height} pixels: each side must be from 1 to {limit}")]
    Size {
        /// The width asked for.
        width: u32,
        /// The height asked for.
        height: u32,
        /// The longest side that the driver takes.
        limit: u32,
    },
    /// The OpenXR loader library is not installed.
    #[error(
        "the OpenXR loader is not installed ({0}). Install it (Debian package libopenxr-loader1), \
         or leave out --xr to work in a window"
    )]
    NoLoader(String),
    /// No OpenXR runtime answers.
    #[error(
        "no OpenXR runtime answers ({0}). Start SteamVR, Monado or WiVRn and make it the active \
         runtime, or name its manifest in XR_RUNTIME_JSON; or leave out --xr to work in a window"
    )]
    NoRuntime(String),
    /// The runtime, named here, has no headset.
    #[error(
        "the OpenXR runtime {0} finds no headset. Connect it and switch it on, or leave out --xr \
         to work in a window"
    )]
    NoHeadset(String),
    /// The runtime lacks something, or a call to it failed.
    #[error("OpenXR: {0}")]
    OpenXr(String),
    /// A picture or a document could not be written.
    #[error("cannot write {}: {cause}", path.display())]
    Write {
        /// The file.
        path: PathBuf,
        /// What went wrong.
        cause: String,
    },
}

impl Error {
    pub(crate) fn opengl(cause: impl ToString) -> Self {
        Self::OpenGl(cause.to_string())
    }
}

impl From<openxr::sys::Result> for Error {
    fn from(result: openxr::sys::Result) -> Self {
        Self::OpenXr(result.to_string())
    }
}
