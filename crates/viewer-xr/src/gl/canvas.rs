//! What is drawn on: textures, the window, and the multisampled buffers that scenes start in.

use std::num::NonZeroU32;

use glow::HasContext;

use super::Gl;
use crate::{Error, Image};

/// Pixels that can be drawn on, copied and read.
pub struct Canvas {
    gl: Gl,
    /// None for the window's own.
    framebuffer: Option<glow::Framebuffer>,
    /// None when the pixels are someone else's.
    texture: Option<glow::Texture>,
    pub size: [u32; 2],
}

impl Canvas {
    /// The format of all canvases and of a headset's images: resolving samples needs them equal.
    pub const FORMAT: u32 = glow::SRGB8_ALPHA8;

    /// The format of depth, which a headset's must equal too.
    pub const DEPTH_FORMAT: u32 = glow::DEPTH24_STENCIL8;

    pub fn new(gl: &Gl, size: [u32; 2]) -> Result<Self, Error> {
        Self::with_format(gl, size, Self::FORMAT)
    }

    /// A canvas whose bytes reach a shader as they are, with no decoding from sRGB.
    pub fn for_sampling(gl: &Gl, size: [u32; 2]) -> Result<Self, Error> {
        Self::with_format(gl, size, glow::RGBA8)
    }

    fn with_format(gl: &Gl, size: [u32; 2], format: u32) -> Result<Self, Error> {
        let [width, height] = checked(gl, size)?;
        let (api, flat) = (&gl.api, glow::TEXTURE_2D);
        // SAFETY: the context is current, and no memory of ours is read.
        let texture = unsafe {
            let texture = api.create_texture().map_err(Error::OpenGl)?;
            api.bind_texture(flat, Some(texture));
            let (layout, kind) = (glow::RGBA, glow::UNSIGNED_BYTE);
            let nothing = glow::PixelUnpackData::Slice(None);
            api.tex_image_2d(flat, 0, format as i32, width, height, 0, layout, kind, nothing);
            texture
        };
        let mut canvas = Self::on_texture(gl, texture.0, size, format)?;
        canvas.texture = Some(texture);
        Ok(canvas)
    }

    /// A canvas on a texture that its maker keeps and frees.
    pub fn on_texture(
        gl: &Gl,
        texture: NonZeroU32,
        size: [u32; 2],
        format: u32,
    ) -> Result<Self, Error> {
        let canvas = Self::unattached(gl, size)?;
        let (point, texture) = (attachment(format), Some(glow::NativeTexture(texture)));
        // SAFETY: the context is current; a wrong name leaves the framebuffer incomplete.
        unsafe {
            gl.api.framebuffer_texture_2d(glow::FRAMEBUFFER, point, glow::TEXTURE_2D, texture, 0)
        }
        complete(gl).map(|()| canvas)
    }

    fn unattached(gl: &Gl, size: [u32; 2]) -> Result<Self, Error> {
        // SAFETY: the context is current.
        let framebuffer = unsafe { gl.api.create_framebuffer() }.map_err(Error::OpenGl)?;
        let canvas = Self { gl: gl.clone(), framebuffer: Some(framebuffer), texture: None, size };
        canvas.bind();
        Ok(canvas)
    }

    pub fn window(gl: &Gl, size: [u32; 2]) -> Self {
        Self { gl: gl.clone(), framebuffer: None, texture: None, size }
    }

    /// Sends the draw calls that follow here.
    pub fn bind(&self) {
        // SAFETY: the context is current, and the framebuffer is this value's own.
        unsafe {
            self.gl.api.bind_framebuffer(glow::FRAMEBUFFER, self.framebuffer);
            self.gl.api.viewport(0, 0, self.size[0] as i32, self.size[1] as i32);
        }
    }

