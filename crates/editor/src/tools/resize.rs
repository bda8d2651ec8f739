//! "Make this twenty" and "make this five longer": a drag, given by number.

use nalgebra::Vector3;
use tugcad_constraints::rigid::Form;
use tugcad_model::ops::{Constraint, DirectNumber, Relation};
use tugcad_model::{Curve, Entity, Id, Kind, Part, Slot, Unit};

use super::sketch::constrain::hold_in_sketch;
use crate::command::Given;
use crate::command::{Amount, Dimension, Reference};
use crate::dimensions;
use crate::gestures::{Dragging, Rules};
use crate::job::{Effect, ToolContext};
use crate::outcome::Outcome;
use crate::pick::PickScene;
use crate::pick::{Pick, PickFilter, Picked};
use crate::quantity::Quantity;
use crate::words::millimetres;

/// A new size, from the present one.
#[derive(Clone, Copy)]
enum Resize {
    Is(f64),
    GrowsBy(f64),
}

impl Resize {
    fn after(self, present: f64) -> Outcome<f64> {
        let size = match self {
            Self::Is(size) => size,
            Self::GrowsBy(change) => present + change,
        };
        if size > 0.0 { Ok(size) } else { Err("That would leave nothing of it".into()) }
    }
}

pub(super) fn make(
    cx: &mut ToolContext<'_>,
    what: &Reference,
    dimension: Option<Dimension>,
    amount: &Given<Amount>,
) -> Outcome<String> {
    let amount = cx.scene.amount(amount)?;
    resize(cx, what, dimension, &amount, Resize::Is(amount.value))
}

pub(super) fn adjust(
    cx: &mut ToolContext<'_>,
    what: &Reference,
    dimension: Option<Dimension>,
    by: &Given<Amount>,
) -> Outcome<String> {
    let by = cx.scene.amount(by)?;
    resize(cx, what, dimension, &by, Resize::GrowsBy(by.value))
}

fn resize(
    cx: &mut ToolContext<'_>,
    what: &Reference,
    dimension: Option<Dimension>,
    amount: &Quantity,
    size: Resize,
) -> Outcome<String> {
    let pick = cx.pick(what, PickFilter::Something, "Pick what is to change")?;
    let dimension = dimension.or(amount.is_angle().then_some(Dimension::Angle));
    let keeps_formula = amount.is_formula() && matches!(size, Resize::Is(_));
    if let Some(drawn) = drawn(cx, &pick, dimension, keeps_formula) {
        let value =
            if keeps_formula { amount.clone() } else { Quantity::exact(size.after(drawn.value)?) };
        cx.effect = Effect::Verify;
        return drawn.set(&cx.scene.snapshot.resolved, &mut cx.document, &value);
    }
    let formula = Some(amount).filter(|_| keeps_formula);
    if let Some(drag) =
        imported_size(cx.scene, &cx.invocation.pins, &pick, dimension, size, formula)?
    {
        return finish(cx, drag);
    }
    if keeps_formula && !matches!(pick.thing, Picked::Curve(_)) {
        return Err(dimensions::NO_NUMBER.into());
    }
    let is_across = matches!(
        dimension,
        None | Some(
            Dimension::Radius | Dimension::Diameter | Dimension::Width | Dimension::Thickness
        )
    );
    let is_behind = match dimension {
        Some(Dimension::Width) => pick.normal().is_some_and(|normal| normal.z.abs() < 0.5),
        _ => {
            !matches!(dimension, Some(Dimension::Height | Dimension::Radius | Dimension::Diameter))
        }
    };
    match (&pick.thing, pick.form()) {
        _ if dimension == Some(Dimension::Angle) => Err("That has no angle to set".into()),
        (Picked::Curve(id), _) => curve(cx, id, dimension, size, formula),
        (_, Some(Form::Line)) => straight_edge(cx, &pick, size),
        (_, Some(Form::Circle | Form::Cylinder | Form::Sphere)) if is_across => {
            round(cx, &pick, dimension, size)
        }
        (_, Some(Form::Plane)) if is_behind => flat_face(cx, &pick, dimension, size),
        _ => whole(cx, &pick, dimension, size),
    }
}

