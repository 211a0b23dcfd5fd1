//! The paper's three tables and three figures, computed afresh beside what it printed.

mod published;

use crate::report::studies::{eigenvalue_cell, seconds_cell};
use crate::report::{Axis, Cell, Figure, Measure, Series, Stroke, Table, number, sweep_figure};
use crate::run::{
    Contender, Job, Observer, Purpose, Solution, Sweep, SweepPoint, spectrum_observed,
};
use crate::settings::Settings;
use crate::solver::{Stop, Target};
use crate::tensor::{Family, Kind};
use crate::{Error, Result};
use published::{
    ALGORITHMS, BOUNDARY_SECONDS, SINE_MINIMA, SINE_SECONDS, SINE_SPECTRUM, VANDERMONDE, in_print,
};

/// Ten times the paper's, which brings the sampling error of a share from 4.5 points to 1.4.
const SINE_STARTS: usize = 1000;
const EPSILONS: &str = "1:1e-10:11:log";

/// One table or figure.
pub(crate) struct Exhibit {
    /// The stem of its files.
    pub name: &'static str,
    pub title: String,
    pub table: Table,
    pub figures: Vec<Figure>,
}

pub(crate) struct Reproduction<'a> {
    largest_dimension: usize,
    threads: Option<usize>,
    observer: &'a dyn Observer,
    /// Published eigenvalues that ours were held against.
    pub compared: usize,
    /// Where ours differ, or break a claim of the paper.
    pub mismatches: Vec<String>,
}

impl<'a> Reproduction<'a> {
    /// In the paper's order.
    pub const EXHIBITS: [fn(&mut Self) -> Result<Exhibit>; 7] = [
        Self::sine_spectrum,
        Self::sine_table,
        Self::boundary_figure,
        Self::boundary_table,
        Self::vandermonde_table,
        |this| this.hilbert_figure(Kind::Z),
        |this| this.hilbert_figure(Kind::H),
    ];

    pub fn new(full: bool, threads: Option<usize>, observer: &'a dyn Observer) -> Self {
        let largest_dimension = if full { 1_000_000 } else { 10_000 };
        Self {
            largest_dimension,
            threads,
            observer,
            compared: 0,
            mismatches: Vec::new(),
        }
    }

    /// The paper's parameters, which are the defaults, and its stopping rule.
    fn settings(&self, family: Family, target: Target, starts: usize) -> Settings {
        let mut settings = Settings::default();
        settings.source.family = family;
        settings.search = crate::Search {
            target,
            starts,
            stop: Stop::Paper,
            threads: self.threads,
            ..settings.search
        };
        settings
    }

    fn solve(&self, settings: &Settings) -> Result<Solution> {
        let solution = Job::load(settings, Purpose::Search)?.solve(self.observer)?;
        if solution.interrupted {
            Err(Error::cancelled())
        } else {
            Ok(solution)
        }
    }

    fn sweep(&self, settings: &Settings, sweep: &Sweep) -> Result<Vec<SweepPoint>> {
        let mut points = Vec::new();
        sweep.run(settings, self.observer, |point| points.push(point));
        match points.iter().find_map(|point| point.refusal.clone()) {
            _ if self.observer.cancelled() => Err(Error::cancelled()),
            Some(refusal) => Err(refusal),
            None => Ok(points),
        }
    }

    /// Cells for ours and the published one, after holding the two against each other.
    fn beside(&mut self, place: &str, ours: Option<f64>, printed: &str) -> [Cell; 2] {
        let shown = ours.map_or("none".into(), |value| in_print(value, printed));
        self.compared += 1;
        if shown != printed {
            self.mismatches.push(format!(
                "{place}: ours is {shown}, and the paper's {printed}"
            ));
        }
        [
            Cell::number(ours.unwrap_or(f64::NAN), |_| shown),
            Cell::number(printed.parse().unwrap_or(f64::NAN), |_| printed.into()),
        ]
    }

    fn sine_spectrum(&mut self) -> Result<Exhibit> {
        let job = Job::load(
            &self.settings(Family::Sin, Target::Min, 1),
            Purpose::Spectrum,
        )?;
        let pairs = spectrum_observed(&job.problem, &job.search, self.observer)?.eigenpairs;
        if pairs.len() != SINE_SPECTRUM.len() {
            self.mismatches
                .push(format!("Example 1: we find {} eigenvalues", pairs.len()));
        }
        let ours = |index: usize| pairs.get(index).map(|pair| pair.eigenvalue);
        let rows = SINE_SPECTRUM
            .iter()
            .enumerate()
            .map(|(k, printed)| self.beside("Example 1", ours(k), printed).into());
        let table = Table::new(&["eigenvalue", "paper"], rows);
        Ok(Exhibit {
            name: "example1",
            title: "Example 1: all Z-eigenvalues of the sine tensor".into(),
            table,
            figures: Vec::new(),
        })
    }

