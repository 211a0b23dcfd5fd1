//! What the whole spectrum consists of.

use num_complex::Complex64;

/// The eigenpairs of a tensor, and whether they are all.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Roots {
    /// Whether `regular` reached `expected`.
    pub complete: bool,
    /// The number of complex eigenpairs of a generic tensor.
    pub expected: usize,
    /// The number of distinct regular complex eigenpairs found.
    pub regular: usize,
    /// Ascending, with x and -x counted once; for odd-order Z, the one with λ ≥ 0.
    pub pairs: Vec<Root>,
    /// If asked for, all eigenpairs, `pairs` among them, by the real and then the imaginary part of λ. Singular
    /// ones that are not real are listed once for each eigenvalue that no singular real one has.
    pub complex: Vec<ComplexRoot>,
}

/// One real eigenpair.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Root {
    /// Exactly 0 when it is zero to within rounding.
    pub eigenvalue: f64,
    /// An estimate of the absolute error in the eigenvalue.
    pub uncertainty: f64,
    /// Of unit 2-norm.
    pub eigenvector: Vec<f64>,
    /// ‖H x^(m-1) - λ B x^(m-1)‖ over ‖H x^(m-1)‖, or over the Frobenius norm of H where λ = 0.
    pub residual: f64,
    /// A multiple root or a continuum, as far as double precision can tell.
    pub degenerate: bool,
}

/// One eigenpair over the complex numbers: H x^(m-1) = λ B x^(m-1), which for Z is λ x.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ComplexRoot {
    /// A part that is zero to within rounding is exactly 0. For odd-order Z, the first part that
    /// is not 0 is positive.
    pub eigenvalue: Complex64,
    /// For Z, xᵀx = 1 without conjugation. For other kinds, and for a Z-eigenvector with xᵀx = 0,
    /// the 2-norm is 1 and the first sizeable entry is real and positive.
    pub eigenvector: Vec<Complex64>,
}

impl From<&Root> for ComplexRoot {
    fn from(root: &Root) -> Self {
        Self {
            eigenvalue: root.eigenvalue.into(),
            eigenvector: root.eigenvector.iter().map(Complex64::from).collect(),
        }
    }
}
