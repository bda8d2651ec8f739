//! The menu on the other hand: one group of tools at a time, over the tabs and the buttons that are
//! always there. Those are nearest the hand, so that they stay put when the group changes.

use super::cards::{button, card};
use crate::command::Command;
use crate::palette::Switches;
use crate::scene::{Card, CardButton, Effect, PaletteButton};
use crate::toolbox::Subject;
use crate::{Action, Tool};

const COLUMNS: usize = 5;
/// The tab of the tools that suit the selection.
const FOR_SELECTION: &str = "For this";

/// All that the menu's buttons depend on.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct MenuState {
    /// The group that the user has opened.
    pub tab: Option<&'static str>,
    pub selected: Option<Subject>,
    pub switches: Switches,
    pub has_board: bool,
    pub has_guide: bool,
    pub has_section: bool,
    pub is_sketching: bool,
    pub is_rolled_back: bool,
}

impl MenuState {
    pub fn lay_out(&self, palette: &[PaletteButton]) -> Card {
        let in_hand = palette.iter().find(|it| it.action == Action::Tool(self.switches.tool));
        let usual = match in_hand {
            Some(it) if self.selected.is_none() || self.switches.tool != Tool::Drag => it.group,
            _ => FOR_SELECTION,
        };
        let open = self.tab.unwrap_or(usual);
        let is_fixed = |it: &&PaletteButton| matches!(it.action, Action::Undo | Action::Save);
        let is_shown = |it: &&PaletteButton| match self.selected.filter(|_| open == FOR_SELECTION) {
            Some(subject) => it.suits.contains(&subject),
            None => it.group == open && !is_fixed(it),
        };
        let tools = palette.iter().filter(is_shown).map(|it| self.button(it));
        let groups = palette.chunk_by(|a, b| a.group == b.group).map(|group| group[0].group);
        let tabs = groups
            .chain(self.selected.map(|_| FOR_SELECTION))
            .map(|group| CardButton { active: group == open, ..button(group, Effect::Tab(group)) });
        let fixed = palette.iter().filter(is_fixed).map(|it| self.button(it)).chain(self.extras());
        let bands: [(f64, Vec<_>); 4] = [
            (0.04, tools.collect()),
            (0.024, self.ways_out().collect()),
            (0.024, tabs.collect()),
            (0.024, fixed.collect()),
        ];
        let rows = bands.iter().flat_map(|(height, buttons)| {
            buttons.chunks(COLUMNS).map(|row| (*height, COLUMNS, row.to_vec()))
        });
        Card { takes_both_hands: false, ..card(0.27, rows.collect()) }
    }

    fn button(&self, entry: &PaletteButton) -> CardButton {
        CardButton {
            // The brackets at the end of a tooltip name a key.
            help: entry.help.split(" (").next().unwrap_or_default().to_owned(),
            icon: entry.icon.clone(),
            active: self.switches.is_on(&entry.action),
            ..button(entry.label.clone(), Effect::Act(entry.action.clone()))
        }
    }

    fn extras(&self) -> impl Iterator<Item = CardButton> {
        let helped =
            |label, effect, help: &str| CardButton { help: help.into(), ..button(label, effect) };
        let panels = helped("Panels", Effect::Panels, "Files, history, parameters, mates and help");
        let actual = helped("1:1", run(Command::ActualSize), "Show the model at its actual size");
        let skip = self.has_guide.then(|| helped("Skip", Effect::SkipGuide, "End the guide"));
        [CardButton { active: self.has_board, ..panels }, actual].into_iter().chain(skip)
    }

    /// The buttons of the modes that are on.
    fn ways_out(&self) -> impl Iterator<Item = CardButton> {
        [
            (self.has_section, "Flip", Command::FlipSection),
            (self.has_section, "Section off", Command::SectionOff),
            (self.is_sketching, "Finish sketch", Command::CloseSketch),
            (self.is_rolled_back, "Roll forward", Command::RollForward),
        ]
        .into_iter()
        .filter(|(applies, ..)| *applies)
        .map(|(_, label, command)| button(label, run(command)))
    }
}

fn run(command: Command) -> Effect {
    Effect::Act(Action::Command(command.into()))
}
