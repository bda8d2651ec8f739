//! Numbers on the command line.

use nalgebra::Vector3;

fn list<const N: usize>(text: &str, form: &str) -> Result<[f64; N], String> {
    let numbers: Option<Vec<_>> = text.split(',').map(|text| finite(text).ok()).collect();
    let numbers = numbers.and_then(|numbers| numbers.try_into().ok());
    numbers.ok_or_else(|| format!("write it as {form}, in finite numbers"))
}

/// `X,Y,Z`
pub fn vector(text: &str) -> Result<Vector3<f64>, String> {
    list(text, "X,Y,Z").map(Vector3::from)
}

/// `X,Y,Z,DEGREES`, as the unit axis times the angle in radians.
pub fn turn(text: &str) -> Result<Vector3<f64>, String> {
    let [x, y, z, degrees] = list(text, "X,Y,Z,DEGREES")?;
    let axis = Vector3::new(x, y, z).try_normalize(0.0).filter(|axis| axis.norm() > 0.5);
    Ok(axis.ok_or("its axis is zero, so it points nowhere")? * degrees.to_radians())
}

/// A shift, with a turn as [`turn`] gives it.
pub fn motion(by: Vector3<f64>, turn: Vector3<f64>) -> tugcad::Motion {
    tugcad::Motion::by(by.into()).turning(turn.into(), turn.norm().to_degrees())
}

pub fn finite(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .ok_or("write a finite number")
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    finite(text).ok().filter(|&number| number > 0.0).ok_or("write a number above zero")
}

#[cfg(feature = "view")]
pub fn size(text: &str) -> Result<[u32; 2], &'static str> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| (16..=8192).contains(side));
    let sides = text.split_once(['x', 'X', '×', ',']);
    sides
        .and_then(|(width, height)| Some([side(width)?, side(height)?]))
        .ok_or("expected a width and a height from 16 to 8192, such as 1280x800")
}

#[cfg(feature = "view")]
pub fn scale(text: &str) -> Result<f32, &'static str> {
    let number = text.parse().ok().filter(|number| (0.1..=4.0).contains(number));
    number.ok_or("expected a number from 0.1 to 4")
}
