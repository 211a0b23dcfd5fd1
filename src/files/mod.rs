//! Reading users' data and writing files safely.
