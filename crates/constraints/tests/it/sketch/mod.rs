//! Sketches written as text: `a 0 0` is a point, `line ab a b` a curve, and `distance ab = 5` a
//! constraint. Statements end at `;`.

mod conflicts;
mod large_edits;
mod pulling;
mod relations;

use std::collections::HashMap;

use nalgebra::point;
use serde::Deserialize;
use serde::de::value::{Error, StrDeserializer};
use tugcad_constraints::sketch::{
    ConstraintId, Curve, CurveId, Entity, PointId, Relation, Sketch, Solution, SplineBasis,
    Variable,
};

/// 40 by 20, counter-clockwise from the origin, with no constraints.
const BOX: &str =
    "a 0 0; b 40 0; c 40 20; d 0 20; line ab a b; line bc b c; line cd c d; line da d a";
const UPRIGHT: &str = "horizontal ab; horizontal cd; vertical bc; vertical da";
const SQUARED: &str = "parallel ab cd; parallel bc da; perpendicular ab bc; horizontal ab";

#[derive(Default)]
struct Drawing {
    sketch: Sketch,
    entities: HashMap<String, Entity>,
    statements: HashMap<ConstraintId, String>,
}

impl Drawing {
    fn of(parts: &[&str]) -> Self {
        let mut drawing = Self::default();
        parts.iter().flat_map(|part| part.split(';')).for_each(|text| drawing.add(text.trim()));
        drawing
    }

    fn add(&mut self, statement: &str) {
        let words: Vec<_> = statement.split_whitespace().collect();
        let number = |word: &str| word.parse::<f64>().unwrap();
        let at = |u, v| point![number(u), number(v)];
        let point = |name: &str| self.point(name);
        let (name, curve) = match words[..] {
            ["line", name, from, to] => (name, Curve::Line { from: point(from), to: point(to) }),
            ["arc", name, from, through, to, ref center @ ..] => {
                let [from, through, to] = [from, through, to].map(point);
                (name, Curve::Arc { from, through, to, center: center.first().map(|c| point(c)) })
            }
            ["circle", name, center, radius] => {
                (name, Curve::Circle { center: point(center), radius: number(radius) })
            }
            ["ellipse", name, center, major, minor] => {
                let [center, major] = [center, major].map(point);
                (name, Curve::Ellipse { center, major, minor_radius: number(minor) })
            }
            ["conic", name, from, control, to, weight] => {
                let knots = vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0];
                let basis =
                    SplineBasis { degree: 2, knots, weights: vec![1.0, number(weight), 1.0] };
                let points = [from, control, to].map(point).to_vec();
                (name, Curve::Spline { points, basis: Some(basis) })
            }
            [name, u, v, ref now @ ..] if u.parse::<f64>().is_ok() => {
                let point = match now {
                    ["given"] => self.sketch.given_point(at(u, v), at(u, v)),
                    ["to", new_u, new_v] => self.sketch.given_point(at(u, v), at(new_u, new_v)),
                    _ => self.sketch.point(at(u, v)),
                };
                self.entities.insert(name.into(), point.into());
                return;
            }
            _ => return self.add_constraint(statement),
        };
        self.entities.insert(name.into(), self.sketch.curve(curve).into());
    }

    fn add_constraint(&mut self, statement: &str) {
        let mut sides = statement.split('=');
        let mut words = sides.next().unwrap().split_whitespace();
        let relation =
            Relation::deserialize(StrDeserializer::<Error>::new(words.next().unwrap())).unwrap();
        let entities = words.map(|name| self.entities[name]);
        let id = match sides.next() {
            Some(value) => self.sketch.dimension(relation, entities, value.trim().parse().unwrap()),
            None => self.sketch.constrain(relation, entities),
        };
        self.statements.insert(id, statement.into());
    }

    fn point(&self, name: &str) -> PointId {
        let Entity::Point(point) = self.entities[name] else { panic!("{name} is no point") };
        point
    }

    fn curve(&self, name: &str) -> CurveId {
        let Entity::Curve(curve) = self.entities[name] else { panic!("{name} is no curve") };
        curve
    }

    /// Reads `a 1 2; rim 5`: where points are, and what radii are.
    fn values(&self, text: &str) -> Vec<(Variable, f64)> {
        let mut values = Vec::new();
        for statement in text.split(';') {
            let mut words = statement.split_whitespace();
            let name = words.next().unwrap();
            match words.map(|word| word.parse().unwrap()).collect::<Vec<f64>>()[..] {
                [u, v] => values.extend([
                    (Variable::U(self.point(name)), u),
                    (Variable::V(self.point(name)), v),
                ]),
                [radius] => values.push((Variable::Radius(self.curve(name)), radius)),
                _ => panic!("cannot read {statement}"),
            }
        }
        values
    }

    #[track_caller]
    fn assert_near(&self, solution: &Solution, expected: &str, tolerance: f64) {
        let wanted = self.values(expected);
        let found: Vec<_> = wanted.iter().map(|&(variable, _)| solution.value(variable)).collect();
        let near = wanted
            .iter()
            .zip(&found)
            .all(|((_, wanted), found)| (wanted - found).abs() < tolerance);
        assert!(near, "expected {expected}, found {found:?}");
    }
}

/// The sketch solves to `expected`, with this many freedoms left.
#[track_caller]
fn check(parts: &[&str], expected: &str, freedoms: usize) {
    let drawing = Drawing::of(parts);
    drawing.assert_near(&drawing.sketch.solve().unwrap(), expected, 1e-6);
    assert_eq!(drawing.sketch.freedom().unwrap().count(), freedoms, "freedoms");
}
