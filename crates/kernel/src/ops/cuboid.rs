//! A box. It is labelled as if it were an extruded rectangle with the sides `front` (y = 0),
//! `right`, `back` and `left` (x = 0), and the corners `front-left` and so on.

use super::prelude::*;

/// A box from the origin.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cuboid {
    /// Along x, y and z.
    pub size: [Scalar; 3],
}

fields!(Cuboid: size);

impl Operation for Cuboid {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        let [x, y, z] = self.size.each_ref().map(|side| scope.size("size", side));
        Value::solid(Block(Vector3::new(x?, y?, z?)))
    }
}

#[derive(Serialize)]
struct Block(Vector3<f64>);

impl Plan for Block {
    fn build(&self, id: &Id, _: &[Arc<Body>], _: &Shop<'_>) -> Outcome<Body> {
        let shape = occt::cuboid(&self.0)?;
        Ok(Body::by_corners(shape, id, |kind, middle| {
            let [x, y, z] =
                [0, 1, 2].map(|axis| (2.0 * middle[axis] / self.0[axis]).round() as usize);
            let sides = [["front", "", "back"][y.min(2)], ["left", "", "right"][x.min(2)]];
            let word = sides.join("-");
            let word = Some(word.trim_matches('-')).filter(|word| !word.is_empty());
            let arguments: Vec<_> = word.map(Into::into).into_iter().collect();
            Label::new([kind.letter(), b"BXT"[z.min(2)]], arguments, id)
        }))
    }

    fn carrier(&self, label: &Label, _: &Lookup<'_>) -> Option<Carrier> {
        let (axis, is_far) = match (label.tag(), label.word().map(Id::as_str)) {
            (b"FX", Some(side @ ("left" | "right"))) => (0, side == "right"),
            (b"FX", Some(side @ ("front" | "back"))) => (1, side == "back"),
            (tag @ (b"FB" | b"FT"), None) => (2, tag == b"FT"),
            _ => return None,
        };
        match is_far {
            true => Carrier::plane_through(self.0.into(), Vector3::ith(axis, 1.0)),
            false => Carrier::plane_through(Point3::origin(), Vector3::ith(axis, -1.0)),
        }
    }
}
