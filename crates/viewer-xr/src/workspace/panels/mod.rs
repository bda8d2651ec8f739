//! The menus, lists and dialogs around the view. They only read the scene, and ask for changes with
//! the same inputs as a wand or a voice.

mod bars;
mod command_line;
mod dialogs;
mod fields;
mod files;
mod form;
mod help;
mod history;
mod mates;
mod menus;
mod tools;
mod welcome;

use egui::{Frame, Margin, Panel, Rect, Response, RichText, Ui};
use tugcad_editor::command::Command;
use tugcad_editor::scene::{Fixture, Status, View};
use tugcad_editor::{Action, Input, Scene};

pub use dialogs::Leaving;
pub use files::file_name;

use crate::theme;
use command_line::CommandLine;
use dialogs::Dialogs;
use history::History;

/// A window narrower than this, in logical pixels, gives all its width to the model.
const NARROWEST: f32 = 720.0;

pub struct Panels {
    pub shown: bool,
    shows_history: bool,
    shows_parameters: bool,
    /// Whether rows and problems show the ids and messages that files and scripts have.
    shows_ids: bool,
    /// Where each button and field was laid out last, by name, for programs that drive the window.
    pub widgets: Vec<(String, Rect)>,
    pub wanted_view: Option<View>,
    /// Whether they were last laid out on the board, where there are no keys and no camera.
    in_room: bool,
    /// Whether the real room is to show behind the model, if the runtime can do that.
    pub passthrough: Option<bool>,
    inputs: Vec<Input>,
    command_line: CommandLine,
    history: History,
    new_parameter: String,
    dialogs: Dialogs,
}

impl Default for Panels {
    fn default() -> Self {
        Self {
            shown: true,
            shows_history: true,
            shows_parameters: true,
            shows_ids: false,
            widgets: Vec::new(),
            wanted_view: None,
            in_room: false,
            passthrough: None,
            inputs: Vec::new(),
            command_line: CommandLine::default(),
            history: History::default(),
            new_parameter: String::new(),
            dialogs: Dialogs::default(),
        }
    }
}

impl Panels {
    /// Takes the panels' room from `ui`. The switches are those of the grid and of the parallel
    /// projection.
    pub fn lay_out(&mut self, ui: &mut Ui, scene: &Scene, switches: [&mut bool; 2]) {
        self.widgets.clear();
        self.in_room = false;
        if !self.shown {
            return;
        }
        self.top_and_bottom(ui, scene, switches);
        if ui.available_width() >= NARROWEST {
            let tools = Panel::left("tools").resizable(false).exact_size(tools::WIDTH);
            tools.frame(frame(8, 4)).show(ui, |ui| self.tools(ui, &scene.palette));
            if self.shows_history || self.shows_parameters {
                let lists = Panel::right("lists").default_size(290.0).size_range(200.0..=520.0);
                lists.frame(frame(10, 4)).show(ui, |ui| self.lists(ui, scene));
            }
        }
        self.show_dialog(ui.ctx(), &scene.status);
    }

    /// Fills a board in the room, where the tools are on the hand and the model is elsewhere.
    pub fn lay_out_board(&mut self, ui: &mut Ui, scene: &Scene, switches: [&mut bool; 2]) {
        self.widgets.clear();
        self.in_room = true;
        self.top_and_bottom(ui, scene, switches);
        let history =
            Panel::left("history").resizable(false).exact_size(0.45 * ui.available_width());
        history.frame(frame(10, 4)).show(ui, |ui| match scene.panels.history.is_empty() {
            true => self.welcome(ui, &scene.status),
            false => self.history(ui, scene),
        });
        egui::CentralPanel::default().frame(frame(10, 4)).show(ui, |ui| {
            self.bars(ui, scene);
            self.short_lists(ui, scene, ui.available_height() / 4.0);
        });
        self.show_dialog(ui.ctx(), &scene.status);
    }

