//! How far a start still is from its eigenvalue, judged by how it came there.
//!
//! Near a critical point f - f* behaves like a power of the residual r: the square at a regular
//! point, and as little as the first power at a degenerate one. So from a point with residual r₀,
//! at most the share r/r₀ of the way is left.

/// The fall in the residual from one milestone to the next.
const FALL: f64 = 10.0;

#[derive(Clone, Copy)]
struct Milestone {
    value: f64,
    residual: f64,
}

#[derive(Default)]
pub(super) struct Approach {
    earlier: Option<Milestone>,
    latest: Option<Milestone>,
}

impl Approach {
    pub fn pass(&mut self, value: f64, residual: f64) {
        let here = Some(Milestone { value, residual });
        match self.latest {
            Some(latest) if FALL * residual <= latest.residual => {
                (self.earlier, self.latest) = (self.latest, here)
            }
            Some(latest) if residual <= FALL * latest.residual => {}
            // A residual that rises this far is leaving one critical point for another.
            _ => self.latest = here,
        }
    }

    /// An estimate of |f - f*| at the last point, with a margin of two. `None` if the start began too
    /// near its end to tell.
    pub fn distance_left(&self, value: f64, residual: f64) -> Option<f64> {
        self.earlier
            .map(|from| 2.0 * (from.value - value).abs() * residual / from.residual)
    }
}
