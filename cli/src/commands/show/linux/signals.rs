//! Dying in a refresh would leave the high voltages on, so a signal waits for its end.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{io, thread};

use signal_hook::consts::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGUSR1, SIGUSR2};
use signal_hook::low_level::signal_name;
use signal_hook::{flag, iterator};

use crate::console;
use crate::failure::{Failure, Result};

/// Those that people and supervisors send, and that would end or freeze the program.
const HELD: [i32; 8] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGALRM, SIGUSR1, SIGUSR2];

/// The number of the last signal, or zero.
pub struct Signals(Arc<AtomicUsize>);

impl Signals {
    /// From now until the program ends, a signal is announced at once and does nothing else.
    pub fn hold() -> Result<Self> {
        Self::register()
            .map_err(|cause| Failure::Input(format!("cannot hold signals back: {cause}")))
    }

    fn register() -> io::Result<Self> {
        let last = Arc::new(AtomicUsize::new(0));
        for signal in HELD {
            flag::register_usize(signal, Arc::clone(&last), signal as usize)?;
        }
        // The main thread may be seconds into one transfer.
        let mut arrivals = iterator::Signals::new(HELD)?;
        thread::Builder::new().spawn(move || {
            for signal in arrivals.forever() {
                console::note(format_args!(
                    "{}: waiting for the refresh to end, so that the panel can be shut down",
                    name(signal)
                ));
            }
        })?;
        Ok(Self(last))
    }

    /// The name of a signal that has come.
    pub fn caught(&self) -> Option<&'static str> {
        let signal = self.0.load(Ordering::Relaxed);
        (signal != 0).then(|| name(signal as i32))
    }
}

fn name(signal: i32) -> &'static str {
    signal_name(signal).unwrap_or("a signal")
}
