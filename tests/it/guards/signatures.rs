//! The public API only grows.
//!
//! This file spells out every released signature, field, variant and trait. The compiler is the
//! check: take one away, change its type, or add to an enum that callers may match in full, and the
//! test program no longer builds. A release adds its new items here.

use serde::{Serialize, de::DeserializeOwned};
use std::borrow::Borrow;
use std::collections::BTreeSet;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Deref;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;
use tugcad::{
    Change, Design, DragOptions, Error, Frame, Grab, Id, Isolation, Kind, Label, Lever, Mesh,
    Model, Motion, Name, Part, Problem, RuleSet, Rules,
};

type Result<T> = std::result::Result<T, Error>;
type Point = [f64; 3];
type IsId<'a> = &'a dyn Fn(&Label, usize) -> bool;

macro_rules! items {
    ($($item:expr => $type:ty;)*) => {$(
        #[allow(clippy::type_complexity)]
        const _: $type = $item;
    )*};
}

items! {
    tugcad::serve => fn() -> !;

    Design::new => fn() -> Design;
    Design::with_isolation => fn(Isolation) -> Design;
    Design::open => fn(&mut Design, PathBuf) -> Result<Vec<String>>;
    Design::open => fn(&mut Design, &'static str) -> Result<Vec<String>>;
    Design::load_json => fn(&mut Design, &str) -> Result<()>;
    Design::to_json => fn(&Design) -> String;
    Design::save => fn(&mut Design, PathBuf) -> Result<Vec<String>>;
    Design::save => fn(&mut Design, &'static str) -> Result<Vec<String>>;
    Design::model => fn(&mut Design) -> Result<Model>;
    Design::pick => fn(&mut Design, Point, Point) -> Result<Option<Grab>>;
    Design::pick_near => fn(&mut Design, Point, f64) -> Result<Option<Grab>>;
    Design::grab => fn(&mut Design, &str) -> Result<Grab>;
    Design::begin_drag => fn(&mut Design, &[Grab]) -> Result<()>;
    Design::begin_drag_with => fn(&mut Design, &[Grab], &DragOptions) -> Result<()>;
    Design::drag_to => fn(&mut Design, Motion) -> Result<Frame>;
    Design::next_reading => fn(&mut Design) -> Result<String>;
    Design::end_drag => fn(&mut Design) -> Result<Vec<Change>>;
    Design::cancel_drag => fn(&mut Design);
    Design::add => fn(&mut Design, &str) -> Result<()>;
    Design::insert => fn(&mut Design, &str) -> Result<()>;
    Design::remove => fn(&mut Design, &str) -> Result<()>;
    Design::suppress => fn(&mut Design, &str, bool) -> Result<()>;
    Design::reorder => fn(&mut Design, &str, &str) -> Result<()>;
    Design::rename => fn(&mut Design, &str, &str) -> Result<()>;
    Design::reattach => fn(&mut Design, &str, &Name, &Name) -> Result<()>;
    Design::set_parameter => fn(&mut Design, &str, f64) -> Result<()>;
    Design::set => fn(&mut Design, &str) -> Result<()>;
    Design::values => fn(&mut Design, &str) -> Result<Vec<f64>>;
    Design::lock => fn(&mut Design, &str, bool) -> Result<()>;
    Design::limit => fn(&mut Design, &str, Option<f64>, Option<f64>) -> Result<()>;
    Design::move_part => fn(&mut Design, &str, Motion, bool) -> Result<usize>;
    Design::undo => fn(&mut Design) -> bool;
    Design::redo => fn(&mut Design) -> bool;

    Isolation::thread => fn() -> Isolation;
    Isolation::process => fn(&'static str, [&'static str; 1]) -> Isolation;
    Isolation::process => fn(PathBuf, Vec<String>) -> Isolation;
    Isolation::limited_to => fn(Isolation, Duration, u64) -> Isolation;

    Model::parts => fn(&Model) -> &[Part];
    Model::problems => fn(&Model) -> &[Problem];
    Part::id => fn(&Part) -> &Id;
    Part::color => fn(&Part) -> Option<[f32; 3]>;
    Part::volume => fn(&Part) -> f64;
    Part::area => fn(&Part) -> f64;
    Part::bounds => fn(&Part) -> [Point; 2];
    Part::placement => fn(&Part) -> [[f64; 4]; 4];
    Part::names => fn(&Part, Kind) -> Vec<Name>;
    Part::mesh_id => fn(&Part) -> u128;
    Part::mesh => fn(&Part) -> Mesh;
    Mesh::name_of => fn(&Mesh, usize) -> Option<Name>;

    Grab::part => fn(&Grab) -> &Id;
    Grab::name => fn(&Grab) -> &Name;
    Grab::spot => fn(&Grab) -> Point;
    Motion::by => fn(Point) -> Motion;
    Motion::turning => fn(Motion, Point, f64) -> Motion;
    Lever::new => fn(String, Point) -> Lever;
    Lever::new => fn(&'static str, Point) -> Lever;
    RuleSet::Follow => RuleSet;
    RuleSet::Classic => RuleSet;
    RuleSet::Custom => fn(Arc<dyn Rules>) -> RuleSet;

    Error::Drag => fn(String) -> Error;
    Error::Move => fn(String) -> Error;
    Error::Worker => fn(String) -> Error;
    Error::NotDragging => Error;
    Problem::OVERRAN => &str;
    Problem::new => fn(&Id, String) -> Problem;

    Id::as_str => fn(&Id) -> &str;
    Kind::ALL => [Kind; 3];
    Kind::letter => fn(Kind) -> u8;
    Label::tag => fn(&Label) -> &[u8; 2];
    Label::kind => fn(&Label) -> Kind;
    Label::operation => fn(&Label) -> &Id;
    Label::word => fn(&Label) -> Option<&Id>;
    Label::words => fn(&Label) -> BTreeSet<&Id>;
    Label::digest => fn(&Label) -> u128;
    Label::bottom_up => fn(&Label, fn(&Label) -> bool) -> Vec<&Label>;
    Label::renamed => fn(&Label, &Id, &Id, IsId<'_>) -> Label;
    Label::is_weld => fn(&Label) -> bool;
    Label::constituents => fn(&Label) -> Vec<&Label>;
    Label::overlaps => fn(&Label, &Label) -> bool;
    Label::covers => fn(&Label, &Label) -> bool;
    Name::label => fn(&Name) -> &Label;
    Name::kind => fn(&Name) -> Kind;
    Name::is_bare => fn(&Name) -> bool;
    Name::renamed => fn(&Name, &Id, &Id, IsId<'_>) -> Name;
}

macro_rules! fields {
    ($($owner:ty { $($field:ident: $type:ty),* })*) => {$($(
        const _: fn($owner) -> $type = |owner| owner.$field;
    )*)*};
}

fields! {
    Change { target: String, from: Vec<f64>, to: Vec<f64> }
    DragOptions {
        rules: RuleSet, pins: Vec<Grab>, grid: Option<f64>, round: Option<f64>,
        snap_within: Option<f64>
    }
    Frame { model: Model, is_exact: bool, stop: Option<String> }
    Lever { target: String, index: usize, rates: Point }
    Mesh {
        positions: Vec<[f32; 3]>, normals: Vec<[f32; 3]>, triangles: Vec<[u32; 3]>,
        edges: Vec<Vec<[f32; 3]>>
    }
    Problem { node: Id, message: String, reference: Option<Name>, candidates: Vec<Name> }
}

const _: fn(Error) = |error| match error {
    Error::Document { node, line, message, .. } => {
        let _: (Option<Id>, Option<usize>, String) = (node, line, message);
    }
    Error::File { path, message, .. } => {
        let _: (PathBuf, String) = (path, message);
    }
    _ => {}
};

// Callers may match `Kind` with no wildcard, so it can gain no variant.
const _: fn(Kind) = |(Kind::Vertex | Kind::Edge | Kind::Face)| {};

macro_rules! traits {
    ($($type:ty: $($bound:path),*;)*) => {$(
        const _: fn() = {
            fn has_traits<T: Debug + Send + Unpin + 'static $(+ $bound)*>() {}
            has_traits::<$type>
        };
    )*};
}

traits! {
    Design: Default;
    Isolation: Sync, Clone, Default;
    Model: Sync, Clone;
    Part: Sync, Clone;
    Mesh: Sync, Clone;
    Frame: Sync, Clone;
    Grab: Sync, Clone, PartialEq;
    Motion: Sync, Copy, Default, PartialEq;
    DragOptions: Sync, Clone, Default;
    Change: Sync, Clone, PartialEq;
    Lever: Sync, Clone, PartialEq;
    RuleSet: Sync, Clone, Default;
    Error: Sync, Clone, Eq, std::error::Error;
    Problem: Sync, Clone, Eq, Display, Serialize, DeserializeOwned;
    Kind: Sync, Copy, Ord, Hash, Display, Serialize, DeserializeOwned;
    Label: Sync, Clone, Ord, Hash, Display, FromStr, Serialize, DeserializeOwned;
    Name: Sync, Clone, Eq, Hash, Display, FromStr, From<Label>, Serialize, DeserializeOwned;
    Id: Sync, Clone, Default, Ord, Hash, Display, Serialize, DeserializeOwned, Borrow<str>,
        Deref<Target = str>, From<String>, From<&'static str>, From<&'static Id>,
        PartialEq<str>, PartialEq<&'static str>;
    <Name as FromStr>::Err: Sync, std::error::Error;
    <Label as FromStr>::Err: Sync, std::error::Error;
}
