//! Whether a search fits in memory, and how many starts it can run at once.

use super::search::{Init, Search};
use crate::memory::{USABLE, available_memory, reserve, shortage, surely_fits, thread_limit};
use crate::solver::{Method, check_parity, check_size, guided_footprint, is_huge};
use crate::tensor::products::footprint;
use crate::tensor::{Kind, Metric, Problem, Shape};
use crate::vector::buffer_bytes;
use crate::{Change, Error, Result};

/// From this length of v, four threads are as fast on one start as on four, and need less memory.
const SHARED_LENGTH: usize = 1 << 21;
/// A start's record, and its share of the report.
const RECORD_BYTES: f64 = 160.0;

/// What is known of a problem before anything is allocated for it.
#[derive(Clone, Copy)]
pub(super) struct Outline<'a> {
    pub shape: Shape,
    pub metric: &'a Metric,
    pub hankel: bool,
    /// The tensor's own values are already in memory.
    pub loaded: bool,
}

/// Refuses what [`solve`](crate::solve) would refuse of a Hankel tensor of this shape, before its
/// generating vector is made.
///
/// # Errors
/// A parameter is out of range, the method cannot take the problem, or it does not fit in memory.
pub fn admit(shape: Shape, kind: Kind, search: &Search) -> Result<()> {
    let (shape, metric) = (Shape::new(shape.order, shape.dimension)?, &kind.into());
    worker_count(Outline { shape, metric, hankel: true, loaded: false }, search).map(drop)
}

/// Checks a search against its problem, and returns the number of starts to run at once.
pub(super) fn worker_count(outline: Outline, search: &Search) -> Result<usize> {
    admit_within(outline, search, available_memory)
}

fn admit_within(
    outline: Outline,
    search: &Search,
    available: impl FnOnce() -> f64,
) -> Result<usize> {
    let Outline { shape, metric, hankel, loaded } = outline;
    search.check()?;
    let is_auto = search.method == Method::Auto;
    // Whether auto can take an odd order depends on the signs of the entries.
    if !(is_auto && matches!(metric, Metric::H)) {
        check_parity(shape, metric)?;
    }
    check_size(shape, metric)?;
    search.method.check(shape)?;
    if search.dense {
        shape.dense_len().map_err(|error| error.about("dense").advise("dense", Change::Omit))?;
    }
    if search.init == Init::Guided && !hankel {
        let error = Error::input("guided starts need a Hankel tensor").about("init");
        return Err(error.advise("init", Change::to(Init::Random)));
    }

    let vector = buffer_bytes(8.0 * shape.dimension as f64);
    let generating = 8.0 * shape.hankel_len() as f64;
    let (kernel, products) = footprint(shape, search.dense || !hankel);
    // A dense kernel is copied from the entries, and the two furthest points are kept.
    let mut shared = kernel * if search.dense { 2.0 } else { 1.0 } + 2.0 * vector;
    shared += RECORD_BYTES * search.own_starts() as f64 + if loaded { 0.0 } else { generating };
    let mut worker = products
        + vector
            * (2 + search.method.vectors(shape) + search.method.extra_vectors(shape, metric))
                as f64;
    if search.init == Init::Guided || (is_auto && hankel && !is_huge(shape)) {
        shared += guided_footprint(shape);
        worker = worker.max(4.0 * generating).max(products + 8.0 * vector);
    }

    let threads = search.thread_count().min(thread_limit());
    let useful =
        if shape.hankel_len() < SHARED_LENGTH { threads } else { threads.div_ceil(4).max(2) };
    let wanted = useful.min(threads).min(search.own_starts()).max(1);
    if surely_fits(shared + wanted as f64 * worker) {
        return Ok(wanted);
    }
    let available = available();
    match ((USABLE * available - shared) / worker).floor() {
        fitting if fitting >= 1.0 => Ok(wanted.min(fitting as usize)),
        _ => Err(shortage(shape, shared + worker, available)),
    }
}

/// Refuses a product that would overflow or not fit in memory.
pub(super) fn admit_product(problem: &Problem) -> Result<()> {
    let shape = problem.shape();
    check_size(shape, &Metric::Z)?;
    let (kernel, products) = footprint(shape, !problem.is_hankel());
    reserve(shape, kernel + products + 32.0 * shape.dimension as f64)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Reason;

    #[test]
    fn short_memory_runs_fewer_starts_at_once_and_then_refuses() {
        let shape = Shape { order: 4, dimension: 100_000 };
        let outline = Outline { shape, metric: &Metric::Z, hankel: true, loaded: false };
        let search = Search { threads: Some(16), ..Search::default() };
        // A start holds two spectra and three vectors, in seven pages of 2.1 MB.
        assert_eq!(admit_within(outline, &search, || 1e9), Ok(16));
        assert_eq!(admit_within(outline, &search, || 70e6), Ok(3));
        let refusal = admit_within(outline, &search, || 10e6).unwrap_err();
        assert!(matches!(refusal.reason(), Some(Reason::Memory { needed, .. }) if *needed > 10e6));
    }
}
