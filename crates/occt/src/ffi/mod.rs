//! The bridge to `cpp/`. Item numbers that cross it are trusted, so callers check them first.
#![allow(unsafe_code)]

mod calls;
mod data;
pub(crate) mod direct;
pub(crate) mod proximity;
mod rebuild;
mod storage;

pub(crate) use calls::bridge::*;
pub(crate) use data::Cancel;
pub(crate) use data::bridge::{
    Blend, BuildResult, ChainStep, Coedge, CurveData, CurveType, EntityRef, Extent, FaceColor,
    Group, IndexedShape, Link, LinkKind, Occurrence, Pose, Product, ProfileLoop, ShapeHandle,
    StepFile, SurfaceType, SweepOptions, Xyz,
};
pub(crate) use rebuild::bridge::*;
pub(crate) use storage::bridge::write_binary;

use crate::{Item, Kind, Origin, Relation};
use nalgebra::{Isometry3, Point3, Quaternion, UnitQuaternion, Vector3};

// SAFETY: an `IndexedShape` never changes but for its lazy tables, which `std::call_once` guards.
// Reference counts in OpenCASCADE are atomic, and every algorithm that writes to its input is
// given a copy.
unsafe impl Send for IndexedShape {}
// SAFETY: as for `Send`.
unsafe impl Sync for IndexedShape {}

impl From<&Vector3<f64>> for Xyz {
    fn from(vector: &Vector3<f64>) -> Self {
        Self { x: vector.x, y: vector.y, z: vector.z }
    }
}

impl From<&Point3<f64>> for Xyz {
    fn from(point: &Point3<f64>) -> Self {
        (&point.coords).into()
    }
}

impl From<Xyz> for Vector3<f64> {
    fn from(Xyz { x, y, z }: Xyz) -> Self {
        Self::new(x, y, z)
    }
}

impl From<Xyz> for Point3<f64> {
    fn from(xyz: Xyz) -> Self {
        Vector3::from(xyz).into()
    }
}

impl Pose {
    pub(crate) fn numbers(&self) -> impl Iterator<Item = f64> {
        [self.origin.x, self.origin.y, self.origin.z].into_iter().chain(self.turn)
    }
}

impl From<&Isometry3<f64>> for Pose {
    fn from(frame: &Isometry3<f64>) -> Self {
        Self { origin: (&frame.translation.vector).into(), turn: frame.rotation.coords.into() }
    }
}

impl From<&Pose> for Isometry3<f64> {
    fn from(pose: &Pose) -> Self {
        let turn = UnitQuaternion::new_normalize(Quaternion::from(pose.turn));
        Self::from_parts(Vector3::from(pose.origin).into(), turn)
    }
}

impl From<Item> for EntityRef {
    fn from(item: Item) -> Self {
        Self { kind: item.kind as u8, index: item.index as u32 }
    }
}

impl From<EntityRef> for Item {
    fn from(slot: EntityRef) -> Self {
        Self { kind: Kind::ALL[usize::from(slot.kind)], index: slot.index as usize }
    }
}

impl From<&Link> for Origin {
    fn from(link: &Link) -> Self {
        let relation = match link.relation {
            LinkKind::Kept => Relation::Kept,
            LinkKind::First => Relation::First,
            LinkKind::Last => Relation::Last,
            _ => Relation::Generated,
        };
        Self { input: link.input as usize, item: link.source.into(), relation }
    }
}
