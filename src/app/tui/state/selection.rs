//! Choosing a stretch or a band on a chart of the Modes tab.

use crate::app::report::number::round_labels;
use crate::app::report::{TimeAxis, extent};
use crate::app::tui::tab::FitRange;
use crate::app::tui::work::FittedRecord;

/// The presses of an arrow that cross a chart.
const STEPS: f64 = 60.0;

/// Two edges on a chart, in the units of its axis.
pub(in crate::app::tui) struct Selection {
    pub range: FitRange,
    pub edges: [f64; 2],
    /// The index of the edge that the arrows move.
    pub active: usize,
    /// Where the mouse button went down, while it is held.
    anchor: Option<f64>,
    ends: [f64; 2],
    is_logarithmic: bool,
}

impl Selection {
    /// The edges begin at the ends of the chart. `None` if it is empty.
    pub fn new(range: FitRange, fit: &FittedRecord, active: usize) -> Option<Self> {
        let figure = &fit.figures[range as usize];
        let (low, high) = extent(figure.datasets[0].points.iter().map(|point| point.0));
        let ends = [low, high];
        let is_logarithmic = figure.x.logarithmic;
        (low < high).then_some(Self {
            range,
            edges: ends,
            active,
            anchor: None,
            ends,
            is_logarithmic,
        })
    }

    /// Moves the active edge, as far as the end of the chart or the other edge.
    pub fn step(&mut self, steps: isize) {
        let [low, high] = self.ends;
        let (edge, share) = (self.edges[self.active], steps as f64 / STEPS);
        let moved = match self.is_logarithmic {
            true => edge * (high / low).powf(share),
            false => edge + (high - low) * share,
        };
        let (least, most) = [(low, self.edges[1]), (self.edges[0], high)][self.active];
        self.edges[self.active] = moved.clamp(least, most);
    }

    /// A click moves the nearer edge.
    pub fn press(&mut self, x: f64) {
        let x = x.clamp(self.ends[0], self.ends[1]);
        let [low, high] = self.edges;
        let middle = if self.is_logarithmic { (low * high).sqrt() } else { low.midpoint(high) };
        self.active = usize::from(x > middle);
        self.edges[self.active] = x;
        self.anchor = Some(x);
    }

    pub fn drag(&mut self, x: f64) {
        let x = x.clamp(self.ends[0], self.ends[1]);
        if let Some(anchor) = self.anchor.filter(|&anchor| anchor != x) {
            self.edges = [anchor.min(x), anchor.max(x)];
            self.active = usize::from(x > anchor);
        }
    }

    /// Returns whether a drag has ended, and not only a click.
    pub fn release(&mut self) -> bool {
        self.anchor.take().is_some_and(|anchor| anchor != self.edges[self.active])
    }

    /// The edges as their fields take them.
    pub fn labels(&self, fit: &FittedRecord) -> Vec<String> {
        let time = TimeAxis::of(&fit.record, &fit.modes);
        match self.range {
            FitRange::Stretch => self.edges.map(|x| fit.record.label(time.sample(x))).into(),
            FitRange::Band => round_labels(&self.edges),
        }
    }

    /// The fields that the edges change, each with its text.
    pub fn changes(&self, fit: &FittedRecord) -> Vec<(&'static str, String)> {
        let labels = self.labels(fit);
        let has_moved = |&index: &usize| self.edges[index] != self.ends[index];
        let moved = (0..2).filter(has_moved);
        match self.range {
            FitRange::Stretch => {
                moved.map(|index| (["from", "to"][index], labels[index].clone())).collect()
            }
            FitRange::Band => moved.take(1).map(|_| ("band", labels.join(".."))).collect(),
        }
    }
}
