//! Where a bound comes from, in words.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Evidence {
    Norm,
    Dominance,
    Peak,
    /// Of the tensor itself, or of its entries' magnitudes.
    Nonnegative {
        own: bool,
    },
    Subspace {
        rank: usize,
        exact: bool,
    },
    Cholesky,
    Interlacing,
    Spectrum {
        count: usize,
    },
}

impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const NUMERICAL: &str = "which the homotopy's numerical test finds complete";
        match *self {
            Self::Norm => f.write_str("The bound is from the Frobenius norm."),
            Self::Dominance => f.write_str("The bound is from dominance: how little of the Frobenius norm the best vector leaves."),
            Self::Peak => f.write_str("The bound is from the largest Fourier coefficient of v."),
            Self::Nonnegative { own: true } => f.write_str("The bound is Collatz and Wielandt's, for a tensor of one sign."),
            Self::Nonnegative { own: false } => f.write_str("The bound is Collatz and Wielandt's, for the magnitudes of the entries."),
            Self::Subspace { rank, exact: true } => write!(f, "The tensor has rank {rank}, and the bound is from the spectrum of its core, {NUMERICAL}."),
            Self::Subspace { rank, exact: false } => write!(f, "The bound is from the dominance of a subspace of dimension {rank} and the spectrum of the core there, {NUMERICAL}."),
            Self::Cholesky => f.write_str("The bound is from a Cholesky factorisation of the weighted unfolding."),
            Self::Interlacing => f.write_str("The bound is from Ritz values of the weighted unfolding, by interlacing."),
            Self::Spectrum { count } => write!(f, "The bound is from a spectrum of all {count} complex eigenpairs, {NUMERICAL}."),
        }
    }
}
