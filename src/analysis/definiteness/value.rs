//! Rigorous values of H x^m.
//!
//! They hold for the stored tensor, and for every tensor of its kind that rounds to it.

use super::fourier::{Transform, crude_peak};
use super::twofold::{Twofold, UNIT, inflated};
use crate::Result;
use crate::analysis::scale::{binary_exponent, norm, shifted};
use crate::tensor::{Shape, Tensor};
use crate::vector::largest_magnitude;

/// Direct convolution takes (mn)²/2 operations; past this mn the transform takes over.
const MAX_DIRECT_LENGTH: usize = 2048;
/// Exceeds the sum of all errors by underflow, in a tensor whose largest entry is about 1.
const UNDERFLOW: f64 = 1e-130;

/// The numbers within `radius` of `centre`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Enclosure {
    pub centre: f64,
    pub radius: f64,
}

/// A tensor divided by a power of two, so that its largest entry is about 1.
pub(super) struct Scaled {
    pub shape: Shape,
    pub is_hankel: bool,
    /// The generating vector, or all the entries.
    pub values: Vec<f64>,
    pub exponent: i32,
    /// The rounding of an entry that was subnormal, which is not relative to its size.
    pub grain: f64,
    /// Of a generating vector that is too long for direct convolution.
    transform: Option<Transform>,
}

impl Scaled {
    pub fn new(tensor: &Tensor) -> Result<Self> {
        let (shape, exponent) = (tensor.shape(), binary_exponent(tensor.values()));
        let is_hankel = matches!(tensor, Tensor::Hankel(_));
        let values: Vec<f64> = tensor
            .values()
            .iter()
            .map(|&v| shifted(v, -exponent))
            .collect();
        let is_long = is_hankel && values.len() > MAX_DIRECT_LENGTH;
        let transform = is_long
            .then(|| Transform::new(&values, values.len()))
            .transpose()?;
        Ok(Self {
            shape,
            is_hankel,
            values,
            exponent,
            grain: shifted(0.0_f64.next_up(), -exponent).max(f64::MIN_POSITIVE),
            transform,
        })
    }

    /// Encloses H x^m / ‖x‖^m, for an x whose norm is close to 1.
    pub fn quotient(&self, x: &[f64]) -> Result<Enclosure> {
        let order = self.shape.order;
        let form = match self.is_hankel {
            true => self.hankel_form(x)?,
            false => self.dense_form(x),
        };
        // Bounds Σ|x_i ... x_k|, by which an absolute error in every entry is multiplied.
        let spread = x.iter().map(|x| x.abs()).sum::<f64>().powi(order as i32);
        let divisor = Twofold::dot(x, x).high.sqrt().powi(order as i32);
        let division = 4.0 * order as f64 * UNIT * form.centre.abs();
        Ok(Enclosure {
            centre: form.centre / divisor,
            radius: inflated((form.radius + self.grain * spread + division + UNDERFLOW) / divisor),
        })
    }

    fn hankel_form(&self, x: &[f64]) -> Result<Enclosure> {
        let order = self.shape.order;
        // Zeros at the ends of x leave a smaller Hankel tensor.
        let first = x.iter().position(|&x| x != 0.0).unwrap_or(0);
        let last = x.iter().rposition(|&x| x != 0.0).unwrap_or(0);
        let window = &self.values[order * first..=order * last];
        match &self.transform {
            Some(transform) if window.len() > MAX_DIRECT_LENGTH => transform.form(order, x),
            _ => Ok(convolved_form(order, window, &x[first..=last])),
        }
    }

    fn dense_form(&self, x: &[f64]) -> Enclosure {
        let Shape { order, dimension } = self.shape;
        let absolute = |fibre: &[f64]| fibre.iter().zip(x).map(|(a, x)| (a * x).abs()).sum::<f64>();
        let fibres = || self.values.chunks_exact(dimension);
        let mut sums: Vec<_> = fibres().map(|fibre| Twofold::dot(fibre, x)).collect();
        let mut sizes: Vec<_> = fibres().map(absolute).collect();
        for _ in 1..order {
            sums = sums
                .chunks_exact(dimension)
                .map(|fibre| Twofold::dot(fibre, x))
                .collect();
            sizes = sizes.chunks_exact(dimension).map(absolute).collect();
        }
        let arithmetic = (order * dimension) as f64 * Twofold::ERROR;
        Enclosure {
            centre: sums[0].high,
            radius: inflated((UNIT + arithmetic) * sizes[0] + UNIT * sums[0].high.abs()),
        }
    }

    /// Bounds |H x^m| over all unit x, at the cost of a pass over the values.
    pub fn norm_bound(&self) -> f64 {
        let (order, n) = (self.shape.order as f64, self.shape.dimension as f64);
        let bound = if self.is_hankel {
            // The mean of |V| |X|^m, where |X|² is at most n and has the mean 1.
            let peak = self
                .transform
                .as_ref()
                .map_or(f64::INFINITY, Transform::peak);
            peak.min(crude_peak(&self.values, self.shape.dimension)) * n.powf(order / 2.0 - 1.0)
        } else {
            norm(&self.values)
        };
        inflated(bound + self.grain * n.powf(order / 2.0))
    }
}

/// H x^m is the dot product of v with the m-fold convolution of x.
fn convolved_form(order: usize, vector: &[f64], x: &[f64]) -> Enclosure {
    let mut power = vec![Twofold::from(1.0)];
    for _ in 0..order {
        let mut next = vec![Twofold::default(); power.len() + x.len() - 1];
        for (shift, &factor) in x.iter().enumerate() {
            for (sum, &term) in next[shift..].iter_mut().zip(&power) {
                *sum = sum.add_product(term, factor);
            }
        }
        power = next;
    }
    let centre = Twofold::dot(&power, vector).high;
    let size: f64 = power
        .iter()
        .zip(vector)
        .map(|(y, v)| (y.high * v).abs())
        .sum();
    // No term passes through more than mn sums in the convolutions, and as many afterwards.
    let all_terms =
        largest_magnitude(vector) * x.iter().map(|x| x.abs()).sum::<f64>().powi(order as i32);
    let arithmetic = (2 * order * x.len()) as f64 * Twofold::ERROR * all_terms;
    Enclosure {
        centre,
        radius: inflated(UNIT * (size + centre.abs()) + arithmetic),
    }
}
