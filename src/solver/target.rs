//! The two ends of the spectrum.

use crate::choice::choice;

choice! {
    /// Which end of the spectrum to look for.
    pub enum Target {
        /// The smallest eigenvalue.
        Min = "min",
        /// The largest eigenvalue.
        Max = "max",
    }
}

impl Target {
    /// 1 for `Min` and -1 for `Max`. Times a value, this makes lower better.
    pub fn sign(self) -> f64 {
        match self {
            Self::Min => 1.0,
            Self::Max => -1.0,
        }
    }
}
