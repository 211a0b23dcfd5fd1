//! A point of the unit sphere, with the value and the gradient there.

use super::circle::{Angle, Circle};
use super::objective::{Denominator, Objective};
use crate::tensor::products::{Products, TERMS};
use crate::vector::{InnerProducts, PowerOf, Vector};

/// The spectrum of x is updated at each iteration, and so drifts. It is recomputed after this many.
const REFRESH_PERIOD: usize = 64;

/// A point whose ‖x‖² is further than this from 1 is normalised again. Rounding leaves far less.
const MAX_NORM_ERROR: f64 = 1e-13;
/// A direction is lost in rounding if its tangent part is below this share of its part along x.
const LEAST_TANGENT: f64 = 1e-2;
/// Rounding gives the residual a part along x, which matters below this relative residual.
const SMALL_RESIDUAL: f64 = 1e-3;

/// A general B's working memory, and B x^(m-1).
pub(super) struct GeneralB<'a> {
    pub products: Box<dyn Products + 'a>,
    pub product: Vector,
}

pub(crate) struct Point<'a> {
    pub objective: &'a Objective,
    pub x: Vector,
    /// r = H x^(m-1) - λ B x^(m-1). The gradient is m·r / B x^m.
    pub residual: Vector,
    pub residual_norm: f64,
    pub dots: InnerProducts,
    pub(super) products: Box<dyn Products + 'a>,
    pub(super) general: Option<GeneralB<'a>>,
    value: f64,
    /// The circle of the last iteration.
    pub(super) circle: Circle,
    /// Iterations since the products were computed from x alone.
    drift: usize,
}

impl<'a> Point<'a> {
    pub fn new(objective: &'a Objective) -> Self {
        let vector = || Vector::zeros(objective.shape.dimension);
        let general = match &objective.denominator {
            Denominator::General(b) => Some(GeneralB { products: b.products(), product: vector() }),
            _ => None,
        };
        Self {
            objective,
            x: vector(),
            residual: vector(),
            residual_norm: 0.0,
            dots: InnerProducts::default(),
            products: objective.numerator.products(),
            general,
            value: 0.0,
            circle: Circle::new(
                objective.shape.order,
                matches!(objective.denominator, Denominator::Z),
            ),
            drift: 0,
        }
    }

    /// Moves to the direction of the vector that `fill` writes, and returns that vector's length.
    pub fn set_point(&mut self, fill: impl FnOnce(&mut Vector)) -> f64 {
        fill(&mut self.x);
        let length = self.x.normalise();
        self.refresh();
        length
    }

    pub(super) fn refresh(&mut self) {
        self.drift = 0;
        self.products.set_point(&self.x, &mut self.residual);
        self.measure();
    }

    /// Sets `d` to the unit tangent along -g, and returns r·d. `None` if r has no tangent part.
    pub(super) fn steepest_descent(&self, d: &mut Vector) -> Option<f64> {
        d.assign(-1.0 / self.residual_norm, &self.residual);
        if self.residual_norm > SMALL_RESIDUAL * self.product_norm() {
            return Some(-self.residual_norm);
        }
        let overlap = d.dot(&self.x);
        self.make_tangent(d, overlap)
    }

    /// Makes `d` a unit tangent, given `overlap` = d·x, and returns r·d. `None` if d lies along x.
    pub(super) fn make_tangent(&self, d: &mut Vector, overlap: f64) -> Option<f64> {
        let slope = d.mix_then_dot(1.0, -overlap, &self.x, &self.residual);
        let length = d.normalise();
        (length > LEAST_TANGENT * overlap.abs()).then_some(slope / length)
    }

