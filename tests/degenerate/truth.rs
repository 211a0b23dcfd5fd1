//! Small structured Hankel tensors with their true real eigenvalues, found without the library.

use std::fmt;

use acsa::{Kind, Problem};
use num_bigint::BigInt;
use num_integer::binomial;
use num_traits::Signed;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Generator;

use crate::exact::{Polynomial, characteristic_coefficients, integers};

/// Exact roots are refined until their error is far below this share of the largest entry.
const RESOLUTION: f64 = 1e-55;

/// An eigenproblem and all its real eigenvalues.
#[derive(Clone)]
pub struct Case {
    pub order: usize,
    pub vector: Vec<f64>,
    pub kind: Kind,
    /// Those with a real eigenvector, distinct and ascending. Odd-order Z has both λ and -λ.
    pub eigenvalues: Vec<f64>,
}

impl Case {
    /// `None` where the truth is unknown. It is known at m = 2, at n = 2, for constant and
    /// alternating vectors, and for forms in two of the coordinates.
    pub fn new(order: usize, vector: &[f64], kind: Kind) -> Option<Self> {
        let mut case = Self { order, vector: vector.to_vec(), kind, eigenvalues: Vec::new() };
        let mut values = match (order, case.dimension()) {
            (2, _) => matrix_eigenvalues(vector),
            (_, 2) => binary_eigenvalues(vector, kind),
            _ => case.of_two_coordinates().or_else(|| case.of_rank_one())?,
        };
        if kind == Kind::Z && order % 2 == 1 {
            values = values.iter().flat_map(|&value| [value, -value]).collect();
        }
        for value in values.iter_mut().filter(|v| v.abs() <= case.accuracy(0.0)) {
            *value = 0.0;
        }
        values.sort_by(f64::total_cmp);
        values.dedup_by(|a, b| *a - *b <= case.accuracy(*b));
        case.eigenvalues = values;
        Some(case)
    }

    pub fn dimension(&self) -> usize {
        (self.vector.len() - 1) / self.order + 1
    }

    pub fn problem(&self) -> Problem {
        let problem = Problem::hankel(self.order, self.vector.clone());
        problem.unwrap().with_kind(self.kind)
    }

    /// The largest magnitude of an entry.
    pub fn scale(&self) -> f64 {
        self.vector.iter().fold(0.0, |most, v| v.abs().max(most))
    }

    /// A bound on the error in one of the `eigenvalues`.
    pub fn accuracy(&self, eigenvalue: f64) -> f64 {
        (self.order + 2) as f64 * f64::EPSILON * eigenvalue.abs() + RESOLUTION * self.scale()
    }

    /// Whether a reported (eigenvalue, uncertainty) holds the true eigenvalue `truth`.
    pub fn covers(&self, (value, uncertainty): (f64, f64), truth: f64) -> bool {
        (value - truth).abs() <= uncertainty + self.accuracy(truth)
    }

    /// Each reported (eigenvalue, uncertainty) must cover a true eigenvalue that no other needs.
    #[track_caller]
    pub fn assert_honest(&self, reported: &[(f64, f64)]) {
        // Giving the interval that ends first the lowest value left finds a matching if one exists.
        let mut by_end = reported.to_vec();
        by_end.sort_by(|a, b| (a.0 + a.1).total_cmp(&(b.0 + b.1)));
        let mut left = self.eigenvalues.clone();
        for pair in by_end {
            let covered = |&truth: &f64| self.covers(pair, truth);
            assert!(
                pair.1.is_finite() && self.eigenvalues.iter().any(covered),
                "{pair:?} is false for {self:?}; reported {reported:?}"
            );
            let Some(index) = left.iter().position(covered) else {
                panic!("{pair:?} repeats an eigenvalue of {self:?}; reported {reported:?}");
            };
            left.remove(index);
        }
    }

    /// The first two values, the last two, and the two ends each make a form in two coordinates.
    /// The other coordinates add the eigenvalue 0.
    fn of_two_coordinates(&self) -> Option<Vec<f64>> {
        let v = &self.vector;
        let last = self.vector.len() - 1;
        let is_zero = |values: &[f64]| values.iter().all(|&value| value == 0.0);
        let mut binary = vec![0.0; self.order + 1];
        if is_zero(&v[2..]) {
            (binary[0], binary[1]) = (v[0], v[1]);
        } else if is_zero(&v[..last - 1]) {
            (binary[0], binary[1]) = (v[last], v[last - 1]);
        } else if is_zero(&v[1..last]) {
            (binary[0], binary[self.order]) = (v[0], v[last]);
        } else {
            return None;
        }
        Some([binary_eigenvalues(&binary, self.kind), vec![0.0]].concat())
    }

