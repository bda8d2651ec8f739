//! What can go wrong.

use nalgebra::Point3;

/// The result of anything that can fail here.
pub type Result<T> = std::result::Result<T, Error>;

/// Why an operation gave no shape.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is out of range; the text says which.
    #[error("{0}")]
    Argument(String),
    /// A curve cannot be built.
    #[error("a curve is degenerate: {cause}")]
    BadCurve {
        /// Its place in the list.
        curve: usize,
        /// What is wrong with it.
        cause: String,
    },
    /// No other curve goes on from the end of this one.
    #[error("the curves are open at {}", place(at))]
    Open {
        /// Its place in the list.
        curve: usize,
        /// The loose end.
        at: Point3<f64>,
    },
    /// More than two curves end at one point.
    #[error("the curves branch at {}", place(at))]
    Branching {
        /// The place in the list of one of them.
        curve: usize,
        /// Where they meet.
        at: Point3<f64>,
    },
    /// Two curves cross or overlap, or one crosses itself.
    #[error("the curves cross at {}", place(at))]
    Crossing {
        /// Their places in the list.
        curves: [usize; 2],
        /// A point that they share.
        at: Point3<f64>,
    },
    /// OpenCASCADE gave up.
    #[error("{operation} failed: {cause}")]
    Failed {
        /// What was tried, such as "the fillet".
        operation: &'static str,
        /// What is known of the reason.
        cause: String,
    },
    /// OpenCASCADE claimed success, but its result is broken.
    #[error("{operation} gives no valid solid")]
    Invalid {
        /// What was tried.
        operation: &'static str,
    },
    /// The caller's flag was raised.
    #[error("cancelled")]
    Cancelled,
}

fn place(at: &Point3<f64>) -> String {
    let [x, y, z] = [at.x, at.y, at.z].map(|value| (value * 1e4).round() / 1e4 + 0.0);
    format!("({x}, {y}, {z})")
}

/// Names the operation in whatever the C++ side threw.
pub(crate) fn failed(operation: &'static str) -> impl Fn(cxx::Exception) -> Error {
    move |exception| Error::Failed { operation, cause: exception.what().to_owned() }
}

/// The shortest length that OpenCASCADE tells from zero, with a margin.
pub(crate) const SMALLEST: f64 = 1e-6;
/// Beyond this length, rounding errors exceed OpenCASCADE's tolerance.
pub(crate) const LARGEST: f64 = 1e9;

pub(crate) fn require(holds: bool, message: impl FnOnce() -> String) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Argument(message())) }
}

pub(crate) fn require_size(name: &str, value: f64) -> Result<()> {
    require((SMALLEST..=LARGEST).contains(&value), || {
        format!("the {name} must be positive, between {SMALLEST:e} and {LARGEST:e}, not {value}")
    })
}
