//! What the operators and names of a formula mean.

use std::cmp::Ordering;
use std::f64::consts::{E, PI};

use nanoexpr::{Context, ErrorKind, Number};

/// IEEE arithmetic, in which a part may overflow: `1/2^k` and `1/k!` go to zero.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Real(pub f64);

type Computed<T> = Result<T, ErrorKind>;

impl Number for Real {
    fn parse(literal: &str) -> Option<Self> {
        let value: f64 = literal.parse().ok()?;
        value.is_finite().then_some(Self(value))
    }

    fn add(self, other: Self) -> Computed<Self> {
        Ok(Self(self.0 + other.0))
    }

    fn subtract(self, other: Self) -> Computed<Self> {
        Ok(Self(self.0 - other.0))
    }

    fn multiply(self, other: Self) -> Computed<Self> {
        Ok(Self(self.0 * other.0))
    }

    fn divide(self, other: Self) -> Computed<Self> {
        Ok(Self(self.0 / other.0))
    }

    fn remainder(self, other: Self) -> Computed<Self> {
        Ok(Self(modulo(self.0, other.0)))
    }

    fn power(self, other: Self) -> Computed<Self> {
        Ok(Self(self.0.powf(other.0)))
    }

    fn negate(self) -> Computed<Self> {
        Ok(Self(-self.0))
    }

    fn compare(self, other: Self) -> Computed<Ordering> {
        self.0.partial_cmp(&other.0).ok_or(ErrorKind::Domain)
    }

    fn from_bool(value: bool) -> Computed<Self> {
        Ok(Self(f64::from(value)))
    }

    fn factorial(self) -> Computed<Self> {
        Ok(Self(factorial(self.0)))
    }
}

#[derive(Default)]
pub(super) struct Variables {
    pub k: f64,
    pub len: f64,
    pub m: f64,
    pub n: f64,
    pub t: f64,
}

impl Context<Real> for Variables {
    fn variable(&self, name: &str) -> Option<Real> {
        Some(Real(match name {
            "k" => self.k,
            "len" => self.len,
            "m" => self.m,
            "n" => self.n,
            "t" => self.t,
            "pi" => PI,
            "e" => E,
            _ => return None,
        }))
    }

    fn call(&self, name: &str, arguments: &[Real]) -> Option<Computed<Real>> {
        let value = match *arguments {
            [Real(x)] => unary(name)?(x),
            [Real(x), Real(y)] => binary(name)?(x, y),
            _ => return None,
        };
        Some(Ok(Real(value)))
    }
}

/// The number of arguments, if `name` is a function.
pub(super) fn arity(name: &str) -> Option<usize> {
    unary(name).map(|_| 1).or(binary(name).map(|_| 2))
}

fn unary(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sqrt" => f64::sqrt,
        "cbrt" => f64::cbrt,
        "exp" => f64::exp,
        "expm1" => f64::exp_m1,
        "log" | "ln" => f64::ln,
        "log1p" => f64::ln_1p,
        "log2" => f64::log2,
        "log10" => f64::log10,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        "sinh" => f64::sinh,
        "cosh" => f64::cosh,
        "tanh" => f64::tanh,
        "asinh" => f64::asinh,
        "acosh" => f64::acosh,
        "atanh" => f64::atanh,
        "abs" => f64::abs,
        "sign" => |x| if x == 0.0 { 0.0 } else { x.signum() },
        "floor" => f64::floor,
        "ceil" => f64::ceil,
        "round" => f64::round,
        "gamma" => libm::tgamma,
        "lgamma" => libm::lgamma,
        "factorial" => factorial,
        "erf" => libm::erf,
        "erfc" => libm::erfc,
        _ => return None,
    })
}

fn binary(name: &str) -> Option<fn(f64, f64) -> f64> {
    Some(match name {
        // Unlike `f64::min` and `f64::max`, these do not hide a NaN.
        "min" => |x, y| if x < y || x.is_nan() { x } else { y },
        "max" => |x, y| if x > y || x.is_nan() { x } else { y },
        "pow" => f64::powf,
        "mod" => modulo,
        "atan2" => f64::atan2,
        "hypot" => f64::hypot,
        "binomial" => binomial,
        _ => return None,
    })
}

/// The remainder with the divisor's sign, as in MATLAB, Python and R.
fn modulo(x: f64, y: f64) -> f64 {
    let rest = x % y;
    if rest != 0.0 && (rest < 0.0) != (y < 0.0) { rest + y } else { rest }
}

fn factorial(x: f64) -> f64 {
    libm::tgamma(x + 1.0)
}

/// x(x-1)…(x-j+1)/j! for a whole j.
fn binomial(x: f64, j: f64) -> f64 {
    if j.fract() != 0.0 || x.is_nan() {
        return f64::NAN;
    }
    let is_count = x >= 0.0 && x.fract() == 0.0;
    let j = if is_count { j.min(x - j) } else { j };
    if j < 0.0 {
        return 0.0;
    }
    // Past this many factors a count has overflowed, and any other x is better served by Γ.
    const MOST_FACTORS: f64 = 600.0;
    if j <= MOST_FACTORS {
        return (0..j as u32).map(f64::from).fold(1.0, |product, i| {
            let next = product * (x - i) / (i + 1.0);
            match next.is_finite() {
                true => next,
                false => product / (i + 1.0) * (x - i),
            }
        });
    }
    // C(x, j) = (-1)^j C(j-x-1, j) keeps a negative x away from the poles of Γ.
    let (x, sign) = match x < 0.0 {
        true => (j - x - 1.0, (-1f64).powf(j)),
        false => (x, 1.0),
    };
    let [(top, top_sign), (rest, rest_sign)] = [x + 1.0, x - j + 1.0].map(libm::lgamma_r);
    sign * f64::from(top_sign * rest_sign) * (top - rest - libm::lgamma(j + 1.0)).exp()
}
