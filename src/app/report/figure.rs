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
    /// Scales that hold every point, each with about the given number of ticks.
    pub fn scales(&self, x_ticks: usize, y_ticks: usize) -> (Scale, Scale) {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let ground = self
            .series
            .iter()
            .any(|series| series.stroke == Stroke::Stems)
            .then_some(0.0);
        (
            Scale::new(points().map(|point| point.0), self.x.logarithmic, x_ticks),
            Scale::new(
                points().map(|point| point.1).chain(ground),
                self.y.logarithmic,
                y_ticks,
            ),
        )
    }
}
