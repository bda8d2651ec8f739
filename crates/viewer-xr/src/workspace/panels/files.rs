//! Choosing a file to open, save or export to.

use std::path::{Path, PathBuf};

use egui::{Button, Frame, Id, Label, RichText, ScrollArea, TextEdit, Ui};
use tugcad_editor::command::AssemblyCommand;
use tugcad_editor::command::Command;
use tugcad_editor::scene::{PartRow, PathPurpose, Status, Style};
use tugcad_editor::{Action, Input};

use super::dialogs::choose;
use crate::theme;

const DOCUMENT: &str = ".tug.json";
const OPENED: &[&str] = &[DOCUMENT, ".FCStd", ".step", ".stp", ".stpZ", ".gz"];
const SAVED: &[&str] = &[DOCUMENT];
const EXPORTED: &[&str] = &[".step", ".stl", ".3mf", ".glb", ".FCStd"];

/// The name of the open file, for a title.
pub fn file_name(status: &Status) -> String {
    let name = status.path.as_deref().and_then(Path::file_name);
    name.map_or("Untitled".into(), |name| name.to_string_lossy().into_owned())
}

fn folder_of(file: Option<&Path>) -> PathBuf {
    let file = file.and_then(|file| std::path::absolute(file).ok());
    let folder = file.as_deref().and_then(Path::parent).map(Path::to_owned);
    folder.or_else(|| std::env::current_dir().ok()).unwrap_or_default()
}

fn stem_of(file: Option<&Path>) -> String {
    file.and_then(Path::file_name)
        .map_or("untitled".into(), |it| bare(&it.to_string_lossy()).into())
}

/// `name` without its ending, if that is one of `endings` in any case.
fn without<'a>(name: &'a str, endings: &[&str]) -> Option<&'a str> {
    endings.iter().find_map(|ending| {
        let (stem, end) = name.split_at_checked(name.len().checked_sub(ending.len())?)?;
        end.eq_ignore_ascii_case(ending).then_some(stem)
    })
}

fn bare(name: &str) -> &str {
    without(name, OPENED).or(without(name, EXPORTED)).unwrap_or(name)
}

pub struct FileChooser {
    purpose: PathPurpose,
    folder: PathBuf,
    /// Whether each is a file, and its name; or why the folder cannot be listed.
    entries: Result<Vec<(bool, String)>, String>,
    /// The drives that one can go to from here.
    drives: Vec<String>,
    name: String,
    /// The existing file that the user has been warned of.
    replacing: Option<PathBuf>,
    wants_focus: bool,
    /// The one part to export.
    part: Option<String>,
}

impl FileChooser {
    pub fn new(purpose: PathPurpose, status: &Status) -> Self {
        let opened = status.path.as_deref();
        let mut chooser = Self {
            purpose,
            folder: PathBuf::new(),
            entries: Ok(Vec::new()),
            drives: Vec::new(),
            name: String::new(),
            replacing: None,
            wants_focus: true,
            part: None,
        };
        if purpose.writes() {
            chooser.name = stem_of(opened) + chooser.endings()[0];
        }
        chooser.enter(folder_of(opened));
        chooser
    }

    pub fn for_part(part: &PartRow, status: &Status) -> Self {
        let name = part.title.replace(['/', '\\'], " ") + EXPORTED[0];
        Self { name, part: Some(part.id.clone()), ..Self::new(PathPurpose::Export, status) }
    }

