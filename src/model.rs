//! A design, evaluated.

use crate::{Id, Kind, Mesh, Name, Problem};
use std::sync::Arc;
use tugcad_model::Snapshot;
use tugcad_reactivity::Shown;

/// The parts of a design at one moment, and the steps that failed. It never changes, and is cheap
/// to clone.
///
/// ```
/// let mut design = tugcad::Design::new();
/// design.add(r#"[
///     {"id": "cube", "type": "box", "size": [2, 2, 2]},
///     {"id": "soft", "type": "fillet", "solid": "cube", "edges": ["FT(cube)"], "radius": 9}
/// ]"#)?;
/// let model = design.model()?;
/// assert_eq!(model.problems()[0].node, "soft");
/// let faces = std::thread::spawn(move || model.parts()[0].names(tugcad::Kind::Face));
/// assert_eq!(faces.join().unwrap().len(), 6);
/// # Ok::<(), tugcad::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Model {
    parts: Arc<[Part]>,
    problems: Arc<[Problem]>,
}

/// A solid that no step consumes. In a drag's frame, its measures are those of the last exact result.
#[derive(Clone, Debug)]
pub struct Part(pub(crate) Shown);

impl Model {
    pub(crate) fn exact(snapshot: &Snapshot) -> Self {
        Self::new(snapshot.parts.iter().map(Shown::from), snapshot)
    }

    pub(crate) fn new(parts: impl Iterator<Item = Shown>, snapshot: &Snapshot) -> Self {
        Self { parts: parts.map(Part).collect(), problems: snapshot.problems.as_slice().into() }
    }

    /// The parts, in the document's order.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The steps that failed. Each passes its input on, so the parts are still whole.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }
}

impl Part {
    /// Its id.
    pub fn id(&self) -> &Id {
        &self.0.part.id
    }

    /// Its colour in sRGB, if it has one.
    pub fn color(&self) -> Option<[f32; 3]> {
        self.0.part.color
    }

    /// Its volume.
    pub fn volume(&self) -> f64 {
        self.0.part.solid.volume
    }

    /// Its area.
    pub fn area(&self) -> f64 {
        self.0.part.solid.area
    }

    /// The lowest and the highest corner of its box in the world.
    pub fn bounds(&self) -> [[f64; 3]; 2] {
        [self.0.part.bounds.min.into(), self.0.part.bounds.max.into()]
    }

    /// The columns of the matrix that takes its mesh to the world.
    pub fn placement(&self) -> [[f64; 4]; 4] {
        self.0.placement.to_homogeneous().into()
    }

    /// The persistent name of each of its faces, edges or vertices.
    pub fn names(&self, kind: Kind) -> Vec<Name> {
        let solid = &self.0.part.solid;
        solid
            .entities()
            .filter(|entity| entity.kind == kind)
            .map(|entity| solid.name(entity))
            .collect()
    }

    /// Changes when [`Part::mesh`] does, so that a host need upload nothing else.
    pub fn mesh_id(&self) -> u128 {
        self.0.id()
    }

    /// Copies out its triangles and edges, in its own frame.
    pub fn mesh(&self) -> Mesh {
        Mesh::of(&self.0)
    }
}
