//! Looking at an assembly: its mates' signs, its clashes, the exploded view, and its settings.

use std::path::Path;

use nalgebra::{Isometry3, Vector3};
use tugcad_assembly::{Clashes, relation_words};
use tugcad_design::{Opening, Task};
use tugcad_model::{Bounds, Id, Part, Snapshot};

use super::Editor;
use super::intents::Intent;
use crate::aim::Aim;
use crate::background::FileWork;
use crate::command::{AssemblyCommand, AssemblySetting, Size};
use crate::draw::mates::{MateSign, OPTIONAL, signs};
use crate::draw::{Annotations, Overlay};
use crate::outcome::Outcome;
use crate::pick::{Pick, Picked};
use crate::scene::{PathPurpose, Style, View};
use crate::words::{count, listed, mate_noun, millimetres, number};
use crate::{Action, Tool};

/// How many pick tolerances from its middle a mate's sign is still hit.
const SIGN_REACH: f64 = 2.0;

impl Editor {
    /// Carries out a request that is no tool's. `None` for any other.
    pub(super) fn assembly_request(&mut self, request: &AssemblyCommand) -> Option<Outcome> {
        let outcome = match request {
            AssemblyCommand::Set(setting) => self.set_assembly(setting),
            AssemblyCommand::Explode { on } => self.explode(*on),
            AssemblyCommand::Clash { clearance } => self.find_clashes(clearance.as_ref()),
            AssemblyCommand::InsertFile { path: None } => self.ask_path(PathPurpose::Insert),
            AssemblyCommand::InsertFile { path: Some(path) } => {
                let task = Task::open(path.into(), self.model.design.another_evaluator());
                self.files.work = Some(FileWork::Insert(task));
                Ok(())
            }
            _ => return None,
        };
        self.list_panels();
        Some(outcome)
    }

    fn positive(&self, size: &Size) -> Outcome<f64> {
        let value = Some(self.model.scene.size(size)?.value).filter(|value| *value > 0.0);
        Ok(value.ok_or("That size must be above zero")?)
    }

    fn set_assembly(&mut self, setting: &AssemblySetting) -> Outcome {
        let size = match setting {
            AssemblySetting::Tolerance(Some(size))
            | AssemblySetting::Angle(size)
            | AssemblySetting::Step(size) => self.positive(size)?,
            _ => 0.0,
        };
        let view = &mut self.model.scene.assembly;
        let switch = |what: &str, flag: &mut bool, on: &bool| {
            *flag = *on;
            format!("{what} is {}", if *on { "on" } else { "off" })
        };
        let said = match setting {
            AssemblySetting::Tolerance(given) => {
                view.settings.tolerance = given.as_ref().map(|_| size);
                let gap = view
                    .settings
                    .tolerance
                    .map_or("a gap that follows the zoom".into(), millimetres);
                format!("Mates are offered across {gap}")
            }
            AssemblySetting::Angle(_) if size >= 45.0 => {
                return Err("That angle must be below 45°".into());
            }
            AssemblySetting::Angle(_) => {
                view.settings.angle = size;
                format!("Mates are offered within {}°", number(size))
            }
            AssemblySetting::Step(_) => {
                view.settings.step = size;
                format!("Distances are offered in steps of {}", millimetres(size))
            }
            AssemblySetting::Offer(word, on) => {
                let named =
                    OPTIONAL.into_iter().filter(|relation| relation_words(*relation) == word);
                view.settings.ignored.retain(|relation| relation_words(*relation) != word);
                view.settings.ignored.extend(named.filter(|_| !on));
                format!("\"{word}\" is {}", if *on { "offered" } else { "no longer offered" })
            }
            AssemblySetting::EqualRadii(on) => {
                switch("Matching only equal radii", &mut view.settings.equal_radii, on)
            }
            AssemblySetting::StopOnContact(on) => {
                switch("Stopping on contact", &mut view.settings.stop_on_contact, on)
            }
            AssemblySetting::ShowMates(on) => {
                switch("Showing every mate", &mut view.shows_mates, on)
            }
            AssemblySetting::SingleParts(on) => {
                view.takes_single_parts = *on;
                format!(
                    "Move and Mate take {}",
                    if *on { "single parts" } else { "whole sub-assemblies" }
                )
            }
        };
        self.signals.info(said);
        Ok(())
    }

