//! What a caller can tell the readers.

use crate::choice::choice;

/// How to read a file. The default finds out what it can from the content.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The series that holds the vector: a name, a number from 1, or `A..B` for those columns row
    /// by row. In a file of several arrays or sheets it names one, or one and its column as `A:2`.
    pub column: Option<String>,
    /// The number of lines to leave out at the start of a text or a sheet.
    pub skip: usize,
    /// What to do with a tensor that is not symmetric. Without it, such a tensor is refused.
    pub symmetrize: Option<Symmetrize>,
}

choice! {
    /// A way to make a tensor symmetric.
    pub enum Symmetrize {
        /// Each entry becomes the mean over the permutations of its indices.
        Average = "average",
        /// An entry that is given stands for all permutations of its indices.
        Fill = "fill",
    }
}
