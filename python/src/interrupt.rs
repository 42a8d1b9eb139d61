//! Work without the GIL that Ctrl-C, or a callback, can still end.
//!
//! Python handles a signal only when its main thread asks. So the stop flag asks, now and then,
//! whenever the calling thread looks at it.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use mkp_rl::solvers::StopFlag;
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;
use pyo3::types::PyBool;

use crate::error::failed;

/// Asking takes the GIL, which a busy thread gives up only after 5 ms.
const SIGNAL_INTERVAL_MS: u64 = 100;
/// That of a main thread.
const STACK_BYTES: usize = 8 << 20;

/// What ended the work early. Python raises it, with the result so far attached.
pub type Exception = Option<Py<PyBaseException>>;

/// Runs work without the GIL. A panic becomes a `RuntimeError`.
pub fn detached<T: Send>(py: Python, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    py.detach(|| catch_unwind(AssertUnwindSafe(work))).map_err(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str);
        let message = message.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
        failed(format!("a bug in mkp_rl: {message}"))
    })
}

/// The stop flag of one call from Python, and the first exception that raised it.
#[derive(Clone)]
pub struct Interrupt {
    pub stop: StopFlag,
    error: Arc<Mutex<Option<PyErr>>>,
}

impl Interrupt {
    pub fn new() -> Self {
        let error = Arc::default();
        let kept = Arc::clone(&error);
        let (caller, start) = (thread::current().id(), Instant::now());
        let due = AtomicU64::new(SIGNAL_INTERVAL_MS);
        let stop = StopFlag::polling(move || {
            if thread::current().id() != caller {
                return false;
            }
            let now = start.elapsed().as_millis() as u64;
            if now < due.load(Ordering::Relaxed) {
                return false;
            }
            due.store(now + SIGNAL_INTERVAL_MS, Ordering::Relaxed);
            attached(&kept, |py| py.check_signals()).is_none()
        });
        Self { stop, error }
    }

    /// Calls into Python from any thread. An exception stops the work, and all later calls.
    pub fn call<T>(&self, call: impl FnOnce(Python) -> PyResult<T>) -> Option<T> {
        let result = attached(&self.error, call);
        if result.is_none() {
            self.stop.raise();
        }
        result
    }

    /// Passes JSON to a callback, which stops the work by returning `True`.
    pub fn report(&self, callback: &Py<PyAny>, json: &str) {
        let stops = self.call(|py| Ok(callback.call1(py, (json,))?.is(PyBool::new(py, true))));
        if stops == Some(true) {
            self.stop.raise();
        }
    }

    /// As [`detached`], for work that may keep its own thread waiting. It gets another, and the
    /// calling one watches for signals.
    pub fn beside<T: Send>(&self, py: Python, work: impl FnOnce() -> T + Send) -> PyResult<T> {
        detached(py, || {
            thread::scope(|scope| {
                let (running, ended) = mpsc::channel::<()>();
                let builder = thread::Builder::new().stack_size(STACK_BYTES);
                let worker = builder.spawn_scoped(scope, move || {
                    let _running = running;
                    work()
                })?;
                let interval = Duration::from_millis(SIGNAL_INTERVAL_MS);
                while ended.recv_timeout(interval) == Err(RecvTimeoutError::Timeout) {
                    self.stop.is_raised();
                }
                Ok(worker.join().unwrap_or_else(|panic| resume_unwind(panic)))
            })
        })?
    }

    /// The result with the exception that cut it short. Without a result, that exception comes
    /// before the work's own error, which it has probably caused.
    pub fn finish<T>(&self, py: Python, result: PyResult<T>) -> PyResult<(T, Exception)> {
        let error = self.error.lock().unwrap_or_else(PoisonError::into_inner).take();
        match result {
            Ok(value) => Ok((value, error.map(|error| error.into_value(py)))),
            Err(own) => Err(error.unwrap_or(own)),
        }
    }
}

/// Makes a call with the GIL, unless one has failed before, and keeps its exception.
fn attached<T>(
    first_error: &Mutex<Option<PyErr>>,
    call: impl FnOnce(Python) -> PyResult<T>,
) -> Option<T> {
    let first_error = || first_error.lock().unwrap_or_else(PoisonError::into_inner);
    if first_error().is_some() {
        return None;
    }
    match Python::try_attach(call)? {
        Ok(value) => Some(value),
        Err(error) => {
            first_error().get_or_insert(error);
            None
        }
    }
}
