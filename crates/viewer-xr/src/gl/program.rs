//! Shader programs.

use glow::HasContext;
use nalgebra::{Matrix3, Matrix4, Vector3};
use rustc_hash::FxHashMap;

use super::Gl;
use crate::Error;

/// A value for a shader.
pub enum Uniform {
    Number(f32),
    Pair([f32; 2]),
    Vector(Vector3<f64>),
    Four([f32; 4]),
    Basis(Matrix3<f64>),
    Matrix(Matrix4<f64>),
}

pub struct Program {
    gl: Gl,
    program: glow::Program,
    uniforms: FxHashMap<String, glow::UniformLocation>,
}

impl Program {
    /// Builds the stages of `source` that it has a `#ifdef` section for: `VERTEX`, `GEOMETRY` and
    /// `FRAGMENT`.
    pub fn new(gl: &Gl, source: &str) -> Result<Self, Error> {
        let api = &gl.api;
        let stages = [
            ("VERTEX", glow::VERTEX_SHADER),
            ("GEOMETRY", glow::GEOMETRY_SHADER),
            ("FRAGMENT", glow::FRAGMENT_SHADER),
        ];
        // SAFETY: the context is current, and every name used here is one that it has just made.
        unsafe {
            let program = api.create_program().map_err(Error::OpenGl)?;
            let mut built = Self { gl: gl.clone(), program, uniforms: FxHashMap::default() };
            let mut log = String::new();
            for (name, stage) in stages {
                if source.contains(&format!("#ifdef {name}")) {
                    let shader = api.create_shader(stage).map_err(Error::OpenGl)?;
                    api.shader_source(
                        shader,
                        &format!("#version 330 core\n#define {name}\n{source}"),
                    );
                    api.compile_shader(shader);
                    log += &api.get_shader_info_log(shader);
                    api.attach_shader(program, shader);
                    api.delete_shader(shader);
                }
            }
            api.link_program(program);
            if !api.get_program_link_status(program) {
                return Err(Error::OpenGl(log + &api.get_program_info_log(program)));
            }
            built.uniforms = (0..api.get_active_uniforms(program))
                .filter_map(|index| {
                    let name = api.get_active_uniform(program, index)?.name;
                    Some((name.clone(), api.get_uniform_location(program, &name)?))
                })
                .collect();
            Ok(built)
        }
    }

    /// Draws with this program from now on, and changes the given values.
    pub fn apply<const N: usize>(&self, values: [(&str, Uniform); N]) {
        let api = &self.gl.api;
        // SAFETY: the context is current, and the locations are this program's.
        unsafe {
            api.use_program(Some(self.program));
            for (name, value) in values {
                let at = self.uniforms.get(name);
                match value {
                    Uniform::Number(number) => api.uniform_1_f32(at, number),
                    Uniform::Pair(pair) => api.uniform_2_f32_slice(at, &pair),
                    Uniform::Vector(vector) => {
                        api.uniform_3_f32_slice(at, vector.cast().as_slice())
                    }
                    Uniform::Four(four) => api.uniform_4_f32_slice(at, &four),
                    Uniform::Basis(basis) => {
                        api.uniform_matrix_3_f32_slice(at, false, basis.cast().as_slice());
                    }
                    Uniform::Matrix(matrix) => {
                        api.uniform_matrix_4_f32_slice(at, false, matrix.cast().as_slice());
                    }
                }
            }
        }
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        // SAFETY: the context outlives this program, which nothing else refers to.
        unsafe { self.gl.api.delete_program(self.program) }
    }
}
