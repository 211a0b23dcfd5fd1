//! Generating vectors given by a formula.
//!
//! `nanoexpr` parses and runs the expressions. `arithmetic` says what they mean, and `syntax`
//! finds every fault before the first value is computed.

mod arithmetic;
mod syntax;

use std::fmt;
use std::ops::Range;

use nanoexpr::Program;
use rayon::prelude::*;

use crate::tensor::Shape;
use crate::{Error, Reason, Result};
use arithmetic::{Real, Variables};
use syntax::MAX_DEPTH;

/// Values that one thread computes at a time.
const CHUNK: usize = 4096;
/// The evaluator clears its stack for every value, so ordinary formulas get a short one.
const SHORT_STACK: usize = 32;

/// The entries v_k of a generating vector, as one expression or as a list `[a, b, …]` of them.
///
/// | | |
/// |---|---|
/// | Variables | `k` from 0 to `len` - 1, the order `m`, the dimension `n`, a free parameter `t` |
/// | Constants | `pi`, `e` |
/// | Operators | `+ - * / ^ % !`; `< <= > >= == != && \|\|`, which give 0 or 1; `c ? a : b` |
/// | Functions | `sqrt cbrt exp expm1 log ln log1p log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh abs sign floor ceil round gamma lgamma factorial erf erfc`, and of two arguments `min max pow mod atan2 hypot binomial` |
///
/// `-k^2` is -(k²), `2^3^2` is 2⁹, and `log` is natural. A formula has at most 10,000 characters,
/// with brackets nested at most 64 deep.
///
/// ```
/// use acsa::{Formula, Problem};
///
/// let values = Formula::parse("1/(k+1)^2")?.values(4, 10, 0.0)?;
/// assert_eq!((values.len(), values[1]), (37, 0.25));
/// let problem = Problem::hankel(4, values)?;
///
/// let list = Formula::parse("[t, 0, sqrt(4), 0, t]")?;
/// assert_eq!(list.fixed_len(), Some(5));
/// assert_eq!(list.values(4, 2, 7.0)?, [7.0, 0.0, 2.0, 0.0, 7.0]);
/// # Ok::<(), acsa::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    text: String,
    /// Where each item of a list stands in the text.
    items: Option<Vec<Range<usize>>>,
}

impl Formula {
    /// Reads a formula.
    ///
    /// # Errors
    /// The message shows the place of the fault, and so does [`Reason::Syntax`].
    pub fn parse(text: &str) -> Result<Self> {
        Ok(Self { items: syntax::check(text)?, text: text.to_owned() })
    }

    /// The number of items, if this is a list.
    pub fn fixed_len(&self) -> Option<usize> {
        self.items.as_ref().map(Vec::len)
    }

    /// Whether the values depend on `t`.
    pub fn uses_t(&self) -> bool {
        syntax::words(&self.text).any(|(_, word)| word == "t")
    }

    /// The m(n-1)+1 values, or the items of a list, computed on rayon's current pool.
    ///
    /// # Errors
    /// The order or dimension is out of range, the values do not fit in memory, or one of them is
    /// not finite. [`Reason::NotFinite`] then has the first such k.
    pub fn values(&self, order: usize, dimension: usize, t: f64) -> Result<Vec<f64>> {
        let shape = Shape::new(order, dimension)?;
        let len = self.fixed_len().unwrap_or(shape.hankel_len());
        let mut values = Vec::new();
        if values.try_reserve_exact(len).is_err() {
            let message = format!("there is no memory for the formula's {len} values");
            return Err(Error::input(message).about("dimension"));
        }
        let at = |k: usize| Variables {
            k: k as f64,
            len: len as f64,
            m: order as f64,
            n: dimension as f64,
            t,
        };
        let mut code = Vec::new();
        if let Some(items) = &self.items {
            for (k, item) in items.iter().enumerate() {
                let program = syntax::compile::<MAX_DEPTH>(&self.text, item.clone(), &mut code)?;
                values.push(evaluate(&program, &at(k)));
            }
        } else {
            let text = &self.text;
            let whole = 0..self.text.len();
            let indices = (0..len).into_par_iter().with_min_len(CHUNK);
            if let Ok(program) = syntax::compile::<SHORT_STACK>(text, whole.clone(), &mut code) {
                values.par_extend(indices.map(|k| evaluate(&program, &at(k))));
            } else {
                let program = syntax::compile::<MAX_DEPTH>(text, whole, &mut code)?;
                values.par_extend(indices.map(|k| evaluate(&program, &at(k))));
            }
        }
        match values.iter().position(|value| !value.is_finite()) {
            Some(index) => Err(not_finite(index, values[index])),
            None => Ok(values),
        }
    }
}

/// The text as it was given.
impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

/// A checked formula can fail only by comparing with NaN, and its value is then NaN too.
fn evaluate<const STACK: usize>(program: &Program<Real, STACK>, variables: &Variables) -> f64 {
    let value = program.evaluate(variables);
    value.map_or(f64::NAN, |Real(value)| value)
}

fn not_finite(index: usize, value: f64) -> Error {
    let state = if value.is_nan() { "undefined" } else { "infinite" };
    let hint = if index == 0 { ", and k starts at 0" } else { "" };
    let message = format!("the formula is {state} at k = {index}; values must be finite{hint}");
    let error = Error::input(message).about("formula");
    error.because(Reason::NotFinite { index })
}
