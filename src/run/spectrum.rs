//! All the eigenpairs of a tensor.

use num_complex::Complex64;

use super::observer::Observer;
use super::threads::thread_pool;
use crate::analysis::{
    ComplexRoot, LowRank, PointType, Root, Roots, cost, eigenpairs, low_rank_spectrum, point_type,
};
use crate::lanczos::dominant_eigenpairs;
use crate::progress::Progress;
use crate::solver::check_definite;
use crate::tensor::{Metric, Problem};
use crate::vector::{largest_magnitude, orient, unit_scale};
use crate::{Change, Error, Result};

/// Paths that cost no more than this, which is 30 ms, are followed before a core is sought.
const QUICK: f64 = 3e7;
/// Lanczos decomposes matrices of up to twice this size, which cannot be cancelled midway.
const MAX_COUNT: usize = 500;

/// One real eigenpair of a [`Spectrum`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RealEigenpair {
    /// λ. It is exactly 0 if it is zero to within rounding.
    pub eigenvalue: f64,
    /// An estimate of the absolute error in λ.
    pub uncertainty: f64,
    /// x, of unit 2-norm.
    pub eigenvector: Vec<f64>,
    /// The relative residual.
    pub residual: f64,
    /// `None` where it has no meaning. A continuum of eigenvectors is one degenerate pair.
    pub point_type: Option<PointType>,
}

/// The outcome of [`spectrum`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spectrum {
    /// Ascending, with x and -x counted once. For Z-eigenvalues of odd order, that is λ ≥ 0.
    pub eigenpairs: Vec<RealEigenpair>,
    /// `regular` reached `expected`, so no real eigenvalue is missing.
    pub complete: bool,
    /// The number of complex eigenpairs of a generic tensor of this shape.
    pub expected: usize,
    /// The number of distinct regular complex eigenpairs that were found.
    pub regular: usize,
    /// The dimension of the core, if the tensor has a low rank. The counts are then the core's.
    pub rank: Option<usize>,
    /// Every eigenpair, the real ones too. It is empty unless [`SpectrumOptions::complex`] is set.
    pub complex_eigenpairs: Vec<ComplexEigenpair>,
}

impl Spectrum {
    /// The real eigenpairs in runs that share an eigenvalue, ascending.
    pub fn by_eigenvalue(&self) -> impl Iterator<Item = &[RealEigenpair]> {
        let mut rest = &self.eigenpairs[..];
        std::iter::from_fn(move || {
            // A run's intervals share a point, so a wide one does not join two narrow ones.
            let mut end = f64::INFINITY;
            let overlaps = |pair: &&RealEigenpair| {
                end = end.min(pair.eigenvalue + pair.uncertainty);
                pair.eigenvalue - pair.uncertainty <= end
            };
            let run;
            (run, rest) = rest.split_at(rest.iter().take_while(overlaps).count());
            (!run.is_empty()).then_some(run)
        })
    }
}

/// One eigenpair over the complex numbers.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ComplexEigenpair {
    /// λ.
    pub eigenvalue: Complex64,
    /// x. For Z-eigenvalues xᵀx = 1 where that is possible, and otherwise the 2-norm is 1.
    pub eigenvector: Vec<Complex64>,
}

/// What [`spectrum_with`] finds, and on how many threads.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SpectrumOptions {
    /// List the complex eigenpairs too.
    pub complex: bool,
    /// At m = 2 and any n, find only this many eigenpairs, those of largest magnitude. A repeated
    /// eigenvalue is then listed once for each of its eigenvectors.
    pub count: Option<usize>,
    /// `None` uses all cores. Results do not depend on it.
    pub threads: Option<usize>,
}

