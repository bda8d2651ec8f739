//! What decides which numbers a drag changes.

use crate::Grab;
use nalgebra::{Point3, Vector3};
use std::sync::Arc;
use tugcad_model::{Id, ResolvedModel, Slot};
use tugcad_reactivity::{self as reactivity, Classic, DragError, Follow, Freedom, Hold, Reading};

/// What decides which numbers a drag changes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum RuleSet {
    /// The held spot follows the hand, and the design's intent holds.
    #[default]
    Follow,
    /// Each label has fixed targets, which move by the hand's motion.
    Classic,
    /// Any face is edited by its own surface, in a step that the drag adds after its history.
    Direct,
    /// An application's own.
    Custom(Arc<dyn Rules>),
}

/// An application's own drag rules. Limits, snapping, the preview and undo work with them too.
///
/// ```
/// use tugcad::{Design, DragOptions, Grab, Lever, Motion, RuleSet, Rules};
///
/// #[derive(Debug)]
/// struct Inflate;
///
/// impl Rules for Inflate {
///     fn levers(&self, _: &Grab) -> Option<Vec<Lever>> {
///         Some(vec![Lever::new("ball.radius", [0.0, 0.0, 0.1])])
///     }
/// }
///
/// let mut design = Design::new();
/// design.add(r#"{"id": "ball", "type": "sphere", "radius": 2}"#)?;
/// let (ball, mut options) = (design.grab("FX(side,ball)")?, DragOptions::default());
/// options.rules = RuleSet::Custom(std::sync::Arc::new(Inflate));
/// design.begin_drag_with(&[ball], &options)?;
/// design.drag_to(Motion::by([0.0, 0.0, 10.0]))?;
/// assert_eq!(design.end_drag()?[0].to, [3.0]);
/// # Ok::<(), tugcad::Error>(())
/// ```
pub trait Rules: std::fmt::Debug + Send + Sync {
    /// The numbers that follow the hand while it holds `grab`, the main one first. `None` leaves it
    /// to [`RuleSet::Follow`], and an empty list refuses the drag.
    fn levers(&self, grab: &Grab) -> Option<Vec<Lever>>;
}

/// A number that follows the hand.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lever {
    /// Such as `block.length`, or a named parameter. It must hold a number and not an expression.
    pub target: String,
    /// Which of its numbers, where it has several.
    pub index: usize,
    /// How much it grows for each millimetre that the hand moves along the world's x, y and z.
    pub rates: [f64; 3],
}

impl Lever {
    /// A lever on a target's first number.
    pub fn new(target: impl Into<String>, rates: [f64; 3]) -> Self {
        Self { target: target.into(), index: 0, rates }
    }
}

impl RuleSet {
    pub(crate) fn inner(&self) -> Arc<dyn reactivity::RuleSet> {
        match self {
            Self::Follow => Arc::new(Follow),
            Self::Classic => Arc::new(Classic),
            Self::Direct => Arc::new(reactivity::Direct),
            Self::Custom(rules) => Arc::new(Adapter(rules.clone())),
        }
    }
}

struct Adapter(Arc<dyn Rules>);

struct Levered {
    start: ResolvedModel,
    /// Each slot, its value at the start, and its rates.
    levers: Vec<(Slot, f64, Vector3<f64>)>,
    spot: Point3<f64>,
    step: Id,
}

impl reactivity::RuleSet for Adapter {
    fn readings(&self, hold: &Hold) -> Result<Vec<Box<dyn Reading>>, DragError> {
        let first = &hold.held()[0];
        let grabs = hold
            .held()
            .iter()
            .map(|held| reactivity::Grab::new(&held.part, held.entity, held.spot));
        let Some(levers) = grabs.map(|grab| self.0.levers(&Grab(grab))).collect::<Option<Vec<_>>>()
        else {
            return Follow.readings(hold);
        };
        let document = hold.resolved().document();
        let resolve = |lever: Lever| {
            let slot = document
                .target(&lever.target)
                .map_err(|error| error.to_string())?
                .slot(lever.index);
            let value = document.scalar(&slot).and_then(|scalar| scalar.number());
            let value =
                value.ok_or_else(|| format!("`{}` holds no plain number there", lever.target))?;
            Ok((slot, value, lever.rates.into()))
        };
        let levers: Result<Vec<_>, String> = levers.into_iter().flatten().map(resolve).collect();
        let levers = levers.map_err(|cause| first.immovable(cause))?;
        if levers.is_empty() {
            return Err(first.immovable("the rules refuse it"));
        }
        let (start, step) = (hold.resolved().clone(), first.label().operation().clone());
        Ok(vec![Box::new(Levered { start, levers, spot: first.spot, step })])
    }
}

impl Reading for Levered {
    fn slots(&self) -> Vec<Slot> {
        self.levers.iter().map(|(slot, ..)| slot.clone()).collect()
    }

    fn steps(&self) -> Vec<Id> {
        vec![self.step.clone()]
    }

    fn freedoms(&self) -> Vec<Freedom> {
        let directions = self.levers.iter().filter_map(|(.., rates)| rates.try_normalize(0.0));
        directions.map(|along| Freedom::Line { through: self.spot, along }).collect()
    }

    fn apply(&self, hand: &reactivity::Motion) -> Result<ResolvedModel, String> {
        let moved = |(slot, start, rates): &(Slot, f64, Vector3<f64>)| {
            (slot.clone(), start + rates.dot(&hand.translation))
        };
        Ok(self.start.with(&self.start.pulled(&self.levers.iter().map(moved).collect::<Vec<_>>())))
    }
}
