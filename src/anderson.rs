//! Anderson's acceleration of a fixed-point iteration z ← z + f(z).
//!
//! The next point is the affine combination of the last few z + f(z) whose combined f(z) is
//! shortest. See Walker and Ni, "Anderson acceleration for fixed-point iterations".

use std::collections::VecDeque;

use faer::linalg::solvers::Solve;
use faer::{Mat, Side};

use crate::vector::Vector;

/// Raises the diagonal of the normal equations, since the residuals become nearly dependent.
const REGULARISATION: f64 = 1e-10;

struct Iterate {
    image: Vector,
    residual: Vector,
    /// The residual's inner products with itself and with each older one, newest first.
    products: Vec<f64>,
}

pub(crate) struct Anderson {
    depth: usize,
    /// Newest first.
    history: VecDeque<Iterate>,
}

impl Anderson {
    /// Combines up to `depth` iterates, and so keeps twice as many vectors.
    pub fn new(depth: usize) -> Self {
        Self { depth, history: VecDeque::new() }
    }

    /// Replaces z, which `point` holds, by the next point. `residual` is f(z).
    pub fn extrapolate(&mut self, point: &mut Vector, residual: Vector) {
        self.history.truncate(self.depth - 1);
        point.mix(1.0, 1.0, &residual);
        let older = self.history.iter().map(|old| &old.residual);
        let products = std::iter::once(&residual).chain(older);
        self.history.push_front(Iterate {
            products: products.map(|other| residual.dot(other)).collect(),
            image: Vector::from_slice(point),
            residual,
        });

        let count = self.history.len();
        let gram = Mat::from_fn(count, count, |i, j| {
            let product = self.history[i.min(j)].products[i.abs_diff(j)];
            product * (1.0 + REGULARISATION * f64::from(i == j))
        });
        let Ok(factor) = gram.llt(Side::Lower) else {
            return self.history.clear();
        };
        let weights = factor.solve(Mat::<f64>::ones(count, 1));
        let (weights, total) = (weights.col_as_slice(0), weights.sum());
        // Differences from the newest image lose less to cancellation than the images themselves.
        let mut difference = Vector::zeros(point.len());
        for (old, weight) in self.history.iter().zip(weights).skip(1) {
            difference.assign(1.0, &old.image);
            difference.mix(1.0, -1.0, &self.history[0].image);
            point.mix(1.0, weight / total, &difference);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_linear_iteration_ends_after_as_many_steps_as_it_has_rates() {
        // The plain iteration would need thousands of steps to reach z = 1.
        let (rates, mut z) = ([0.001, 0.1, 1.5], Vector::zeros(3));
        let mut anderson = Anderson::new(5);
        for _ in 0..8 {
            let residual = [0, 1, 2].map(|i| rates[i] * (1.0 - z[i]));
            anderson.extrapolate(&mut z, Vector::from_slice(&residual));
        }
        assert!(z.iter().all(|z| (z - 1.0).abs() < 1e-6), "{:?}", &z[..]);
    }
}
