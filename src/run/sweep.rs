//! The extreme eigenvalue as a function of a parameter, and the roots of that function.

use super::observer::Observer;
use super::search::Search;
use super::solution::{Extreme, Solution};
use super::solve::solve_with;
use crate::Result;
use crate::analysis::Found;
use crate::progress::Monitor;
use crate::tensor::Problem;

/// The relative width at which a root counts as found.
const RESOLUTION: f64 = 1e-12;
/// Every third iteration bisects unless the bracket has halved, so this many reach `RESOLUTION`.
const MAX_ITERATIONS: usize = 200;

/// One value of a [`sweep`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SweepPoint {
    /// The parameter's value.
    pub value: f64,
    /// What the search found, or why the problem was refused.
    pub outcome: Result<Summary>,
}

/// A [`Solution`] in a few numbers, whatever the size of the problem and the number of starts.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The best eigenvalue. `None` if no start converged.
    pub best: Option<Found>,
    /// As [`Solution::extreme`].
    pub extreme: Option<Extreme>,
    /// As [`Solution::better_value`].
    pub better_value: Option<f64>,
    /// The number of starts that ran.
    pub starts: usize,
    /// The number of those that converged.
    pub converged: usize,
    /// The number that were abandoned, because another start had already done better.
    pub abandoned: usize,
    /// The mean number of iterations per start.
    pub mean_iterations: f64,
    /// The mean number of trial points in the line searches of a start.
    pub mean_trials: f64,
    /// Wall-clock time of the search.
    pub seconds: f64,
}

/// Where the eigenvalue changes sign.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Crossing {
    /// The root, as well as it is known.
    pub value: f64,
    /// A value below it, where the eigenvalue surely has one sign.
    pub lower: f64,
    /// A value above it, where the eigenvalue surely has the other.
    pub upper: f64,
}

/// For each value, solves the problem that `pose` returns for it. The iterator is lazy, and it
/// ends early if `observer` cancels.
///
/// ```
/// use acsa::{Problem, Search};
///
/// // The matrix [[t, 2], [2, 1]] is semidefinite from t = 4 on.
/// let pose = |t| Ok((Problem::hankel(2, vec![t, 2.0, 1.0])?, Search::default()));
/// let mut points = Vec::new();
/// for point in acsa::sweep([0.0, 3.0, 6.0], pose, &()) {
///     println!("t = {}: {:?}", point.value, point.outcome.clone()?.best);
///     points.push(point);
/// }
/// let crossings = acsa::crossings(&points, pose, &());
/// assert!((crossings[0].value - 4.0).abs() < 1e-6);
/// # Ok::<(), acsa::Error>(())
/// ```
pub fn sweep(
    values: impl IntoIterator<Item = f64>,
    mut pose: impl FnMut(f64) -> Result<(Problem, Search)>,
    observer: &dyn Observer,
) -> impl Iterator<Item = SweepPoint> {
    values.into_iter().map_while(move |value| SweepPoint::solve(value, &mut pose, observer).ok())
}

/// Refines each change of sign among the `points` of a [`sweep`] to a root, in ascending order.
///
/// An eigenvalue that is 0 within its uncertainty has no sign. A root takes about ten searches. If
/// `observer` cancels, only the roots that were finished are returned.
pub fn crossings(
    points: &[SweepPoint],
    mut pose: impl FnMut(f64) -> Result<(Problem, Search)>,
    observer: &dyn Observer,
) -> Vec<Crossing> {
    let mut signed: Vec<_> = points
        .iter()
        .filter(|point| point.value.is_finite())
        .filter_map(|point| Some((point.value, point.signed_eigenvalue()?)))
        .collect();
    signed.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut eigenvalue = |at| Ok(SweepPoint::solve(at, &mut pose, observer)?.signed_eigenvalue());
    signed
        .windows(2)
        .filter(|pair| (pair[0].1 < 0.0) != (pair[1].1 < 0.0))
        .map_while(|pair| refine([pair[0], pair[1]], &mut eigenvalue).ok())
        .collect()
}

impl SweepPoint {
    /// Fails only if it is cancelled.
    fn solve(
        value: f64,
        pose: &mut impl FnMut(f64) -> Result<(Problem, Search)>,
        observer: &dyn Observer,
    ) -> Result<Self> {
        observer.check()?;
        let solution =
            pose(value).and_then(|(problem, search)| solve_with(&problem, &search, observer));
        observer.check()?;
        let outcome = solution.map(|solution| Summary::of(&solution));
        Ok(Self { value, outcome })
    }

    fn signed_eigenvalue(&self) -> Option<f64> {
        let run = self.outcome.as_ref().ok()?;
        let best = run.best?;
        run.better_value.or((best.eigenvalue.abs() > best.uncertainty).then_some(best.eigenvalue))
    }
}

impl Summary {
    /// Summarises a search.
    pub fn of(solution: &Solution) -> Self {
        let is_abandoned = |start: &&crate::Start| start.status == crate::Status::Abandoned;
        let trials: usize = solution.starts.iter().map(|start| start.trials).sum();
        Self {
            best: solution.eigenvalues.first().copied(),
            starts: solution.starts.len(),
            converged: solution.converged(),
            abandoned: solution.starts.iter().filter(is_abandoned).count(),
            mean_iterations: solution.mean_iterations(),
            mean_trials: trials as f64 / solution.starts.len().max(1) as f64,
            seconds: solution.seconds,
            extreme: solution.extreme.clone(),
            better_value: solution.better_value(),
        }
    }

