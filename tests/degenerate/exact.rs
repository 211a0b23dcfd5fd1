//! The real roots of polynomials with integer coefficients, in exact arithmetic.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{Float, Signed, ToPrimitive, Zero};

/// A point t is held as the integer t · 2^BITS.
const BITS: usize = 256;

/// The integers `values` · 2^shift, and that shift.
pub fn integers(values: &[f64]) -> (Vec<BigInt>, usize) {
    let parts = || values.iter().map(|value| value.integer_decode());
    let lowest = parts()
        .filter(|&(mantissa, _, _)| mantissa != 0)
        .map(|(mantissa, exponent, _)| i32::from(exponent) + mantissa.trailing_zeros() as i32)
        .fold(0, i32::min);
    let integer = |(mantissa, exponent, sign): (u64, i16, i8)| {
        let signed = BigInt::from(mantissa) * sign;
        match i32::from(exponent) - lowest {
            up @ 0.. => signed << up,
            down => signed >> -down,
        }
    };
    (parts().map(integer).collect(), -lowest as usize)
}

/// `integer` / 2^`shift`, to within an ulp.
fn real(integer: &BigInt, shift: usize) -> f64 {
    let dropped = integer.bits().saturating_sub(64);
    let exponent = dropped as i32 - shift as i32;
    let leading = (integer >> dropped).to_f64().unwrap();
    leading * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2)
}

/// Coefficients from the constant one up, the last of them not zero.
#[derive(Clone)]
pub struct Polynomial(Vec<BigInt>);

impl Polynomial {
    pub fn new(coefficients: impl IntoIterator<Item = BigInt>) -> Self {
        let mut coefficients = Vec::from_iter(coefficients);
        while coefficients.last().is_some_and(Zero::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    /// t^`power` · self - `other`.
    pub fn raised_minus(&self, power: usize, other: &Self) -> Self {
        let mut terms = [&vec![BigInt::ZERO; power][..], &self.0].concat();
        terms.resize(terms.len().max(other.0.len()), BigInt::ZERO);
        terms.iter_mut().zip(&other.0).for_each(|(a, b)| *a -= b);
        Self::new(terms)
    }

    fn times(&self, factor: &BigInt) -> Self {
        Self::new(self.0.iter().map(|term| term * factor))
    }

    fn derivative(&self) -> Self {
        Self::new(self.0.iter().enumerate().skip(1).map(|(k, term)| term * k))
    }

    fn without_content(self) -> Self {
        let content = self.0.iter().fold(BigInt::ZERO, |gcd, term| gcd.gcd(term));
        Self::new(self.0.iter().map(|term| term / &content))
    }

    /// Positive multiples of the negated quotient and the negated remainder.
    fn negated_division(&self, divisor: &Self) -> (Self, Self) {
        let lead = divisor.0.last().unwrap();
        let mut quotient = Self(Vec::new());
        let mut rest = self.times(&BigInt::from(-1));
        while let Some(power) = rest.0.len().checked_sub(divisor.0.len()) {
            let factor = -rest.0.last().unwrap() * lead.signum();
            let scale = -lead.abs();
            quotient = Self(vec![-&factor]).raised_minus(power, &quotient.times(&scale));
            rest = (divisor.times(&factor)).raised_minus(power, &rest.times(&scale));
        }
        (quotient.without_content(), rest.without_content())
    }

    /// Its last member is the greatest common divisor with the derivative.
    fn sturm_sequence(&self) -> Vec<Self> {
        let mut sequence = vec![self.clone()];
        let mut next = self.derivative();
        while !next.0.is_empty() {
            let (_, remainder) = sequence.last().unwrap().negated_division(&next);
            sequence.push(std::mem::replace(&mut next, remainder));
        }
        sequence
    }

    /// The value at a point, times 2^(BITS · degree).
    fn scaled_value(&self, point: &BigInt) -> BigInt {
        let terms = self.0.iter().rev().enumerate();
        terms.fold(BigInt::ZERO, |sum, (k, term)| sum * point + (term << (BITS * k)))
    }

    /// The value at a point, over 2^`shift`.
    pub fn value(&self, point: &BigInt, shift: usize) -> f64 {
        let degree = self.0.len().saturating_sub(1);
        real(&self.scaled_value(point), BITS * degree + shift)
    }

    /// A point within 2^-BITS of each distinct root in (-2, 2]. The zero polynomial has the root 0.
    pub fn roots(&self) -> Vec<BigInt> {
        if self.0.is_empty() {
            return vec![BigInt::ZERO];
        }
        let (square_free, _) = self.negated_division(self.sturm_sequence().last().unwrap());
        let sequence = square_free.sturm_sequence();
        let sign_changes = |point: &BigInt| {
            let signs = sequence.iter().map(|p| p.scaled_value(point).sign());
            let mut signs: Vec<_> = signs.filter(|&sign| sign != Sign::NoSign).collect();
            signs.dedup();
            signs.len() - 1
        };
        let end = BigInt::from(2) << BITS;
        let mut intervals = vec![(-&end, end)];
        let mut roots = Vec::new();
        while let Some((low, high)) = intervals.pop() {
            let middle: BigInt = (&low + &high) >> 1;
            match sign_changes(&low) - sign_changes(&high) {
                0 => {}
                count if count == 1 || middle == low => roots.push(square_free.bisect(low, high)),
                _ => intervals.extend([(low, middle.clone()), (middle, high)]),
            }
        }
        roots
    }

    /// The one simple root in (`low`, `high`].
    fn bisect(&self, mut low: BigInt, mut high: BigInt) -> BigInt {
        let above = self.scaled_value(&high).sign();
        while above != Sign::NoSign && &low + 1 < high {
            let middle: BigInt = (&low + &high) >> 1;
            match self.scaled_value(&middle).sign() {
                Sign::NoSign => return middle,
                sign if sign == above => high = middle,
                _ => low = middle,
            }
        }
        high
    }
}

/// det(λI - A) for the Hankel matrix of `vector`, by the recurrence of Faddeev and LeVerrier.
pub fn characteristic_coefficients(vector: &[BigInt]) -> Vec<BigInt> {
    let n = vector.len().div_ceil(2);
    let mut coefficients = vec![BigInt::from(1)];
    let mut matrix = vec![BigInt::ZERO; n * n];
    for step in 1..=n {
        (0..n).for_each(|i| matrix[i * (n + 1)] += &coefficients[step - 1]);
        let entry = |at: usize| (0..n).map(|k| &vector[at / n + k] * &matrix[k * n + at % n]).sum();
        matrix = (0..n * n).map(entry).collect();
        coefficients.push(-matrix.iter().step_by(n + 1).sum::<BigInt>() / step);
    }
    coefficients.reverse();
    coefficients
}
