//! Rigorous values of H x^m.
//!
//! They hold for the stored tensor, and for every tensor whose entries differ from it by a relative
//! half ulp.

use crate::analysis::sums::pairwise;
use crate::rounding::{DoubleDouble, UNDERFLOW_ERROR, UNIT_ROUNDOFF, inflated};
use crate::solver::Point;
use crate::tensor::{Shape, Tensor};
use crate::vector::BLOCK;

/// Direct convolution takes (mn)²/2 operations; past this mn the transform takes over.
const MAX_DIRECT_LENGTH: usize = 2048;

/// The numbers within `radius` of `centre`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Enclosure {
    pub centre: f64,
    pub radius: f64,
}

impl Enclosure {
    /// Encloses the quotient by a `divisor` that is surely positive.
    ///
    /// If a is within r of c, and b within s of d, then |a/b - c/d| ≤ (r + |c/d| s) / (d - s).
    /// Computing c/d rounds once more.
    pub fn over(self, divisor: Self) -> Option<Self> {
        let centre = self.centre / divisor.centre;
        let least = divisor.centre - divisor.radius;
        let radius =
            (self.radius + centre.abs() * divisor.radius) / least + UNIT_ROUNDOFF * centre.abs();
        (least > 0.0).then(|| Self { centre, radius: inflated(radius) })
    }
}

/// Encloses f at a unit point from its products, and bounds the exact residual of a Z-eigenpair
/// there. It does not cover a general B, and the terms of B x^m must not be negative.
///
/// f is x·h / B x^m, where h is the computed H x^(m-1). The radius has three parts.
/// - Each entry of h errs by at most `entry`, so x·h errs by ‖x‖₁·`entry`.
/// - An inner product adds at most a block of terms in turn, and then a tree of depth below 32. So
///   it errs by `summing` times the sum of its terms' sizes, which is at most ‖h‖ by Cauchy-Schwarz.
/// - B x^m has no cancellation. As Σ xᵢ^m it errs by `summing` + (m - 1) u relatively, and as ‖x‖^m
///   by m/2 times `summing`. With the few roundings of the quotient, both are below m·`summing`.
///
/// The computed residual is h - f x. It errs by √n·`entry` through h, and by the radius through f
/// and the subtraction.
pub(crate) fn enclose(point: &mut Point) -> (Enclosure, f64) {
    let entry = point.entry_error_bound();
    let (order, n) = (point.objective.shape.order as f64, point.x.len());
    let x = &point.x[..];
    let length = pairwise(0..n, &|i| x[i].abs());
    let summing = (n.min(BLOCK) + 32) as f64 * UNIT_ROUNDOFF;
    let in_sums = summing * (point.product_norm() + order * point.dots.ax.abs());
    let radius = inflated(length * entry + in_sums) / point.dots.bx;
    let residual = inflated(point.residual_norm + (n as f64).sqrt() * entry + radius);
    (Enclosure { centre: point.value(), radius }, residual)
}

/// Encloses Σ xᵢ^m / ‖x‖^m, for an even m and an x whose norm is close to 1.
pub(super) fn power_sum(x: &[f64], order: usize) -> Enclosure {
    let sum = |exponent: usize| x.iter().map(|x| x.powi(exponent as i32)).sum::<f64>();
    let centre = sum(order) / sum(2).powi(order as i32 / 2);
    // No term is negative. With n terms, the numerator rounds fewer than m + n times. ‖x‖² rounds
    // n times, so its power errs by fewer than (n + 1) m/2 units, and the quotient by one more.
    let roundings = (order + 1) * (x.len() + 2);
    Enclosure { centre, radius: inflated(roundings as f64 * UNIT_ROUNDOFF * centre) }
}

/// A tensor times a power of two, so that its largest entry is about 1.
pub(crate) struct Scaled<'a> {
    pub tensor: &'a Tensor,
    pub scale: f64,
}

