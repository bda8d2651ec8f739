//! The cards and the board as they hang now, and what each hand points at on them.

use nalgebra::{Isometry3, Point3, Vector2};

use super::menu::MenuState;
use super::placing::{is_within, meet};
use crate::Hand;
use crate::scene::{Board, Card, CardButton};

/// A fingertip presses on crossing a card, and lets go this many metres in front of it.
const LIFT: f64 = 0.012;
/// A fingertip further behind a card than this has come round it, not through it.
const MAX_POKE: f64 = 0.04;

#[derive(Debug, Default)]
pub(crate) struct Surfaces {
    pub cards: Vec<Card>,
    pub board: Option<Board>,
    /// For each hand.
    pub hits: [Option<Hit>; 2],
    /// What a hand's press has hold of, until it is let go.
    pub grasp: Option<(Hand, Grasp)>,
    /// For each hand, whether its fingertip is through a surface.
    poking: [bool; 2],
    /// The group that the menu shows, unless the selection decides.
    pub tab: Option<&'static str>,
    /// The menu as it was laid out last.
    pub menu: Option<(MenuState, Card)>,
    pub is_menu_hidden: bool,
    /// It stays where it first appeared, so that its keys hold still. With whether that was in a drag.
    pub pad_pose: Option<(Isometry3<f64>, bool)>,
    /// Whether a field of the board wants the keyboard, and whether that has capitals.
    pub is_typing: bool,
    pub is_shifted: bool,
}

/// Where a hand meets a card or the board.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hit {
    pub on: Surface,
    /// In the room.
    pub spot: Point3<f64>,
    pub distance: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Surface {
    /// A card's place in the list, and that of the button there.
    Card(usize, Option<usize>),
    /// Shares of its width and height from the top left.
    Board(Vector2<f64>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Grasp {
    /// A widget of the board, last seen at these shares.
    Widget(Vector2<f64>),
    /// A widget under a fingertip, which only clicks.
    Poked(Vector2<f64>),
    /// The board itself, whose centre is here in the hand's frame.
    Board(Point3<f64>),
}

/// What a fingertip has just done.
pub(crate) enum Poke {
    Pressed(Hit),
    Lifted,
}

impl Surfaces {
    /// The nearest that a hand's ray meets.
    pub fn cast(&self, wand: &Isometry3<f64>, is_dominant: bool) -> Option<Hit> {
        self.nearest(is_dominant, |pose| meet(pose, wand))
    }

    pub fn poke(&mut self, hand: Hand, is_dominant: bool, tip: Point3<f64>) -> Option<Poke> {
        let over = self.nearest(is_dominant, |pose| {
            let tip = pose.inverse_transform_point(&tip);
            (-MAX_POKE..LIFT).contains(&tip.z).then_some((tip.xy().coords, tip.z))
        });
        let poking = &mut self.poking[hand as usize];
        match over {
            Some(hit) if hit.distance <= 0.0 && !std::mem::replace(poking, true) => {
                Some(Poke::Pressed(hit))
            }
            None if std::mem::take(poking) => Some(Poke::Lifted),
            _ => None,
        }
    }

    /// `meets` gives the place on a plane that a hand is at, and how far off it is.
    fn nearest(
        &self,
        is_dominant: bool,
        meets: impl Fn(&Isometry3<f64>) -> Option<(Vector2<f64>, f64)>,
    ) -> Option<Hit> {
        let hit = |pose: &Isometry3<f64>, size, on: &dyn Fn(Vector2<f64>) -> Surface| {
            let (at, distance) = meets(pose).filter(|(at, _)| is_within(*at, size))?;
            Some(Hit { on: on(at), spot: pose * Point3::from(at.push(0.0)), distance })
        };
        let cards = self.cards.iter().enumerate();
        let cards = cards.filter(|(_, card)| is_dominant || card.takes_both_hands);
        let cards = cards.filter_map(|(index, card)| {
            hit(&card.pose, card.size, &|at| {
                let is_under =
                    |it: &CardButton| is_within(at - it.center, it.size.add_scalar(0.002));
                Surface::Card(index, card.buttons.iter().position(is_under))
            })
        });
        let board = self.board.iter().filter(|_| is_dominant).filter_map(|board| {
            hit(&board.pose, Board::SIZE, &|at| Surface::Board(Board::shares(at)))
        });
        cards.chain(board).min_by(|a, b| a.distance.total_cmp(&b.distance))
    }

    pub fn button(&self, hit: &Hit) -> Option<&CardButton> {
        let Surface::Card(card, Some(button)) = hit.on else { return None };
        self.cards.get(card)?.buttons.get(button)
    }
}
