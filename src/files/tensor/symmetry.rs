//! Making a tensor symmetric, or checking that it is.

use crate::files::options::Symmetrize;
use crate::tensor::{Dense, Shape, symmetrize};
use crate::{Change, Notice, Result};

/// Checks that the entries are symmetric. Only `how` may change them, and then gives a notice.
pub(super) fn enforce(
    shape: Shape,
    mut entries: Vec<f64>,
    how: Option<Symmetrize>,
) -> Result<(Vec<f64>, Option<Notice>)> {
    let notice = how.and_then(|how| {
        let (changed, done) = match how {
            Symmetrize::Average => (symmetrize(shape, &mut entries), "averaging over permutations"),
            Symmetrize::Fill => (fill(shape, &mut entries), "filling in permutations"),
        };
        let count = entries.len();
        (changed > 0).then(|| Notice::new(format!("{done} changed {changed} of {count} entries")))
    });
    let remedy = match how {
        None => Change::Choose,
        Some(_) => Change::to(Symmetrize::Average),
    };
    Dense::check(shape, &entries).map_err(|error| error.advise("symmetrize", remedy))?;
    Ok((entries, notice))
}

/// Gives each zero the value of a permutation that has one. Two that disagree are left as they are.
fn fill(shape: Shape, entries: &mut [f64]) -> usize {
    let mut given = vec![0.0; entries.len()];
    for (offset, first) in shape.first_permutations(entries.len()) {
        if given[first] == 0.0 {
            given[first] = entries[offset];
        }
    }
    let mut changed = 0;
    for (offset, first) in shape.first_permutations(entries.len()) {
        if entries[offset] == 0.0 && given[first] != 0.0 {
            (entries[offset], changed) = (given[first], changed + 1);
        }
    }
    changed
}