impl Scaled<'_> {
    /// The rounding of an entry that was subnormal, which is not relative to its size.
    pub fn absolute_error(&self) -> f64 {
        0.0_f64.next_up() * self.scale + UNDERFLOW_ERROR
    }

    /// Encloses H x^m / ‖x‖^m, for an x whose norm is close to 1. The error is relative to the
    /// terms of the sum, however graded they are. `None` if the sum is too long.
    pub fn quotient(&self, x: &[f64]) -> Option<Enclosure> {
        self.quotient_at(0, x)
    }

    /// The same for a Hankel tensor, where `x` begins at the coordinate `offset` and is padded with
    /// zeros. A dense tensor takes only a whole x.
    pub fn quotient_at(&self, offset: usize, x: &[f64]) -> Option<Enclosure> {
        let order = self.tensor.shape().order;
        let form = match self.tensor {
            Tensor::Hankel(_) => self.hankel_form(offset, x)?,
            Tensor::Dense(_) => self.dense_form(x),
        };
        // Bounds Σ|x_i ... x_k|, by which an absolute error in every entry is multiplied.
        let spread = x.iter().map(|x| x.abs()).sum::<f64>().powi(order as i32);
        let divisor = DoubleDouble::dot(x, x).high.sqrt().powi(order as i32);
        // ‖x‖ errs by two units of roundoff, so ‖x‖^m errs by 2m. Computing the power adds at most
        // m more, and the division one, so 4m covers them all.
        let division = 4.0 * order as f64 * UNIT_ROUNDOFF * form.centre.abs();
        Some(Enclosure {
            centre: form.centre / divisor,
            radius: inflated((form.radius + self.absolute_error() * spread + division) / divisor),
        })
    }

    fn scaled(&self, values: &[f64]) -> Vec<f64> {
        values.iter().map(|value| self.scale * value).collect()
    }

    fn hankel_form(&self, offset: usize, x: &[f64]) -> Option<Enclosure> {
        let order = self.tensor.shape().order;
        // Zeros at the ends of x leave a smaller Hankel tensor.
        let first = x.iter().position(|&x| x != 0.0).unwrap_or(0);
        let last = x.iter().rposition(|&x| x != 0.0).unwrap_or(0);
        let window = &self.tensor.values()[order * (offset + first)..=order * (offset + last)];
        (window.len() <= MAX_DIRECT_LENGTH)
            .then(|| convolved_form(order, &self.scaled(window), &x[first..=last]))
    }

    fn dense_form(&self, x: &[f64]) -> Enclosure {
        let Shape { order, dimension } = self.tensor.shape();
        let absolute = |fibre: &[f64]| fibre.iter().zip(x).map(|(a, x)| (a * x).abs()).sum::<f64>();
        let fibres =
            || self.tensor.values().chunks_exact(dimension).map(|fibre| self.scaled(fibre));
        let mut sums: Vec<_> = fibres().map(|fibre| DoubleDouble::dot(&fibre, x)).collect();
        let mut sizes: Vec<_> = fibres().map(|fibre| absolute(&fibre)).collect();
        for _ in 1..order {
            sums = sums.chunks_exact(dimension).map(|fibre| DoubleDouble::dot(fibre, x)).collect();
            sizes = sizes.chunks_exact(dimension).map(absolute).collect();
        }
        // A term passes through n sums for each index. Half an ulp in each entry moves the form by
        // u times the sum of its terms' sizes, and dropping the low part by u times its own size.
        let arithmetic = (order * dimension) as f64 * DoubleDouble::ERROR;
        Enclosure {
            centre: sums[0].high,
            radius: inflated(
                (UNIT_ROUNDOFF + arithmetic) * sizes[0] + UNIT_ROUNDOFF * sums[0].high.abs(),
            ),
        }
    }
}

/// H x^m is the dot product of v with the m-fold convolution of x.
fn convolved_form(order: usize, vector: &[f64], x: &[f64]) -> Enclosure {
    // Each entry of the convolution, and the sum of the sizes of its terms.
    let mut power = vec![(DoubleDouble::from(1.0), 1.0)];
    for _ in 0..order {
        let mut next = vec![(DoubleDouble::default(), 0.0); power.len() + x.len() - 1];
        for (shift, &factor) in x.iter().enumerate() {
            for (sum, &(term, size)) in next[shift..].iter_mut().zip(&power) {
                *sum = (sum.0.add_product(term, factor), sum.1 + size * factor.abs());
            }
        }
        power = next;
    }
    let mut centre = DoubleDouble::default();
    let mut size = 0.0;
    let mut all_terms = 0.0;
    for (&(y, terms), &v) in power.iter().zip(vector) {
        centre = centre.add_product(y, v);
        size += (y.high * v).abs();
        all_terms += terms * v.abs();
    }
    // No term passes through more than mn sums in the convolutions, and as many afterwards.
    // Half an ulp in each value of v moves the form by u·`size`, and dropping the low part by u
    // times its own size.
    let arithmetic = (2 * order * x.len()) as f64 * DoubleDouble::ERROR * all_terms;
    Enclosure {
        centre: centre.high,
        radius: inflated(UNIT_ROUNDOFF * (size + centre.high.abs()) + arithmetic),
    }
}
