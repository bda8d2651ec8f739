//! One fork of FreeCAD tapers a profile's holes by an angle of their own.

use nalgebra::Point2;
use tugcad_model::ops::{Boolean, Extrude, Profile};
use tugcad_model::{Id, Op};

use crate::freecad::build::{Ambiguity, Builder, Fields};
use crate::freecad::error::Reason;

/// Adds a pad's extrusion. With an inner taper, that is its outline's less its holes'.
pub fn add_extrusion<'a>(
    builder: &mut Builder<'a, '_>,
    fields: Fields<'a>,
    mut extrude: Extrude,
) -> Result<Id, Reason> {
    let object = fields.object;
    let differs = object.has("TaperInnerAngle")
        && fields.stored("TaperInnerAngle") != -fields.stored("TaperAngle");
    let is_own =
        differs && object.flag("AutoTaperInnerAngle") == builder.is_flipped(Ambiguity::Version);
    let split = is_own.then(|| split(builder, &extrude.profile)).flatten();
    let Some([outline, holes]) = split.filter(|[_, holes]| !holes.is_empty()) else {
        return builder.add(fields, "", Op::Extrude(extrude));
    };
    extrude.profile =
        builder.add_plain(object, "outline", Op::Profile(Profile { curves: outline }))?;
    let outer = builder.add(fields, "", Op::Extrude(extrude.clone()))?;
    let mut fields = builder.fields(object);
    let core = Extrude {
        profile: builder.add_plain(object, "holes", Op::Profile(Profile { curves: holes }))?,
        taper: fields.optional("taper", "TaperInnerAngle"),
        through: Some(outer.clone()),
        reverse: extrude.reverse,
        symmetric: extrude.symmetric,
        ..Extrude::default()
    };
    let core = builder.add(fields, "core", Op::Extrude(core))?;
    builder.add_plain(object, "hollow", Op::Cut(Boolean::new(outer, core)))
}

/// The curves of the loop that reaches furthest left, and all the others.
fn split(builder: &mut Builder, profile: &Id) -> Option<[Vec<Id>; 2]> {
    let mut rest = builder.resolved().ok()?.profile(profile)?.curves.clone();
    let left = |path: &[Point2<f64>]| path.iter().map(|at| at.x).fold(f64::INFINITY, f64::min);
    rest.sort_by(|a, b| left(b.path()).total_cmp(&left(a.path())));
    let mut outline = vec![rest.pop()?];
    while let Some(next) = rest.iter().position(|curve| {
        outline.iter().any(|known| known.ends.iter().any(|end| curve.ends.contains(end)))
    }) {
        outline.push(rest.remove(next));
    }
    Some([outline, rest].map(|curves| curves.iter().map(|curve| curve.id.clone()).collect()))
}
