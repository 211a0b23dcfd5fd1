//! Questions beyond one search: an eigenvector's type, definiteness, and the whole spectrum.

use std::sync::Mutex;

use super::Search;
use super::starts::orient;
use super::{Observer, Tap, lock, solve_observed, thread_pool};
use crate::analysis::{Definiteness, PointType, assess, point_type, real_eigenpairs};
use crate::solver::{Method, Objective, Point, Start, Target, Trace, is_eigenvector};
use crate::tensor::{Kind, Metric, Problem, Shape};
use crate::vector::Vector;
use crate::{Error, Result};

/// Says whether the eigenvector `x` is a local minimum, a local maximum, a saddle or degenerate.
///
/// It is `None` where that has no meaning (n = 1, and H-eigenvalues of odd order), and where the
/// Lanczos iteration that is used above n = 128 does not settle.
///
/// # Errors
/// `x` must be an eigenvector, to a relative residual of 10⁻³.
pub fn classify(problem: &Problem, x: &[f64]) -> Result<Option<PointType>> {
    let mut unit = Vector::from_slice(x);
    if x.len() != problem.dimension() || !unit.normalise().is_normal() {
        let dimension = problem.dimension();
        return Err(Error::input(format!(
            "an eigenvector has {dimension} finite values, not all zero"
        )));
    }
    if problem.metric.can_be_definite(problem.order()) {
        let objective = Objective::new(problem, Target::Min, false)?;
        let mut point = Point::new(&objective);
        point.place(|slot| slot.copy_from_slice(&unit));
        if !is_eigenvector(&mut point) {
            return Err(Error::input(
                "this is no eigenvector: its relative residual is above 1e-3",
            ));
        }
    }
    point_type(problem, &unit, &|| false)
}

/// `classify` for a unit vector, on the search's threads.
pub(crate) fn classify_observed(
    problem: &Problem,
    search: &Search,
    x: &[f64],
    observer: &dyn Observer,
) -> Result<Option<PointType>> {
    thread_pool(search.thread_count())?.install(|| point_type(problem, x, &|| observer.cancelled()))
}

/// Decides whether H x^m ≥ 0 for all x, as far as it can be proved.
///
/// `search` looks for a negative value; its target, and the problem's kind, do not matter.
///
/// ```
/// use acsa::{Problem, Search, Verdict};
///
/// let hilbert = Problem::hankel(4, (1..=9).map(|k| 1.0 / f64::from(k)).collect())?;
/// assert_eq!(acsa::check(&hilbert, &Search::default())?.verdict, Verdict::Definite);
/// # Ok::<(), acsa::Error>(())
/// ```
///
/// # Errors
/// As for [`solve`](crate::solve).
pub fn check(problem: &Problem, search: &Search) -> Result<Definiteness> {
    check_observed(problem, search, &())
}

pub(crate) fn check_observed(
    problem: &Problem,
    search: &Search,
    observer: &dyn Observer,
) -> Result<Definiteness> {
    let search = Search {
        target: Target::Min,
        ..search.clone()
    };
    // Any point may be a witness, whether or not its start converged.
    let lowest: Mutex<Option<(Start, Vec<f64>)>> = Mutex::new(None);
    let finished = |start: &Start, _: &Trace, x: &[f64]| {
        let mut lowest = lock(&lowest);
        let beats =
            |(other, _): &(Start, _)| crate::analysis::rank(Target::Min, start, other).is_lt();
        if start.value.is_finite() && lowest.as_ref().is_none_or(beats) {
            *lowest = Some((*start, x.to_vec()));
        }
    };
    let problem = problem.clone().with_kind(Kind::Z);
    if solve_observed(&problem, &search, &Tap { observer, finished })?.interrupted {
        return Err(Error::cancelled());
    }
    let lowest = lock(&lowest).take();
    let candidates: Vec<&[f64]> = lowest.iter().map(|(_, x)| &x[..]).collect();
    thread_pool(search.thread_count())?
        .install(|| assess(&problem.tensor, &candidates, &progress(observer)))
}

/// `search`, made quick enough for a witness at any size. On a semidefinite tensor every start
/// creeps towards 0 until its steps run out.
pub(crate) fn witness_search(search: &Search, shape: Shape) -> Search {
    let starts = search.starts.min((400_000 / shape.hankel_len()).max(2));
    Search {
        method: Method::Lbfgs,
        starts,
        max_iter: search.max_iter.min(200),
        ..search.clone()
    }
}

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
    /// `regular` reached `expected`, so no eigenpair is missing.
    pub complete: bool,
    /// The number of complex eigenpairs of a generic tensor of this shape.
    pub expected: usize,
    /// The number of distinct regular complex eigenpairs that were found.
    pub regular: usize,
}

/// Finds all real eigenpairs of a small tensor by homotopy continuation, on all cores.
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
    spectrum_observed(problem, &Search::default(), &())
}

/// Only the threads of `search` matter.
pub(crate) fn spectrum_observed(
    problem: &Problem,
    search: &Search,
    observer: &dyn Observer,
) -> Result<Spectrum> {
    let find = || real_eigenpairs(&problem.tensor, &problem.metric, &progress(observer));
    let roots = thread_pool(search.thread_count())?.install(find)?;
    // The type describes H x^m / B x^m, which needs a definite B.
    let typed = match &problem.metric {
        Metric::General(b) => Objective::check_definite(b).is_ok(),
        _ => true,
    };
    let mut eigenpairs = Vec::new();
    for mut root in roots.pairs {
        orient(&mut root.eigenvector, problem.order());
        let point_type = match root.degenerate {
            true => Some(PointType::Degenerate),
            false if typed => point_type(problem, &root.eigenvector, &|| observer.cancelled())?,
            false => None,
        };
        let (eigenvalue, uncertainty, residual) =
            (root.eigenvalue, root.uncertainty, root.residual);
        eigenpairs.push(RealEigenpair {
            eigenvalue,
            uncertainty,
            eigenvector: root.eigenvector,
            residual,
            point_type,
        });
    }
    Ok(Spectrum {
        eigenpairs,
        complete: roots.complete,
        expected: roots.expected,
        regular: roots.regular,
    })
}

fn progress(observer: &dyn Observer) -> impl Fn(usize, usize) -> bool + Sync {
    |done, total| {
        observer.progressed(done, total);
        !observer.cancelled()
    }
}
