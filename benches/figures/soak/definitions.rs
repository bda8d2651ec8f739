//! Which points each operation's result must hold.

use super::soup::{Soup, Xyz, distance_to_segment};
use nalgebra::{Isometry3, Point3, Vector3};
use std::f64::consts::TAU;
use tugcad_model::ops::Extrude;
use tugcad_model::{Id, Name, Op, Part, Scalar, Snapshot};

/// A mitre or a blend between faces that meet at 15° reaches this many sizes from its edge.
const MITRE: f64 = 8.0;

/// Whether a point must be in the result, if the definition says.
type Definition<'a> = Box<dyn Fn(Xyz) -> Option<bool> + 'a>;

pub struct Step<'a> {
    pub snapshot: &'a Snapshot,
    pub inputs: &'a [&'a Part],
    pub soups: &'a [Soup],
    pub margin: f64,
}

impl Step<'_> {
    fn number(&self, scalar: &Scalar) -> Option<f64> {
        self.snapshot.resolved.number(scalar)
    }

    fn is_in(&self, input: usize, point: Xyz) -> Option<bool> {
        self.soups[input].contains(point, self.margin)
    }

    pub fn definition(&self, op: &Op) -> Option<Definition<'_>> {
        let both = |combine: fn(bool, bool) -> bool| -> Definition<'_> {
            Box::new(move |at| Some(combine(self.is_in(0, at)?, self.is_in(1, at)?)))
        };
        Some(match op {
            Op::Fuse(_) => both(|a, b| a || b),
            Op::Cut(_) => both(|a, b| a && !b),
            Op::Common(_) => both(|a, b| a && b),
            Op::Fillet(fillet) => self.blend(&fillet.edges, self.number(&fillet.radius)?),
            Op::Chamfer(chamfer) => self.blend(&chamfer.edges, self.number(&chamfer.distance)?),
            Op::Shell(shell) => {
                self.shell(&shell.faces, self.number(&shell.thickness)?, shell.outward)
            }
            Op::Offset(offset) => self.offset(self.number(&offset.distance)?),
            Op::LinearPattern(row) if row.features.is_empty() => {
                let along = self.snapshot.resolved.axis(row.axis.as_ref()?)?.direction;
                let spacing = self.number(row.spacing.as_ref()?)?;
                self.copies(&row.count, move |index| (along * spacing * index).into())?
            }
            Op::CircularPattern(ring) if ring.features.is_empty() => {
                let (axis, count) = (self.axis(&ring.axis)?, self.number(&ring.count)?.round());
                self.copies(&ring.count, move |index| axis.turn(TAU * index / count))?
            }
            Op::CircularPattern(ring) => {
                self.repeated_cut(&ring.features, &ring.axis, &ring.count)?
            }
            Op::Mirror(mirror) if mirror.features.is_empty() => {
                let plane = self.snapshot.resolved.plane(&mirror.plane)?;
                Box::new(move |at| {
                    let mut image = plane.inverse_transform_point(&at.into());
                    image.z = -image.z;
                    Some(self.is_in(0, at)? | self.is_in(0, (plane * image).into())?)
                })
            }
            Op::Extrude(extrude) => self.post(extrude)?,
            primitive => self.primitive(primitive)?,
        })
    }

    fn primitive(&self, op: &Op) -> Option<Definition<'_>> {
        let cone = |sizes: [&Scalar; 3]| -> Option<Definition<'_>> {
            let [bottom, top, height] = sizes.map(|size| self.number(size));
            let (bottom, top, height) = (bottom?, top?, height?);
            let radius = move |z: f64| bottom + (top - bottom) * z / height;
            Some(Box::new(move |[x, y, z]| Some(z > 0.0 && z < height && x.hypot(y) < radius(z))))
        };
        let ring = |radius: f64, tube: f64| -> Definition<'_> {
            Box::new(move |[x, y, z]| Some((x.hypot(y) - radius).hypot(z) < tube))
        };
        match op {
            Op::Box(cuboid) => {
                let size =
                    cuboid.size.iter().map(|it| self.number(it)).collect::<Option<Vec<_>>>()?;
                Some(Box::new(move |at| Some((0..3).all(|i| at[i] > 0.0 && at[i] < size[i]))))
            }
            Op::Cylinder(rod) => cone([&rod.radius, &rod.radius, &rod.height]),
            Op::Cone(it) => cone([&it.radius, &it.top_radius, &it.height]),
            Op::Sphere(ball) => Some(ring(0.0, self.number(&ball.radius)?)),
            Op::Torus(it) => Some(ring(self.number(&it.radius)?, self.number(&it.tube_radius)?)),
            _ => None,
        }
    }

    /// A disc carried along its normal until it meets the next face.
    fn post(&self, extrude: &Extrude) -> Option<Definition<'_>> {
        let (document, resolved) = (self.snapshot.document(), &self.snapshot.resolved);
        let until =
            extrude.until.as_ref().filter(|it| it.next && it.offset.number() == Some(0.0))?;
        let Op::Profile(profile) = &document.node(&extrude.profile)?.op else { return None };
        let Op::Circle(circle) = &document.node(profile.curves.first()?)?.op else { return None };
        let Op::Point(center) = &document.node(&circle.center)?.op else { return None };
        let (plane, middle) = (resolved.plane(&center.plane)?, resolved.point(&circle.center)?.at);
        let (radius, limit) =
            (self.number(&circle.radius)?, self.snapshot.solid(until.solid.as_ref()?)?);
        let limit = Soup::new(&limit.solid, &limit.placement);
        Some(Box::new(move |at| {
            let local = plane.inverse_transform_point(&at.into());
            if (local.xy() - middle).norm() > radius || local.z < 0.0 {
                return Some(false);
            }
            // A line that grazes a face is not judged, and neither is a start within the solid.
            let back = plane * -Vector3::z();
            let is_clear = |aside: Vector3<f64>| {
                let from = Point3::from(at) + plane * aside * self.margin;
                let start = from + back * local.z;
                (!limit.contains(start.into(), self.margin)?)
                    .then(|| limit.crossings(from.into(), back.into(), local.z) == 0)
            };
            let [x, y] = [Vector3::x(), Vector3::y()];
            let all = [x, y, -x, -y].map(is_clear);
            all[0].filter(|_| all.iter().all(|it| *it == all[0]))
        }))
    }

    /// In the input, and in no copy of one cut's tool.
    fn repeated_cut(&self, features: &[Id], axis: &Id, count: &Scalar) -> Option<Definition<'_>> {
        let [feature] = features else { return None };
        let Op::Cut(cut) = &self.snapshot.document().node(feature)?.op else { return None };
        let (tool, axis) = (self.snapshot.solid(&cut.b)?, self.axis(axis)?);
        let (tool, count) = (Soup::new(&tool.solid, &tool.placement), self.number(count)?.round());
        Some(Box::new(move |at| {
            let back = |index| axis.turn(-TAU * f64::from(index) / count) * Point3::from(at);
            let each =
                (1..count as u32).map(|index| tool.contains(back(index).into(), self.margin));
            Some(self.is_in(0, at)? && !each.collect::<Option<Vec<_>>>()?.contains(&true))
        }))
    }

    fn axis(&self, id: &Id) -> Option<tugcad_model::Axis> {
        self.snapshot.resolved.axis(id)
    }

    /// In any copy.
    fn copies(
        &self,
        count: &Scalar,
        place: impl Fn(f64) -> Isometry3<f64>,
    ) -> Option<Definition<'_>> {
        let count = self.number(count)?.round() as usize;
        let places: Vec<_> = (0..count).map(|index| place(index as f64).inverse()).collect();
        Some(Box::new(move |at| {
            let each = places.iter().map(|back| self.is_in(0, (back * Point3::from(at)).into()));
            Some(each.collect::<Option<Vec<_>>>()?.contains(&true))
        }))
    }

    /// As the input, except near the edges that the named ones lead to.
    fn blend(&self, names: &[Name], size: f64) -> Definition<'_> {
        let Part { solid, place, .. } = self.inputs[0];
        let named = names.iter().flat_map(|name| solid.resolve(name));
        let mut faces: Vec<_> = named.flat_map(|entity| solid.faces_at(entity)).collect();
        let (mut edges, mut next) = (Vec::new(), 0);
        while let Some(&face) = faces.get(next) {
            for &edge in solid.topology.edges_of_face(face) {
                // A blend runs on along smooth edges, and only a curved edge can start a bend.
                let is_new = !edges.contains(&edge);
                edges.extend(is_new.then_some(edge));
                if is_new && solid.edges[edge].curve.name() != "line" {
                    faces.extend(solid.topology.faces_of_edge(edge));
                }
            }
            next += 1;
        }
        let lines = edges.iter().flat_map(|&edge| solid.edges[edge].polyline.points.windows(2));
        let lines: Vec<[Xyz; 2]> =
            lines.map(|ends| [0, 1].map(|end| (place.placement * ends[end]).into())).collect();
        Box::new(move |at| {
            let is_near = |&[from, to]: &[Xyz; 2]| distance_to_segment(at, from, to) < MITRE * size;
            if lines.iter().any(is_near) { None } else { self.is_in(0, at) }
        })
    }

    /// Whether a point is within `thickness` of the faces that `counts`. A mitre reaches further.
    fn is_within(&self, at: Xyz, thickness: f64, counts: impl Fn(usize) -> bool) -> Option<bool> {
        let far = MITRE * thickness + self.margin;
        let distance = self.soups[0].distance(at, far, counts);
        match distance < thickness - self.margin {
            true => Some(true),
            false => (distance >= far).then_some(false),
        }
    }

    /// On the wall's side of the skin, and within the thickness of it.
    fn shell(&self, openings: &[Name], thickness: f64, outward: bool) -> Definition<'_> {
        let solid = &self.inputs[0].solid;
        let open: Vec<_> =
            openings.iter().flat_map(|name| solid.resolve(name)).map(|face| face.index).collect();
        Box::new(move |at| {
            if self.is_in(0, at)? == outward {
                return Some(false);
            }
            let to_opening = self.soups[0].distance(at, 2.0 * thickness, |it| open.contains(&it));
            let is_wall = self.is_within(at, thickness, |face| !open.contains(&face))?;
            // A rim may be cut at a slant.
            (!is_wall || to_opening >= 1.5 * thickness).then_some(is_wall)
        })
    }

    fn offset(&self, distance: f64) -> Definition<'_> {
        Box::new(move |at| {
            let is_inside = self.is_in(0, at)?;
            if is_inside == (distance > 0.0) {
                return Some(is_inside);
            }
            Some(self.is_within(at, distance.abs(), |_| true)? != is_inside)
        })
    }
}
