//! A project of several files, and its assemblies' joints.
//!
//! Each linked file is translated by itself, as far as others use it. Its nodes then join a library
//! with the file's name before their ids, and a link becomes an instance of a node there.

mod files;
mod joints;
mod reference;

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};
use tugcad_model::ops::Instance;
use tugcad_model::{Document, Evaluator, Id, Node, Op};

pub(super) use self::files::Files;
use super::build::{Builder, File};
use super::file::{Appearances, Archive, Model, Object, parse_xml};
use super::formula::Formulas;
use super::tree::{Tree, makes_solid};
use super::{ReadError, Translation};
use crate::Progress;

/// What the translation of one file needs to know of the others.
#[derive(Default)]
pub(super) struct Linking<'a> {
    /// The nodes of the files translated so far.
    pub library: Document,
    /// For each link into another file, the node that it is an instance of, or why there is none.
    pub targets: FxHashMap<&'a str, Result<Id, String>>,
    /// The objects that other files use. `None` for the top file, all of whose parts are wanted.
    pub wanted: Option<Vec<&'a Object<'a>>>,
}

/// The files, parsed, with the node that each of their solid objects has become.
struct Project<'a> {
    files: &'a Files,
    archives: &'a [Archive<'a>],
    models: &'a [Model<'a>],
    solids: Vec<FxHashMap<String, Id>>,
}

