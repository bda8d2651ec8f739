//! How large the model is shown.

/// Metres in the room for a millimetre of the model, at actual size.
pub const ACTUAL: f64 = 1e-3;
/// Two hands that scale the model to within this factor of actual size get exactly that.
const DETENT: f64 = 1.08;

pub fn with_detent(scale: f64) -> f64 {
    if (1.0 / DETENT..DETENT).contains(&(scale / ACTUAL)) { ACTUAL } else { scale }
}

/// Such as "Scale 2.5:1".
pub fn readout(scale: f64) -> String {
    let short = |ratio: f64| tugcad_model::rounded(ratio, if ratio < 10.0 { 2 } else { 0 });
    match scale / ACTUAL {
        ratio if (ratio - 1.0).abs() < 1e-9 => "Actual size".into(),
        ratio if ratio > 1.0 => format!("Scale {}:1", short(ratio)),
        ratio => format!("Scale 1:{}", short(1.0 / ratio)),
    }
}