    /// c (Σ ±xᵢ)^m. For H at an odd order, any k of the n coordinates may be negated.
    fn of_rank_one(&self) -> Option<Vec<f64>> {
        let v = &self.vector;
        let n = self.dimension() as i32;
        let m = self.order as i32;
        let has_ratio = |ratio: f64| v.windows(2).all(|pair| pair[1] == ratio * pair[0]);
        let power = |k: i32| v[0] * f64::from(n - 2 * k).powi(m - 1);
        let nonzero = match self.kind {
            Kind::Z => vec![v[0] * f64::from(n).powf(f64::from(m) / 2.0)],
            _ if m % 2 == 0 => vec![power(0)],
            _ => (0..=n / 2).map(power).collect(),
        };
        // Negating every other coordinate changes the H-eigenvalues of an odd order.
        let may_alternate = self.kind == Kind::Z || m % 2 == 0;
        (has_ratio(1.0) || (may_alternate && has_ratio(-1.0)))
            .then(|| [nonzero, vec![0.0]].concat())
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { order, vector, kind, eigenvalues } = self;
        write!(f, "m = {order}, {kind:?}, {vector:?}, whose eigenvalues are {eigenvalues:?}")
    }
}

/// The roots of the characteristic polynomial, as multiples of a bound on them.
fn matrix_eigenvalues(vector: &[f64]) -> Vec<f64> {
    let (vector, shift) = integers(vector);
    let bound = BigInt::from(1) << vector.iter().map(Signed::abs).sum::<BigInt>().bits();
    let terms = characteristic_coefficients(&vector).into_iter().zip(0..);
    let roots = Polynomial::new(terms.map(|(term, k)| term * bound.pow(k))).roots();
    let eigenvalue = Polynomial::new([BigInt::ZERO, bound]);
    roots.iter().map(|t| eigenvalue.value(t, shift)).collect()
}

/// With (a, b) = H (1, t)^(m-1), the eigenvectors have b = t a for Z, and b = t^(m-1) a for H.
/// Those with a large t are found with the coordinates exchanged.
fn binary_eigenvalues(vector: &[f64], kind: Kind) -> Vec<f64> {
    let degree = vector.len() - 2;
    let (mut vector, shift) = integers(vector);
    let t = Polynomial::new([0, 1].map(BigInt::from));
    let mut values = Vec::new();
    for _ in 0..2 {
        let [a, b] = [0, 1].map(|row| {
            let weight = |k: usize| binomial(degree as u128, k as u128);
            Polynomial::new((0..=degree).map(|k| &vector[row + k] * weight(k)))
        });
        let power = if kind == Kind::Z { 1 } else { degree };
        for root in a.raised_minus(power, &b).roots() {
            let length = t.value(&root, 0).hypot(1.0);
            values.push(a.value(&root, shift) / length.powi((degree - power) as i32));
        }
        vector.reverse();
    }
    values
}

/// The same `count` cases for the same `seed`, at orders 2 to 8 and now and then up to 16.
/// Above order 2, n is at most 4 and the paths of a whole spectrum are at most 150.
pub fn cases(seed: u64, count: usize) -> impl Iterator<Item = Case> {
    let mut random = Generator::seed_from_u64(seed);
    let draw = move || {
        let orders = [2, 2, 2, 3, 3, 4, 4, 4, 5, 6, 6, 7, 8, random.random_range(9..=16)];
        let order: usize = *orders.choose(&mut random).unwrap();
        let dimension = match order {
            2 => random.random_range(2..=7),
            3..=4 => random.random_range(2..=4),
            5..=8 => random.random_range(2..=3),
            _ => 2,
        };
        let vector = structured(&mut random, order * (dimension - 1) + 1);
        Case::new(order, &vector, *[Kind::Z, Kind::H].choose(&mut random).unwrap())
    };
    std::iter::repeat_with(draw).flatten().take(count)
}

