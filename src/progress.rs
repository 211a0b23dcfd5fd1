//! How long work reports its progress, and learns that it has been cancelled.

use crate::Result;

/// The part of an [`Observer`](crate::Observer) that the lower modules need. `()` never cancels.
pub(crate) trait Monitor: Sync {
    /// Fails once the work has been cancelled.
    fn check(&self) -> Result<()> {
        Ok(())
    }

    /// Says how much of the present stage is done, and then does [`Self::check`].
    fn report(&self, _done: usize, _total: usize) -> Result<()> {
        self.check()
    }
}

pub(crate) type Progress<'a> = &'a dyn Monitor;

impl Monitor for () {}

/// Cancels the work once it has been asked this many times.
#[cfg(test)]
pub(crate) struct CancelAfter(pub std::sync::atomic::AtomicIsize);

#[cfg(test)]
impl Monitor for CancelAfter {
    fn check(&self) -> Result<()> {
        match self.0.fetch_sub(1, std::sync::atomic::Ordering::Relaxed) {
            1.. => Ok(()),
            _ => Err(crate::Error::cancelled()),
        }
    }
}
