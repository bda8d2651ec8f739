//! Sizes that are said, typed, or shown with the hand.

use crate::draw::arms_across;
use nalgebra::{Point3, Vector3};
use tugcad_model::Unit;

use super::{Answer, ToolContext};
use crate::aim::Aim;
use crate::outcome::Outcome;
use crate::scene::Style;
use crate::words::quantity;

/// How the hand shows a size.
pub(crate) struct SizePrompt {
    pub name: &'static str,
    pub origin: Point3<f64>,
    pub scale: Scale,
    /// Stands in until the user gets to this size.
    pub default: f64,
}

#[derive(Clone, Copy)]
pub(crate) enum Scale {
    /// The distance along a unit vector.
    Along(Vector3<f64>),
    /// The same, and negative on the other side.
    Signed(Vector3<f64>),
    /// The distance from the origin, in the plane with this normal.
    Radius(Vector3<f64>),
    Diameter(Vector3<f64>),
    /// The distance from the origin as the user sees it.
    Away,
    /// Degrees about `axis`, from `arm`.
    Turn {
        axis: Vector3<f64>,
        arm: Vector3<f64>,
    },
}

impl SizePrompt {
    fn unit(&self) -> Unit {
        if matches!(self.scale, Scale::Turn { .. }) { Unit::Degrees } else { Unit::Millimetres }
    }

    fn read(&self, aim: &Aim) -> Option<f64> {
        let away = |normal: &Vector3<f64>| {
            aim.on_plane(&self.origin, normal).map(|spot| spot - self.origin)
        };
        let along = |way: &Vector3<f64>| {
            aim.on_line(&self.origin, way).map(|spot| (spot - self.origin).dot(way))
        };
        let length = match &self.scale {
            Scale::Along(way) => along(way)?.max(0.0),
            Scale::Signed(way) => along(way)?,
            Scale::Radius(normal) => away(normal)?.norm(),
            Scale::Diameter(normal) => 2.0 * away(normal)?.norm(),
            Scale::Away => away(&aim.direction)?.norm(),
            Scale::Turn { axis, arm } => {
                let hand = away(axis)?;
                let degrees = arm.cross(&hand).dot(axis).atan2(arm.dot(&hand)).to_degrees();
                let step = (15.0 * aim.snap).max(0.1);
                return Some(360.0 - (-(degrees / step).round() * step).rem_euclid(360.0));
            }
        };
        let rounded = aim.rounded(length, &self.origin);
        Some(if rounded == 0.0 { aim.step_at(&self.origin) } else { rounded })
    }
}

impl ToolContext<'_> {
    /// The size that the command gave, or else the one that the user types or shows.
    pub fn size(&mut self, given: Option<f64>, prompt: &SizePrompt) -> Outcome<f64> {
        let is_signed = matches!(prompt.scale, Scale::Signed(_) | Scale::Turn { .. });
        let size = match given {
            Some(size) => size,
            None => match self
                .by_hand(&format!("Move to set the {} and click, or type it", prompt.name), false)
            {
                Some(Answer::Pick(pick)) => {
                    pick.aim.and_then(|aim| prompt.read(&aim)).unwrap_or(prompt.default)
                }
                Some(Answer::Number(amount, aim)) => {
                    let size = if prompt.unit() == Unit::Degrees {
                        amount.angle()
                    } else {
                        amount.length()
                    };
                    let size =
                        size.ok_or_else(|| format!("That unit does not suit the {}", prompt.name))?;
                    // A number that is typed while pushing in means that far in.
                    let shown = aim.and_then(|aim| prompt.read(&aim));
                    if shown.is_some_and(|shown| shown < 0.0) { -size.abs() } else { size }
                }
                Some(Answer::Done) | None => prompt.default,
            },
        };
        if !(size.is_finite() && (size > 0.0 || (is_signed && size < 0.0))) {
            return Err(
                format!("The {} cannot be {}", prompt.name, quantity(size, prompt.unit())).into()
            );
        }
        self.show(prompt, size);
        Ok(size)
    }

    fn show(&mut self, prompt: &SizePrompt, size: f64) {
        let (origin, text) =
            (prompt.origin, format!("{} {}", prompt.name, quantity(size, prompt.unit())));
        match prompt.scale {
            Scale::Along(way) | Scale::Signed(way) => {
                self.marks.dimension(origin, origin + way * size, text)
            }
            Scale::Radius(normal) | Scale::Diameter(normal) => {
                let radius =
                    if matches!(prompt.scale, Scale::Radius(_)) { size } else { size / 2.0 };
                self.marks.ring(Style::Dimension, origin, normal * radius, 1.0);
                self.marks.dimension(origin, origin + arms_across(&normal)[0] * radius, text);
            }
            Scale::Away => self.marks.text(Style::Dimension, origin, text),
            Scale::Turn { axis, arm } => {
                self.marks.arc(Style::Dimension, origin, arm, axis * size.to_radians());
                self.marks.text(Style::Dimension, origin + arm, text);
            }
        }
    }

    /// The count that the command gave, or else the one that the user types.
    pub fn count(&mut self, given: Option<u32>, default: u32) -> Outcome<f64> {
        const PROMPT: &str = "Type how many there are to be in all";
        let count = match given {
            Some(count) => count.into(),
            None => match self.outright(PROMPT) {
                Some(Answer::Number(amount, _)) => amount.value(),
                Some(Answer::Pick(_)) => return Err(PROMPT.into()),
                Some(Answer::Done) | None => default.into(),
            },
        };
        if count >= 2.0 && count.fract() == 0.0 {
            Ok(count)
        } else {
            Err("The count must be a whole number, two or more".into())
        }
    }
}
