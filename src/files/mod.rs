//! Reading users' data.
//!
//! Readers stream, find the format from the content, and allocate only for data that has arrived.
//! A choice that a reader makes becomes a notice, and one that it cannot make becomes an error.
//!
//! ```
//! use acsa::files::{ReadOptions, read_vector};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("levels.csv");
//! std::fs::write(&path, "year,low,high\n2001,4,9.5\n2002,2,7\n2003,7,8.5\n")?;
//! let mut options = ReadOptions::default();
//! options.column = Some("high".into());
//! let loaded = read_vector(&path, &options)?;
//! assert_eq!(loaded.values, [9.5, 7.0, 8.5]);
//! let problem = acsa::Problem::hankel(2, loaded.values)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod array;
mod binary;
mod choose;
mod columns;
mod encoding;
mod extract;
mod format;
mod gaps;
mod lines;
mod number;
mod options;
mod packed;
mod patterns;
mod preview;
mod printable;
mod row;
mod sparse;
mod stream;
mod tensor;
mod text;
mod vector;

pub use encoding::read_text;
pub use options::{Fill, LineRange, ReadOptions, Symmetrize};
pub use preview::preview;
pub use printable::printable;
pub use tensor::{LoadedTensor, read_tensor};
pub use vector::{Loaded, longest_prefix, parse_vector, read_series, read_vector};

#[cfg(test)]
mod tests;
