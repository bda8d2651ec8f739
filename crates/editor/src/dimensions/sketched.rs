//! A sketch's dimensions and constraints, drawn where they apply.

use nalgebra::{Isometry3, Point2, Point3, Vector2};
use tugcad_model::ops::{Constraint, Relation};
use tugcad_model::{Curve, Id, Node, Op, ResolvedModel, Target};

use super::entities::{across_round, belongs_to, nudged, rate};
use super::{Dimension, Shape, direction_name};
use crate::pick::{Pick, PickScene};
use crate::sketches::SketchView;

/// A dimension line stands off by this share of the sketch's diagonal.
const STAND_OFF: f64 = 0.09;

/// A constraint that takes no number, as a sign beside what it holds.
#[derive(Clone, Debug)]
pub(crate) struct Glyph {
    pub node: Id,
    pub text: &'static str,
    pub at: Point3<f64>,
}

/// What a constraint can refer to.
#[derive(Clone, Copy)]
pub(crate) enum Item {
    Point(Point2<f64>),
    Line([Point2<f64>; 2]),
    /// With a point on it.
    Round {
        center: Point2<f64>,
        radius: f64,
        on: Point2<f64>,
    },
}

impl Item {
    fn middle(self) -> Point2<f64> {
        match self {
            Self::Point(at) | Self::Round { on: at, .. } => at,
            Self::Line([from, to]) => nalgebra::center(&from, &to),
        }
    }

    /// Its point that is nearest to another. A line counts as endless.
    pub fn foot(self, near: Point2<f64>) -> Point2<f64> {
        match self {
            Self::Point(at) => at,
            Self::Line([from, to]) => {
                from + (to - from) * (to - from).dot(&(near - from)) / (to - from).norm_squared()
            }
            Self::Round { center, radius, on } => {
                (near - center).try_normalize(1e-9).map_or(on, |way| center + way * radius)
            }
        }
    }

    /// The ends of the shortest way to another.
    pub fn gap_to(self, other: Self) -> [Point2<f64>; 2] {
        let start = match (self, other) {
            (_, Self::Point(at) | Self::Round { center: at, .. }) => self.foot(at),
            (Self::Round { center, .. }, _) => self.foot(other.foot(center)),
            _ => self.middle(),
        };
        [start, other.foot(start)]
    }
}

/// A point or a curve, or the origin or an axis of its plane.
pub(crate) fn sketch_item(resolved: &ResolvedModel, id: &str) -> Option<Item> {
    if let Some(point) = resolved.point(id) {
        return Some(Item::Point(point.at));
    }
    let Some(curve) = resolved.curve(id) else {
        let axis = ["x", "y"].iter().position(|axis| *axis == id);
        let line = axis.map(|axis| Item::Line([Point2::origin(), Vector2::ith(axis, 1.0).into()]));
        return line.or_else(|| resolved.plane(id).map(|_| Item::Point(Point2::origin())));
    };
    let on = |share: usize| curve.path().get(curve.path().len() / share).copied();
    Some(match (&curve.curve, curve.circle()) {
        (Curve::Line { from, to }, _) => Item::Line([from.xy(), to.xy()]),
        (Curve::Circle { .. }, Some((center, radius))) => {
            Item::Round { center, radius, on: on(8)? }
        }
        (_, Some((center, radius))) => Item::Round { center, radius, on: on(2)? },
        _ => Item::Point(on(2)?),
    })
}

/// Where a sketch is in the world, and how large.
struct Placement {
    to_world: Isometry3<f64>,
    center: Point2<f64>,
    stand_off: f64,
}

impl Placement {
    fn around(to_world: Isometry3<f64>, points: impl Iterator<Item = Point2<f64>>) -> Self {
        let corners = points.fold(None, |all: Option<[Point2<f64>; 2]>, at| {
            Some(all.map_or([at; 2], |[low, high]| [low.inf(&at), high.sup(&at)]))
        });
        let [low, high] = corners.unwrap_or_default();
        Self {
            to_world,
            center: nalgebra::center(&low, &high),
            stand_off: STAND_OFF * (high - low).norm().max(10.0),
        }
    }

