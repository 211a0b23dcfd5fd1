//! Proves a lower bound on the eigenvalues of a symmetric matrix.
//!
//! If the floating-point factorisation of an N×N matrix M runs to its end, its factor satisfies
//! L Lᵀ = M + E exactly, with |E| ≤ γ |L||Lᵀ| and γ ≈ (N+1) u, in whatever order sums are taken.
//! Then ‖E‖ ≤ γ tr(M)/(1-γ), and no eigenvalue of M is below minus that.

use super::twofold::{UNIT, inflated};
use crate::Result;
use crate::analysis::progress::{Progress, proceed};

/// The multiplications that may be spent on sharpening a bound.
const SHARPENING_WORK: usize = 1_000_000_000;
const MAX_BISECTIONS: usize = 40;
/// Exceeds the effect of underflow on a matrix whose largest entry is about 1.
const UNDERFLOW: f64 = 1e-280;
/// Independent partial sums, which the compiler can keep in vector registers.
const LANES: usize = 8;

/// A proved lower bound.
#[derive(Clone, Copy)]
pub(super) struct Floor {
    pub bound: f64,
    /// Whether the matrix is semidefinite to within the rounding of its factorisation.
    pub semidefinite: bool,
}

/// A symmetric matrix A, and room for the factor of A - σI.
pub(super) struct Cholesky<F> {
    size: usize,
    entry: F,
    /// The lower triangle, by rows.
    factor: Vec<f64>,
    /// The multiplications done so far.
    work: usize,
}

impl<F: Fn(usize, usize) -> f64> Cholesky<F> {
    pub fn new(size: usize, entry: F) -> Self {
        Self {
            size,
            entry,
            factor: Vec::new(),
            work: 0,
        }
    }

    /// The Frobenius norm of A.
    pub fn norm(&self) -> f64 {
        let row = |i| {
            (0..self.size)
                .map(|j| (self.entry)(i, j).powi(2))
                .sum::<f64>()
        };
        (0..self.size).map(row).sum::<f64>().sqrt()
    }

    /// A lower bound on the eigenvalues of every matrix within `slack` of A in norm.
    pub fn least_eigenvalue(&mut self, slack: f64, progress: Progress) -> Result<Option<Floor>> {
        let (noise, reach) = (self.error(0.0) + slack, 2.0 * self.norm());
        // A shift that factors and one that does not, of the same sign.
        let (mut good, mut bad) = if self.factors(1.25 * noise, progress)? {
            (1.25 * noise, reach)
        } else if self.factors(-noise, progress)? {
            (-noise, -noise / 16.0)
        } else if self.factors(-reach, progress)? {
            (-reach, -noise)
        } else {
            return Ok(None);
        };
        for _ in 0..MAX_BISECTIONS {
            if self.work > SHARPENING_WORK {
                break;
            }
            let middle = (good * bad).sqrt().copysign(good);
            match self.factors(middle, progress)? {
                true => good = middle,
                false => bad = middle,
            }
        }
        Ok(Some(Floor {
            bound: (good - inflated(self.error(good) + slack)).next_down(),
            semidefinite: good >= -noise,
        }))
    }

    /// Bounds the error of factoring A - σI, with one more unit for the subtraction.
    fn error(&self, shift: f64) -> f64 {
        let trace: f64 = (0..self.size)
            .map(|i| ((self.entry)(i, i) - shift).abs())
            .sum();
        inflated((self.size + 2) as f64 * UNIT * trace + UNDERFLOW)
    }

    /// Whether every pivot of A - σI is positive.
    fn factors(&mut self, shift: f64, progress: Progress) -> Result<bool> {
        self.factor.clear();
        for i in 0..self.size {
            proceed(progress, i, self.size)?;
            self.work += i * i / 2;
            let start = self.factor.len();
            self.factor.extend((0..=i).map(|j| (self.entry)(i, j)));
            let (above, row) = self.factor.split_at_mut(start);
            for j in 0..i {
                let other = &above[j * (j + 1) / 2..][..=j];
                row[j] = (row[j] - dot(&row[..j], &other[..j])) / other[j];
            }
            let pivot = (row[i] - shift) - dot(&row[..i], &row[..i]);
            if !(pivot.is_normal() && pivot > 0.0) {
                return Ok(false);
            }
            row[i] = pivot.sqrt();
        }
        Ok(true)
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    let rest = a_rest.iter().zip(b_rest).map(|(a, b)| a * b);
    sums.into_iter().chain(rest).sum()
}
