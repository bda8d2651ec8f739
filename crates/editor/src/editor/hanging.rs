//! Hangs the cards in the room for a frame, and shows the hands.

use nalgebra::Point3;

use super::Editor;
use super::state::State;
use crate::command::Command;
use crate::pick::Picked;
use crate::room::cards::{self, FOR_SELECTION, button};
use crate::room::scale;
use crate::room::surfaces::Surface;
use crate::scene::{Card, CardButton, Effect, Feedback, RoomScene, Wand};
use crate::{Action, Hand, Tool};

/// How far the wand's ray is drawn when it meets nothing, in metres.
const RAY_LENGTH: f64 = 1.0;

/// The captions of the tools that suit a selection, the likeliest first.
const FOR_FACE: &[&str] = &[
    "Sketch", "Hole", "Extrude", "Shell", "Mate", "Section", "Mirror", "Pattern", "Measure",
    "Copy", "Detach", "Lock", "Pin", "Delete",
];
const FOR_EDGE: &[&str] = &["Fillet", "Chamfer", "Measure", "Mate", "Axis", "Lock", "Pin"];
const FOR_CURVE: &[&str] = &[
    "Extrude",
    "Revolve",
    "Dimension",
    "Trim",
    "Horizontal",
    "Vertical",
    "Coincident",
    "Tangent",
    "Equal",
    "Delete",
];
const FOR_PART: &[&str] = &["Move", "Mate", "Detach", "Copy", "Fuse", "Cut", "Measure", "Delete"];

impl Editor {
    pub(super) fn draw_room(&mut self) {
        for button in &mut self.scene.palette.buttons {
            button.active = match button.action {
                Action::Tool(tool) => tool == self.tool,
                Action::Snapping => !self.devices.is_snapping_off,
                Action::Precision => self.devices.is_precise,
                _ => false,
            };
        }
        let cards = [self.pad(), self.keyboard(), self.menu()];
        self.devices.surfaces.cards = cards.into_iter().flatten().collect();
        self.point_at_surfaces();
        let surfaces = &self.devices.surfaces;
        let mut cards = surfaces.cards.clone();
        for hit in surfaces.hits.iter().flatten() {
            if let Surface::Card(card, Some(button)) = hit.on {
                cards[card].buttons[button].hovered = true;
            }
        }
        if hovered(&cards).any(|label| !hovered(&self.scene.room.cards).any(|old| old == label)) {
            self.signals.feel(Feedback::Hover);
        }
        let board = surfaces.board.clone();
        self.scene.room = RoomScene { cards, board, guide: self.follow_guide() };
        self.scene.wands =
            [Hand::Left, Hand::Right].into_iter().filter_map(|it| self.wand(it)).collect();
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
        Some(Wand { hand, pose, is_bare: devices.is_bare[hand as usize], is_dominant, ray_end })
    }

    /// It makes way for the model, and for the pad in a drag.
    fn menu(&self) -> Option<Card> {
        let (room, surfaces) = (&self.devices.room, &self.devices.surfaces);
        room.head.filter(|_| {
            !surfaces.is_menu_hidden && !room.is_held() && self.state.held().is_none()
        })?;
        let all = &self.scene.palette.buttons;
        let suited = self.suited_tools();
        let in_hand = all.iter().find(|it| it.action == Action::Tool(self.tool)).map(|it| it.group);
        let usual =
            if suited.is_empty() || self.tool != Tool::Drag { in_hand? } else { FOR_SELECTION };
        let open = surfaces.tab.as_deref().unwrap_or(usual);
        let named = |label: &&str| all.iter().find(|it| it.label == *label).map(CardButton::from);
        let always = ["Undo", "Save"];
        let tools: Vec<_> = match open {
            FOR_SELECTION => suited.iter().filter_map(named).collect(),
            group => {
                let own = all
                    .iter()
                    .filter(|it| it.group == group && !always.contains(&it.label.as_str()));
                own.map(CardButton::from).collect()
            }
        };
        let groups = all.chunk_by(|a, b| a.group == b.group).map(|group| group[0].group);
        let tabs = groups.chain((!suited.is_empty()).then_some(FOR_SELECTION)).map(|group| {
            CardButton { active: group == open, ..button(group, Effect::Tab(group.into())) }
        });
        let helped =
            |label, effect, help: &str| CardButton { help: help.into(), ..button(label, effect) };
        let run = |command: Command| Effect::Act(Action::Command(command.into()));
        let panels = helped("Panels", Effect::Panels, "Files, history, parameters, mates and help");
        let mut fixed: Vec<_> = always.iter().filter_map(named).collect();
        fixed.push(CardButton { active: surfaces.board.is_some(), ..panels });
        fixed.push(helped("1:1", run(Command::ActualSize), "Show the model at its actual size"));
        fixed.extend(
            self.guide.as_ref().map(|_| {
                helped("Skip", Effect::SkipGuide, "End the guide, and start with nothing")
            }),
        );
        let ways_out = [
            (self.scene.section.is_some(), "Flip", Command::FlipSection),
            (self.scene.section.is_some(), "Section off", Command::SectionOff),
            (self.scene.status.is_sketching, "Finish sketch", Command::CloseSketch),
            (self.scene.status.rolled_back, "Roll forward", Command::RollForward),
        ];
        let ways_out = ways_out
            .into_iter()
            .filter(|(applies, ..)| *applies)
            .map(|(_, label, command)| button(label, run(command)));
        let tools: Vec<_> = ways_out.chain(tools).collect();
        let card = cards::menu(
            scale::readout(room.model_to_room.scaling()),
            &tools,
            [tabs.collect(), fixed],
        );
        Some(Card { pose: room.menu_pose(card.size)?, ..card })
    }

