//! One translator for each kind of FreeCAD object that makes a solid.

mod boolean;
mod container;
mod drawn;
mod dress_up;
mod extrude;
mod hole;
mod offset;
mod pattern;
mod primitive;
mod profile;
mod revolve;
mod sweep;
mod taper;
mod thread;

pub(super) use boolean::apply;

use tugcad_model::{Id, Op};

use super::build::{Builder, Fields, Step, Tool};
use super::error::Reason;
use super::file::Object;
use super::tree::{is_link, is_part_container};

type Outcome = Result<Step, Reason>;
type Translator = for<'a> fn(&mut Builder<'a, '_>, &'a Object<'a>) -> Outcome;

/// An object's kind without its workbench, and whether it adds or subtracts: `Box`, `Pad`.
fn shape_of<'a>(object: &Object<'a>) -> &'a str {
    let kind = object.kind.rsplit("::").next().unwrap_or_default();
    kind.trim_start_matches("Additive").trim_start_matches("Subtractive")
}

fn translator(object: &Object) -> Option<Translator> {
    Some(match (object.kind.split_once("::")?.0, shape_of(object)) {
        _ if is_link(object) => container::link,
        _ if is_part_container(object) => container::part,
        ("PartDesign", "Body") => container::body,
        ("PartDesign", "FeatureBase") | ("Part", "Refine") => container::copy,
        ("PartDesign" | "Part", "SubShapeBinder" | "ShapeBinder") => container::binder,
        ("Part", "Compound" | "Compound2") => container::compound,
        ("PartDesign", "Boolean") => boolean::of_bodies,
        ("Part", "Cut" | "Fuse" | "Common" | "MultiFuse" | "MultiCommon") => boolean::of_solids,
        ("PartDesign", "Pad" | "Pocket") => extrude::pad,
        ("Part", "Extrusion") => extrude::extrusion,
        ("PartDesign", "Revolution" | "Groove") => revolve::feature,
        ("Part", "Revolution") => revolve::revolution,
        ("PartDesign", "Fillet") => dress_up::fillet,
        ("PartDesign", "Chamfer") => dress_up::chamfer,
        ("Part", "Fillet" | "Chamfer") => dress_up::by_edge,
        (
            "Part" | "PartDesign",
            "Box" | "Cylinder" | "Cone" | "Sphere" | "Torus" | "Prism" | "Wedge" | "Ellipsoid",
        ) => primitive::primitive,
        ("PartDesign", "Hole") => hole::hole,
        ("PartDesign", "Mirrored" | "LinearPattern" | "PolarPattern" | "MultiTransform") => {
            pattern::pattern
        }
        ("Part", "Mirroring") => pattern::mirroring,
        ("PartDesign", "Pipe") | ("Part", "Sweep") => sweep::pipe,
        ("Part" | "PartDesign", "Loft") => sweep::loft,
        ("PartDesign", "Helix") => sweep::helix,
        ("Part" | "PartDesign", "Thickness") => offset::thickness,
        ("Part", "Offset") => offset::offset,
        ("PartDesign", "Draft") => offset::draft,
        _ => return None,
    })
}

/// Whether there is a translator for an object's kind.
pub(super) fn is_known(object: &Object) -> bool {
    translator(object).is_some()
}

/// Adds the nodes of one object.
pub(super) fn translate<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    if object.flag("Suppressed") || object.flag("Suppress") {
        return Ok(base(builder, object)?.ok_or("it is suppressed")?.into());
    }
    match translator(object) {
        Some(translator) => translator(builder, object),
        None if object.has("Proxy") => Err("it is made by a script, which is never run".into()),
        None if object.kind == "Part::Feature" => Err("it is stored with no history".into()),
        None => Err(format!("its kind has no counterpart here: {}", object.kind).into()),
    }
}

/// Whether an object is its base with some faces changed, and stays where that is.
pub(super) fn changes_in_place(object: &Object) -> bool {
    let stands_still = object.placement("Placement") == nalgebra::Isometry3::identity();
    object.kind.starts_with("PartDesign::")
        || (stands_still && ["Part::Fillet", "Part::Chamfer"].contains(&object.kind))
}

/// Whether a PartDesign feature adds material or takes it away, if it does just one of them.
pub(super) fn adds(object: &Object) -> Option<bool> {
    match object.kind.strip_prefix("PartDesign::")? {
        "Pad" | "Revolution" => Some(true),
        "Pocket" | "Groove" | "Hole" => Some(false),
        kind if kind.starts_with("Additive") => Some(true),
        kind => kind.starts_with("Subtractive").then_some(false),
    }
}

/// Adds the node that makes an object's shape. A feature then adds that to its base or cuts it out.
fn add_shape<'a>(builder: &mut Builder<'a, '_>, fields: Fields<'a>, op: Op) -> Outcome {
    let object = fields.object;
    let solid = builder.add(fields, "", op)?;
    match adds(object) {
        Some(adds) => apply(builder, object, Tool { solid, adds }),
        None => Ok(solid.into()),
    }
}

/// The solid that a PartDesign feature builds on.
fn base<'a>(builder: &Builder<'a, '_>, object: &Object<'a>) -> Result<Option<Id>, Reason> {
    let base = builder.file.tree.base(object).filter(|_| !object.flag("NewSolid"));
    base.map(|base| Ok(builder.step(base.name)?.solid.clone())).transpose()
}
