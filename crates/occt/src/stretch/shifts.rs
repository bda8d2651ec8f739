//! How far each vertex of the inputs has gone, and so how far each of the result must.

use crate::{EdgeCurve, Item, Kind, Shape, ShapeWithHistory, ffi};
use nalgebra::Vector3;

/// Places this close are one, in millimetres: a tenth of OpenCASCADE's tolerance.
const NOISE: f64 = 1e-8;
/// What a stretch brings closer than this is left to OpenCASCADE, in millimetres.
pub(super) const CLEARANCE: f64 = 1e-4;

pub(super) struct Stretch {
    /// A unit vector.
    pub(super) along: Vector3<f64>,
    longest: f64,
}

/// A shape before a stretch.
pub(super) struct Shifted<'a> {
    pub(super) shape: &'a Shape,
    /// How far each vertex goes. Those that go together have the very same number.
    pub(super) shifts: Vec<f64>,
    /// Whether each face is a wall.
    pub(super) walls: Vec<bool>,
}

impl Stretch {
    /// The stretch that turns each old shape into the new one. With no motion at all there is none.
    pub(super) fn between<'a>(
        old: &'a [Shape],
        new: &[&Shape],
    ) -> Option<(Option<Self>, Vec<Shifted<'a>>)> {
        let pairs = || old.iter().zip(new.iter().copied());
        let is_alike = |(old, new): (&Shape, &Shape)| {
            std::ptr::eq(old.topology(), new.topology()) || old.topology() == new.topology()
        };
        if old.len() != new.len() || !pairs().all(is_alike) {
            return None;
        }
        let motions: Vec<_> = pairs().map(|(old, new)| motions(old, new)).collect();
        let furthest = motions.iter().flatten().max_by(|a, b| a.amax().total_cmp(&b.amax()))?;
        let along = furthest.map(|part| if part.abs() < NOISE { 0.0 } else { part });
        let longest = along.norm();
        let stretch = Self { along: along.try_normalize(0.0).unwrap_or(Vector3::z()), longest };

        let (mut levels, mut all) = (vec![0.0], Vec::new());
        for ((old, new), motions) in pairs().zip(&motions) {
            let shifts = motions.iter().map(|motion| stretch.level(motion, &mut levels));
            let shifts = shifts.collect::<Option<_>>()?;
            let shifted = Shifted { shape: old, shifts, walls: stretch.walls(old)? };
            let along = (&stretch.along).into();
            let matches = || ffi::is_stretched(old.raw(), new.raw(), along, &shifted.shifts, NOISE);
            if !(old.is(new) || (shifted.is_sound(&stretch) && matches().ok()?)) {
                return None;
            }
            all.push(shifted);
        }
        Some(((longest > 0.0).then_some(stretch), all))
    }

    /// How far a motion goes along, as one of `levels`. None if it goes another way.
    fn level(&self, motion: &Vector3<f64>, levels: &mut Vec<f64>) -> Option<f64> {
        let shift = motion.dot(&self.along);
        if (motion - self.along * shift).amax() > NOISE {
            return None;
        }
        let known = levels.iter().copied().find(|level| (level - shift).abs() <= NOISE);
        levels.extend(known.is_none().then_some(shift));
        known.or(Some(shift))
    }

    fn walls(&self, shape: &Shape) -> Option<Vec<bool>> {
        let leans = ffi::leans(shape.raw(), (&self.along).into()).ok()?;
        Some(leans.into_iter().map(|lean| lean * self.longest.max(1.0) <= NOISE).collect())
    }

    /// A cap of the result goes with what it came from, and takes its vertices along.
    pub(super) fn of_result<'a>(
        &self,
        made: &'a ShapeWithHistory,
        inputs: &[Shifted<'_>],
    ) -> Option<Shifted<'a>> {
        let (shape, topology) = (&made.shape, made.shape.topology());
        let inherited = |item: Item| {
            let origins = made.origins(item).iter();
            agreed(origins.map(|origin| inputs[origin.input].rigid_shift(origin.item)))
        };
        let walls = self.walls(shape)?;
        let mut shifts = vec![None; shape.count(Kind::Vertex)];
        for cap in shape.items(Kind::Face).filter(|face| !walls[face.index]) {
            let shift = inherited(cap)?;
            for vertex in corners(shape, cap) {
                if *shifts[vertex].get_or_insert(shift) != shift {
                    return None;
                }
            }
        }
        let among_walls = |vertex: usize| {
            let kept = |item: Item| made.kept(item).map(|it| (it.input, it.item));
            let is_level = |edge: &&usize| !self.runs_along(shape, **edge);
            let edges = topology.edges_of_vertex(vertex).iter().filter(is_level);
            let sources =
                kept(Item::vertex(vertex)).chain(edges.flat_map(|&edge| kept(Item::edge(edge))));
            agreed(sources.map(|(input, item)| inputs[input].rigid_shift(item)))
        };
        let shifts = shifts.into_iter().enumerate();
        let shifts = shifts.map(|(vertex, shift)| shift.or_else(|| among_walls(vertex)));
        Some(Shifted { shape, shifts: shifts.collect::<Option<_>>()?, walls })
            .filter(|result| result.is_sound(self))
    }

    fn runs_along(&self, shape: &Shape, edge: usize) -> bool {
        matches!(shape.edge_geometry(edge), EdgeCurve::Line { from, to }
            if (to - from).normalize().cross(&self.along).norm() * self.longest.max(1.0) <= NOISE)
    }
}

