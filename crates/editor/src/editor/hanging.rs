//! Hangs the cards in the room for a frame, and shows the hands.

use nalgebra::Point3;

use super::Editor;
use crate::Hand;
use crate::palette::Switches;
use crate::pick::Picked;
use crate::room::cards::{KEYBOARDS, NUMBER_PAD};
use crate::room::menu::MenuState;
use crate::room::scale;
use crate::room::surfaces::Surface;
use crate::scene::{Card, Feedback, RoomScene, Wand};
use crate::toolbox::Subject;

/// How far the wand's ray is drawn when it meets nothing, in metres.
const RAY_LENGTH: f64 = 1.0;

impl Editor {
    pub(super) fn hang_cards(&mut self) {
        let cards = [self.pad(), self.keyboard(), self.menu()];
        self.devices.surfaces.cards = cards.into_iter().flatten().collect();
    }

    pub(super) fn draw_room(&mut self) {
        let switches = self.switches();
        for button in &mut self.scene.palette.buttons {
            button.active = switches.is_on(&button.action);
        }
        let surfaces = &self.devices.surfaces;
        let mut cards = surfaces.cards.clone();
        for (hand, hit) in surfaces.hits.iter().enumerate() {
            if let Some(Surface::Card(card, button)) = hit.map(|hit| hit.on) {
                cards[card].pointed[hand] = button;
            }
        }
        if hovered(&cards).any(|label| !hovered(&self.scene.room.cards).any(|old| old == label)) {
            self.signals.feel(Feedback::Hover);
        }
        self.scene.room = RoomScene { cards, board: surfaces.board.clone(), guide: self.lesson() };
        self.scene.wands =
            [Hand::Left, Hand::Right].into_iter().filter_map(|it| self.wand(it)).collect();
    }

    fn switches(&self) -> Switches {
        let (snaps, is_precise) = (!self.devices.is_snapping_off, self.devices.is_precise);
        Switches { tool: self.tool, snaps, is_precise }
    }

    fn wand(&self, hand: Hand) -> Option<Wand> {
        let (devices, room) = (&self.devices, &self.devices.room);
        let (pose, is_dominant) = (room.pose(hand)?, hand == room.dominant);
        let on_ground = self.pointer.hover.as_ref().filter(|_| self.state.pending().is_some());
        let pointed = self.scene.pointed.or(on_ground.map(|hover| hover.spot));
        let pointed = pointed.filter(|_| devices.uses_wand).map(|spot| room.model_to_room * spot);
        let depth = pointed.map(|spot| -pose.inverse_transform_point(&spot).z);
        let depth = depth.filter(|depth| *depth > -0.02).unwrap_or(RAY_LENGTH);
        let on_card = devices.surfaces.hits[hand as usize].map(|hit| hit.spot);
        let ray_end = on_card.or(is_dominant.then(|| pose * Point3::new(0.0, 0.0, -depth)));
        let (is_bare, buttons) = (devices.is_bare[hand as usize], devices.buttons[hand as usize]);
        Some(Wand { hand, pose, is_bare, buttons, is_dominant, ray_end })
    }

    /// It makes way for the model, and for the pad in a drag.
    fn menu(&mut self) -> Option<Card> {
        let (room, surfaces) = (&self.devices.room, &self.devices.surfaces);
        let is_in_the_way = room.is_held() || self.state.held().is_some();
        room.head.filter(|_| !surfaces.is_menu_hidden && !is_in_the_way)?;
        let selected = self.selection.picks.last().map(|pick| match &pick.thing {
            Picked::Entity(_, entity) if entity.kind == tugcad_model::Kind::Face => Subject::Face,
            Picked::Entity(..) => Subject::Edge,
            Picked::Point(_) | Picked::Curve(_) | Picked::Region(_) => Subject::Curve,
            _ => Subject::Part,
        });
        let state = MenuState {
            tab: surfaces.tab,
            selected,
            switches: self.switches(),
            has_board: surfaces.board.is_some(),
            has_guide: self.guide.is_some(),
            has_section: self.model.scene.section.is_some(),
            is_sketching: self.selection.sketch_plane.is_some(),
            is_rolled_back: self.scene.panels.is_rolled_back(),
        };
        let menu = &mut self.devices.surfaces.menu;
        menu.take_if(|(laid_out, _)| *laid_out != state);
        let (_, card) =
            menu.get_or_insert_with(|| (state.clone(), state.lay_out(&self.scene.palette.buttons)));
        let caption = scale::readout(room.model_to_room.scaling());
        Some(Card { pose: room.menu_pose(card.size)?, caption, ..card.clone() })
    }

    /// It is there whenever a number would mean something.
    fn pad(&mut self) -> Option<Card> {
        let (selection, question) = (&self.selection, self.state.pending().map(|it| &it.question));
        let takes_number = self.wants_value()
            || !self.entry.is_empty()
            || !selection.picks.is_empty()
            || selection.last_drag.is_some();
        let is_wanted = takes_number
            && !question.is_some_and(|it| it.takes_text)
            && !self.devices.room.is_held();
        let room = &self.devices.room;
        let center = room.model_to_room * self.center();
        let diagonal = self.scene.bounds.map_or(0.0, |[low, high]| (high - low).norm());
        let ball = (center, diagonal / 2.0 * room.model_to_room.scaling());
        let spot = self.scene.pointed.map_or(center, |spot| room.model_to_room * spot);
        let has_board = self.devices.surfaces.board.is_some();
        let pose = &mut self.devices.surfaces.pad_pose;
        // After a drag it makes way for the menu, unless a number is half keyed in.
        let is_held = self.state.held().is_some();
        let kept = pose.filter(|(_, was_held)| *was_held == is_held || !self.entry.is_empty());
        *pose = kept
            .or_else(|| Some((room.pad_pose(spot, ball, is_held, has_board)?, is_held)))
            .filter(|_| is_wanted);
        Some(Card {
            pose: pose.as_ref()?.0,
            caption: format!("= {}", self.entry),
            ..NUMBER_PAD.clone()
        })
    }

    fn keyboard(&self) -> Option<Card> {
        let surfaces = &self.devices.surfaces;
        let takes_text = self.state.pending().is_some_and(|pending| pending.question.takes_text);
        let pose = match &surfaces.board {
            Some(board) if surfaces.is_typing => {
                self.devices.room.keyboard_pose(board.point([0.5, 1.2].into()))
            }
            _ if takes_text => self.devices.room.keyboard_pose(
                self.devices.room.model_to_room * self.center() - nalgebra::Vector3::y() * 0.25,
            ),
            _ => None,
        };
        Some(Card {
            pose: pose?,
            caption: self.entry.clone(),
            ..KEYBOARDS[usize::from(surfaces.is_shifted)].clone()
        })
    }
}

fn hovered(cards: &[Card]) -> impl Iterator<Item = &String> {
    cards.iter().flat_map(Card::hovered).map(|it| &it.label)
}
