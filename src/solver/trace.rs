//! The history of one start, in bounded memory.

/// A trace is thinned when it reaches this many snapshots.
const CAPACITY: usize = 256;

/// One iteration, in the units of the user's tensor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Snapshot {
    pub iteration: usize,
    pub value: f64,
    pub gradient_norm: f64,
}

/// The first and the latest snapshot, and evenly spaced ones between them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Trace {
    snapshots: Vec<Snapshot>,
    /// Kept snapshots are 2^thinnings iterations apart.
    thinnings: u32,
}

impl Trace {
    pub fn clear(&mut self) {
        self.snapshots.clear();
        self.thinnings = 0;
    }

    pub fn push(&mut self, snapshot: Snapshot) {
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
            trace.push(Snapshot {
                iteration,
                value: 0.0,
                gradient_norm: 0.0,
            });
        }
        let iterations: Vec<_> = trace
            .snapshots()
            .iter()
            .map(|snapshot| snapshot.iteration)
            .collect();
        assert!((CAPACITY / 2..=CAPACITY).contains(&iterations.len()));
        assert_eq!(
            (iterations[0], iterations[iterations.len() - 1]),
            (0, 100_001)
        );
        assert!(iterations.windows(2).all(|pair| pair[1] - pair[0] <= 512));
    }
}
