//! Work without the GIL that Ctrl-C, or a callback, can still end.
//!
//! Python handles a signal only when its main thread asks. So the stop flag asks, now and then,
//! whenever the calling thread looks at it. A user's function runs on that thread too, where its
//! thread-local state, such as `torch.no_grad()`, holds.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use mkp_rl::solvers::StopFlag;
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;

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

/// What the work asks of the calling thread.
enum Request {
    Call(Box<dyn FnOnce() + Send>),
    Return,
}

/// Sends [`Request::Return`] when the work ends, also by a panic.
struct Running<'a>(&'a Sender<Request>);

impl Drop for Running<'_> {
    fn drop(&mut self) {
        let _ = self.0.send(Request::Return);
    }
}

/// The stop flag of one call from Python, and the first exception that raised it.
#[derive(Clone)]
pub struct Interrupt {
    pub stop: StopFlag,
    error: Arc<Mutex<Option<PyErr>>>,
    requests: Sender<Request>,
    inbox: Arc<Mutex<Receiver<Request>>>,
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
        let (requests, inbox) = mpsc::channel();
        Self { stop, error, requests, inbox: Arc::new(Mutex::new(inbox)) }
    }

    /// Has the calling thread run a function, for work under [`beside`](Self::beside). An exception
    /// stops the work, and all later calls.
    pub fn call<A, T>(&self, function: &Arc<Py<PyAny>>, argument: A) -> Option<T>
    where
        A: for<'py> IntoPyObject<'py> + Send + 'static,
        T: for<'a, 'py> FromPyObject<'a, 'py, Error = PyErr> + Send + 'static,
    {
        let (function, error) = (Arc::clone(function), Arc::clone(&self.error));
        let (reply, replied) = mpsc::channel();
        let call = move || {
            let _ = reply.send(attached(&error, |py| function.call1(py, (argument,))?.extract(py)));
        };
        let _ = self.requests.send(Request::Call(Box::new(call)));
        let result = replied.recv().ok().flatten();
        if result.is_none() {
            self.stop.raise();
        }
        result
    }

    /// Passes JSON to a callback, which returns whether to stop the work.
    pub fn report(&self, callback: &Arc<Py<PyAny>>, json: String) {
        if self.call(callback, json) == Some(true) {
            self.stop.raise();
        }
    }

    /// As [`detached`], for work that calls functions or may keep its own thread waiting. It gets
    /// another thread, and the calling one runs the functions and watches for signals.
    pub fn beside<T: Send>(&self, py: Python, work: impl FnOnce() -> T + Send) -> PyResult<T> {
        detached(py, || {
            thread::scope(|scope| {
                let builder = thread::Builder::new().stack_size(STACK_BYTES);
                let worker = builder.spawn_scoped(scope, move || {
                    let _running = Running(&self.requests);
                    work()
                })?;
                let inbox = self.inbox.lock().unwrap_or_else(PoisonError::into_inner);
                loop {
                    match inbox.recv_timeout(Duration::from_millis(SIGNAL_INTERVAL_MS)) {
                        Ok(Request::Call(call)) => call(),
                        Ok(Request::Return) => break,
                        Err(_) => _ = self.stop.is_raised(),
                    }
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
