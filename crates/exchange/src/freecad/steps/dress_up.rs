//! Fillets and chamfers, of both workbenches.

use tugcad_model::ops::{Chamfer, Fillet, VariableFillet};
use tugcad_model::{Entity, Id, Kind, Name, Op};

use super::{Outcome, base};
use crate::freecad::build::{Ambiguity, Builder, PlacedEntity, required};
use crate::freecad::error::Reason;
use crate::freecad::file::{Link, Object};

/// The solid that a PartDesign dress-up changes, and the stored entities that it names.
pub fn subject<'a>(
    builder: &mut Builder<'a, '_>,
    object: &'a Object<'a>,
    property: &str,
) -> Result<(Id, Vec<PlacedEntity>), Reason> {
    let solid = base(builder, object)?.map_or_else(|| builder.solid(object, property), Ok)?;
    // The numbers count the entities of the feature before it, whichever object the link names.
    let owner =
        builder.file.tree.base(object).map_or(required(object, property)?.object, |base| base.name);
    let links = object.links(property).into_iter().map(|link| Link { object: owner, ..link });
    let found = links.filter(|link| !link.sub.is_empty()).map(|link| builder.stored_entity(link));
    Ok((solid, found.collect::<Result<_, _>>()?))
}

/// The names of a dress-up's edges, and the stored edges behind them.
fn edges<'a>(
    builder: &mut Builder<'a, '_>,
    object: &'a Object<'a>,
) -> Result<(Id, Vec<Name>, Vec<PlacedEntity>), Reason> {
    let (solid, mut found) = subject(builder, object, "Base")?;
    if object.flag("UseAllEdges") {
        found = builder.evaluate_solid(&solid)?.all(Kind::Face).collect();
    }
    let edges_of = |found: &PlacedEntity| match found.entity.kind {
        Kind::Face => found.neighbours(),
        _ => vec![found.clone()],
    };
    // A face stands for its edges, but not when we have merged it with another.
    let has_faces = found.iter().any(|found| found.entity.kind == Kind::Face);
    let mut edges: Vec<_> =
        found.iter().flat_map(edges_of).filter(PlacedEntity::is_between_faces).collect();
    if has_faces && builder.is_flipped(Ambiguity::Version) {
        found = edges.clone();
    }
    found.retain(|found| found.entity.kind == Kind::Face || found.is_between_faces());
    let names = builder.names_like(&solid, &found)?;
    edges.sort_by_key(|edge| edge.entity);
    Ok((solid, names, edges))
}

pub fn fillet<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let (solid, edges, _) = edges(builder, object)?;
    let mut fields = builder.fields(object);
    let radius = fields.take("radius", "Radius")?;
    Ok(builder
        .add(fields, "", Op::Fillet(Fillet { solid, edges, radius, radii: Vec::new() }))?
        .into())
}

pub fn chamfer<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let (solid, edges, stored) = edges(builder, object)?;
    let mut fields = builder.fields(object);
    let mut chamfer =
        Chamfer { solid, edges, distance: fields.take("distance", "Size")?, ..Chamfer::default() };
    match object.choice("ChamferType") {
        0 => {}
        1 => chamfer.second_distance = Some(fields.take("second_distance", "Size2")?),
        _ => chamfer.angle = Some(fields.take("angle", "Angle")?),
    }
    if object.choice("ChamferType") != 0 {
        let flipped = object.flag("FlipDirection") != builder.is_flipped(Ambiguity::Direction);
        chamfer.faces = first_faces(builder, &chamfer.solid, &stored, flipped)?;
    }
    Ok(builder.add(fields, "", Op::Chamfer(chamfer))?.into())
}

/// FreeCAD measures an uneven chamfer along the edge's face with the lower number, or the higher.
fn first_faces(
    builder: &mut Builder,
    solid: &Id,
    edges: &[PlacedEntity],
    flipped: bool,
) -> Result<Vec<Name>, Reason> {
    let order = |face: &PlacedEntity| face.entity.index as isize * if flipped { -1 } else { 1 };
    let firsts = edges.iter().filter_map(|edge| edge.neighbours().into_iter().min_by_key(order));
    let mut firsts: Vec<_> = firsts.collect();
    firsts.sort_by_key(order);
    builder.names_like(solid, &firsts)
}

