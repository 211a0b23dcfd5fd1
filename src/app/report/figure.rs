//! What a chart shows, whether it is drawn as SVG or in the terminal.

use super::Scale;

#[derive(Clone)]
pub(crate) struct Axis {
    pub label: String,
    pub logarithmic: bool,
}

impl Axis {
    pub fn linear(label: &str) -> Self {
        Self {
            label: label.into(),
            logarithmic: false,
        }
    }

    pub fn log(label: &str) -> Self {
        Self {
            label: label.into(),
            logarithmic: true,
        }
    }

    /// Logarithmic where `values` keep one sign and span two decades.
    pub fn fitting(label: &str, values: impl Iterator<Item = f64>) -> Self {
        let (low, high) = super::scale::extent(values);
        let logarithmic = (low > 0.0 && high >= 100.0 * low) || (high < 0.0 && low <= 100.0 * high);
        Self {
            label: label.into(),
            logarithmic,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stroke {
    Line,
    /// A line with a mark at each point.
    Marked,
    /// A bound or a closed form.
    Dashed,
    /// A stem from zero to each point.
    Stems,
}

#[derive(Clone)]
pub(crate) struct Series {
    /// Empty for none in the legend.
    pub name: String,
    pub stroke: Stroke,
    pub points: Vec<(f64, f64)>,
}

impl Series {
    pub fn new(name: &str, stroke: Stroke, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self {
            name: name.into(),
            stroke,
            points: points.into_iter().collect(),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Figure {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

impl Figure {
    /// Scales that hold every point between round ends, each with about the given number of ticks.
    pub fn scales(&self, x_ticks: usize, y_ticks: usize) -> (Scale, Scale) {
        (
            Scale::new(self.xs(), self.x.logarithmic, x_ticks),
            Scale::new(self.ys(), self.y.logarithmic, y_ticks),
        )
    }

    /// `scales` that end where the points do, for a chart with few cells.
    pub fn tight_scales(&self, x_ticks: usize, y_ticks: usize) -> (Scale, Scale) {
        (
            Scale::tight(self.xs(), self.x.logarithmic, x_ticks),
            Scale::tight(self.ys(), self.y.logarithmic, y_ticks),
        )
    }

    fn xs(&self) -> impl Iterator<Item = f64> + Clone {
        self.series
            .iter()
            .flat_map(|series| &series.points)
            .map(|point| point.0)
    }

    /// With 0, if a stem begins there.
    fn ys(&self) -> impl Iterator<Item = f64> + Clone {
        let ground = self
            .series
            .iter()
            .any(|series| series.stroke == Stroke::Stems)
            .then_some(0.0);
        self.series
            .iter()
            .flat_map(|series| &series.points)
            .map(|point| point.1)
            .chain(ground)
    }
}
