//! How much memory the system still allows this process.

mod cgroup;
mod ulimit;

use std::path::Path;

use crate::tensor::Shape;
use crate::{Change, Error, Reason, Result};

/// The share of the available memory that a computation may plan on.
pub(crate) const USABLE: f64 = 0.95;

/// Whether this many more bytes may be allocated.
pub(crate) fn fits(bytes: f64) -> bool {
    surely_fits(bytes) || bytes <= USABLE * available_memory()
}

/// Refuses work that needs more bytes than there are. `what` is the subject of the message.
pub(crate) fn require(needed: f64, what: impl FnOnce() -> String) -> Result<()> {
    if fits(needed) { Ok(()) } else { Err(lack(&what(), needed, available_memory())) }
}

/// [`require`] for the work on a tensor.
pub(crate) fn reserve(shape: Shape, needed: f64) -> Result<()> {
    if fits(needed) { Ok(()) } else { Err(shortage(shape, needed, available_memory())) }
}

pub(crate) fn shortage(Shape { order, dimension }: Shape, needed: f64, available: f64) -> Error {
    let error = lack(&format!("m = {order} and n = {dimension}"), needed, available);
    error.about("dimension").advise("dimension", Change::Lower)
}

fn lack(what: &str, needed: f64, available: f64) -> Error {
    let [need, have] = [needed, available].map(|bytes| bytes / 1e9);
    Error::input(format!("{what} need {need:.2} GB of memory, and {have:.2} GB is available"))
        .because(Reason::Memory { needed, available })
}

/// Whether `bytes` are so few that asking the system would cost more than it could save.
pub(crate) fn surely_fits(bytes: f64) -> bool {
    bytes < 32e6 && ulimit::rooms().next().is_none()
}

/// Bytes that the machine, this process's control groups and `ulimit` all still allow.
pub(crate) fn available_memory() -> f64 {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    let machine = Some(system.available_memory()).filter(|&bytes| bytes > 0);
    let limits = ulimit::rooms().map(|room| room.for_data());
    let least = limits.chain(machine).chain(cgroup::room(Path::new("/"))).min();
    least.map_or(f64::INFINITY, |bytes| bytes as f64)
}

/// The most threads that `ulimit` leaves room for.
pub(crate) fn thread_limit() -> usize {
    ulimit::rooms().map(|room| room.threads()).min().unwrap_or(usize::MAX)
}
