//! Builds a part, picks a face by ray and drags it.

use tugcad::{Design, Motion, build::*};

fn main() -> Result<(), tugcad::Error> {
    let mut design = Design::new();
    let plate = design.build(Cuboid::new(40, 20, 10).named("plate"))?;
    design.build(Cylinder::new(3, 50).at(30, 10, -1).cut_from(&plate))?;

    let top = design.pick([10.0, 10.0, 99.0], [0.0, 0.0, -1.0])?.expect("the ray meets the plate");
    println!("holding {}", top.name());
    design.begin_drag(&[top])?;
    design.drag_to(Motion::by([0.0, 0.0, 5.0]))?;
    for change in design.end_drag()? {
        println!("{}: {:?} -> {:?}", change.target, change.from, change.to);
    }

    let volume = design.model()?.parts()[0].volume();
    assert!((volume - 15.0 * (800.0 - 9.0 * std::f64::consts::PI)).abs() < 1e-6);
    Ok(())
}
