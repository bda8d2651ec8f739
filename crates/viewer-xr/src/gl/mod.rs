//! The door to OpenGL: contexts, and objects that free themselves.
//!
//! Everything here holds a [`Gl`], which keeps its context alive and cannot leave its thread.
#![allow(unsafe_code)]

mod buffers;
mod canvas;
mod context;
#[cfg(windows)]
mod discrete;
#[cfg(all(unix, not(target_vendor = "apple")))]
mod headless_egl;
#[cfg(windows)]
mod headless_wgl;
mod program;

use std::rc::Rc;
use std::sync::Arc;

use glow::HasContext;

pub use buffers::{Buffers, Geometry, Primitive, Vertex};
pub use canvas::{Canvas, Multisampled};
pub use context::Screen;
pub use program::{Program, Uniform};

use crate::Error;

/// The functions of an OpenGL context that is current on this thread.
#[derive(Clone)]
pub struct Gl {
    api: Arc<glow::Context>,
    context: Rc<Activator>,
}

/// Owns a context, and makes it current.
type Activator = dyn Fn() -> glutin::error::Result<()>;

/// How a draw call treats what is already there. Colours are premultiplied by their alpha.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layer {
    /// Hides what is behind it.
    Solid,
    /// Blends in where nothing solid is in front.
    Visible,
    /// Blends in only where something solid is in front.
    Hidden,
    /// Blends in everywhere.
    Always,
}

impl Gl {
    /// Makes this the thread's context again, in case another has been used since.
    pub fn activate(&self) -> Result<(), Error> {
        (self.context)().map_err(Error::opengl)
    }

    /// The version and the renderer, as the driver words them.
    pub fn describe(&self) -> String {
        // SAFETY: the context is current, and both names are strings in every version.
        let [version, renderer] = [glow::VERSION, glow::RENDERER]
            .map(|name| unsafe { self.api.get_parameter_string(name) });
        format!("OpenGL {version} on {renderer}")
    }

    /// Sets the state for the draw calls that follow.
    pub fn layer(&self, layer: Layer) {
        // SAFETY: the context is current; these calls take only constants.
        unsafe {
            self.switch(glow::DEPTH_TEST, layer != Layer::Always);
            self.switch(glow::BLEND, layer != Layer::Solid);
            self.api.depth_mask(layer == Layer::Solid);
            self.api.depth_func(if layer == Layer::Hidden { glow::GREATER } else { glow::LEQUAL });
            self.api.blend_func(glow::ONE, glow::ONE_MINUS_SRC_ALPHA);
        }
    }

    /// Pushes triangles back by what their slope covers in so many pixels, so that lines on them
    /// show in their full width.
    pub fn push_back(&self, pixels: f32) {
        self.switch(glow::POLYGON_OFFSET_FILL, pixels > 0.0);
        // SAFETY: the context is current; any numbers are allowed.
        unsafe { self.api.polygon_offset(pixels, 4.0) }
    }

    /// Whether triangles that face away are left out.
    pub fn cull(&self, on: bool) {
        self.switch(glow::CULL_FACE, on);
    }

    fn switch(&self, capability: u32, on: bool) {
        // SAFETY: the context is current; an unknown capability would only set an error flag.
        unsafe { if on { self.api.enable(capability) } else { self.api.disable(capability) } }
    }
}

/// Paints egui's shapes into the framebuffer that is bound.
pub struct ShapePainter {
    painter: egui_glow::Painter,
    _gl: Gl,
}

impl ShapePainter {
    pub fn new(gl: &Gl) -> Result<Self, Error> {
        let painter = egui_glow::Painter::new(gl.api.clone(), "", None, false);
        Ok(Self { painter: painter.map_err(Error::opengl)?, _gl: gl.clone() })
    }

    /// Paints the shapes of `output`, and takes them out of it.
    pub fn paint(
        &mut self,
        size: [u32; 2],
        context: &egui::Context,
        output: &mut egui::FullOutput,
    ) {
        let scale = output.pixels_per_point;
        let primitives = context.tessellate(std::mem::take(&mut output.shapes), scale);
        self.painter.paint_and_update_textures(
            size,
            scale,
            &primitives,
            &mut output.textures_delta,
        );
    }
}

impl Drop for ShapePainter {
    fn drop(&mut self) {
        self.painter.destroy();
    }
}
