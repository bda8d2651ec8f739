//! Choosing faces, edges and vertices by their geometry.

use super::{Solid, X, Y, Z};
use crate::error::{OrError, Result};
use crate::inspect::{Entity, Geometry};
use crate::{Design, Error, Kind, Part};
use nalgebra::Vector3;
use std::collections::HashSet;
use std::sync::Arc;
use tugcad_model::Query;

/// Lengths and directions that differ by less are the same. It is ten times OpenCASCADE's tolerance.
const SAME: f64 = 1e-6;

/// A choice among the faces, edges or vertices of one solid, such as `block.faces().top().edges()`.
///
/// It is made when a builder or [`Design::select`] uses it, on the solid at its own location. A step
/// then keeps the entities' names, and not the choice.
///
/// ```
/// use tugcad::{Design, build::*};
///
/// let mut design = Design::new();
/// let block = design.build(Cuboid::new(40, 20, 10))?;
/// let block = design.build(Cylinder::new(3, 10).at(10, 10, 0).cut_from(&block))?;
/// assert_eq!(design.select(&block.edges().along(Z))?.len(), 4);
/// let mouth = design.select_one(&block.faces().top().edges().round())?;
/// assert_eq!(mouth.geometry().radius(), Some(3.0));
/// # Ok::<(), tugcad::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Selection {
    solid: Solid,
    /// The calls that made it, for messages.
    text: String,
    choose: Choose,
}

type Choose = Arc<dyn Fn(&Part) -> Result<Vec<Entity>> + Send + Sync>;

macro_rules! sides {
    ($($name:ident $doc:literal $axis:expr;)*) => {$(
        #[doc = concat!("Those whose centres are furthest toward ", $doc, ".")]
        pub fn $name(self) -> Self {
            self.best(stringify!($name), |entity| dot(entity.center(), $axis))
        }
    )*};
}

impl Selection {
    pub(super) fn all(solid: &Solid, kind: Kind) -> Self {
        let text = format!("{}.{}()", solid.id(), plural(kind));
        let choose = Arc::new(move |part: &Part| Ok(visible(part.entities(kind))));
        Self { solid: solid.clone(), text, choose }
    }

    /// The solid that it chooses from.
    pub fn solid(&self) -> &Solid {
        &self.solid
    }

    sides! {
        top "+z" Z;
        bottom "−z" [0.0, 0.0, -1.0];
        right "+x" X;
        left "−x" [-1.0, 0.0, 0.0];
        back "+y" Y;
        front "−y" [0.0, -1.0, 0.0];
    }

    /// Those whose centres are furthest in a direction.
    pub fn furthest(self, direction: [f64; 3]) -> Self {
        self.best("furthest", move |entity| dot(entity.center(), unit(direction)))
    }

    /// Those whose centres are nearest to a point.
    pub fn nearest(self, point: [f64; 3]) -> Self {
        self.best("nearest", move |entity| {
            -(Vector3::from(entity.center()) - Vector3::from(point)).norm()
        })
    }

    /// Those of the greatest area or length.
    pub fn largest(self) -> Self {
        self.best("largest", Entity::size)
    }

    /// Those of the least area or length.
    pub fn smallest(self) -> Self {
        self.best("smallest", |entity| -entity.size())
    }

    /// Flat faces.
    pub fn flat(self) -> Self {
        self.keep("flat", |entity| matches!(entity.geometry(), Geometry::Plane { .. }))
    }

    /// Straight edges.
    pub fn straight(self) -> Self {
        self.keep("straight", |entity| matches!(entity.geometry(), Geometry::Line { .. }))
    }

    /// Circles and arcs, and faces on a cylinder, cone, sphere or torus.
    pub fn round(self) -> Self {
        self.keep("round", |entity| {
            let geometry = entity.geometry();
            geometry.radius().is_some() || matches!(geometry, Geometry::Cone { .. })
        })
    }

    /// Round ones of this radius.
    pub fn radius(self, radius: f64) -> Self {
        let fits = move |found: f64| (found - radius).abs() < SAME;
        self.keep("radius", move |entity| entity.geometry().radius().is_some_and(fits))
    }

    /// Straight edges that run along a direction, either way, and round faces whose axes do.
    pub fn along(self, direction: [f64; 3]) -> Self {
        self.keep("along", move |entity| {
            let geometry = entity.geometry();
            let runs = entity.kind() == Kind::Face || matches!(geometry, Geometry::Line { .. });
            let is_parallel =
                |axis| Vector3::from(axis).cross(&Vector3::from(unit(direction))).norm() < SAME;
            runs && geometry.axis().is_some_and(is_parallel)
        })
    }

    /// Flat faces that look this way.
    pub fn facing(self, direction: [f64; 3]) -> Self {
        self.keep("facing", move |entity| {
            matches!(entity.geometry(), Geometry::Plane { normal, .. }
                if (Vector3::from(normal) - Vector3::from(unit(direction))).norm() < SAME)
        })
    }

    /// Those that a step made, alone or with others. A boolean makes the edges where its solids cross.
    pub fn made_by(self, step: &Solid) -> Self {
        let id = step.id().clone();
        self.keep("made_by", move |entity| {
            entity.label().constituents().iter().any(|label| *label.operation() == id)
        })
    }

