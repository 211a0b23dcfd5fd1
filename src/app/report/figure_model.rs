//! The axes and datasets that make up a figure, whether it is drawn as SVG or in the terminal.

use super::{Colour, Scale, extent};

/// [`Dataset::outline`] draws up to this many points as stems.
const MAX_STEMS: usize = 48;
/// It thins a long series to this many buckets, which is more than a wide terminal has dots.
const BUCKETS: usize = 800;

#[derive(Clone, Default)]
pub(crate) struct Axis {
    pub label: String,
    pub logarithmic: bool,
    /// The axis runs from -1 to 1 and is not drawn. The picture is square.
    pub is_hidden: bool,
    /// The axis is the time of a series, so the figure should be wide.
    pub is_time: bool,
}

impl Axis {
    pub fn linear(label: &str) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    pub fn log(label: &str) -> Self {
        Self { logarithmic: true, ..Self::linear(label) }
    }

    pub fn hidden() -> Self {
        Self { is_hidden: true, ..Self::default() }
    }

    /// A log axis if `values` keep one sign and span two decades, and otherwise a linear one.
    pub fn fitting(label: &str, values: impl Iterator<Item = f64>) -> Self {
        let (low, high) = extent(values);
        Self {
            logarithmic: (low > 0.0 && high >= 100.0 * low) || (high < 0.0 && low <= 100.0 * high),
            ..Self::linear(label)
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stroke {
    Line,
    /// A line with a mark at each point.
    Marked,
    /// A dashed line, for a bound or a closed form.
    Dashed,
    /// A dashed line that must show where it runs through another line, as the level of noise does.
    Level,
    /// Measured values under a fitted line. A terminal shades the range that they cover.
    Samples,
    /// A stem from zero to each point.
    Stems,
    /// Marks that no line joins.
    Points,
    /// A filled cell at each point of a regular grid.
    Tiles,
}

#[derive(Clone, Copy)]
pub(crate) struct Look {
    pub colour: Colour,
    pub mark: char,
}

/// The looks of datasets that choose none. Green is kept for what is proved.
const DEFAULT_LOOKS: [(Colour, char); 6] = [
    (Colour::BLUE, '●'),
    (Colour::ORANGE, '■'),
    (Colour::PURPLE, '▲'),
    (Colour::GOLD, '◆'),
    (Colour::TEAL, '×'),
    (Colour::RED, '▼'),
];

#[derive(Clone)]
pub(crate) struct Dataset {
    /// A dataset with an empty name is left out of the legend.
    pub name: String,
    pub stroke: Stroke,
    pub points: Vec<(f64, f64)>,
    /// Whether it is a fitted curve, which may be drawn as its envelope.
    pub is_fit: bool,
    colour: Option<Colour>,
    mark: Option<char>,
}

impl Dataset {
    pub fn new(name: &str, stroke: Stroke, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self {
            name: name.into(),
            stroke,
            points: points.into_iter().collect(),
            is_fit: false,
            colour: None,
            mark: None,
        }
    }

    /// Few points that look like all of `points`: the lowest and the highest of each bucket, so
    /// that no spike is lost. NaN is a gap, and is kept only if it fills its bucket.
    pub fn outline(mut points: impl ExactSizeIterator<Item = (f64, f64)>) -> Self {
        let (len, mut kept) = (points.len(), Vec::new());
        while let Some(first) = points.next() {
            let (mut low, mut high) = (first, first);
            for point in points.by_ref().take(len.div_ceil(BUCKETS) - 1) {
                low = if point.1 < low.1 || low.1.is_nan() { point } else { low };
                high = if point.1 > high.1 || high.1.is_nan() { point } else { high };
            }
            kept.extend(if low.0 < high.0 { [low, high] } else { [high, low] });
        }
        kept.dedup();
        match len {
            ..=MAX_STEMS => Self::new("", Stroke::Stems, kept),
            _ => Self::new("", Stroke::Line, kept),
        }
    }

    pub fn coloured(mut self, colour: Colour) -> Self {
        self.colour = Some(colour);
        self
    }

    pub fn marked(mut self, mark: char) -> Self {
        self.mark = Some(mark);
        self
    }
}

#[derive(Clone)]
pub(crate) struct Figure {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub datasets: Vec<Dataset>,
}

impl Figure {
    pub fn new(title: &str, x: Axis, y: Axis, datasets: Vec<Dataset>) -> Self {
        let title = title.into();
        Self { title, x, y, datasets }
    }

    /// The colour and the mark of the dataset with this index.
    pub fn look(&self, index: usize) -> Look {
        let (dataset, rank) = (&self.datasets[index], self.default_rank(index).unwrap_or(0));
        let (colour, mark) = DEFAULT_LOOKS[rank % DEFAULT_LOOKS.len()];
        Look { colour: dataset.colour.unwrap_or(colour), mark: dataset.mark.unwrap_or(mark) }
    }

    /// The place of a dataset among those that have its stroke and no colour of their own. Counting
    /// by stroke gives the k-th dashed bound the colour of the k-th curve.
    pub(super) fn default_rank(&self, index: usize) -> Option<usize> {
        let dataset = &self.datasets[index];
        let is_alike = |other: &&Dataset| other.stroke == dataset.stroke && other.colour.is_none();
        is_alike(&dataset).then(|| self.datasets[..index].iter().filter(is_alike).count())
    }

    /// The unbroken runs of a dataset, as positions from 0 to 1. A value of NaN breaks it.
    ///
    /// A fit that oscillates too quickly for a chart of so many `columns` would hide its samples,
    /// so it gives its upper and its lower envelope.
    pub fn runs(&self, index: usize, [x, y]: [&Scale; 2], columns: usize) -> Vec<Vec<(f64, f64)>> {
        let place = |&(a, b): &(f64, f64)| Some((x.position(a)?, y.position(b)?));
        let runs = self.datasets[index].points.split(|point| point.1.is_nan());
        let runs = runs.map(|run| Vec::from_iter(run.iter().filter_map(place)));
        let drawn = |run: Vec<(f64, f64)>| {
            if !self.datasets[index].is_fit {
                return vec![run];
            }
            let turns = run
                .windows(3)
                .filter(|three| (three[0].1 < three[1].1) != (three[1].1 < three[2].1));
            let turns = Vec::from_iter(turns.map(|three| three[1].1));
            let swings = || turns.windows(2).map(|pair| (pair[1] - pair[0]).abs());
            // Ripples do not hide the course of a wave.
            let least = swings().fold(0.0, f64::max) / 5.0;
            let cycles = swings().filter(|&swing| swing > least).count() / 2;
            let room = (run[run.len() - 1].0 - run[0].0) * columns as f64;
            if (cycles as f64) < (room / 3.0).max(4.0) {
                return vec![run];
            }
            let buckets = || {
                run.chunks_exact(run.len().div_ceil((turns.len() / 4).min(room as usize).max(1)))
            };
            let by_height = |a: &&(f64, f64), b: &&(f64, f64)| a.1.total_cmp(&b.1);
            let upper = buckets().filter_map(|bucket| bucket.iter().max_by(by_height));
            let lower = buckets().filter_map(|bucket| bucket.iter().min_by(by_height));
            vec![upper.copied().collect(), lower.copied().collect()]
        };
        runs.filter(|run| !run.is_empty()).flat_map(drawn).collect()
    }

    /// Scales that hold every point between round ends, each with about the given number of ticks.
    pub fn scales(&self, x_ticks: usize, y_ticks: usize) -> (Scale, Scale) {
        (
            Scale::new(self.xs(), self.x.logarithmic, x_ticks),
            Scale::new(self.ys(), self.y.logarithmic, y_ticks),
        )
    }

    /// Scales that end where the points do, for a chart with little room.
    pub fn tight_scales(&self, x_ticks: usize, y_ticks: usize) -> (Scale, Scale) {
        (
            Scale::tight(self.xs(), self.x.logarithmic, x_ticks),
            Scale::tight(self.ys(), self.y.logarithmic, y_ticks),
        )
    }

    /// Every point, and the corners of a picture without axes.
    fn points(&self) -> impl Iterator<Item = (f64, f64)> + Clone {
        let corners = self.x.is_hidden.then_some([(-1.0, -1.0), (1.0, 1.0)]);
        let points = self.datasets.iter().flat_map(|dataset| &dataset.points);
        points.copied().chain(corners.into_iter().flatten())
    }

    pub(super) fn xs(&self) -> impl Iterator<Item = f64> + Clone {
        self.points().map(|point| point.0)
    }

    /// They include 0 if stems begin there.
    fn ys(&self) -> impl Iterator<Item = f64> + Clone {
        let has_stems = self.datasets.iter().any(|s| s.stroke == Stroke::Stems);
        self.points().map(|point| point.1).chain(has_stems.then_some(0.0))
    }
}
