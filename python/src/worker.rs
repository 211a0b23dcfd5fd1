//! Work runs on a thread of its own, while the calling thread answers signals and the callback.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::thread::Builder;
use std::time::{Duration, Instant};

use acsa::Observer;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::exception;
use crate::watch::{Progress, Watch};

/// The time between looks at signals, and between calls of the callback.
const TICK: Duration = Duration::from_millis(50);
/// A transform cannot be cancelled. After an exception, work that takes longer ends by itself.
const GRACE: Duration = Duration::from_millis(100);

/// Runs `work` without the GIL. A panic in it becomes a `RuntimeError`.
pub fn run<'py, T: Send + 'static>(
    py: Python<'py>,
    watch: Watch,
    callback: Option<Bound<'py, PyAny>>,
    work: impl FnOnce(&Watch) -> acsa::Result<T> + Send + 'static,
) -> PyResult<T> {
    let watch = Arc::new(watch);
    let shared = Arc::clone(&watch);
    let worker = Builder::new().name("acsa".into()).spawn(move || {
        let outcome = catch_unwind(AssertUnwindSafe(|| work(&shared)));
        shared.end();
        outcome
    })?;
    if let Err(error) = attend(py, &watch, callback) {
        watch.cancel();
        py.detach(|| watch.wait(GRACE, |_| false));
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
fn attend(py: Python<'_>, watch: &Watch, callback: Option<Bound<'_, PyAny>>) -> PyResult<()> {
    let began = Instant::now();
    // Even a run shorter than a tick is heard from in time to stop it.
    let mut awaits_first = callback.is_some();
    loop {
        let Progress {
            done,
            total,
            eigenvalue,
            has_ended,
        } = py.detach(|| watch.wait(TICK, |progress| awaits_first && progress.done > 0));
        awaits_first &= done == 0;
        py.check_signals()?;
        if let Some(callback) = callback.as_ref().filter(|_| !watch.cancelled()) {
            let answer =
                callback.call1((done, total, eigenvalue, began.elapsed().as_secs_f64()))?;
            if answer.is_truthy()? {
                watch.cancel();
            }
        }
        if has_ended {
            return Ok(());
        }
    }
}
