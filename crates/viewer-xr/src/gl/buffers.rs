//! Vertices and indices on the graphics card.

use std::mem::offset_of;

use bytemuck::{Pod, Zeroable, cast_slice};
use glow::HasContext;

use super::Gl;
use crate::Error;

/// The one vertex of all shaders.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Vertex {
    pub position: [f32; 3],
    /// A face's normal, a card's place on its sheet, or a line's width in the first number.
    pub detail: [f32; 3],
    /// In sRGB, premultiplied by its alpha.
    pub color: [u8; 4],
}

#[derive(Clone, Debug, Default)]
pub struct Geometry {
    pub vertices: Vec<Vertex>,
    pub indices: Vec<u32>,
}

#[derive(Clone, Copy)]
pub enum Primitive {
    Lines,
    Triangles,
}

pub struct Buffers {
    gl: Gl,
    layout: glow::VertexArray,
    vertices: glow::Buffer,
    indices: glow::Buffer,
    primitive: Primitive,
    /// How many indices are drawn.
    pub count: usize,
}

impl Buffers {
    pub fn new(gl: &Gl, primitive: Primitive) -> Result<Self, Error> {
        let api = &gl.api;
        let attributes = [
            (3, glow::FLOAT, offset_of!(Vertex, position)),
            (3, glow::FLOAT, offset_of!(Vertex, detail)),
            (4, glow::UNSIGNED_BYTE, offset_of!(Vertex, color)),
        ];
        // SAFETY: the context is current, and the attributes are offsets into a bound buffer.
        unsafe {
            let buffers = Self {
                gl: gl.clone(),
                layout: api.create_vertex_array().map_err(Error::OpenGl)?,
                vertices: api.create_buffer().map_err(Error::OpenGl)?,
                indices: api.create_buffer().map_err(Error::OpenGl)?,
                primitive,
                count: 0,
            };
            buffers.bind();
            let stride = size_of::<Vertex>() as i32;
            for (index, (size, kind, offset)) in (0..).zip(attributes) {
                api.enable_vertex_attrib_array(index);
                api.vertex_attrib_pointer_f32(index, size, kind, true, stride, offset as i32);
            }
            Ok(buffers)
        }
    }

    fn bind(&self) {
        // SAFETY: the context is current, and the names are this value's own.
        unsafe {
            self.gl.api.bind_vertex_array(Some(self.layout));
            self.gl.api.bind_buffer(glow::ARRAY_BUFFER, Some(self.vertices));
            self.gl.api.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, Some(self.indices));
        }
    }

    /// Throws the content away, and makes room for so many vertices and indices.
    pub fn allocate(&mut self, vertices: usize, indices: usize) {
        self.bind();
        self.count = 0;
        for (target, bytes) in [
            (glow::ARRAY_BUFFER, vertices * size_of::<Vertex>()),
            (glow::ELEMENT_ARRAY_BUFFER, indices * size_of::<u32>()),
        ] {
            // SAFETY: the context is current; no memory of ours is read.
            unsafe { self.gl.api.buffer_data_size(target, bytes as i32, glow::DYNAMIC_DRAW) }
        }
    }

    /// Overwrites the content from the given vertex and index on.
    pub fn write(&mut self, first_vertex: usize, first_index: usize, geometry: &Geometry) {
        self.bind();
        let (vertices, indices) = (cast_slice(&geometry.vertices), cast_slice(&geometry.indices));
        for (target, offset, bytes) in [
            (glow::ARRAY_BUFFER, first_vertex * size_of::<Vertex>(), vertices),
            (glow::ELEMENT_ARRAY_BUFFER, first_index * size_of::<u32>(), indices),
        ] {
            if !bytes.is_empty() {
                // SAFETY: the context is current; the driver refuses a range outside the buffer.
                unsafe { self.gl.api.buffer_sub_data_u8_slice(target, offset as i32, bytes) }
            }
        }
    }

    /// Replaces the whole content.
    pub fn fill(&mut self, geometry: &Geometry) {
        self.allocate(geometry.vertices.len(), geometry.indices.len());
        self.write(0, 0, geometry);
        self.count = geometry.indices.len();
    }

    pub fn draw(&self) {
        if self.count == 0 {
            return;
        }
        let mode = match self.primitive {
            Primitive::Lines => glow::LINES,
            Primitive::Triangles => glow::TRIANGLES,
        };
        // SAFETY: the context is current, and the indices come from a bound buffer, not a pointer.
        unsafe {
            self.gl.api.bind_vertex_array(Some(self.layout));
            self.gl.api.draw_elements(mode, self.count as i32, glow::UNSIGNED_INT, 0);
        }
    }
}

impl Drop for Buffers {
    fn drop(&mut self) {
        // SAFETY: the context outlives these objects, which nothing else refers to.
        unsafe {
            self.gl.api.delete_vertex_array(self.layout);
            self.gl.api.delete_buffer(self.vertices);
            self.gl.api.delete_buffer(self.indices);
        }
    }
}
