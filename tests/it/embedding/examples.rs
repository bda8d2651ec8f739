//! The examples that build parts.

#[allow(dead_code, reason = "its `main`")]
#[path = "../../../examples/bracket.rs"]
mod bracket;
#[allow(dead_code, reason = "its `main`")]
#[path = "../../../examples/enclosure.rs"]
mod enclosure;

use super::volume;
use crate::support::assert_close;
use std::f64::consts::PI;
use tugcad::Design;

#[test]
fn the_typed_bracket_is_the_bundled_one_at_any_size() {
    let (mut typed, mut bundled) = (Design::new(), Design::new());
    bracket::build(&mut typed).unwrap();
    bundled.load_json(include_str!("../../../examples/bracket.tug.json")).unwrap();
    for assignment in ["thickness=6", "thickness=9", "screw=2"] {
        typed.set(assignment).and(bundled.set(assignment)).unwrap();
        assert_close(volume(&mut typed), volume(&mut bundled));
    }
}

#[test]
fn the_enclosure_keeps_its_lid_on_at_any_size() {
    let mut design = Design::new();
    enclosure::build(&mut design).unwrap();
    for (width, height) in [(80.0, 30.0), (100.0, 42.0)] {
        design.set_parameter("width", width).and(design.set_parameter("height", height)).unwrap();
        let rounded = |inset: f64| {
            (width - 2.0 * inset) * (50.0 - 2.0 * inset) - (4.0 - PI) * (5.0 - inset).powi(2)
        };
        let posts = 4.0 * PI * (3.5 * 3.5 * (height - 2.0) - 1.25 * 1.25 * 12.0);
        let tray = rounded(0.0) * height - rounded(2.0) * (height - 2.0) + posts - 32.0 * PI;
        // Each countersink is a frustum 1 deep, from a radius of 2.6 to that of the hole.
        let screw = PI * (1.6 * 1.6 + (2.6 * 2.6 + 2.6 * 1.6 + 1.6 * 1.6) / 3.0);
        assert_close(volume(&mut design), tray + 2.0 * rounded(0.0) - 4.0 * screw);
        assert_close(design.model().unwrap().part("lid").unwrap().bounds()[0][2], height);
        assert_eq!(design.freedoms("lid").unwrap().count, 0);
    }
}
