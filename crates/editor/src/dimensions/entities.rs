//! The dimensions behind a face, an edge or a vertex.
//!
//! The entity's label names the steps and curves that made it. Each of their numbers is nudged, and
//! is drawn at a face whose surface then moves.

use std::collections::HashSet;

use nalgebra::{Point3, Vector3};

use tugcad_constraints::rigid::Form;
use tugcad_model::{Entity, Id, Kind, Label, Node, Op, Part, ResolvedModel, Slot, Unit};

use super::{Dimension, Notation, Shape, direction_name, imported, sketched};
use crate::draw::arms_across;
use crate::pick::{Pick, PickScene, Picked};

/// More than this many are clutter. The step's form has the rest.
const MAX_DIMENSIONS: usize = 6;
/// Bounds the work of one hover on a pattern of thousands.
const MAX_FACES_TRIED: usize = 400;
/// Small against any feature, and large against rounding.
const NUDGE: f64 = 1e-3;
/// A dimension line stands off by this share of the part's diagonal.
pub(super) const STAND_OFF: f64 = 0.07;

/// The one that moves the picked face comes first.
pub(crate) fn of_pick(scene: &PickScene, pick: &Pick) -> Vec<Dimension> {
    let Some((part, entity)) = pick.entity() else { return Vec::new() };
    let resolved = &scene.snapshot.resolved;
    let mut faces = pick.faces();
    // A rim means its hole, and not the plate around it.
    if entity.kind != Kind::Face && pick.form() == Some(Form::Circle) {
        faces.retain(|face| face.form() != Some(Form::Plane));
    }
    let mut dimensions: Vec<Dimension> = Vec::new();
    for face in &faces {
        let Some((_, entity)) = face.entity() else { continue };
        for label in sources(part.solid.label(entity)) {
            let Some(step) = scene.document.node(label.operation()) else { continue };
            let fields = crate::words::sizes_of(&scene.document, step).into_iter();
            let own = fields.filter_map(|slot| at_a_face(resolved, face, step, &slot));
            let drawn = label.word().map(|curve| sketched::around(scene, face, step, curve));
            for dimension in drawn.into_iter().flatten().chain(own) {
                if dimensions.iter().all(|known| known.slot != dimension.slot) {
                    dimensions.push(dimension);
                }
            }
        }
    }
    dimensions.extend(faces.iter().find_map(imported::of_face));
    let moves_it = |it: &Dimension| {
        it.face.as_ref().is_some_and(|moved| faces.iter().any(|face| face.is_same(moved)))
    };
    dimensions.sort_by_key(|dimension| !moves_it(dimension));
    if !dimensions.first().is_some_and(moves_it)
        && let Some(gap) = gap_behind(pick)
    {
        let same = dimensions
            .iter()
            .position(|it| it.name == gap.name && (it.value - gap.value).abs() < 1e-9);
        let first =
            same.map_or(gap, |at| Dimension { face: Some(pick.clone()), ..dimensions.remove(at) });
        dimensions.insert(0, first);
    }
    dimensions.truncate(MAX_DIMENSIONS);
    spread(&mut dimensions, STAND_OFF * part.bounds.diagonal());
    dimensions
}

/// The sizes of a step, or of its tool.
pub(crate) fn of_step(scene: &PickScene, id: &Id) -> Vec<Dimension> {
    let Some(step) = scene.document.node(id) else { return Vec::new() };
    let slots = crate::words::sizes_of(
        &scene.document,
        crate::history::tool_of(&scene.document, step).unwrap_or(step),
    );
    slots
        .iter()
        .filter_map(|slot| Dimension::of_slot(&scene.snapshot.resolved, slot, Point3::origin()))
        .collect()
}

/// The labels that a face has its shape from: its own, then those that it copies or stands off from.
fn sources(label: &Label) -> Vec<&Label> {
    let first = label.constituents().first().copied();
    let chain = std::iter::successors(first, |label| {
        label.inner().next().filter(|it| it.kind() == Kind::Face)
    });
    chain.take(4).collect()
}

/// Moves leaders apart that would hide each other.
fn spread(dimensions: &mut [Dimension], step: f64) {
    for index in 1..dimensions.len() {
        let (earlier, rest) = dimensions.split_at_mut(index);
        for _ in 0..MAX_DIMENSIONS {
            if earlier.iter().all(|other| (other.anchor() - rest[0].anchor()).norm() > 0.9 * step) {
                break;
            }
            match &mut rest[0].shape {
                Shape::Leader { at, .. } => *at += Vector3::new(0.2, 0.4, 0.9) * step,
                Shape::Span { offset, .. } => {
                    *offset += offset.try_normalize(0.0).unwrap_or_else(Vector3::z) * step
                }
            }
        }
    }
}

