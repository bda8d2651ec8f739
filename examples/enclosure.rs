//! Builds an enclosure with screw posts and a cable hole, mates a lid to it, and writes `enclosure.step`.

use tugcad::{Design, Error, build::*};

pub(crate) fn build(d: &mut Design) -> Result<(), Error> {
    let (width, depth) = (d.parameter("width", 80)?, d.parameter("depth", 50)?);
    let (height, wall) = (d.parameter("height", 30)?, d.parameter("wall", 2)?);
    let corners = |s: &mut Sketcher| {
        let (us, vs) = ([8.into(), &width - 8], [8.into(), &depth - 8]);
        [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(i, j)| s.point((&us[i], &vs[j])))
    };

    let tray = d.build(Cuboid::new(&width, &depth, &height).color([0.3, 0.5, 0.7]))?;
    let tray = d.build(Fillet::new(tray.edges().along(Z), 5))?;
    let tray = d.build(Shell::new(tray.faces().top(), &wall))?;
    let posts = d.sketch(&Plane::xy(), |s| corners(s).map(|center| s.circle(&center, 3.5)))?;
    let tray = d.build(Extrude::new(&posts, &height).fused_to(&tray))?;
    let rim = d.build(Workplane::offset(&Plane::xy(), &height))?;
    let pilots = d.sketch(&rim, corners)?;
    let tray = d.build(Hole::new(&pilots, 2.5, 12).cut_from(&tray))?;
    let front = d.build(Workplane::on(tray.faces().front()))?;
    let cable = d.sketch(&front, |s| s.circle((&width / 2, &height / 2), 4))?;
    let tray = d.build(Extrude::new(&cable, &wall).reverse().cut_from(&tray).named("tray"))?;

    let lid = d.build(Cuboid::new(&width, &depth, &wall).color([0.9, 0.6, 0.2]))?;
    let lid = d.build(Fillet::new(lid.edges().along(Z), 5))?;
    let top = d.build(Workplane::on(lid.faces().top()))?;
    let screws = d.sketch(&top, corners)?;
    let lid = d.build(Hole::through(&screws, 3.2, &lid).countersink(5.2, 90).named("lid"))?;

    // The lid stays on the tray whatever its size becomes.
    d.fix(&tray, true)?;
    d.build(Mate::against(tray.faces().top().largest(), lid.faces().bottom()))?;
    d.build(Mate::aligned(tray.faces().front(), lid.faces().front()))?;
    d.build(Mate::aligned(tray.faces().left(), lid.faces().left()))?;
    Ok(())
}

fn main() -> Result<(), Error> {
    let mut design = Design::new();
    build(&mut design).and_then(|()| design.save("enclosure.step")).map(drop)
}
