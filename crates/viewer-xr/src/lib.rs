//! Draws the editor's scene, and turns a window or a headset into its events.
//!
//! [`view`] runs an editor in a window, or through OpenXR with the window as its mirror.
//! [`Offscreen`] draws the same picture with no display.

mod app;
mod camera;
mod draw;
mod driver;
mod error;
mod gl;
mod icons;
mod image;
mod offscreen;
mod report;
mod sound;
mod theme;
mod window;
mod workspace;
mod xr;

pub use error::Error;
pub use image::{Animation, Image};
pub use offscreen::{Offscreen, probe_opengl};
pub use window::{Request, ViewOptions, view};
pub use xr::{HeadsetOptions, probe_openxr};
