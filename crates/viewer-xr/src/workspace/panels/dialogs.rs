//! Questions that stop the work until they are answered, so that none of it is lost.

use std::path::PathBuf;

use egui::{Context, Frame, Id, Modal, Ui};
use tugcad_editor::scene::{PartRow, PathPurpose, Severity, Status};
use tugcad_editor::{Action, Input, is_document};

use super::files::FileChooser;
use super::{Panels, file_name, help};
use crate::theme;

/// A way of parting with the open document.
#[derive(Clone, Debug, PartialEq)]
pub enum Leaving {
    New,
    /// With no path, the user is asked for one.
    Open(Option<PathBuf>),
    Quit,
}

enum Dialog {
    Unsaved(Leaving),
    File(FileChooser),
    Help,
    Recovery(String),
}

impl Dialog {
    fn title(&self) -> &'static str {
        match self {
            Self::Unsaved(_) => "Save your changes?",
            Self::File(chooser) => chooser.title(),
            Self::Help => "Controls and phrases",
            Self::Recovery(_) => "Recover your work?",
        }
    }
}

#[derive(Default)]
pub struct Dialogs {
    open: Option<Dialog>,
    /// Asked for, and not yet checked for unsaved work.
    asked: Option<Leaving>,
    /// To go on with once the save that the user chose has ended well.
    after_save: Option<Leaving>,
    quit: bool,
    /// A part to ask an export's name for.
    part: Option<PartRow>,
}

impl Dialogs {
    pub fn is_deciding(&self) -> bool {
        self.asked.is_some() || self.quit
    }
}

impl Panels {
    pub fn leave(&mut self, leaving: Leaving) {
        self.dialogs.asked = Some(leaving);
    }

    /// Whether it is time to quit. A caller that `saves` on its way out needs no question.
    pub fn quits(&self, saves: bool) -> bool {
        self.dialogs.quit
            || saves && matches!(self.dialogs.open, Some(Dialog::Unsaved(Leaving::Quit)))
    }

    pub fn ask_path(&mut self, purpose: PathPurpose, status: &Status) {
        match purpose {
            PathPurpose::Open => self.leave(Leaving::Open(None)),
            _ => self.dialogs.open = Some(Dialog::File(FileChooser::new(purpose, status))),
        }
    }

    pub(super) fn ask_to_export(&mut self, part: &PartRow) {
        self.dialogs.part = Some(part.clone());
    }

    pub(super) fn show_help(&mut self, shown: bool) {
        if matches!(self.dialogs.open, None | Some(Dialog::Help)) {
            self.dialogs.open = shown.then_some(Dialog::Help);
        }
    }

    pub fn dialog_title(&self) -> Option<&'static str> {
        self.dialogs.open.as_ref().map(Dialog::title)
    }

    pub(super) fn go_on_leaving(&mut self, status: &Status) {
        let dialogs = &mut self.dialogs;
        if !status.modified && status.progress.is_none() {
            dialogs.asked = dialogs.asked.take().or(dialogs.after_save.take());
        } else if status.message.as_ref().is_some_and(|(severity, _)| *severity == Severity::Error)
            && status.progress.is_none()
            && dialogs.open.is_none()
            && self.inputs.is_empty()
        {
            dialogs.after_save = None;
        }
        match dialogs.asked.take() {
            Some(leaving) if status.modified => dialogs.open = Some(Dialog::Unsaved(leaving)),
            Some(leaving) => self.go(leaving, status),
            None => {}
        }
    }

    fn go(&mut self, leaving: Leaving, status: &Status) {
        match leaving {
            Leaving::New => self.inputs.push(Input::Action { action: Action::New }),
            Leaving::Open(Some(path)) => self.inputs.push(Input::Open { path }),
            Leaving::Open(None) => {
                self.dialogs.open = Some(Dialog::File(FileChooser::new(PathPurpose::Open, status)));
            }
            Leaving::Quit => {
                // An editor that is dropped with edits would offer them again at the next start.
                self.inputs
                    .extend(status.modified.then_some(Input::Action { action: Action::New }));
                self.dialogs.quit = true;
            }
        }
    }

    pub(super) fn show_dialog(&mut self, context: &Context, status: &Status) {
        if let Some(part) = self.dialogs.part.take() {
            self.dialogs.open = Some(Dialog::File(FileChooser::for_part(&part, status)));
        }
        let offer = status
            .recovery
            .clone()
            .filter(|_| status.is_own_recovery && self.inputs.is_empty())
            .map(Dialog::Recovery);
        let Some(mut dialog) = self.dialogs.open.take().or(offer) else { return };
        let frame = Frame::popup(&context.global_style()).inner_margin(18).corner_radius(8);
        let modal = Modal::new(Id::unique(dialog.title())).frame(frame).show(context, |ui| {
            ui.spacing_mut().item_spacing.y = 8.0;
            ui.heading(dialog.title());
            match &mut dialog {
                Dialog::Unsaved(leaving) => self.unsaved(ui, leaving, status),
                Dialog::File(chooser) => self.file(ui, chooser),
                Dialog::Help => help::show(ui, self.in_room),
                Dialog::Recovery(offer) => self.recovery(ui, offer) || status.recovery.is_none(),
            }
        });
        if modal.inner {
            context.request_repaint();
        } else if modal.should_close() && !matches!(dialog, Dialog::Recovery(_)) {
            self.dialogs.after_save = None;
            context.request_repaint();
        } else {
            self.dialogs.open = Some(dialog);
        }
    }

    /// Returns whether a file has been chosen.
    fn file(&mut self, ui: &mut Ui, chooser: &mut FileChooser) -> bool {
        let Some(input) = chooser.show(ui) else { return false };
        // An export leaves the edits unsaved, and the next save must not then quit.
        if matches!(&input, Input::Save { path } if !is_document(path)) {
            self.dialogs.after_save = None;
        }
        self.inputs.push(input);
        true
    }

    /// Returns whether the question has been answered.
    fn unsaved(&mut self, ui: &mut Ui, leaving: &Leaving, status: &Status) -> bool {
        ui.label(format!("{} has changes that are not saved.", file_name(status)));
        match choose(ui, &["Save", "Discard", "Cancel"]) {
            Some("Save") => {
                self.act(Action::Save);
                self.dialogs.after_save = Some(leaving.clone());
            }
            Some("Discard") => self.go(leaving.clone(), status),
            Some(_) => {}
            None => return false,
        }
        true
    }

    fn recovery(&mut self, ui: &mut Ui, offer: &str) -> bool {
        ui.set_max_width(420.0);
        ui.label(theme::prose(offer));
        let answer = choose(ui, &["Recover", "Discard"]);
        answer
            .map(|it| {
                self.act(if it == "Recover" { Action::Recover } else { Action::DiscardRecovery })
            })
            .is_some()
    }
}

/// A row of buttons, of which Enter presses the first. Returns the one that was pressed.
pub fn choose(ui: &mut Ui, answers: &[&'static str]) -> Option<&'static str> {
    // Enter belongs to the button that Tab has reached, if there is one.
    let unclaimed = ui.memory(|memory| memory.focused().is_none());
    let entered = unclaimed && ui.input(|input| input.key_pressed(egui::Key::Enter));
    let mut chosen = entered.then_some(answers[0]);
    ui.horizontal(|ui| {
        for answer in answers {
            let button = egui::Button::new(*answer).selected(*answer == answers[0]);
            if ui.add_sized([84.0, 26.0], button).clicked() {
                chosen = Some(*answer);
            }
        }
    });
    chosen
}
