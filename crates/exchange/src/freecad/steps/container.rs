//! Objects that hold, gather or reuse solids without changing their shapes.

use nalgebra::{Isometry3, Quaternion, UnitQuaternion};
use tugcad_model::ops::{Group, Instance};
use tugcad_model::{Id, Op};

use super::Outcome;
use crate::freecad::build::{Ambiguity, Builder, required};
use crate::freecad::error::Reason;
use crate::freecad::file::Object;

/// A link can be an array. A count beyond this is a fault in the file.
const MAX_ELEMENTS: usize = 10_000;

pub fn body<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let of =
        builder.solid(object, if object.link("Tip").is_some() { "Tip" } else { "BaseFeature" })?;
    Ok(builder.add(builder.fields(object).placed(), "", Op::Instance(Instance { of }))?.into())
}

pub fn part<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let members = builder.parts_in(Some(object)).into_iter().map(|member| member.name);
    group(builder, object, members.collect())
}

pub fn compound<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    group(builder, object, object.links("Links").iter().map(|link| link.object).collect())
}

fn group<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>, members: Vec<&str>) -> Outcome {
    let members =
        members.iter().filter_map(|member| Some(builder.step(member).ok()?.solid.clone()));
    let group = Op::Group(Group { members: members.collect() });
    Ok(builder.add(builder.fields(object).placed(), "", group)?.into())
}

/// A clone, a body's base, or a refined copy. Its own placement replaces that of its source, except
/// in some versions.
pub fn copy<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let source = required(object, if object.has("Source") { "Source" } else { "BaseFeature" })?;
    let source = builder.object(source)?;
    let keeps_place = builder.is_flipped(Ambiguity::Version);
    if !keeps_place && source.has("Tip") && !object.has("Source") {
        let of = unplaced(builder, object, source)?;
        return Ok(builder
            .add(builder.fields(object).placed(), "", Op::Instance(Instance { of }))?
            .into());
    }
    let place = match keeps_place {
        false => object.placement("Placement") * source.placement("Placement").inverse(),
        true => object.placement("Placement"),
    };
    let of = builder.step(source.name)?.solid.clone();
    Ok(builder.add(builder.fields(object).at(place), "", Op::Instance(Instance { of }))?.into())
}

/// Solids brought in from other bodies.
pub fn binder<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let links = object.links("Support");
    if links.iter().any(|link| link.element().is_some()) {
        return Err("it binds single faces or edges".into());
    }
    let mut members = Vec::new();
    for link in &links {
        let place = builder.bound_place(object, builder.object(*link)?);
        let of = builder.step(link.object)?.solid.clone();
        let suffix = if links.len() == 1 { "" } else { link.object };
        members.push(builder.add(
            builder.fields(object).at(place),
            suffix,
            Op::Instance(Instance { of }),
        )?);
    }
    match &members[..] {
        [only] => Ok(only.clone().into()),
        _ => Ok(builder.add_plain(object, "", Op::Group(Group { members }))?.into()),
    }
}

impl<'a> Builder<'a, '_> {
    /// How a binder moves what it binds: from the source's body into its own, or not at all.
    pub fn bound_place(&mut self, binder: &Object<'a>, source: &Object<'a>) -> Isometry3<f64> {
        let (tree, own) = (self.file.tree, binder.placement("Placement"));
        let follows = binder.flag("Relative") || binder.flag("TraceSupport");
        match (
            follows != self.is_flipped(Ambiguity::Version),
            binder.kind.ends_with("SubShapeBinder"),
        ) {
            (true, true) => own * tree.surroundings(binder).inv_mul(&tree.surroundings(source)),
            (true, false) => tree.surroundings(binder).inv_mul(&tree.surroundings(source)),
            (false, true) => own,
            (false, false) => Isometry3::identity(),
        }
    }
}