    /// The share of the starts, from 0 to 1, that found the best eigenvalue.
    pub fn share_of_best(&self) -> f64 {
        self.best.map_or(0, |best| best.count) as f64 / self.starts.max(1) as f64
    }
}

/// Finds a root by the Illinois method, between two `ends` that are each a value and its eigenvalue.
///
/// `eigenvalue` gives `None` where the sign is unknown. Published root finders have no such case.
fn refine(
    ends: [(f64, f64); 2],
    eigenvalue: &mut impl FnMut(f64) -> Result<Option<f64>>,
) -> Result<Crossing> {
    let side_of = |found: f64| usize::from((found < 0.0) != (ends[0].1 < 0.0));
    let mut bracket = ends.map(|end| end.0);
    let mut heights = ends.map(|end| end.1.abs());
    // A relative width is never reached at a root of 0.
    let absolute = f64::EPSILON * bracket[1] - f64::EPSILON * bracket[0];
    let mut moved = None;
    let mut earlier_width = bracket[1] - bracket[0];
    let mut root = None;
    for iteration in 1..=MAX_ITERATIONS {
        let [lower, upper] = bracket;
        let resolution = RESOLUTION * lower.abs().max(upper.abs()) + absolute;
        if upper - lower <= 2.0 * resolution {
            break;
        }
        let mut share = 1.0 / (1.0 + heights[1] / heights[0]);
        if iteration % 3 == 0 {
            let width = upper - lower;
            (share, earlier_width) = match width > earlier_width / 2.0 {
                true => (0.5, width / 2.0),
                false => (share, width),
            };
        }
        let at = (1.0 - share) * lower + share * upper;
        let at = at.max(lower + resolution).min(upper - resolution);

        let Some(found) = eigenvalue(at)? else {
            // The root is here, to within rounding. Move each end in as far as its sign is certain.
            for (side, direction) in [(0, -1.0), (1, 1.0)] {
                let mut distance = resolution.max(f64::MIN_POSITIVE);
                while distance < (bracket[side] - at).abs() {
                    let probe = at + direction * distance;
                    if eigenvalue(probe)?.map(side_of) == Some(side) {
                        bracket[side] = probe;
                        break;
                    }
                    distance *= 10.0;
                }
            }
            root = Some(at);
            break;
        };
        let side = side_of(found);
        (bracket[side], heights[side]) = (at, found.abs());
        if moved.replace(side) == Some(side) {
            heights[1 - side] /= 2.0;
        }
    }
    let [lower, upper] = bracket;
    let value = root.unwrap_or(lower.midpoint(upper));
    Ok(Crossing { value, lower, upper })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The crossings of the 1×1 matrix [f(t)], and the number of searches that they took.
    fn roots(values: &[f64], f: fn(f64) -> f64) -> (Vec<Crossing>, usize) {
        let mut search = Search::default();
        (search.starts, search.threads) = (1, Some(1));
        let pose = |t| Ok((Problem::hankel(2, vec![f(t)])?, search.clone()));
        let points: Vec<_> = sweep(values.iter().copied(), pose, &()).collect();
        let mut searches = 0;
        let counting = |t| {
            searches += 1;
            pose(t)
        };
        (crossings(&points, counting, &()), searches)
    }

    #[test]
    fn every_sign_change_is_refined_in_few_searches_whatever_the_order_of_the_values() {
        let (found, searches) = roots(&[7.0, 1.0, 5.0, 2.0], f64::sin);
        assert!(found.len() == 2 && searches <= 30, "{found:?} {searches}");
        for (crossing, turns) in found.iter().zip([1.0, 2.0]) {
            let root = turns * std::f64::consts::PI;
            assert!(crossing.lower <= root && root <= crossing.upper);
            assert!(crossing.upper - crossing.lower < 1e-10);
        }
    }

    #[test]
    fn zero_has_no_sign() {
        assert_eq!(roots(&[-1.0, 0.0, 1.0], |t| t * t).0, []);
        assert_eq!(roots(&[-1.0, 0.0, 1.0], |t| t.min(0.0)).0, []);
        let through = roots(&[-1.0, 0.0, 2.0], |t| t).0;
        assert!(through.len() == 1 && through[0].upper - through[0].lower < 1e-10);
        let plateau = roots(&[-2.0, 3.0], |t| t - t.clamp(0.0, 1.0)).0[0];
        assert!(plateau.lower < 0.0 && plateau.upper > 1.0);
    }

    #[test]
    fn a_jump_and_a_steep_end_are_found_too() {
        let jump = roots(&[0.0, 1.0], |t| if t < 0.3 { -1e-9 } else { 1e9 }).0[0];
        assert!((jump.value - 0.3).abs() < 1e-11);
        let steep = roots(&[0.0, 100.0], |t| t.exp() - 2.0).0[0];
        assert!((steep.value - std::f64::consts::LN_2).abs() < 1e-11);
    }
}
