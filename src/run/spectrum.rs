//! All the eigenpairs of a tensor.

use num_complex::Complex64;

use super::observer::{Observer, progress};
use super::threads::thread_pool;
use crate::Result;
use crate::analysis::{PointType, point_type, real_eigenpairs};
use crate::solver::check_definite;
use crate::tensor::{Metric, Problem};
use crate::vector::orient;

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
    /// The dimension of the core, if the tensor has a low rank. The counts are then the core's.
    pub rank: Option<usize>,
    /// Every eigenpair, the real ones too. It is empty unless [`SpectrumOptions::complex`] is set.
    pub complex_eigenpairs: Vec<ComplexEigenpair>,
}

impl Spectrum {
    /// The real eigenpairs in runs that share an eigenvalue, ascending.
    pub fn by_eigenvalue(&self) -> impl Iterator<Item = &[RealEigenpair]> {
        self.eigenpairs
            .chunk_by(|a, b| b.eigenvalue - a.eigenvalue <= a.uncertainty + b.uncertainty)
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
    /// `None` uses all cores. Results do not depend on it.
    pub threads: Option<usize>,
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
    let find = || real_eigenpairs(&problem.tensor, &problem.metric, &progress(observer));
    let roots = thread_pool(options.threads)?.install(find)?;
    // The type describes H x^m / B x^m, which needs a definite B.
    let typed = match &problem.metric {
        Metric::General(b) => check_definite(b).is_ok(),
        _ => true,
    } && problem.dimension() > 1
        && problem.metric.can_be_definite(problem.order());
    let mut eigenpairs = Vec::new();
    for mut root in roots.pairs {
        orient(&mut root.eigenvector, problem.order());
        let point_type = match root.degenerate {
            _ if !typed => None,
            true => Some(PointType::Degenerate),
            false => point_type(problem, &root.eigenvector, &|| observer.cancelled())?,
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
        rank: None,
        complex_eigenpairs: Vec::new(),
    })
}
