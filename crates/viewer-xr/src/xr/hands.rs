//! Turns what each hand holds down, with a controller or bare, into the editor's events.

use nalgebra::{Isometry3, Point3};
use openxr as xr;
use serde_json::{Value, json};
use tugcad_editor::{Buttons, Hand, Input};

use super::bindings::{CONTROLS, Control};
use super::controllers::Controllers;
use super::fingers::Fingers;
use super::{Runtime, Session};
use crate::driver::Driver;

const SIDES: [Hand; 2] = [Hand::Left, Hand::Right];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Controller,
    Fingers,
}

/// One hand in one frame.
pub struct Reading {
    pub source: Source,
    pub buttons: Buttons,
    pub pose: Isometry3<f64>,
    pub held: Vec<Control>,
    /// Its tilt to the right and forward, each from -1 to 1.
    pub stick: [f64; 2],
    /// Of a bare hand's index finger.
    pub fingertip: Option<Point3<f64>>,
}

#[derive(Default)]
struct State {
    last: Option<Reading>,
    /// What was down already when the hand appeared. It does not count until it has been up, or a
    /// controller that comes back with its trigger held would start a drag.
    stale: Vec<Control>,
}

impl State {
    fn update(&mut self, hand: Hand, mut reading: Option<Reading>, mut send: impl FnMut(Input)) {
        let source = reading.as_ref().map(|reading| reading.source);
        if self.last.take_if(|last| Some(last.source) != source).is_some() {
            send(Input::Lost { hand: Some(hand) });
        }
        if let Some(Reading { source, buttons, pose, held, stick, fingertip }) = &mut reading {
            if self.last.as_ref().is_none_or(|last| last.buttons != *buttons) {
                send(Input::Device {
                    hand,
                    is_bare: *source == Source::Fingers,
                    buttons: *buttons,
                });
            }
            if self.last.is_none() {
                self.stale.clone_from(held);
            }
            self.stale.retain(|control| held.contains(control));
            held.retain(|control| !self.stale.contains(control));
            send(Input::Hand { hand, pose: *pose });
            fingertip.inspect(|&at| send(Input::Fingertip { hand, at }));
            if *stick != self.last.as_ref().map_or([0.0; 2], |last| last.stick) {
                send(Input::Stick { hand, tilt: *stick });
            }
            for (control, ..) in CONTROLS {
                let pressed = held.contains(&control);
                match control {
                    Control::Editor(button) if pressed != self.holds(control) => {
                        send(Input::Button { hand: Some(hand), button, pressed });
                    }
                    _ => {}
                }
            }
        }
        self.last = reading;
    }

    fn holds(&self, control: Control) -> bool {
        self.last.as_ref().is_some_and(|last| last.held.contains(&control))
    }
}

pub struct Hands {
    controllers: Controllers,
    /// One for each hand, where the runtime tracks them.
    fingers: Vec<Fingers>,
    states: [State; 2],
}

impl Hands {
    pub fn new(runtime: &Runtime, session: &Session) -> xr::Result<Self> {
        let tracked =
            [xr::Hand::LEFT, xr::Hand::RIGHT].into_iter().filter(|_| runtime.tracks_hands);
        let fingers = tracked.map(|hand| session.create_hand_tracker(hand).map(Fingers::new));
        Ok(Self {
            controllers: Controllers::new(session)?,
            // Controllers are still of use to someone who has denied the runtime its cameras.
            fingers: fingers.collect::<xr::Result<_>>().unwrap_or_default(),
            states: <_>::default(),
        })
    }

    /// Sends the editor this frame's events. Returns the fingers to draw.
    pub fn read(
        &mut self,
        session: &Session,
        room: &xr::Space,
        time: xr::Time,
        driver: &mut Driver,
    ) -> xr::Result<Vec<Vec<Point3<f64>>>> {
        self.controllers.sync(session)?;
        let (mut drawn, mut readings) = (Vec::new(), [None, None]);
        for (side, reading) in readings.iter_mut().enumerate() {
            // A real controller comes first, since some runtimes make up a hand around it.
            let controller = self.controllers.read(session, side, room, time)?;
            // WiVRn passes a bare hand off as the simple controller, which has no buttons.
            let is_real = controller.as_ref().is_some_and(|it| it.buttons != Buttons::None);
            *reading = match self.fingers.get_mut(side).filter(|_| !is_real) {
                Some(fingers) => fingers.read(room, time, &mut drawn)?.or(controller),
                None => controller,
            };
        }
        self.update(readings, driver);
        Ok(drawn)
    }

    pub fn lose(&mut self, driver: &mut Driver) {
        self.update([None, None], driver);
    }

    fn update(&mut self, readings: [Option<Reading>; 2], driver: &mut Driver) {
        let talks = |states: &[State; 2]| states.iter().any(|state| state.holds(Control::Talk));
        let talked = talks(&self.states);
        for ((state, hand), reading) in self.states.iter_mut().zip(SIDES).zip(readings) {
            state.update(hand, reading, |input| driver.send(input));
        }
        if talks(&self.states) != talked {
            driver.talk(!talked);
        }
    }

    /// Returns whether the runtime took the pulse. A bare hand feels none.
    pub fn vibrate(&self, session: &Session, hand: Hand, amplitude: f32, seconds: f32) -> bool {
        let side = usize::from(hand == Hand::Right);
        self.states[side].last.as_ref().is_some_and(|last| last.source == Source::Controller)
            && self.controllers.vibrate(session, side, amplitude, seconds).is_ok()
    }

    pub fn describe(&self) -> Value {
        let [left, right] = self.states.each_ref().map(|state| {
            let held = CONTROLS.iter().filter(|(control, ..)| state.holds(*control));
            let held: Vec<_> = held.map(|(_, name, _)| name).collect();
            state.last.as_ref().map(|Reading { source, pose, .. }| {
                json!({"source": format!("{source:?}").to_lowercase(), "pose": pose, "held": held})
            })
        });
        json!({"left": left, "right": right})
    }
}
