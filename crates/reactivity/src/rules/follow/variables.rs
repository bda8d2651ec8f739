//! The things that a drag can change, and where in the history to find them.

use super::motions::Motions;
use super::operations::Source;
use super::sensitivities::Sensitivities;
use crate::lists::{distinct, least};
use crate::rules::{Held, numbers, sketched};
use crate::thresholds::{LARGE_SKETCH, MAX_DIMENSIONS, MAX_MOTIONS, MAX_UPSTREAM};
use std::collections::VecDeque;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;
use std::sync::Arc;
use tugcad_model::{Document, Id, Op, ResolvedModel, Role, Slot, Target, Unit};

/// One number, or several that change together so that a sketch's constraints hold.
#[derive(Clone, Debug)]
pub(super) struct DesignVariable {
    pub(super) key: u64,
    pub(super) rates: Arc<[(Slot, f64)]>,
    /// A coordinate is in millimetres like its fellows, and scaling it would favour a direction.
    pub(super) is_coordinate: bool,
}

impl PartialEq for DesignVariable {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl DesignVariable {
    pub(super) fn new(rates: Vec<(Slot, f64)>, is_coordinate: bool) -> Self {
        let mut hasher = rustc_hash::FxBuildHasher.build_hasher();
        rates.iter().for_each(|(slot, rate)| (slot, rate.to_bits()).hash(&mut hasher));
        Self { key: hasher.finish(), rates: rates.into(), is_coordinate }
    }

    /// The document with this variable moved.
    pub(super) fn pulled(&self, resolved: &ResolvedModel, by: f64) -> Document {
        let mut document = resolved.document().clone();
        for (slot, rate) in self.rates.iter() {
            document.set_scalar(slot, resolved.slot(slot).unwrap_or_default() + rate * by).ok();
        }
        document
    }
}

/// Variables that belong together.
#[derive(Default)]
pub(super) struct VariableGroup {
    /// Any of these may move.
    pub(super) free: Vec<DesignVariable>,
    /// As few of these as will do, and only if the free ones will not.
    pub(super) sizes: Vec<DesignVariable>,
    /// The solid whose location the free ones are.
    pub(super) placed: Option<Id>,
}

impl Sensitivities<'_> {
    pub(super) fn groups(&self, source: &Source, held: &Held) -> Vec<VariableGroup> {
        let sizes = |sizes| vec![VariableGroup { sizes, ..VariableGroup::default() }];
        let moving = |mut free: Vec<DesignVariable>, with: Option<&Source>, placed: Option<&Id>| {
            let resizing = match with.filter(|_| !free.is_empty()) {
                Some(Source::Own(step)) => VariableGroup {
                    free: self.own(step, |unit| unit != Unit::Degrees),
                    ..VariableGroup::default()
                },
                Some(other) => self.groups(other, held).pop().unwrap_or_default(),
                None => VariableGroup::default(),
            };
            free.extend(resizing.free);
            VariableGroup { free, sizes: resizing.sizes, placed: placed.cloned() }
        };
        match source {
            Source::Own(step) => sizes(self.own(step, |_| true)),
            Source::Sketch { step, sketched } => vec![self.sketch(step, sketched)],
            Source::Section { step, profile } => {
                let frame = held.frame_of(self.resolved, step).unwrap_or_default();
                let curves =
                    self.resolved.profile(profile).map(|p| p.curves.clone()).unwrap_or_default();
                let spot = frame.inverse_transform_point(&held.spot);
                let nearest = least(curves, |curve| {
                    tugcad_model::nearest_on(&curve.polyline(), &spot)
                        .map_or(f64::MAX, |(_, foot)| (foot - spot).norm())
                });
                let Some(curve) = nearest else { return Vec::new() };
                let is_circle = matches!(curve.curve, tugcad_model::Curve::Circle { .. });
                let radius = is_circle.then(|| self.sketch_by(&curve.id, &[], 0));
                radius.into_iter().chain([self.sketch(step, &curve.id)]).collect()
            }
            Source::Plane { step, with } => {
                let profiles = sketched::profiles(self.resolved, step);
                // An end may take other sketches along, but a side must not push them aside.
                let is_apt =
                    |plane: &&Id| matches!(**with, Source::Own(_)) || !self.is_shared(plane);
                let planes = distinct(profiles.iter().map(|profile| &profile.curves[0].plane));
                planes
                    .into_iter()
                    .filter(is_apt)
                    .map(|id| moving(self.plane(id), Some(with), None))
                    .collect()
            }
            Source::Location { step, with } => {
                let group = |solid: &Id| {
                    let translation = self.of(&Target::field(solid, "location.translation"));
                    moving(translation, with.as_deref(), Some(solid))
                };
                [step].into_iter().chain(self.tools_around(step).take(2)).map(group).collect()
            }
            Source::Upstream(step) => self.upstream(step),
        }
    }

