//! Where OpenCASCADE runs.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;
use tugcad_kernel::{Isolation as Inner, Watchdog};

/// Where OpenCASCADE runs. It can crash or hang, and a drag sweeps through the values at which it does.
///
/// ```no_run
/// if std::env::args().nth(1).as_deref() == Some("worker") {
///     tugcad::serve();
/// }
/// let isolation = tugcad::Isolation::process(std::env::current_exe()?, ["worker"]);
/// let design = tugcad::Design::with_isolation(isolation);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Isolation(pub(crate) Inner);

impl Isolation {
    /// How long one step may take in a process, unless it is [limited](Isolation::limited_to) otherwise.
    pub const STEP_TIME: Duration = Watchdog::STEP_TIME;
    /// Likewise, how many bytes the process may have.
    pub const MEMORY: u64 = Watchdog::MEMORY;

    /// On a thread, so a crash in it ends the program. This is the default.
    pub fn thread() -> Self {
        Self(Inner::Thread)
    }

    /// In a program that calls [`serve`] when it is given these arguments. A step that crashes it,
    /// takes more than 30 s or needs more than 4 GiB is then a problem on that step.
    pub fn process(
        program: impl Into<PathBuf>,
        arguments: impl IntoIterator<Item = impl Into<OsString>>,
    ) -> Self {
        Self(Inner::Process(Watchdog::new(program, arguments)))
    }

    /// Allows a process another time for one step, and another number of bytes.
    pub fn limited_to(mut self, step_time: Duration, memory: u64) -> Self {
        if let Inner::Process(watchdog) = &mut self.0 {
            (watchdog.step_time, watchdog.memory) = (step_time, memory);
        }
        self
    }
}

/// Turns this process into the worker of an [`Isolation::process`], until its parent ends.
pub fn serve() -> ! {
    tugcad_kernel::serve()
}
