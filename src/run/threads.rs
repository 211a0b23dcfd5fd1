//! How many threads a computation gets, and their pool.

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use crate::{Change, Error, Result};

/// The threads to use when `asked` for this many, or for the default.
pub(super) fn thread_count(asked: Option<usize>) -> usize {
    // Asking reads several files on Linux, and a screen may ask on every frame.
    static CORES: LazyLock<usize> =
        LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
    asked.unwrap_or_else(|| *CORES)
}

/// A pool of its own, so that the number of threads holds and a paused run blocks nothing else.
pub(super) fn thread_pool(asked: Option<usize>) -> Result<rayon::ThreadPool> {
    let threads = thread_count(asked);
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads);
    builder.build().map_err(|error| {
        Error::failed(format!("cannot start {threads} threads: {error}"))
            .advise("threads", Change::Lower)
    })
}

/// A panic elsewhere is reported on its own way, and leaves these values whole.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
