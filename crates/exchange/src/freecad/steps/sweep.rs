//! Pipes, lofts and helices, of both workbenches.

use tugcad_model::ops::{Boolean, Coil, Corner, EdgesOf, Helix, Loft, Sweep};
use tugcad_model::{Id, Kind, Op};

use super::profile::{section, section_of};
use super::revolve::axis;
use super::{Outcome, add_shape, base};
use crate::freecad::build::{Ambiguity, Builder, Fields, formula, required, vector};
use crate::freecad::error::Reason;
use crate::freecad::file::{Link, Object};
use crate::freecad::tree::is_sketch;

/// A feature is where its body is; a Part solid has a placement of its own.
fn fields<'a>(builder: &Builder<'a, '_>, object: &'a Object<'a>) -> Fields<'a> {
    let fields = builder.fields(object);
    if object.kind.starts_with("Part::") { fields.placed() } else { fields }
}

/// The sections of a loft or a sweep, each a profile or a point.
fn sections<'a>(
    builder: &mut Builder<'a, '_>,
    object: &'a Object<'a>,
    more: bool,
) -> Result<Vec<Id>, Reason> {
    let links = [object.links("Profile"), if more { object.links("Sections") } else { Vec::new() }]
        .concat();
    let one = |links: &[Link<'a>]| {
        if links[0].element().is_some_and(|entity| entity.kind == Kind::Vertex) {
            return builder.sketch_item(links[0]);
        }
        // Picking an edge of a sketch picks the whole sketch here.
        let section = section_of(builder, object, &[Link { sub: "", ..links[0] }])?;
        Ok(section.profile)
    };
    links.chunk_by(|a, b| a.object == b.object).map(one).collect()
}

pub fn loft<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let sections = sections(builder, object, true)?;
    let loft = Loft { sections, ruled: object.flag("Ruled"), closed: object.flag("Closed") };
    add_shape(builder, fields(builder, object), Op::Loft(loft))
}

pub fn pipe<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let has_several = !object.has("Profile") || object.choice("Transformation") == 1;
    let [profile] = &sections(builder, object, has_several)?[..] else {
        return Err("it sweeps through several sections".into());
    };
    let (profile, links) = (profile.clone(), object.links("Spine"));
    let spine = builder.object(required(object, "Spine")?)?;
    // Without Frenet the profile twists, which may change neither its volume nor its centre.
    if spine.kind == "Part::Helix"
        && (object.flag("Frenet") || builder.is_flipped(Ambiguity::Version))
    {
        return along_helix(builder, object, profile, spine);
    }
    let corner =
        [Corner::Shear, Corner::Mitre, Corner::Round].into_iter().nth(object.choice("Transition"));
    let frenet = object.flag("Frenet") || object.choice("Mode") == 2;
    let mut sweep =
        Sweep { profile, frenet, corner: corner.unwrap_or_default(), ..Sweep::default() };
    // One fork of FreeCAD can put the profile on the path.
    sweep.onto_path = object.flag("MoveProfile") && object.flag("RotateProfile");
    match object.choice("Mode") {
        0 | 2 => {}
        4 => sweep.binormal = object.vector("Binormal").map(vector),
        _ => return Err("its profile is held fixed or guided by a second path".into()),
    }
    let picked: Vec<_> = links.into_iter().filter(|link| link.element().is_some()).collect();
    if ["Part::Helix", "Part::Spiral"].contains(&spine.kind) {
        sweep.coil = Some(coil(builder, spine)?);
    } else if !is_sketch(spine) {
        let solid = builder
            .step(spine.name)
            .map_err(|_| format!("its path is a {}", spine.kind))?
            .solid
            .clone();
        let stored = picked
            .into_iter()
            .map(|link| builder.stored_entity(link))
            .collect::<Result<Vec<_>, _>>()?;
        sweep.along = Some(EdgesOf { edges: builder.names_like(&solid, &stored)?, solid });
    } else if picked.is_empty() {
        sweep.path = builder.sketch(spine)?.curves().filter_map(|item| item.id.clone()).collect();
    } else {
        sweep.path =
            picked.into_iter().map(|link| builder.sketch_item(link)).collect::<Result<_, _>>()?;
    }
    add_shape(builder, fields(builder, object), Op::Sweep(sweep))
}

/// The Part workbench's helix or spiral, whose numbers become parameters.
fn coil<'a>(builder: &mut Builder<'a, '_>, path: &'a Object<'a>) -> Result<Coil, Reason> {
    let mut coil = Coil { plane: builder.plane(path)?.id, ..Coil::default() };
    let mut value = |property| builder.parameter(path, property);
    coil.radius = value("Radius")?;
    if path.kind == "Part::Spiral" {
        return Ok(Coil { growth: value("Growth")?, turns: value("Rotations")?, ..coil });
    }
    coil.pitch = value("Pitch")?;
    if path.number("Angle").is_some_and(|angle| angle != 0.0) {
        coil.growth = formula("{} * tan({})", &[&coil.pitch, &value("Angle")?]);
    }
    let turns = formula("{} / {}", &[&value("Height")?, &coil.pitch]);
    Ok(Coil { turns, left_handed: path.choice("LocalCoord") == 1, ..coil })
}

/// A sweep along the Part workbench's helix, whose numbers become parameters.
fn along_helix<'a>(
    builder: &mut Builder<'a, '_>,
    object: &'a Object<'a>,
    profile: Id,
    path: &'a Object<'a>,
) -> Outcome {
    let helix = Helix {
        profile,
        axis: builder.plane(path)?.id,
        pitch: builder.parameter(path, "Pitch")?,
        height: Some(builder.parameter(path, "Height")?),
        angle: (path.number("Angle") != Some(0.0))
            .then(|| builder.parameter(path, "Angle"))
            .transpose()?,
        left_handed: path.choice("LocalCoord") == 1,
        ..Helix::default()
    };
    add_shape(builder, fields(builder, object), Op::Helix(helix))
}

pub fn helix<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let section = section(builder, object, "Profile")?;
    let (axis, is_opposed) = axis(builder, object, &section)?;
    let mut fields = builder.fields(object);
    let mut helix = Helix {
        profile: section.profile,
        axis: axis.id,
        left_handed: object.flag("LeftHanded") != builder.is_flipped(Ambiguity::Version),
        reverse: object.flag("Reversed") != is_opposed,
        ..Helix::default()
    };
    // The mode says which of pitch, height and turns are given.
    let mode = object.choice("Mode");
    match mode {
        0 => helix.height = Some(fields.take("height", "Height")?),
        _ => helix.turns = Some(fields.take("turns", "Turns")?),
    }
    let [height, turns] = ["Height", "Turns"].map(|property| fields.peek(property));
    helix.pitch = if mode < 2 {
        fields.take("pitch", "Pitch")?
    } else {
        formula("{} / {}", &[&height?, &turns?])
    };
    helix.angle = match mode {
        3 => Some(formula("atan({} / {})", &[&fields.peek("Growth")?, &helix.pitch])),
        _ => fields.optional("angle", "Angle"),
    };
    if !object.flag("Outside") {
        return add_shape(builder, fields, Op::Helix(helix));
    }
    let tool = builder.add(fields, "", Op::Helix(helix))?;
    let base = base(builder, object)?.ok_or("it has nothing to build on")?;
    Ok(builder.add_plain(object, "common", Op::Common(Boolean::new(base, tool)))?.into())
}