/// The Part workbench's fillet and chamfer, which have sizes for each edge. Edges of one size make
/// one node.
pub fn by_edge<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let source = required(object, "Base")?;
    let mut solid = builder.step(source.object)?.solid.clone();
    let stored = builder.stored(builder.object(source)?).ok_or("its base has no stored shape")?;
    let mut runs: Vec<([f64; 2], Vec<PlacedEntity>)> = Vec::new();
    for (number, sizes) in crate::freecad::file::edge_sizes::read(
        &builder.stored_bytes(object, "Edges").unwrap_or_default(),
    ) {
        let edge = number.checked_sub(1).and_then(|index| stored.get(Entity::edge(index)));
        let edge = edge.ok_or_else(|| {
            format!("it refers to Edge{number}, which the stored shape does not have")
        })?;
        match runs.iter_mut().find(|(known, _)| *known == sizes) {
            Some((_, edges)) => edges.push(edge),
            None => runs.push((sizes, vec![edge])),
        }
    }
    // Whatever cuts deepest goes first, as a smaller blend can roll over it.
    runs.sort_by(|a, b| b.0[0].total_cmp(&a.0[0]));
    let is_constant = object.kind == "Part::Fillet" && runs.iter().all(|([a, b], _)| a == b);
    if runs.len() > 1 && is_constant && builder.is_flipped(Ambiguity::Together) {
        return together(builder, object, solid, runs);
    }
    let count = runs.len();
    for (index, ([size, other], stored)) in runs.into_iter().enumerate() {
        let edges = builder.names_like(&solid, &stored)?;
        let mut is_swapped = false;
        let op = match (object.kind, size == other) {
            ("Part::Fillet", true) => {
                Op::Fillet(Fillet { solid, edges, radius: size.into(), radii: Vec::new() })
            }
            ("Part::Fillet", false) => {
                // FreeCAD starts where the edge does, and we at its lower end.
                is_swapped = builder.is_flipped(Ambiguity::Direction);
                let [radius, end_radius] = if is_swapped { [other, size] } else { [size, other] };
                let (radius, end_radius) = (radius.into(), end_radius.into());
                Op::VariableFillet(VariableFillet { solid, edges, radius, end_radius })
            }
            (_, true) => {
                Op::Chamfer(Chamfer { solid, edges, distance: size.into(), ..Chamfer::default() })
            }
            (_, false) => {
                let flipped = builder.is_flipped(Ambiguity::Direction);
                let faces = first_faces(builder, &solid, &stored, flipped)?;
                let second_distance = Some(other.into());
                Op::Chamfer(Chamfer {
                    solid,
                    edges,
                    faces,
                    distance: size.into(),
                    second_distance,
                    angle: None,
                })
            }
        };
        let is_last = index + 1 == count;
        let mut fields =
            if is_last { builder.fields(object).placed() } else { builder.fields(object) };
        // Sizes are written back in the node's order.
        if !is_swapped {
            fields.origin.edges = stored.iter().map(|edge| edge.entity.index + 1).collect();
        }
        solid = builder.add(
            fields,
            &if is_last { String::new() } else { (index + 1).to_string() },
            op,
        )?;
    }
    if count == 0 { Err("it names no edges".into()) } else { Ok(solid.into()) }
}

/// One fillet with a radius for each edge. The last run's is the node's own.
fn together<'a>(
    builder: &mut Builder<'a, '_>,
    object: &'a Object<'a>,
    solid: Id,
    runs: Vec<([f64; 2], Vec<PlacedEntity>)>,
) -> Outcome {
    let mut fields = builder.fields(object).placed();
    let mut fillet = Fillet { solid, ..Fillet::default() };
    for ([radius, _], stored) in runs {
        fillet
            .radii
            .resize(fillet.edges.len(), std::mem::replace(&mut fillet.radius, radius.into()));
        fillet.edges.extend(builder.names_like(&fillet.solid, &stored)?);
        fields.origin.edges = stored.iter().map(|edge| edge.entity.index + 1).collect();
    }
    Ok(builder.add(fields, "", Op::Fillet(fillet))?.into())
}
