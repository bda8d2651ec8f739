//! Builds the bracket of `bracket.tug.json`, and writes `bracket.step`.

use tugcad::{Design, Error, build::*};

pub(crate) fn build(d: &mut Design) -> Result<(), Error> {
    let (thickness, screw) = (d.parameter("thickness", 6)?, d.parameter("screw", 3.3)?);
    let base = d.build(Cuboid::new(80, 56, &thickness).color([0.36, 0.58, 0.82]))?;
    let top = d.build(Workplane::on(base.faces().top()))?;
    let base = d.build(Fillet::new(base.edges().along(Z).front(), 10))?;
    let post = d.build(Cuboid::new(44, 10, 40).on(&top).at(18, 38, 0))?;
    let front = d.build(Workplane::on(post.faces().front()))?;
    let body = d.build(Fillet::new(post.edges().along(Y).top(), 14).fused_to(&base))?;
    let body = d.build(Fillet::new(body.edges().nearest([40.0, 38.0, 6.0]), 4))?;
    let seat = d.sketch(&front, |s| s.circle((22, 24), 8))?;
    let body = d.build(Extrude::new(&seat, 40).reverse().cut_from(&body))?;
    let rims = d.sketch(&top, |s| [14, 66].map(|u| s.circle((u, 14), &screw)))?;
    let body = d.build(Extrude::new(&rims, 60).reverse().cut_from(&body))?;
    let mouths = body.edges().radius(3.3).top().or(body.edges().radius(8.0).front());
    d.build(Chamfer::new(mouths, 1.2).named("bracket")).map(drop)
}

fn main() -> Result<(), Error> {
    let mut design = Design::new();
    build(&mut design).and_then(|()| design.save("bracket.step")).map(drop)
}