    pub(super) fn explode(&mut self, on: bool) -> Outcome {
        let shifts = on.then(|| tugcad_assembly::exploded(self.snapshot()));
        if shifts.as_ref().is_some_and(Vec::is_empty) {
            return Err("The parts are apart already".into());
        }
        self.model.scene.assembly.exploded = shifts;
        self.selection.clear();
        self.selection.measurement = Annotations::default();
        self.pointer.invalidate();
        self.list_panels();
        self.signals.info(if on {
            "Exploded. <Press> to put the parts back"
        } else {
            "The parts are back"
        });
        self.view(View::Fit)
    }

    /// The boxes of the parts that the exploded view has moved.
    pub(super) fn exploded_bounds(&self) -> impl Iterator<Item = Bounds> {
        self.model.scene.assembly.exploded.iter().flatten().filter_map(|(id, shift)| {
            let Bounds { min, max } = self.snapshot().part(id)?.bounds;
            Some(Bounds { min: shift * min, max: shift * max })
        })
    }

    fn find_clashes(&mut self, clearance: Option<&Size>) -> Outcome {
        let clearance = clearance.map(|size| self.positive(size)).transpose()?;
        let task = Task::clashes(
            self.snapshot().clone(),
            clearance,
            self.model.design.another_evaluator(),
        );
        self.model.scene.assembly.exploded = None;
        self.files.work = Some(FileWork::Clash(task));
        Ok(())
    }

    /// They stay lit until the next edit, or Escape.
    pub(super) fn show_clashes(&mut self, Clashes { found, unchecked, .. }: &Clashes) {
        let scene = &self.model.scene;
        let parts =
            |ids: &[Id; 2]| ids.iter().filter_map(|id| scene.snapshot.part(id)).collect::<Vec<_>>();
        let names = |ids| {
            parts(ids).iter().map(|part| scene.part_title(part)).collect::<Vec<_>>().join(" with ")
        };
        let mut marks = Annotations::default();
        for clash in found {
            for part in parts(&clash.parts) {
                marks
                    .pick(Style::Collision, &Pick::named(Picked::part(part), part.bounds.center()));
            }
            clash
                .outline
                .iter()
                .for_each(|line| marks.line(Style::Dimension, line.iter().copied()));
            let text = match clash.distance.filter(|_| clash.volume == 0.0) {
                Some(gap) => format!("gap {}", millimetres(gap)),
                None => format!("overlap {} mm³", number(clash.volume)),
            };
            if let Some(around) = Bounds::around(clash.outline.iter().flatten().copied()) {
                marks.text(Style::Collision, around.center(), text);
            }
        }
        let mut said = match found.len() {
            0 => "No clash was found".to_owned(),
            pairs => format!(
                "Clashes in {}: {}",
                count(pairs, "pair"),
                listed(found.iter().map(|it| names(&it.parts)).collect())
            ),
        };
        if !unchecked.is_empty() {
            said += &format!(
                ". Could not check {}",
                listed(unchecked.iter().map(|it| names(&it.0)).collect())
            );
        }
        self.selection.measurement = marks;
        self.signals.info(said);
    }

    /// Puts another file's parts beside those that are here, and returns what it did.
    pub(super) fn insert_file(&mut self, path: &Path, opening: &Opening) -> Outcome<String> {
        let file = path.file_name().unwrap_or_default().to_string_lossy();
        let name = file.split('.').find(|stem| !stem.is_empty()).unwrap_or("part");
        let beside = self
            .snapshot()
            .bounds()
            .zip(opening.snapshot().bounds())
            .map_or(0.0, |(here, new)| (here.max.x - new.min.x + 0.1 * new.diagonal()).ceil());
        let (other, at) =
            (opening.snapshot().resolved.settled(), Isometry3::from(Vector3::x() * beside));
        let (mut document, what) = (self.model.scene.document.clone(), format!("Inserted {file}"));
        document.insert_document(&other, name, at.into())?;
        self.model.commit(&what, document)?;
        self.then(Intent::Action(Action::Fit));
        Ok(what)
    }

