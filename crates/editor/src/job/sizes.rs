//! Sizes that are said, typed, or shown with the hand.

use crate::command::{Given, Size};
use crate::draw::arms_across;
use crate::quantity::Quantity;
use nalgebra::{Point3, Vector3};
use tugcad_model::Unit;

use super::{Answer, ToolContext};
use crate::aim::Aim;
use crate::outcome::Outcome;
use crate::scene::Style;
use crate::words::{humanized, number, quantity};

/// How the hand shows a size.
pub(crate) struct SizePrompt<'a> {
    pub name: &'a str,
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

impl SizePrompt<'_> {
    fn unit(&self) -> Unit {
        if matches!(self.scale, Scale::Turn { .. }) { Unit::Degrees } else { Unit::Millimetres }
    }

    /// Without its remark in brackets.
    fn short_name(&self) -> &str {
        self.name.split(" (").next().unwrap_or_default()
    }

    /// As the finished dimension will read.
    fn reading(&self, size: f64) -> String {
        let (name, size) = (humanized(self.short_name()), number(size));
        match self.scale {
            Scale::Diameter(_) if self.name == "diameter" => format!("Ø{size}"),
            Scale::Turn { .. } => format!("{name} {size}°"),
            _ => format!("{name} {size}"),
        }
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
    pub fn size(&mut self, given: Option<&Size>, prompt: &SizePrompt<'_>) -> Outcome<Quantity> {
        let is_signed = matches!(prompt.scale, Scale::Signed(_) | Scale::Turn { .. } | Scale::Away);
        let question = format!("Move to set the {} and <press>, or <type> it", prompt.name);
        let size = match given {
            Some(size) => self.scene.size(size)?,
            None => match self.by_hand(&question, false) {
                Some(Answer::Pick(pick)) => Quantity::by_hand(
                    pick.aim.and_then(|aim| prompt.read(&aim)).unwrap_or(prompt.default),
                ),
                Some(Answer::Number(number, aim)) => {
                    let size = number.as_a(prompt.name, prompt.unit())?;
                    // A number that is typed while pushing in means that far in.
                    let is_pushed =
                        aim.and_then(|aim| prompt.read(&aim)).is_some_and(|shown| shown < 0.0);
                    if is_pushed { size.abs().times(-1.0) } else { size }
                }
                Some(Answer::Done | Answer::Text(_)) | None => Quantity::by_hand(prompt.default),
            },
        };
        if !(size.value.is_finite() && (size.value > 0.0 || (is_signed && size.value < 0.0))) {
            return Err(format!(
                "The {} cannot be {}",
                prompt.short_name(),
                quantity(size.value, prompt.unit())
            )
            .into());
        }
        self.show(prompt, size.value);
        Ok(size)
    }

    fn show(&mut self, prompt: &SizePrompt<'_>, size: f64) {
        let (origin, text) = (prompt.origin, prompt.reading(size));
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
    pub fn count(&mut self, given: Option<&Given<u32>>, default: u32) -> Outcome<Quantity> {
        let prompt = format!("<Type> how many there are to be in all, or press <ok> for {default}");
        let given = given.map(|count| count.clone().map(f64::from));
        let count = self.number(given.as_ref(), &prompt, default.into())?;
        if count.value < 2.0 || count.value.fract() != 0.0 {
            return Err("The count must be a whole number, two or more".into());
        }
        Ok(count)
    }
}
