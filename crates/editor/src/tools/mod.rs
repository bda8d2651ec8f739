//! The tools, one in each file. [`crate::job`] says how they are run.

mod arc;
mod blend;
mod circle;
mod combine;
mod constrain;
mod copy;
mod delete;
mod extrude;
mod hold;
mod hole;
mod line;
mod mate;
mod measure;
mod mirror;
mod pattern;
mod primitive;
mod rectangle;
mod resize;
mod revolve;
mod shell;
mod shift;
mod spline;
mod visibility;

use crate::Tool;
use crate::command::{Boolean, Command, Figure, Primitive, Reference, Relation};
use crate::job::{Effect, ToolContext};
use crate::outcome::Outcome;
use crate::pick::PickFilter;

/// Runs the tool that a command calls for, and says what it did.
pub(crate) fn run(cx: &mut ToolContext<'_>, command: &Command) -> Outcome<String> {
    match command {
        Command::Sketch { on } => {
            cx.effect = Effect::SketchOn(
                cx.pick(on, PickFilter::Plane, "Pick a flat face to sketch on")?.into(),
            );
            Ok("Sketching. Draw lines, arcs, circles, rectangles or splines".into())
        }
        Command::Draw { figure, at } => match *figure {
            Figure::Line { length } => line::draw(cx, at, length),
            Figure::Arc { radius } => arc::draw(cx, at, radius),
            Figure::Circle { radius } => circle::draw(cx, at, radius),
            Figure::Rectangle { size } => rectangle::draw(cx, at, size),
            Figure::Spline => spline::draw(cx, at),
        },
        Command::Extrude { what, length } => extrude::pull(cx, what, *length),
        Command::Pocket { what, depth, through } => extrude::pocket(cx, what, *depth, *through),
        Command::Revolve { what, axis, degrees } => revolve::revolve(cx, what, axis, *degrees),
        Command::Hole { at, diameter, depth } => hole::drill(cx, at, *diameter, *depth),
        Command::Add { primitive, at } => primitive::place(cx, *primitive, at),
        Command::Combine { operation, a, b } => combine::combine(cx, *operation, a, b),
        Command::Fillet { edges, radius } => blend::fillet(cx, edges, *radius),
        Command::Chamfer { edges, distance } => blend::chamfer(cx, edges, *distance),
        Command::Shell { faces, thickness } => shell::shell(cx, faces, *thickness),
        Command::Mirror { what, across } => mirror::mirror(cx, what, across),
        Command::LinearPattern { what, count, along, spacing } => {
            pattern::along(cx, what, *count, along, *spacing)
        }
        Command::CircularPattern { what, count, axis, degrees } => {
            pattern::around(cx, what, *count, axis, *degrees)
        }
        Command::Move { what, direction, distance, to } => {
            shift::shift(cx, what, *direction, *distance, to.as_ref())
        }
        Command::Turn { what, axis, degrees } => shift::turn(cx, what, axis, *degrees),
        Command::Copy { what } => copy::copy(cx, what),
        Command::Delete { what } => delete::delete(cx, what),
        Command::Detach { what } => mate::detach(cx, what),
        Command::Measure { what, to } => measure::measure(cx, what, to.as_ref()),
        Command::Constrain { relation, a, b } => mate::relate(cx, *relation, a, b.as_ref()),
        Command::Make { what, dimension, amount } => resize::make(cx, what, *dimension, *amount),
        Command::Adjust { what, dimension, by } => resize::adjust(cx, what, *dimension, *by),
        Command::Lock { what } => hold::lock(cx, what, true),
        Command::Unlock { what } => hold::lock(cx, what, false),
        Command::Pin { what, on } => hold::pin(cx, what, *on),
        Command::Select { what } => {
            let picks = cx.picks(
                what,
                PickFilter::Something,
                ["Pick something", "Pick more, or press OK"],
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
            Self::Mate => Command::Constrain { relation: Relation::Against, a: IT, b: Some(IT) },
            Self::Copy => Command::Copy { what: IT },
            Self::Delete => Command::Delete { what: vec![IT] },
            Self::Detach => Command::Detach { what: IT },
            Self::Measure => Command::Measure { what: IT, to: None },
        })
    }

    /// The tool that a command takes up, if it says no more than the tool's name.
    pub(crate) fn named_by(command: &Command) -> Option<Self> {
        let mut tools = crate::palette::tools().map(|entry| entry.tool);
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
        )
    }
}
