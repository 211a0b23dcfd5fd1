//! How many threads a computation gets, and their pool.

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use crate::memory::thread_limit;
use crate::{Change, Error, Result};

pub(super) const MAX_THREADS: usize = 1024;

/// The threads to use when `asked` for this many, or for the default.
pub(super) fn thread_count(asked: Option<usize>) -> usize {
    // Asking reads several files on Linux, and a screen may ask on every frame.
    static DEFAULT: LazyLock<usize> = LazyLock::new(|| {
        let chosen =
            std::env::var("RAYON_NUM_THREADS").ok().and_then(|text| text.trim().parse().ok());
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        chosen.filter(|&count| count > 0).unwrap_or_else(cores).min(MAX_THREADS)
    });
    asked.unwrap_or_else(|| *DEFAULT)
}

/// A pool of its own, so that the number of threads holds and a paused run blocks nothing else.
pub(super) fn thread_pool(asked: Option<usize>) -> Result<rayon::ThreadPool> {
    // No result depends on the number, so fewer threads are better than a lack of memory.
    let threads = thread_count(asked).clamp(1, MAX_THREADS).min(thread_limit());
    let builder =
        rayon::ThreadPoolBuilder::new().num_threads(threads).thread_name(|_| "acsa worker".into());
    builder.build().map_err(|error| {
        Error::failed(format!("cannot start {threads} threads: {error}"))
            .advise("threads", Change::Lower)
    })
}

/// Ignores poisoning: the panic is reported elsewhere, and the data stays valid.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
