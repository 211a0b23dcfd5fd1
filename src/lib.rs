//! Eigenvalues of large Hankel tensors.
//!
//! A Hankel tensor of order m and dimension n has entries `v[i₁ + … + iₘ]`, so a generating vector
//! of m(n-1)+1 numbers holds all n^m of them, and its products with a vector cost two FFTs. This
//! crate finds the extreme solutions of H x^(m-1) = λ B x^(m-1) with the curvilinear search of
//! Chen, Qi and Wang, "Computing Eigenvalues of Large Scale Hankel Tensors", and with its rivals.
//!
//! ```
//! use acsa::{Method, PointType, Problem, Search, Target};
//!
//! // The Hilbert tensor with m = 4 and n = 1000.
//! let vector = (1..=4 * 999 + 1).map(|k| 1.0 / f64::from(k)).collect();
//! let problem = Problem::hankel(4, vector)?;
//!
//! let mut search = Search::default();
//! search.target = Target::Max;
//! search.method = Method::Lbfgs;
//! search.starts = 10;
//!
//! let best = acsa::solve(&problem, &search)?.best.expect("a start converged");
//! assert!((best.eigenvalue - 600.49998).abs() < 1e-5);
//! assert_eq!(acsa::classify(&problem, &best.eigenvector)?, Some(PointType::Max));
//! # Ok::<(), acsa::Error>(())
//! ```
//!
//! | Function | Question |
//! |---|---|
//! | [`solve`] | What is the smallest or largest eigenvalue? |
//! | [`classify`] | Is this eigenvector a minimum, a maximum or a saddle? |
//! | [`check`] | Is the tensor positive semidefinite? |
//! | [`spectrum`] | What are all the real eigenpairs of a small or low-rank tensor? |
//! | [`certificate`] | How can someone else check that answer? |
//! | [`modes()`] | Which frequencies and decay rates make up a series? |
//! | [`compare`] | Which method does best from the same starts? |
//! | [`sweep`], [`crossings`] | How does the eigenvalue depend on a parameter, and where is it 0? |
//! | [`product`] | What is H x^(m-1)? |
//!
//! A tensor comes from [`Problem`], [`families`] or [`files`]. The first six functions have a twin,
//! such as [`solve_with`], that takes an [`Observer`] to follow the work and cancel it.
//!
//! The default feature `terminal` builds the `acsa` program. With `default-features = false` the
//! library has no terminal dependencies.

mod analysis;
mod anderson;
mod choice;
mod error;
pub mod files;
mod formula;
mod lanczos;
mod memory;
mod modes;
mod notice;
mod progress;
mod record;
mod rounding;
mod run;
mod solver;
mod tensor;
mod vector;

#[cfg(feature = "terminal")]
mod app;

pub use analysis::{Certificate, Definiteness, Extreme, Found, PointType, Rate, Untried, Verdict};
#[cfg(feature = "terminal")]
pub use app::{main, main_with};
pub use choice::Choice;
pub use error::{Column, Error, ErrorKind, Reason, Result};
pub use formula::Formula;
pub use modes::{Cluster, Mode, ModeShape, Modes, ModesOptions, Noise, NoiseModel, Resonance};
pub use notice::{Change, Notice, Remedy};
pub use record::{Record, Times};
pub use run::{
    ComplexEigenpair, Contender, Contest, Crossing, Eigenpair, Init, Observer, Prove,
    RealEigenpair, Search, Shard, Solution, Spectrum, SpectrumOptions, Summary, SweepPoint, admit,
    admit_certificate, certificate, certificate_with, check, check_with, classify, classify_with,
    compare, crossings, fit_record, is_cheap_to_classify, modes, modes_with, product, quotient,
    solve, solve_with, spectrum, spectrum_with, sweep,
};
pub use solver::{Curve, Iterate, Method, Snapshot, Start, Status, Stop, Target, Trace};
pub use tensor::{Kind, Problem, Shape, SymmetricTensor, families};

/// The same `cases` of a property test on every run.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExample;

/// The program compiles as a crate of its own, so it uses nothing but the public API.
///
/// ```no_run,standalone_crate
/// use acsa::*;
///
/// #[path = "app/mod.rs"]
/// mod app;
///
/// fn main() {
///     app::main();
/// }
/// ```
#[cfg(all(doctest, feature = "terminal"))]
struct ProgramUsesThePublicApi;
