//! `acsa._native`: the library's functions for the Python package, which documents them.
//!
//! Each takes the caller's keywords as a dictionary, and returns the fields of its result.

#![allow(
    clippy::field_reassign_with_default,
    reason = "the library's non-exhaustive structs cannot be written as literals here"
)]

mod errors;
mod fields;
mod input;
mod keywords;
mod observer;
mod worker;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use acsa::{Choice, ErrorKind, ModesOptions, Search, SpectrumOptions, Target, Verdict};
    use acsa::{admit_certificate, certificate_with};
    use numpy::{IntoPyArray, PyArray1};
    use pyo3::prelude::*;
    use pyo3::types::PyDict;

    #[pymodule_export]
    use crate::errors::StoppedError;
    use crate::fields;
    use crate::input::{ProblemInput, filled, record};
    use crate::keywords::Keywords;
    use crate::observer::Recorder;
    use crate::worker::run;

    /// The exit code of a Rust program that panics.
    const PANICKED: u8 = 101;

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }

    #[pyfunction]
    fn solve(keywords: Bound<'_, PyDict>) -> PyResult<Bound<'_, PyDict>> {
        let (py, keywords) = (keywords.py(), Keywords(keywords));
        let input = ProblemInput::read(&keywords)?;
        let mut search = keywords.applied_to(keywords.base_search()?)?;
        let classifies = match keywords.word("classify", &["auto", "always", "never"])? {
            None | Some("auto") => acsa::is_cheap_to_classify(input.shape),
            when => when == Some("always"),
        };
        let recorder = Recorder::for_search(&search, keywords.is_on("trace")?);
        let certifies = keywords.is_on("certificate")?;
        let callback = keywords.callback()?;
        let data = input.load(&search)?;
        search.initial = input.point("initial")?;

        let outcome = run(py, recorder, callback, move |recorder| {
            let problem = data.into_problem()?;
            if certifies {
                admit_certificate(&problem)?;
            }
            let solution = acsa::solve_with(&problem, &search, recorder)?;
            let best = solution.best.as_ref();
            let point_type = best.filter(|_| classifies && !solution.interrupted).map(|best| {
                search.on_threads(|| acsa::classify_with(&problem, &best.eigenvector, recorder))
            });
            let point_type = match point_type {
                Some(Err(error)) if error.kind() != ErrorKind::Cancelled => return Err(error),
                outcome => outcome.and_then(Result::ok).flatten(),
            };
            let certificate = best
                .filter(|_| certifies && !solution.interrupted)
                .map(|best| {
                    search.on_threads(|| {
                        certificate_with(&problem, search.target, best.eigenvalue, recorder)
                    })
                })
                .transpose()?;
            let rows = recorder.rows(&solution)?;
            Ok(fields::Solved {
                shape: problem.shape(),
                kind: problem.kind(),
                search,
                solution,
                point_type,
                certificate,
                rows,
            })
        })?;
        fields::solution(py, outcome)
    }

    #[pyfunction]
    fn check(keywords: Bound<'_, PyDict>) -> PyResult<Bound<'_, PyDict>> {
        let (py, keywords) = (keywords.py(), Keywords(keywords));
        let input = ProblemInput::read(&keywords)?;
        let mut search = keywords.applied_to(keywords.base_search()?.for_witness(input.shape))?;
        let (recorder, callback) = (Recorder::for_search(&search, false), keywords.callback()?);
        let data = input.load(&search)?;
        search.initial = input.point("initial")?;
        let certifies = keywords.is_on("certificate")?;
        let (answer, certificate) = run(py, recorder, callback, move |recorder| {
            let problem = data.into_problem()?;
            if certifies {
                admit_certificate(&problem)?;
            }
            let answer = acsa::check_with(&problem, &search, recorder)?;
            let shift = match answer.verdict {
                Verdict::NotSemidefinite => answer.upper_bound,
                _ => 0.0,
            };
            let certify = || certificate_with(&problem, Target::Min, shift, recorder);
            Ok((answer, certifies.then(|| search.on_threads(certify)).transpose()?))
        })?;
        fields::definiteness(py, answer, certificate)
    }

    #[pyfunction]
    fn spectrum(keywords: Bound<'_, PyDict>) -> PyResult<Bound<'_, PyDict>> {
        let (py, keywords) = (keywords.py(), Keywords(keywords));
        let input = ProblemInput::read(&keywords)?;
        let search = keywords.applied_to(Search::default())?;
        let mut options = SpectrumOptions::default();
        options.complex = keywords.is_on("complex")?;
        (options.count, options.threads) = (keywords.count("count")?, search.threads);
        let (complex, callback) = (options.complex, keywords.callback()?);
        let data = input.load_for_products(&search)?;
        let spectrum = run(py, Recorder::default(), callback, move |recorder| {
            acsa::spectrum_with(&data.into_problem()?, &options, recorder)
        })?;
        fields::spectrum(py, spectrum, input.shape.dimension, complex)
    }

    #[pyfunction]
    fn modes(keywords: Bound<'_, PyDict>) -> PyResult<Bound<'_, PyDict>> {
        let (py, keywords) = (keywords.py(), Keywords(keywords));
        let mut options = ModesOptions::default();
        (options.rank, options.threads) = (keywords.count("rank")?, keywords.count("threads")?);
        options.offset = keywords.is_on("offset")?;
        options.noise = keywords.choice("noise")?;
        options.shape = keywords.choice("shape")?.unwrap_or(options.shape);
        options.band = keywords.range("band")?;
        let record = record(&keywords)?;
        let filled = filled(&keywords, &record)?;
        let (found, record) =
            run(py, Recorder::default(), keywords.callback()?, move |recorder| {
                match acsa::fit_record(&record, &options, recorder) {
                    Err(error) if error.parameter() == Some("vector") => Err(error.about("series")),
                    found => Ok((found?, record)),
                }
            })?;
        fields::modes(py, &found, filled.unwrap_or(record))
    }

    #[pyfunction]
    fn classify(keywords: Bound<'_, PyDict>) -> PyResult<Option<&'static str>> {
        let point_type =
            at_point(keywords, |problem, x, recorder| acsa::classify_with(problem, x, recorder))?;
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
        work: fn(&acsa::Problem, &[f64], &Recorder) -> acsa::Result<T>,
    ) -> PyResult<T> {
        let (py, keywords) = (keywords.py(), Keywords(keywords));
        let input = ProblemInput::read(&keywords)?;
        let search = keywords.applied_to(Search::default())?;
        let data = input.load_for_products(&search)?;
        let x = input.point("x")?.unwrap_or_default();
        run(py, Recorder::default(), None, move |recorder| {
            let problem = data.into_problem()?;
            // Rayon's global pool would have no threads in a child process after a fork.
            search.on_threads(|| work(&problem, &x, recorder))
        })
    }

    #[pyfunction]
    fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| std::panic::catch_unwind(|| acsa::main_with(arguments)).unwrap_or(PANICKED))
    }
}
