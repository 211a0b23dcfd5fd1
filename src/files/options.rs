//! What a caller can tell the readers.

use std::fmt;

use crate::choice::choice;

/// How to read a file. The default finds out what it can from the content.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The series that holds the vector: a name, a number from 1, or `A..B` for those columns row
    /// by row. In a file of several arrays or sheets it names one, or one and its column as `A:2`.
    pub column: Option<String>,
    /// The series that holds the imaginary parts, in the forms of `column`.
    /// [`read_vector`](super::read_vector) does not use it.
    pub imag: Option<String>,
    /// The column of times, in the forms of `column`, or `auto` for the one that the reader finds,
    /// or `none`. Only [`read_record`](super::read_record) takes its times from it.
    pub time: Option<String>,
    /// The number of lines to leave out at the start of a text or a sheet.
    pub skip: usize,
    /// The only lines of a text, or rows of a sheet, to read.
    pub lines: Option<LineRange>,
    /// A finite number that marks a missing value, such as -99.99.
    pub missing: Option<f64>,
    /// How to fill in a vector's missing values. Without it, they are an error.
    pub fill: Option<Fill>,
    /// What to do with a tensor that is not symmetric. Without it, such a tensor is refused.
    pub symmetrize: Option<Symmetrize>,
}

// Only NaN differs from itself, and `missing` is finite.
impl Eq for ReadOptions {}

choice! {
    /// A way to make a tensor symmetric.
    pub enum Symmetrize {
        /// Each entry becomes the mean over the permutations of its indices.
        Average = "average",
        /// An entry that is given stands for all permutations of its indices.
        Fill = "fill",
    }
}

choice! {
    /// A way to fill in missing values.
    pub enum Fill {
        /// Along the straight line between the values on either side of the gap.
        Linear = "linear",
    }
}

/// The lines from one to another, counted from 1 and including both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineRange {
    pub(super) first: u64,
    /// `u64::MAX` for the end of the file.
    pub(super) last: u64,
}

impl LineRange {
    pub(super) const ALL: Self = Self { first: 1, last: u64::MAX };

    /// Reads `A..B` with 1 ≤ A ≤ B, where either end may be left out.
    pub fn parse(text: &str) -> Option<Self> {
        let end = |text: &str, default| match text.trim() {
            "" => Some(default),
            number => number.parse().ok(),
        };
        let (first, last) = text.split_once("..")?;
        let (first, last) = (end(first, 1)?, end(last, u64::MAX)?);
        (1..=last).contains(&first).then_some(Self { first, last })
    }
}

impl fmt::Display for LineRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.last {
            u64::MAX => write!(f, "{}..", self.first),
            last => write!(f, "{}..{last}", self.first),
        }
    }
}
