//! Finds the files that a document links to.

use rustc_hash::FxHashMap;
use tugcad_model::{Blob, LinkedFile};

use crate::freecad::ReadError;
use crate::freecad::file::{Archive, Model, Object, parse_xml};
use crate::freecad::write_back::{Edits, rewind};

/// Beyond these, a project is more likely a fault in its links than a design.
const MAX_FILES: usize = 2000;
const MAX_DEPTH: usize = 64;

/// Reads a file by its path from the top file's folder.
pub type Reader<'a> = &'a dyn Fn(&str) -> std::io::Result<Vec<u8>>;

pub struct ProjectFile {
    /// From the top file's folder; empty for the top file.
    pub path: String,
    /// As it was found, and as FreeCAD last saved it.
    found: Vec<u8>,
    pub bytes: Vec<u8>,
    /// What tugcad has written into it since.
    pub edits: Edits,
}

/// The files of a project, each after those that it links to. The top file is the last.
#[derive(Default)]
pub struct Files {
    pub list: Vec<ProjectFile>,
    /// Each path's place in the list, or why it cannot be used.
    places: FxHashMap<String, Result<usize, String>>,
}

impl Files {
    /// A linked file that is missing or damaged is no error: its links are left out and named.
    pub fn gather(top: &[u8], read: Reader) -> Result<Self, ReadError> {
        let mut files = Self::default();
        files.add("", top.to_vec(), read, &mut Vec::new())?;
        Ok(files)
    }

    fn add(
        &mut self,
        path: &str,
        found: Vec<u8>,
        read: Reader,
        open: &mut Vec<Vec<u8>>,
    ) -> Result<usize, ReadError> {
        let (bytes, edits) = rewind(&found).map(|(bytes, edits)| (bytes.into_owned(), edits))?;
        if open.contains(&bytes) || open.len() > MAX_DEPTH {
            return Err(ReadError::Damaged("the files link to each other in a circle".into()));
        }
        let text = Archive::open(&bytes)?.text("Document.xml")?;
        let xml = parse_xml("Document.xml", &text)?;
        let links: Vec<_> = Model::new(&xml)?
            .objects
            .iter()
            .filter_map(|object| linked_path(path, object))
            .collect();
        open.push(bytes.clone());
        for linked in links {
            if self.places.contains_key(&linked) {
                continue;
            }
            self.places
                .insert(linked.clone(), Err("the files link to each other in a circle".into()));
            let place = match self.places.len() > MAX_FILES {
                true => Err(format!("a project has at most {MAX_FILES} files")),
                false => (read(&linked).map_err(|error| error.to_string())).and_then(|found| {
                    self.add(&linked, found, read, open).map_err(|error| error.to_string())
                }),
            };
            self.places.insert(linked, place);
        }
        open.pop();
        self.list.push(ProjectFile { path: path.to_owned(), found, bytes, edits });
        Ok(self.list.len() - 1)
    }

    /// The file and object that a link in the file at `from` points at, if that is another file.
    pub fn target<'a>(
        &self,
        from: usize,
        link: &Object<'a>,
    ) -> Option<Result<(usize, &'a str), String>> {
        let path = linked_path(&self.list[from].path, link)?;
        let object = link.element("LinkedObject")?.attribute("name")?;
        Some(match self.places.get(&path)? {
            Ok(place) if *place < from => Ok((*place, object)),
            Ok(_) => Err(format!("it links to {path}, which links back")),
            Err(why) => Err(format!("it links to {path}, which cannot be opened: {why}")),
        })
    }

    /// All but the top file, to travel inside the document.
    pub fn linked(&self) -> Vec<LinkedFile> {
        let others = self.list.iter().filter(|file| !file.path.is_empty());
        others
            .map(|file| LinkedFile { path: file.path.clone(), archive: Blob::new(&file.found) })
            .collect()
    }
}

/// The path, from the top file's folder, of the file that a link in the file `own` points into.
fn linked_path(own: &str, link: &Object) -> Option<String> {
    let written = link.file("LinkedObject")?.replace('\\', "/");
    if written.starts_with('/') || written.get(1..3) == Some(":/") {
        return Some(written);
    }
    let mut steps: Vec<_> = own.split('/').collect();
    steps.pop();
    for step in written.split('/').filter(|step| !matches!(*step, "" | ".")) {
        if step == ".." && steps.last().is_some_and(|last| *last != "..") {
            steps.pop();
        } else {
            steps.push(step);
        }
    }
    Some(steps.join("/"))
}
