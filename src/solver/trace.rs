//! The history of one start, in bounded memory.

/// A trace is thinned when it reaches this many snapshots.
const CAPACITY: usize = 256;

/// One iteration, in the units of the user's tensor.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Snapshot {
    /// k, from 0.
    pub iteration: usize,
    /// λₖ = f(xₖ), and exactly 0 if that is zero to within rounding.
    pub value: f64,
    /// ‖gₖ‖.
    pub gradient_norm: f64,
    /// ACSA's step size from xₖ₋₁ to here, so that |λₖ - λₖ₋₁| ≥ η α ‖gₖ₋₁‖².
    pub alpha: Option<f64>,
    /// The points that this iteration tried, the accepted one included.
    pub trials: usize,
}

/// A start's history. Past 256 iterations it keeps the first and the latest snapshot, and evenly spaced
/// ones between them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    snapshots: Vec<Snapshot>,
    /// Kept snapshots are 2^thinnings iterations apart.
    thinnings: u32,
}

impl Trace {
    pub(crate) fn clear(&mut self) {
        self.snapshots.clear();
        self.thinnings = 0;
    }

    pub(crate) fn push(&mut self, snapshot: Snapshot) {
        if let [.., kept, latest] = self.snapshots[..]
            && latest.iteration - kept.iteration < 1 << self.thinnings
        {
            self.snapshots.pop();
        }
        if self.snapshots.len() == CAPACITY {
            self.snapshots = self.snapshots.iter().step_by(2).copied().collect();
            self.thinnings += 1;
        }
        self.snapshots.push(snapshot);
    }

    /// In the order of their iterations.
    pub fn snapshots(&self) -> &[Snapshot] {
        &self.snapshots
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_trace_stays_bounded_and_keeps_both_ends() {
        let mut trace = Trace::default();
        for iteration in 0..=100_001 {
            trace.push(Snapshot { iteration, ..Snapshot::default() });
        }
        let iterations: Vec<_> =
            trace.snapshots().iter().map(|snapshot| snapshot.iteration).collect();
        assert!((CAPACITY / 2..=CAPACITY).contains(&iterations.len()));
        assert_eq!((iterations[0], iterations[iterations.len() - 1]), (0, 100_001));
        assert!(iterations.windows(2).all(|pair| pair[1] - pair[0] <= 512));
    }
}
