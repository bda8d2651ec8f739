//! Drawing points, curves and constraints on a plane.

use super::recipe::{Input, Nodes, Recipe};
use super::{Constraint, Curve, Dimension, Element, Plane, Point, Relation, Selection, Value};
use crate::error::Result;
use crate::{Design, Id};
use serde_json::json;

/// Draws on one plane, inside [`Design::sketch`].
pub struct Sketcher {
    plane: Plane,
    nodes: Nodes,
    recipes: Vec<Recipe>,
    is_construction: bool,
}

/// Where a curve starts, ends or has its centre: a [`Point`] that is drawn already, or `(u, v)` or
/// `[u, v]` for a new one. The constraints may move a coordinate that is a number, but not one that is
/// an expression.
#[derive(Clone, Debug)]
pub struct Spot(Place);

#[derive(Clone, Debug)]
enum Place {
    Drawn(Point),
    New([Value; 2]),
}

impl<U: Into<Value>, V: Into<Value>> From<(U, V)> for Spot {
    fn from((u, v): (U, V)) -> Self {
        Self(Place::New([u.into(), v.into()]))
    }
}

impl<T: Into<Value>> From<[T; 2]> for Spot {
    fn from(coordinates: [T; 2]) -> Self {
        Self(Place::New(coordinates.map(Into::into)))
    }
}

impl From<&Point> for Spot {
    fn from(point: &Point) -> Self {
        Self(Place::Drawn(point.clone()))
    }
}

impl Design {
    /// Adds what `draw` draws on a plane, as one undo step, and returns what that returns.
    ///
    /// ```
    /// use tugcad::{Design, build::*};
    ///
    /// let mut design = Design::new();
    /// let width = design.parameter("width", 50)?;
    /// let outline = design.sketch(&Plane::xy(), |sketch| {
    ///     let sides = sketch.rectangle((0, 0), (40, 30));
    ///     sketch.dimension(Dimension::Distance, &[&sides[0]], &width);
    ///     sketch.constrain(Relation::Equal, &[&sides[0], &sides[1]]);
    ///     sides
    /// })?;
    /// design.build(Extrude::new(&outline, 2))?;
    /// assert!((design.model()?.parts()[0].volume() - 5000.0).abs() < 1e-6);
    /// # Ok::<(), tugcad::Error>(())
    /// ```
    pub fn sketch<T>(&mut self, plane: &Plane, draw: impl FnOnce(&mut Sketcher) -> T) -> Result<T> {
        let nodes = Nodes::new(self.inner.document());
        let mut sketcher =
            Sketcher { plane: plane.clone(), nodes, recipes: Vec::new(), is_construction: false };
        let drawn = draw(&mut sketcher);
        let Sketcher { mut nodes, recipes, .. } = sketcher;
        for recipe in recipes {
            recipe.add_to(self, &mut nodes)?;
        }
        self.apply("sketch", &[nodes.edit()]).map(|()| drawn)
    }
}

impl Sketcher {
    /// A point.
    pub fn point(&mut self, at: impl Into<Spot>) -> Point {
        match at.into().0 {
            Place::Drawn(point) => point,
            Place::New(at) => {
                let point = Recipe::new("point").with("plane", self.plane.id());
                Point(self.add("point", point.with("at", Input::vector(at))))
            }
        }
    }

    /// A straight line.
    pub fn line(&mut self, from: impl Into<Spot>, to: impl Into<Spot>) -> Curve {
        self.curve("line", [("from", from.into()), ("to", to.into())], |line| line)
    }

    /// An arc through three points.
    pub fn arc(
        &mut self,
        from: impl Into<Spot>,
        through: impl Into<Spot>,
        to: impl Into<Spot>,
    ) -> Curve {
        let spots = [("from", from.into()), ("through", through.into()), ("to", to.into())];
        self.curve("arc", spots, |arc| arc)
    }

    /// A circle.
    pub fn circle(&mut self, center: impl Into<Spot>, radius: impl Into<Value>) -> Curve {
        self.curve("circle", [("center", center.into())], |it| {
            it.with("radius", Input::value(radius))
        })
    }

    /// An ellipse, by its centre and one end of its major axis.
    pub fn ellipse(
        &mut self,
        center: impl Into<Spot>,
        major: impl Into<Spot>,
        minor_radius: impl Into<Value>,
    ) -> Curve {
        let spots = [("center", center.into()), ("major", major.into())];
        self.curve("ellipse", spots, |it| it.with("minor_radius", Input::value(minor_radius)))
    }

