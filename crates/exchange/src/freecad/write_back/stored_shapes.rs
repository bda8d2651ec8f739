//! Stores the edited shapes, so that the file shows the edit and FreeCAD keeps its references.
//!
//! FreeCAD finds an entity by its mapped name. When a recompute makes those names anew, it looks
//! for the geometry of the *stored* entity in the new shape, and an edit has moved that. So each
//! changed object gets the edited shape, an element map for the entities that links mean, and
//! those links get our numbers. An object whose links cannot all be carried over is left alone.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use tugcad_model::ops::Imported;
use tugcad_model::{Blob, Document, Entity, Evaluator, Id, Kind, Node, Op, Query, ShapeRequest};

use super::WriteError;
use super::properties::Properties;
use crate::freecad::build::{PlacedEntity, PlacedSolid};
use crate::freecad::file::{Link, Object, Xml};
use crate::xml::escaped;

/// An element of the XML that refers to a face, edge or vertex.
struct Reference<'a> {
    element: Xml<'a>,
    /// The attribute that holds its path, such as `Pad.Edge3`.
    attribute: &'static str,
    link: Link<'a>,
}

impl<'a> Reference<'a> {
    fn of(element: Xml<'a>) -> Option<Self> {
        let (holder, attribute) = match element.tag_name().name() {
            "Sub" => (element.parent_element()?, "value"),
            "Link" | "XLink" => (element, "sub"),
            _ => return None,
        };
        if holder.attribute("file").is_some_and(|file| !file.is_empty()) {
            return None;
        }
        let object = ["obj", "value", "name"].iter().find_map(|&key| holder.attribute(key))?;
        let link = Link::new(object, element.attribute(attribute)?);
        link.element().map(|_| Self { element, attribute, link })
    }

    /// The attribute that holds its mapped name, as in `;NAME.Edge3`, and that name.
    fn mapped(&self) -> Option<(&'static str, &'a str)> {
        ["shadow", "shadowed"].into_iter().find_map(|attribute| {
            let step = self.element.attribute(attribute)?.rsplit('.').nth(1)?;
            Some((attribute, step.strip_prefix(';')?))
        })
    }
}

/// `solids` has the node of each object, in both `original` and `edited`.
pub fn store<'a>(
    file: &mut Properties<'a>,
    solids: &FxHashMap<String, Id>,
    [original, edited]: [&Document; 2],
    worker: &mut dyn Evaluator,
) -> Result<(), WriteError> {
    let model = file.model;
    let objects = model.objects.iter().filter(|object| object.file("Shape").is_some());
    let objects = objects.filter_map(|object| Some((object, solids.get(object.name)?)));
    let objects: Vec<_> = objects.filter(|(_, id)| edited.node(id).is_some()).collect();
    let query = Query::quick().without_meshes().only(objects.iter().map(|(_, id)| (*id).clone()));
    let [before, after] =
        [worker.evaluate(original, query.clone())?, worker.evaluate(edited, query)?];
    let mut changed = Vec::new();
    for (object, id) in objects {
        let Some((old, new)) = before.solid(id).zip(after.solid(id)) else { continue };
        if old.solid.id == new.solid.id && old.placement == new.placement {
            continue;
        }
        let references = references_to(object);
        let ours = PlacedSolid { solid: new.solid.clone(), placement: new.placement };
        let entities = match references.is_empty() {
            true => Some(Vec::new()),
            false => {
                let (stored, unedited) =
                    (stored(file, object, original, worker), measured(original, id, worker));
                stored.zip(unedited).and_then(|(stored, unedited)| {
                    references.iter().map(|it| follow(it.link, &stored, &unedited, &ours)).collect()
                })
            }
        };
        if let Some(entities) =
            entities.filter(|entities| can_relink(file, object, &references, entities))
        {
            changed.push((object, id, references, entities));
        }
    }
    let request = |object: &Object<'a>, id: &Id| ShapeRequest {
        solid: id.clone(),
        location: file.placement_of(object),
    };
    let requests: Vec<_> = changed.iter().map(|(object, id, ..)| request(object, id)).collect();
    let shapes = worker.export_shapes(edited, &requests)?;
    for ((object, _, references, entities), shape) in changed.into_iter().zip(shapes) {
        if let Some(bytes) = shape {
            file.set_shape(object, bytes);
            relink(file, object, &references, &entities);
        }
    }
    Ok(())
}

