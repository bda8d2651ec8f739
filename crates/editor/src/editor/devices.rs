//! The state of the mouse, the hands and the keyboard, and what their events ask for.

use nalgebra::{Point3, Vector3};

use super::Editor;
use super::intents::Intent;
use super::pressing::Press;
use crate::aim::{Aim, PRECISION_GAIN};
use crate::command::{self, Command, ParseError};
use crate::job::Invocation;
use crate::room::surfaces::Surfaces;
use crate::room::{self, Room};
use crate::scene::View;
use crate::words::Controls;
use crate::{Action, Button, Buttons, Hand, Input, Key};

#[derive(Debug, Default)]
pub(super) struct Devices {
    pub room: Room,
    pub surfaces: Surfaces,
    /// For each hand, whether it has no controller.
    pub is_bare: [bool; 2],
    pub buttons: [Buttons; 2],
    /// For each hand, its stick's tilt, and when that was last acted on.
    pub sticks: [([f64; 2], f64); 2],
    /// The mouse's ray in the room, with the size of a pixel and its growth.
    pointer: Option<(Point3<f64>, Vector3<f64>, f64, f64)>,
    /// Whether the wand points, and not the mouse: whichever moved last.
    pub uses_wand: bool,
    /// The button that is down to select or drag.
    pressed: Option<(Option<Hand>, Button)>,
    shift: bool,
    control: bool,
    alt: bool,
    precision_held: bool,
    pub is_listening: bool,
    pub is_precise: bool,
    pub is_snapping_off: bool,
}

/// A mouse picks within this many logical pixels.
const MOUSE_TOLERANCE: f64 = 6.0;

impl Devices {
    /// How far a held thing goes for each unit that the hand does.
    pub fn gain(&self) -> f64 {
        if self.is_precise || self.precision_held || self.shift { PRECISION_GAIN } else { 1.0 }
    }

    pub fn controls(&self) -> Controls {
        let (wand, is_heard) = (self.room.dominant as usize, self.is_listening);
        let (is_bare, buttons) = (self.is_bare[wand], self.buttons[wand]);
        if self.uses_wand { Controls::Hand { is_bare, buttons, is_heard } } else { Controls::Mouse }
    }

    /// Where the user points in the model. On a card, or scaling, they point at nothing.
    pub fn aim(&self, is_holding: bool) -> Option<Aim> {
        let aim = if self.uses_wand {
            let is_busy =
                self.room.is_scaling() || self.surfaces.hits[self.room.dominant as usize].is_some();
            self.room.wand_aim().filter(|_| is_holding || !is_busy)?
        } else {
            let (origin, direction, size, angle) = self.pointer?;
            self.room.pointer_aim(
                origin,
                direction,
                size * MOUSE_TOLERANCE,
                angle * MOUSE_TOLERANCE,
            )?
        };
        Some(Aim {
            snap: if self.is_snapping_off || self.control { 0.0 } else { self.gain() },
            ..aim
        })
    }
}

impl Editor {
    pub(super) fn take(&mut self, input: Input) {
        let devices = &mut self.devices;
        match input {
            Input::Pointer { origin, direction, pixel_size, pixel_angle } => {
                let pointer = Some((origin, direction, pixel_size, pixel_angle));
                devices.uses_wand &= devices.pressed.is_some() || pointer == devices.pointer;
                devices.pointer = pointer;
            }
            Input::Hand { hand, pose } => match room::checked(pose) {
                Some(pose) => {
                    let moved = devices.room.pose(hand) != Some(pose);
                    devices.uses_wand |=
                        moved && hand == devices.room.dominant && devices.pressed.is_none();
                    devices.room.move_hand(hand, pose, self.signals.now);
                    self.follow_stick(hand);
                }
                None => self.lose(Some(hand)),
            },
            Input::Head { pose } => {
                let is_first = devices.room.head.is_none();
                devices.room.head = room::checked(pose).or(devices.room.head);
                if is_first {
                    devices.room.show(View::Fit, self.scene.bounds);
                }
            }
            Input::Device { hand, is_bare, buttons } => {
                (devices.is_bare[hand as usize], devices.buttons[hand as usize]) =
                    (is_bare, buttons)
            }
            Input::Fingertip { hand, at } => self.poke(hand, at),
            Input::Stick { hand, tilt } => {
                devices.sticks[hand as usize].0 =
                    tilt.map(|it| if it.is_finite() { it.clamp(-1.0, 1.0) } else { 0.0 })
            }
            Input::Recenter => self.recenter(),
            Input::Board { shown } => self.show_board(shown),
            Input::Typing { is_typing } => devices.surfaces.is_typing = is_typing,
            Input::Guide => self.start_guide(),
            Input::Button { hand, button, pressed } => self.button(hand, button, pressed),
            Input::Modifiers { shift, control, alt } => {
                // The motion so far counts at the old gain.
                self.follow_devices();
                (self.devices.shift, self.devices.control, self.devices.alt) =
                    (shift, control, alt);
            }
            Input::Key { key } => {
                let key = match key {
                    Key::Character('z' | 'Z') if devices.control && devices.shift => {
                        Key::Character('y')
                    }
                    Key::Tab if devices.shift => {
                        return self.give(Ok(Command::PreviousReading), Invocation::default());
                    }
                    key => key,
                };
                let control = devices.control;
                self.want(Intent::Key(key, control));
            }
            Input::Typed { text } if text.trim().is_empty() => {}
            Input::Typed { text } => {
                self.follow_devices();
                self.give(
                    command::parse_with(&text, &self.parameter_names()),
                    Invocation { pointed: self.pointer.hover.clone(), ..Invocation::default() },
                );
            }
            Input::Heard { words } => self.hear(&words),
            Input::Guess { words } => self.offer_guess(&words),
            Input::Notice { text } => self.signals.info(text),
            Input::Voice { state, is_listening } => {
                devices.is_listening = is_listening;
                self.scene.status.voice = Some(state);
            }
            Input::Action { action: Action::SwapHands } => {
                self.set_dominant(self.devices.room.dominant.other())
            }
            Input::Action { action } => self.want(Intent::Action(action)),
            Input::PointAtStep { id } => self.pointer.step = id,
            Input::Open { path } => self.want(Intent::Open(path)),
            Input::Save { path } => self.want(Intent::Save(path)),
            Input::Lost { hand } => self.lose(hand),
            Input::Focus { focused: false } => {
                devices.room.let_go();
                (devices.shift, devices.control, devices.alt, devices.precision_held) =
                    Default::default();
                self.drop_press();
            }
            Input::Focus { focused: true } | Input::Wait => {}
        }
        self.signals.wand = self.devices.uses_wand.then_some(self.devices.room.dominant);
    }

