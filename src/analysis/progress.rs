//! How long work reports its progress, and hears that it should stop.

use crate::{Error, Result};

/// Is told how much is done out of how much, and answers whether to go on.
pub(crate) type Progress<'a> = &'a (dyn Fn(usize, usize) -> bool + Sync);

/// Reports progress, and turns a refusal to go on into the error that says so.
pub(crate) fn proceed(progress: Progress, done: usize, total: usize) -> Result<()> {
    progress(done, total)
        .then_some(())
        .ok_or_else(Error::cancelled)
}
