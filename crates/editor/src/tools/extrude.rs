//! Pulls a profile or a flat face out, or pushes it in.

use nalgebra::{Isometry3, Point3, Vector3};
use tugcad_model::ops::{Extrude, Profile};
use tugcad_model::{Id, Name, Op, Part};

use crate::command::Reference;
use crate::job::{Bench, Gauge, Scale};
use crate::outcome::Outcome;
use crate::pick::{Pick, Thing, Want};
use crate::words::millimetres;

/// What is swept, and where.
pub(super) struct Section {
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

impl Section {
    pub fn picked(bench: &mut Bench<'_>, what: &Reference) -> Outcome<Self> {
        // "Extrude ten", said just after drawing, means the drawing wherever the hand has strayed.
        let context = bench.context;
        let is_region = |pick: &Pick| bench.stage.region_of(pick).is_some();
        let says_nothing = *what == Reference::Implied
            && context.is_sentence
            && context.selection.is_empty()
            && !context.pointed.as_ref().is_some_and(is_region);
        let pick = match bench.stage.last_region().filter(|_| says_nothing) {
            Some(region) => region,
            None => {
                bench.pick(what, Want::Profile, "Pick the inside of an outline, or a flat face")?
            }
        };
        let spot = pick.spot;
        if let Thing::Region(curves) = &pick.thing {
            let sheet = bench.sheet(&pick)?;
            let node = bench.add(Op::Profile(Profile { curves: curves.clone() }))?;
            return Ok(Self {
                node,
                face: None,
                spot,
                normal: sheet.normal(),
                stock: sheet.stock,
                carry: sheet.carry,
            });
        }
        let (part, normal) = (pick.part()?, pick.normal().ok_or_else(|| Want::Profile.refusal())?);
        let (node, face, stock) = (part.node.clone(), Some(pick.name()?), Some(part.clone()));
        Ok(Self { node, face, spot, normal, stock, carry: Isometry3::identity() })
    }

    /// Makes the solid, and joins it to the stock or cuts it out.
    fn extrude(self, bench: &mut Bench<'_>, extrude: Extrude, cuts: bool) -> Outcome {
        let op = Op::Extrude(Extrude { profile: self.node, face: self.face, ..extrude });
        let tool = bench.add_as(if cuts { "pocket" } else { "extrude" }, op, self.carry)?;
        if let Some(stock) = self.stock {
            bench.apply_tool(&stock.node, tool, if cuts { Op::Cut } else { Op::Fuse })?;
        }
        Ok(())
    }
}

pub(super) fn pull(
    bench: &mut Bench<'_>,
    what: &Reference,
    length: Option<f64>,
) -> Outcome<String> {
    let section = Section::picked(bench, what)?;
    let gauge = Gauge {
        name: "length",
        origin: section.spot,
        scale: Scale::Signed(section.normal),
        usual: 10.0,
    };
    let length = bench.size(length, &gauge)?;
    let cuts = length < 0.0 && section.stock.is_some();
    let extrude =
        Extrude { length: length.abs().into(), reverse: length < 0.0, ..Default::default() };
    section.extrude(bench, extrude, cuts)?;
    Ok(format!(
        "{} {}",
        if cuts { "Made a pocket of" } else { "Extruded" },
        millimetres(length.abs())
    ))
}

pub(super) fn pocket(
    bench: &mut Bench<'_>,
    what: &Reference,
    depth: Option<f64>,
    through: bool,
) -> Outcome<String> {
    let mut section = Section::picked(bench, what)?;
    let mut inward = -section.normal;
    if section.stock.is_none() {
        let part = match &bench.stage.snapshot.parts[..] {
            [] => return Err("There is no part to make a pocket in".into()),
            [only] => only.clone(),
            _ => bench
                .pick(&Reference::Implied, Want::Part, "Pick the part to make the pocket in")?
                .part()?
                .clone(),
        };
        inward *= inward.dot(&(part.bounds.center() - section.spot)).signum();
        (section.carry, section.stock) = (part.placement.inverse(), Some(part));
    }
    let mut extrude = Extrude { reverse: inward.dot(&section.normal) < 0.0, ..Default::default() };
    let said = if through {
        extrude.through = section.stock.as_ref().map(|stock| stock.node.clone());
        if !tugcad_model::is_identity(&section.carry) {
            // The kernel measures the stock from where the profile is drawn, which is elsewhere.
            let reach = section.stock.iter().map(|stock| {
                (stock.bounds.center() - section.spot).norm() + stock.bounds.diagonal()
            });
            (extrude.through, extrude.length) = (None, reach.sum::<f64>().ceil().into());
        }
        "Made a pocket right through".to_owned()
    } else {
        let gauge =
            Gauge { name: "depth", origin: section.spot, scale: Scale::Along(inward), usual: 2.0 };
        let depth = bench.size(depth, &gauge)?;
        extrude.length = depth.into();
        format!("Made a pocket of {}", millimetres(depth))
    };
    section.extrude(bench, extrude, true)?;
    Ok(said)
}
