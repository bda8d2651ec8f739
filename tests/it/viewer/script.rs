//! What the scripts of the window and of the room share: spots, closed forms and pictures.

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};
use tugcad_model::{Document, ResolvedModel};

use super::running::Running;

pub fn spot(text: &str) -> [f64; 3] {
    let numbers: Vec<_> = text.split_whitespace().map(|number| number.parse().unwrap()).collect();
    numbers.try_into().unwrap()
}

/// The value of a closed form.
fn value(formula: &str) -> f64 {
    ResolvedModel::new(&Document::new()).number(&formula.trim().parse().unwrap()).unwrap()
}

/// `a; b`, and after `~` a relative tolerance where the surfaces are only fitted.
#[track_caller]
pub fn check_volumes(state: &Value, line: &str) {
    let (formulas, tolerance) = line.split_once('~').unwrap_or((line, "1e-6"));
    let parts = state["features"].as_array().unwrap().iter();
    let found: Vec<_> = parts.map(|part| part["volume"].as_f64().unwrap()).collect();
    let expected: Vec<_> = formulas.split(';').map(value).collect();
    let is_near =
        |(found, expected): (&f64, &f64)| (found / expected - 1.0).abs() < value(tolerance);
    assert!(
        found.len() == expected.len()
            && found.iter().zip(&expected).all(is_near)
            && state["problems"] == json!([]),
        "{found:?}, not {expected:?}\n{}",
        state["problems"]
    );
}

/// Writes a picture to the folder `TUGCAD_SHOTS`, if that is set.
pub fn shot(view: &mut Running, name: &str) {
    if let Some(folder) = std::env::var_os("TUGCAD_SHOTS") {
        view.screenshot(&Path::new(&folder).join(format!("{name}.png")).to_string_lossy());
    }
}

/// Has Mesa's software driver fill no pixels, which takes most of a script's time, unless there are
/// pictures to write.
pub fn spare_pixels(view: &mut Command) -> &mut Command {
    view.envs(std::env::var_os("TUGCAD_SHOTS").is_none().then_some(("LP_NO_RAST", "true")))
}
