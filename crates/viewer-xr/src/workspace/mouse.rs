//! Shares the mouse out between the editor and the camera.

use egui::{Event, MouseWheelUnit, Order, PointerButton, Pos2, Vec2};
use nalgebra::{Point3, Vector2};
use tugcad_editor::{Button, Input, Tool};

use super::Workspace;
use crate::driver::Driver;

/// A press that moves no further than this, in logical pixels, is a click.
const CLICK_SLACK: f32 = 3.0;
const ZOOM_PER_NOTCH: f64 = 1.2;
const POINTS_PER_NOTCH: f32 = 50.0;

#[derive(Default)]
pub struct Mouse {
    pub place: Option<Pos2>,
    /// Whether the editor has been told of a ray, and not yet of its loss.
    pointing: bool,
    /// Whether the editor has been told of a press, and not yet of its release.
    selecting: bool,
    /// From the cursor to the middle of the label that it is on, kept while that is dragged.
    offset: Vec2,
    /// The button that moves the camera, and how.
    camera: Option<(PointerButton, Motion)>,
}

#[derive(Clone, Copy)]
enum Motion {
    /// The left button went down here on nothing: it is a click, or the start of an orbit.
    Undecided(Pos2),
    Orbit(Point3<f64>),
    Pan,
}

impl Mouse {
    pub fn is_down(&self) -> bool {
        self.selecting || self.camera.is_some()
    }

    pub fn moves_camera(&self) -> bool {
        matches!(self.camera, Some((_, Motion::Orbit(_) | Motion::Pan)))
    }
}

fn vector(offset: Vec2) -> Vector2<f64> {
    Vector2::new(offset.x, offset.y).cast()
}

fn select(pressed: bool) -> Input {
    Input::Button { hand: None, button: Button::Select, pressed }
}

impl Workspace {
    pub(super) fn route_mouse(&mut self, event: &Event, driver: &mut Driver) {
        match *event {
            Event::PointerMoved(place) => self.mouse_moved(place, driver),
            Event::PointerButton { button, pressed: true, modifiers, .. }
                if self.is_over_view() =>
            {
                self.mouse_pressed(button, modifiers.shift, driver);
            }
            Event::PointerButton { button, pressed: false, .. } => {
                self.mouse_released(button, driver)
            }
            Event::PointerGone if !self.mouse.is_down() => {
                self.mouse.place = None;
                self.send_pointer(driver);
            }
            Event::WindowFocused(false) => {
                (self.mouse.selecting, self.mouse.camera) = (false, None)
            }
            Event::MouseWheel { unit, delta, .. } => {
                let notches = if unit == MouseWheelUnit::Point {
                    delta.y / POINTS_PER_NOTCH
                } else {
                    delta.y
                };
                self.zoom(ZOOM_PER_NOTCH.powf(notches.into()), driver);
            }
            Event::Zoom(factor) => self.zoom(factor.into(), driver),
            _ => {}
        }
    }

    /// Whether the mouse is on the model's view, with no menu, dialog or button in its way.
    pub(super) fn is_over_view(&self) -> bool {
        let is_clear = |place| {
            let layer = self.context.layer_id_at(place);
            self.view.shrink(2.0).contains(place)
                && layer.is_none_or(|it| it.order == Order::Background)
        };
        let captured = self.context.any_popup_open() || self.context.dragged_id().is_some();
        self.mouse.place.is_some_and(is_clear) && !captured && self.panels.dialog_title().is_none()
    }

    pub(super) fn send_pointer(&mut self, driver: &mut Driver) {
        match self.mouse.place.filter(|_| self.mouse.selecting || self.is_over_view()) {
            Some(place) => {
                let scene = driver.scene();
                // The editor knows a label by its middle, and only the window knows how wide it is.
                let label = self.labels.iter().find(|(_, rect, _)| rect.contains(place));
                let label = label.filter(|_| scene.status.takes_labels && !self.mouse.selecting);
                self.mouse.offset = label
                    .map_or(self.mouse.offset * f32::from(self.mouse.selecting), |(.., spot)| {
                        *spot - place
                    });
                let place = vector(place + self.mouse.offset - self.view.min);
                driver.send(self.animator.camera.pointer(
                    place,
                    scene.bounds,
                    &scene.model_to_room,
                ));
                self.mouse.pointing = true;
            }
            None if std::mem::take(&mut self.mouse.pointing) => {
                driver.send(Input::Lost { hand: None })
            }
            None => {}
        }
    }

    fn mouse_moved(&mut self, place: Pos2, driver: &mut Driver) {
        let mut from = self.mouse.place.replace(place).unwrap_or(place);
        if let Some((button, Motion::Undecided(start))) = self.mouse.camera
            && start.distance(place) > CLICK_SLACK
        {
            self.mouse.camera = Some((button, Motion::Orbit(self.pivot(driver))));
            from = start;
        }
        match self.mouse.camera {
            Some((_, Motion::Orbit(pivot))) => {
                self.animator.by_hand().orbit(vector(place - from), &pivot)
            }
            Some((_, Motion::Pan)) => self.animator.by_hand().pan(vector(place - from)),
            _ => self.send_pointer(driver),
        }
    }

    /// The spot under the mouse, or else the middle of the model if that is in sight.
    fn pivot(&self, driver: &Driver) -> Point3<f64> {
        let scene = driver.scene();
        let in_sight = |point: &Point3<f64>| {
            let place = self.eye(scene).project(point);
            place.is_some_and(|place| place.iter().all(|share| (0.0..1.0).contains(share)))
        };
        let middle = scene.bounds.map(|[low, high]| nalgebra::center(&low, &high)).filter(in_sight);
        scene.pointed.or(middle).unwrap_or(self.animator.camera.target())
    }

    fn mouse_pressed(&mut self, button: PointerButton, shift: bool, driver: &mut Driver) {
        let Some(place) = self.mouse.place.filter(|_| !self.mouse.is_down()) else { return };
        // The mouse may have come here within this very frame.
        self.send_pointer(driver);
        driver.tick();
        let scene = driver.scene();
        let drags = matches!(scene.status.tool, Tool::Drag | Tool::Move) && !scene.status.dragging;
        let motion = match button {
            PointerButton::Primary if drags && scene.pointed.is_none() => Motion::Undecided(place),
            PointerButton::Primary => {
                self.mouse.selecting = true;
                return driver.send(select(true));
            }
            PointerButton::Secondary if !shift => Motion::Orbit(self.pivot(driver)),
            PointerButton::Secondary | PointerButton::Middle => Motion::Pan,
            _ => return,
        };
        scene.pointed.inspect(|spot| self.animator.by_hand().focus_on(spot));
        self.mouse.camera = Some((button, motion));
    }

    fn mouse_released(&mut self, button: PointerButton, driver: &mut Driver) {
        if button == PointerButton::Primary && std::mem::take(&mut self.mouse.selecting) {
            driver.send(select(false));
        }
        if let Some((_, motion)) = self.mouse.camera.take_if(|(held, _)| *held == button) {
            self.send_pointer(driver);
            if let Motion::Undecided(_) = motion {
                driver.send(select(true));
                driver.send(select(false));
            }
        }
    }

    fn zoom(&mut self, factor: f64, driver: &mut Driver) {
        let Some(place) = self.mouse.place.filter(|_| self.is_over_view()) else { return };
        let camera = self.animator.by_hand();
        driver.scene().pointed.inspect(|spot| camera.focus_on(spot));
        camera.zoom(factor, vector(place - self.view.min));
        self.send_pointer(driver);
    }
}