    fn world(&self, at: Point2<f64>) -> Point3<f64> {
        self.to_world * Point3::from(at.coords.push(0.0))
    }

    /// Square to `along`, away from the sketch's middle.
    fn outward(&self, at: Point2<f64>, along: Vector2<f64>) -> Vector2<f64> {
        let left = Vector2::new(-along.y, along.x).try_normalize(1e-9).unwrap_or_else(Vector2::y);
        left * self.stand_off * if left.dot(&(at - self.center)) < 0.0 { -1.0 } else { 1.0 }
    }

    fn leader(&self, item: Item) -> Shape {
        let tip = item.middle();
        let out = match item {
            Item::Round { center, radius, .. } => (tip - center) / radius * self.stand_off,
            Item::Line([from, to]) => -self.outward(tip, to - from),
            Item::Point(_) => Vector2::repeat(self.stand_off),
        };
        Shape::Leader { tip: self.world(tip), at: self.world(tip + out) }
    }
}

fn dimension(
    resolved: &ResolvedModel,
    node: &Node,
    constraint: &Constraint,
    place: &Placement,
) -> Option<Dimension> {
    let items =
        constraint.of.iter().map(|id| sketch_item(resolved, id)).collect::<Option<Vec<_>>>()?;
    let slot = Target::field(&node.id, constraint.field()).slot(0);
    let mut dimension = Dimension::of_slot(resolved, &slot, Point3::origin())?;
    let is_length = matches!(
        constraint.kind,
        Relation::Distance | Relation::HorizontalDistance | Relation::VerticalDistance
    );
    let ends = match items[..] {
        _ if !is_length => None,
        [Item::Line(ends)] => Some(ends),
        [Item::Point(at)] => Some([Point2::origin(), at]),
        [one, other] if matches!(one, Item::Line(_)) => Some(other.gap_to(one)),
        [one, other] => Some(one.gap_to(other)),
        _ => None,
    };
    let Some([mut from, to]) = ends else {
        dimension.shape = place.leader(*items.last()?);
        return Some(dimension);
    };
    match constraint.kind {
        Relation::HorizontalDistance => from.y = to.y,
        Relation::VerticalDistance => from.x = to.x,
        _ => {}
    }
    let is_side = matches!(items[..], [Item::Line(_)] | [Item::Point(_), Item::Point(_)]);
    let offset =
        place.outward(nalgebra::center(&from, &to), to - from) * if is_side { 1.0 } else { 0.4 };
    let (from, to) = (place.world(from), place.world(to));
    if node.label.is_none() && is_side {
        dimension.name = direction_name(&(to - from)).into();
    }
    dimension.shape = Shape::Span { from, to, offset: place.to_world * offset.push(0.0) };
    Some(dimension)
}

fn constraints(resolved: &ResolvedModel) -> impl Iterator<Item = (&Node, &Constraint)> {
    resolved.document().nodes().filter(|node| !node.suppressed).filter_map(|node| match &node.op {
        Op::Constraint(constraint) => Some((node, constraint)),
        _ => None,
    })
}

/// All the dimensions and constraints of a sketch.
pub(crate) fn of_sketch(
    resolved: &ResolvedModel,
    sketch: &SketchView,
) -> (Vec<Dimension>, Vec<Glyph>) {
    let points = sketch.curves.iter().flat_map(|curve| curve.path().iter().copied());
    let place =
        Placement::around(sketch.to_world, points.chain(sketch.points.iter().map(|(_, at)| *at)));
    let is_own = |id: &Id| sketch.curve(id).is_some() || sketch.point(id).is_some();
    let (mut dimensions, mut glyphs) = (Vec::new(), Vec::<Glyph>::new());
    for (node, constraint) in constraints(resolved).filter(|(_, it)| it.of.iter().any(is_own)) {
        if constraint.kind.is_dimension() {
            dimensions.extend(dimension(resolved, node, constraint, &place));
        } else if let Some(item) =
            constraint.of.iter().find(|id| is_own(id)).and_then(|id| sketch_item(resolved, id))
        {
            let Shape::Leader { tip, at } = place.leader(item) else { continue };
            let mut at = tip.lerp(&at, 0.4);
            while glyphs.iter().any(|other| (other.at - at).norm() < 0.4 * place.stand_off) {
                at += sketch.to_world * nalgebra::Vector3::x() * 0.45 * place.stand_off;
            }
            glyphs.push(Glyph { node: node.id.clone(), text: sign(constraint.kind), at });
        }
    }
    (dimensions, glyphs)
}