/// The drawn dimension that is meant, where there is no need to drag a face to set it.
fn drawn(
    cx: &ToolContext<'_>,
    pick: &Pick,
    asked: Option<Dimension>,
    takes_any: bool,
) -> Option<dimensions::Dimension> {
    let all = match &pick.thing {
        Picked::Dimension(dimension) => return Some((**dimension).clone()),
        Picked::Node(id) => dimensions::of_step(cx.scene, id),
        _ => dimensions::of_pick(cx.scene, pick),
    };
    let is_locked = |slot: &Slot| cx.document.limit(&slot.target).locked;
    let mut all = all
        .into_iter()
        .filter(|it| it.slot.as_ref().is_some_and(|slot| !is_locked(slot)) || it.slot.is_none());
    let found = match asked {
        Some(Dimension::Angle) => all.find(|it| it.unit() == Unit::Degrees),
        Some(Dimension::Radius) => {
            all.find_map(|it| if it.name == "Radius" { Some(it) } else { it.as_radius() })
        }
        Some(asked) => all.find(|it| it.name == format!("{asked:?}")),
        None => all.next().filter(|first| {
            takes_any
                || pick.node().is_some()
                || first.notation == dimensions::Notation::Radius
                || first.is_on_blend(pick)
        }),
    };
    found.filter(|it| it.slot.is_some())
}

/// Sets a gap that no one number holds, by dragging its face.
pub(crate) fn drag_to(
    scene: &PickScene,
    pins: &[Pick],
    gap: &dimensions::Dimension,
    to: &Quantity,
) -> Outcome<Dragging> {
    let asked = if gap.notation == dimensions::Notation::Radius {
        Dimension::Radius
    } else {
        Dimension::Diameter
    };
    if let Some(round) = gap.face.as_ref().filter(|face| face.normal().is_none()) {
        let size = Resize::Is(to.as_a(&gap.name, Unit::Millimetres)?.value);
        let drag = imported_size(
            scene,
            pins,
            round,
            Some(asked),
            size,
            Some(to).filter(|to| to.is_formula()),
        )?;
        return Ok(drag.ok_or(dimensions::NO_NUMBER)?);
    }
    let face = gap.face.as_ref().filter(|_| !to.is_formula()).ok_or(dimensions::NO_NUMBER)?;
    let normal = face.normal().ok_or_else(|| PickFilter::FlatFace.refusal())?;
    let size = Resize::Is(to.as_a(&gap.name, Unit::Millimetres)?.value).after(gap.value)?;
    let drag = Dragging::begin(scene, std::slice::from_ref(face), pins, Rules::Follow)?;
    drag.sized(gap.clone(), normal * gap.factor, &Quantity::exact(size))
}

/// The drag that gives a size to an imported hole, boss, fillet or chamfer. None for anything else.
fn imported_size(
    scene: &PickScene,
    pins: &[Pick],
    pick: &Pick,
    asked: Option<Dimension>,
    size: Resize,
    formula: Option<&Quantity>,
) -> Outcome<Option<Dragging>> {
    let is_face = pick.entity().is_some_and(|(_, entity)| entity.kind == Kind::Face);
    let is_across = matches!(asked, None | Some(Dimension::Radius | Dimension::Diameter));
    if !(is_face && is_across && dimensions::imported::is_imported(pick)) {
        return Ok(None);
    }
    let drag = Dragging::begin(scene, std::slice::from_ref(pick), pins, Rules::Follow)?;
    let Some(main) = drag.main_value() else { return Ok(None) };
    let shown = match (scene.document.direct_number(&main.slot.target), asked) {
        (Some(DirectNumber::Diameter), Some(Dimension::Radius)) => 0.5,
        (Some(DirectNumber::Radius), Some(Dimension::Diameter)) => 2.0,
        (Some(number), _) if number.is_size() => 1.0,
        _ => return Ok(None),
    };
    let plain = Quantity::exact(size.after(shown * main.from)?);
    drag.given(&formula.unwrap_or(&plain).times(1.0 / shown)).map(Some)
}