    pub(super) fn select_mate(&mut self, index: Option<usize>) {
        if std::mem::replace(&mut self.model.scene.assembly.selected, index) != index {
            self.list_panels();
        }
    }

    /// Those of the parts that are selected whole, and with Move or Mate of the one pointed at.
    fn mate_signs(&self) -> Vec<MateSign> {
        let selected = self.selection.picks.iter().filter(|pick| pick.entity().is_none());
        let pointed =
            self.pointer.hover.iter().filter(|_| matches!(self.tool, Tool::Move | Tool::Mate));
        let parts: Vec<&Part> =
            selected.chain(pointed).filter_map(|pick| pick.part().ok()).collect();
        signs(&self.model.scene, &parts)
    }

    pub(super) fn mate_sign_at(&self, aim: &Aim) -> Option<(Picked, nalgebra::Point3<f64>)> {
        let named = |sign: MateSign| (Picked::Node(format!("#{}", sign.index + 1).into()), sign.at);
        aim.nearest(self.mate_signs().into_iter().map(named), SIGN_REACH)
    }

    pub(super) fn draw_assembly(&self, overlay: &mut Overlay<'_>) {
        let scene = &self.model.scene;
        if let Some(shifts) = &scene.assembly.exploded {
            for (part, shift) in
                shifts.iter().filter_map(|(id, shift)| Some((scene.snapshot.part(id)?, shift)))
            {
                overlay
                    .marks
                    .line(Style::Guide, [part.bounds.center(), shift * part.bounds.center()]);
            }
            return overlay.motions.extend(shifts.iter().cloned());
        }
        if self.state.held().is_some() || self.is_blocked() {
            return;
        }
        let hover = self.pointer.hover.as_ref();
        if let Some(part) =
            hover.and_then(|pick| pick.part().ok()).filter(|_| self.tool == Tool::Move)
        {
            let unit = scene.unit_of(part);
            overlay.tints.extend(scene.parts_in(&unit).map(|part| (part.id.clone(), Style::Hover)));
        }
        let pointed = hover.and_then(|pick| scene.mate_picked(pick));
        for MateSign { index, contact, at } in self.mate_signs() {
            let mate = &scene.document.mates()[index];
            let style = match Some(index) {
                index if index == scene.assembly.selected => Style::Selected,
                index if index == pointed => Style::Hover,
                _ if scene.snapshot.problem(&mate.name(index)).is_some() => Style::Problem,
                _ if mate.suppressed => Style::Guide,
                _ => Style::Constraint,
            };
            overlay.marks.dot(style, contact);
            overlay.marks.line(style, [contact, at]);
            overlay.marks.value(style, at, format!("{} {}", index + 1, mate_noun(mate)));
            let lit = scene
                .contacts()
                .filter(|it| it.0 == index && matches!(style, Style::Selected | Style::Hover));
            lit.flat_map(|it| &it.1.ends).for_each(|end| overlay.marks.pick(style, end));
        }
    }

    /// The solid that the last edit moved, and that its mates have put back where it was.
    pub(super) fn sprung_back(&self, before: &Snapshot) -> Option<Id> {
        if self.document().mates().is_empty() {
            return None;
        }
        let (after, asked) =
            (&self.snapshot().resolved, self.snapshot().resolved.with(self.document()));
        let is_near = |a: Isometry3<f64>, b: Isometry3<f64>| {
            (a.to_homogeneous() - b.to_homogeneous()).amax() < 1e-6
        };
        let has_sprung = |id: &&Id| {
            let [was, wanted, is] =
                [&before.resolved, &asked, after].map(|model| model.location(id));
            was.zip(wanted)
                .zip(is)
                .is_some_and(|((was, wanted), is)| !is_near(was, wanted) && is_near(was, is))
        };
        // Where a size changed too, the mates may rightly have done the moving.
        let is_same_step = |node: &tugcad_model::Node| {
            before.document().node(&node.id).is_some_and(|old| old.op == node.op)
        };
        let only_moves = self.document().nodes().all(is_same_step)
            && self.document().mates() == before.document().mates()
            && self.document().parameters().eq(before.document().parameters());
        self.document()
            .nodes()
            .map(|node| &node.id)
            .filter(|_| only_moves)
            .find(has_sprung)
            .cloned()
    }
}
