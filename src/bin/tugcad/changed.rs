//! How `set` and `drag` tell of a changed target.

use crate::output::shorts;
use serde::{Serialize, Serializer};
use std::fmt;

#[derive(Serialize)]
pub struct Changed {
    target: String,
    #[serde(serialize_with = "one_or_list")]
    from: Vec<f64>,
    #[serde(serialize_with = "one_or_list")]
    to: Vec<f64>,
}

impl Changed {
    pub fn new(target: impl fmt::Display, from: &[f64], to: &[f64]) -> Self {
        Self { target: target.to_string(), from: from.to_vec(), to: to.to_vec() }
    }
}

fn one_or_list<S: Serializer>(values: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
    if let [only] = values { only.serialize(serializer) } else { values.serialize(serializer) }
}

impl fmt::Display for Changed {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{}: {} -> {}", self.target, shorts(&self.from), shorts(&self.to))
    }
}
