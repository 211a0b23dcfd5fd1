//! The caller's keyword arguments. One that is `None` leaves the library's default.

use std::ops::RangeInclusive;

use acsa::{Choice, Search, Shard};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// Every whole float below this is exactly the number that was written.
const EXACT_FLOATS: f64 = (1_u64 << 53) as f64;

pub struct Keywords<'py>(pub Bound<'py, PyDict>);

impl<'py> Keywords<'py> {
    pub fn get(&self, name: &str) -> PyResult<Option<Bound<'py, PyAny>>> {
        Ok(self.0.get_item(name)?.filter(|value| !value.is_none()))
    }

    /// The search before any keyword is applied. A given point is the only start.
    pub fn base_search(&self) -> PyResult<Search> {
        let mut search = Search::default();
        if self.get("initial")?.is_some() {
            search.starts = 1;
        }
        Ok(search)
    }

    /// `search` with every given keyword but `initial`, whose length depends on the tensor.
    pub fn applied_to(&self, mut search: Search) -> PyResult<Search> {
        macro_rules! apply {
            ($($reader:ident: $($field:ident)+;)+) => {$($(
                if let Some(value) = self.$reader(stringify!($field))? {
                    search.$field = value;
                }
            )+)+};
        }
        apply! {
            choice: target method init stop prove;
            real: eta beta alpha_max tol;
            count: starts seed max_iter;
            switch: dense;
        }
        search.threads = self.count("threads")?.or(search.threads);
        search.shard = self.shard()?.or(search.shard);
        Ok(search)
    }

    pub fn callback(&self) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.typed("callback", "a function", |value| value.is_callable().then(|| value.clone()))
    }

    pub fn is_on(&self, name: &str) -> PyResult<bool> {
        Ok(self.switch(name)? == Some(true))
    }

    fn switch(&self, name: &str) -> PyResult<Option<bool>> {
        self.typed(name, "True or False", |value| value.extract().ok())
    }

    pub fn choice<T: Choice>(&self, name: &str) -> PyResult<Option<T>> {
        Ok(self.word(name, T::NAMES)?.and_then(T::named))
    }

    pub fn word(&self, name: &str, words: &[&'static str]) -> PyResult<Option<&'static str>> {
        let find = |text: String| {
            let word = words.iter().find(|word| word.eq_ignore_ascii_case(&text));
            word.copied().ok_or_else(|| refusal(name, &format!("one of {words:?}"), &text))
        };
        self.text(name)?.map(find).transpose()
    }

    /// A whole number, which may be written as `1e6`.
    pub fn count<T: TryFrom<u64>>(&self, name: &str) -> PyResult<Option<T>> {
        let read = |value: &Bound<'py, PyAny>| {
            let number = number(value)?;
            let is_whole = number.fract() == 0.0 && (0.0..EXACT_FLOATS).contains(&number);
            let whole = value.extract().ok().or(is_whole.then_some(number as u64));
            let count = whole.and_then(|whole| T::try_from(whole).ok());
            Some(count.ok_or_else(|| refusal(name, "a whole number from 0 to 2**64 - 1", value)))
        };
        self.typed(name, "a whole number", read)?.transpose()
    }

    pub fn real(&self, name: &str) -> PyResult<Option<f64>> {
        self.typed(name, "a real number", number)
    }

    pub fn text(&self, name: &str) -> PyResult<Option<String>> {
        self.typed(name, "a string", |value| value.extract().ok())
    }

    /// Two numbers, of which the first is the lower.
    pub fn range(&self, name: &str) -> PyResult<Option<RangeInclusive<f64>>> {
        self.typed(name, "a pair of numbers", |value| {
            let [low, high]: [Bound<'py, PyAny>; 2] = value.extract().ok()?;
            Some(number(&low)?..=number(&high)?)
        })
    }

    fn shard(&self) -> PyResult<Option<Shard>> {
        let parse = |text: String| {
            Shard::parse(&text).ok_or_else(|| refusal("shard", "\"I/N\" with 1 ≤ I ≤ N", &text))
        };
        self.text("shard")?.map(parse).transpose()
    }

    /// The keyword as `read` converts it. A `None` from `read` means that its type is wrong.
    fn typed<T>(
        &self,
        name: &str,
        expected: &str,
        read: impl FnOnce(&Bound<'py, PyAny>) -> Option<T>,
    ) -> PyResult<Option<T>> {
        let Some(value) = self.get(name)? else {
            return Ok(None);
        };
        match read(&value) {
            None => Err(PyTypeError::new_err(format!(
                "{name} must be {expected}, not {}",
                value.get_type().name()?
            ))),
            read => Ok(read),
        }
    }
}

/// A real number. `float()` would also accept `True` and NumPy's complex numbers.
fn number(value: &Bound<'_, PyAny>) -> Option<f64> {
    let real = value.py().import("numbers").ok()?.getattr("Real").ok()?;
    let is_number = value.is_instance(&real).ok()? && value.extract::<bool>().is_err();
    is_number.then(|| value.extract().unwrap_or(f64::INFINITY))
}

fn refusal(name: &str, allowed: &str, value: &dyn std::fmt::Debug) -> PyErr {
    PyValueError::new_err(format!("{name} must be {allowed}, not {value:?}"))
}
