//! Which of the scene's meshes are on the graphics card.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use tugcad_editor::Scene;
use tugcad_editor::scene::{Body, BufferId, Lines, Triangles};

use super::pool::Pool;
use crate::Error;
use crate::gl::{Buffers, Gl, Primitive};

pub struct Mesh {
    pub faces: Pool,
    pub edges: Pool,
}

impl Mesh {
    fn new(gl: &Gl) -> Result<Self, Error> {
        let pool = |primitive| Buffers::new(gl, primitive).map(Pool::new);
        Ok(Self { faces: pool(Primitive::Triangles)?, edges: pool(Primitive::Lines)? })
    }

    fn update(&mut self, faces: &[Arc<Triangles>], edges: &[Arc<Lines>]) {
        self.faces.update(faces);
        self.edges.update(edges);
    }
}

#[derive(Default)]
pub struct Meshes {
    /// Each with the node that it was made for. Instances of one shape share an entry.
    bodies: FxHashMap<BufferId, (String, Mesh)>,
    /// One for each of the scene's highlights.
    pub highlights: Vec<Mesh>,
}

impl Meshes {
    pub fn update(&mut self, gl: &Gl, scene: &Scene) -> Result<(), Error> {
        let bodies = || scene.parts.iter().chain(&scene.ghosts).chain(&scene.caps);
        let shown: FxHashSet<_> = bodies().map(|body| body.id).collect();
        // A changed body takes over its node's old mesh, in which most faces are still right.
        let mut outdated: FxHashMap<_, _> =
            self.bodies.extract_if(|id, _| !shown.contains(id)).map(|(_, entry)| entry).collect();
        for body in bodies() {
            if let Entry::Vacant(entry) = self.bodies.entry(body.id) {
                let mut mesh = outdated.remove(&body.node).map_or_else(|| Mesh::new(gl), Ok)?;
                mesh.update(&body.faces, &body.edges);
                entry.insert((body.node.clone(), mesh));
            }
        }

        self.highlights.truncate(scene.highlights.len());
        while self.highlights.len() < scene.highlights.len() {
            self.highlights.push(Mesh::new(gl)?);
        }
        for (mesh, highlight) in self.highlights.iter_mut().zip(&scene.highlights) {
            mesh.update(&highlight.faces, &highlight.edges);
        }
        Ok(())
    }

    /// Those of `bodies` that the last update saw, each with its mesh.
    pub fn of<'a>(&'a self, bodies: &'a [Body]) -> impl Iterator<Item = (&'a Body, &'a Mesh)> {
        bodies.iter().filter_map(|body| Some((body, &self.bodies.get(&body.id)?.1)))
    }
}
