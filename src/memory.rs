//! How much memory the system still allows this process.

use crate::tensor::Shape;
use crate::{Change, Error, Reason, Result};

/// Below this, asking the system costs more than it could save.
pub(crate) const SURELY_FITS: f64 = 32e6;
/// The share of the available memory that a computation may plan on.
pub(crate) const USABLE: f64 = 0.95;

/// Whether this many more bytes may be allocated.
pub(crate) fn fits(bytes: f64) -> bool {
    bytes < SURELY_FITS || bytes <= USABLE * available_memory()
}

/// Refuses work that needs more bytes than there are.
pub(crate) fn reserve(shape: Shape, needed: f64) -> Result<()> {
    if fits(needed) {
        Ok(())
    } else {
        Err(shortage(shape, needed, available_memory()))
    }
}

pub(crate) fn shortage(Shape { order, dimension }: Shape, needed: f64, available: f64) -> Error {
    Error::input(format!(
        "m = {order} and n = {dimension} need {:.1} GB of memory, and {:.1} GB is available",
        needed / 1e9,
        available / 1e9
    ))
    .about("dimension")
    .advise("dimension", Change::Lower)
    .because(Reason::Memory { needed, available })
}

/// Bytes that the machine, a container and `ulimit` all still allow.
pub(crate) fn available_memory() -> f64 {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    let machine = Some(system.available_memory()).filter(|&bytes| bytes > 0);
    // A container's page cache is given back on demand, so only its resident memory counts.
    let container = system
        .cgroup_limits()
        .map(|limits| limits.total_memory.saturating_sub(limits.rss));
    [machine, container, address_space_limit()]
        .into_iter()
        .flatten()
        .min()
        .map_or(f64::INFINITY, |bytes| bytes as f64)
}

#[cfg(target_os = "linux")]
fn address_space_limit() -> Option<u64> {
    // Stacks and the allocator's arenas reserve addresses too.
    let limit = rustix::process::getrlimit(rustix::process::Resource::As).current?;
    Some(limit.saturating_sub(400 << 20).max(limit / 4))
}

#[cfg(not(target_os = "linux"))]
fn address_space_limit() -> Option<u64> {
    None
}