    /// A variable for each plain number behind a target.
    fn of(&self, target: &Target) -> Vec<DesignVariable> {
        let slots = numbers::slots_of(self.resolved, target);
        let is_point = self.resolved.document().role(target) == Role::Position;
        let variables = slots.iter().flat_map(|slot| self.behind(slot, is_point));
        distinct(variables)
    }

    fn behind(&self, slot: &Slot, is_coordinate: bool) -> Vec<DesignVariable> {
        let found = numbers::behind(self.resolved, slot);
        let found = found.map_err(|refusal| self.refusals.borrow_mut().push(refusal));
        let variable = |plain: Slot| {
            let is_coordinate = is_coordinate && plain == *slot;
            DesignVariable::new(vec![(plain, 1.0)], is_coordinate)
        };
        found.unwrap_or_default().into_iter().map(variable).collect()
    }

    /// A node's own lengths and angles.
    fn own(&self, node: &Id, takes: impl Fn(Unit) -> bool) -> Vec<DesignVariable> {
        let document = self.resolved.document();
        let description = document.node(node).map(|node| node.op.description());
        let mut targets = document.targets_of(node);
        targets.retain(|target| {
            let (unit, role) = (document.unit(target), document.role(target));
            let is_size = unit != Unit::Count && (unit != Unit::None || role != Role::Orientation);
            is_size
                && takes(unit)
                && description.is_some_and(|it| it.field(target.name()).is_some())
        });
        distinct(targets.iter().flat_map(|target| self.of(target)))
    }

    /// What moves a plane: its origin if that is all that places it, and otherwise its offset.
    fn plane(&self, plane: &Id) -> Vec<DesignVariable> {
        let is_outright = self.resolved.document().node(plane).is_some_and(|node| {
            matches!(&node.op, Op::Plane(plane) if plane.origin.is_some() && plane.on.is_none())
        });
        self.of(&Target::field(plane, if is_outright { "origin" } else { "offset.translation" }))
    }

    fn is_shared(&self, plane: &Id) -> bool {
        let nodes =
            self.resolved.document().nodes().filter(|node| matches!(node.op, Op::Profile(_)));
        let profiles = nodes.filter_map(|node| self.resolved.profile(&node.id));
        profiles.filter(|profile| profile.curves[0].plane == *plane).nth(1).is_some()
    }

    /// The solids that hold a step and went into a later one as its tool, innermost first.
    fn tools_around<'s>(&'s self, step: &'s Id) -> impl Iterator<Item = &'s Id> {
        let (resolved, document) = (self.resolved, self.resolved.document());
        let later = std::iter::successors(Some(step), |id| resolved.consumers(id).next());
        later.take(document.nodes().len()).skip(1).filter(move |&id| {
            let consumer =
                resolved.consumers(id).next().and_then(|consumer| document.node(consumer));
            consumer.is_some_and(|node| node.op.consumes().first() != Some(&id))
        })
    }

    /// What moves a point or curve: its sketch's free motions, and then its dimensions.
    pub(super) fn sketch(&self, step: &Id, sketched: &Id) -> VariableGroup {
        self.sketch_by(sketched, &sketched::corners(self.resolved, step, sketched), MAX_MOTIONS)
    }

