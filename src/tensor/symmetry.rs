//! Testing a dense tensor for symmetry, and taking its symmetric part.

use std::cell::LazyCell;

use super::Shape;
use super::balance::balancing_exponents;
use crate::rounding::DoubleDouble;
use crate::vector::largest_magnitude;

/// Two entries that differ by at most this share of their scale are one value, rounded differently.
/// It is 90 units of roundoff, which allows for a short computation or for printing 15 digits.
const SYMMETRY_TOLERANCE: f64 = 1e-14;

/// The offsets of two entries whose indices are permutations of each other, and whose values differ
/// by more than rounding.
///
/// An entry that should be zero can hold the rounding error of its neighbours, so its own size is
/// too strict a scale. The largest entry is too loose a scale for a graded tensor. So the scale is
/// that of the entry's own indices, once the tensor is balanced.
pub(super) fn asymmetry(shape: Shape, entries: &[f64]) -> Option<(usize, usize)> {
    let largest = largest_magnitude(entries);
    let exponents = LazyCell::new(|| {
        balancing_exponents(shape, largest, |exponents| peaks(shape, entries, exponents))
    });
    let mut pairs = shape.first_permutations(entries.len());
    pairs.find(|&(offset, first)| {
        let scale = || -shape.indices(offset).map(|i| exponents[i]).sum::<f64>();
        let gap = (entries[offset] - entries[first]).abs() / SYMMETRY_TOLERANCE;
        gap > entries[first].abs() && gap > largest.min(scale().exp2())
    })
}

/// For each index, log₂ of the largest entry that has it in any position, once the entries are
/// multiplied by 2^(e[i₁] + … + e[iₘ]).
fn peaks(shape: Shape, entries: &[f64], exponents: &[f64]) -> Vec<f64> {
    let mut peaks = vec![f64::NEG_INFINITY; shape.dimension];
    for (offset, entry) in entries.iter().enumerate() {
        let scaled = entry.abs().log2() + shape.indices(offset).map(|i| exponents[i]).sum::<f64>();
        shape.indices(offset).for_each(|i| peaks[i] = peaks[i].max(scaled));
    }
    peaks
}

/// Replaces each entry by the correctly rounded mean over the permutations of its indices, and
/// returns how many changed. The exact means have the same form T x^m as the entries. Where one of
/// the permutations is not finite, they all stay as they are.
pub(crate) fn symmetrize(shape: Shape, entries: &mut [f64]) -> usize {
    let (mut indices, mut offsets, mut values) = (Vec::new(), Vec::new(), Vec::new());
    let mut changed = 0;
    for offset in (0..entries.len()).filter(|&offset| shape.indices(offset).is_sorted()) {
        indices.clear();
        indices.extend(shape.indices(offset));
        offsets.clear();
        offsets.push(offset);
        while next_permutation(&mut indices) {
            offsets.push((indices.iter()).rfold(0, |sum, index| sum * shape.dimension + index));
        }
        values.clear();
        values.extend(offsets.iter().map(|&offset| entries[offset]));
        if values.iter().all(|v| v.is_finite()) && values.iter().any(|&v| v != values[0]) {
            let mean = mean(&values);
            changed += values.iter().filter(|&&value| value != mean).count();
            offsets.iter().for_each(|&offset| entries[offset] = mean);
        }
    }
    changed
}

/// Moves to the next arrangement in lexicographic order, if there is one.
fn next_permutation(items: &mut [usize]) -> bool {
    let Some(pivot) = items.windows(2).rposition(|pair| pair[0] < pair[1]) else {
        return false;
    };
    let (head, tail) = items.split_at_mut(pivot + 1);
    tail.reverse();
    let successor = tail.partition_point(|&item| item <= head[pivot]);
    std::mem::swap(&mut head[pivot], &mut tail[successor]);
    true
}

/// The mean to the nearest double, however much cancels, by iterative refinement.
fn mean(values: &[f64]) -> f64 {
    // A sum of 10⁸ values must not overflow.
    let shrinks = largest_magnitude(values) > 1e290;
    let scale = if shrinks { 0.5_f64.powi(32) } else { 1.0 };
    let mut mean = scale * values[0];
    let mut parts = Vec::new();
    // A pass gains 50 bits, and doubles span 2,100.
    for _ in 0..42 {
        // Shewchuk's exact sum of the deviations, held as parts whose bits do not overlap.
        parts.clear();
        for mut carry in values.iter().flat_map(|value| [scale * value, -mean]) {
            parts.retain_mut(|part| {
                let sum = DoubleDouble::exact_sum(carry, *part);
                (carry, *part) = (sum.high, sum.low);
                sum.low != 0.0
            });
            parts.push(carry);
        }
        let next = mean + parts.iter().sum::<f64>() / values.len() as f64;
        if std::mem::replace(&mut mean, next) == next {
            break;
        }
    }
    mean / scale
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Problem;

    #[test]
    fn a_graded_tensor_keeps_its_entries_or_is_refused() {
        let graded = [1e15, 0.0, 1.0, 0.0, -5.0, 0.0, 1.0, 0.0, 1.0];
        let problem = Problem::dense(2, 3, graded.to_vec()).unwrap();
        assert_eq!(problem.values(), graded);
        for (first, edge) in [(1e15, 0.0), (1e30, 1e15), (1e300, 1e150)] {
            let entries = vec![first, edge, edge, edge, 1.0, 2.0, edge, 3.0, 1.0];
            let refusal = Problem::dense(2, 3, entries).unwrap_err().to_string();
            assert!(refusal.contains("(3,2) is 2.0 but entry (2,3) is 3.0"));
        }
    }

    #[test]
    fn rounded_permutations_become_their_correctly_rounded_mean() {
        let ulp = f64::EPSILON;
        // The first three that differ should be zero, and their sum cancels all but 3e-60.
        let entries = [2.0, 1e-17, 3e-60, 1.0, -1e-17, 1.0, 1.0 + 5.0 * ulp, 0.0];
        let problem = Problem::dense(3, 2, entries.to_vec()).unwrap();
        assert_eq!(problem.values(), [2.0, 3e-60 / 3.0, 1.0 + 2.0 * ulp, 0.0]);
        assert_eq!(mean(&[f64::MAX, f64::MAX, -f64::MAX]), f64::MAX / 3.0);
    }
}
