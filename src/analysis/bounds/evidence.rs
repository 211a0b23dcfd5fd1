//! Why a bound holds, in words.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Evidence {
    Norm,
    OneCoordinate,
    Dominance,
    Fourier,
    OneSign,
    Magnitudes,
    LowRankTensor { rank: usize },
    Subspace { rank: usize },
    Cholesky,
    LowRankFactor,
    Interlacing,
    Toeplitz,
    Squares { level: usize },
    GradedSquares,
    Contradiction,
}

impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SQUARES: &str = "is a sum of squares up to a remainder, and that remainder limits how far beyond λ an eigenvalue can lie.";
        f.write_str(match *self {
            Self::Norm => "At a unit vector, H x^m cannot exceed the tensor's Frobenius norm.",
            Self::OneCoordinate => "With n = 1 there is only one eigenvalue.",
            Self::Dominance => "The best vector accounts for so much of the tensor's norm that no other vector can pass the bound.",
            Self::Fourier => "H x^m is a weighted mean of the Fourier coefficients of v, so the largest of them limits it.",
            Self::OneSign => "The entries have one sign, so no eigenvalue passes the most extreme ratio (H x^(m-1))ᵢ / xᵢ^(m-1) of a positive vector (Collatz and Wielandt).",
            Self::Magnitudes => "No eigenvalue is larger in size than the largest one of the tensor of the entries' magnitudes (Collatz and Wielandt).",
            Self::LowRankTensor { rank } => {
                return write!(f, "The tensor has rank {rank}, so its extreme is that of a small tensor with n = {rank}, which is bounded directly.");
            }
            Self::Subspace { rank } => {
                return write!(f, "Most of the tensor's norm lies in a subspace of dimension {rank}. The tensor is bounded there, and the rest can add only a little.");
            }
            Self::Cholesky => "H x^m is a quadratic form in products of the coordinates. Shifted by the bound, its matrix has a Cholesky factor, so the form cannot pass the bound.",
            Self::LowRankFactor => "H x^m is a quadratic form in products of the coordinates, and its matrix is semidefinite but for a tiny remainder, which gives the bound.",
            Self::Interlacing => "H x^m is a quadratic form in products of the coordinates. Its matrix has most of its norm in eigenvalues of one sign, which leaves little for the other.",
            Self::Toeplitz => "H x⁴ is a quadratic form in the convolution and the autocorrelation of x, so the extreme eigenvalue of that form's matrix limits it.",
            Self::Squares { level: 0 } => return write!(f, "The difference between H x^m and λ B x^m {SQUARES}"),
            Self::Squares { level } => {
                return write!(f, "The difference between H x^m and λ B x^m, times ‖x‖^{}, {SQUARES}", 2 * level);
            }
            Self::GradedSquares => "In rescaled coordinates, the difference between H x^m and the bound times B x^m is a sum of squares, so no eigenvalue passes the bound.",
            Self::Contradiction => "The bounds contradict each other, which is a fault in acsa. Only the tensor's norm is used, and nothing is proved.",
        })
    }
}
