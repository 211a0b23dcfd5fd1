//! Whether a search fits in memory, and how many starts it can run at once.

use super::{Init, Search};
use crate::solver::{check_shape, guided_footprint};
use crate::tensor::products::footprint;
use crate::tensor::{Metric, Shape};
use crate::{Error, Reason, Result};

/// Below this, asking the system costs more than it could save.
const SURELY_FITS: f64 = 32e6;
/// From this length of v, four threads on one start do as well as four starts, in less memory.
const SHARED_LENGTH: usize = 1 << 21;
/// A start's record, and its share of the report.
const RECORD_BYTES: f64 = 160.0;

/// What is known of a problem before anything is allocated for it.
#[derive(Clone, Copy)]
pub(crate) struct Outline<'a> {
    pub shape: Shape,
    pub metric: &'a Metric,
    pub hankel: bool,
    /// The tensor's own values are already in memory.
    pub loaded: bool,
}

/// Checks a search against its problem, and returns the number of starts to run at once.
pub(crate) fn admit(outline: Outline, search: &Search) -> Result<usize> {
    admit_within(outline, search, available_memory)
}

fn admit_within(
    outline: Outline,
    search: &Search,
    available: impl FnOnce() -> f64,
) -> Result<usize> {
    let Outline {
        shape,
        metric,
        hankel,
        loaded,
    } = outline;
    search.check()?;
    check_shape(shape, metric)?;
    search.method.check(shape)?;
    if search.dense {
        let advise = |error| {
            Error::input(format!(
                "{error}; without dense, acsa and lbfgs take this size"
            ))
        };
        shape
            .dense_len()
            .map_err(|error| advise(error).about("dense"))?;
    }
    if search.init == Init::Guided && !hankel {
        return Err(
            Error::input("guided starts need a Hankel tensor; use init random").about("init"),
        );
    }

    let vector = 8.0 * shape.dimension as f64;
    let generating = 8.0 * shape.hankel_len() as f64;
    let (kernel, products) = footprint(shape, search.dense || !hankel);
    // A dense kernel is copied from the entries, and the best eigenvector is kept.
    let mut shared = kernel * if search.dense { 2.0 } else { 1.0 } + vector;
    shared += RECORD_BYTES * search.own_starts() as f64 + if loaded { 0.0 } else { generating };
    let mut lane = products + vector * (2 + search.method.vectors(shape.dimension)) as f64;
    if search.init == Init::Guided {
        shared += guided_footprint(shape);
        lane = lane.max(4.0 * generating).max(products + 8.0 * vector);
    }

    let threads = search.thread_count();
    let useful = if shape.hankel_len() < SHARED_LENGTH {
        threads
    } else {
        threads.div_ceil(4).max(2)
    };
    let wanted = useful.min(threads).min(search.own_starts()).max(1);
    if shared + wanted as f64 * lane < SURELY_FITS {
        return Ok(wanted);
    }
    let available = available();
    match ((0.95 * available - shared) / lane).floor() {
        fitting if fitting >= 1.0 => Ok(wanted.min(fitting as usize)),
        _ => Err(Error::input(format!(
            "m = {} and n = {} need {:.1} GB of memory with method {}, and {:.1} GB is available; lower n",
            shape.order,
            shape.dimension,
            (shared + lane) / 1e9,
            search.method,
            available / 1e9
        ))
        .about("dimension")
.because(Reason::Memory { needed: shared + lane, available })),
    }
}

/// Bytes that the machine, a container and `ulimit` all still allow.
fn available_memory() -> f64 {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_memory_runs_fewer_starts_at_once_and_then_refuses() {
        let shape = Shape {
            order: 4,
            dimension: 100_000,
        };
        let outline = Outline {
            shape,
            metric: &Metric::Z,
            hankel: true,
            loaded: false,
        };
        let search = Search {
            threads: Some(16),
            ..Search::default()
        };
        // A start holds two spectra of 3.2 MB and three vectors of 0.8 MB.
        assert_eq!(admit_within(outline, &search, || 1e9), Ok(16));
        assert_eq!(admit_within(outline, &search, || 40e6), Ok(3));
        assert!(
            admit_within(outline, &search, || 10e6)
                .unwrap_err()
                .to_string()
                .contains("lower n")
        );
    }
}