    fn suited_tools(&self) -> &'static [&'static str] {
        match self.selection.picks.last().map(|pick| &pick.thing) {
            None => &[],
            Some(Picked::Entity(_, entity)) if entity.kind == tugcad_model::Kind::Face => FOR_FACE,
            Some(Picked::Entity(..)) => FOR_EDGE,
            Some(Picked::Point(_) | Picked::Curve(_) | Picked::Region(_)) => FOR_CURVE,
            Some(_) => FOR_PART,
        }
    }

    /// It is there whenever a number would mean something.
    fn pad(&mut self) -> Option<Card> {
        let is_wanted = self.takes_number() && !self.devices.room.is_held();
        let room = &self.devices.room;
        let center = room.model_to_room * self.center();
        let diagonal = self.scene.bounds.map_or(0.0, |[low, high]| (high - low).norm());
        let ball = (center, diagonal / 2.0 * room.model_to_room.scaling());
        let spot = self.scene.pointed.map_or(center, |spot| room.model_to_room * spot);
        let pose = &mut self.devices.surfaces.pad_pose;
        // After a drag it makes way for the menu, unless a number is half keyed in.
        let is_held = self.state.held().is_some();
        let kept = pose.filter(|(_, was_held)| *was_held == is_held || !self.entry.is_empty());
        *pose = kept
            .or_else(|| Some((room.pad_pose(spot, ball, is_held)?, is_held)))
            .filter(|_| is_wanted);
        Some(Card { pose: pose.as_ref()?.0, ..cards::number_pad(&self.entry) })
    }

    fn takes_number(&self) -> bool {
        let selection = &self.selection;
        self.state.held().is_some()
            || self.state.pending().is_some_and(|pending| {
                let question = &pending.question;
                !question.takes_text && (question.by_hand || question.optional)
            })
            || matches!(self.state, State::Editing(_))
            || !self.entry.is_empty()
            || !selection.picks.is_empty()
            || selection.last_drag.is_some()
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
        Some(Card { pose: pose?, ..cards::keyboard(surfaces.is_shifted) })
    }

    /// A hint that is written for a mouse and keys, in the words of the device in hand.
    pub(super) fn for_device(&self, hint: String) -> String {
        if !self.devices.uses_wand {
            return hint;
        }
        let is_bare = self.devices.is_bare[self.devices.room.dominant as usize];
        let either = |is_first, first, second| if is_first { first } else { second };
        let words = [
            ("Tab ", either(is_bare, "Next ", "A ")),
            ("Enter", "OK"),
            ("Escape", either(is_bare, "Cancel", "B")),
            (
                "Delete frees",
                either(self.is_listening(), "\"Take this off\" frees", "The Detach tool frees"),
            ),
            ("Type ", either(self.is_listening(), "Say ", "Key in ")),
            (" type ", either(self.is_listening(), " say ", " key in ")),
            ("Click to", either(is_bare, "Pinch to", "Pull the trigger to")),
            ("Click ", either(is_bare, "Pinch ", "Pick ")),
            (" click ", either(is_bare, " pinch ", " pick ")),
        ];
        words.iter().fold(hint, |hint, (written, said)| hint.replace(written, said))
    }
}

fn hovered(cards: &[Card]) -> impl Iterator<Item = &String> {
    cards.iter().flat_map(|card| &card.buttons).filter(|it| it.hovered).map(|it| &it.label)
}
