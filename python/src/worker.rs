//! Work runs on a thread of its own, while the calling thread answers signals and the callback.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::thread::Builder;
use std::time::{Duration, Instant};

use acsa::Observer;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::exception;
use crate::observer::{Progress, Recorder};

/// The time between checks for signals, and between calls of the callback.
const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// How long an exception waits for the work to stop. A long transform then ends in the background.
const CANCEL_TIMEOUT: Duration = Duration::from_millis(100);

/// Runs `work` without the GIL. A panic in it becomes a `RuntimeError`.
pub fn run<'py, T: Send + 'static>(
    py: Python<'py>,
    recorder: Recorder,
    callback: Option<Bound<'py, PyAny>>,
    work: impl FnOnce(&Recorder) -> acsa::Result<T> + Send + 'static,
) -> PyResult<T> {
    let recorder = Arc::new(recorder);
    let shared = Arc::clone(&recorder);
    let worker = Builder::new().name("acsa".into()).spawn(move || {
        let outcome = catch_unwind(AssertUnwindSafe(|| work(&shared)));
        shared.end();
        outcome
    })?;
    if let Err(error) = supervise(py, &recorder, callback) {
        recorder.cancel();
        py.detach(|| recorder.wait(CANCEL_TIMEOUT, false));
        return Err(error);
    }
    match py.detach(|| worker.join()).and_then(|outcome| outcome) {
        Ok(outcome) => outcome.map_err(exception),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref().copied()).unwrap_or("a panic");
            Err(PyRuntimeError::new_err(format!("a fault in acsa: {text}")))
        }
    }
}

/// Waits for the work to end, or for a signal's handler or the callback to raise an exception.
fn supervise(
    py: Python<'_>,
    recorder: &Recorder,
    callback: Option<Bound<'_, PyAny>>,
) -> PyResult<()> {
    let began = Instant::now();
    // The callback also runs when the first start ends, so that it can stop even a short run.
    let mut awaits_first = callback.is_some();
    loop {
        let Progress { done, total, eigenvalue, has_ended } =
            py.detach(|| recorder.wait(POLL_INTERVAL, awaits_first));
        awaits_first &= done == 0;
        py.check_signals()?;
        if let Some(callback) = callback.as_ref().filter(|_| !recorder.cancelled()) {
            let answer =
                callback.call1((done, total, eigenvalue, began.elapsed().as_secs_f64()))?;
            if answer.is_truthy()? {
                recorder.cancel();
            }
        }
        if has_ended {
            return Ok(());
        }
    }
}
