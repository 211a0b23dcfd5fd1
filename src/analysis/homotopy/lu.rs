//! Gaussian elimination on a small complex matrix, in storage that is reused.

use num_complex::Complex64 as Complex;

/// A square matrix by rows, and after [`Lu::factor`] its triangular factors.
pub(super) struct Lu {
    pub entries: Vec<Complex>,
    pivots: Vec<usize>,
}

impl Lu {
    pub fn new(size: usize) -> Self {
        Self { entries: vec![Complex::ZERO; size * size], pivots: vec![0; size] }
    }

    /// Partial pivoting; the diagonal keeps the inverse of each pivot. `None` if singular.
    pub fn factor(&mut self) -> Option<()> {
        let size = self.pivots.len();
        for k in 0..size {
            let (row, below) = self.entries[k * size..].split_at_mut(size);
            let mut best = k;
            let mut most = row[k].l1_norm();
            for (other, index) in below.chunks_exact(size).zip(k + 1..) {
                if other[k].l1_norm() > most {
                    (best, most) = (index, other[k].l1_norm());
                }
            }
            self.pivots[k] = best;
            if best != k {
                row.swap_with_slice(&mut below[(best - k - 1) * size..][..size]);
            }
            let inverse = Some(row[k].inv()).filter(|inverse| inverse.is_finite())?;
            row[k] = inverse;
            for other in below.chunks_exact_mut(size) {
                let multiplier = other[k] * inverse;
                other[k] = multiplier;
                for (entry, above) in other[k + 1..].iter_mut().zip(&row[k + 1..]) {
                    *entry -= multiplier * above;
                }
            }
        }
        Some(())
    }

    /// Replaces a right-hand side by the solution.
    pub fn solve(&self, vector: &mut [Complex]) {
        let dot =
            |a: &[Complex], b: &[Complex]| a.iter().zip(b).map(|(a, b)| a * b).sum::<Complex>();
        let rows = || self.entries.chunks_exact(self.pivots.len()).enumerate();
        for (k, row) in rows() {
            vector.swap(k, self.pivots[k]);
            vector[k] -= dot(&row[..k], &vector[..k]);
        }
        for (k, row) in rows().rev() {
            vector[k] = (vector[k] - dot(&row[k + 1..], &vector[k + 1..])) * row[k];
        }
    }
}
