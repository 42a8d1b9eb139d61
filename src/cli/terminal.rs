//! The terminal's side of a command: messages on stderr, and Ctrl-C.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::OnceLock;

use crate::solvers::StopFlag;

/// The exit code that shells give a command which Ctrl-C ended.
pub(super) const INTERRUPTED: u8 = 130;

/// Ends a command that has already said what it saved, with the code [`INTERRUPTED`].
#[derive(Debug, thiserror::Error)]
#[error("interrupted")]
pub(super) struct Interrupted;

/// Prints a line on stderr. Unlike `eprintln!`, it survives a closed pipe.
pub(super) fn warn(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// The flag that Ctrl-C and SIGTERM raise from now on. A second signal exits at once.
pub(super) fn stop_flag() -> StopFlag {
    static FLAG: OnceLock<StopFlag> = OnceLock::new();
    let install = || {
        let flag = StopFlag::default();
        let raised = flag.clone();
        let handler = move || {
            if raised.is_raised() {
                std::process::exit(INTERRUPTED.into());
            }
            raised.raise();
        };
        if let Err(error) = ctrlc::set_handler(handler) {
            warn(format_args!("warning: Ctrl-C will exit without a result: {error}"));
        }
        flag
    };
    FLAG.get_or_init(install).clone()
}