/// Finds all real eigenpairs of a small tensor by homotopy continuation, on all cores. For a Hankel
/// tensor of low rank it finds the Z-eigenpairs at any dimension.
///
/// ```
/// // The matrix [[2, 1], [1, 2]].
/// let spectrum = acsa::spectrum(&acsa::Problem::hankel(2, vec![2.0, 1.0, 2.0])?)?;
/// assert!(spectrum.complete);
/// assert!((spectrum.eigenpairs[1].eigenvalue - 3.0).abs() < 1e-12);
/// # Ok::<(), acsa::Error>(())
/// ```
///
/// # Errors
/// The tensor has too many complex eigenpairs to follow. The message gives their number.
pub fn spectrum(problem: &Problem) -> Result<Spectrum> {
    spectrum_with(problem, &SpectrumOptions::default(), &())
}

/// [`spectrum`] with options, which `observer` follows and may cancel.
///
/// # Errors
/// As for [`spectrum`], or that it was cancelled.
pub fn spectrum_with(
    problem: &Problem,
    options: &SpectrumOptions,
    observer: &dyn Observer,
) -> Result<Spectrum> {
    thread_pool(options.threads)?.install(|| {
        let solved = match options.count {
            Some(count) => dominant(problem, count, options.complex, &observer)?,
            None => {
                find(problem, options.complex, &observer).map_err(|e| with_count(problem, e))?
            }
        };
        let (roots, types, rank) = match solved {
            Solved::Dominant(roots, types) => (roots, types, None),
            Solved::Core(LowRank { roots, types, rank, .. }) => (roots, types, Some(rank)),
            Solved::Direct(roots) => {
                let types = types(problem, &roots, observer)?;
                (roots, types, None)
            }
        };
        let real = |(mut root, point_type): (Root, _)| {
            orient(&mut root.eigenvector, problem.order());
            let Root { eigenvalue, uncertainty, eigenvector, residual, .. } = root;
            RealEigenpair { eigenvalue, uncertainty, eigenvector, residual, point_type }
        };
        let complex =
            |ComplexRoot { eigenvalue, eigenvector }| ComplexEigenpair { eigenvalue, eigenvector };
        Ok(Spectrum {
            eigenpairs: roots.pairs.into_iter().zip(types).map(real).collect(),
            complete: roots.complete,
            expected: roots.expected,
            regular: roots.regular,
            rank,
            complex_eigenpairs: roots.complex.into_iter().map(complex).collect(),
        })
    })
}

enum Solved {
    Direct(Roots),
    Core(LowRank),
    Dominant(Roots, Vec<Option<PointType>>),
}

/// Whether [`SpectrumOptions::count`] applies. At m = 2, Z- and H-eigenvalues are the same.
fn is_matrix(problem: &Problem) -> bool {
    problem.order() == 2 && problem.kind().is_some()
}

/// A lower n would throw data away, so a matrix that is too large is pointed to `count` instead.
fn with_count(problem: &Problem, error: Error) -> Error {
    if !is_matrix(problem) || error.parameter() != Some("dimension") {
        return error;
    }
    let error = Error::input(error.message()).about("dimension");
    error.advise("count", Change::to(10))
}

