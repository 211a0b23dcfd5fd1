//! Samples of f on the unit sphere at n = 2 and n = 3, with a start's path and the eigenvectors.

use std::array::from_fn;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::{Error, Observer, PointType, Problem, Result, Spectrum, quotient};

/// The disc is sampled on a square grid with this many points per side.
pub(in crate::app::tui) const SIDE: usize = 72;
const CIRCLE_POINTS: usize = 240;
/// The number of points on the arc from x_k to x_(k+1).
const ARC_POINTS: usize = 24;

/// A point of the picture: (angle in degrees, f) at n = 2, and a point of the unit disc at n = 3.
type Point = (f64, f64);
type Vector3 = [f64; 3];

#[derive(Clone)]
pub(in crate::app::tui) enum SphereValues {
    Circle(Vec<Point>),
    /// The quantile of f at each grid point, row by row from the top. It is NaN outside the disc.
    Disc(Vec<f64>),
}

#[derive(Clone)]
pub(in crate::app::tui) struct SphereSamples {
    pub values: SphereValues,
    /// Whether f(-x) = f(x), so that x and -x share one point of the picture.
    pub antipodal: bool,
    /// Each k with the position of x_k.
    pub path: Vec<(usize, Point)>,
    /// Points on the arc from x_k to x_(k+1), each with its k.
    pub arcs: Vec<(usize, Point)>,
    pub eigenvectors: Vec<(Point, Option<PointType>)>,
    /// An orthonormal basis: the disc's east, its north and its centre.
    frame: [Vector3; 3],
}

impl SphereValues {
    /// The quantile of f at `(u, v)` on the disc, from 0 where f is least to 1.
    pub fn shade(shares: &[f64], (u, v): Point) -> Option<f64> {
        let index = |along: f64| (((along + 1.0) / 2.0 * SIDE as f64) as usize).min(SIDE - 1);
        Some(shares[index(-v) * SIDE + index(u)]).filter(|share| share.is_finite())
    }
}

impl SphereSamples {
    /// The disc is the azimuthal equidistant projection of the sphere, centred on `end`.
    pub(super) fn new(
        problem: &Problem,
        path: &[(usize, Vec<f64>)],
        end: &[f64],
        observer: &dyn Observer,
    ) -> Result<Self> {
        let mut centre = padded(end);
        // Fix the sign of the centre, so that ending at x or at -x gives the same picture.
        let antipodal = problem.order().is_multiple_of(2);
        let by_size = |a: &usize, b: &usize| centre[*a].abs().total_cmp(&centre[*b].abs());
        let (least, greatest) = ((0..3).min_by(by_size), (0..3).max_by(by_size));
        if antipodal && centre[greatest.unwrap_or(0)] < 0.0 {
            centre = centre.map(|entry| -entry);
        }
        let east = unit(cross(from_fn(|axis| f64::from(Some(axis) == least)), centre));
        let mut sphere = Self {
            values: SphereValues::Circle(Vec::new()),
            antipodal,
            path: Vec::new(),
            arcs: Vec::new(),
            eigenvectors: Vec::new(),
            frame: [east, cross(centre, east), centre],
        };
        sphere.values = match problem.dimension() {
            2 => sphere.circle(problem)?,
            _ => sphere.disc(problem, observer)?,
        };
        for (k, x) in path {
            sphere.path.push((*k, sphere.project(problem, padded(x))?));
        }
        for pair in path.windows(2).filter(|_| problem.dimension() == 3) {
            let [from, to] = [&pair[0].1, &pair[1].1].map(|x| padded(x));
            // If x_(k+1) = ±x_k, the tangent and the angle are NaN, and no arc is drawn.
            let tangent = unit(cross(cross(from, to), from));
            let angle = dot(tangent, to).atan2(dot(from, to));
            for point in (1..ARC_POINTS).filter(|_| angle.is_finite()) {
                let (sin, cos) = (angle * point as f64 / ARC_POINTS as f64).sin_cos();
                let x = from_fn(|i| from[i] * cos + tangent[i] * sin);
                sphere.arcs.push((pair[0].0, sphere.project(problem, x)?));
            }
        }
        Ok(sphere)
    }

    pub(super) fn mark(&mut self, problem: &Problem, spectrum: &Spectrum) -> Result<()> {
        for pair in &spectrum.eigenpairs {
            let x = padded(&pair.eigenvector);
            self.eigenvectors.push((self.project(problem, x)?, pair.point_type));
            if !self.antipodal {
                let opposite = pair.point_type.map(|point_type| match point_type {
                    PointType::Min => PointType::Max,
                    PointType::Max => PointType::Min,
                    same => same,
                });
                self.eigenvectors.push((self.project(problem, x.map(|entry| -entry))?, opposite));
            }
        }
        Ok(())
    }

