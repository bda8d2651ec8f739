//! Validity checks.

use crate::{
    Error, FaceMesh, Item, Kind, Result, Shape, ShapeWithHistory, Surface, Tolerance, ffi,
};
use nalgebra::Vector3;
use rustc_hash::FxHashSet;

/// The widest gap that a healed solid may have gained, in millimetres.
const HEALED_GAP: f64 = 1e-3;
/// The widest gap that any other result may have gained, as a share of its size.
const MAX_GAP_SHARE: f64 = 5e-3;
/// Planes meet far more exactly than this, in millimetres.
const WELDED: f64 = 1e-5;

impl Shape {
    /// Whether OpenCASCADE has widened a tolerance past `gap`. It does that to pass off faces that
    /// do not meet as meeting, and its check then finds nothing wrong.
    fn has_new_gap(&self, inputs: &[&Self], gap: f64) -> bool {
        let widest = ffi::tolerance(self.raw());
        widest > gap && inputs.iter().all(|input| widest > 1.01 * ffi::tolerance(input.raw()))
    }

    /// Whether it has a gap that one could see, and that its inputs had not.
    pub(crate) fn has_visible_gap(&self, inputs: &[&Self]) -> bool {
        self.has_new_gap(inputs, HEALED_GAP)
            && self
                .bounds()
                .is_some_and(|all| self.has_new_gap(inputs, MAX_GAP_SHARE * all.diagonal()))
    }

    /// The shape with tolerances no wider than its inputs', if it is valid so. Where faces touch
    /// smoothly along an edge, OpenCASCADE can widen one by millimetres for no gap at all.
    pub(crate) fn tightened(&self, inputs: &[&Self]) -> Option<Self> {
        let limit = inputs.iter().map(|input| ffi::tolerance(input.raw())).fold(WELDED, f64::max);
        ffi::limit_tolerance(self.raw(), limit).ok().map(Self::new).filter(Self::is_valid)
    }

    /// Whether a corner lies off one of the planes that meet there. An offset welds corners that
    /// are within a micron of each other, and the faces around them then overlap.
    pub(crate) fn has_welded_corner(&self, input: &Self) -> bool {
        let gap = WELDED.max(2.0 * ffi::tolerance(input.raw()));
        let is_welded = |corner: usize| {
            let faces = self.topology().faces_of_vertex(corner).into_iter();
            let heights = faces.map(|face| match self.face_geometry(face) {
                Surface::Plane { frame } => {
                    Some(frame.inverse_transform_point(&self.vertex_point(corner)).z)
                }
                _ => None,
            });
            heights
                .collect::<Option<Vec<_>>>()
                .is_some_and(|all| all.iter().any(|height| height.abs() > gap))
        };
        self.has_new_gap(&[input], gap) && (0..self.count(Kind::Vertex)).any(is_welded)
    }

    /// OpenCASCADE's full check. It costs more than most steps, so keep it off a drag.
    pub fn is_valid(&self) -> bool {
        ffi::is_valid(self.raw()).unwrap_or(false)
    }

    /// Whether a coarse mesh of it [`encloses`] a space.
    /// One that cannot be meshed passes.
    pub fn is_watertight(&self) -> bool {
        self.mesh(Tolerance { distance: 1e9, angle: 0.5 }).map_or(true, |meshes| encloses(&meshes))
    }

    /// Whether faces cross each other, which the full check does not see. Free-form faces make
    /// this take seconds.
    pub(crate) fn self_intersects(&self) -> bool {
        ffi::self_intersects(self.raw()).unwrap_or(true)
    }

    /// Checks the loops of `face` that hold any of `edges`, and those near them.
    pub(crate) fn is_face_valid(&self, face: usize, edges: impl Iterator<Item = usize>) -> bool {
        let edges: Vec<_> = edges.map(|edge| Item::edge(edge).into()).collect();
        ffi::is_face_valid(self.raw(), self.slot(Item::face(face)), &edges).unwrap_or(false)
    }
}

impl ShapeWithHistory {
    /// Whether `item` is in `input`, the only one, exactly as it is here.
    pub(crate) fn is_untouched(&self, item: Item, input: &Shape) -> bool {
        self.kept(item).any(|origin| input.key(origin.item) == self.shape.key(item))
    }

    pub(crate) fn changed_faces(&self, input: &Shape) -> Vec<usize> {
        let faces = self.shape.items(Kind::Face);
        faces.filter(|&face| !self.is_untouched(face, input)).map(|face| face.index).collect()
    }

    /// Checks what the operation changed in `input`, taking the rest on trust.
    pub(crate) fn is_valid_where_changed(&self, input: &Shape) -> bool {
        let (shape, topology) = (&self.shape, self.shape.topology());
        let old: FxHashSet<_> = input.items(Kind::Edge).map(|edge| input.key(edge)).collect();
        let is_valid = |face: usize| {
            let edges = topology.edges_of_face(face).iter().copied();
            shape.is_face_valid(
                face,
                edges.filter(|&edge| !old.contains(&shape.key(Item::edge(edge)))),
            )
        };
        shape.solid_count() > 0
            && topology.is_closed()
            && !shape.has_visible_gap(&[input])
            && self.changed_faces(input).into_iter().all(is_valid)
    }

    /// Whether a face that the operation made cuts through the far side of a wall.
    pub(crate) fn pierces_wall(&self) -> bool {
        let faces = self.shape.items(Kind::Face).filter(|&face| self.kept(face).next().is_none());
        let faces: Vec<_> = faces.map(Into::into).collect();
        ffi::is_pierced(self.shape.raw(), &faces).unwrap_or(false)
    }

    /// Mends faces that are turned the wrong way or badly bounded, if that gives a flawless solid
    /// in which every face is accounted for.
    pub(crate) fn healed(&self, input: &Shape) -> Option<Self> {
        let is_tight = |made: &Self| !made.shape.has_new_gap(&[input], HEALED_GAP);
        if !is_tight(self) {
            return None;
        }
        let healed = Self::new(ffi::heal(self.shape.raw()).ok()?).through(&[self]);
        let is_traced = healed.shape.items(Kind::Face).all(|face| !healed.origins(face).is_empty());
        let is_whole =
            is_traced && is_tight(&healed) && healed.shape.solid_count() == input.solid_count();
        let healed = is_whole.then(|| healed.recover_kept(input))?.checked("healing").ok()?;
        (!healed.shape.self_intersects()).then_some(healed)
    }

    /// The full check, for operations that rebuild the whole solid.
    pub(crate) fn checked(self, operation: &'static str) -> Result<Self> {
        let shape = &self.shape;
        let is_solid =
            shape.topology().is_closed() && shape.volume().is_ok_and(|volume| volume > 0.0);
        if is_solid && shape.is_valid() { Ok(self) } else { Err(Error::Invalid { operation }) }
    }
}

/// Whether meshes enclose a space, as far as their areas tell: those that face each way must cancel.
/// OpenCASCADE's check can pass a solid in which a face is turned inside out.
pub fn encloses<'a>(meshes: impl IntoIterator<Item = &'a FaceMesh>) -> bool {
    const LEFT_OVER: f64 = 1e-5;
    let areas = meshes.into_iter().flat_map(|mesh| {
        let corners =
            mesh.triangles.iter().map(|corners| corners.map(|at| mesh.positions[at as usize]));
        corners.map(|[a, b, c]| (b - a).cross(&(c - a)))
    });
    let (sum, size) =
        areas.fold((Vector3::zeros(), 0.0), |(sum, size), area| (sum + area, size + area.norm()));
    sum.norm() <= LEFT_OVER * size
}