    fn top_and_bottom(&mut self, ui: &mut Ui, scene: &Scene, switches: [&mut bool; 2]) {
        Panel::top("menus").frame(frame(8, 4)).show(ui, |ui| self.menus(ui, scene, switches));
        Panel::bottom("command").frame(frame(10, 6)).show(ui, |ui| self.command_line(ui, scene));
    }

    /// The short lists go at the foot, and the history gets the height that they leave.
    fn lists(&mut self, ui: &mut Ui, scene: &Scene) {
        let tallest = ui.available_height() / 5.0;
        Panel::bottom("short lists").frame(Frame::NONE).resizable(false).show(ui, |ui| {
            self.short_lists(ui, scene, tallest);
        });
        if self.shows_history {
            self.history(ui, scene);
        }
    }

    fn short_lists(&mut self, ui: &mut Ui, scene: &Scene, tallest: f32) {
        let panels = &scene.panels;
        if self.shows_history {
            self.form(ui, panels, 1.6 * tallest);
        }
        if self.shows_parameters {
            section(ui, "Parameters", tallest, |ui| self.parameters(ui, &panels.parameters));
            self.new_parameter(ui);
        }
        if !panels.mates.is_empty() {
            section(ui, "Mates", tallest, |ui| self.mates(ui, &panels.mates));
            self.mate_form(ui, &panels.mates);
        }
        if !panels.problems.is_empty() {
            section(ui, "Problems", tallest, |ui| self.problems(ui, &panels.problems));
        }
        ui.add_space(6.0);
    }

    pub fn show(&mut self, fixture: Fixture, shown: bool) {
        match fixture {
            Fixture::History => self.shows_history = shown,
            Fixture::Parameters => self.shows_parameters = shown,
            Fixture::Help => self.show_help(shown),
            _ => {}
        }
    }

    /// Whether keys belong to a text field, a menu or a dialog.
    pub fn wants_keys(&self, context: &egui::Context) -> bool {
        let typing = context.text_edit_focused() || self.command_line.wants_focus;
        typing || context.any_popup_open() || self.dialog_title().is_some()
    }

    pub fn has_inputs(&self) -> bool {
        !self.inputs.is_empty() || self.dialogs.is_deciding()
    }

    /// What the user has asked of the editor since this was last called.
    pub fn take_inputs(&mut self, status: &Status) -> Vec<Input> {
        self.go_on_leaving(status);
        std::mem::take(&mut self.inputs)
    }

    fn act(&mut self, action: Action) {
        self.inputs.push(Input::Action { action });
    }

    fn run(&mut self, command: Command) {
        self.act(Action::Command(command.into()));
    }

    /// Notes where a widget is, and returns whether it was clicked.
    fn is_clicked(&mut self, name: &str, widget: Response) -> bool {
        if widget.interact_rect.is_positive() {
            self.widgets.push((name.to_owned(), widget.interact_rect));
        }
        widget.clicked()
    }

    fn action_button(&mut self, ui: &mut Ui, text: &str, action: Action) {
        if self.is_clicked(text, ui.button(text)) {
            self.act(action);
        }
    }

    fn command_button(&mut self, ui: &mut Ui, text: &str, command: Command) {
        self.action_button(ui, text, Action::Command(command.into()));
    }
}

fn frame(x: i8, y: i8) -> Frame {
    Frame::new().fill(theme::PANEL).inner_margin(Margin::symmetric(x, y))
}

fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(6.0);
    ui.label(RichText::new(text).font(theme::bold(12.0)).color(theme::WEAK_TEXT));
}

/// A heading over a list that scrolls once it is taller than `tallest`.
fn section(ui: &mut Ui, title: &str, tallest: f32, content: impl FnOnce(&mut Ui)) {
    heading(ui, title);
    let list = egui::ScrollArea::vertical().id_salt(title).auto_shrink([false, true]);
    list.max_height(tallest).min_scrolled_height(tallest).show(ui, content);
}
