//! Dragging a design's faces, edges and vertices.

use crate::error::{OrError, Result};
use crate::inspect::{Entity, Number};
use crate::interact::{DragState, Dragged, Explanation, Freedom, LiveDimension, Playback};
use crate::{Design, Detail, Edit, Error, Grab, Model, Motion, RuleSet};
use tugcad_design::DragStart;
use tugcad_reactivity::{Drag, Found, Snapping};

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
    /// Made first, such as adding the step whose size is then pulled. They are part of the drag's undo
    /// step, and go if it is cancelled. Take the grabs from their [preview](Design::preview).
    pub edits: Vec<Edit>,
    /// Finds the readings on another thread, so that taking hold does not stall a frame. Where nothing
    /// moves the entity, that then comes as a frame's `stop`, and as an error on letting go.
    pub in_background: bool,
}

/// What to draw in one frame of a drag.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    /// The parts: an exact result, or the last one carried along to the hand.
    pub model: Model,
    /// Whether the parts are an exact result for this very motion, with exact measures.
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
        let inner = |grabs: &[Grab]| grabs.iter().map(|grab| grab.0.clone()).collect();
        let (edits, rules) = (&Edit::inner(&options.edits), options.rules.inner());
        let (pins, in_background) = (inner(&options.pins), options.in_background);
        let start = DragStart { edits, grabs: inner(grabs), pins, rules, in_background };
        self.inner.begin_drag(start).or_error()?;
        let reach = options.snap_within.unwrap_or(0.0);
        self.steer()?.set_snapping(Snapping { grid: options.grid, round: options.round, reach });
        Ok(())
    }

    /// Does one frame's work. It never waits for OpenCASCADE.
    pub fn drag_to(&mut self, hand: Motion) -> Result<Frame> {
        let frame = self.inner.drag_to(hand.of_hand()).or_error()?;
        let model = frame.measured.map_or_else(|| shown_by(frame.drag), Model::exact);
        let stop = frame.drag.stop().map(str::to_owned);
        Ok(Frame { model, is_exact: frame.measured.is_some(), stop })
    }

    /// Waits until the drag has its readings, and the exact result for the last motion.
    pub fn wait_for_drag(&mut self) -> Result<()> {
        let (drag, evaluator) = self.inner.drag_mut().or_error()?;
        drag.wait(evaluator);
        Ok(())
    }

    /// Runs one frame for each motion, 90 to the second, and tells how well they kept up.
    pub fn play_drag(&mut self, hands: impl IntoIterator<Item = Motion>) -> Result<Playback> {
        let (drag, evaluator) = self.inner.drag_mut().or_error()?;
        Ok(Playback::of(drag.play(evaluator, hands.into_iter().map(Motion::of_hand))))
    }

    /// The drag's dimensions, freedoms and readings, and what it holds, as of its last frame.
    pub fn drag_state(&self) -> Result<DragState> {
        let drag = self.inner.drag().or_error()?;
        let dimensions = drag.values().into_iter().filter_map(|value| {
            let mut numbers = Number::all(&value.slot.target, drag.resolved()).into_iter();
            let number = Number { value: Some(value.to), ..numbers.nth(value.slot.index)? };
            Some(LiveDimension { number, from: value.from })
        });
        Ok(DragState {
            spot: drag.spot().into(),
            held: entities(&shown_by(drag), drag.grabbed()).concat(),
            freedoms: drag.freedoms().iter().map(Freedom::of).collect(),
            dimensions: dimensions.collect(),
            readings: drag.readings(),
            reading: drag.reading(),
            snapped: drag.snapped().map(|snap| snap.at.into()),
        })
    }

    /// Steps to the next way of reading the drag, and says what that one changes.
    pub fn next_reading(&mut self) -> Result<String> {
        let drag = self.steer()?;
        // A reading that adds a step to a history is only for `choose_reading`.
        let next = drag.reading() + 1;
        drag.choose(if drag.is_offered_only(next) { 0 } else { next });
        Ok(drag.readings().into_iter().nth(drag.reading()).unwrap_or_default())
    }

    /// Uses one of the drag's [readings](DragState::readings) from the next frame on.
    pub fn choose_reading(&mut self, reading: usize) -> Result<()> {
        let drag = self.steer()?;
        let readings = drag.readings();
        if reading >= readings.len() && !readings.is_empty() {
            return Err(Error::NotFound(format!(
                "there is no such reading, only: {}",
                readings.join("; ")
            )));
        }
        drag.choose(reading);
        Ok(())
    }

    /// Holds the drag's main number at a typed value, or with `None` gives it back to the hand.
    pub fn set_drag_value(&mut self, value: Option<f64>) -> Result<()> {
        if let Some(value) = value.filter(|value| !value.is_finite()) {
            return Err(Error::invalid(format!("{value} is not a finite number")));
        }
        self.steer().map(|drag| drag.set_value(value))
    }

    /// Lets go, and waits for the exact result. The whole drag is one undo step.
    pub fn end_drag(&mut self) -> Result<Vec<Change>> {
        Ok(self.finish_drag(Detail::default())?.changes)
    }

    /// The same, with all that the drag came to.
    pub fn finish_drag(&mut self, detail: Detail) -> Result<Dragged> {
        self.release(detail, true)?.ok_or(Error::NotDragging)
    }

    /// Lets go without waiting. Call it once a frame, in place of [`Design::drag_to`], until it answers.
    pub fn try_finish_drag(&mut self) -> Result<Option<Dragged>> {
        self.release(Detail::default(), false)
    }

    /// Lets go of a drag or a move, and leaves the design as it was.
    pub fn cancel_drag(&mut self) {
        self.inner.cancel_gesture();
    }

    fn steer(&mut self) -> Result<&mut Drag> {
        Ok(self.inner.drag_mut().or_error()?.0)
    }

    fn release(&mut self, detail: Detail, wait: bool) -> Result<Option<Dragged>> {
        // The release finds the held entities on the meshes.
        let query = detail.with_meshes().query();
        let Some(dragged) = self.inner.end_drag(query, wait).or_error()? else { return Ok(None) };
        let model = Model::exact(&dragged.snapshot);
        let changes = dragged.changes.into_iter();
        let changes =
            changes.map(|c| Change { target: c.target.to_string(), from: c.from, to: c.to });
        let readings = dragged.explanation.into_iter().map(|it| Explanation {
            changes: it.changes,
            rationale: it.rationale,
            reach: it.reach,
            verdict: it.verdict,
        });
        let statistics = dragged.snapshot.statistics;
        Ok(Some(Dragged {
            readings: readings.collect(),
            evaluation_time: statistics.time,
            was_cached: statistics.steps == 0,
            changes: changes.collect(),
            held: entities(&model, &dragged.grabbed),
            model,
            reading: dragged.reading,
            stop: dragged.stop,
        }))
    }
}

fn shown_by(drag: &Drag) -> Model {
    Model::new(drag.parts().iter().cloned(), drag.snapshot())
}

fn entities(model: &Model, grabbed: &[Found]) -> Vec<Vec<Entity>> {
    let pieces = |found: &Found| {
        let part = model.parts().iter().find(|part| part.id().0 == found.part)?;
        Some(found.entities.iter().map(|&entity| Entity::new(part, entity)).collect())
    };
    grabbed.iter().map(|found| pieces(found).unwrap_or_default()).collect()
}
