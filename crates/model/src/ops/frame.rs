//! A plane that rides on vertices, edges, faces and sketch curves.

use super::prelude::*;
use crate::EntityGeometry;
use crate::frame;
use crate::{Axis, Curve, EdgeCurve, PlaneCurve, Surface};

/// Something that has a place, and mostly a direction.
///
/// | what | place | direction |
/// |---|---|---|
/// | a vertex or a point | itself | none |
/// | a straight edge or a line | its middle | along it |
/// | a round edge, an arc or a circle | its centre | its axis |
/// | any edge or curve, with `along` | that point of it | its tangent there |
/// | a flat face | its centroid | its normal |
/// | a round face | the origin of its axis | its axis |
/// | a plane or an axis | its origin | its normal or its direction |
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Spot {
    /// A point, curve, plane or axis, or the solid that holds `name`.
    #[field(node(Point, Curve, Plane, Axis, Solid))]
    pub of: Id,
    /// A vertex, edge or face.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(entity(Face, Edge, Vertex), of = "of")]
    pub name: Option<Name>,
    /// How far along an edge or curve, from 0 at its start to 1 at its end. Along an axis or a
    /// normal it is in millimetres.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(ratio)]
    pub along: Option<Scalar>,
}

/// A plane whose origin and axes are taken from other geometry.
///
/// A direction is given by one spot (its own), two (from the first to the second), or three (square
/// to the plane through them).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Frame {
    /// The origin is the mean of these places.
    pub origin: Vec<Spot>,
    /// Faces or planes onto which the origin is then moved.
    #[serde(default, skip_serializing_if = "is_default")]
    pub onto: Vec<Spot>,
    /// The normal. If left out: that of the one surface in `onto`, or along the line where two
    /// meet, or else z.
    #[serde(default, skip_serializing_if = "is_default")]
    pub normal: Vec<Spot>,
    /// The direction that is projected onto the plane to give its u axis.
    #[serde(default, skip_serializing_if = "is_default")]
    pub x: Vec<Spot>,
    /// The plane slides along its normal until it passes through this place.
    #[serde(default, skip_serializing_if = "is_default")]
    pub through: Option<Spot>,
}

impl Operation for Frame {
    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let places = anchors(&self.origin, scope)?;
        if places.is_empty() {
            return Err("its origin names nothing".into());
        }
        let sum: Vector3<f64> = places.iter().map(|anchor| anchor.place.coords).sum();
        let surfaces = self.onto.iter().map(|spot| spot.surface(scope));
        let surfaces = surfaces.collect::<Outcome<Vec<_>>>()?;
        let (mut origin, across) = project((sum / places.len() as f64).into(), &surfaces)?;
        let normal = direction(&anchors(&self.normal, scope)?)?.unwrap_or(across);
        if let Some(spot) = &self.through {
            origin += normal * normal.dot(&(spot.anchor(scope)?.place - origin));
        }
        let x = direction(&anchors(&self.x, scope)?)?;
        Ok(Value::Plane(frame(origin, normal, x).ok_or("its x is parallel to its normal")?))
    }
}

/// A [`Spot`], resolved.
struct Anchor {
    place: Point3<f64>,
    direction: Option<Vector3<f64>>,
}

impl Anchor {
    fn of_frame(frame: Isometry3<f64>) -> Self {
        Self { place: frame * Point3::origin(), direction: Some(frame * Vector3::z()) }
    }

    fn moved(self, motion: &Isometry3<f64>) -> Self {
        Self { place: motion * self.place, direction: self.direction.map(|along| motion * along) }
    }
}

fn anchors(spots: &[Spot], scope: &dyn Scope) -> Outcome<Vec<Anchor>> {
    spots.iter().map(|spot| spot.anchor(scope)).collect()
}

fn direction(anchors: &[Anchor]) -> Outcome<Option<Vector3<f64>>> {
    let direction = match anchors {
        [] => return Ok(None),
        [only] => only.direction.ok_or("a lone point gives no direction")?,
        [from, to] => to.place - from.place,
        [a, b, c] => (b.place - a.place).cross(&(c.place - a.place)),
        _ => return Err("a direction takes at most three spots".into()),
    };
    Ok(Some(direction.try_normalize(1e-9).ok_or("its points coincide or are in a line")?))
}

