//! The worker of the commands that run the editor, and of `doctor`.

use crate::output::Outcome;
use tugcad_kernel::{Isolation, Watchdog};

/// Runs OpenCASCADE in a copy of this program, within the limits that the environment sets.
pub fn isolation() -> Outcome<Isolation> {
    let mut watchdog = Watchdog::new(std::env::current_exe()?, ["worker"]);
    (watchdog.step_time, watchdog.memory) = crate::input::limits()?;
    Ok(Isolation::Process(watchdog))
}
