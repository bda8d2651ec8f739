//! A solid that has no history. Its entities are `FN(number,id)`, `EN(…)` and `VN(…)`, numbered from
//! one as in the stored shape, which never changes.

use super::prelude::*;
use crate::{Blob, Color};

/// A frozen solid that travels inside the document.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Imported {
    /// Why it has no history.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reason: Option<String>,
    /// The shape in OpenCASCADE's text format.
    pub brep: Blob,
    /// The faces that have a colour of their own.
    #[serde(default, skip_serializing_if = "is_default")]
    pub face_colors: Vec<FaceColor>,
}

/// Some faces of an imported solid, and their colour.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct FaceColor {
    /// Red, green and blue in sRGB, from 0 to 1.
    pub color: [f64; 3],
    /// The n of each face's `FN(n,id)`.
    pub faces: Vec<u32>,
}

impl Imported {
    /// A shape whose faces have no colours of their own.
    pub fn new(brep: Blob, reason: Option<String>) -> Self {
        Self { reason, brep, face_colors: Vec::new() }
    }

    /// The same with some faces coloured, each given by its place in the shape.
    #[must_use]
    pub fn with_colors(mut self, colors: &[(usize, Color)]) -> Self {
        for &(face, color) in colors {
            let color = color.map(|part| (f64::from(part) * 1e5).round() / 1e5);
            match self.face_colors.iter_mut().find(|known| known.color == color) {
                Some(known) => known.faces.push(face as u32 + 1),
                None => self.face_colors.push(FaceColor { color, faces: vec![face as u32 + 1] }),
            }
        }
        self
    }
}

impl Operation for Imported {
    const LABELS: &[FaceLabel] = &[FaceLabel::new(Tag::IMPORTED, FaceRole::Imported, "face")];

    fn resolve(&self, _: &dyn Scope) -> Outcome<Value> {
        Value::solid(ImportedPlan { digest: self.brep.digest(), brep: self.brep.clone() })
    }
}

/// An [`Imported`], resolved.
#[derive(Serialize)]
pub struct ImportedPlan {
    /// Stands for the shape in the hash of the plan.
    digest: u128,
    /// The stored shape.
    #[serde(skip)]
    pub brep: Blob,
}

impl SolidPlan for ImportedPlan {}
