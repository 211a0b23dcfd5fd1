//! A grid's measure as shaded cells, whether they are drawn as text, as SVG or in the explorer.

use std::fmt;

use super::number::{self, round_labels};
use super::{Cell, Colour, Table, extent, text};
use crate::app::sweep::{Measure, Sweep, SweepAxis};

/// From the best cells to the worst.
const SHADES: [char; 5] = ['·', '░', '▒', '▓', '█'];

pub(crate) struct HeatMap {
    pub title: String,
    /// The parameters of the columns and of the rows.
    pub axes: [&'static str; 2],
    pub columns: Vec<String>,
    pub rows: Vec<String>,
    /// Row by row, as far as the points have arrived.
    pub patches: Vec<Patch>,
    /// The index of the best patch.
    pub best: Option<usize>,
}

pub(crate) struct Patch {
    pub label: String,
    /// From 0 at the best value to 1 at the worst. `None` where there is no value.
    pub badness: Option<f64>,
    /// Some starts did not converge, or none found the best eigenvalue.
    pub flawed: bool,
}

impl HeatMap {
    /// A sweep of one parameter makes one row.
    pub fn new(sweep: &Sweep, measure: Measure) -> Self {
        let (values, shares) = (sweep.measured(measure), sweep.measured(Measure::HitRate));
        // A few cells that reached the iteration limit would flatten the rest on a linear scale.
        let logarithmic = measure != Measure::HitRate && extent(values.iter().copied()).0 > 0.0;
        let level =
            |value: f64| sweep.sense(measure) * if logarithmic { value.ln() } else { value / 2.0 };
        let (low, high) = extent(values.iter().map(|&value| level(value)));
        let is_flat = high - low <= 1e-9 * if logarithmic { 1.0 } else { high.abs() };
        let patch = |index: usize| {
            let (point, value) = (&sweep.points[index], values[index]);
            Patch {
                label: match measure {
                    _ if !value.is_finite() => "-".into(),
                    Measure::Eigenvalue => text::best_of(point, 4),
                    Measure::Time => number::duration(value),
                    Measure::HitRate => number::percent(value),
                    _ if value >= 99.95 => format!("{value:.0}"),
                    _ => format!("{value:.1}"),
                },
                badness: value
                    .is_finite()
                    .then(|| if is_flat { 0.0 } else { (level(value) - low) / (high - low) }),
                flawed: point.failed() > 0 || shares[index] == 0.0,
            }
        };
        let labels = |axis: &SweepAxis| round_labels(&axis.values);
        let by = sweep.by.as_ref();
        Self {
            title: measure.title().into(),
            axes: [sweep.vary.parameter.label, by.map_or("", |by| by.parameter.label)],
            columns: labels(&sweep.vary),
            rows: by.map_or_else(|| vec![String::new()], labels),
            patches: (0..values.len()).map(patch).collect(),
            best: sweep.best(measure),
        }
    }

    /// What follows the label of the patch with this index.
    pub fn mark(&self, index: usize) -> &'static str {
        match self.patches[index].flawed {
            _ if self.best == Some(index) => "*",
            true => "!",
            false => "",
        }
    }

    /// What the marks mean.
    pub fn legend(&self) -> &'static str {
        match (0..self.patches.len()).any(|index| self.mark(index) == "!") {
            true => "* best, ! some starts failed or none found the best λ",
            false => "* best",
        }
    }
}

impl Patch {
    /// `None` where there is no value.
    pub fn colour(&self) -> Option<Colour> {
        self.badness.map(Colour::heat)
    }

    /// A character that shows the badness without colour.
    pub fn shade(&self) -> char {
        let top = (SHADES.len() - 1) as f64;
        self.badness.map_or(' ', |badness| SHADES[(badness * top).round() as usize])
    }
}

impl fmt::Display for HeatMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let corner = format!("{} \\ {}", self.axes[1], self.axes[0]);
        let cell = |index: usize| match self.patches.get(index) {
            Some(patch) => {
                Cell::text(format!("{} {}{}", patch.shade(), patch.label, self.mark(index)))
            }
            None => Cell::empty(),
        };
        let width = self.columns.len();
        let row = |(row, label): (usize, &String)| {
            let cells = (row * width..(row + 1) * width).map(cell);
            [Cell::text(label)].into_iter().chain(cells).collect()
        };
        let mut header = vec!["by"];
        header.extend(self.columns.iter().map(String::as_str));
        let table =
            Table::new(&header, self.rows.iter().enumerate().map(row)).headed(&[("by", &corner)]);
        write!(f, "{table}")?;
        let shades = String::from_iter(SHADES);
        writeln!(f, "\n{}: {shades} from best to worst; {}", self.title, self.legend())
    }
}