    /// Brings the hover, or what is held, up to the devices' latest state.
    pub(super) fn follow_devices(&mut self) {
        self.hang_cards();
        self.point_at_surfaces();
        self.follow(self.devices.aim(self.state.is_button_down()));
        self.pointer.log.record(self.signals.now, self.pointer.hover.as_ref());
    }

    pub(super) fn give(&mut self, command: Result<Command, ParseError>, invocation: Invocation) {
        match command {
            Ok(command) => self.want(Intent::Command(Box::new((command, invocation)))),
            Err(cause) => self.report(Err(cause.into())),
        }
    }

    fn button(&mut self, hand: Option<Hand>, button: Button, pressed: bool) {
        if hand.is_some_and(|hand| self.button_on_surface(hand, button, pressed)) {
            return;
        }
        let devices = &mut self.devices;
        if devices.pressed == Some((hand, button)) {
            if !pressed {
                self.want(Intent::Release);
                self.devices.pressed = None;
            }
            return;
        }
        let is_other_hand = hand == Some(devices.room.dominant.other());
        match (button, pressed) {
            (Button::Menu, true) => devices.surfaces.is_menu_hidden ^= true,
            (Button::Select | Button::Grip, true) if is_other_hand => {
                devices.room.hold_in_one_hand()
            }
            (Button::Select | Button::Grip, false) if is_other_hand => devices.room.let_go(),
            (Button::Primary, _) if is_other_hand => {
                self.follow_devices();
                self.devices.precision_held = pressed;
            }
            (Button::Secondary, true) if is_other_hand => self.want(Intent::Action(Action::Undo)),
            (Button::Select | Button::Grip, false) if devices.room.is_scaling() => {
                devices.room.hold_in_one_hand()
            }
            (Button::Select | Button::Grip, true) if devices.pressed.is_none() => {
                self.begin_press(hand, button)
            }
            (Button::Primary, true) => {
                let key = if devices.pressed.is_some() { Key::Tab } else { Key::Enter };
                self.want(Intent::Key(key, false));
            }
            (Button::Secondary, true) => self.want(Intent::Key(Key::Escape, false)),
            _ => {}
        }
    }

    fn begin_press(&mut self, hand: Option<Hand>, button: Button) {
        self.devices.uses_wand = hand.is_some();
        self.signals.wand = hand;
        self.follow_devices();
        // Bare hands have no grip: they scale with a second pinch in empty space.
        let is_idle = self.state.pending().is_none()
            && self.pointer.hover.as_ref().is_none_or(|hover| hover.is_nothing());
        if hand.is_some() && self.devices.room.is_held() && (button == Button::Grip || is_idle) {
            return self.devices.room.hold_in_both_hands();
        }
        self.devices.pressed = Some((hand, button));
        // The pad goes to the new spot, and the menu to the tools for what is picked.
        (self.devices.surfaces.pad_pose, self.devices.surfaces.tab) = (None, None);
        let moves_part = button == Button::Grip || self.devices.alt;
        self.want(Intent::Press(Press { moves_part, adds: hand.is_some() || self.devices.shift }));
    }

    pub(super) fn set_dominant(&mut self, hand: Hand) {
        self.drop_press();
        self.devices.room.let_go();
        (self.devices.room.dominant, self.devices.precision_held) = (hand, false);
    }

    fn lose(&mut self, hand: Option<Hand>) {
        match hand {
            Some(hand) => {
                self.devices.room.lose_hand(hand);
                self.devices.sticks[hand as usize] = <_>::default();
                self.let_go_of_surface(hand);
            }
            None => self.devices.pointer = None,
        }
        self.devices.precision_held &= hand != Some(self.devices.room.dominant.other());
        if self.devices.pressed.is_some_and(|(holder, _)| holder == hand) {
            self.drop_press();
        }
    }

    /// Forgets the button that is down, and cancels what it holds.
    fn drop_press(&mut self) {
        if self.devices.pressed.take().is_some() {
            let press = self
                .queue
                .intents
                .iter()
                .rposition(|(_, intent)| matches!(intent, Intent::Press(_)));
            press.map(|press| self.queue.intents.remove(press));
            self.cancel_hold();
        }
    }
}