/// The `count` eigenpairs of largest magnitude of a matrix, or all if it has fewer.
fn dominant(problem: &Problem, count: usize, complex: bool, progress: Progress) -> Result<Solved> {
    let refuse = |message: String| Error::input(message).about("count");
    let (order, n) = (problem.order(), problem.dimension());
    if !is_matrix(problem) {
        let fault = if order == 2 { "a B tensor".into() } else { format!("m = {order}") };
        let error = refuse(format!("a count of eigenpairs needs m = 2 and no B, not {fault}"));
        return Err(error.advise("count", Change::Omit));
    } else if !(1..=MAX_COUNT).contains(&count) {
        return Err(refuse(format!("the count must be from 1 to {MAX_COUNT}, not {count}")));
    }
    let scale = unit_scale(largest_magnitude(problem.values()));
    let (mut found, next) = dominant_eigenpairs(&problem.tensor, scale, count.min(n), progress)?;
    let largest = found[0].0.abs();
    if !(2.0 * largest / scale).is_finite() {
        return Err(Error::overflow());
    }
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    // The next eigenvalue stands for all that were left out, which lie no further from 0.
    let values: Vec<f64> = found.iter().map(|pair| pair.0).chain(next).collect();
    let pairs_left_out = n - found.len();
    let (mut pairs, mut types) = (Vec::new(), Vec::new());
    for (value, eigenvector, residual) in found {
        // The computed residual bounds the error, but for the rounding in the product.
        let error = residual + 16.0 * f64::EPSILON * largest;
        let is_zero = value.abs() <= error;
        let below = values.iter().any(|other| *other < value - 2.0 * error);
        let above = values.iter().any(|other| *other > value + 2.0 * error);
        let equal = values.iter().filter(|other| (*other - value).abs() <= 2.0 * error);
        let degenerate = equal.count() > 1;
        // If the next one is as large with the other sign, a copy of this one may follow it.
        let may_repeat = next.is_some_and(|next| (next + value).abs() <= 2.0 * error);
        types.push(match (below, above) {
            _ if degenerate => Some(PointType::Degenerate),
            _ if n == 1 || may_repeat && pairs_left_out > 1 => None,
            (true, true) => Some(PointType::Saddle),
            (_, false) => Some(PointType::Max),
            (false, _) => Some(PointType::Min),
        });
        pairs.push(Root {
            eigenvalue: if is_zero { 0.0 } else { value / scale },
            uncertainty: (error + if is_zero { value.abs() } else { 0.0 }) / scale,
            eigenvector,
            residual: residual / if is_zero { largest.max(1.0) } else { value.abs() },
            degenerate,
        });
    }
    let roots = Roots {
        complete: pairs.len() == n,
        expected: n,
        regular: pairs.len(),
        complex: pairs.iter().filter(|_| complex).map(Into::into).collect(),
        pairs,
    };
    Ok(Solved::Dominant(roots, types))
}

/// The tensor's own paths where they are few and say everything, and otherwise those of its core.
fn find(problem: &Problem, complex: bool, progress: Progress) -> Result<Solved> {
    let Problem { tensor, metric } = problem;
    let follow_paths = || eigenpairs(tensor, metric, complex, progress);
    let is_quick = cost::spectrum(problem.shape(), problem.is_hankel(), metric) <= QUICK;
    let direct = match is_quick.then(follow_paths).transpose()? {
        Some(roots) if roots.complete => return Ok(Solved::Direct(roots)),
        direct => direct,
    };
    let is_z = matches!(metric, Metric::Z) || is_matrix(problem);
    let core = if is_z { low_rank_spectrum(tensor, complex, progress)? } else { None };
    // The paths of a graded tensor can show eigenvalues that its core cannot tell from 0.
    let is_better = |core: &LowRank| {
        let is_hidden = |root: &Root| root.eigenvalue != 0.0 && root.eigenvalue.abs() <= core.loss;
        direct
            .as_ref()
            .is_none_or(|roots| core.roots.complete && !roots.pairs.iter().any(is_hidden))
    };
    match core.filter(is_better) {
        Some(core) => Ok(Solved::Core(core)),
        None => direct.map_or_else(follow_paths, Ok).map(Solved::Direct),
    }
}

fn types(
    problem: &Problem,
    roots: &Roots,
    observer: &dyn Observer,
) -> Result<Vec<Option<PointType>>> {
    // The type describes H x^m / B x^m, which needs a definite B.
    let is_definite = match &problem.metric {
        Metric::General(b) => check_definite(b).is_ok(),
        metric => metric.can_be_definite(problem.order()),
    };
    let point_type = |root: &Root| match root.degenerate {
        _ if !is_definite || problem.dimension() == 1 => Ok(None),
        true => Ok(Some(PointType::Degenerate)),
        false => point_type(problem, &root.eigenvector, &observer),
    };
    roots.pairs.iter().map(point_type).collect()
}
