//! Named parameters that the file does not have, for a value that several of our nodes share.

use tugcad_model::Scalar;

use super::Builder;
use crate::freecad::error::Reason;
use crate::freecad::file::Object;

impl<'a> Builder<'a, '_> {
    /// A property as the parameter `Object_Property`, unless an expression already drives it.
    pub fn parameter(&mut self, object: &'a Object<'a>, property: &str) -> Result<Scalar, Reason> {
        let scalar = self.fields(object).peek(property)?;
        let Some(value) = scalar.number() else { return Ok(scalar) };
        let place = (object.name.to_owned(), property.to_owned());
        let mut name = format!("{}_{property}", object.name);
        while self.origins.parameters.get(name.as_str()).is_some_and(|other| *other != place) {
            name.push('_');
        }
        let parameter = name.parse().map_err(|error| format!("{error}"))?;
        self.built.document.set_parameter(name.as_str(), value);
        self.origins.parameters.insert(name.into(), place);
        Ok(parameter)
    }

    /// Makes a field of an earlier node, such as `Row.count`, read a parameter.
    pub fn bind(&mut self, target: &str, parameter: &Scalar) {
        // A field that the node lacks has nothing to share.
        let _ = self.built.document.assign(&format!("{target}={parameter}"));
    }

    pub fn evaluate(&self, scalar: &Scalar) -> Result<f64, Reason> {
        let mut parameters = self.built.document.clone();
        parameters.retain(|_| false);
        let value = tugcad_model::ResolvedModel::new(&parameters).number(scalar);
        value.ok_or_else(|| format!("`{scalar}` has no value").into())
    }
}
