//! Tensors whose spectra are known, for tests.

use crate::tensor::{Dense, Hankel, Shape, Tensor};

pub fn hankel(order: usize, vector: impl IntoIterator<Item = f64>) -> Tensor {
    Tensor::Hankel(Hankel::new(order, vector.into_iter().collect()).unwrap())
}

pub fn generated(order: usize, dimension: usize, value: impl Fn(f64) -> f64) -> Tensor {
    hankel(order, (0..=order * (dimension - 1)).map(|k| value(k as f64)))
}

/// The paper's Example 1.
pub fn sine(order: usize, dimension: usize) -> Tensor {
    generated(order, dimension, |k| (k + order as f64).sin())
}

/// The paper's Example 2.
pub fn boundary(epsilon: f64) -> Tensor {
    let end = 8.0 - epsilon;
    hankel(4, [end, 0., 2., 0., 1., 0., 1., 0., 1., 0., 2., 0., end])
}

pub fn hilbert(order: usize, dimension: usize) -> Tensor {
    generated(order, dimension, |k| 1.0 / (k + 1.0))
}

/// `entry` is given the indices in ascending order.
pub fn dense(order: usize, dimension: usize, entry: impl Fn(&[usize]) -> f64) -> Dense {
    let shape = Shape::new(order, dimension).unwrap();
    let entries = (0..shape.dense_len().unwrap()).map(|offset| {
        let mut indices: Vec<_> = shape.indices(offset).collect();
        indices.sort_unstable();
        entry(&indices)
    });
    Dense::new(shape, entries.collect()).unwrap()
}

pub fn diagonal(order: usize, entries: &[f64]) -> Tensor {
    let entry =
        |indices: &[usize]| entries[indices[0]] * f64::from(indices[0] == indices[order - 1]);
    Tensor::Dense(dense(order, entries.len(), entry))
}

pub fn written_out(tensor: &Tensor) -> Tensor {
    match tensor {
        Tensor::Hankel(hankel) => Tensor::Dense(Dense::from_hankel(hankel).unwrap()),
        Tensor::Dense(_) => tensor.clone(),
    }
}

/// x²y² + y²z² + z²x² + w⁴ - 4xyzw, which is nonnegative and not a sum of squares. It is times 6.
pub fn choi_lam() -> Tensor {
    Tensor::Dense(dense(4, 4, |indices| match indices {
        [0, 0, 1, 1] | [1, 1, 2, 2] | [0, 0, 2, 2] => 1.0,
        [3, 3, 3, 3] => 6.0,
        [0, 1, 2, 3] => -1.0,
        _ => 0.0,
    }))
}