    pub fn title(&self) -> &'static str {
        match self.purpose {
            PathPurpose::Open => "Open",
            PathPurpose::Insert => "Insert",
            PathPurpose::Save => "Save as",
            PathPurpose::Export => "Export",
        }
    }

    fn endings(&self) -> &'static [&'static str] {
        match self.purpose {
            PathPurpose::Open | PathPurpose::Insert => OPENED,
            PathPurpose::Save => SAVED,
            PathPurpose::Export => EXPORTED,
        }
    }

    fn enter(&mut self, folder: PathBuf) {
        self.entries =
            std::fs::read_dir(&folder).map_err(|error| error.to_string()).map(|entries| {
                let mut entries: Vec<_> = entries
                    .flatten()
                    .filter_map(|entry| {
                        Some((!entry.path().is_dir(), entry.file_name().into_string().ok()?))
                    })
                    .filter(|(file, name)| {
                        !name.starts_with('.') && (!file || without(name, self.endings()).is_some())
                    })
                    .collect();
                entries.sort_by_cached_key(|(file, name)| (*file, name.to_lowercase()));
                entries
            });
        // Windows has no folder above its drives.
        let is_top = cfg!(windows) && folder.parent().is_none();
        let drives = ('A'..='Z').map(|letter| format!("{letter}:\\"));
        self.drives = drives.filter(|drive| is_top && Path::new(drive).is_dir()).collect();
        self.folder = folder;
    }

    /// Returns the editor's input once a file is chosen.
    pub fn show(&mut self, ui: &mut Ui) -> Option<Input> {
        ui.set_width(480.0_f32.min(ui.ctx().content_rect().width() - 60.0));
        ui.horizontal(|ui| {
            let parent = self.folder.parent().map(Path::to_owned);
            if ui.add_enabled(parent.is_some(), Button::new("Up")).clicked() {
                self.enter(parent.unwrap_or_default());
            }
            for drive in self.drives.clone() {
                if ui.button(drive.trim_end_matches('\\')).clicked() {
                    self.enter(drive.into());
                }
            }
            ui.add(Label::new(self.folder.to_string_lossy()).truncate());
        });
        let well = Frame::new().fill(theme::WELL).corner_radius(4).inner_margin(4);
        let double_clicked = well.show(ui, |ui| self.list(ui)).inner;
        self.name_field(ui);
        if self.purpose.writes() {
            self.formats(ui);
        }
        let warned = self.replacing.as_ref() == Some(&self.path());
        if warned {
            ui.colored_label(theme::color(Style::Hover), "That file exists. Replace it?");
        }
        match choose(ui, &[if warned { "Replace" } else { self.title() }, "Cancel"]) {
            Some("Cancel") => ui.close(),
            answer if answer.is_some() || double_clicked => return self.accept(warned),
            _ => {}
        }
        None
    }

    /// Returns whether a file was double-clicked.
    fn list(&mut self, ui: &mut Ui) -> bool {
        let entries = match &self.entries {
            Ok(entries) => entries,
            Err(cause) => {
                return ui.colored_label(theme::color(Style::Problem), cause).double_clicked();
            }
        };
        let mut clicked = None;
        let height = (ui.ctx().content_rect().height() - 260.0).clamp(44.0, 264.0);
        ui.spacing_mut().item_spacing.y = 0.0;
        let list = ScrollArea::vertical().id_salt(&self.folder).auto_shrink(false);
        list.max_height(height).min_scrolled_height(height).show_rows(
            ui,
            22.0,
            entries.len(),
            |ui, rows| {
                for (is_file, name) in &entries[rows] {
                    let text = if *is_file {
                        RichText::new(name)
                    } else {
                        RichText::new(format!("{name}/")).weak()
                    };
                    let row =
                        Button::selectable(*name == self.name, text).right_text("").truncate();
                    let row = ui.add(row.min_size([ui.available_width(), 22.0].into()));
                    if row.clicked() {
                        clicked = Some((*is_file, name.clone(), row.double_clicked()));
                    }
                }
            },
        );
        match clicked {
            Some((true, name, twice)) => {
                self.name = name;
                return twice;
            }
            Some((false, name, _)) => self.enter(self.folder.join(name)),
            None => {}
        }
        false
    }

    fn name_field(&mut self, ui: &mut Ui) {
        let id = Id::unique("file name");
        // The click that opened the dialog would take the focus away again.
        if self.wants_focus && ui.input(|input| input.pointer.any_click()) {
            ui.ctx().request_repaint();
        } else if self.wants_focus && !ui.is_sizing_pass() && ui.is_enabled() {
            // With the whole name selected, typing replaces it.
            let ends = [0, self.name.chars().count()].map(egui::text::CCursor::new);
            let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
            state.cursor.set_char_range(Some(egui::text::CCursorRange::two(ends[0], ends[1])));
            state.store(ui.ctx(), id);
            ui.memory_mut(|memory| memory.request_focus(id));
            self.wants_focus = false;
        }
        let field = TextEdit::singleline(&mut self.name).id(id).hint_text("A file's name or path");
        ui.add(field.margin(egui::Margin::symmetric(7, 4)).desired_width(f32::INFINITY));
    }

    fn formats(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            ui.weak("Format");
            for ending in self.endings() {
                if ui.selectable_label(without(&self.name, &[ending]).is_some(), *ending).clicked()
                {
                    self.name = format!("{}{ending}", bare(&self.name));
                }
            }
        });
    }

    /// A name with no known ending is given the first.
    fn path(&self) -> PathBuf {
        let name = self.name.trim();
        let complete = !self.purpose.writes() || bare(name) != name;
        self.folder.join(format!("{name}{}", if complete { "" } else { self.endings()[0] }))
    }

    fn accept(&mut self, warned: bool) -> Option<Input> {
        let (typed, path) = (self.folder.join(self.name.trim()), self.path());
        if typed.is_dir() {
            // Windows' canonical paths start with `\\?\`, and its absolute ones have no `..` either.
            let plain =
                if cfg!(windows) { std::path::absolute(&typed) } else { typed.canonicalize() };
            self.enter(plain.unwrap_or(typed));
            self.name.clear();
            self.wants_focus = true;
        } else if self.purpose == PathPurpose::Insert {
            let insert = AssemblyCommand::InsertFile { path: Some(path.to_string_lossy().into()) };
            return Some(Input::Action {
                action: tugcad_editor::Action::Command(Box::new(insert.into())),
            });
        } else if self.purpose == PathPurpose::Open {
            return Some(Input::Open { path });
        } else if warned || !path.exists() {
            let Some(part) = &self.part else { return Some(Input::Save { path }) };
            let (what, path) = (super::history::named(part), path.to_string_lossy().into_owned());
            return Some(Input::Action {
                action: Action::Command(Command::ExportPart { what, path, replaces: true }.into()),
            });
        } else {
            self.replacing = Some(path);
        }
        None
    }
}
