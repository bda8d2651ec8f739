//! The tools, one in each file. [`crate::job`] says how they are run.

mod assembly;
mod combine;

mod copy;
mod datum;
mod delete;
mod extrude;
mod hold;
mod hole;

mod mate;
mod measure;
mod mirror;
mod operation;
mod pattern;
mod primitive;

mod resize;
mod revolve;

mod shift;

mod sketch;
mod steps;
mod thread;
mod visibility;

use crate::Tool;
use crate::command::{Boolean, Command, Figure, Primitive, Reference, Relation};
use crate::job::{Effect, ToolContext};
use crate::outcome::Outcome;
use crate::pick::PickFilter;

/// Runs the tool that a command calls for, and says what it did.
pub(crate) fn run(cx: &mut ToolContext<'_>, command: &Command) -> Outcome<String> {
    match command {
        Command::Sketch { on } => sketch::reopen::begin(cx, on),
        Command::EditSketch { what } => sketch::reopen::reopen(cx, what),
        Command::Draw { figure, at } => match figure {
            Figure::Line { length } => sketch::line::draw(cx, at, length.as_ref()),
            Figure::Arc { radius } => sketch::arc::draw(cx, at, radius.as_ref()),
            Figure::Circle { radius } => sketch::circle::draw(cx, at, radius.as_ref()),
            Figure::Rectangle { size } => sketch::rectangle::draw(cx, at, size.as_ref()),
            Figure::Spline => sketch::spline::draw(cx, at),
            Figure::Slot { width } => sketch::slot::draw(cx, at, width.as_ref()),
            Figure::Polygon { sides, radius } => {
                sketch::polygon::draw(cx, at, *sides, radius.as_ref())
            }
        },
        Command::Text { text, at, height, depth } => {
            sketch::text::write(cx, text.as_deref(), at, [height.as_ref(), depth.as_ref()])
        }
        Command::Dimension { a, b, size } => {
            sketch::dimension::add(cx, a, b.as_ref(), size.as_ref())
        }
        Command::Project { what } => sketch::project::project(cx, what),
        Command::Trim { what } => sketch::trim::trim(cx, what),
        Command::OffsetOutline { what, distance } => {
            sketch::offset::offset(cx, what, distance.as_ref())
        }
        Command::CornerRadius { what, radius } => sketch::corner::round(cx, what, radius.as_ref()),
        Command::Plane { from, offset } => datum::plane(cx, from, offset.as_ref()),
        Command::Axis { along } => datum::axis(cx, along),
        Command::Thread { what, pitch, length } => {
            thread::cut(cx, what, pitch.as_ref(), length.as_ref())
        }
        Command::Extrude { what, length } => extrude::pull(cx, what, length.as_ref()),
        Command::Pocket { what, depth, through } => {
            extrude::pocket(cx, what, depth.as_ref(), *through)
        }
        Command::Revolve { what, axis, degrees } => {
            revolve::revolve(cx, what, axis, degrees.as_ref())
        }
        Command::Hole { at, diameter, depth } => {
            hole::drill(cx, at, diameter.as_ref(), depth.as_ref())
        }
        Command::Add { primitive, at } => primitive::place(cx, primitive, at),
        Command::Combine { operation, a, b } => combine::combine(cx, *operation, a, b),
        Command::Fillet { edges, radius } => operation::named(cx, "fillet", edges, radius.as_ref()),
        Command::Chamfer { edges, distance } => {
            operation::named(cx, "chamfer", edges, distance.as_ref())
        }
        Command::Shell { faces, thickness } => {
            operation::named(cx, "shell", faces, thickness.as_ref())
        }
        Command::Operation { operation, what, arguments } => {
            operation::make(cx, *operation, what, arguments)
        }
        Command::SetField { step, field, value } => {
            operation::editing::set_field(cx, step, field, value.as_ref())
        }
        Command::FillField { step, field } => operation::editing::fill_field(cx, step, field),
        Command::SetMode { step, mode } => operation::editing::set_mode(cx, step, *mode),
        Command::Mirror { what, across } => mirror::mirror(cx, what, across),
        Command::LinearPattern { what, count, along, spacing } => {
            pattern::along(cx, what, count.as_ref(), along, spacing.as_ref())
        }
        Command::CircularPattern { what, count, axis, degrees } => {
            pattern::around(cx, what, count.as_ref(), axis, degrees.as_ref())
        }
        Command::Move { what, direction, distance, to } => {
            shift::shift(cx, what, *direction, distance.as_ref(), to.as_ref())
        }
        Command::Turn { what, axis, degrees } => shift::turn(cx, what, axis, degrees.as_ref()),
        Command::Rename { what, to } => steps::rename(cx, what, to),
        Command::RollBack { to } => steps::roll_back(cx, to),
        Command::RollForward => steps::roll_forward(cx),
        Command::Reorder { what, after } => steps::reorder(cx, what, after),
        Command::Repair { what } => steps::repair(cx, what),
        Command::Isolate { what } => visibility::isolate(cx, what),
        Command::Transparent { what, on } => visibility::transparent(cx, what, *on),
        Command::Section { plane } => visibility::section(cx, plane),
        Command::Copy { what } => copy::copy(cx, what),
        Command::Delete { what } => delete::delete(cx, what),
        Command::Detach { what } => mate::detach(cx, what),
        Command::Assembly { request } => assembly::run(cx, request),
        Command::Measure { what, to } => measure::measure(cx, what, to.as_ref()),
        Command::Constrain { relation, a, b } => mate::relate(cx, relation, a, b.as_ref()),
        Command::Make { what, dimension, amount } => resize::make(cx, what, *dimension, amount),
        Command::Adjust { what, dimension, by } => resize::adjust(cx, what, *dimension, by),
        Command::Lock { what } => hold::lock(cx, what, true),
        Command::Unlock { what } => hold::lock(cx, what, false),
        Command::Pin { what, on } => hold::pin(cx, what, *on),
        Command::Select { what } => {
            let picks = cx.picks(
                what,
                PickFilter::Something,
                ["Pick something", "Pick more, or press <ok>"],
            )?;
            let said = format!("Selected {}", crate::words::count(picks.len(), "thing"));
            cx.effect = Effect::Select(picks);
            Ok(said)
        }
        Command::Suppress { what, on } => visibility::suppress(cx, what, *on),
        Command::Hide { what } => visibility::hide(cx, what),
        Command::ShowAll => visibility::show_all(cx),
        _ => Err("That is not something a tool does".into()),
    }
}

