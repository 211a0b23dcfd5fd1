//! The index tuples of a symmetric tensor, up to permutation.

use crate::Result;
use crate::tensor::{Dense, Shape, Tensor};

/// A product of coordinates, as their indices in ascending order.
#[derive(Clone, Debug)]
pub(crate) struct Monomial(Vec<usize>);

impl Monomial {
    /// Every monomial of this degree in `dimension` coordinates.
    pub fn all(degree: usize, dimension: usize) -> Vec<Self> {
        let extend = |Self(indices): Self| {
            let least = indices.last().copied().unwrap_or(0);
            (least..dimension).map(move |index| Self([&indices[..], &[index]].concat()))
        };
        (0..degree).fold(vec![Self(Vec::new())], |shorter, _| {
            shorter.into_iter().flat_map(extend).collect()
        })
    }

    pub fn indices(&self) -> &[usize] {
        &self.0
    }

    /// Each coordinate that occurs, with its exponent.
    pub fn powers(&self) -> impl Iterator<Item = (usize, usize)> {
        self.0.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()))
    }

    /// The number of distinct orderings of the indices.
    pub fn multiplicity(&self) -> f64 {
        let repeats = self.powers().flat_map(|(_, exponent)| 1..=exponent);
        repeats
            .zip(1..)
            .fold(1.0, |count, (repeat, length)| count * f64::from(length) / repeat as f64)
    }

    /// Where these indices lie in a dense tensor of order equal to the degree.
    pub fn offset(&self, dimension: usize) -> usize {
        self.0.iter().fold(0, |sum, index| sum * dimension + index)
    }
}

/// Finds the position of a monomial in [`Monomial::all`], by the combinatorial number system.
pub(crate) struct Positions {
    /// `counts[k][j]` monomials have the degree k + 1 in j coordinates.
    counts: Vec<Vec<usize>>,
    dimension: usize,
}

impl Positions {
    pub fn new(degree: usize, dimension: usize) -> Self {
        let mut counts = vec![Vec::from_iter(0..=dimension)];
        for k in 1..degree {
            let running = counts[k - 1].iter().scan(0, |sum, count| {
                *sum += count;
                Some(*sum)
            });
            counts.push(running.collect());
        }
        Self { counts, dimension }
    }

    /// The number of monomials.
    pub fn len(&self) -> usize {
        self.counts[self.counts.len() - 1][self.dimension]
    }

    /// The position of the product of the coordinates `indices`, which it sorts.
    pub fn of(&self, indices: &mut [usize]) -> usize {
        indices.sort_unstable();
        let later = |(index, counts): (&usize, &Vec<usize>)| counts[self.dimension - 1 - index];
        self.len() - 1 - indices.iter().rev().zip(&self.counts).map(later).sum::<usize>()
    }
}

/// The symmetric tensor T whose `fibres` are T(·, j, k, …), one for each monomial of degree m - 1.
pub(crate) fn from_fibres(shape: Shape, fibres: &[Vec<f64>]) -> Result<Tensor> {
    let positions = Positions::new(shape.order - 1, shape.dimension);
    let mut indices = Vec::new();
    let entry = |offset| {
        indices.clear();
        indices.extend(shape.indices(offset));
        indices.sort_unstable();
        fibres[positions.of(&mut indices[1..])][indices[0]]
    };
    Dense::new(shape, (0..shape.dense_len()?).map(entry).collect()).map(Tensor::Dense)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_are_those_of_the_list() {
        for (degree, dimension) in [(1, 1), (1, 4), (5, 1), (2, 3), (4, 5), (9, 2)] {
            let (all, positions) =
                (Monomial::all(degree, dimension), Positions::new(degree, dimension));
            let found = all.iter().map(|monomial| positions.of(&mut monomial.indices().to_vec()));
            assert!(found.eq(0..positions.len()));
        }
    }
}
