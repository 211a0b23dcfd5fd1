//! Reduces the many endpoints of each multiple root, and of each continuum, to one.

use super::pencil::{Pencil, SINGULAR_MARGIN};
use super::real::Estimate;
use crate::Result;
use crate::analysis::sums::dot;
use crate::progress::Progress;

/// Rounding spreads a root of multiplicity k over ε^(1/k), so endpoints with one eigenvalue are
/// taken for one root up to this distance. A wider spread passes for a continuum.
const SPREAD: f64 = 0.1;
/// Endpoints this close are one root whatever their eigenvalues.
const SAME_VECTOR: f64 = 1e-6;
/// A continuum attracts thousands of paths; after this many, the rest are assigned without a test.
const TESTS_PER_CONTINUUM: usize = 200;

struct Cluster {
    best: Estimate,
    /// The number of endpoints shown to lie on a continuum; 0 for an isolated root.
    on_continuum: usize,
    /// How far from the best eigenvalue those of the other endpoints may lie.
    radius: f64,
}

impl Cluster {
    /// Eigenvalues that cannot be told apart may still differ, so the uncertainty covers both.
    fn absorb(&mut self, pencil: &Pencil, endpoint: &Estimate) {
        let [own, other] = [&self.best, endpoint].map(|root| root.uncertainty(pencil, true));
        // An inaccurate endpoint's own uncertainty says little, and a far one may be of another root.
        let margin = match endpoint.is_inaccurate(pencil) {
            false => other,
            true if distance(&self.best, endpoint) <= SPREAD => own.min(other),
            true => return,
        };
        self.radius = self.radius.max(gap(pencil, &self.best, endpoint) + margin);
    }

    fn into_estimate(mut self, pencil: &Pencil) -> Estimate {
        self.best.spread = Some(self.radius.max(self.best.uncertainty(pencil, true)));
        self.best
    }
}

/// One estimate for each singular root that is not among the `regular` ones, and one for all
/// the continua of each eigenvalue.
pub(super) fn representatives(
    pencil: &Pencil,
    mut endpoints: Vec<Estimate>,
    regular: &[Estimate],
    progress: Progress,
) -> Result<Vec<Estimate>> {
    // The first of a group represents it, so the best go first.
    let rank = |root: &Estimate| (root.is_inaccurate(pencil), !root.is_null(true));
    endpoints.sort_by(|a, b| rank(a).cmp(&rank(b)).then(a.residual.total_cmp(&b.residual)));
    let mut groups: Vec<Cluster> = Vec::new();
    for endpoint in endpoints {
        progress.check()?;
        let same_value = |other: &Estimate| same_eigenvalue(pencil, &endpoint, other);
        let within = |other: &Estimate, spread: f64| {
            let distance = distance(&endpoint, other);
            distance <= SAME_VECTOR || (distance <= spread && same_value(other))
        };
        // An inaccurate eigenvalue adds nothing where a better one lies within its uncertainty.
        let spread = if endpoint.is_inaccurate(pencil) { f64::INFINITY } else { SPREAD };
        if let Some(group) = groups.iter_mut().find(|group| within(&group.best, spread)) {
            group.absorb(pencil, &endpoint);
            continue;
        }
        let is_known =
            |root| within(root, SPREAD / 10.0) && !differ_locally(pencil, &endpoint, root);
        if regular.iter().any(is_known) {
            continue;
        }
        let continuum =
            groups.iter().position(|group| group.on_continuum > 0 && same_value(&group.best));
        if let Some(index) = continuum.filter(|&i| groups[i].on_continuum >= TESTS_PER_CONTINUUM) {
            groups[index].absorb(pencil, &endpoint);
            continue;
        }
        let neighbour = distant_neighbour(pencil, &endpoint);
        // Where the tensor is flat to within rounding, a endpoint may be far out from its root.
        let joined = neighbour.as_ref().and_then(|neighbour| {
            let is_near = |group: &Cluster| {
                same_value(&group.best) && distance(neighbour, &group.best) <= SPREAD
            };
            continuum.or_else(|| groups.iter().position(is_near))
        });
        match joined {
            Some(index) => {
                groups[index].on_continuum += 1;
                groups[index].absorb(pencil, &endpoint);
            }
            None => groups.push(Cluster {
                best: endpoint,
                radius: 0.0,
                on_continuum: usize::from(neighbour.is_some()),
            }),
        }
    }
    Ok(groups.into_iter().map(|group| group.into_estimate(pencil)).collect())
}

/// Another eigenvector of the same eigenvalue. Moved aside and refined, an isolated root comes
/// back and a point of a continuum does not.
fn distant_neighbour(pencil: &Pencil, root: &Estimate) -> Option<Estimate> {
    let pushes = [2.0 * SPREAD, -2.0 * SPREAD];
    let moves = pushes.iter().flat_map(|push| (0..root.x.len()).map(move |axis| (axis, push)));
    let mut neighbours = moves.map(|(axis, push)| {
        let mut x = root.x.clone();
        x[axis] += push;
        Estimate::at(pencil, x).refined(pencil)
    });
    neighbours.find(|neighbour| {
        neighbour.is_eigenpair()
            && same_eigenvalue(pencil, root, neighbour)
            && distance(root, neighbour) > SPREAD / 4.0
    })
}

fn same_eigenvalue(pencil: &Pencil, a: &Estimate, b: &Estimate) -> bool {
    gap(pencil, a, b) <= a.uncertainty(pencil, true) + b.uncertainty(pencil, true)
}

/// Whether the eigenvalues differ by more than the rounding of the entries that these very
/// vectors meet, which in a graded tensor is far less than that of the largest.
fn differ_locally(pencil: &Pencil, a: &Estimate, b: &Estimate) -> bool {
    gap(pencil, a, b)
        > SINGULAR_MARGIN * (a.uncertainty(pencil, false) + b.uncertainty(pencil, false))
}

fn gap(pencil: &Pencil, a: &Estimate, b: &Estimate) -> f64 {
    pencil.gap(a.eigenvalue.into(), b.eigenvalue.into())
}

/// From one vector to the nearer of the other and its negative.
fn distance(a: &Estimate, b: &Estimate) -> f64 {
    (2.0 - 2.0 * dot(&a.x, &b.x).abs()).max(0.0).sqrt()
}
