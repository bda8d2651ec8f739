//! STEP files as documents.
//!
//! Each product's shape becomes one `imported` node, each use of it an `instance`, and each use of
//! a sub-assembly a `group`. Writing is [`Evaluator::export_step`].

mod ids;
mod links;
mod text;

use crate::Opened;
use ids::Ids;
use nalgebra::Isometry3;
use rustc_hash::FxHashMap;
use tugcad_model::ops::{Group, Imported, Instance};
use tugcad_model::{
    Document, DocumentError, Evaluator, Id, ImportedAssembly, ImportedPart, Node, Op, StepInstance,
    WorkerError,
};

/// Why a STEP file cannot be opened.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// It is damaged, or OpenCASCADE failed on it.
    #[error(transparent)]
    Read(#[from] WorkerError),
    /// It has only curves or points.
    #[error("it holds no faces, only curves or points")]
    NoSolid,
    /// All its parts are in other files, which are not there.
    #[error("its parts are in files that are missing: {0}")]
    Missing(String),
    /// It has only meshes.
    #[error("its bodies are tessellated: a mesh has no exact faces to edit")]
    Tessellated,
    /// It is compressed, and damaged or too large.
    #[error("it cannot be unpacked: {0}")]
    Unpack(#[from] std::io::Error),
    /// It is more than a document can hold.
    #[error(transparent)]
    Document(#[from] DocumentError),
}

/// Reads a STEP file, compressed or not, with its parts, instances, names, colours and placements.
/// Lengths become millimetres.
pub fn read(bytes: &[u8], worker: &mut dyn Evaluator) -> Result<Opened, Error> {
    read_in(None, bytes, worker)
}

/// As [`read`], for a file in `folder`, where the other files of its assembly are looked for.
pub fn read_in(
    folder: Option<&std::path::Path>,
    bytes: &[u8],
    worker: &mut dyn Evaluator,
) -> Result<Opened, Error> {
    let text::Normalized { text, guessed_encoding } = text::normalize(bytes)?;
    let (text, missing) = links::resolve(text, folder);
    let mut assembly = worker.import_step(text.as_bytes())?;
    name_bodies(&mut assembly);
    let has_meshes = text.contains("TRIANGULATED_");
    let mut warnings = Vec::from_iter(guessed_encoding.map(|name| {
        format!("its names are not in Unicode, and were read as {name}, which is a guess")
    }));
    warnings.extend(missing.iter().map(|name| format!("its file {name} is missing")));
    for ImportedPart { name, faces, solids, .. } in &assembly.parts {
        warnings.push(match (faces, solids) {
            (0, _) if has_meshes => format!("`{name}` is a tessellated body, and is left out"),
            (0, _) => format!("`{name}` has no faces, and is left out"),
            (_, 0) => format!("`{name}` is an open shell: a surface, which has no volume"),
            _ => continue,
        });
    }
    let mut builder = Builder::new(&assembly);
    let solid = |instance: &&StepInstance| assembly.parts[instance.part].faces > 0;
    assembly.instances.iter().filter(solid).for_each(|instance| builder.add(instance));
    if builder.nodes.is_empty() && !missing.is_empty() {
        return Err(Error::Missing(missing.join(", ")));
    }
    if builder.nodes.is_empty() {
        return Err(if has_meshes { Error::Tessellated } else { Error::NoSolid });
    }
    let mut document = Document::new();
    for node in builder.nodes {
        document.add(node)?;
    }
    Ok(Opened { document, warnings })
}

/// A body that shares its product with others has no name in the file, and OpenCASCADE calls it by
/// its type. It gets the product's.
fn name_bodies(assembly: &mut ImportedAssembly) {
    let is_type = |name: &str| ["SOLID", "SHELL", "FACE", "COMPOUND", "COMPSOLID"].contains(&name);
    for instance in &mut assembly.instances {
        let product = instance.path.last().map_or(&assembly.name, |group| &group.name);
        let part = &mut assembly.parts[instance.part];
        if is_type(&part.name) && !product.is_empty() {
            part.name =
                if part.solids == 0 { format!("{product} surface") } else { product.clone() };
        }
        if is_type(&instance.name) {
            instance.name.clear();
        }
    }
}

struct Builder<'a> {
    assembly: &'a ImportedAssembly,
    nodes: Vec<Node>,
    ids: Ids,
    uses: Vec<usize>,
    shapes: FxHashMap<usize, Id>,
    /// The place in `nodes` of each group, by its parent's place, its name and its key.
    groups: FxHashMap<(Option<usize>, &'a str, usize), usize>,
}

impl<'a> Builder<'a> {
    fn new(assembly: &'a ImportedAssembly) -> Self {
        let mut uses = vec![0; assembly.parts.len()];
        assembly.instances.iter().for_each(|instance| uses[instance.part] += 1);
        let (nodes, ids, shapes, groups) = Default::default();
        Self { assembly, nodes, ids, uses, shapes, groups }
    }

    fn add(&mut self, instance: &'a StepInstance) {
        let (mut parent, mut frame) = (None, Isometry3::identity());
        for group in &instance.path {
            let key = (parent, group.name.as_str(), group.key);
            if !self.groups.contains_key(&key) {
                let node = self.node(&group.name, "", Op::Group(Group::default()));
                let place = self.push(node.at(frame.inv_mul(&group.placement)), parent);
                self.groups.insert(key, place);
            }
            (parent, frame) = (self.groups.get(&key).copied(), group.placement);
        }
        let node = self.use_of(instance).at(frame.inv_mul(&instance.placement));
        self.push(node, parent);
    }

    /// A shape that is used once, as it is, needs no instance.
    fn use_of(&mut self, instance: &StepInstance) -> Node {
        let part = &self.assembly.parts[instance.part];
        let name = if ids::is_serial_number(&instance.name) { &part.name } else { &instance.name };
        let shape = |builder: &mut Self, suffix| {
            let mut node = builder.node(
                &part.name,
                suffix,
                Op::Imported(Imported::new(part.brep.clone(), None).with_colors(&part.face_colors)),
            );
            node.color = part.color;
            node
        };
        if self.uses[instance.part] == 1
            && *name == part.name
            && instance.color.is_none_or(|color| Some(color) == part.color)
        {
            return shape(self, "");
        }
        if !self.shapes.contains_key(&instance.part) {
            let node = shape(self, "_shape");
            self.shapes.insert(instance.part, node.id.clone());
            self.push(node, None);
        }
        let of = self.shapes[&instance.part].clone();
        let mut node = self.node(name, "", Op::Instance(Instance { of }));
        node.color = instance.color;
        node
    }

    fn node(&mut self, name: &str, suffix: &str, op: Op) -> Node {
        let mut node = Node::new(self.ids.fresh(name, suffix), op);
        node.label = (!name.is_empty() && node.id != name).then(|| name.to_owned());
        node
    }

    fn push(&mut self, node: Node, group: Option<usize>) -> usize {
        if let Some(Op::Group(group)) = group.map(|place| &mut self.nodes[place].op) {
            group.members.push(node.id.clone());
        }
        self.nodes.push(node);
        self.nodes.len() - 1
    }
}
