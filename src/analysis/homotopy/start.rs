//! Eigenproblems whose solutions are all known, regular, and as many as a generic tensor has.

use std::f64::consts::TAU;

use num_complex::Complex64 as Complex;

use super::pencil::{Pencil, length};
use super::tensor_map::TensorMap;
use crate::tensor::Shape;

/// The equations g_i = w x_j^(m-1) - λ x_i^e at which the paths begin.
#[derive(Clone, Copy)]
pub(super) struct StartSystem {
    shape: Shape,
    coupling: Coupling,
    /// The factor w, which gives both ends of the homotopy the same norm.
    weight: f64,
}

#[derive(Clone, Copy)]
enum Coupling {
    /// For Z-eigenpairs: j = i and e = 1.
    Diagonal,
    /// For all others: j = i + 1 mod n and e = m - 1.
    Cyclic,
}

impl StartSystem {
    pub fn new(pencil: &Pencil) -> Self {
        Self {
            shape: pencil.shape,
            coupling: match pencil.b {
                TensorMap::Identity => Coupling::Diagonal,
                _ => Coupling::Cyclic,
            },
            weight: (pencil.norm / (pencil.shape.dimension as f64).sqrt()).max(1.0),
        }
    }

    /// Solution number `index`: a unit x, then λ.
    pub fn solution(&self, index: usize) -> Vec<Complex> {
        let n = self.shape.dimension;
        let degree = self.shape.order - 1;
        let root = |turns: f64, count: usize| Complex::cis(TAU * turns / count as f64);
        let digit = |number: usize, place: usize| number / degree.pow(place as u32) % degree;
        let mut point = vec![Complex::ZERO; n];
        let eigenvalue = match self.coupling {
            // Each x_i is 0 or an (m-2)-th root of unity, and the first that is not 0 is 1.
            Coupling::Diagonal => {
                let mut rest = index;
                let mut first = n - 1;
                while rest >= degree.pow((n - 1 - first) as u32) {
                    rest -= degree.pow((n - 1 - first) as u32);
                    first -= 1;
                }
                point[first] = Complex::ONE;
                for (place, x) in point[first + 1..].iter_mut().enumerate() {
                    if digit(rest, place) > 0 {
                        *x = root(digit(rest, place) as f64, degree - 1);
                    }
                }
                length(&point).powi(1 - degree as i32).into()
            }
            // λ/w is an n-th root of unity, and x_i is an (m-1)-th root of its i-th power.
            Coupling::Cyclic => {
                let turns = (index % n) as f64 / n as f64;
                point[0] = Complex::ONE;
                for (i, x) in point.iter_mut().enumerate().skip(1) {
                    *x = root(turns * i as f64 + digit(index / n, i - 1) as f64, degree);
                }
                root(turns, 1)
            }
        };
        let size = length(&point);
        point.iter_mut().for_each(|x| *x /= size);
        point.push(eigenvalue * self.weight);
        point
    }

    /// Sets `value` to g, and adds `factor` times its Jacobian in (x, λ) to `jacobian`.
    pub fn apply(
        &self,
        point: &[Complex],
        value: &mut [Complex],
        factor: Complex,
        jacobian: &mut [Complex],
    ) {
        let n = self.shape.dimension;
        let degree = self.shape.order as u32 - 1;
        let eigenvalue = point[n];
        for (i, (value, row)) in value.iter_mut().zip(jacobian.chunks_exact_mut(n + 1)).enumerate()
        {
            let (j, e) = match self.coupling {
                Coupling::Diagonal => (i, 1),
                Coupling::Cyclic => ((i + 1) % n, degree),
            };
            let left = point[j].powu(degree - 1) * self.weight;
            let right = point[i].powu(e - 1);
            *value = left * point[j] - eigenvalue * right * point[i];
            row[j] += factor * left * f64::from(degree);
            row[i] -= factor * eigenvalue * right * f64::from(e);
            row[n] -= factor * right * point[i];
        }
    }
}
