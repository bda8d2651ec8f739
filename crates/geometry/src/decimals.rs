//! Numbers without the noise of arithmetic.

/// To so many decimals, and never negative zero.
pub fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    (value * scale).round() / scale + 0.0
}

/// The nearest number with so many decimals if that is within `noise`, and otherwise the value.
pub fn shortened(value: f64, decimals: i32, noise: f64) -> f64 {
    let short = rounded(value, decimals);
    if (short - value).abs() <= noise { short } else { value }
}
