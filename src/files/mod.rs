//! Reading users' data.
//!
//! Readers stream, find the format from the content, and allocate only for data that has arrived.
//! A choice that a reader makes becomes a notice, and one that it cannot make becomes an error.
//!
//! A file passes through these stages, each in a folder of its own:
//!
//! 1. `bytes` opens, unpacks and decodes it.
//! 2. `formats` recognises its format, and gives the rows of a text or a sheet, or an array.
//! 3. `table` finds the heading and the data, and streams the chosen columns out. It asks `cells`
//!    what a cell holds, and `columns` which column is meant.
//! 4. `series` or `tensor` checks the values and hands them to the caller.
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

mod bytes;
mod cells;
mod columns;
mod extract;
mod formats;
mod options;
mod preview;
mod printable;
mod series;
mod table;
mod tensor;

pub use bytes::encoding::read_text;
pub use options::{Fill, LineRange, ReadOptions, Symmetrize};
pub use preview::preview;
pub use printable::printable;
pub use series::record::read_record;
pub use series::vector::{Loaded, longest_prefix, parse_vector, read_series, read_vector};
pub use tensor::{LoadedTensor, read_tensor};

#[cfg(test)]
mod tests;