pub fn link<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    if is_scaled(builder, object) {
        return Err("it is a scaled link".into());
    }
    let of = match builder.file.linking.targets.get(object.name) {
        Some(in_other_file) => in_other_file.clone()?,
        None => {
            let target = object.link("LinkedObject").or(object.link("Base"));
            let target = builder.object(target.ok_or("it links to nothing")?)?;
            match object.flag("LinkTransform") {
                true => builder.step(target.name)?.solid.clone(),
                false => unplaced(builder, object, target)?,
            }
        }
    };
    let places = element_places(builder, object)?;
    let fields = builder.fields(object).placed();
    if places.is_empty() {
        return Ok(builder.add(fields, "", Op::Instance(Instance { of }))?.into());
    }
    let mut members = Vec::new();
    for (index, place) in places.into_iter().enumerate() {
        let element = builder.fields(object).at(place);
        members.push(builder.add(
            element,
            &index.to_string(),
            Op::Instance(Instance { of: of.clone() }),
        )?);
    }
    Ok(builder.add(fields, "", Op::Group(Group { members }))?.into())
}

/// Whether a link or any of its elements is scaled.
fn is_scaled<'a>(builder: &mut Builder<'a, '_>, link: &Object<'a>) -> bool {
    let elements =
        link.links("ElementList").into_iter().filter_map(|element| builder.object(element).ok());
    let own: Vec<_> =
        elements.chain([link]).filter_map(|object| object.vector("ScaleVector")).collect();
    let listed = stored_numbers(builder, link, "ScaleList");
    own.iter().flatten().chain(&listed).any(|factor| (factor - 1.0).abs() > 1e-9)
}

/// A list in an entry of its own: a count, and then the numbers.
fn stored_numbers<'a>(
    builder: &mut Builder<'a, '_>,
    link: &Object<'a>,
    property: &str,
) -> Vec<f64> {
    let bytes = builder.stored_bytes(link, property).unwrap_or_default();
    bytes
        .get(4..)
        .unwrap_or_default()
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(f64::from_le_bytes)
        .collect()
}

/// A link's target without the target's own placement.
fn unplaced<'a>(
    builder: &mut Builder<'a, '_>,
    link: &'a Object<'a>,
    target: &Object<'a>,
) -> Result<Id, Reason> {
    let solid = builder.step(target.name)?.solid.clone();
    match builder.node(&solid).map(|node| node.op.clone()) {
        Some(Op::Instance(body)) if target.has("Tip") => Ok(body.of),
        Some(group @ Op::Group(_)) => builder.add_plain(link, "members", group),
        _ => {
            let moved = target.name;
            builder.warn(
                link.name,
                format!("unlike in FreeCAD, it moves along when {moved} is moved"),
            );
            let fields = builder.fields(link).at(target.placement("Placement").inverse());
            builder.add(fields, "source", Op::Instance(Instance { of: solid }))
        }
    }
}

/// The placements of a link array: those of its elements, or else a stored list of them.
fn element_places<'a>(
    builder: &mut Builder<'a, '_>,
    link: &Object<'a>,
) -> Result<Vec<Isometry3<f64>>, Reason> {
    let count = link.choice("ElementCount").max(link.choice("Count"));
    if count > MAX_ELEMENTS {
        return Err(format!("it has more than {MAX_ELEMENTS} elements").into());
    }
    let elements = link.links("ElementList");
    if !elements.is_empty() {
        return elements
            .into_iter()
            .map(|element| Ok(builder.object(element)?.placement("Placement")))
            .collect();
    }
    let numbers = stored_numbers(builder, link, "PlacementList");
    let place = |&[x, y, z, i, j, k, w]: &[f64; 7]| {
        Isometry3::from_parts(
            [x, y, z].into(),
            UnitQuaternion::from_quaternion(Quaternion::new(w, i, j, k)),
        )
    };
    Ok(numbers.as_chunks::<7>().0.iter().take(count).map(place).collect())
}
