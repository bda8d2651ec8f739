//! A configurator's rules: its customers may lengthen a tube, which then gets thicker too, and
//! nothing else.

use std::sync::Arc;
use tugcad::{Design, DragOptions, Grab, Lever, Motion, RuleSet, Rules};

#[derive(Debug)]
struct Catalogue;

impl Rules for Catalogue {
    fn levers(&self, grab: &Grab) -> Option<Vec<Lever>> {
        Some(match grab.name().to_string().as_str() {
            "FT(tube)" => {
                vec![Lever::new("length", [0.0, 0.0, 1.0]), Lever::new("wall", [0.0, 0.0, 0.02])]
            }
            _ => Vec::new(),
        })
    }
}

fn main() -> Result<(), tugcad::Error> {
    let mut design = Design::new();
    design.set_parameter("length", 100.0)?;
    design.set_parameter("wall", 2.0)?;
    design.add(
        r#"[
        {"id": "tube", "type": "cylinder", "radius": "10 + wall", "height": "length"},
        {"id": "bore", "type": "cylinder", "radius": 10, "height": "length"},
        {"id": "part", "type": "cut", "a": "tube", "b": "bore"}
    ]"#,
    )?;
    let mut options = DragOptions::default();
    options.rules = RuleSet::Custom(Arc::new(Catalogue));

    let bore = design.grab("FX(side,bore)")?;
    println!("{}", design.begin_drag_with(&[bore], &options).unwrap_err());

    let end = design.grab("FT(tube)")?;
    design.begin_drag_with(&[end], &options)?;
    design.drag_to(Motion::by([0.0, 0.0, 50.0]))?;
    for change in design.end_drag()? {
        println!("{}: {:?} -> {:?}", change.target, change.from, change.to);
    }
    Ok(())
}
