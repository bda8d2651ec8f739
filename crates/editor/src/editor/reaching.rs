//! What the hands do in the room besides editing: pressing cards, working the board, and the sticks.

use nalgebra::{Point3, Vector2};

use super::Editor;
use super::intents::Intent;
use crate::pick::Pick;
use crate::room::placing::meet;
use crate::room::surfaces::{Grasp, Hit, Poke, Surface};
use crate::scene::{Board, BoardInput, Cue, Effect, Feedback, View};
use crate::{Button, Hand, Key};

/// How far from the middle of the model the ground is drawn on, in metres.
const DRAWING_REACH: f64 = 0.18;
/// A stick counts from this tilt on, since it rarely rests at zero.
const DEAD_ZONE: f64 = 0.25;
/// At full tilt, in a second: radians of turn, metres of rise, and board heights of scrolling.
const TURN_RATE: f64 = 1.6;
const RISE_RATE: f64 = 0.3;
const SCROLL_RATE: f64 = 1.0;

impl Editor {
    /// Finds the card that each hand points at. The model wins where it is the nearer.
    pub(super) fn point_at_surfaces(&mut self) {
        let (room, surfaces) = (&self.devices.room, &self.devices.surfaces);
        let hits = [Hand::Left, Hand::Right].map(|hand| {
            let (wand, is_dominant) = (room.pose(hand)?, hand == room.dominant);
            let is_busy = if is_dominant { self.state.is_button_down() } else { room.is_held() };
            let hit = surfaces.cast(&wand, is_dominant).filter(|_| !is_busy)?;
            let pick =
                room.wand_aim().filter(|_| is_dominant).map(|aim| self.model.scene.pick(&aim));
            // Bare ground counts only where a tool might draw on it: it goes on for ever.
            let is_near = |spot: Point3<f64>| {
                (spot - self.center()).norm() * room.model_to_room.scaling() < DRAWING_REACH
            };
            let counts = |pick: &Pick| {
                !pick.is_nothing() || self.state.pending().is_some() && is_near(pick.spot)
            };
            let spot = pick.filter(counts).map(|pick| room.model_to_room * pick.spot);
            spot.is_none_or(|spot| hit.distance < (spot - wand * Point3::origin()).norm())
                .then_some(hit)
        });
        self.devices.surfaces.hits = hits;
        self.follow_grasp();
    }

    fn follow_grasp(&mut self) {
        let (room, surfaces) = (&self.devices.room, &mut self.devices.surfaces);
        let Some(board) = &mut surfaces.board else { return };
        let wand = surfaces.grasp.and_then(|(hand, _)| room.pose(hand));
        board.pointer = match (&mut surfaces.grasp, wand) {
            (Some((_, Grasp::Board(center))), Some(wand)) => {
                board.pose = room.facing(wand * *center).unwrap_or(board.pose);
                None
            }
            (Some((_, Grasp::Widget(last))), Some(wand)) => {
                *last = meet(&board.pose, &wand).map_or(*last, |(at, _)| Board::shares(at));
                Some(*last)
            }
            (Some((_, Grasp::Poked(at))), _) => Some(*at),
            _ => match surfaces.hits[room.dominant as usize] {
                Some(Hit { on: Surface::Board(at), .. }) => Some(at),
                _ => None,
            },
        };
    }

    /// Returns whether a card or the board has taken the button.
    pub(super) fn button_on_surface(&mut self, hand: Hand, button: Button, pressed: bool) -> bool {
        if !matches!(button, Button::Select | Button::Grip) {
            return false;
        }
        if !pressed {
            return self.let_go_of_surface(hand);
        }
        self.point_at_surfaces();
        match (self.devices.surfaces.hits[hand as usize], button) {
            (Some(hit), Button::Select) => self.press_surface(hand, hit, Grasp::Widget),
            (Some(Hit { on: Surface::Board(_), .. }), _) if !self.devices.room.is_held() => {
                self.grasp_board(hand)
            }
            _ => return false,
        }
        true
    }

    pub(super) fn poke(&mut self, hand: Hand, tip: Point3<f64>) {
        let is_dominant = hand == self.devices.room.dominant;
        // A hand that drags may pass through anything.
        if is_dominant && self.state.is_button_down() {
            return;
        }
        match self.devices.surfaces.poke(hand, is_dominant, tip) {
            Some(Poke::Pressed(hit)) => self.press_surface(hand, hit, Grasp::Poked),
            Some(Poke::Lifted) => _ = self.let_go_of_surface(hand),
            None => {}
        }
    }