    /// A smooth curve through some points, which may be `closed` from the last to the first.
    pub fn spline(
        &mut self,
        through: impl IntoIterator<Item = impl Into<Spot>>,
        closed: bool,
    ) -> Curve {
        let points: Vec<_> = through.into_iter().map(|spot| self.point(spot)).collect();
        let spline =
            Recipe::new("spline").with("through", Input::ids(points.iter().map(Point::id)));
        let spline = spline.with("closed", closed).with("construction", self.is_construction);
        Curve::new(self.add("spline", spline), points)
    }

    /// Lines from each corner to the next, and from the last back to the first.
    pub fn polygon(&mut self, corners: impl IntoIterator<Item = impl Into<Spot>>) -> Vec<Curve> {
        let points: Vec<_> = corners.into_iter().map(|spot| self.point(spot)).collect();
        let sides = points.iter().zip(points.iter().cycle().skip(1));
        sides.map(|(from, to)| self.line(from, to)).collect()
    }

    /// Four lines that stay horizontal and vertical, between two opposite corners. The first runs
    /// along u from `corner`.
    pub fn rectangle(
        &mut self,
        corner: (impl Into<Value>, impl Into<Value>),
        opposite: (impl Into<Value>, impl Into<Value>),
    ) -> Vec<Curve> {
        let [left, low, right, high] =
            [corner.0.into(), corner.1.into(), opposite.0.into(), opposite.1.into()];
        let sides = self.polygon([(&left, &low), (&right, &low), (&right, &high), (&left, &high)]);
        for (side, relation) in
            sides.iter().zip([Relation::Horizontal, Relation::Vertical].repeat(2))
        {
            self.constrain(relation, &[side]);
        }
        sides
    }

    /// Draws curves that guide the sketch and are left out of profiles.
    pub fn construction<T>(&mut self, draw: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.is_construction, true);
        let drawn = draw(self);
        self.is_construction = before;
        drawn
    }

    /// Keeps a relation between some elements.
    pub fn constrain(&mut self, relation: Relation, of: &[&dyn Element]) -> Constraint {
        Constraint(self.add("constraint", constraint(json!(relation), of)))
    }

    /// Keeps a length or an angle. Its target is `ID.value`, or for an angle `ID.degrees`.
    pub fn dimension(
        &mut self,
        dimension: Dimension,
        of: &[&dyn Element],
        value: impl Into<Value>,
    ) -> Constraint {
        let is_angle = matches!(dimension, Dimension::Angle | Dimension::SignedAngle);
        let field = if is_angle { "degrees" } else { "value" };
        let recipe = constraint(json!(dimension), of).with(field, Input::value(value));
        Constraint(self.add("dimension", recipe))
    }

    /// Keeps a point or a curve on the projection of one vertex, edge or face of a solid.
    pub fn follow(&mut self, element: &dyn Element, entity: Selection) -> Constraint {
        let external =
            Recipe::new("external").with("of", &**element).with("from", entity.solid().id());
        Constraint(self.add("external", external.with("name", Input::Name(entity))))
    }

    fn curve<const N: usize>(
        &mut self,
        type_name: &str,
        spots: [(&str, Spot); N],
        finish: impl FnOnce(Recipe) -> Recipe,
    ) -> Curve {
        let points = spots.map(|(field, spot)| (field, self.point(spot)));
        let bare = Recipe::new(type_name).with("construction", self.is_construction);
        let recipe =
            points.iter().fold(bare, |recipe, (field, point)| recipe.with(field, point.id()));
        Curve::new(self.add(type_name, finish(recipe)), points.map(|(_, point)| point).into())
    }

    fn add(&mut self, stem: &str, mut recipe: Recipe) -> Id {
        let id = self.nodes.fresh_id(stem);
        recipe.id = Some(id.clone());
        self.recipes.push(recipe);
        id
    }
}

impl std::fmt::Debug for Sketcher {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "Sketcher({} nodes on {})", self.recipes.len(), self.plane.id())
    }
}

fn constraint(kind: serde_json::Value, of: &[&dyn Element]) -> Recipe {
    let ids = Input::ids(of.iter().map(|&element| &**element));
    Recipe::new("constraint").with("kind", Input::Json(kind)).with("of", ids)
}
