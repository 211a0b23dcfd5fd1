//! Low points of a Hankel tensor that lie in a few consecutive coordinates.
//!
//! Any run of consecutive coordinates spans a smaller Hankel tensor, a *corner*. Its vectors, padded
//! with zeros, keep their value in the whole tensor. The rounding error of a product grows like
//! n^(m/2), so a corner can show a value that no start on the whole tensor can see.

use super::ending::SIGN_MARGIN;
use super::objective::Objective;
use super::point::Point;
use super::polish::polish;
use super::stepper::{Stalled, Step, Stepper};
use super::target::Target;
use crate::Result;
use crate::progress::Progress;
use crate::tensor::Problem;
use crate::vector::{Stream, Vector, fill_gaussian};

/// The widths at which a corner is searched from random points too.
const SEARCHED_WIDTHS: [usize; 3] = [2, 8, 32];
const RANDOM_STARTS: usize = 4;
const ITERATIONS: usize = 40;
/// A corner grows by this factor at a time, up to this many values of v, which take a few MB.
const GROWTH: usize = 4;
const MAX_LENGTH: usize = 1 << 16;
/// The rounding error of f may always grow by this fraction of f, which leaves ten digits.
const HARMLESS_RISE: f64 = 1e-10;

/// A point whose entries are zero outside one run of coordinates.
#[derive(Clone)]
pub(crate) struct Corner {
    /// The first coordinate of the run.
    pub first: usize,
    pub x: Vec<f64>,
    /// f(x) in the user's units, times the target's sign. It is 0 if it is lost in rounding.
    value: f64,
    uncertainty: f64,
}

impl Corner {
    /// The lowest point found in the first coordinates, the last, and those around the lowest
    /// diagonal entry. `None` if its value is lost in rounding, or if the problem has no use for
    /// corners. The minimum at an odd order is the value that is largest in size, and a general B
    /// has no corner.
    pub fn lowest(problem: &Problem, target: Target, progress: Progress) -> Result<Option<Self>> {
        let (order, n) = (problem.order(), problem.dimension());
        if order % 2 == 1 || !problem.is_hankel() || problem.kind().is_none() {
            return Ok(None);
        }
        let diagonal = |axis: usize| target.sign() * problem.tensor.diagonal(axis);
        let least = (0..n).min_by(|&a, &b| diagonal(a).total_cmp(&diagonal(b))).unwrap_or(0);
        let mut axes = vec![0, least, n - 1];
        axes.dedup();
        let mut corners = Vec::new();
        for axis in axes {
            let value = diagonal(axis);
            let mut corner = Self { first: axis, x: vec![1.0], value, uncertainty: 0.0 };
            for width in SEARCHED_WIDTHS.into_iter().filter(|&width| width < n) {
                corner = corner.widened(problem, target, width, RANDOM_STARTS, progress)?;
            }
            corners.push(corner);
        }
        let lowest = corners.into_iter().min_by(|a, b| a.at_most().total_cmp(&b.at_most()));
        Ok(lowest.filter(|corner| corner.value != 0.0))
    }

    /// Follows this point down through wider and wider corners, short of the whole tensor.
    pub fn grown(mut self, problem: &Problem, target: Target, progress: Progress) -> Result<Self> {
        let mut width = GROWTH * SEARCHED_WIDTHS[SEARCHED_WIDTHS.len() - 1];
        while width < problem.dimension() && width * problem.order() <= MAX_LENGTH {
            self = self.widened(problem, target, width, 0, progress)?;
            width *= GROWTH;
        }
        Ok(self)
    }

    /// The value with its uncertainty added, so that rounding noise never looks low.
    pub fn at_most(&self) -> f64 {
        self.value + self.uncertainty
    }

    /// Writes the point to `x`, whose entries are the coordinates from `first` on.
    pub fn pad(&self, x: &mut [f64], first: usize) {
        x.fill(0.0);
        x[self.first - first..][..self.x.len()].copy_from_slice(&self.x);
    }

    /// The lowest of this point and the ends of local searches in `width` coordinates around it.
    fn widened(
        self,
        problem: &Problem,
        target: Target,
        width: usize,
        random_starts: usize,
        progress: Progress,
    ) -> Result<Self> {
        let order = problem.order();
        let margin = (width - self.x.len()) / 2;
        let first = self.first.saturating_sub(margin).min(problem.dimension() - width);
        let values = problem.values()[order * first..=order * (first + width - 1)].to_vec();
        let part = Problem { metric: problem.metric.clone(), ..Problem::hankel(order, values)? };
        // Values that are all too near underflow to be scaled have nothing to show.
        let Ok(objective) = Objective::new(&part, target, false) else {
            return Ok(self);
        };
        let mut point = Point::new(&objective);
        let mut lowest = self.clone();
        for start in 0..=random_starts {
            point.set_point(|x| match start {
                0 => self.pad(x, first),
                _ => fill_gaussian(x, 0, Stream::Start(start)),
            });
            let end = polish(&mut point, 1e-8, ITERATIONS, progress)?;
            let value = target.sign() * end.value;
            if value + end.uncertainty < lowest.at_most() {
                lowest = Self { first, x: point.x.to_vec(), value, uncertainty: end.uncertainty };
            }
        }
        Ok(lowest)
    }
}

/// A method that takes back any step into rounding noise.
///
/// Far from a corner's point, a great circle can pass through values that are all rounding error,
/// and the lowest of them can look better than the true minimum.
pub(crate) struct Guarded {
    method: Box<dyn Stepper>,
    previous: Vector,
    /// What f, with its rounding error added, must stay below.
    ceiling: f64,
    /// The iteration at which the method last began afresh.
    began: usize,
}

impl Guarded {
    pub fn new(method: Box<dyn Stepper>, dimension: usize) -> Self {
        Self { method, previous: Vector::zeros(dimension), ceiling: f64::INFINITY, began: 0 }
    }
}

impl Stepper for Guarded {
    fn step(&mut self, point: &mut Point, k: usize) -> std::result::Result<Step, Stalled> {
        if k == 0 {
            let error = SIGN_MARGIN * point.value_rounding_estimate();
            self.ceiling = point.value() + 2.0 * error + HARMLESS_RISE * point.value().abs();
            self.began = 0;
        }
        self.previous.assign(1.0, &point.x);
        loop {
            let step = self.method.step(point, k - self.began)?;
            if point.value() + SIGN_MARGIN * point.value_rounding_estimate() <= self.ceiling {
                return Ok(step);
            }
            point.set_point(|x| x.assign(1.0, &self.previous));
            if std::mem::replace(&mut self.began, k) == k {
                return Err(Stalled);
            }
        }
    }
}
