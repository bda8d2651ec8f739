//! Reading and writing files of shapes, which needs OpenCASCADE and so is a worker's task.

use crate::build::BuildResult;
use crate::evaluate::Evaluation;
use rustc_hash::FxHashMap;
use tugcad_model::{Blob, ImportedAssembly, ImportedPart};
use tugcad_occt::{StepGroup, StepInstance, StepModel, StepPart};

pub(super) fn read(text: &[u8]) -> BuildResult<ImportedAssembly> {
    let StepModel { name, parts, instances } = StepModel::read(text)?;
    let parts = parts.into_iter().map(|StepPart { name, shape, color, face_colors }| {
        let faces = shape.count(tugcad_occt::Kind::Face);
        Ok(ImportedPart {
            name,
            color,
            face_colors,
            faces,
            solids: shape.solid_count(),
            brep: Blob::new(&shape.to_brep()?),
        })
    });
    Ok(ImportedAssembly { name, parts: parts.collect::<BuildResult<_>>()?, instances })
}

pub(super) fn write(evaluation: &Evaluation, name: &str) -> BuildResult<Vec<u8>> {
    let resolved = &evaluation.snapshot.resolved;
    let label = |id: &str| resolved.place(id).map_or_else(|| id.to_owned(), |place| place.label);
    let mut model = StepModel { name: name.to_owned(), ..StepModel::default() };
    let mut products = FxHashMap::default();
    let mut keys = FxHashMap::default();
    let mut group = |path: &[tugcad_model::Id]| {
        let next = keys.len();
        let key = *keys.entry(path.to_vec()).or_insert(next);
        let placement = resolved.world_placement(&path.join("/")).unwrap_or_default();
        StepGroup { name: label(&path[path.len() - 1]), key, placement }
    };
    for (part, shape) in evaluation.snapshot.parts.iter().zip(&evaluation.shapes) {
        let product = *products.entry(&part.node).or_insert_with(|| {
            let color = resolved.place(&part.node).and_then(|place| place.color).or(part.color);
            let colors =
                part.solid.faces.iter().map(|face| resolved.document().face_color(&face.label));
            let face_colors = colors.enumerate().filter_map(|(at, own)| Some((at, own?))).collect();
            model.parts.push(StepPart {
                name: label(&part.node),
                shape: shape.clone(),
                color,
                face_colors,
            });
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
    // Other programs show a product's name. A body's is on its instance, and not on its last step.
    let mut uses = vec![0; model.parts.len()];
    model.instances.iter().for_each(|instance| uses[instance.part] += 1);
    for (instance, part) in model.instances.iter().zip(&evaluation.snapshot.parts) {
        let node = resolved.document().node(&part.node);
        let is_imported = node.is_some_and(|node| matches!(node.op, tugcad_model::Op::Imported(_)));
        if uses[instance.part] == 1 && (model.instances.len() == 1 || !is_imported) {
            model.parts[instance.part].name.clone_from(&instance.name);
        }
    }
    Ok(model.write()?)
}

/// `evaluation` has the requested solids, and no parts.
pub(super) fn binary_shapes(
    evaluation: &Evaluation,
    requests: &[tugcad_model::ShapeRequest],
) -> Vec<Option<Vec<u8>>> {
    let store = |request: &tugcad_model::ShapeRequest| {
        let mut solids = evaluation.snapshot.solids.iter().zip(&evaluation.shapes);
        let (solid, shape) = solids.find(|(solid, _)| solid.id == request.solid)?;
        shape.moved(&solid.placement).to_binary_brep(&request.location, &request.circles).ok()
    };
    requests.iter().map(store).collect()
}
