//! Dragging a design's faces, edges and vertices.

use crate::error::{OrError, Result};
use crate::{Design, Error, Id, Model, Name, RuleSet};
use nalgebra::{UnitQuaternion, Vector3};
use tugcad_model::{Query, Snapshot};
use tugcad_reactivity::{self as reactivity, Drag, Hit, Picture, Snapping};

/// A face, edge or vertex, and the spot at which it is held.
#[derive(Clone, Debug, PartialEq)]
pub struct Grab(pub(crate) reactivity::Grab);

impl Grab {
    pub(crate) fn of(snapshot: &Snapshot, hit: &Hit) -> Option<Self> {
        Some(Self(reactivity::Grab::new(snapshot.part(&hit.part)?, hit.entity, hit.spot)))
    }

    /// The part's id.
    pub fn part(&self) -> &Id {
        &self.0.part
    }

    /// The entity's persistent name.
    pub fn name(&self) -> &Name {
        &self.0.name
    }

    /// Where it is held, in the world.
    pub fn spot(&self) -> [f64; 3] {
        self.0.spot.into()
    }
}

/// How the hand has moved in the world since it took hold.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Motion {
    pub(crate) shift: Vector3<f64>,
    /// The axis times the radians, which may be many revolutions.
    pub(crate) turn: Vector3<f64>,
}

impl Motion {
    /// A move with no turn.
    pub fn by(translation: [f64; 3]) -> Self {
        Self { shift: translation.into(), turn: Vector3::zeros() }
    }

    /// The same move, with a right-handed turn.
    pub fn turning(self, axis: [f64; 3], degrees: f64) -> Self {
        let axis = Vector3::from(axis).try_normalize(0.0).unwrap_or_default();
        Self { turn: axis * degrees.to_radians(), ..self }
    }

    fn of_hand(self) -> reactivity::Motion {
        reactivity::Motion {
            translation: self.shift,
            rotation: UnitQuaternion::from_scaled_axis(self.turn),
        }
    }
}

/// How to drag. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DragOptions {
    /// What decides which numbers change.
    pub rules: RuleSet,
    /// Entities that must stay where they are.
    pub pins: Vec<Grab>,
    /// The held spot snaps to a grid of this pitch.
    pub grid: Option<f64>,
    /// The changed number snaps to multiples of this.
    pub round: Option<f64>,
    /// The held spot snaps to the planes, axes and points of other entities that are this near.
    pub snap_within: Option<f64>,
}

/// What to draw in one frame of a drag.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    /// The parts: an exact result, or the last one carried along to the hand.
    pub model: Model,
    /// Whether the parts are an exact result for this very motion.
    pub is_exact: bool,
    /// Why the drag follows the hand no further, if it does not.
    pub stop: Option<String>,
}

/// A number, or a list of them, that a drag changed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// Such as `block.length`.
    pub target: String,
    /// Its values before.
    pub from: Vec<f64>,
    /// Its values after.
    pub to: Vec<f64>,
}

impl Design {
    /// Takes hold of one or several entities, under the `follow` rules.
    pub fn begin_drag(&mut self, grabs: &[Grab]) -> Result<()> {
        self.begin_drag_with(grabs, &DragOptions::default())
    }

    /// Takes hold of one or several entities.
    ///
    /// ```
    /// use tugcad::{Design, DragOptions, Motion};
    ///
    /// let mut design = Design::new();
    /// design.add(r#"{"id": "pin", "type": "cylinder", "radius": 2, "height": 10}"#)?;
    /// let (top, mut options) = (design.grab("FT(pin)")?, DragOptions::default());
    /// options.round = Some(1.0);
    /// design.begin_drag_with(&[top], &options)?;
    /// design.drag_to(Motion::by([0.3, 0.0, 2.04]))?;
    /// let change = &design.end_drag()?[0];
    /// assert_eq!((change.target.as_str(), change.to[0]), ("pin.height", 12.0));
    /// # Ok::<(), tugcad::Error>(())
    /// ```
    pub fn begin_drag_with(&mut self, grabs: &[Grab], options: &DragOptions) -> Result<()> {
        let inner = |grabs: &[Grab]| grabs.iter().map(|grab| grab.0.clone()).collect::<Vec<_>>();
        let (snapshot, rules) = (self.snapshot()?, options.rules.inner());
        let mut drag =
            Drag::begin(&snapshot, &inner(grabs), &inner(&options.pins), rules).or_error()?;
        let reach = options.snap_within.unwrap_or(0.0);
        drag.set_snapping(Snapping { grid: options.grid, round: options.round, reach });
        self.drag = Some(drag);
        Ok(())
    }

    /// Does one frame's work. It never waits for OpenCASCADE.
    pub fn drag_to(&mut self, hand: Motion) -> Result<Frame> {
        let drag = self.drag.as_mut().ok_or(Error::NotDragging)?;
        let is_exact = drag.frame(&mut self.worker, hand.of_hand()) == Picture::Exact;
        let model = Model::new(drag.parts().iter().cloned(), drag.snapshot());
        Ok(Frame { model, is_exact, stop: drag.stop().map(str::to_owned) })
    }

    /// Steps to the next way of reading the drag, and says what that one changes.
    pub fn next_reading(&mut self) -> Result<String> {
        let drag = self.drag.as_mut().ok_or(Error::NotDragging)?;
        drag.choose(drag.reading() + 1);
        Ok(drag.readings().into_iter().nth(drag.reading()).unwrap_or_default())
    }

    /// Lets go, and waits for the exact result. The whole drag is one undo step.
    pub fn end_drag(&mut self) -> Result<Vec<Change>> {
        let drag = self.drag.take().ok_or(Error::NotDragging)?;
        let dragged = drag.finish(&mut self.worker, Query::measured()).or_error()?;
        self.history.commit("drag", dragged.document.clone());
        self.evaluated = Some((dragged.document, dragged.snapshot));
        let changes = dragged.changes.into_iter();
        Ok(changes
            .map(|c| Change { target: c.target.to_string(), from: c.from, to: c.to })
            .collect())
    }

    /// Lets go, and leaves the design as it was.
    pub fn cancel_drag(&mut self) {
        self.drag = None;
    }
}
