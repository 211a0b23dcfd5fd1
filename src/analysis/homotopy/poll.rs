//! Cancellation of work that has no count of its own.

use crate::Result;

/// Fails once the work is cancelled.
pub(super) type Poll<'a> = &'a (dyn Fn() -> Result<()> + Sync);