fn curve(
    cx: &mut ToolContext<'_>,
    id: &Id,
    dimension: Option<Dimension>,
    size: Resize,
    formula: Option<&Quantity>,
) -> Outcome<String> {
    let curve = cx.scene.snapshot.resolved.curve(id).ok_or("That curve cannot be drawn")?;
    let (relation, present) = match (&curve.curve, curve.circle()) {
        (Curve::Line { from, to }, _) => (Relation::Distance, (to - from).norm()),
        (Curve::Circle { .. }, Some((_, radius))) if dimension != Some(Dimension::Radius) => {
            (Relation::Diameter, 2.0 * radius)
        }
        (_, Some((_, radius))) if dimension == Some(Dimension::Diameter) => {
            (Relation::Diameter, 2.0 * radius)
        }
        (_, Some((_, radius))) => (Relation::Radius, radius),
        _ => return Err("That curve has no one size; drag its points".into()),
    };
    let size = size.after(present)?;
    hold_in_sketch(
        cx,
        Constraint::new(relation, [id]).measuring(formula.map_or(size.into(), Quantity::scalar)),
    )?;
    Ok(format!("Dimensioned it at {}", millimetres(size)))
}

/// A round thing's bare size is its diameter.
fn round(
    cx: &mut ToolContext<'_>,
    pick: &Pick,
    dimension: Option<Dimension>,
    size: Resize,
) -> Outcome<String> {
    let is_round = |face: &Pick| matches!(face.form(), Some(Form::Cylinder | Form::Sphere));
    let wall =
        faces_at(pick).into_iter().find(is_round).ok_or("That has no round wall to change")?;
    let geometry = wall.geometry().ok_or_else(|| PickFilter::Face.refusal())?;
    let outward = wall.spot - geometry.centred_on(&wall.spot).origin;
    let radii = if dimension == Some(Dimension::Radius) { 1.0 } else { 2.0 };
    let radius = size.after(radii * geometry.radius)? / radii;
    let drag = begin(cx, &wall)?;
    // Setting the number itself is exact, also where the wall moves at another rate, as a fillet's does.
    let is_own = |times: &f64| {
        drag.main_value().is_some_and(|main| (main.from - times * geometry.radius).abs() < 1e-9)
    };
    finish(
        cx,
        match [1.0, 2.0].into_iter().find(is_own) {
            Some(times) => drag.set_to(times * radius),
            None => drag.pushed_by(outward.normalize() * (radius - geometry.radius)),
        },
    )
}

/// A flat face's size is that of the step that it ends, or else the part's thickness behind it.
fn flat_face(
    cx: &mut ToolContext<'_>,
    face: &Pick,
    dimension: Option<Dimension>,
    size: Resize,
) -> Outcome<String> {
    let (drag, normal) =
        (begin(cx, face)?, face.normal().ok_or_else(|| PickFilter::FlatFace.refusal())?);
    let own = drag
        .main_value()
        .filter(|main| crate::words::is_main_size(&cx.document, &main.slot.target));
    let drag = match (size, own) {
        (Resize::GrowsBy(change), _) => match dimension {
            None => drag.pushed_by(normal * change),
            Some(Dimension::Depth) => drag.pushed_by(normal * -change),
            Some(_) => drag.grown_by(normal * change),
        },
        (_, Some(main)) if dimension != Some(Dimension::Thickness) => {
            drag.set_to(size.after(main.from)?.copysign(main.from))
        }
        _ => {
            let backs =
                flat_faces(face.part()?, -normal).map(|back| (face.spot - back.spot).dot(&normal));
            let thickness = backs
                .filter(|gap| *gap > 1e-9)
                .min_by(f64::total_cmp)
                .ok_or("No face lies behind that one")?;
            drag.grown_by(normal * (size.after(thickness)? - thickness))
        }
    };
    finish(cx, drag)
}