    /// Likewise, by a curve's radius and these of its points only.
    fn sketch_by(&self, sketched: &Id, corners: &[Vec<Id>], most_motions: usize) -> VariableGroup {
        let (resolved, document) = (self.resolved, self.resolved.document());
        let at = |point: &Id, axis| Target::field(point, "at").slot(axis);
        let mut groups: Vec<Vec<Slot>> = (corners.iter())
            .flat_map(|twins| [0, 1].map(|axis| twins.iter().map(|id| at(id, axis)).collect()))
            .collect();
        let radii = document
            .targets_of(sketched)
            .into_iter()
            .filter(|t| document.role(t) != Role::Position);
        groups.extend(radii.map(|radius| vec![radius.slot(0)]));

        let (mut group, mut constrained) = (VariableGroup::default(), Vec::new());
        let sketch_of = |slot: &Slot| resolved.sketch(slot.target.node()?)?.members().next();
        for slots in groups {
            let mut loose = Vec::new();
            for slot in slots {
                let is_plain =
                    document.scalar(&slot).is_some_and(|scalar| scalar.number().is_some());
                match (sketch_of(&slot), self.behind(&slot, true)) {
                    (Some(sketch), _) if is_plain => constrained.push((sketch, slot)),
                    (_, variables) if is_plain => {
                        loose.extend((!variables.is_empty()).then_some((slot, 1.0)))
                    }
                    (_, variables) => group.sizes.extend(variables),
                }
            }
            group.free.extend((!loose.is_empty()).then(|| DesignVariable::new(loose, true)));
        }
        let own = resolved.sketch(sketched).and_then(|sketch| sketch.members().next());
        for first in distinct(own.into_iter().chain(constrained.iter().map(|(sketch, _)| *sketch)))
        {
            let Some(sketch) = resolved.sketch(first) else { continue };
            let slots = constrained.iter().filter(|(its, _)| *its == first).map(|(_, slot)| slot);
            let slots: Vec<_> = slots.collect();
            let motions = match sketch.members().count() > LARGE_SKETCH {
                true => Rc::new(Motions::new(&sketch.motions_of(&slots))),
                false => self.motions_of(first),
            };
            group.free.extend(motions.variables(&slots, most_motions));
            let mut driving = sketch.dimensions();
            if driving.len() > MAX_DIMENSIONS {
                // A dimension beside the curve may hold the rest still while a location moves it.
                let is_held = |id: &Id| slots.iter().any(|slot| slot.target.node() == Some(id));
                let inputs =
                    |id: &Id| document.node(id).map(|node| node.inputs()).unwrap_or_default();
                let touches = |id: &Id| is_held(id) || inputs(id).into_iter().any(is_held);
                driving.retain(|slot| {
                    slot.target.node().is_some_and(|id| inputs(id).into_iter().any(touches))
                });
                let beside = driving.into_iter().take(MAX_DIMENSIONS / 4);
                let moving = sketch.dimensions_moving(&slots).into_iter().take(MAX_DIMENSIONS / 2);
                driving = distinct(moving.chain(beside));
            }
            let numbers = sketch
                .members()
                .filter(|id| document.node(id).is_some_and(|n| !n.solved.is_empty()));
            let numbers = numbers.flat_map(|id| document.targets_of(id));
            let numbers = numbers.flat_map(|target| numbers::slots_of(resolved, &target));
            driving.extend(
                numbers.filter(|slot| document.scalar(slot).is_some_and(|s| s.number().is_none())),
            );
            group.sizes.extend(driving.iter().flat_map(|slot| self.behind(slot, false)));
        }
        VariableGroup { free: distinct(group.free), sizes: distinct(group.sizes), placed: None }
    }

    fn motions_of(&self, first: &Id) -> Rc<Motions> {
        let find = || {
            let motions =
                self.resolved.sketch(first).map(|sketch| sketch.motions()).unwrap_or_default();
            Rc::new(Motions::new(&motions))
        };
        self.motions.borrow_mut().entry(first.clone()).or_insert_with(find).clone()
    }

    /// The sketches and steps that a step rides on or refers to, nearest first.
    fn upstream(&self, step: &Id) -> Vec<VariableGroup> {
        let (resolved, document) = (self.resolved, self.resolved.document());
        let (mut groups, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        let mut open = VecDeque::from([(step, step)]);
        while let Some((id, step)) = open.pop_front().filter(|_| groups.len() < MAX_UPSTREAM) {
            let Some(node) = document.node(id).filter(|_| seen.insert(id)) else { continue };
            let step = if node.op.is_solid() { id } else { step };
            for name in node.references() {
                let mut known = rustc_hash::FxHashSet::default();
                for label in name.label().bottom_up(|label| known.insert(label.digest())) {
                    let maker = label.operation();
                    for sketched in sketched::named_by(resolved, label) {
                        groups.push(self.sketch(maker, sketched));
                    }
                    open.push_back((maker, maker));
                }
            }
            let is_solid = |id: &&Id| document.node(id).is_some_and(|node| node.op.is_solid());
            let members = resolved
                .sketch(id)
                .filter(|_| node.op.is_sketched())
                .into_iter()
                .flat_map(|s| s.members());
            let inputs = node.inputs().into_iter().filter(|id| !is_solid(id));
            open.extend(inputs.chain(members).map(|input| (input, step)));
            let group = match &node.op {
                Op::External(external) if !is_solid(&&external.of) => {
                    self.sketch(step, &external.of)
                }
                op if op.is_sketched()
                    && document.node(step).is_some_and(|n| n.inputs().contains(&id)) =>
                {
                    self.sketch(step, id)
                }
                op if op.is_sketched() || op.is_constraint() => continue,
                _ => VariableGroup { sizes: self.own(id, |_| true), ..VariableGroup::default() },
            };
            groups.extend((group.free.len() + group.sizes.len() > 0).then_some(group));
        }
        groups
    }
}