    /// Binds it, and makes it transparent black and infinitely far.
    pub fn clear(&self) {
        self.bind();
        // SAFETY: the context is current; these calls take only constants.
        unsafe {
            self.gl.api.depth_mask(true);
            self.gl.api.clear_color(0.0, 0.0, 0.0, 0.0);
            self.gl.api.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT);
        }
    }

    /// Fills the area of `target` that has this size and bottom left corner with the middle of this
    /// canvas, scaled to cover it.
    pub fn copy_to(&self, target: &Self, corner: [u32; 2], size: [u32; 2]) {
        let ratio = |axis: usize| f64::from(self.size[axis]) / f64::from(size[axis]);
        let scale = ratio(0).min(ratio(1));
        let [(x0, x1), (y0, y1)] = [0, 1].map(|axis| {
            let length = (f64::from(size[axis]) * scale).round() as i32;
            let start = (self.size[axis] as i32 - length) / 2;
            (start, start + length)
        });
        let [(u0, u1), (v0, v1)] =
            [0, 1].map(|axis| (corner[axis] as i32, (corner[axis] + size[axis]) as i32));
        let filter = if self.size == size { glow::NEAREST } else { glow::LINEAR };
        let api = &self.gl.api;
        // SAFETY: the context is current, and both framebuffers are alive.
        unsafe {
            api.bind_framebuffer(glow::READ_FRAMEBUFFER, self.framebuffer);
            api.bind_framebuffer(glow::DRAW_FRAMEBUFFER, target.framebuffer);
            api.blit_framebuffer(x0, y0, x1, y1, u0, v0, u1, v1, glow::COLOR_BUFFER_BIT, filter);
        }
    }

    /// Copies its depth to a canvas of the same size.
    pub fn copy_depth_to(&self, target: &Self) {
        let (api, [x, y]) = (&self.gl.api, self.size.map(|side| side as i32));
        // SAFETY: the context is current, and both framebuffers are alive.
        unsafe {
            api.bind_framebuffer(glow::READ_FRAMEBUFFER, self.framebuffer);
            api.bind_framebuffer(glow::DRAW_FRAMEBUFFER, target.framebuffer);
            api.blit_framebuffer(0, 0, x, y, 0, 0, x, y, glow::DEPTH_BUFFER_BIT, glow::NEAREST);
        }
    }

    /// Makes this the texture that shaders sample.
    pub fn sample(&self) {
        // SAFETY: the context is current, and the texture is this value's own.
        unsafe { self.gl.api.bind_texture(glow::TEXTURE_2D, self.texture) }
    }

    /// Readies what has been drawn for being sampled from afar.
    pub fn make_mipmaps(&self) {
        self.sample();
        let (api, flat) = (&self.gl.api, glow::TEXTURE_2D);
        // SAFETY: the context is current; these calls take only constants.
        unsafe {
            api.tex_parameter_i32(
                flat,
                glow::TEXTURE_MIN_FILTER,
                glow::LINEAR_MIPMAP_LINEAR as i32,
            );
            api.tex_parameter_i32(flat, glow::TEXTURE_MAX_LEVEL, 3);
            api.generate_mipmap(flat);
        }
    }

    /// What is clear in it, as a headset's picture is for passthrough, shows a grey chequer.
    pub fn read(&self) -> Image {
        self.bind();
        let [width, height] = self.size;
        let mut pixels = vec![[0; 4]; width as usize * height as usize];
        let bytes = glow::PixelPackData::Slice(Some(pixels.as_flattened_mut()));
        // SAFETY: the context is current, and `bytes` holds exactly these rows with no padding.
        unsafe {
            self.gl.api.pixel_store_i32(glow::PACK_ALIGNMENT, 1);
            let (layout, kind) = (glow::RGBA, glow::UNSIGNED_BYTE);
            self.gl.api.read_pixels(0, 0, width as i32, height as i32, layout, kind, bytes);
        }
        let rows = pixels.chunks(width as usize).rev().enumerate();
        let pixels = rows.flat_map(|(y, row)| {
            row.iter().enumerate().map(move |(x, &[red, green, blue, alpha])| {
                let grey = if (x / 16 + y / 16) % 2 == 0 { 64 } else { 80 };
                let behind = (grey * u16::from(255 - alpha) / 255) as u8;
                [red, green, blue].map(|level| level.saturating_add(behind))
            })
        });
        Image { size: self.size, pixels: pixels.collect() }
    }
}

impl Drop for Canvas {
    fn drop(&mut self) {
        // SAFETY: the context outlives these objects, which nothing else refers to.
        unsafe {
            self.framebuffer.inspect(|framebuffer| self.gl.api.delete_framebuffer(*framebuffer));
            self.texture.inspect(|texture| self.gl.api.delete_texture(*texture));
        }
    }
}

/// A canvas with depth and several samples to a pixel. Copying it at its own size averages them.
pub struct Multisampled {
    pub canvas: Canvas,
    buffers: Vec<glow::Renderbuffer>,
}

impl Multisampled {
    const SAMPLES: i32 = 4;

    pub fn new(gl: &Gl, size: [u32; 2]) -> Result<Self, Error> {
        let [width, height] = checked(gl, size)?;
        let mut made = Self { canvas: Canvas::unattached(gl, size)?, buffers: Vec::new() };
        let (api, target) = (&gl.api, glow::RENDERBUFFER);
        for format in [Canvas::FORMAT, Canvas::DEPTH_FORMAT] {
            let point = attachment(format);
            // SAFETY: the context is current, and the buffer is one that it has just made.
            unsafe {
                let samples = Self::SAMPLES.min(api.get_parameter_i32(glow::MAX_SAMPLES));
                let buffer = api.create_renderbuffer().map_err(Error::OpenGl)?;
                made.buffers.push(buffer);
                api.bind_renderbuffer(target, Some(buffer));
                api.renderbuffer_storage_multisample(target, samples, format, width, height);
                api.framebuffer_renderbuffer(glow::FRAMEBUFFER, point, target, Some(buffer));
            }
        }
        complete(gl).map(|()| made)
    }
}

impl Drop for Multisampled {
    fn drop(&mut self) {
        for buffer in self.buffers.drain(..) {
            // SAFETY: the context outlives the buffer, which only this framebuffer refers to.
            unsafe { self.canvas.gl.api.delete_renderbuffer(buffer) }
        }
    }
}

fn attachment(format: u32) -> u32 {
    if format == Canvas::DEPTH_FORMAT {
        glow::DEPTH_STENCIL_ATTACHMENT
    } else {
        glow::COLOR_ATTACHMENT0
    }
}

fn checked(gl: &Gl, [width, height]: [u32; 2]) -> Result<[i32; 2], Error> {
    // SAFETY: the context is current, and the name is that of one integer.
    let limit = (unsafe { gl.api.get_parameter_i32(glow::MAX_RENDERBUFFER_SIZE) } as u32).min(8192);
    if [width, height].iter().all(|side| (1..=limit).contains(side)) {
        Ok([width as i32, height as i32])
    } else {
        Err(Error::Size { width, height, limit })
    }
}

fn complete(gl: &Gl) -> Result<(), Error> {
    // SAFETY: the context is current.
    match unsafe { gl.api.check_framebuffer_status(glow::FRAMEBUFFER) } {
        glow::FRAMEBUFFER_COMPLETE => Ok(()),
        status => Err(Error::OpenGl(format!("the driver refuses a framebuffer ({status:#x})"))),
    }
}
