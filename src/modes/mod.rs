//! Fitting a series by a sum of damped exponentials.
