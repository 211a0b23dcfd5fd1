//! Small structured tensors, whose eigenvalues are multiple, clustered or graded, against the truth.

mod exact;
mod spectrum;
mod truth;