fn structured(random: &mut Generator, len: usize) -> Vec<f64> {
    let mut vector = vec![0.0; len];
    let size = *[1.0, 1.0, -1.0, 3.0, -0.1].choose(random).unwrap();
    let small = 10f64.powi(-random.random_range(4..=13));
    let anywhere = random.random_range(0..len);
    let near_an_end = *[0, 1, len - 2, len - 1].choose(random).unwrap();
    let mut ternary = || f64::from(random.random_range(-1..=1));
    let signs: Vec<f64> = (0..len).map(|_| ternary()).collect();
    match random.random_range(0..12) {
        0..=3 => vector = signs,
        // Spikes.
        4 => vector[anywhere] = size,
        5 => vector[near_an_end] = size,
        // Constant or alternating.
        6 => {
            let ratio = 1f64.copysign(signs[0]);
            vector = (0..len as i32).map(|k| size * ratio.powi(k)).collect();
        }
        // Clusters: multiple eigenvalues, split a little.
        7 => (vector[0], vector[len - 1]) = (size, size * (1.0 + small)),
        8 => (vector[near_an_end], vector[len / 2]) = (small, 1.0),
        9 => {
            vector = signs;
            vector[anywhere] += small;
        }
        // Graded, over 4 to 13 decades.
        grading => {
            let sign = |k: usize| if grading == 10 { signs[k] } else { size };
            let share = |k: usize| (k as f64 / (len - 1) as f64).powi(grading - 9);
            // Powers of two, or rounding would decide whether a multiple root is real.
            let entry = |k: usize| sign(k) * (small.log2() * share(k)).round().exp2();
            vector = (0..len).map(entry).collect();
        }
    }
    vector
}

#[test]
fn the_truth_matches_closed_forms() {
    let (cube_root, root_2) = (4f64.cbrt(), 2f64.sqrt());
    let known: [(usize, &[f64], Kind, &[f64]); 7] = [
        (2, &[1.0, 1.0, -1.0], Kind::Z, &[-root_2, root_2]),
        (2, &[1.0, 0.0, 0.0, 0.0, 1.00000001], Kind::H, &[0.0, 1.0, 1.00000001]),
        (4, &[1.0, 0.0, 0.0, 0.0, 3.0], Kind::Z, &[0.75, 1.0, 3.0]),
        // 3x²y has 2xy = λx² and x² = λy².
        (3, &[0.0, 1.0, 0.0, 0.0], Kind::H, &[0.0, cube_root]),
        (3, &[1.0; 4], Kind::Z, &[-2.0 * root_2, 0.0, 2.0 * root_2]),
        (3, &[1.0; 7], Kind::H, &[0.0, 1.0, 9.0]),
        (4, &[0., 0., 0., 0., 0., 0., 0., 0., 1.], Kind::H, &[0.0, 1.0]),
    ];
    for (order, vector, kind, expected) in known {
        let case = Case::new(order, vector, kind).unwrap();
        assert_eq!(case.eigenvalues.len(), expected.len(), "{case:?}");
        case.assert_honest(&Vec::from_iter(expected.iter().map(|&value| (value, 0.0))));
    }
}

#[test]
fn the_truth_matches_a_dense_matrix_solver() {
    let matrices: Vec<_> = cases(0, 100).filter(|case| case.order == 2).collect();
    assert!(matrices.len() > 20);
    for case in matrices {
        let n = case.dimension();
        let matrix = faer::Mat::from_fn(n, n, |i, j| case.vector[i + j]);
        let solved = matrix.self_adjoint_eigenvalues(faer::Side::Lower).unwrap();
        let holds =
            |values: &[f64], a: &f64| values.iter().any(|b| (a - b).abs() <= 1e-13 * case.scale());
        assert!(solved.iter().all(|value| holds(&case.eigenvalues, value)), "{case:?}");
        assert!(case.eigenvalues.iter().all(|value| holds(solved.as_slice(), value)), "{case:?}");
    }
}

#[test]
#[should_panic(expected = "repeats an eigenvalue")]
fn two_values_for_one_eigenvalue_are_caught() {
    let case = Case::new(2, &[1.0, 0.0, 2.0], Kind::Z).unwrap();
    case.assert_honest(&[(0.99, 0.1), (1.01, 0.1)]);
}

#[test]
#[should_panic(expected = "is false")]
fn an_understated_uncertainty_is_caught() {
    let case = Case::new(2, &[1.0, 0.0, 2.0], Kind::Z).unwrap();
    case.assert_honest(&[(1.0 + 1e-12, 1e-13)]);
}
