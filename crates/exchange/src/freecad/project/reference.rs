//! Follows a joint's reference, such as `Assembly` and `Link.Pad.Face3`, to a place on one of our parts.

use std::sync::Arc;

use nalgebra::Isometry3;
use rustc_hash::FxHashMap;
use tugcad_constraints::rigid::Geometry;
use tugcad_model::mates::End;
use tugcad_model::ops::Imported;
use tugcad_model::{
    Blob, Document, Entity, Evaluator, Id, Kind, Node, Op, Query, ResolvedModel, Solid,
};

use super::Project;
use crate::freecad::build::PlacedSolid;
use crate::freecad::file::{Link, Object};
use crate::freecad::tree::{is_datum, is_link, is_part_container, is_sketch};

/// Links of links go no deeper than this, unless they go round in a circle.
const MAX_HOPS: usize = 64;

/// One side of a joint. Placements are in the coordinates of the joint's file.
pub struct Connector {
    /// The part or sub-assembly that FreeCAD moves, and its own frame.
    pub part: Id,
    pub part_frame: Isometry3<f64>,
    /// The joint's coordinate system on it.
    pub frame: Isometry3<f64>,
    /// Whether the reference is to a face, an edge or a vertex.
    pub kind: Option<Kind>,
    pub entity: Option<NamedEntity>,
}

/// The entity of our solid that a reference means.
pub struct NamedEntity {
    pub end: End,
    /// The own frame of the solid that `end` names.
    pub datum: Isometry3<f64>,
    pub geometry: Geometry,
}

pub struct Resolver<'a> {
    project: &'a Project<'a>,
    resolved: &'a ResolvedModel,
    worker: &'a mut dyn Evaluator,
    /// The stored shapes that have been read, by file and object.
    stored: FxHashMap<(usize, &'a str), Option<Arc<Solid>>>,
}

impl<'a> Resolver<'a> {
    pub fn new(
        project: &'a Project<'a>,
        resolved: &'a ResolvedModel,
        worker: &'a mut dyn Evaluator,
    ) -> Self {
        Self { project, resolved, worker, stored: FxHashMap::default() }
    }

    /// Side 1 or 2 of a joint.
    pub fn connector(
        &mut self,
        own_file: usize,
        joint: &Object<'a>,
        side: u8,
    ) -> Result<Connector, String> {
        let unset = || format!("its Reference{side} is not set");
        let reference = joint.element(&format!("Reference{side}")).ok_or_else(unset)?;
        let root = reference.attribute("name").filter(|name| !name.is_empty()).ok_or_else(unset)?;
        let sub = reference
            .children()
            .find_map(|sub| sub.attribute("value"))
            .or(reference.attribute("sub"));
        let (path, element) =
            sub.unwrap_or_default().rsplit_once('.').unwrap_or(("", sub.unwrap_or_default()));
        // A step that starts with a semicolon is a topological name.
        let steps = path.split('.').filter(|step| !step.is_empty() && !step.starts_with(';'));

        let (mut file, mut frame) = (own_file, Isometry3::identity());
        let (mut part, mut base, mut last) = (None, None, None);
        for name in std::iter::once(root).chain(steps) {
            let object = self.project.models[file]
                .get(name)
                .ok_or_else(|| format!("it refers to {name}, which is gone"))?;
            let is_assembly = name == root && object.kind == "Assembly::AssemblyObject";
            let node =
                self.project.solids[file].get(name).filter(|_| part.is_none() && !is_assembly);
            if let Some((id, location)) =
                node.and_then(|id| Some((id, self.resolved.location(id)?)))
            {
                part = Some((id.clone(), frame * location));
            }
            frame *= object.placement("Placement");
            let object = self.follow_links(&mut file, object, &mut frame)?;
            // The joint's placement is in the frame of the first solid, or of a datum inside that.
            let holds_parts = is_part_container(object) || object.kind == "Assembly::AssemblyLink";
            if (base.is_none() && !holds_parts) || is_datum(object) || is_sketch(object) {
                base = Some(frame);
            }
            last = Some(object);
        }
        let (part, part_frame) = part.ok_or("a part that it joins was left out")?;
        // FreeCAD puts a question mark before an element that it has lost.
        let kind = Link { object: "", sub: element.trim_start_matches('?') }
            .element()
            .map(|entity| entity.kind);
        let entity =
            last.zip(Link { object: "", sub: element }.element()).and_then(|(object, entity)| {
                let placement = frame * object.placement("Placement").inverse();
                self.named(&part, part_frame, (file, object, placement), entity)
            });
        let frame = base.unwrap_or(frame) * joint.placement(&format!("Placement{side}"));
        Ok(Connector { part, part_frame, frame, kind, entity })
    }