impl Shifted<'_> {
    /// How far an entity goes, if all of it goes together.
    pub(super) fn rigid_shift(&self, item: Item) -> Option<f64> {
        let shift = |vertex: usize| Some(self.shifts[vertex]);
        match item.kind {
            Kind::Vertex => shift(item.index),
            Kind::Edge => agreed(
                self.shape.topology().vertices_of_edge(item.index).iter().copied().map(shift),
            ),
            // `is_sound` has seen to it that a cap's corners agree.
            Kind::Face if !self.walls[item.index] => shift(corners(self.shape, item).next()?),
            Kind::Face => agreed(corners(self.shape, item).map(shift)),
        }
    }

    /// Whether each edge that changes its length is a line between walls, and keeps some length.
    /// Each cap must also move as one, even where its loops are not joined.
    fn is_sound(&self, stretch: &Stretch) -> bool {
        let (shape, topology) = (self.shape, self.shape.topology());
        let stretches = |edge: usize| match *topology.vertices_of_edge(edge) {
            [from, to] if self.shifts[from] != self.shifts[to] => {
                let length =
                    (shape.vertex_point(to) - shape.vertex_point(from)).dot(&stretch.along);
                let left = (length + self.shifts[to] - self.shifts[from]) * length.signum();
                left > CLEARANCE && stretch.runs_along(shape, edge)
            }
            _ => true,
        };
        let is_rigid =
            |cap: Item| agreed(corners(shape, cap).map(|it| Some(self.shifts[it]))).is_some();
        (0..shape.count(Kind::Edge)).all(stretches)
            && shape.items(Kind::Face).all(|face| self.walls[face.index] || is_rigid(face))
    }
}

fn motions(old: &Shape, new: &Shape) -> Vec<Vector3<f64>> {
    let motion = |vertex| match old.is(new) {
        true => Vector3::zeros(),
        false => new.vertex_point(vertex) - old.vertex_point(vertex),
    };
    (0..old.count(Kind::Vertex)).map(motion).collect()
}

fn corners(shape: &Shape, face: Item) -> impl Iterator<Item = usize> {
    let topology = shape.topology();
    let edges = topology.edges_of_face(face.index).iter();
    edges.flat_map(|&edge| topology.vertices_of_edge(edge)).copied()
}

/// The one number that they all are, if there are any.
fn agreed(mut shifts: impl Iterator<Item = Option<f64>>) -> Option<f64> {
    let first = shifts.next()?;
    first.filter(|_| shifts.all(|shift| shift == first))
}
