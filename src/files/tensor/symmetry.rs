//! Making a tensor symmetric, or checking that it is.

use crate::files::options::Symmetrize;
use crate::tensor::{Dense, Shape};
use crate::{Change, Notice, Result};

/// The entries of a symmetric tensor, and a notice if that changed any.
pub(super) fn enforce(
    shape: Shape,
    mut entries: Vec<f64>,
    how: Option<Symmetrize>,
) -> Result<(Vec<f64>, Option<Notice>)> {
    let notice = how.and_then(|how| {
        let (changed, done) = match how {
            Symmetrize::Average => (average(shape, &mut entries), "averaging over permutations"),
            Symmetrize::Fill => (fill(shape, &mut entries), "filling in permutations"),
        };
        let count = entries.len();
        (changed > 0).then(|| Notice::new(format!("{done} changed {changed} of {count} entries")))
    });
    let remedy = match how {
        None => Change::Choose,
        Some(_) => Change::to(Symmetrize::Average),
    };
    let dense = Dense::new(shape, entries).map_err(|error| error.advise("symmetrize", remedy))?;
    Ok((dense.entries().to_vec(), notice))
}

fn average(shape: Shape, entries: &mut [f64]) -> usize {
    let mut means = vec![(0.0, 0.0); entries.len()];
    for (offset, first) in shape.first_permutations(entries.len()) {
        // A running mean neither overflows nor rounds entries that are equal already.
        let (mean, count) = &mut means[first];
        *count += 1.0;
        *mean += entries[offset] / *count - *mean / *count;
    }
    rewrite(shape, entries, |_, first| means[first].0)
}

/// Gives each zero the value of a permutation that has one. Two that disagree are left as they are.
fn fill(shape: Shape, entries: &mut [f64]) -> usize {
    let mut given = vec![0.0; entries.len()];
    for (offset, first) in shape.first_permutations(entries.len()) {
        if given[first] == 0.0 {
            given[first] = entries[offset];
        }
    }
    rewrite(shape, entries, |entry, first| {
        if entry == 0.0 { given[first] } else { entry }
    })
}

/// Replaces each entry, given it and its first permutation, and counts the changes.
fn rewrite(shape: Shape, entries: &mut [f64], new: impl Fn(f64, usize) -> f64) -> usize {
    let mut changed = 0;
    for (offset, first) in shape.first_permutations(entries.len()) {
        let value = new(entries[offset], first);
        changed += usize::from(value != entries[offset]);
        entries[offset] = value;
    }
    changed
}
