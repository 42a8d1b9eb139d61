//! The Unix signals that ask a command to stop.

use std::ffi::c_int;
use std::mem::MaybeUninit;
use std::{io, ptr, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::SignalsInfo;
use signal_hook::iterator::exfiltrator::WithRawSiginfo;

/// Calls `handler`, on a thread of its own, for each SIGINT, SIGTERM and SIGHUP.
///
/// A signal that the caller ignores stays ignored, as `nohup` requires. A script ignores SIGINT for
/// every job that it starts with `&`, to shield it from the keyboard, so `kill -INT` still counts.
pub(super) fn on_interrupt(mut handler: impl FnMut() + Send + 'static) -> io::Result<()> {
    let hears_keyboard = !is_ignored(SIGINT);
    let wanted = [SIGTERM, SIGHUP].into_iter().filter(|&signal| !is_ignored(signal));
    let mut signals = SignalsInfo::<WithRawSiginfo>::new(wanted.chain([SIGINT]))?;
    let listen = move || {
        for signal in &mut signals {
            // SAFETY: these signals have a sender's id, which is zero if the terminal sent them.
            let from_keyboard = signal.si_signo == SIGINT && unsafe { signal.si_pid() } == 0;
            if hears_keyboard || !from_keyboard {
                handler();
            }
        }
    };
    thread::Builder::new().name("signals".into()).spawn(listen).map(drop)
}

fn is_ignored(signal: c_int) -> bool {
    let mut action = MaybeUninit::<libc::sigaction>::zeroed();
    // SAFETY: without a new action the call only fills in the old one, and all zeros are valid.
    unsafe {
        libc::sigaction(signal, ptr::null(), action.as_mut_ptr());
        action.assume_init().sa_sigaction == libc::SIG_IGN
    }
}