    /// What an object shows. A linked assembly has links of its own to its members, so it stays.
    fn follow_links(
        &self,
        file: &mut usize,
        mut object: &'a Object<'a>,
        frame: &mut Isometry3<f64>,
    ) -> Result<&'a Object<'a>, String> {
        for _ in 0..MAX_HOPS {
            if !is_link(object) || object.kind == "Assembly::AssemblyLink" {
                return Ok(object);
            }
            let local = || Ok((*file, object.link("LinkedObject").map_or("", |link| link.object)));
            let (next, name) = self.project.files.target(*file, object).unwrap_or_else(local)?;
            let target = self.project.models[next]
                .get(name)
                .ok_or_else(|| format!("{} links to nothing", object.name))?;
            if object.flag("LinkTransform") {
                *frame *= target.placement("Placement");
            }
            (*file, object) = (next, target);
        }
        Err("its links go round in a circle".into())
    }

    /// The entity of a solid within `part` that lies where one of a stored shape does.
    fn named(
        &mut self,
        part: &Id,
        part_frame: Isometry3<f64>,
        (file, object, placement): (usize, &'a Object<'a>, Isometry3<f64>),
        entity: Entity,
    ) -> Option<NamedEntity> {
        let stored = PlacedSolid { solid: self.stored_shape(file, object)?, placement };
        let wanted = stored.get(entity)?;
        let mut leaves = Vec::new();
        self.leaves(
            Leaf {
                path: part.clone(),
                node: part.clone(),
                datum: part_frame,
                placement: part_frame,
            },
            &mut leaves,
        );
        let query =
            Query::measured().without_meshes().only(leaves.iter().map(|leaf| leaf.node.clone()));
        let snapshot = self.worker.evaluate(self.resolved.document(), query).ok()?;
        // Touching solids may share an edge, so the one most like the stored shape is tried first.
        let mut solids: Vec<_> = leaves
            .into_iter()
            .filter_map(|leaf| Some((snapshot.solid(&leaf.node)?.solid.clone(), leaf)))
            .collect();
        solids.retain(|(solid, leaf)| {
            let point = leaf.placement.inverse_transform_point(&wanted.measure.point);
            (point.sup(&solid.bounds.min).inf(&solid.bounds.max) - point).norm() < 1e-2
        });
        solids.sort_by_key(|(solid, _)| (solid.volume - stored.solid.volume).abs().to_bits());
        solids.into_iter().find_map(|(solid, leaf)| {
            let ours = PlacedSolid { solid, placement: leaf.placement };
            let end = End::new(leaf.path, ours.counterparts(&wanted).first()?.name());
            let geometry = end.geometry(&ours.solid).ok()?.moved(&leaf.placement);
            Some(NamedEntity { end, datum: leaf.datum, geometry })
        })
    }

    fn leaves(&self, outer: Leaf, found: &mut Vec<Leaf>) {
        let placed =
            |inner: &Id| outer.placement * self.resolved.location(inner).unwrap_or_default();
        match self.resolved.document().node(&outer.node).map(|node| &node.op) {
            Some(Op::Instance(instance)) => {
                let (node, placement) = (instance.of.clone(), placed(&instance.of));
                self.leaves(Leaf { node, placement, ..outer }, found);
            }
            Some(Op::Group(group)) => {
                for member in &group.members {
                    let (path, placement) =
                        (format!("{}/{member}", outer.path).into(), placed(member));
                    self.leaves(
                        Leaf { path, node: member.clone(), datum: placement, placement },
                        found,
                    );
                }
            }
            _ => found.push(outer),
        }
    }

    fn stored_shape(&mut self, file: usize, object: &'a Object<'a>) -> Option<Arc<Solid>> {
        let (archive, worker) = (&self.project.archives[file], &mut *self.worker);
        let mut document: Document = self.resolved.document().clone();
        let mut read = || {
            let brep = Blob::new(&archive.entry(object.file("Shape")?).ok()??);
            let node =
                Node::new(document.fresh_id("stored"), Op::Imported(Imported::new(brep, None)));
            let id = document.add(node).ok()?;
            let snapshot = worker
                .evaluate(&document, Query::measured().without_meshes().only([id.clone()]))
                .ok()?;
            Some(snapshot.solid(&id)?.solid.clone())
        };
        self.stored.entry((file, object.name)).or_insert_with(&mut read).clone()
    }
}

/// A solid inside a part, past all groups and instances.
struct Leaf {
    path: Id,
    node: Id,
    /// The own frames of the last node of the path, and of the solid.
    datum: Isometry3<f64>,
    placement: Isometry3<f64>,
}
