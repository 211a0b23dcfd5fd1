//! Least squares around gaps.
//!
//! Each missing value is one more unknown, which appears in its own prediction error and in those
//! of the next few samples. Givens rotations eliminate it from those rows. That gives the exact
//! likelihood of the measured values, and in white noise it simply leaves out the row of the gap.

use std::collections::VecDeque;
use std::iter::zip;

use faer::MatMut;

use super::series::Series;
use super::whitening::Whitening;

/// The row that determines one part of one missing sample.
struct Pivot {
    sample: usize,
    part: usize,
    /// Its coefficients on this unknown and the later ones.
    unknowns: Vec<f64>,
    /// Its entries in the design matrix.
    entries: Vec<f64>,
}

#[derive(Default)]
pub(super) struct Elimination {
    /// Those of the unknowns that later rows may still hold, oldest first.
    pivots: VecDeque<Pivot>,
    log_determinant: f64,
}

impl Elimination {
    /// Takes the rows from sample `first` on. All rows near a gap must pass through here, in order.
    pub fn apply(
        &mut self,
        series: &Series,
        noise: &Whitening,
        first: usize,
        mut rows: MatMut<f64>,
    ) {
        let parts = series.parts();
        let mut gaps = series.gaps_in(first..series.len).iter().peekable();
        let mut unknowns = Vec::new();
        for i in 0..rows.nrows() {
            let (sample, part) = (first + i / parts, i % parts);
            while self.pivots.front().is_some_and(|pivot| pivot.sample + noise.order() < sample) {
                self.retire();
            }
            if gaps.next_if_eq(&&sample).is_some() {
                let entries = || vec![0.0; rows.ncols()];
                let pivot = |part| Pivot { sample, part, unknowns: Vec::new(), entries: entries() };
                self.pivots.extend((0..parts).map(pivot));
            }
            unknowns.clear();
            unknowns.extend(self.pivots.iter().map(|pivot| {
                let a = noise.filter(sample)[sample - pivot.sample];
                [[a.re, -a.im], [a.im, a.re]][part][pivot.part]
            }));
            for (j, pivot) in self.pivots.iter_mut().enumerate() {
                pivot.unknowns.resize(unknowns.len() - j, 0.0);
                let (a, b) = (pivot.unknowns[0], unknowns[j]);
                let norm = (a * a + b * b).sqrt();
                if b != 0.0 && norm > 0.0 {
                    let (cos, sin) = (a / norm, b / norm);
                    let rotate = |(x, y): (&mut f64, &mut f64)| {
                        (*x, *y) = (cos * *x + sin * *y, cos * *y - sin * *x);
                    };
                    zip(&mut pivot.unknowns, &mut unknowns[j..]).for_each(rotate);
                    zip(&mut pivot.entries, rows.as_mut().row_mut(i).iter_mut()).for_each(rotate);
                }
            }
        }
    }

    fn retire(&mut self) {
        let pivot = self.pivots.pop_front().expect("there is a pivot");
        self.log_determinant += 2.0 * pivot.unknowns[0].ln();
    }

    /// What the gaps add to the logarithm of the determinant of the noise's covariance.
    pub fn log_determinant(mut self) -> f64 {
        (0..self.pivots.len()).for_each(|_| self.retire());
        self.log_determinant
    }
}
