//! Why a request is not carried out.

use std::fmt::Display;

pub(crate) type Outcome<T = ()> = Result<T, Stop>;

#[derive(Debug)]
pub(crate) enum Stop {
    /// There is nothing to do yet, and nothing to tell: a tool needs another pick or number.
    Waiting,
    /// For the user to read. Nothing has changed.
    Refused(String),
}

impl<Cause: Display> From<Cause> for Stop {
    fn from(cause: Cause) -> Self {
        Self::Refused(cause.to_string())
    }
}