    fn sine_table(&mut self) -> Result<Exhibit> {
        let mut rows = Vec::new();
        for (column, (name, contender)) in ALGORITHMS.into_iter().enumerate() {
            let solution = self.solve(&by(
                contender,
                self.settings(Family::Sin, Target::Min, SINE_STARTS),
            ))?;
            for (rank, (printed, shares)) in SINE_MINIMA.into_iter().enumerate() {
                let found = solution.eigenvalues.get(rank);
                let percent =
                    100.0 * found.map_or(0, |found| found.count) as f64 / SINE_STARTS as f64;
                let mut row = vec![Cell::text(name)];
                row.extend(self.beside(
                    &format!("Table 1, {name}"),
                    found.map(|found| found.eigenvalue),
                    printed,
                ));
                row.extend([
                    Cell::number(percent, |percent| format!("{percent:.1}")),
                    Cell::count(shares[column]),
                ]);
                row.extend(
                    [
                        solution.seconds * 100.0 / SINE_STARTS as f64,
                        SINE_SECONDS[column],
                    ]
                    .map(seconds_cell),
                );
                rows.push(row);
            }
        }
        let header = [
            "algorithm",
            "eigenvalue",
            "paper",
            "percent",
            "paper_percent",
            "seconds",
            "paper_seconds",
        ];
        let title = format!(
            "Table 1: local minima of Example 1 from {SINE_STARTS} starts, with the time of 100"
        );
        Ok(Exhibit {
            name: "table1",
            title,
            table: Table::new(&header, rows),
            figures: Vec::new(),
        })
    }

    fn boundary_figure(&mut self) -> Result<Exhibit> {
        let sweep = Sweep::parse("epsilon", Some(EPSILONS))?;
        let mut settings = self.settings(Family::Boundary, Target::Min, 30);
        // The published rule stops before the smallest of these have their first digits.
        settings.search.stop = Stop::Residual;
        let z = self.sweep(&settings, &sweep)?;
        let mut figure = sweep_figure(&sweep, &z, Measure::Eigenvalue, &settings);
        settings.source.kind = Kind::H;
        let h = self.sweep(&settings, &sweep)?;
        figure
            .series
            .extend(sweep_figure(&sweep, &h, Measure::Eigenvalue, &settings).series);
        figure.title = "Smallest eigenvalues of the boundary tensor".into();
        for (series, name) in figure
            .series
            .iter_mut()
            .zip(["Z-eigenvalue", "H-eigenvalue"])
        {
            series.name = name.into();
            if !series.points.iter().all(|point| point.1 < 0.0) {
                self.mismatches
                    .push(format!("Figure 1: not every {name} is negative"));
            }
        }
        let row = |(z, h): (&SweepPoint, &SweepPoint)| {
            let [z_cell, h_cell] =
                [z, h].map(|point| eigenvalue_cell(point.best.as_ref(), number::BRIEF));
            vec![Cell::number(z.value, number::small), z_cell, h_cell]
        };
        let table = Table::new(
            &["epsilon", "smallest_z", "smallest_h"],
            z.iter().zip(&h).map(row),
        );
        Ok(Exhibit {
            name: "figure1",
            title: "Figure 1: Example 2 as ε goes to 0".into(),
            table,
            figures: vec![figure],
        })
    }

    fn boundary_table(&mut self) -> Result<Exhibit> {
        let sweep = Sweep::parse("epsilon", Some(EPSILONS))?;
        let mut rows = Vec::new();
        for (column, (name, contender)) in ALGORITHMS.into_iter().enumerate() {
            let mut row = vec![Cell::text(name)];
            for (kind, published) in [Kind::Z, Kind::H].into_iter().zip(BOUNDARY_SECONDS) {
                let mut settings = by(contender, self.settings(Family::Boundary, Target::Min, 30));
                settings.source.kind = kind;
                let seconds = self
                    .sweep(&settings, &sweep)?
                    .iter()
                    .map(|point| point.seconds)
                    .sum();
                row.extend([seconds, published[column]].map(seconds_cell));
            }
            rows.push(row);
        }
        let table = Table::new(
            &[
                "algorithm",
                "z_seconds",
                "paper_z_seconds",
                "h_seconds",
                "paper_h_seconds",
            ],
            rows,
        );
        let title = "Table 2: time for Example 2, 30 starts for each of 11 values of ε".into();
        Ok(Exhibit {
            name: "table2",
            title,
            table,
            figures: Vec::new(),
        })
    }

