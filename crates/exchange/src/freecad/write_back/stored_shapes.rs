//! Stores the edited shapes, so that the file shows the edit and FreeCAD keeps its references.
//!
//! A link goes by a mapped name, or else by its number. When a recompute makes the names anew,
//! FreeCAD searches the new shape for the *stored* entity, which an edit may have moved. So a changed
//! object gets the edited shape, and a link keeps its name where that search will succeed. A number
//! must count the stored shape as it does FreeCAD's result, or else the old shape stays.

use rustc_hash::FxHashMap;
use tugcad_model::ops::Imported;
use tugcad_model::{Blob, Document, Evaluator, Id, Node, Op, Part, Query, ShapeRequest};

use super::WriteError;
use super::counterpart::{Circles, Counterpart, Versions};
use super::properties::Properties;
use super::references::{Reference, Relink, relink};
use crate::freecad::build::PlacedSolid;
use crate::freecad::file::Object;

/// `solids` has the node of each object, in both `original` and `edited`. Returns warnings.
pub fn store<'a>(
    file: &mut Properties<'a>,
    xml: &'a roxmltree::Document<'a>,
    solids: &FxHashMap<String, Id>,
    [original, edited]: [&Document; 2],
    worker: &mut dyn Evaluator,
) -> Result<Vec<String>, WriteError> {
    // Later formats keep an inline map as a stream.
    if xml.root_element().attribute("FileVersion").is_some_and(|version| version > "1") {
        return Ok(Vec::new());
    }
    let (model, all_references) = (file.model, Reference::all(xml));
    let objects = model.objects.iter().filter(|object| object.file("Shape").is_some());
    let objects = objects.filter_map(|object| Some((object, solids.get(object.name)?)));
    let objects: Vec<_> = objects.filter(|(_, id)| edited.node(id).is_some()).collect();
    let query =
        Query::measured().without_meshes().only(objects.iter().map(|(_, id)| (*id).clone()));
    let before = worker.evaluate(original, query.clone())?;
    let after = worker.evaluate(edited, query)?;

    let (mut requests, mut pending, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
    for (object, id) in objects {
        let Some((old, new)) = before.solid(id).zip(after.solid(id)) else { continue };
        if old.solid.id == new.solid.id && old.placement == new.placement {
            continue;
        }
        let references: Vec<_> =
            all_references.iter().filter(|it| it.link.object == object.name).collect();
        let is_renumbered = !has_same_numbers(old, new);
        let plan = if is_blended_by_number(file, object) {
            Plan { links: None, circles: None, is_sure: !is_renumbered }
        } else if references.is_empty() {
            Plan { links: Some(Vec::new()), circles: Some(Vec::new()), is_sure: true }
        } else {
            let Some(stored) = stored(file, object, original, worker) else { continue };
            let versions = Versions { stored, unedited: placed(old), edited: placed(new) };
            let is_turned = object.placement("Placement").rotation.angle() != 0.0;
            Plan::new(&versions, &references, is_renumbered, is_turned)
        };
        if !plan.is_sure {
            warnings.push(format!(
                "FreeCAD may renumber the edges and faces of {}; check the steps that refer to them",
                object.name
            ));
        }
        match (plan.links, plan.circles) {
            (Some(links), Some(circles)) => {
                let location = file.placement_of(object);
                requests.push(ShapeRequest { solid: id.clone(), location, circles });
                pending.push((object, links));
            }
            (Some(links), None) => relink(file.touch(object), object, &links),
            (None, _) => {}
        }
    }
    let shapes = worker.export_shapes(edited, &requests)?;
    for ((object, links), shape) in pending.into_iter().zip(shapes) {
        if let Some(bytes) = shape {
            file.set_shape(object, bytes);
            relink(file.touch(object), object, &links);
        }
    }
    Ok(warnings)
}

/// What to do with one changed object.
struct Plan<'r, 'a> {
    /// None to leave its links and its map alone.
    links: Option<Vec<Relink<'r, 'a>>>,
    /// None to leave its old shape.
    circles: Option<Circles>,
    /// Whether FreeCAD should find every entity again.
    is_sure: bool,
}

impl<'r, 'a> Plan<'r, 'a> {
    fn new(
        versions: &Versions,
        references: &[&'r Reference<'a>],
        is_renumbered: bool,
        is_turned: bool,
    ) -> Self {
        let follow = |it: &&Reference| versions.follow(it.link.element()?);
        let entities: Vec<_> = references.iter().map(follow).collect();
        let has_names = references.iter().any(|it| it.mapped().is_some());
        // In a file with no names, numbers that hold serve every version of FreeCAD.
        // There it also looks up a turned object's names in the stored shape, and keeps our numbers.
        let use_names = has_names || (is_renumbered && !is_turned);
        let mut circles = Vec::new();
        let carry = |(&reference, entity): (&&'r Reference<'a>, &Option<Counterpart>)| {
            let entity = entity.as_ref()?;
            let found = versions.search(entity).filter(|_| use_names);
            let is_named = found.is_some();
            circles.extend(found.into_iter().flatten());
            (is_named || entity.stored.entity == entity.unedited.entity).then_some(Relink {
                reference,
                entity: entity.edited.entity,
                is_named,
            })
        };
        let carried: Option<Vec<_>> = references.iter().zip(&entities).map(carry).collect();
        if carried.is_some() {
            circles.sort_by_key(|&(edge, _)| edge);
            circles.dedup_by_key(|&mut (edge, _)| edge);
            return Self { links: carried, circles: Some(circles), is_sure: true };
        }
        // In the old shape, the search finds what has not moved.
        let keep = |(&reference, entity): (&&'r Reference<'a>, &Option<Counterpart>)| {
            let is_named = use_names && entity.as_ref().is_some_and(Counterpart::is_unmoved);
            Some(Relink { reference, entity: reference.link.element()?, is_named })
        };
        let links: Vec<_> = references.iter().zip(&entities).filter_map(keep).collect();
        let is_sure = !is_renumbered || links.iter().all(|link| link.is_named);
        Self { links: use_names.then_some(links), circles: None, is_sure }
    }
}

/// If OpenCASCADE numbers our solid anew after an edit, it is likely to do so in FreeCAD too.
fn has_same_numbers(old: &Part, new: &Part) -> bool {
    let [old, new] = [&old.solid, &new.solid]
        .map(|solid| solid.entities().map(move |entity| solid.label(entity)));
    old.eq(new)
}

/// A fillet or chamfer of the Part workbench keeps its edges' numbers in an entry of its own.
fn is_blended_by_number(file: &Properties, object: &Object) -> bool {
    file.model.objects.iter().any(|other| {
        other.file("Edges").is_some()
            && other.link("Base").is_some_and(|base| base.object == object.name)
    })
}

fn placed(part: &Part) -> PlacedSolid {
    PlacedSolid { solid: part.solid.clone(), placement: part.placement }
}

/// Within `document`, so that the worker keeps what it has built of that.
fn stored(
    file: &Properties,
    object: &Object,
    document: &Document,
    worker: &mut dyn Evaluator,
) -> Option<PlacedSolid> {
    let brep = Blob::new(&file.archive.entry(object.file("Shape")?).ok()??);
    let mut document = document.clone();
    let node = Node::new(document.fresh_id("stored"), Op::Imported(Imported::new(brep, None)));
    let id = document.add(node).ok()?;
    let query = Query::measured().without_meshes().only([id.clone()]);
    worker.evaluate(&document, query).ok()?.solid(&id).map(placed)
}
