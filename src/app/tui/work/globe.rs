//! f over the whole sphere at n = 2 and n = 3, with a start's path and the eigenvectors on it.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use nalgebra::{Unit, Vector3};

use crate::{PointType, Problem, Result, Spectrum, quotient};

/// The grid of a disc has this many points a side.
const SIDE: usize = 72;
const CIRCLE_POINTS: usize = 240;
/// The points that stand for the arc of one step.
const ARC_POINTS: usize = 24;

/// An angle in degrees and f at n = 2. A point of the unit disc at n = 3.
type Place = (f64, f64);

#[derive(Clone)]
pub(in crate::app::tui) enum Terrain {
    Circle(Vec<Place>),
    /// Row by row from the top: the share of the disc where f is lower. NaN outside it.
    Disc(Vec<f64>),
}

#[derive(Clone)]
pub(in crate::app::tui) struct Globe {
    pub terrain: Terrain,
    /// f(-x) = f(x), so half of the sphere stands for all of it.
    pub folded: bool,
    /// Each k with its point.
    pub path: Vec<(usize, Place)>,
    /// Points between those, each with the k that its step leaves.
    pub arcs: Vec<(usize, Place)>,
    pub eigenvectors: Vec<(Place, Option<PointType>)>,
    /// East, north and the disc's centre.
    frame: [Vector3<f64>; 3],
}

impl Terrain {
    /// The shade of a disc at `(u, v)`, from 0 where f is least to 1.
    pub fn shade(shares: &[f64], (u, v): Place) -> Option<f64> {
        let index = |along: f64| (((along + 1.0) / 2.0 * SIDE as f64) as usize).min(SIDE - 1);
        Some(shares[index(-v) * SIDE + index(u)]).filter(|share| share.is_finite())
    }
}

impl Globe {
    /// A disc is centred on `end`, and keeps distances from it.
    pub(super) fn new(
        problem: &Problem,
        path: &[(usize, Vec<f64>)],
        end: &[f64],
        cancelled: &dyn Fn() -> bool,
    ) -> Result<Self> {
        let mut centre = padded(end);
        // The sign of an eigenvector is a convention. Its twin must not mirror the picture.
        let folded = problem.order().is_multiple_of(2);
        if folded && centre[centre.iamax()] < 0.0 {
            centre = -centre;
        }
        let east = Vector3::ith(centre.iamin(), 1.0).cross(&centre).normalize();
        let mut globe = Self {
            terrain: Terrain::Circle(Vec::new()),
            folded,
            path: Vec::new(),
            arcs: Vec::new(),
            eigenvectors: Vec::new(),
            frame: [east, centre.cross(&east), centre],
        };
        globe.terrain = match problem.dimension() {
            2 => globe.circle(problem)?,
            _ => globe.disc(problem, cancelled)?,
        };
        for (k, x) in path {
            globe.path.push((*k, globe.place(problem, padded(x))?));
        }
        for pair in path.windows(2).filter(|_| problem.dimension() == 3) {
            let [from, to] = [&pair[0].1, &pair[1].1].map(|x| Unit::new_unchecked(padded(x)));
            for point in 1..ARC_POINTS {
                if let Some(x) = from.try_slerp(&to, point as f64 / ARC_POINTS as f64, 1e-9) {
                    globe.arcs.push((pair[0].0, globe.place(problem, *x)?));
                }
            }
        }
        Ok(globe)
    }

    pub(super) fn mark(&mut self, problem: &Problem, spectrum: &Spectrum) -> Result<()> {
        for pair in &spectrum.eigenpairs {
            let x = padded(&pair.eigenvector);
            self.eigenvectors
                .push((self.place(problem, x)?, pair.point_type));
            if !self.folded {
                let opposite = pair.point_type.map(|point_type| match point_type {
                    PointType::Min => PointType::Max,
                    PointType::Max => PointType::Min,
                    same => same,
                });
                self.eigenvectors.push((self.place(problem, -x)?, opposite));
            }
        }
        Ok(())
    }

    /// The angle from a disc's centre to its rim.
    fn reach(&self) -> f64 {
        if self.folded { FRAC_PI_2 } else { PI }
    }