    fn vandermonde_table(&mut self) -> Result<Exhibit> {
        let mut rows = Vec::new();
        for (order, dimension, printed, count, seconds) in VANDERMONDE {
            if dimension > self.largest_dimension {
                continue;
            }
            let mut settings = self.settings(Family::Vandermonde, Target::Max, 10);
            (settings.source.order, settings.source.dimension) = (order, Some(dimension));
            let solution = self.solve(&settings)?;
            let best = solution.eigenvalues.first();
            let mut row = vec![Cell::count(order), Cell::count(dimension)];
            let place = format!("Table 3, m = {order}, n = {dimension}");
            row.extend(self.beside(&place, best.map(|best| best.eigenvalue), printed));
            row.extend([best.map_or(0, |best| best.count), count].map(Cell::count));
            row.extend([solution.seconds, seconds].map(seconds_cell));
            rows.push(row);
        }
        let header = [
            "m",
            "n",
            "eigenvalue",
            "paper",
            "count",
            "paper_count",
            "seconds",
            "paper_seconds",
        ];
        let title = "Table 3: largest Z-eigenvalues of Vandermonde tensors, from 10 starts".into();
        Ok(Exhibit {
            name: "table3",
            title,
            table: Table::new(&header, rows),
            figures: Vec::new(),
        })
    }

    fn hilbert_figure(&mut self, kind: Kind) -> Result<Exhibit> {
        let (name, number, letter) = if kind == Kind::Z {
            ("figure2", 2, 'Z')
        } else {
            ("figure3", 3, 'H')
        };
        let largest = self.largest_dimension;
        let sweep = Sweep::parse("n", Some(&format!("10:{largest}:{}:log", largest.ilog10())))?;
        let panel = |title: String, y| Figure {
            title,
            x: Axis::log("dimension n"),
            y: Axis::log(y),
            series: Vec::new(),
        };
        let (mut values, mut times) = (
            panel(format!("Largest {letter}-eigenvalue"), "λ"),
            panel("Time for 10 starts".into(), "seconds"),
        );
        let (mut rows, mut bounds) = (Vec::new(), Vec::new());
        for order in [4, 6] {
            let mut settings = self.settings(Family::Hilbert, Target::Max, 10);
            (settings.source.order, settings.source.kind) = (order, kind);
            let points = self.sweep(&settings, &sweep)?;
            let value = |point: &SweepPoint| point.best.map_or(f64::NAN, |best| best.eigenvalue);
            let bound = |point: &SweepPoint| point.reference.map_or(f64::NAN, |bound| bound.value);
            let series = |name: &str, stroke, pick: &dyn Fn(&SweepPoint) -> f64| {
                Series::new(
                    &format!("m = {order}{name}"),
                    stroke,
                    points.iter().map(|point| (point.value, pick(point))),
                )
            };
            values.series.push(series("", Stroke::Marked, &value));
            times
                .series
                .push(series("", Stroke::Marked, &|point| point.seconds));
            bounds.push(series(", upper bound", Stroke::Dashed, &bound));
            if !points.iter().all(|point| value(point) <= bound(point)) {
                self.mismatches.push(format!(
                    "Figure {number}, m = {order}: an eigenvalue is missing or above its bound"
                ));
            }
            rows.extend(points.iter().map(|point| {
                let bound = Cell::number(bound(point), |bound| {
                    number::significant(bound, number::BRIEF)
                });
                let ours = eigenvalue_cell(point.best.as_ref(), number::BRIEF);
                vec![
                    Cell::count(order),
                    Cell::count(point.value as usize),
                    ours,
                    bound,
                    seconds_cell(point.seconds),
                ]
            }));
        }
        values.series.extend(bounds);
        let table = Table::new(&["m", "n", "eigenvalue", "upper_bound", "seconds"], rows);
        let title = format!("Figure {number}: largest {letter}-eigenvalues of Hilbert tensors");
        Ok(Exhibit {
            name,
            title,
            table,
            figures: vec![values, times],
        })
    }
}

fn by(contender: Contender, mut settings: Settings) -> Settings {
    (settings.search.method, settings.search.dense) = (contender.method, contender.dense);
    settings
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_last_digit_or_a_missing_value_is_a_mismatch() {
        let mut reproduction = Reproduction::new(false, None, &());
        reproduction.beside("right", Some(948.790_214), "9.487902e2");
        reproduction.beside("wrong", Some(948.790_26), "9.487902e2");
        reproduction.beside("missing", None, "0.0000");
        let places: Vec<_> = reproduction
            .mismatches
            .iter()
            .filter_map(|text| text.split(':').next())
            .collect();
        assert_eq!(places, ["wrong", "missing"]);
    }
}