fn references_to<'a>(object: &Object<'a>) -> Vec<Reference<'a>> {
    let all = object.element("Shape").into_iter().flat_map(|shape| shape.document().descendants());
    all.filter_map(Reference::of).filter(|it| it.link.object == object.name).collect()
}

fn measured(document: &Document, id: &Id, worker: &mut dyn Evaluator) -> Option<PlacedSolid> {
    let query = Query::measured().without_meshes().only([id.clone()]);
    let snapshot = worker.evaluate(document, query).ok()?;
    let part = snapshot.solid(id)?;
    Some(PlacedSolid { solid: part.solid.clone(), placement: part.placement })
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
    let node =
        Node::new(document.fresh_id("stored"), Op::Imported(Imported { reason: None, brep }));
    let id = document.add(node).ok()?;
    measured(&document, &id, worker)
}

/// The entity of the edited solid that a link means. FreeCAD compares vertices, so before the edit
/// ours must have had the very ones that are stored.
fn follow(
    link: Link,
    stored: &PlacedSolid,
    unedited: &PlacedSolid,
    edited: &PlacedSolid,
) -> Option<Entity> {
    const SAME_VERTEX: f64 = 1e-6;
    let theirs = stored.get(link.element()?)?;
    let [ours]: [PlacedEntity; 1] = unedited.counterparts(&theirs).try_into().ok()?;
    let corners = [theirs.corners(), ours.corners()];
    let is_shared = |at| corners[1].iter().any(|other| nalgebra::distance(at, other) < SAME_VERTEX);
    match edited.solid.resolve(&ours.name())[..] {
        [entity] if corners[0].len() == corners[1].len() && corners[0].iter().all(is_shared) => {
            Some(entity)
        }
        _ => None,
    }
}

/// The elements that hold the object's element map.
fn element_map<'a>(object: &Object<'a>) -> Vec<Xml<'a>> {
    let siblings = object.element("Shape").into_iter().flat_map(|shape| shape.next_siblings());
    siblings.filter(|it| it.tag_name().name().starts_with("ElementMap")).collect()
}

/// A link with no mapped name counts the entities of FreeCAD's own result, so it keeps its number,
/// and the stored shape must agree. So do the sizes of a Part fillet, which are kept by number.
fn can_relink(
    file: &Properties,
    object: &Object,
    references: &[Reference],
    ours: &[Entity],
) -> bool {
    let root = object.element("Shape").map(|shape| shape.document().root_element());
    // Later formats keep an inline map as a stream.
    let is_inline = root.and_then(|root| root.attribute("FileVersion")).is_none_or(|it| it <= "1");
    let is_blended = file.model.objects.iter().any(|other| {
        other.file("Edges").is_some()
            && other.link("Base").is_some_and(|it| it.object == object.name)
    });
    let has_map = element_map(object).len() > 1;
    let can_follow = |(reference, &entity): (&Reference, &Entity)| {
        (has_map && reference.mapped().is_some()) || reference.link.element() == Some(entity)
    };
    (is_inline || !has_map) && !is_blended && references.iter().zip(ours).all(can_follow)
}

fn relink<'a>(
    file: &mut Properties<'a>,
    object: &Object<'a>,
    references: &[Reference],
    ours: &[Entity],
) {
    let [first, second] = element_map(object)[..] else { return };
    let patch = file.touch(object);
    // FreeCAD 1.1 cannot recompute a shape whose map is empty.
    let mut map = BTreeMap::from([("tugcad", "Face1".to_owned())]);
    for (reference, entity) in references.iter().zip(ours) {
        let Some((shadow, name)) = reference.mapped() else { continue };
        let kind = match entity.kind {
            Kind::Face => "Face",
            Kind::Edge => "Edge",
            Kind::Vertex => "Vertex",
        };
        let number = format!("{kind}{}", entity.index + 1);
        for attribute in [reference.attribute, shadow] {
            let old = reference.element.attribute(attribute).unwrap_or_default();
            let path = &old[..old.rfind('.').map_or(0, |dot| dot + 1)];
            patch.set(reference.element, attribute, format!("{path}{number}"));
        }
        map.remove("tugcad");
        map.insert(name, number);
    }
    let line = |(name, number): (&&str, _)| {
        format!(r#"<Element key="{}" value="{number}"/>"#, escaped(name))
    };
    let lines: String = map.iter().map(line).collect();
    patch.replace(first, format!(r#"<ElementMap count="{}">{lines}</ElementMap>"#, map.len()));
    patch.replace(second, String::new());
}