    fn place(&self, problem: &Problem, x: Vector3<f64>) -> Result<Place> {
        if problem.dimension() == 2 {
            let angle = x.y.atan2(x.x).rem_euclid(2.0 * self.reach());
            return Ok((angle.to_degrees(), quotient(problem, &[x.x, x.y])?));
        }
        let x = if self.folded && x.dot(&self.frame[2]) < 0.0 {
            -x
        } else {
            x
        };
        let [east, north, height] = self.frame.map(|axis| x.dot(&axis));
        let (radius, bearing) = (
            east.hypot(north).atan2(height) / self.reach(),
            north.atan2(east),
        );
        Ok((radius * bearing.cos(), radius * bearing.sin()))
    }

    fn circle(&self, problem: &Problem) -> Result<Terrain> {
        let point = |index: usize| {
            let angle = index as f64 / CIRCLE_POINTS as f64 * if self.folded { PI } else { TAU };
            Ok((
                angle.to_degrees(),
                quotient(problem, &[angle.cos(), angle.sin()])?,
            ))
        };
        (0..=CIRCLE_POINTS)
            .map(point)
            .collect::<Result<_>>()
            .map(Terrain::Circle)
    }

    fn disc(&self, problem: &Problem, cancelled: &dyn Fn() -> bool) -> Result<Terrain> {
        let along = |index: usize| (index as f64 + 0.5) / SIDE as f64 * 2.0 - 1.0;
        let [east, north, centre] = self.frame;
        let mut values = vec![f64::NAN; SIDE * SIDE];
        for (index, value) in values.iter_mut().enumerate() {
            let (u, v) = (along(index % SIDE), -along(index / SIDE));
            let radius = u.hypot(v);
            if cancelled() {
                return Err(crate::Error::cancelled());
            } else if radius <= 1.0 {
                let (sin, cos) = (radius * self.reach()).sin_cos();
                let x = centre * cos + (east * u + north * v) * (sin / radius);
                *value = quotient(problem, x.as_slice())?;
            }
        }
        // Shares and not values, since f may span many orders of magnitude.
        let mut sorted: Vec<_> = values
            .iter()
            .copied()
            .filter(|value| value.is_finite())
            .collect();
        sorted.sort_by(f64::total_cmp);
        let rounding = |value: f64| 1e-12 * value.abs();
        for value in values.iter_mut().filter(|value| value.is_finite()) {
            *value = sorted.partition_point(|&other| other < *value - rounding(*value)) as f64
                / sorted.len() as f64;
        }
        Ok(Terrain::Disc(values))
    }
}

fn padded(x: &[f64]) -> Vector3<f64> {
    Vector3::from_fn(|row, _| x.get(row).copied().unwrap_or(0.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_diagonal_matrix_is_lowest_at_the_centre_and_has_its_other_axes_on_the_rim() {
        let entries = vec![1.0, 0.0, 0.0, 0.0, 2.0, 0.0, 0.0, 0.0, 3.0];
        let problem = Problem::dense(2, 3, entries).unwrap();
        let halfway = vec![-0.5_f64.sqrt(), 0.5_f64.sqrt(), 0.0];
        let mut globe = Globe::new(&problem, &[(0, halfway)], &[1.0, 0.0, 0.0], &|| false).unwrap();
        globe
            .mark(&problem, &crate::spectrum(&problem).unwrap())
            .unwrap();
        let places = globe
            .eigenvectors
            .iter()
            .map(|mark| mark.0)
            .chain([globe.path[0].1]);
        let radii: Vec<_> = places
            .map(|(u, v)| (u.hypot(v) * 1e6).round() / 1e6)
            .collect();
        assert_eq!(radii, [0.0, 1.0, 1.0, 0.5]);
        let Terrain::Disc(shares) = &globe.terrain else {
            panic!("no disc")
        };
        let (u, v) = globe.eigenvectors[2].0;
        assert!(Terrain::shade(shares, (0.0, 0.0)).unwrap() < 0.01);
        assert!(Terrain::shade(shares, (0.95 * u, 0.95 * v)).unwrap() > 0.95);
        assert_eq!(Terrain::shade(shares, (0.9, 0.9)), None);
    }
}