/// The model with one number a little larger.
pub(super) fn nudged(resolved: &ResolvedModel, slot: &Slot) -> Option<ResolvedModel> {
    let mut document = resolved.document().clone();
    document.set_scalar(slot, resolved.slot(slot)? + NUDGE).ok()?;
    Some(resolved.with(&document))
}

/// How far a face moves outward for each unit of the nudged number.
pub(super) fn rate(
    before: &ResolvedModel,
    after: &ResolvedModel,
    part: &Part,
    face: usize,
) -> Option<f64> {
    let (label, spot) =
        (&part.solid.faces[face].label, part.solid.measure(Entity::face(face)).point);
    let height = |model: &ResolvedModel| Some(model.carrier(&part.node, label)?.distance(&spot).0);
    Some((height(before)? - height(after)?) / NUDGE).filter(|rate| rate.abs() > 1e-3)
}

/// The faces that a number moves.
pub(crate) fn faces_moved_by(scene: &PickScene, slot: &Slot) -> HashSet<Label> {
    let before = &scene.snapshot.resolved;
    let Some(after) = nudged(before, slot) else { return HashSet::default() };
    let faces = scene
        .snapshot
        .parts
        .iter()
        .flat_map(|part| (0..part.solid.faces.len()).map(move |face| (part, face)));
    let reads_it = |step: &Id| {
        scene.document.node(step).is_some_and(|step| {
            !step.op.consumes().is_empty() && step.parameters().contains(&slot.target.name())
        })
    };
    let moves = |&(part, face): &(&Part, usize)| {
        reads_it(part.solid.faces[face].label.operation())
            || rate(before, &after, part, face).is_some()
    };
    faces
        .take(10 * MAX_FACES_TRIED)
        .filter(moves)
        .map(|(part, face)| part.solid.faces[face].label.clone())
        .collect()
}

/// One of a step's numbers, drawn at the picked face if it moves that, or else at the nearest that it does.
fn at_a_face(
    resolved: &ResolvedModel,
    picked: &Pick,
    step: &Node,
    slot: &Slot,
) -> Option<Dimension> {
    let (part, entity) = picked.entity()?;
    let stand_off = STAND_OFF * part.bounds.diagonal();
    let mut dimension =
        Dimension::of_slot(resolved, slot, picked.spot).filter(|it| it.value != 0.0)?;
    let is_own = |face: &usize| {
        part.solid.faces[*face].label.constituents().iter().any(|it| *it.operation() == step.id)
    };
    let mut others: Vec<_> =
        (0..part.solid.faces.len()).filter(is_own).take(MAX_FACES_TRIED).collect();
    let center = |face: usize| part.solid.measure(Entity::face(face)).center;
    others.sort_by_cached_key(|&face| (center(face) - center(entity.index)).norm().to_bits());
    let after = nudged(resolved, slot).filter(|_| dimension.unit() != Unit::Count);
    let moved = after.and_then(|after| {
        [entity.index]
            .into_iter()
            .chain(others)
            .find_map(|face| Some((face, rate(resolved, &after, part, face)?)))
    });
    let face =
        moved.map_or_else(|| picked.clone(), |(face, _)| Pick::of_entity(part, Entity::face(face)));
    let middle = Pick::of_entity(part, face.entity()?.1);
    let outward =
        part.solid.measure(face.entity()?.1).normal.map_or(Vector3::z(), |it| part.placement * it);
    dimension.shape = Shape::Leader { tip: middle.spot, at: middle.spot + outward * stand_off };
    match (dimension.notation, face.normal().zip(moved)) {
        (Notation::Named(Unit::Millimetres), Some((normal, (_, rate))))
            if (rate.abs() - 1.0).abs() < 1e-3 =>
        {
            let along = normal * rate * dimension.factor;
            dimension.shape = span_to(&face, picked.spot, along * dimension.value);
            if crate::words::is_main_size(resolved.document(), &slot.target)
                && step.op.consumes().is_empty()
            {
                let is_hollow = rate * dimension.factor < 0.0;
                dimension.name = if is_hollow { "Depth" } else { direction_name(&along) }.into();
            }
        }
        (Notation::Diameter, _) => dimension.shape = across_round(&face).unwrap_or(dimension.shape),
        _ => {}
    }
    // A blend has no surface of its own to nudge, and its size is what moves it.
    let is_blend =
        is_own(&entity.index) && resolved.carrier(&part.node, part.solid.label(entity)).is_none();
    dimension.face = (moved.is_some() || is_blend).then_some(face);
    Some(dimension)
}

