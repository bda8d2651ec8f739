//! Convard and Bourdot's rules: a label names its targets outright, and the hand is projected onto them.

mod extrude;
mod revolve;
mod shift;

use super::placing::Placing;
use super::{Follow, Held, Hold, Reading, RuleSet, numbers, sketched};
use crate::lists::distinct;
use crate::{DragError, Freedom, Motion};
use nalgebra::Point3;
use shift::Shift;
use tugcad_model::{Id, Kind, Label, Op, ResolvedModel, Slot, Tag};

/// The nine classic rules, and their counterparts for revolutions and round primitives.
///
/// Labels that they do not cover, such as those of boxes, fillets and chamfers, are read as by
/// [`Follow`], and so is any drag with a pin.
#[derive(Clone, Copy, Debug, Default)]
pub struct Classic;

/// What one held entity changes, and the freedoms that that gives it.
#[derive(Default)]
struct Effects {
    shifts: Vec<Shift>,
    freedoms: Vec<Freedom>,
}

impl RuleSet for Classic {
    fn readings(&self, hold: &Hold) -> Result<Vec<Box<dyn Reading>>, DragError> {
        let (resolved, first) = (hold.resolved(), &hold.held()[0]);
        let labelled = match hidden_corner(hold) {
            Some(corner) => vec![(first, corner)],
            None => hold.held().iter().map(|held| (held, held.label().clone())).collect(),
        };
        let effects = labelled.iter().map(|(held, label)| effects(resolved, held, label));
        let effects = effects.collect::<Option<Vec<_>>>().filter(|_| hold.pinned().is_empty());
        let Some(effects) = effects else { return Follow.readings(hold) };
        let (shifts, freedoms): (Vec<_>, Vec<_>) =
            effects.into_iter().map(|effects| (effects.shifts, effects.freedoms)).unzip();
        let shifts = shift::merged(shifts.concat());
        let slots: Vec<_> = shifts.iter().flat_map(|shift| shift.slots(resolved)).collect();
        if slots.is_empty() {
            return Follow.readings(hold);
        }
        Ok(vec![Box::new(Projection {
            slots: numbers::handles(resolved, &slots).map_err(|cause| first.immovable(cause))?,
            steps: distinct(labelled.iter().map(|(_, label)| label.operation().clone())),
            resolved: resolved.clone(),
            spot: first.spot,
            shifts,
            freedoms: freedoms.concat(),
        })])
    }
}

/// None for a label that no classic rule covers.
fn effects(resolved: &ResolvedModel, held: &Held, label: &Label) -> Option<Effects> {
    match &resolved.document().node(label.operation())?.op {
        Op::Fuse(boolean) | Op::Cut(boolean) | Op::Common(boolean) => {
            let axes = [0, 1, 2].map(|axis| nalgebra::Vector3::ith(axis, 1.0));
            let turns = axes.map(|axis| Freedom::Turn { center: held.spot, axis });
            Some(Effects {
                shifts: vec![Shift::Place(Placing::new(resolved, held, &boolean.b)?)],
                freedoms: [Freedom::Space { at: held.spot }].into_iter().chain(turns).collect(),
            })
        }
        Op::Extrude(_) | Op::Cylinder(_) | Op::Cone(_) | Op::Sphere(_) => {
            extrude::effects(resolved, held, label)
        }
        Op::Revolve(revolve) => revolve::effects(resolved, held, label, revolve),
        _ => None,
    }
}

/// The label of the vertex where the curves of two held edges join, whether or not it is still there.
fn hidden_corner(hold: &Hold) -> Option<Label> {
    let [one, other] = hold.held() else { return None };
    let (a, b, resolved) = (one.label(), other.label(), hold.resolved());
    if a.kind() != Kind::Edge || a.tag() != b.tag() || a.operation() != b.operation() {
        return None;
    }
    let curves = [a, b].map(|label| sketched::named_by(resolved, label).next());
    let joints = sketched::joint(resolved, a.operation(), [curves[0]?, curves[1]?]);
    let point = joints.first().filter(|_| curves[0] != curves[1])?;
    Some(Tag::of(a).on(Kind::Vertex).label([point.into()], a.operation()))
}

struct Projection {
    resolved: ResolvedModel,
    spot: Point3<f64>,
    shifts: Vec<Shift>,
    slots: Vec<Slot>,
    steps: Vec<Id>,
    freedoms: Vec<Freedom>,
}

impl Reading for Projection {
    fn slots(&self) -> Vec<Slot> {
        self.slots.clone()
    }

    fn steps(&self) -> Vec<Id> {
        self.steps.clone()
    }

    fn rationale(&self) -> String {
        "its label names these numbers".into()
    }

    fn freedoms(&self) -> Vec<Freedom> {
        self.freedoms.clone()
    }

    fn apply(&self, hand: &Motion) -> Result<ResolvedModel, String> {
        let values =
            self.shifts.iter().flat_map(|shift| shift.values(&self.resolved, &self.spot, hand));
        numbers::with_values(&self.resolved, &values.collect::<Vec<_>>())
    }
}