pub(crate) use hold::is_locked;
pub(crate) use operation::editing::stage_for_picking;
pub(crate) use resize::drag_to;
pub(crate) use steps::rename_parameter;

impl Tool {
    /// The command that says nothing but the tool's name. The two that drag need none.
    pub(crate) fn command(self) -> Option<Command> {
        const IT: Reference = Reference::Implied;
        let draw = |figure| Command::Draw { figure, at: IT };
        let add = |primitive| Command::Add { primitive, at: IT };
        let combine = |operation| Command::Combine { operation, a: IT, b: IT };
        Some(match self {
            Self::Drag | Self::Move => return None,
            Self::Line => draw(Figure::Line { length: None }),
            Self::Arc => draw(Figure::Arc { radius: None }),
            Self::Circle => draw(Figure::Circle { radius: None }),
            Self::Rectangle => draw(Figure::Rectangle { size: None }),
            Self::Spline => draw(Figure::Spline),
            Self::Slot => draw(Figure::Slot { width: None }),
            Self::Polygon => draw(Figure::Polygon { sides: None, radius: None }),
            Self::Sketch => Command::Sketch { on: IT },
            Self::Text => Command::Text { text: None, at: IT, height: None, depth: None },
            Self::Dimension => Command::Dimension { a: IT, b: None, size: None },
            Self::Trim => Command::Trim { what: IT },
            Self::Corner => Command::CornerRadius { what: IT, radius: None },
            Self::Project => Command::Project { what: IT },
            Self::Outline => Command::OffsetOutline { what: IT, distance: None },
            Self::Plane => Command::Plane { from: IT, offset: None },
            Self::Axis => Command::Axis { along: IT },
            Self::Thread => Command::Thread { what: IT, pitch: None, length: None },
            Self::Section => Command::Section { plane: IT },
            Self::Extrude => Command::Extrude { what: IT, length: None },
            Self::Revolve => Command::Revolve { what: IT, axis: IT, degrees: None },
            Self::Block => add(Primitive::Block { size: None }),
            Self::Cylinder => add(Primitive::Cylinder { radius: None, height: None }),
            Self::Cone => add(Primitive::Cone { radius: None, height: None }),
            Self::Sphere => add(Primitive::Sphere { radius: None }),
            Self::Hole => Command::Hole { at: IT, diameter: None, depth: None },
            Self::Fuse => combine(Boolean::Fuse),
            Self::Cut => combine(Boolean::Cut),
            Self::Common => combine(Boolean::Common),
            Self::Fillet => Command::Fillet { edges: vec![IT], radius: None },
            Self::Chamfer => Command::Chamfer { edges: vec![IT], distance: None },
            Self::Shell => Command::Shell { faces: vec![IT], thickness: None },
            Self::Mirror => Command::Mirror { what: IT, across: IT },
            Self::Pattern => {
                Command::LinearPattern { what: IT, count: None, along: IT, spacing: None }
            }
            Self::Operation(operation) => {
                Command::Operation { operation, what: Vec::new(), arguments: Vec::new() }
            }
            Self::Mate => Command::Constrain { relation: Relation::Against, a: IT, b: Some(IT) },
            Self::Copy => Command::Copy { what: IT },
            Self::Delete => Command::Delete { what: vec![IT] },
            Self::Detach => Command::Detach { what: IT },
            Self::Measure => Command::Measure { what: IT, to: None },
        })
    }

    /// The tool that a command takes up, if it says no more than the tool's name.
    pub(crate) fn named_by(command: &Command) -> Option<Self> {
        let mut tools = crate::toolbox::tools().map(|entry| entry.tool);
        match command {
            Command::Drag => Some(Self::Drag),
            Command::Move { direction: None, distance: None, to: None, .. } => Some(Self::Move),
            _ => tools.find(|tool| tool.command().as_ref() == Some(command)),
        }
    }

    /// Whether it stays in hand after use, as those do that are used several times in a row.
    pub(crate) fn stays(self) -> bool {
        use Tool::*;
        matches!(
            self,
            Drag | Move | Line | Arc | Circle | Rectangle | Spline | Hole | Measure | Mate
        ) || matches!(self, Slot | Polygon | Dimension | Trim | Corner | Project)
    }
}
