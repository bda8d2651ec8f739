//! Pulls a profile or a flat face out, or pushes it in.

use nalgebra::{Isometry3, Point3, Vector3};
use tugcad_model::ops::{Extrude, Profile};
use tugcad_model::{Id, Name, Op, Part};

use crate::command::Reference;
use crate::command::Size;
use crate::job::{Scale, SizePrompt, ToolContext};
use crate::outcome::Outcome;
use crate::pick::{Pick, PickFilter, Picked};
use crate::words::millimetres;

/// What is swept, and where.
pub(super) struct Base {
    /// A profile, or the solid that has `face`.
    pub node: Id,
    pub face: Option<Name>,
    pub spot: Point3<f64>,
    pub normal: Vector3<f64>,
    /// The part that the result joins or is cut from.
    pub stock: Option<Part>,
    /// The location of the swept solid.
    pub carry: Isometry3<f64>,
}

impl Base {
    pub fn picked(cx: &mut ToolContext<'_>, what: &Reference) -> Outcome<Self> {
        // "Extrude ten", said just after drawing, means the drawing wherever the hand has strayed.
        let invocation = cx.invocation;
        let is_region = |pick: &Pick| cx.scene.region_of(pick).is_some();
        let says_nothing = *what == Reference::Implied
            && invocation.is_sentence
            && invocation.selection.is_empty()
            && !invocation.pointed.as_ref().is_some_and(is_region);
        let pick = match cx.scene.last_region().filter(|_| says_nothing) {
            Some(region) => region,
            None => {
                cx.pick(what, PickFilter::Profile, "Pick the inside of an outline, or a flat face")?
            }
        };
        let spot = pick.spot;
        if let Picked::Region(curves) = &pick.thing {
            let sketch = cx.sketch(&pick)?;
            let node = cx.add(Op::Profile(Profile { curves: curves.clone() }))?;
            return Ok(Self {
                node,
                face: None,
                spot,
                normal: sketch.normal(),
                stock: sketch.stock,
                carry: sketch.carry,
            });
        }
        let (part, normal) =
            (pick.part()?, pick.normal().ok_or_else(|| PickFilter::Profile.refusal())?);
        let (node, face, stock) = (part.node.clone(), Some(pick.name()?), Some(part.clone()));
        Ok(Self { node, face, spot, normal, stock, carry: Isometry3::identity() })
    }

    /// Makes the solid, and joins it to the stock or cuts it out.
    fn extrude(self, cx: &mut ToolContext<'_>, extrude: Extrude, cuts: bool) -> Outcome {
        let op = Op::Extrude(Extrude { profile: self.node, face: self.face, ..extrude });
        let tool = cx.add_as(if cuts { "pocket" } else { "extrude" }, op, self.carry)?;
        if let Some(stock) = self.stock {
            cx.apply_tool(&stock.node, tool, if cuts { Op::Cut } else { Op::Fuse })?;
        }
        Ok(())
    }
}

pub(super) fn pull(
    cx: &mut ToolContext<'_>,
    what: &Reference,
    length: Option<&Size>,
) -> Outcome<String> {
    let base = Base::picked(cx, what)?;
    let prompt = SizePrompt {
        name: "length",
        origin: base.spot,
        scale: Scale::Signed(base.normal),
        default: 10.0,
    };
    let length = cx.size(length, &prompt)?;
    let cuts = length.value < 0.0 && base.stock.is_some();
    let extrude = Extrude {
        length: length.abs().scalar(),
        reverse: length.value < 0.0,
        ..Default::default()
    };
    base.extrude(cx, extrude, cuts)?;
    Ok(format!(
        "{} {}",
        if cuts { "Made a pocket of" } else { "Extruded" },
        millimetres(length.value.abs())
    ))
}

pub(super) fn pocket(
    cx: &mut ToolContext<'_>,
    what: &Reference,
    depth: Option<&Size>,
    through: bool,
) -> Outcome<String> {
    let mut base = Base::picked(cx, what)?;
    let mut inward = -base.normal;
    if base.stock.is_none() {
        let part = match &cx.scene.snapshot.parts[..] {
            [] => return Err("There is no part to make a pocket in".into()),
            [only] => only.clone(),
            _ => cx
                .pick(&Reference::Implied, PickFilter::Part, "Pick the part to make the pocket in")?
                .part()?
                .clone(),
        };
        inward *= inward.dot(&(part.bounds.center() - base.spot)).signum();
        (base.carry, base.stock) = (part.placement.inverse(), Some(part));
    }
    let mut extrude = Extrude { reverse: inward.dot(&base.normal) < 0.0, ..Default::default() };
    let said = if through {
        extrude.through = base.stock.as_ref().map(|stock| stock.node.clone());
        if !tugcad_model::is_identity(&base.carry) {
            // The kernel measures the stock from where the profile is drawn, which is elsewhere.
            let reach = base
                .stock
                .iter()
                .map(|stock| (stock.bounds.center() - base.spot).norm() + stock.bounds.diagonal());
            (extrude.through, extrude.length) = (None, reach.sum::<f64>().ceil().into());
        }
        "Made a pocket right through".to_owned()
    } else {
        let prompt = SizePrompt {
            name: "depth",
            origin: base.spot,
            scale: Scale::Along(inward),
            default: 2.0,
        };
        let depth = cx.size(depth, &prompt)?;
        extrude.length = depth.scalar();
        format!("Made a pocket of {}", millimetres(depth.value))
    };
    base.extrude(cx, extrude, true)?;
    Ok(said)
}
