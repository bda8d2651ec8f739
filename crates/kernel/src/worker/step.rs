//! STEP import and export, which need OpenCASCADE and so are a worker's tasks.

use crate::evaluate::Evaluation;
use crate::fault::Outcome;
use crate::{Blob, Color};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use tugcad_occt::{StepGroup, StepInstance, StepModel, StepPart};

/// The contents of a STEP file, in millimetres.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ImportedAssembly {
    /// The name of the whole.
    pub name: String,
    /// Each shape once, in its own frame.
    pub parts: Vec<ImportedPart>,
    /// Every use of a part, through all levels of assembly.
    pub instances: Vec<StepInstance>,
}

/// A shape that a STEP file may use many times.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ImportedPart {
    /// The product's name.
    pub name: String,
    /// Its colour.
    pub color: Option<Color>,
    /// How many faces it has. Without any it is no solid.
    pub faces: usize,
    /// The shape, for an `imported` node.
    pub brep: Blob,
}

pub(super) fn read(text: &[u8]) -> Outcome<ImportedAssembly> {
    let StepModel { name, parts, instances } = StepModel::read(text)?;
    let parts = parts.into_iter().map(|StepPart { name, shape, color }| {
        let faces = shape.count(tugcad_occt::Kind::Face);
        Ok(ImportedPart { name, color, faces, brep: Blob::new(&shape.to_brep()?) })
    });
    Ok(ImportedAssembly { name, parts: parts.collect::<Outcome<_>>()?, instances })
}

pub(super) fn write(evaluation: &Evaluation, name: &str) -> Outcome<Vec<u8>> {
    let layout = &evaluation.snapshot.layout;
    let label = |id: &str| layout.place(id).map_or_else(|| id.to_owned(), |place| place.label);
    let mut model = StepModel { name: name.to_owned(), ..StepModel::default() };
    let mut products = FxHashMap::default();
    let mut keys = FxHashMap::default();
    let mut group = |path: &[crate::Id]| {
        let next = keys.len();
        let key = *keys.entry(path.to_vec()).or_insert(next);
        let placement = layout.world_placement(&path.join("/")).unwrap_or_default();
        StepGroup { name: label(&path[path.len() - 1]), key, placement }
    };
    for (part, shape) in evaluation.snapshot.parts.iter().zip(&evaluation.shapes) {
        let product = *products.entry(&part.node).or_insert_with(|| {
            let color = layout.place(&part.node).and_then(|place| place.color).or(part.color);
            model.parts.push(StepPart { name: label(&part.node), shape: shape.clone(), color });
            model.parts.len() - 1
        });
        model.instances.push(StepInstance {
            part: product,
            name: part.label.clone(),
            path: (1..=part.groups.len()).map(|depth| group(&part.groups[..depth])).collect(),
            placement: part.placement,
            color: part.color.filter(|_| part.color != model.parts[product].color),
        });
    }
    Ok(model.write()?)
}