    fn press_surface(&mut self, hand: Hand, hit: Hit, grasp: fn(Vector2<f64>) -> Grasp) {
        self.signals.feel(Feedback::Snap);
        match hit.on {
            Surface::Board(at) if at.y < Board::BAR && at.x > 1.0 - Board::CLOSE => {
                self.show_board(false)
            }
            Surface::Board(at) if at.y < Board::BAR => self.grasp_board(hand),
            Surface::Board(at) => {
                self.devices.surfaces.grasp = Some((hand, grasp(at)));
                self.signals.cues.push(Cue::Board(BoardInput::Press { at, pressed: true }));
            }
            Surface::Card(..) => {
                let effect = self.devices.surfaces.button(&hit).map(|it| it.effect.clone());
                effect.into_iter().for_each(|effect| self.press_button(effect));
            }
        }
    }

    fn grasp_board(&mut self, hand: Hand) {
        let (room, surfaces) = (&self.devices.room, &mut self.devices.surfaces);
        surfaces.grasp = room.pose(hand).zip(surfaces.board.as_ref()).map(|(wand, board)| {
            (hand, Grasp::Board(wand.inverse_transform_point(&(board.pose * Point3::origin()))))
        });
    }

    /// Returns whether the hand had hold of the board, or of something on it.
    pub(super) fn let_go_of_surface(&mut self, hand: Hand) -> bool {
        let grasp = self.devices.surfaces.grasp.take_if(|(holder, _)| *holder == hand);
        if let Some((_, Grasp::Widget(at) | Grasp::Poked(at))) = grasp {
            self.signals.cues.push(Cue::Board(BoardInput::Press { at, pressed: false }));
        }
        grasp.is_some()
    }

    fn press_button(&mut self, effect: Effect) {
        let surfaces = &mut self.devices.surfaces;
        match effect {
            Effect::Act(action) => self.want(Intent::Action(action)),
            Effect::Tab(group) => surfaces.tab = Some(group),
            Effect::Panels => self.show_board(self.devices.surfaces.board.is_none()),
            Effect::Shift => surfaces.is_shifted ^= true,
            Effect::Type(key) if surfaces.is_typing => {
                self.signals.cues.push(Cue::Board(BoardInput::Key(key)));
            }
            Effect::Type(Key::Delete) => self.entry.clear(),
            Effect::Type(key) => self.want(Intent::Key(key, false)),
            Effect::SkipGuide => self.leave_sample(),
        }
    }

    pub(super) fn show_board(&mut self, shown: bool) {
        let center = self.devices.room.model_to_room * self.center();
        let (room, surfaces) = (&self.devices.room, &mut self.devices.surfaces);
        let new = || Some(Board { pose: room.board_pose(center)?, pointer: None });
        surfaces.board = surfaces.board.take().or_else(new).filter(|_| shown);
        surfaces.pad_pose = None;
    }

    pub(super) fn recenter(&mut self) {
        self.devices.room.show(View::Fit, self.scene.bounds);
        let had_board = self.devices.surfaces.board.take().is_some();
        self.show_board(had_board);
    }

    /// Acts on a stick for the time since its hand last moved.
    pub(super) fn follow_stick(&mut self, hand: Hand) {
        let (tilt, since) = &mut self.devices.sticks[hand as usize];
        let seconds =
            (self.signals.now - std::mem::replace(since, self.signals.now)).clamp(0.0, 0.1);
        // One way at a time, so that turning does not creep upward.
        let is_level = tilt[0].abs() > tilt[1].abs();
        let tilt = tilt[usize::from(!is_level)];
        let amount =
            tilt.signum() * (tilt.abs() - DEAD_ZONE).max(0.0) / (1.0 - DEAD_ZONE) * seconds;
        if amount == 0.0 || self.state.is_button_down() || self.devices.room.is_held() {
            return;
        }
        let center = self.center();
        let room = &mut self.devices.room;
        match self.devices.surfaces.hits[hand as usize] {
            Some(Hit { on: Surface::Board(_), .. }) if is_level => {}
            Some(Hit { on: Surface::Board(_), .. }) => {
                self.signals.cues.push(Cue::Board(BoardInput::Scroll(amount * SCROLL_RATE)));
            }
            _ if is_level => room.turn_and_raise(center, amount * TURN_RATE, 0.0),
            _ => room.turn_and_raise(center, 0.0, amount * RISE_RATE),
        }
    }

    /// The middle of the model.
    pub(super) fn center(&self) -> Point3<f64> {
        self.scene.bounds.map_or(Point3::origin(), |[low, high]| nalgebra::center(&low, &high))
    }
}
