//! Waits for a runtime that was lost to come back, as after a cable or a stream has dropped.

use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::time::Duration;

use super::Runtime;

/// It gives up after two minutes, since asking for a runtime may start one that the user has shut.
const TRIES: usize = 60;
const INTERVAL: Duration = Duration::from_secs(2);

/// The search, on a thread of its own: a runtime can take seconds to answer.
pub struct Reconnection(Receiver<Runtime>);

impl Reconnection {
    /// The `lost` instance goes first, as there can be only one. That too can take for ever.
    pub fn start(lost: Option<openxr::Instance>) -> Self {
        let (sender, receiver) = channel();
        std::thread::spawn(move || {
            drop(lost);
            let found = (0..TRIES).find_map(|_| {
                std::thread::sleep(INTERVAL);
                Runtime::connect().ok()
            });
            found.map(|runtime| sender.send(runtime));
        });
        Self(receiver)
    }

    pub fn poll(&self) -> Result<Runtime, TryRecvError> {
        self.0.try_recv()
    }
}
