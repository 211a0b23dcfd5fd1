//! Small structured tensors, whose eigenvalues are multiple, clustered or graded, against the truth.

mod exact;
mod searches;
mod spectrum;
mod truth;
