//! `acsa._native`: the library's functions for the Python package, which documents them.
//!
//! Each takes the caller's keywords as a dictionary, and returns the fields of its result.

#![allow(
    clippy::field_reassign_with_default,
    reason = "a customer cannot write the library's non-exhaustive structs as literals"
)]

mod errors;
mod fields;
mod keywords;
mod pose;
mod watch;
mod worker;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use acsa::{Choice, ErrorKind, Search, SpectrumOptions};
    use numpy::{IntoPyArray, PyArray1};
    use pyo3::prelude::*;
    use pyo3::types::PyDict;

    #[pymodule_export]
    use crate::errors::StoppedError;
    use crate::fields;
    use crate::keywords::Keywords;
    use crate::pose::Outline;
    use crate::watch::Watch;
    use crate::worker::run;

    /// Up to this length of v, `classify="auto"` finds the type, as the command line does.
    const CHEAP_TO_CLASSIFY: usize = 100_000;
    /// The exit code of a Rust program that panics.
    const PANICKED: u8 = 101;

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }

    #[pyfunction]
    fn solve(keywords: Bound<'_, PyDict>) -> PyResult<Bound<'_, PyDict>> {
        let (py, keywords) = (keywords.py(), Keywords(keywords));
        let outline = Outline::read(&keywords)?;
        let mut search = keywords.applied_to(keywords.base_search()?)?;
        let classifies = match keywords.word("classify", &["auto", "always", "never"])? {
            None | Some("auto") => outline.shape.hankel_len() <= CHEAP_TO_CLASSIFY,
            when => when == Some("always"),
        };
        let watch = Watch::of_starts(&search, keywords.switch("trace")? == Some(true));
        let callback = keywords.callback()?;
        let data = outline.load(&search)?;
        search.initial = outline.point("initial")?;

        let outcome = run(py, watch, callback, move |watch| {
            let problem = data.into_problem()?;
            let solution = acsa::solve_with(&problem, &search, watch)?;
            let best = solution.best.as_ref();
            let point_type = best
                .filter(|_| classifies && !solution.interrupted)
                .map(|best| {
                    search.on_threads(|| acsa::classify_with(&problem, &best.eigenvector, watch))
                });
            let point_type = match point_type {
                Some(Err(error)) if error.kind() != ErrorKind::Cancelled => return Err(error),
                outcome => outcome.and_then(Result::ok).flatten(),
            };
            let steps = watch.steps(&solution)?;
            Ok(fields::Solved {
                shape: problem.shape(),
                kind: problem.kind(),
                search,
                solution,
                point_type,
                steps,
            })
        })?;
        fields::solution(py, outcome)
    }

    #[pyfunction]
    fn check(keywords: Bound<'_, PyDict>) -> PyResult<Bound<'_, PyDict>> {
        let (py, keywords) = (keywords.py(), Keywords(keywords));
        let outline = Outline::read(&keywords)?;
        let mut search = keywords.applied_to(keywords.base_search()?.for_witness(outline.shape))?;
        let (watch, callback) = (Watch::of_starts(&search, false), keywords.callback()?);
        let data = outline.load(&search)?;
        search.initial = outline.point("initial")?;
        let answer = run(py, watch, callback, move |watch| {
            acsa::check_with(&data.into_problem()?, &search, watch)
        })?;
        fields::definiteness(py, answer)
    }

    #[pyfunction]
    fn spectrum(keywords: Bound<'_, PyDict>) -> PyResult<Bound<'_, PyDict>> {
        let (py, keywords) = (keywords.py(), Keywords(keywords));
        let outline = Outline::read(&keywords)?;
        let search = keywords.applied_to(Search::default())?;
        let mut options = SpectrumOptions::default();
        options.complex = keywords.switch("complex")?.unwrap_or(options.complex);
        options.threads = search.threads;
        let (complex, callback) = (options.complex, keywords.callback()?);
        let data = outline.load_for_products(&search)?;
        let spectrum = run(py, Watch::default(), callback, move |watch| {
            acsa::spectrum_with(&data.into_problem()?, &options, watch)
        })?;
        fields::spectrum(py, spectrum, outline.shape.dimension, complex)
    }

    #[pyfunction]
    fn classify(keywords: Bound<'_, PyDict>) -> PyResult<Option<&'static str>> {
        let point_type = at_point(keywords, |problem, x, watch| {
            acsa::classify_with(problem, x, watch)
        })?;
        Ok(point_type.map(Choice::name))
    }

    #[pyfunction]
    fn product(keywords: Bound<'_, PyDict>) -> PyResult<Bound<'_, PyArray1<f64>>> {
        let py = keywords.py();
        let product = at_point(keywords, |problem, x, _| acsa::product(problem, x))?;
        Ok(product.into_pyarray(py))
    }

    /// Runs `work` on the problem and the vector `x`.
    fn at_point<T: Send + 'static>(
        keywords: Bound<'_, PyDict>,
        work: fn(&acsa::Problem, &[f64], &Watch) -> acsa::Result<T>,
    ) -> PyResult<T> {
        let (py, keywords) = (keywords.py(), Keywords(keywords));
        let outline = Outline::read(&keywords)?;
        let search = keywords.applied_to(Search::default())?;
        let data = outline.load_for_products(&search)?;
        let x = outline.point("x")?.unwrap_or_default();
        run(py, Watch::default(), None, move |watch| {
            let problem = data.into_problem()?;
            // Rayon's global pool would have no threads in a child process after a fork.
            search.on_threads(|| work(&problem, &x, watch))
        })
    }

    #[pyfunction]
    fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| std::panic::catch_unwind(|| acsa::main_with(arguments)).unwrap_or(PANICKED))
    }
}
