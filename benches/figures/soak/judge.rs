//! Holds each step to its definition, at points on both sides of the faces of its inputs and result.

use super::soup::{Soup, Xyz, distance_to_segment, step};
use fastrand::Rng;
use nalgebra::{Isometry3, Point3};
use std::f64::consts::TAU;
use tugcad_model::{Id, Name, Node, Op, Part, Scalar, Snapshot};

/// Points on each side of the faces of each solid.
const SAMPLES: usize = 24;
/// A mitre or a blend between faces that meet at 15° reaches this many sizes from its edge.
const MITRE: f64 = 8.0;

/// Whether a point must be in the result, if the definition says.
type Definition<'a> = Box<dyn Fn(Xyz) -> Option<bool> + 'a>;

pub enum Verdict {
    Right,
    /// The judge has no definition for this operation.
    Unknown,
    Wrong(Xyz),
}

/// `snapshot` has the node and its inputs among its solids.
pub fn judge(snapshot: &Snapshot, node: &Node, random: &mut Rng) -> Verdict {
    let inputs = node.op.consumes().into_iter().map(|id| snapshot.solid(id));
    let (Some(result), Some(inputs)) =
        (snapshot.solid(&node.id), inputs.collect::<Option<Vec<_>>>())
    else {
        return Verdict::Unknown;
    };
    // Four times what a display mesh may stray.
    let sizes = inputs.iter().chain([&result]).map(|part| part.solid.bounds.diagonal());
    let margin = 2e-3 * sizes.fold(0.0, f64::max);
    let soups: Vec<_> = inputs.iter().map(|it| Soup::new(&it.solid, &it.placement)).collect();
    let step_under_test = Step { snapshot, inputs: &inputs, soups: &soups, margin };
    let Some(definition) = step_under_test.definition(&node.op) else { return Verdict::Unknown };
    let made = Soup::new(&result.solid, &Isometry3::identity());
    for soup in soups.iter().chain([&made]) {
        let faces = soup.triangles.last().map_or(0, |last| last.face + 1);
        for _ in 0..SAMPLES.min(3 * faces) {
            // By face first, so that a small wrong face is as likely to be tried as a large one.
            let face = random.usize(..faces);
            let own: Vec<_> = soup.triangles.iter().filter(|it| it.face == face).collect();
            let Some(triangle) = random.choice(own) else { continue };
            let depth = margin * 1.5 * 20f64.powf(random.f64().powi(2));
            for point in [depth, -depth].map(|by| step(triangle.middle, triangle.normal, by)) {
                if let Some(expected) = definition(point)
                    && made.contains(point, margin) == Some(!expected)
                {
                    return Verdict::Wrong(point);
                }
            }
        }
    }
    Verdict::Right
}

struct Step<'a> {
    snapshot: &'a Snapshot,
    inputs: &'a [&'a Part],
    soups: &'a [Soup],
    margin: f64,
}

impl Step<'_> {
    fn number(&self, scalar: &Scalar) -> Option<f64> {
        self.snapshot.resolved.number(scalar)
    }

    fn is_in(&self, input: usize, point: Xyz) -> Option<bool> {
        self.soups[input].contains(point, self.margin)
    }

    fn definition(&self, op: &Op) -> Option<Definition<'_>> {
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
            _ => return None,
        })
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
