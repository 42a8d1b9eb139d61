//! The terminal's side of a command: messages on stderr, and Ctrl-C.

#[cfg(unix)]
mod signals;

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

#[cfg(not(unix))]
use ctrlc::set_handler as on_interrupt;

#[cfg(unix)]
use self::signals::on_interrupt;
use crate::solvers::StopFlag;

/// The exit code that shells give a command which Ctrl-C ended.
pub(super) const INTERRUPTED: u8 = 130;

/// Signals this close together are one request. `timeout` signals the command and then its whole
/// group, and a closing terminal and its shell each send a hang-up.
const SAME_REQUEST: Duration = Duration::from_secs(1);

/// Ends a command that has already said what it saved, with the code [`INTERRUPTED`].
#[derive(Debug, thiserror::Error)]
#[error("interrupted")]
pub(super) struct Interrupted;

/// Prints a line on stderr. Unlike `eprintln!`, it survives a closed pipe.
pub(super) fn warn(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// The flag that Ctrl-C, SIGTERM and a hang-up raise from now on. A second request exits at once.
pub(super) fn stop_flag() -> StopFlag {
    static FLAG: OnceLock<StopFlag> = OnceLock::new();
    let install = || {
        let flag = StopFlag::default();
        let (raised, mut first) = (flag.clone(), None);
        let handler = move || {
            if first.get_or_insert_with(Instant::now).elapsed() > SAME_REQUEST {
                std::process::exit(INTERRUPTED.into());
            }
            raised.raise();
        };
        if let Err(error) = on_interrupt(handler) {
            warn(format_args!("warning: Ctrl-C will exit without a result: {error}"));
        }
        flag
    };
    FLAG.get_or_init(install).clone()
}
