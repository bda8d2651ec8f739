//! What a feature sweeps: a sketch, some of its curves, or a flat face of a solid.

use tugcad_model::ops::Profile;
use tugcad_model::{Id, Kind, Name, Op, Surface};

use crate::freecad::build::{Builder, EntityShape, PlaneNode};
use crate::freecad::error::Reason;
use crate::freecad::file::{Link, Object};
use crate::freecad::tree::is_sketch;

/// A profile node, and its plane.
pub struct Section {
    pub profile: Id,
    /// With a face, `profile` is its solid.
    pub face: Option<Name>,
    pub plane: PlaneNode,
}

/// The section in a link property.
pub fn section<'a>(
    builder: &mut Builder<'a, '_>,
    owner: &'a Object<'a>,
    property: &str,
) -> Result<Section, Reason> {
    section_of(builder, owner, &owner.links(property))
}

pub fn section_of<'a>(
    builder: &mut Builder<'a, '_>,
    owner: &'a Object<'a>,
    links: &[Link<'a>],
) -> Result<Section, Reason> {
    let first = *links.first().ok_or("it has no profile")?;
    let source = builder.object(first)?;
    if source.kind.ends_with("ShapeBinder") {
        return bound(builder, owner, source);
    }
    if !is_sketch(source) && builder.step(source.name).is_ok() {
        let (profile, found) = builder.entity(first)?;
        let EntityShape::Face(Surface::Plane { frame }) = found.form else {
            return Err(format!("its profile {first} is no flat face").into());
        };
        return Ok(Section {
            profile,
            face: Some(found.name()),
            plane: PlaneNode { frame, ..PlaneNode::world() },
        });
    }
    if !is_sketch(source) {
        return Err(format!("its profile is no sketch: {}", source.kind).into());
    }
    let plane = builder.plane(source)?;
    let is_edge = |link: &Link| link.element().is_some_and(|entity| entity.kind == Kind::Edge);
    let profile = if links.iter().all(is_edge) {
        let curves =
            links.iter().map(|&link| builder.sketch_item(link)).collect::<Result<_, _>>()?;
        builder.add_plain(owner, "profile", Op::Profile(Profile { curves }))?
    } else {
        builder.sketch_profile(source)?
    };
    Ok(Section { profile, face: None, plane })
}

/// A binder that leaves a sketch or a face where it is can be looked through.
fn bound<'a>(
    builder: &mut Builder<'a, '_>,
    owner: &'a Object<'a>,
    binder: &'a Object<'a>,
) -> Result<Section, Reason> {
    let links = binder.links("Support");
    let source =
        builder.object(*links.first().ok_or("its profile is a binder of nothing in this file")?)?;
    if source.kind.ends_with("ShapeBinder") || links.iter().any(|link| link.object != source.name) {
        return Err("its profile is a binder of several objects".into());
    }
    section_of(builder, owner, &links)
}
