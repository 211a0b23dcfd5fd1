//! The series that a caller gets.

pub mod gaps;
pub mod vector;