/// The nearest point on some surfaces, with the normal of one or the line where two meet.
fn project(point: Point3<f64>, surfaces: &[Carrier]) -> Outcome<(Point3<f64>, Vector3<f64>)> {
    match surfaces {
        [] => Ok((point, Vector3::z())),
        [only] => {
            let (height, normal) = only.distance(&point);
            Ok((point - normal * height, normal))
        }
        [first, second] => {
            let ((a, m), (b, n)) = (first.distance(&point), second.distance(&point));
            let line = m.cross(&n);
            let along = line.try_normalize(1e-9).ok_or("the surfaces in `onto` are parallel")?;
            Ok((point - (n * a - m * b).cross(&line) / line.norm_squared(), along))
        }
        _ => Err("`onto` takes at most two surfaces".into()),
    }
}

impl Spot {
    fn surface(&self, scope: &dyn Scope) -> Outcome<Carrier> {
        match &self.name {
            Some(face) => Ok(scope.face(&self.of, face)?.moved(&scope.location(&self.of)?)),
            None => Ok(Carrier::plane(scope.plane(&self.of)?)),
        }
    }

    fn anchor(&self, scope: &dyn Scope) -> Outcome<Anchor> {
        let along = self.along.as_ref().map(|along| scope.number(along)).transpose()?;
        let Some(name) = &self.name else {
            return Ok(match scope.value(&self.of)? {
                Value::Plane(_) | Value::Axis(_) => {
                    let Axis { origin, direction } = scope.axis(&self.of)?;
                    Anchor {
                        place: origin + direction * along.unwrap_or(0.0),
                        direction: Some(direction),
                    }
                }
                Value::Point(point) => Anchor { place: point.position(), direction: None },
                Value::Curve(curve) => on_curve(&curve, along).moved(&curve.frame),
                _ => return Err(scope.wrong_type(&self.of, "a point, curve, plane or axis")),
            });
        };
        let own = match scope.entity_geometry(&self.of, name)? {
            EntityGeometry::Vertex(place) => Anchor { place, direction: None },
            EntityGeometry::Edge { curve, ends } => on_edge(curve, ends, along),
            EntityGeometry::Face(surface) => {
                on_face(surface).ok_or_else(|| format!("{name} has no centre or axis"))?
            }
        };
        Ok(own.moved(&scope.location(&self.of)?))
    }
}

fn on_face(surface: Surface) -> Option<Anchor> {
    match surface {
        Surface::Plane { frame } | Surface::Sphere { frame, .. } => Some(Anchor::of_frame(frame)),
        _ => Axis::of_surface(&surface)
            .map(|axis| Anchor { place: axis.origin, direction: Some(axis.direction) }),
    }
}

/// A free-form edge counts as its chord.
fn on_edge(curve: EdgeCurve, ends: [Point3<f64>; 2], along: Option<f64>) -> Anchor {
    match curve {
        EdgeCurve::Line { from, to } => on_path(&[from, to], along),
        EdgeCurve::Circle { frame, radius, angles } => on_conic(frame, [radius; 2], angles, along),
        EdgeCurve::Ellipse { frame, radii, angles } => on_conic(frame, radii, angles, along),
        _ => on_path(&ends, along),
    }
}

fn on_curve(curve: &PlaneCurve, along: Option<f64>) -> Anchor {
    let path: Vec<_> = curve.path().iter().map(|at| Point3::new(at.x, at.y, 0.0)).collect();
    match (&curve.curve, curve.circle().zip(curve.angles())) {
        (_, Some(((center, radius), angles))) => {
            on_conic(Isometry3::translation(center.x, center.y, 0.0), [radius; 2], angles, along)
        }
        (Curve::Ellipse { frame, .. } | Curve::EllipseArc { frame, .. }, _) if along.is_none() => {
            Anchor::of_frame(*frame)
        }
        _ => on_path(&path, along),
    }
}

fn on_conic(
    frame: Isometry3<f64>,
    [a, b]: [f64; 2],
    [start, end]: [f64; 2],
    along: Option<f64>,
) -> Anchor {
    let Some(along) = along else { return Anchor::of_frame(frame) };
    let (sin, cos) = (start + (end - start) * along).sin_cos();
    let tangent = Vector3::new(-a * sin, b * cos, 0.0) * (end - start).signum();
    Anchor { place: Point3::new(a * cos, b * sin, 0.0), direction: Some(tangent) }.moved(&frame)
}

fn on_path(path: &[Point3<f64>], along: Option<f64>) -> Anchor {
    let reach = along.unwrap_or(0.5) * path.len().saturating_sub(1) as f64;
    let index = (reach as usize).min(path.len().saturating_sub(2));
    match path[index..] {
        [from, to, ..] => Anchor {
            place: from + (to - from) * (reach - index as f64),
            direction: Some(to - from),
        },
        _ => Anchor { place: path.first().copied().unwrap_or_default(), direction: None },
    }
}
