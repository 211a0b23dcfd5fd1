//! Follows all the paths, and again those that went wrong.

use std::sync::atomic::{AtomicUsize, Ordering};

use num_complex::Complex64 as Complex;
use rayon::prelude::*;

use super::complex::ComplexEstimate;
use super::endgame;
use super::pencil::{Pencil, SINGULAR_MARGIN, is_inaccurate};

use super::real::Estimate;
use super::regular::{Regular, coincidences, distinct};
use super::system::System;
use super::tracker::{End, track};
use crate::Result;
use crate::progress::Progress;

/// The arguments of γ for the first homotopy and the second: far from the real axis, on which
/// the paths of a real problem collide.
const ANGLES: [f64; 2] = [1.3137, 1.9319];
/// For the first attempt at a path, and each further one.
const TOLERANCES: [f64; 3] = [5e-3, 1e-4, 2e-6];
/// With no more paths than this, a second homotopy is cheap enough to run on any doubt.
const FEW_PATHS: usize = 400;

/// What the paths led to.
#[derive(Default)]
pub(super) struct Endpoints {
    /// Distinct, real or not.
    pub regular: Vec<Regular>,
    /// Real eigenpairs that are not regular, with repeats.
    pub real_singular: Vec<Estimate>,
    /// The ends that are not regular, real or not, with repeats.
    pub singular: Vec<ComplexEstimate>,
}

impl Endpoints {
    /// Keeps the outcome of a search for a real eigenpair, if it is one.
    fn add_real(&mut self, system: &mut System, estimate: Estimate) {
        if estimate.is_eigenpair() {
            let real = estimate.x.iter().chain([&estimate.eigenvalue]);
            let point: Vec<Complex> = real.map(Complex::from).collect();
            match Regular::near(system, &point, 1e-6) {
                Some(solution) => self.regular.push(solution),
                None => self.real_singular.push(estimate),
            }
        }
    }
}

/// Tracks `total` paths. Each depends on its number alone, so threads do not change the result.
pub(super) fn track_all(
    pencil: &Pencil,
    total: usize,
    endgame: bool,
    progress: Progress,
) -> Result<Endpoints> {
    let done = AtomicUsize::new(0);
    let count_path =
        || progress.report((done.fetch_add(1, Ordering::Relaxed) + 1).min(total), total);
    let mut endpoints = Endpoints::default();
    for angle in ANGLES {
        let ends = follow_all(pencil, angle, total, &count_path)?;
        let examined = ends.into_par_iter().enumerate().map_init(
            || System::new(pencil, angle),
            |system, (index, end)| count_path().map(|()| examine(system, index, end, endgame)),
        );
        for found in examined.collect::<Result<Vec<_>>>()? {
            endpoints.regular.extend(found.regular);
            endpoints.real_singular.extend(found.real_singular);
            endpoints.singular.extend(found.singular);
        }
        endpoints.regular = distinct(endpoints.regular);
        // Many missing solutions mean a tensor that is not generic; a few may mean bad luck.
        let missing = total.saturating_sub(endpoints.regular.len());
        if missing == 0 || (total > FEW_PATHS && missing > total / 100) {
            break;
        }
    }
    if endpoints.regular.len() < total {
        // Paths stop before they can part for eigenvalues that differ by little more than
        // rounding, and may all lean towards one. Sparse tensors have the others near an axis.
        let mut system = System::new(pencil, ANGLES[0]);
        let n = pencil.shape.dimension;
        for axis in 0..n {
            let x = (0..n).map(|i| f64::from(i == axis)).collect();
            endpoints.add_real(&mut system, Estimate::at(pencil, x).refined(pencil));
        }
        endpoints.regular = distinct(endpoints.regular);
    }
    Ok(endpoints)
}

fn follow_all(
    pencil: &Pencil,
    angle: f64,
    total: usize,
    count_path: &(impl Fn() -> Result<()> + Sync),
) -> Result<Vec<End>> {
    let follow = |indices: &[usize], tolerance| -> Result<Vec<End>> {
        let one = |system: &mut System, &index| {
            let end = track(system, index, tolerance);
            count_path().map(|()| end)
        };
        let system = || System::new(pencil, angle);
        indices.par_iter().map_init(system, one).collect()
    };
    let mut ends = follow(&Vec::from_iter(0..total), TOLERANCES[0])?;
    for &tolerance in &TOLERANCES[1..] {
        let indices = suspects(&ends);
        for (&index, end) in indices.iter().zip(follow(&indices, tolerance)?) {
            ends[index] = end;
        }
    }
    Ok(ends)
}

/// The paths that were lost, and those that share a regular end, which only one path can have.
fn suspects(ends: &[End]) -> Vec<usize> {
    let (mut suspects, mut indices, mut solutions) = (Vec::new(), Vec::new(), Vec::new());
    for (index, end) in ends.iter().enumerate() {
        match end {
            End::Regular(solution) => {
                indices.push(index);
                solutions.push(solution);
            }
            End::Lost(_) => suspects.push(index),
            End::Singular(_) => {}
        }
    }
    for (first, second) in coincidences(&solutions) {
        suspects.extend([indices[first], indices[second]]);
    }
    suspects.sort_unstable();
    suspects.dedup();
    suspects
}

/// What the end of path number `index` shows.
fn examine(system: &mut System, index: usize, end: End, endgame: bool) -> Endpoints {
    let pencil = system.pencil;
    let mut found = Endpoints::default();
    let last = match &end {
        End::Regular(solution) => {
            found.regular.push(solution.clone());
            return found;
        }
        End::Singular(point) | End::Lost(point) => &point[..point.len() - 1],
    };
    let end = ComplexEstimate::at(pencil, last, 0.0);
    let centre =
        match endgame && is_inaccurate(end.eigenvalue.norm(), SINGULAR_MARGIN * end.uncertainty) {
            true => endgame::limit(system, index, last),
            false => None,
        };
    let real = |root: &ComplexEstimate| Estimate::from_centre(pencil, &root.x, root.uncertainty);
    match centre.as_ref().map(real).filter(Estimate::is_eigenpair) {
        Some(real_centre) => found.real_singular.push(real_centre),
        // A path meets a continuum at a complex point, and stops short of a multiple root. Either
        // way a real eigenpair, if there is one, is sought from the real part of its last point.
        None => found.add_real(system, Estimate::from_complex(pencil, last)),
    }
    let end = Some(end).filter(ComplexEstimate::is_near_eigenpair);
    found.singular.extend(centre.or(end));
    found
}