fn sign(kind: Relation) -> &'static str {
    match kind {
        Relation::Horizontal => "H",
        Relation::Vertical => "V",
        Relation::Parallel => "//",
        Relation::Perpendicular => "90°",
        Relation::Tangent => "tan",
        Relation::Equal => "=",
        Relation::Concentric => "ctr",
        Relation::Midpoint => "mid",
        Relation::Symmetric => "sym",
        Relation::Fixed => "fix",
        _ => "on",
    }
}

/// The dimensions that hold the curve or point behind a face.
pub(super) fn around(scene: &PickScene, face: &Pick, step: &Node, curve: &Id) -> Vec<Dimension> {
    let resolved = &scene.snapshot.resolved;
    let (Some(curve), Some((part, entity))) = (scene.document.node(curve), face.entity()) else {
        return Vec::new();
    };
    let frame = resolved
        .curve(&curve.id)
        .map(|it| it.frame)
        .or_else(|| Some(resolved.point(&curve.id)?.frame));
    let (Some(frame), Some(carried)) = (frame, resolved.placements(&part.node, &step.id).pop())
    else {
        return Vec::new();
    };
    let profile = step.inputs().into_iter().find_map(|id| resolved.profile(id));
    let points =
        profile.iter().flat_map(|it| &it.curves).flat_map(|curve| curve.path().iter().copied());
    let mut place = Placement::around(part.placement * carried.motion * frame, points);
    place.stand_off = place.stand_off.max(0.05 * part.bounds.diagonal());
    // A line's length is held by its ends, which it shares with its neighbours.
    let touches = |id: &Id| {
        let ends =
            scene.document.node(id).filter(|it| matches!(it.op, Op::Line(_))).map(Node::inputs);
        belongs_to(id, curve) || ends.into_iter().flatten().any(|end| belongs_to(end, curve))
    };
    let near =
        constraints(resolved).filter(|(_, it)| it.kind.is_dimension() && it.of.iter().any(touches));
    let mut dimensions: Vec<_> =
        near.take(8).filter_map(|(node, it)| dimension(resolved, node, it, &place)).collect();
    let is_size = |it: &Dimension| it.notation == super::Notation::Diameter;
    if matches!(curve.op, Op::Circle(_)) && !dimensions.iter().any(is_size) {
        dimensions.extend(Dimension::of_slot(
            resolved,
            &Target::field(&curve.id, "radius").slot(0),
            face.spot,
        ));
    }
    let has_carrier = resolved.carrier(&part.node, part.solid.label(entity)).is_some();
    dimensions.retain_mut(|dimension| {
        if is_size(dimension) {
            dimension.shape = across_round(face).unwrap_or(dimension.shape);
        }
        let after = dimension.slot.as_ref().and_then(|slot| nudged(resolved, slot));
        let moves = after.and_then(|after| rate(resolved, &after, part, entity.index)).is_some();
        // A width that leaves this wall where it is and moves the other is this wall's all the same.
        let is_square = matches!((dimension.shape, face.normal()), (Shape::Span { from, to, .. }, Some(normal))
            if (to - from).normalize().dot(&normal).abs() > 0.999);
        dimension.face = (moves || is_square || is_size(dimension)).then(|| face.clone());
        // A circle may give a hole only its centre, and its own size then means nothing.
        moves || !has_carrier || !is_size(dimension)
    });
    dimensions.sort_by_key(|dimension| !is_size(dimension));
    dimensions
}
