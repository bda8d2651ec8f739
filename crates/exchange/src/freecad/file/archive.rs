//! The zip archive around a FreeCAD document, opened within limits.

use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};

use zip::result::ZipError;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::freecad::ReadError;

/// The archive travels inside our document, so it must fit in memory several times over.
const MAX_PACKED: u64 = 256 << 20;
const MAX_UNPACKED: u64 = 2 << 30;
const MAX_ENTRY: u64 = 512 << 20;
const MAX_XML: u64 = 256 << 20;
const MAX_ENTRIES: u64 = 200_000;

/// An opened `.FCStd` archive. Entries are unpacked only when asked for.
#[derive(Clone)]
pub struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
}

impl<'a> Archive<'a> {
    /// Reads the archive's directory and checks its sizes, unpacking nothing.
    pub fn open(bytes: &'a [u8]) -> Result<Self, ReadError> {
        if bytes.is_empty() {
            return Err(ReadError::Empty);
        }
        if !bytes.starts_with(b"PK") {
            return Err(ReadError::NotFreecad(other_kind(bytes).into()));
        }
        within("its size in bytes", bytes.len() as u128, MAX_PACKED)?;
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        within("its number of entries", zip.len() as u128, MAX_ENTRIES)?;
        within("its unpacked size in bytes", zip.decompressed_size().unwrap_or(0), MAX_UNPACKED)?;
        if zip.index_for_name("Document.xml").is_none() {
            return Err(ReadError::NotFreecad("this zip archive holds no Document.xml".into()));
        }
        Ok(Self { zip })
    }

    pub fn has(&self, name: &str) -> bool {
        self.zip.index_for_name(name).is_some()
    }

    /// The bytes of an entry, or `None` when there is no such entry.
    pub fn entry(&self, name: &str) -> Result<Option<Vec<u8>>, ReadError> {
        let mut zip = self.zip.clone();
        let entry = match zip.by_name(name) {
            Err(ZipError::FileNotFound) => return Ok(None),
            entry => entry.map_err(damaged)?,
        };
        let declared = entry.size();
        let limit = if name.ends_with(".xml") { MAX_XML } else { MAX_ENTRY };
        within("the unpacked size in bytes of one entry", declared.into(), limit)?;
        let mut bytes = Vec::new();
        // The directory may understate the size, so it also bounds the reading.
        let read = entry.take(declared + 1).read_to_end(&mut bytes);
        match read.map_err(|error| damaged(format!("{name}: {error}")))? as u64 {
            size if size == declared => Ok(Some(bytes)),
            _ => Err(damaged(format!("{name} is not of the size that the archive declares"))),
        }
    }

    /// A copy with some entries replaced, and some of those renamed. FreeCAD reads entries in order, so the order is kept.
    pub fn with_entries(
        &self,
        replaced: &BTreeMap<String, Vec<u8>>,
        renamed: &BTreeMap<String, String>,
    ) -> Result<Vec<u8>, ReadError> {
        let (mut zip, mut copy) = (self.zip.clone(), ZipWriter::new(Cursor::new(Vec::new())));
        copy.set_raw_comment(zip.comment().into()).map_err(damaged)?;
        for index in 0..zip.len() {
            let entry = zip.by_index_raw(index).map_err(damaged)?;
            match replaced.iter().find(|(name, _)| name.as_bytes() == entry.name_raw()) {
                Some((name, bytes)) => {
                    copy.start_file(
                        renamed.get(name).unwrap_or(name),
                        SimpleFileOptions::default(),
                    )
                    .map_err(damaged)?;
                    copy.write_all(bytes).map_err(damaged)?;
                }
                None => copy.raw_copy_file(entry).map_err(damaged)?,
            }
        }
        Ok(copy.finish().map_err(damaged)?.into_inner())
    }

    /// The text of an XML entry; empty when there is no such entry.
    pub fn text(&self, name: &str) -> Result<String, ReadError> {
        let bytes = self.entry(name)?.unwrap_or_default();
        // Old versions wrote file paths in the system's code page.
        Ok(String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
    }
}

fn damaged(cause: impl ToString) -> ReadError {
    ReadError::Damaged(cause.to_string())
}

fn within(what: &'static str, size: u128, limit: u64) -> Result<(), ReadError> {
    if size > limit.into() { Err(ReadError::TooLarge { what, size, limit }) } else { Ok(()) }
}

/// What a file that is no zip archive seems to be.
fn other_kind(bytes: &[u8]) -> &'static str {
    let kinds: [(&[u8], &str); 4] = [
        (b"ISO-10303", "it is a STEP file; give it the extension .step"),
        (b"version https://git-lfs", "it is a Git LFS pointer; fetch the file with `git lfs pull`"),
        (b"<", "it is a web page or plain XML, not a zip archive"),
        (b"{", "it is JSON; a tugcad document has the extension .tug.json"),
    ];
    let start = bytes.trim_ascii_start();
    let known = kinds.into_iter().find(|(magic, _)| start.starts_with(magic));
    known.map_or("it is not a zip archive", |(_, kind)| kind)
}
