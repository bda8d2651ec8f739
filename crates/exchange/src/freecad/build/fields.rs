//! Reads an object's values for one node, and notes where each came from.

use nalgebra::{Isometry3, Vector3};
use tugcad_model::{Location, Scalar};

use crate::freecad::error::Reason;
use crate::freecad::file::Object;
use crate::freecad::formula::{Formulas, Term, stored_value};
use crate::freecad::origin::{Field, Origin};

/// The numbers of a node in the making.
pub struct Fields<'a> {
    pub object: &'a Object<'a>,
    pub origin: Origin,
    /// The node's location.
    pub location: Location,
    formulas: &'a Formulas<'a>,
}

impl<'a> Fields<'a> {
    pub fn new(object: &'a Object<'a>, formulas: &'a Formulas<'a>) -> Self {
        let origin = Origin { object: object.name.into(), ..Origin::default() };
        Self { object, origin, location: Location::default(), formulas }
    }

    /// The number or expression of a property, as the node's `field`.
    pub fn take(&mut self, field: &'static str, property: &str) -> Result<Scalar, Reason> {
        self.scaled(field, property, 1.0)
    }

    /// As [`Self::take`], unless the property is missing or a plain zero.
    pub fn optional(&mut self, field: &'static str, property: &str) -> Option<Scalar> {
        self.peek(property).ok().filter(|scalar| scalar.number() != Some(0.0))?;
        self.take(field, property).ok()
    }

    /// A multiple of a property, as the node's `field`.
    pub fn scaled(
        &mut self,
        field: &'static str,
        property: &str,
        scale: f64,
    ) -> Result<Scalar, Reason> {
        let scalar = self.peek(property)?;
        self.origin.fields.push(Field { field, property: property.into(), scale });
        Ok(match scale {
            1.0 => scalar,
            -1.0 => formula("-{}", &[&scalar]),
            _ => formula("{} * {}", &[&scalar, &scale.into()]),
        })
    }

    /// A property that goes into a field only by way of a formula.
    pub fn peek(&self, property: &str) -> Result<Scalar, Reason> {
        let missing = || format!("its {property} is missing or not a number").into();
        self.formulas.scalar(self.object, property).ok_or_else(missing)
    }

    /// What FreeCAD last computed for a property; zero where the file's version lacks it.
    pub fn stored(&self, property: &str) -> f64 {
        stored_value(self.object, property).unwrap_or(0.0)
    }

    /// Puts the node at the object's own placement.
    pub fn placed(mut self) -> Self {
        self.location = self.placement("Placement");
        self
    }

    /// Puts the node at a place that is no property of the object.
    pub fn at(mut self, place: Isometry3<f64>) -> Self {
        self.location = place.into();
        self
    }

    /// A placement, with the expressions that drive its parts.
    pub fn placement(&mut self, property: &'static str) -> Location {
        self.origin.placement = Some(property);
        let driven = |part: &str| {
            let scalar = self.formulas.scalar(self.object, &format!("{property}.{part}"));
            scalar.filter(|scalar| scalar.number().is_none())
        };
        let mut location = Location::from(self.object.placement(property));
        for (axis, scalar) in ["Base.x", "Base.y", "Base.z"].iter().zip(&mut location.translation) {
            *scalar = driven(axis).unwrap_or(scalar.clone());
        }
        if let Some(degrees) = driven("Rotation.Angle") {
            location.axis = vector(self.object.turn(property).0);
            location.degrees = degrees;
        }
        // Our turn has one axis, so it can follow yaw, pitch or roll when the others are zero.
        let angles = ["Rotation.Roll", "Rotation.Pitch", "Rotation.Yaw"];
        for (axis, angle) in angles.iter().enumerate() {
            let is_zero = |other: &&str| self.stored(&format!("{property}.{other}")).abs() < 1e-9;
            let is_alone = angles.iter().filter(|other| *other != angle).all(is_zero);
            if let Some(degrees) = driven(angle).filter(|_| is_alone) {
                location.axis = vector(Vector3::ith(axis, 1.0));
                location.degrees = degrees;
            }
        }
        location
    }
}

/// Fills each `{}` of an expression with a scalar. Of plain numbers it makes a plain number.
pub fn formula(template: &str, values: &[&Scalar]) -> Scalar {
    let mut terms = values.iter().map(|value| Term::of(value).text);
    let text: String = template
        .split("{}")
        .flat_map(|piece| [piece.into(), terms.next().unwrap_or_default()])
        .collect();
    let scalar = text.parse().unwrap_or_else(|_| Scalar::from(f64::NAN));
    let constant = scalar.expression().and_then(|expression| expression.evaluate(|_| Err(())).ok());
    constant.map_or(scalar, Scalar::from)
}

/// A vector without the noise in its last digits.
pub fn vector(vector: Vector3<f64>) -> [Scalar; 3] {
    Location::from(Isometry3::from(vector)).translation
}