    /// Finds f on the great circle towards the unit tangent `d`. `slope` is r·d.
    pub(super) fn great_circle<'p>(&'p mut self, d: &'p Vector, slope: f64) -> GreatCircle<'p, 'a> {
        self.circle.fit(self.value, slope, |numerator, denominator| {
            self.products.line_coefficients(&self.x, d, numerator);
            if let Some(b) = &mut self.general {
                b.products.line_coefficients(&self.x, d, denominator);
                (denominator[0], denominator[1]) = (self.dots.bx, b.product.dot(d));
            } else if matches!(self.objective.denominator, Denominator::H) {
                *denominator = self.x.mixed_power_sums::<TERMS>(d, self.objective.shape.order);
            }
        });
        GreatCircle { point: self, d }
    }

    /// Turns H x^(m-1), which `residual` holds, into the value and the residual.
    fn measure(&mut self) {
        if let Some(b) = &mut self.general {
            b.products.set_point(&self.x, &mut b.product);
        }
        let b = b_product(self.objective, &self.x, &self.general);
        self.dots = self.x.inner_products(&self.residual, b);
        self.value = self.dots.ax / self.dots.bx;
        self.residual_norm = self.residual.subtract(self.value, b);
        if matches!(self.objective.denominator, Denominator::Z) {
            // B x^m is ‖x‖^m, and ‖x‖² has been divided out.
            let excess = self.objective.shape.order as f64 / 2.0 - 1.0;
            self.value *= 1.0 - excess * (self.dots.xx - 1.0);
        }
    }

    /// B x^(m-1).
    pub(super) fn b_product(&self) -> PowerOf<'_> {
        b_product(self.objective, &self.x, &self.general)
    }

    /// f(x), in the objective's unit.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The gradient is this times the residual.
    pub(super) fn gradient_factor(&self) -> f64 {
        self.objective.shape.order as f64 / self.dots.bx
    }

    pub fn gradient_norm(&self) -> f64 {
        self.gradient_factor() * self.residual_norm
    }

    /// ‖H x^(m-1)‖.
    pub fn product_norm(&self) -> f64 {
        self.dots.aa.sqrt()
    }

    /// An estimate from above of what drift has added to the residual.
    pub(super) fn drift_error_estimate(&self) -> f64 {
        self.drift as f64 * self.objective.max_rounding_estimate
    }

    /// The residual that rounding alone may leave anywhere on the sphere. This costs nothing.
    pub(super) fn max_rounding_estimate(&self) -> f64 {
        self.residual_rounding_estimate(self.objective.max_rounding_estimate)
    }

    /// The residual that rounding alone may leave here. This costs a pass.
    pub(super) fn rounding_estimate(&mut self) -> f64 {
        let in_product = self.products.rounding_estimate(&self.x);
        self.residual_rounding_estimate(in_product)
    }

    /// An estimate of the rounding error in f.
    pub fn value_rounding_estimate(&mut self) -> f64 {
        self.rounding_estimate() / self.dots.bb.sqrt()
    }

    /// Bounds the error in each entry of H x^(m-1).
    pub fn entry_error_bound(&mut self) -> f64 {
        (1 + self.drift) as f64 * self.products.entry_error_bound(&self.x)
            + self.objective.underflow
    }

    /// The gradient norm that rounding alone may leave here.
    pub fn gradient_rounding_estimate(&mut self) -> f64 {
        self.gradient_factor() * self.rounding_estimate()
    }

    /// An error in H x^(m-1) also moves λ, and so λ B x^(m-1).
    fn residual_rounding_estimate(&self, in_product: f64) -> f64 {
        in_product.max(self.objective.underflow) * self.dots.bb.sqrt() / self.dots.bx
    }
}

/// A point with the circle that was just fitted through it, along which it can now move.
pub(super) struct GreatCircle<'p, 'a> {
    point: &'p mut Point<'a>,
    d: &'p Vector,
}

impl GreatCircle<'_, '_> {
    pub fn circle(&self) -> &Circle {
        &self.point.circle
    }

    pub fn point(&self) -> &Point<'_> {
        self.point
    }

    /// Moves the point along the circle.
    pub fn advance(self, angle: Angle) {
        let Self { point, d } = self;
        // To first order this divides by ‖x‖, so that rounding errors in the norm do not add up.
        let cos = angle.cos * (1.5 - 0.5 * point.dots.xx);
        point.x.mix(cos, angle.sin, d);
        if point.drift == REFRESH_PERIOD {
            point.refresh();
        } else {
            point.drift += usize::from(point.objective.numerator.drifts());
            (point.products).advance(&point.x, cos, angle.sin, &mut point.residual);
            point.measure();
        }
        if (point.dots.xx - 1.0).abs() > MAX_NORM_ERROR {
            point.set_point(|_| {});
        }
    }
}

fn b_product<'a>(
    objective: &Objective,
    x: &'a Vector,
    general: &'a Option<GeneralB>,
) -> PowerOf<'a> {
    match (general, &objective.denominator) {
        (Some(b), _) => PowerOf { base: &b.product, exponent: 1 },
        (None, Denominator::H) => PowerOf { base: x, exponent: objective.shape.order - 1 },
        (None, _) => PowerOf { base: x, exponent: 1 },
    }
}
