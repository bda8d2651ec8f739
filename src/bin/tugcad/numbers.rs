//! Lists of numbers on the command line.

use nalgebra::Vector3;

fn list<const N: usize>(text: &str, form: &str) -> Result<[f64; N], String> {
    let number = |word: &str| word.trim().parse().ok().filter(|number: &f64| number.is_finite());
    let numbers: Option<Vec<_>> = text.split(',').map(number).collect();
    numbers
        .and_then(|numbers| numbers.try_into().ok())
        .ok_or_else(|| format!("write it as {form}, in finite numbers"))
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