pub(super) fn outline(face: &Pick) -> impl Iterator<Item = Point3<f64>> {
    face.entity().into_iter().flat_map(|(part, face)| {
        let edges = part.solid.topology.edges_of_face(face.index).iter();
        edges.flat_map(move |&edge| {
            part.solid.edges[edge].polyline.points.iter().map(move |at| part.placement * at)
        })
    })
}

/// A dimension line as long as `length` that ends level with a flat face, beside its corner nearest `near`.
fn span_to(face: &Pick, near: Point3<f64>, length: Vector3<f64>) -> Shape {
    let (center, size) = face.entity().map_or((near, 0.0), |(part, face)| {
        (part.placement * part.solid.measure(face).center, part.bounds.diagonal())
    });
    let to = outline(face)
        .min_by(|a, b| (a - near).norm().total_cmp(&(b - near).norm()))
        .unwrap_or(center);
    let out =
        (to - center).try_normalize(1e-9).unwrap_or_else(|| arms_across(&length)[0].normalize());
    Shape::Span { from: to - length, to, offset: out * STAND_OFF * size }
}

/// A leader from the upper rim of a round face, pointing away from its axis.
pub(super) fn across_round(face: &Pick) -> Option<Shape> {
    let round =
        face.geometry().filter(|it| matches!(it.form, Form::Cylinder | Form::Cone { .. }))?;
    let score = |at: &Point3<f64>| at.coords.dot(&Vector3::new(0.5, -0.2, 1.0));
    let tip = outline(face).max_by(|a, b| score(a).total_cmp(&score(b)))?;
    let out = (tip - round.centred_on(&tip).origin).try_normalize(1e-9)?;
    let up = round.direction * score(&round.direction.into()).signum();
    Some(Shape::Leader {
        tip,
        at: tip + (out + up * 0.5) * STAND_OFF * face.part().ok()?.bounds.diagonal(),
    })
}

/// From a flat face to the nearest one behind it that faces the other way, or else across the gap in front.
pub(crate) fn gap_behind(face: &Pick) -> Option<Dimension> {
    let (Picked::Entity(part, _), Some(normal)) = (&face.thing, face.normal()) else { return None };
    let level = face.geometry()?.origin;
    let [u, v] = arms_across(&normal);
    let extent = |face: &Pick, way: Vector3<f64>| {
        outline(face)
            .map(|at| at.coords.dot(&way))
            .fold([f64::MAX, f64::MIN], |[low, high], at| [low.min(at), high.max(at)])
    };
    let own = [u, v].map(|way| extent(face, way));
    let overlaps = |other: &Pick| {
        [u, v].iter().zip(own).all(|(way, [low, high])| {
            let [from, to] = extent(other, *way);
            from < high - 1e-6 && to > low + 1e-6
        })
    };
    let others = (0..part.solid.faces.len())
        .map(|index| face.with(Picked::Entity(part.clone(), Entity::face(index))));
    let opposed = others.filter(|other| {
        other.normal().is_some_and(|it| it.dot(&normal) < -1.0 + 1e-9) && overlaps(other)
    });
    let gaps: Vec<_> =
        opposed.filter_map(|other| Some((level - other.geometry()?.origin).dot(&normal))).collect();
    // The wall of a pocket is sized by the pocket, and an outer face by the whole part.
    let ahead = gaps.iter().filter(|gap| **gap < -1e-9).max_by(|a, b| a.total_cmp(b));
    let gap =
        *ahead.or_else(|| gaps.iter().filter(|gap| **gap > 1e-9).max_by(|a, b| a.total_cmp(b)))?;
    Some(Dimension {
        name: direction_name(&normal).into(),
        notation: Notation::Named(Unit::Millimetres),
        value: gap.abs(),
        slot: None,
        factor: gap.signum(),
        formula: None,
        shape: span_to(face, face.spot, normal * gap),
        face: Some(face.clone()),
    })
}

/// Whether a node is the centre or an end of a curve, or the curve itself.
pub(super) fn belongs_to(node: &Id, curve: &Node) -> bool {
    *node == curve.id || (!matches!(curve.op, Op::Point(_)) && curve.inputs().contains(&node))
}
