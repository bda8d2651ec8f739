//! A solid that has no history. Its entities are `FN(number,id)`, `EN(…)` and `VN(…)`, numbered from
//! one as in the stored shape, which never changes.

use super::prelude::*;
use crate::Blob;

/// A frozen solid that travels inside the document.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Imported {
    /// Why it has no history.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reason: Option<String>,
    /// The shape in OpenCASCADE's text format.
    pub brep: Blob,
}

fields!(Imported:);

impl Operation for Imported {
    fn lay_out(&self, _: &Scope<'_>) -> Outcome<Value> {
        Value::solid(Stored { digest: self.brep.digest(), brep: self.brep.clone() })
    }
}

#[derive(Serialize)]
struct Stored {
    digest: u128,
    #[serde(skip)]
    brep: Blob,
}

impl Plan for Stored {
    fn build(&self, id: &Id, _: &[Arc<Body>], _: &Shop<'_>) -> Outcome<Body> {
        let text = self.brep.bytes().map_err(|error| format!("its shape is damaged: {error}"))?;
        let shape = occt::Shape::from_brep(&text)?;
        Ok(Body::from_rule(shape, &[], id, |Entity { kind, index }, _| {
            Some(Label::new([kind.letter(), b'N'], [(index + 1).into()], id))
        }))
    }
}