/// Translates the top file with all that it links to.
pub(super) fn translate(
    files: &Files,
    worker: &mut dyn Evaluator,
    progress: &mut dyn FnMut(Progress<'_>),
) -> Result<Translation, ReadError> {
    let archives =
        files.list.iter().map(|file| Archive::open(&file.bytes)).collect::<Result<Vec<_>, _>>()?;
    let texts = archives
        .iter()
        .map(|archive| archive.text("Document.xml"))
        .collect::<Result<Vec<_>, _>>()?;
    let xmls =
        texts.iter().map(|text| parse_xml("Document.xml", text)).collect::<Result<Vec<_>, _>>()?;
    let models = xmls.iter().map(Model::new).collect::<Result<Vec<_>, _>>()?;
    let mut project = Project { files, archives: &archives, models: &models, solids: Vec::new() };

    let (mut library, mut warnings, top) = (Document::new(), Vec::new(), models.len() - 1);
    for (index, wanted) in project.wanted().into_iter().enumerate().take(top) {
        let path = &files.list[index].path;
        let in_file = |warning: String| format!("{path}: {warning}");
        let seed = project.linking(index, &mut library, Some(wanted));
        match project.translate_file(index, &seed, worker, progress) {
            Ok(mut translation) => {
                files.list[index].edits.clone().replay(&mut translation.document);
                warnings.extend(std::mem::take(&mut translation.warnings).into_iter().map(in_file));
                let solids = shelve(&mut library, translation, &seed.library, path);
                project
                    .solids
                    .push(solids.map_err(|error| ReadError::Damaged(in_file(error.to_string())))?);
            }
            Err(ReadError::Worker(error)) => return Err(error.into()),
            Err(error) => {
                warnings.push(in_file(error.to_string()));
                project.solids.push(FxHashMap::default());
            }
        }
    }
    let seed = project.linking(top, &mut library, None);
    let mut translation = project.translate_file(top, &seed, worker, progress)?;
    project.solids.push(translation.solids.clone());
    drop_unused_parameters(&mut translation.document, &library);
    translation.warnings.extend(warnings);
    translation.warnings.extend(joints::add(&project, &mut translation.document, worker)?);
    Ok(translation)
}

impl<'a> Project<'a> {
    /// For each file, the solid objects that the files above it use.
    fn wanted(&self) -> Vec<Vec<&'a Object<'a>>> {
        let mut wanted = vec![Vec::<&Object>::new(); self.models.len()];
        for (index, model) in self.models.iter().enumerate().rev() {
            let is_top = index + 1 == self.models.len();
            let roots = if is_top { model.objects.iter().collect() } else { wanted[index].clone() };
            for link in Tree::new(model).in_order(&roots, |_| true) {
                if let Some(Ok((file, name))) = self.files.target(index, link)
                    && let Some(object) =
                        self.models[file].get(name).filter(|object| makes_solid(object))
                    && !wanted[file].iter().any(|known| known.name == name)
                {
                    wanted[file].push(object);
                }
            }
        }
        wanted
    }

    fn linking(
        &self,
        index: usize,
        library: &mut Document,
        wanted: Option<Vec<&'a Object<'a>>>,
    ) -> Linking<'a> {
        let mut targets = FxHashMap::default();
        for link in &self.models[index].objects {
            if let Some(target) = self.files.target(index, link) {
                targets.insert(
                    link.name,
                    target.and_then(|target| self.shown_by(link, target, library)),
                );
            }
        }
        let library = if targets.is_empty() { Document::new() } else { library.clone() };
        Linking { library, targets, wanted }
    }

    /// The library's node for what a link shows: its target, as a rule without that one's own placement.
    fn shown_by(
        &self,
        link: &Object,
        (file, name): (usize, &str),
        library: &mut Document,
    ) -> Result<Id, String> {
        let path = &self.files.list[file].path;
        let target = self.models[file].get(name).ok_or_else(|| format!("{path} has no {name}"))?;
        let node = self.solids[file].get(name).and_then(|id| library.node(id)).cloned();
        let node = node.ok_or_else(|| format!("{name} in {path} gives no solid"))?;
        let placement = target.placement("Placement");
        let to_text = |error: tugcad_model::DocumentError| error.to_string();
        match &node.op {
            _ if link.flag("LinkTransform") => Ok(node.id),
            Op::Instance(body) if target.has("Tip") => {
                library
                    .edit_node(&body.of, |tip| tip.color = node.color.or(tip.color))
                    .map_err(to_text)?;
                Ok(body.of.clone())
            }
            _ if tugcad_model::is_identity(&placement) => Ok(node.id),
            _ => {
                let id = Id::from(format!("{}_unplaced", node.id));
                if library.node(&id).is_none() {
                    let undone = Node::new(&id, Op::Instance(Instance { of: node.id }))
                        .at(placement.inverse());
                    library.add(undone).map_err(to_text)?;
                }
                Ok(id)
            }
        }
    }

    fn translate_file(
        &self,
        index: usize,
        linking: &Linking<'a>,
        worker: &mut dyn Evaluator,
        progress: &mut dyn FnMut(Progress<'_>),
    ) -> Result<Translation, ReadError> {
        let (model, archive) = (&self.models[index], &self.archives[index]);
        let (tree, formulas, appearances) =
            (&Tree::new(model), &Formulas::new(model), &Appearances::read(archive));
        Builder::new(File { model, archive, tree, formulas, appearances, linking }, worker)
            .run(progress)
    }
}

/// Adds a linked file's own nodes to the library, and returns the new id of each solid object.
fn shelve(
    library: &mut Document,
    Translation { document, solids, .. }: Translation,
    seed: &Document,
    path: &str,
) -> Result<FxHashMap<String, Id>, tugcad_model::DocumentError> {
    let stem = Path::new(path).file_stem().unwrap_or_default().to_string_lossy();
    let ids = library.absorb(&document, seed, &Document::prefix_for(&stem))?;
    for (old, id) in &ids {
        library.edit_node(id, |node| {
            node.source = format!("{path}#{}", node.source.as_str().unwrap_or_default()).into();
            node.part = None;
            if node.op.is_solid() && solids.contains_key(old.as_str()) {
                node.label.get_or_insert_with(|| old.to_string());
            }
        })?;
    }
    let renamed = |(object, id): (String, Id)| Some((object, ids.get(&id)?.clone()));
    Ok(solids.into_iter().filter_map(renamed).collect())
}

/// A linked file's parameters come along only where something reads them.
fn drop_unused_parameters(document: &mut Document, library: &Document) {
    let mut open: Vec<Id> = document.nodes().flat_map(Node::parameters).cloned().collect();
    let (values, mut used): (FxHashMap<_, _>, FxHashSet<Id>) =
        (library.parameters().collect(), FxHashSet::default());
    while let Some(name) = open.pop() {
        let expression = values.get(&name).and_then(|value| value.expression());
        if used.insert(name) {
            open.extend(expression.into_iter().flat_map(|formula| formula.parameters()).cloned());
        }
    }
    document.retain_parameters(|name| used.contains(name) || !values.contains_key(name));
}
