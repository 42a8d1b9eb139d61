//! calamine panics on some damaged files, where we give an error.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use super::cells::Fallible;

thread_local! {
    static IS_READING: Cell<bool> = const { Cell::new(false) };
}

/// The result of `read`, or an error if it panics. Only such a panic goes unprinted.
pub(super) fn caught<T>(read: impl FnOnce() -> Fallible<T>) -> Fallible<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_READING.get() {
                usual(panic);
            }
        }));
    });
    IS_READING.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(read));
    IS_READING.set(false);
    result.unwrap_or_else(|_| Err("it is damaged".into()))
}
