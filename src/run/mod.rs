//! Whole computations: many starts over threads, and the studies made of them.

mod auto;
mod budget;
mod certificate;
mod check;
mod classify;
mod compare;
mod modes;
mod observer;
mod product;
mod proof;
mod search;
mod solution;
mod solve;
mod spectrum;
mod sweep;
mod threads;
mod workers;

pub use budget::admit;
pub use certificate::{admit_certificate, certificate, certificate_with};
pub use check::{check, check_with};
pub use classify::{classify, classify_with, is_cheap_to_classify};
pub use compare::{Contender, Contest, compare};
pub use modes::{fit_record, modes, modes_with};
pub use observer::Observer;
pub use product::{product, quotient};
pub use search::{Init, Prove, Search, Shard};
pub use solution::{Eigenpair, Solution};
pub use solve::{solve, solve_with};
pub use spectrum::{
    ComplexEigenpair, RealEigenpair, Spectrum, SpectrumOptions, spectrum, spectrum_with,
};
pub use sweep::{Crossing, Summary, SweepPoint, crossings, sweep};
