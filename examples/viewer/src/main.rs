//! A small viewer on tugcad's public API: `example-viewer FILE`.
//!
//! Point at a face, edge or vertex to light it, and drag it with the left button. The right button
//! turns the view, and Ctrl+Z undoes. No frame waits for the worker but the one that takes hold.
//! This file is all that has to do with tugcad.

mod picture;
mod window;

use egui::{Key, Modifiers, Panel, PointerButton, Pos2, Sense, Ui};
use nalgebra::Vector3;
use picture::{Camera, Picture};
use tugcad::files::Opening;
use tugcad::inspect::{Branch, Entity};
use tugcad::interact::Freedom;
use tugcad::{Design, Error, Isolation, Model, Motion};

enum State {
    Opening(Opening),
    Idle,
    /// With where the button went down.
    Dragging(Pos2),
    Releasing,
}

struct Viewer {
    design: Design,
    state: State,
    model: Option<Model>,
    lit: Vec<Entity>,
    camera: Camera,
    picture: Picture,
    status: String,
}

impl Viewer {
    fn frame(&mut self, ui: &mut Ui) {
        Panel::left("parts").resizable(false).exact_size(200.0).show(ui, |ui| {
            ui.heading("Parts");
            self.model.iter().flat_map(Model::tree).for_each(|branch| list(ui, &branch));
        });
        let (area, response) = ui.allocate_exact_size(ui.available_size(), Sense::drag());
        self.camera.area = area;
        if response.dragged_by(PointerButton::Secondary) {
            self.camera.turn(response.drag_delta());
        }
        let status = self.advance(ui).unwrap_or_else(|error| error.to_string());
        if status != self.status {
            println!("{status}");
            self.status = status;
        }
        self.picture.show(ui, &self.camera, self.model.as_ref(), &self.lit, &self.status);
    }

    /// Does one frame's work, and says how things stand. An error leaves the viewer idle.
    fn advance(&mut self, ui: &Ui) -> Result<String, Error> {
        let (mouse, is_down, is_pressed) = ui.input(|input| {
            let pointer = &input.pointer;
            (
                pointer.latest_pos().unwrap_or_default(),
                pointer.primary_down(),
                pointer.primary_pressed(),
            )
        });
        match std::mem::replace(&mut self.state, State::Idle) {
            State::Opening(opening) if !opening.is_finished() => {
                let text = opening.progress().text;
                self.state = State::Opening(opening);
                Ok(text)
            }
            State::Opening(opening) => {
                self.design.finish_opening(opening)?.iter().for_each(|it| eprintln!("{it}"));
                let model = self.model.insert(self.design.model()?);
                self.camera.fit(model);
                let labels: Vec<_> = model.parts().iter().map(|part| part.label()).collect();
                Ok(format!("parts: {}", labels.join(", ")))
            }
            // An error stays on show: for good if the file did not open, or while the button is held.
            State::Idle if self.model.is_none() || (is_down && !is_pressed) => {
                Ok(self.status.clone())
            }
            State::Idle => {
                if ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::Z)) {
                    self.design.undo();
                }
                self.point(mouse, is_pressed)
            }
            State::Dragging(start) if is_down => self.drag(start, mouse),
            State::Dragging(_) | State::Releasing => {
                match self.design.try_finish_drag()? {
                    Some(dragged) => (self.model, self.lit) = (Some(dragged.model), Vec::new()),
                    None => self.state = State::Releasing,
                }
                Ok("letting go".into())
            }
        }
    }

    fn point(&mut self, mouse: Pos2, is_pressed: bool) -> Result<String, Error> {
        let Some(model) = self.design.try_model()? else { return Ok("evaluating".into()) };
        let (origin, direction) = self.camera.ray(mouse);
        let grab = self.design.hover(origin.into(), direction.into());
        self.lit = grab.iter().filter_map(|grab| model.entity(grab)).collect();
        self.model = Some(model);
        let (Some(grab), Some(entity)) = (grab, self.lit.first()) else {
            return Ok("point at a face, an edge or a vertex".into());
        };
        if is_pressed {
            self.design.begin_drag(&[grab])?;
            self.state = State::Dragging(mouse);
        }
        let (part, geometry) = (entity.part(), entity.geometry_name());
        Ok(format!("{geometry} of {}, which holds {:.0} mm³", part.label(), part.volume()))
    }

    fn drag(&mut self, start: Pos2, mouse: Pos2) -> Result<String, Error> {
        let mut shift = self.camera.ray(mouse).0 - self.camera.ray(start).0;
        if let [Freedom::Line { along, .. }] = self.design.drag_state()?.freedoms[..] {
            // A mouse has no depth, so go to the point of the line that looks nearest to it.
            let (along, sight) = (Vector3::from(along), self.camera.ray(mouse).1);
            shift = along * shift.dot(&along) / (1.0 - sight.dot(&along).powi(2)).max(0.01);
        }
        let frame = self.design.drag_to(Motion::by(shift.into()))?;
        let drag = self.design.drag_state()?;
        (self.model, self.lit, self.state) = (Some(frame.model), drag.held, State::Dragging(start));
        let dimension = drag.dimensions.first().and_then(|it| {
            Some(format!("{} {:.2}, from {:.2}", it.number.title, it.number.value?, it.from))
        });
        Ok(frame.stop.or(dimension).unwrap_or_default())
    }
}

fn list(ui: &mut Ui, branch: &Branch) {
    ui.label(&branch.label);
    if !branch.members.is_empty() {
        ui.indent(branch.id.as_str(), |ui| branch.members.iter().for_each(|it| list(ui, it)));
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: example-viewer FILE")?;
    if path == "--worker" {
        tugcad::serve();
    }
    let design = Design::with_isolation(Isolation::process(std::env::current_exe()?, ["--worker"]));
    let state = State::Opening(design.start_opening(path));
    let (model, lit, camera, picture, status) = Default::default();
    let mut viewer = Viewer { design, state, model, lit, camera, picture, status };
    window::run(|ui| viewer.frame(ui))
}