/// An edge is lengthened by the face at one of its ends.
fn straight_edge(cx: &mut ToolContext<'_>, edge: &Pick, size: Resize) -> Outcome<String> {
    let (part, entity) = edge.entity().ok_or_else(|| PickFilter::Edges.refusal())?;
    let ends = part.solid.topology.vertices_of_edge(entity.index).iter();
    let mut ends: Vec<_> =
        ends.map(|&vertex| Pick::of_entity(part, Entity::vertex(vertex))).collect();
    // Solids grow away from their origins, so the far end is tried first.
    ends.sort_by(|a, b| b.spot.coords.sum().total_cmp(&a.spot.coords.sum()));
    let mut refusal = "No flat face ends that edge".into();
    for (end, other) in ends.iter().zip(ends.iter().rev()) {
        let along = end.spot - other.spot;
        let by = along * (size.after(along.norm())? / along.norm() - 1.0);
        let caps =
            |face: &Pick| face.normal().is_some_and(|normal| normal.dot(&along).abs() > 1e-6);
        match faces_at(end).into_iter().find(caps).map(|face| begin(cx, &face)) {
            Some(Ok(drag)) => return finish(cx, drag.grown_by(by)),
            Some(Err(cause)) => refusal = cause,
            None => {}
        }
    }
    Err(refusal)
}

/// A part's height, width or depth is changed by its top, right or back face.
fn whole(
    cx: &mut ToolContext<'_>,
    pick: &Pick,
    dimension: Option<Dimension>,
    size: Resize,
) -> Outcome<String> {
    let part = cx.scene.part_of(pick).ok_or_else(|| PickFilter::Entity.refusal())?;
    let extent = part.bounds.max - part.bounds.min;
    let axis = match dimension {
        Some(Dimension::Width) => 0,
        Some(Dimension::Depth) => 1,
        Some(Dimension::Height) => 2,
        Some(Dimension::Length) => extent.imax(),
        Some(Dimension::Thickness) => extent.imin(),
        _ => return Err("Say which size, such as the height, or point at a face or an edge".into()),
    };
    let way = Vector3::ith(axis, 1.0);
    let is_outermost = |face: &Pick| (face.spot[axis] - part.bounds.max[axis]).abs() < 1e-5;
    let face =
        flat_faces(part, way).find(is_outermost).ok_or("The part has no flat face at that end")?;
    let by = way * (size.after(extent[axis])? - extent[axis]);
    let drag = begin_once_answered(cx, &face)?;
    finish(cx, drag.grown_by(by))
}

/// Drags an entity by a vector.
pub(super) fn push(cx: &mut ToolContext<'_>, pick: &Pick, by: Vector3<f64>) -> Outcome<String> {
    let drag = begin_once_answered(cx, pick)?;
    finish(cx, drag.pushed_by(by))
}

fn begin_once_answered(cx: &ToolContext<'_>, pick: &Pick) -> Outcome<Dragging> {
    if cx.question.is_some() {
        return Err(crate::outcome::Stop::Waiting);
    }
    begin(cx, pick)
}

fn begin(cx: &ToolContext<'_>, pick: &Pick) -> Outcome<Dragging> {
    Dragging::begin(cx.scene, std::slice::from_ref(pick), &cx.invocation.pins, Rules::Follow)
}

/// The drag says what it did once it has ended.
fn finish(cx: &mut ToolContext<'_>, drag: Dragging) -> Outcome<String> {
    cx.effect = Effect::Drag(Box::new(drag));
    Ok(String::new())
}

/// The faces at an entity, each at a spot well inside it.
fn faces_at(pick: &Pick) -> Vec<Pick> {
    pick.faces()
        .iter()
        .filter_map(Pick::entity)
        .map(|(part, face)| Pick::of_entity(part, face))
        .collect()
}

fn flat_faces(part: &Part, facing: Vector3<f64>) -> impl Iterator<Item = Pick> {
    let faces = (0..part.solid.faces.len()).map(|face| Pick::of_entity(part, Entity::face(face)));
    faces.filter(move |face| face.normal().is_some_and(|normal| normal.dot(&facing) > 1.0 - 1e-9))
}