    /// The angle from a disc's centre to its rim.
    fn rim_angle(&self) -> f64 {
        if self.antipodal { FRAC_PI_2 } else { PI }
    }

    fn project(&self, problem: &Problem, x: Vector3) -> Result<Point> {
        if problem.dimension() == 2 {
            let angle = x[1].atan2(x[0]).rem_euclid(2.0 * self.rim_angle());
            return Ok((angle.to_degrees(), quotient(problem, &x[..2])?));
        }
        let is_behind = self.antipodal && dot(x, self.frame[2]) < 0.0;
        let sign = if is_behind { -1.0 } else { 1.0 };
        let [east, north, height] = self.frame.map(|axis| sign * dot(x, axis));
        let (radius, bearing) =
            (east.hypot(north).atan2(height) / self.rim_angle(), north.atan2(east));
        Ok((radius * bearing.cos(), radius * bearing.sin()))
    }

    fn circle(&self, problem: &Problem) -> Result<SphereValues> {
        let point = |index: usize| {
            let angle = index as f64 / CIRCLE_POINTS as f64 * if self.antipodal { PI } else { TAU };
            Ok((angle.to_degrees(), quotient(problem, &[angle.cos(), angle.sin()])?))
        };
        (0..=CIRCLE_POINTS).map(point).collect::<Result<_>>().map(SphereValues::Circle)
    }

    fn disc(&self, problem: &Problem, observer: &dyn Observer) -> Result<SphereValues> {
        let along = |index: usize| (index as f64 + 0.5) / SIDE as f64 * 2.0 - 1.0;
        let [east, north, centre] = self.frame;
        let mut values = vec![f64::NAN; SIDE * SIDE];
        for (index, value) in values.iter_mut().enumerate() {
            let (u, v) = (along(index % SIDE), -along(index / SIDE));
            let radius = u.hypot(v);
            if observer.cancelled() {
                return Err(Error::cancelled());
            } else if radius <= 1.0 {
                let (sin, cos) = (radius * self.rim_angle()).sin_cos();
                let x: Vector3 =
                    from_fn(|i| centre[i] * cos + (east[i] * u + north[i] * v) * sin / radius);
                *value = quotient(problem, &x)?;
            }
        }
        // We shade by quantile, because f may span many orders of magnitude.
        let mut sorted: Vec<_> = values.iter().copied().filter(|value| value.is_finite()).collect();
        sorted.sort_by(f64::total_cmp);
        let rounding = |value: f64| 1e-12 * value.abs();
        for value in values.iter_mut().filter(|value| value.is_finite()) {
            *value = sorted.partition_point(|&other| other < *value - rounding(*value)) as f64
                / sorted.len() as f64;
        }
        Ok(SphereValues::Disc(values))
    }
}

fn padded(x: &[f64]) -> Vector3 {
    from_fn(|i| x.get(i).copied().unwrap_or(0.0))
}

fn dot(a: Vector3, b: Vector3) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector3, b: Vector3) -> Vector3 {
    from_fn(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

fn unit(x: Vector3) -> Vector3 {
    x.map(|entry| entry / dot(x, x).sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_diagonal_matrix_is_lowest_at_the_centre_and_has_its_other_axes_on_the_rim() {
        let entries = vec![1.0, 0.0, 0.0, 0.0, 2.0, 0.0, 0.0, 0.0, 3.0];
        let problem = Problem::dense(2, 3, entries).unwrap();
        let halfway = vec![-0.5_f64.sqrt(), 0.5_f64.sqrt(), 0.0];
        let mut sphere =
            SphereSamples::new(&problem, &[(0, halfway)], &[1.0, 0.0, 0.0], &()).unwrap();
        sphere.mark(&problem, &crate::spectrum(&problem).unwrap()).unwrap();
        let places = sphere.eigenvectors.iter().map(|mark| mark.0).chain([sphere.path[0].1]);
        let radii: Vec<_> = places.map(|(u, v)| (u.hypot(v) * 1e6).round() / 1e6).collect();
        assert_eq!(radii, [0.0, 1.0, 1.0, 0.5]);
        let SphereValues::Disc(shares) = &sphere.values else { panic!("no disc") };
        let (u, v) = sphere.eigenvectors[2].0;
        assert!(SphereValues::shade(shares, (0.0, 0.0)).unwrap() < 0.01);
        assert!(SphereValues::shade(shares, (0.95 * u, 0.95 * v)).unwrap() > 0.95);
        assert_eq!(SphereValues::shade(shares, (0.9, 0.9)), None);
    }
}
