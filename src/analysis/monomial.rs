//! The index tuples of a symmetric tensor, up to permutation.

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
        self.0
            .chunk_by(|a, b| a == b)
            .map(|run| (run[0], run.len()))
    }

    /// The number of distinct orderings of the indices.
    pub fn multiplicity(&self) -> f64 {
        let repeats = self.powers().flat_map(|(_, exponent)| 1..=exponent);
        repeats.zip(1..).fold(1.0, |count, (repeat, length)| {
            count * f64::from(length) / repeat as f64
        })
    }

    /// Where these indices lie in a dense tensor of order equal to the degree.
    pub fn offset(&self, dimension: usize) -> usize {
        self.0.iter().fold(0, |sum, index| sum * dimension + index)
    }
}
