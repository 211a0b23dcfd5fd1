//! From a path to bytes: opened, unpacked within a limit, decoded, and cut into lines.

pub mod encoding;
pub mod lines;
pub mod packed;
pub mod stream;
