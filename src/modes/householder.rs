//! The R factor of a tall matrix whose rows arrive in parts, by Householder reflections.
//!
//! Unlike faer's QR, it keeps columns that are nearly dependent, as those of close poles are.

use std::iter::zip;

use faer::{Col, Mat, MatMut, MatRef};
use pulp::{Simd, with_simd};

use crate::Result;
use crate::progress::Progress;
use crate::vector::Buffer;
use crate::vector::simd::{Reals, arch};

/// Rows that are reflected at a time. One column of them fits in the registers.
const ROWS: usize = 64;

pub(super) struct Householder<'a> {
    columns: usize,
    /// R by rows.
    r: Vec<f64>,
    /// The rows that wait, by columns.
    panel: Buffer<f64>,
    waiting: usize,
    progress: Progress<'a>,
}

impl<'a> Householder<'a> {
    pub fn new(columns: usize, progress: Progress<'a>) -> Self {
        let panel = Buffer::zeros(ROWS * columns);
        Self { columns, r: vec![0.0; columns * columns], panel, waiting: 0, progress }
    }

    pub fn push(&mut self, mut rows: MatRef<f64>) -> Result<()> {
        while rows.nrows() > 0 {
            let (first, rest) = rows.split_at_row(rows.nrows().min(ROWS - self.waiting));
            let panel = MatMut::from_column_major_slice_mut(&mut self.panel, ROWS, self.columns);
            panel.subrows_mut(self.waiting, first.nrows()).copy_from(first);
            self.waiting = (self.waiting + first.nrows()) % ROWS;
            if self.waiting == 0 {
                self.progress.check()?;
                reflect(&mut self.r, &mut self.panel);
            }
            rows = rest;
        }
        Ok(())
    }

    /// The factor of the rows so far. Its diagonal is not negative.
    pub fn factor(&mut self) -> Mat<f64> {
        if self.waiting > 0 {
            self.panel.chunks_mut(ROWS).for_each(|column| column[self.waiting..].fill(0.0));
            reflect(&mut self.r, &mut self.panel);
            self.waiting = 0;
        }
        MatRef::from_row_major_slice(&self.r, self.columns, self.columns).to_owned()
    }
}

pub(super) fn r_factor(matrix: MatRef<f64>, progress: Progress) -> Result<Mat<f64>> {
    let mut householder = Householder::new(matrix.ncols(), progress);
    householder.push(matrix)?;
    Ok(householder.factor())
}

/// The least-squares solution, from the R factor of `[A b]` in which A has `unknowns` columns.
pub(super) fn back_substitute(r: &Mat<f64>, unknowns: usize) -> Col<f64> {
    let mut x = r.get(..unknowns, r.ncols() - 1).to_owned();
    r.get(..unknowns, ..unknowns).solve_upper_triangular_in_place(x.as_mat_mut());
    x
}

/// Makes `r` the factor of its own rows and those of the panel.
#[with_simd(reflect = arch())]
#[inline(always)]
fn reflect_on<S: Simd>(simd: S, r: &mut [f64], panel: &mut [f64]) {
    let columns = panel.len() / ROWS;
    for j in 0..columns {
        let (pivot, rest) = panel[j * ROWS..].split_at_mut(ROWS);
        let pivot: [f64; ROWS] = pivot.try_into().expect("it was split there");
        let squares = dot(simd, &pivot, &pivot);
        // Such a column is zero in effect, and the division below could overflow.
        if squares < 1e-280 {
            continue;
        }
        let row = &mut r[j * columns + j..(j + 1) * columns];
        let norm = (row[0] * row[0] + squares).sqrt();
        let head = row[0] + norm;
        let tau = (norm * head).recip();
        row[0] = norm;
        for (entry, column) in zip(&mut row[1..], rest.chunks_exact_mut(ROWS)) {
            let weight = tau * (head * *entry + dot(simd, &pivot, column));
            *entry = weight * head - *entry;
            let weight = Reals::splat(simd, weight);
            for (x, v) in zip(Reals::<S>::slots(column), Reals::all(simd, &pivot)) {
                *x = v.mul_sub_from(weight, Reals(simd, *x)).1;
            }
        }
    }
}

#[inline(always)]
fn dot<S: Simd>(simd: S, a: &[f64], b: &[f64]) -> f64 {
    let mut sum = Reals::splat(simd, 0.0);
    for (a, b) in zip(Reals::all(simd, a), Reals::all(simd, b)) {
        sum = a.mul_add(b, sum);
    }
    sum.sum()
}
