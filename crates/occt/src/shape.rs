//! Shapes and the way to address their parts.

use crate::error::{Result, failed, require, require_size};
use crate::ffi::{self, ShapeHandle};
use crate::topology::topology_of;
use crate::{Item, Kind, ShapeWithHistory, Topology};
use nalgebra::{Isometry3, Point3, Vector3};
use opencascade_sys::topo_ds::TopoDS_Shape;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::sync::{Arc, OnceLock};
use tugcad_direct::Analysis;

/// A hash of an entity's geometry, boundary and place.
///
/// Entities with equal keys have the same measures and meshes, and list their edges in the same
/// order, whichever shapes hold them. No address goes into it, so it outlives its shape. Two
/// entities that coincide, as in solids that touch, can share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Key([u64; 2]);

/// An immutable boundary representation: solids, faces or wires.
#[derive(Clone)]
pub struct Shape(Arc<Inner>);

struct Inner {
    handle: ShapeHandle,
    topology: Arc<OnceLock<Topology>>,
    keys: OnceLock<[Vec<Key>; 3]>,
    analysis: OnceLock<Result<Box<Analysis>>>,
}

impl Shape {
    pub(crate) fn new(handle: ShapeHandle) -> Self {
        Self::with_topology(handle, Arc::default())
    }

    fn with_topology(handle: ShapeHandle, topology: Arc<OnceLock<Topology>>) -> Self {
        Self(Arc::new(Inner { handle, topology, keys: OnceLock::new(), analysis: OnceLock::new() }))
    }

    /// Another shape whose entities bound each other as these do.
    pub(crate) fn with_same_topology(&self, handle: ShapeHandle) -> Self {
        Self::with_topology(handle, self.0.topology.clone())
    }

    /// Whether it is the same shape as another, or a clone of that.
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// What a direct edit needs to know of it. Worked out on first use.
    pub fn analysis(&self) -> Result<&Analysis> {
        let analysis = self.0.analysis.get_or_init(|| Ok(Analysis::new(self.brep()?).into()));
        analysis.as_deref().map_err(Clone::clone)
    }

    pub(crate) fn raw(&self) -> &ffi::IndexedShape {
        &self.0.handle.indexed
    }

    pub(crate) fn handles<'a>(shapes: impl IntoIterator<Item = &'a Self>) -> Vec<ShapeHandle> {
        shapes.into_iter().map(|shape| shape.0.handle.clone()).collect()
    }

    /// `item` as the C++ side takes it, which trusts the number.
    pub(crate) fn slot(&self, item: Item) -> ffi::EntityRef {
        let count = self.count(item.kind);
        assert!(item.index < count, "{item:?} of a shape that has {count}");
        item.into()
    }

    /// Refuses an item that the shape lacks, for operations that take them from a caller.
    pub(crate) fn require_item(&self, item: Item) -> Result<ffi::EntityRef> {
        require(item.index < self.count(item.kind), || format!("the shape has no {item:?}"))?;
        Ok(item.into())
    }

    /// As [`Shape::require_item`], for faces.
    pub(crate) fn require_faces(&self, faces: &[usize]) -> Result<Vec<ffi::EntityRef>> {
        faces.iter().map(|&face| self.require_item(Item::face(face))).collect()
    }

    /// A copy of a shape made with `opencascade-sys`.
    pub fn from_opencascade(shape: &TopoDS_Shape) -> Result<Self> {
        ffi::adopt(shape).map(Self::new).map_err(failed("copying a shape"))
    }

    /// A lone vertex.
    pub fn point(at: &Point3<f64>) -> Self {
        Self::new(ffi::vertex(at.into()))
    }

    /// How many entities of this kind there are.
    pub fn count(&self, kind: Kind) -> usize {
        match self.0.topology.get() {
            Some(topology) => topology.count(kind),
            None => ffi::count(self.raw(), kind as u8),
        }
    }

    /// Every entity of this kind.
    pub fn items(&self, kind: Kind) -> impl Iterator<Item = Item> + Clone + use<> {
        (0..self.count(kind)).map(move |index| Item { kind, index })
    }

    /// Which entities bound which. Worked out on first use.
    pub fn topology(&self) -> &Topology {
        self.0.topology.get_or_init(|| topology_of(self.raw()))
    }

    /// What to cache this entity's mesh and measures under.
    pub fn key(&self, item: Item) -> Key {
        let keys = self.0.keys.get_or_init(|| {
            let words = ffi::keys(self.raw());
            let mut keys = words.chunks_exact(2).map(|pair| Key([pair[0], pair[1]]));
            Kind::ALL.map(|kind| keys.by_ref().take(self.count(kind)).collect())
        });
        keys[item.kind as usize][item.index]
    }

    /// One entity as a shape of its own.
    pub fn sub(&self, item: Item) -> Self {
        Self::new(ffi::sub_shape(self.raw(), self.slot(item)))
    }

    /// How many separate solids there are.
    pub fn solid_count(&self) -> usize {
        ffi::solids(self.raw()).len()
    }

    /// Each solid as a shape of its own.
    pub fn solids(&self) -> Vec<Self> {
        ffi::solids(self.raw()).into_iter().map(Self::new).collect()
    }

    /// The shapes side by side, not joined. Each is an input of the history.
    pub fn compound(shapes: &[Self]) -> ShapeWithHistory {
        ShapeWithHistory::new(ffi::compound(&Self::handles(shapes)))
    }

    /// Some of the faces, as a shape whose history leads back to this one.
    pub fn faces(&self, faces: &[usize]) -> ShapeWithHistory {
        let parts: Vec<_> = faces.iter().map(|&face| self.sub(Item::face(face))).collect();
        self.part(&Self::compound(&parts).shape)
    }

    /// `part`, which was taken out of this shape, with a history that leads back to it.
    pub fn part(&self, part: &Self) -> ShapeWithHistory {
        ShapeWithHistory::new(ffi::find_shared(self.raw(), part.raw()))
    }

    /// The shape in another place, with the same item numbers. Nothing is copied.
    pub fn moved(&self, motion: &Isometry3<f64>) -> Self {
        if *motion == Isometry3::identity() {
            return self.clone();
        }
        self.with_same_topology(ffi::moved(self.raw(), &motion.into()))
    }

    /// The mirror image in the plane through `origin`, with the same item numbers.
    pub fn mirrored(&self, origin: &Point3<f64>, normal: &Vector3<f64>) -> Result<Self> {
        require_size("length of the mirror's normal", normal.norm())?;
        let image = ffi::mirrored(self.raw(), origin.into(), normal.into());
        image.map(Self::new).map_err(failed("mirroring"))
    }
}

impl fmt::Debug for Shape {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [vertices, edges, faces] = Kind::ALL.map(|kind| self.count(kind));
        write!(out, "Shape({faces} faces, {edges} edges, {vertices} vertices)")
    }
}