    /// Those that pass a test of your own.
    pub fn filter(self, test: impl Fn(&Entity) -> bool + Send + Sync + 'static) -> Self {
        self.keep("filter", test)
    }

    /// The faces at the chosen edges or vertices.
    pub fn faces(self) -> Self {
        self.adjacent(Kind::Face)
    }

    /// The edges of the chosen faces, or at the chosen vertices.
    pub fn edges(self) -> Self {
        self.adjacent(Kind::Edge)
    }

    /// The vertices of the chosen faces or edges.
    pub fn vertices(self) -> Self {
        self.adjacent(Kind::Vertex)
    }

    /// These and others of the same solid.
    pub fn or(self, other: Self) -> Self {
        self.combine("or", other, |ours, theirs| visible([ours, theirs].concat()))
    }

    /// These but for others of the same solid.
    pub fn except(self, other: Self) -> Self {
        self.combine("except", other, |mut ours, theirs| {
            let theirs: HashSet<_> = theirs.iter().map(|entity| entity.inner).collect();
            ours.retain(|entity| !theirs.contains(&entity.inner));
            ours
        })
    }

    fn combine(
        self,
        call: &str,
        other: Self,
        join: fn(Vec<Entity>, Vec<Entity>) -> Vec<Entity>,
    ) -> Self {
        let (text, is_alike) =
            (format!("{}.{call}({})", self.text, other.text), self.solid == other.solid);
        let refusal = Error::invalid(format!("`{text}` chooses from two solids"));
        let choose = Arc::new(move |part: &Part| match is_alike {
            true => Ok(join((self.choose)(part)?, (other.choose)(part)?)),
            false => Err(refusal.clone()),
        });
        Self { solid: self.solid, text, choose }
    }

    fn then(
        self,
        call: &str,
        step: impl Fn(Vec<Entity>) -> Vec<Entity> + Send + Sync + 'static,
    ) -> Self {
        let choose = Arc::new(move |part: &Part| (self.choose)(part).map(&step));
        Self { solid: self.solid, text: format!("{}.{call}()", self.text), choose }
    }

    fn keep(self, call: &str, test: impl Fn(&Entity) -> bool + Send + Sync + 'static) -> Self {
        self.then(call, move |entities| entities.into_iter().filter(&test).collect())
    }

    fn best(self, call: &str, score: impl Fn(&Entity) -> f64 + Send + Sync + 'static) -> Self {
        self.then(call, move |mut entities| {
            let best = entities.iter().map(&score).fold(f64::NEG_INFINITY, f64::max);
            entities.retain(|entity| score(entity) > best - SAME);
            entities
        })
    }

    fn adjacent(self, kind: Kind) -> Self {
        self.then(plural(kind), move |entities| {
            visible(entities.iter().flat_map(|entity| entity.adjacent(kind)).collect())
        })
    }
}

impl std::fmt::Debug for Selection {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.text)
    }
}

impl Design {
    /// The entities that a selection chooses, which may be none.
    pub fn select(&mut self, selection: &Selection) -> Result<Vec<Entity>> {
        let id = self.find::<Solid>(&selection.solid)?.0.0;
        // A part is taken from the model, so that a hold on it is one on that model.
        let is_part = self.resolved().parts().iter().any(|part| part.id == id && part.node == id);
        let query = if is_part { Query::measured() } else { Query::measured().only([id.clone()]) };
        let snapshot = self.inner.evaluate(query).or_error()?;
        let solid = snapshot.solid(&id).ok_or_else(|| {
            let cause = snapshot.problem(&id).map_or("it is empty", |problem| &problem.message);
            Error::NotFound(format!("`{id}` has no solid to choose from: {cause}"))
        })?;
        (selection.choose)(&Part::new(solid.into(), &snapshot))
    }

    /// The one entity that a selection chooses. It is an error if there are more or none.
    pub fn select_one(&mut self, selection: &Selection) -> Result<Entity> {
        match &self.select_some(selection)?[..] {
            [only] => Ok(only.clone()),
            several => {
                let first: Vec<_> =
                    several.iter().take(3).map(|it| it.name().to_string()).collect();
                let (count, first) = (several.len(), first.join(", "));
                Err(Error::Ambiguous(format!(
                    "`{selection:?}` chooses {count} where one is needed, such as {first}"
                )))
            }
        }
    }

    pub(super) fn select_some(&mut self, selection: &Selection) -> Result<Vec<Entity>> {
        let chosen = Some(self.select(selection)?).filter(|chosen| !chosen.is_empty());
        chosen.ok_or_else(|| Error::NotFound(format!("`{selection:?}` chooses nothing")))
    }
}

/// Each once, and without seams.
fn visible(mut entities: Vec<Entity>) -> Vec<Entity> {
    let mut seen = HashSet::new();
    entities.retain(|entity| !entity.is_seam() && seen.insert(entity.inner));
    entities
}

fn plural(kind: Kind) -> &'static str {
    match kind {
        Kind::Face => "faces",
        Kind::Edge => "edges",
        Kind::Vertex => "vertices",
    }
}

fn dot(one: [f64; 3], other: [f64; 3]) -> f64 {
    Vector3::from(one).dot(&Vector3::from(other))
}

/// Not a number for a zero vector, which then chooses nothing.
fn unit(direction: [f64; 3]) -> [f64; 3] {
    Vector3::from(direction).normalize().into()
}
