//! The paper's three tables and three figures, computed afresh beside what it printed.

mod large;
mod published;
mod small;

use crate::app::job::{Job, Purpose};
use crate::app::report::{Cell, Figure, Table};
use crate::app::settings::{Family, Settings};
use crate::app::sweep::{Sweep, SweepAxis};
use crate::{Error, Kind, Observer, Result, Solution, Stop, Target};
use published::formatted_like;

/// The columns that have other names in the text than in the CSV files.
const HEADINGS: [(&str, &str); 8] = [
    ("count", "found by"),
    ("paper_count", "paper found by"),
    ("seconds", "time"),
    ("paper_seconds", "paper time"),
    ("z_seconds", "Z time"),
    ("paper_z_seconds", "paper Z time"),
    ("h_seconds", "H time"),
    ("paper_h_seconds", "paper H time"),
];

/// One table or figure.
pub(crate) struct Exhibit {
    /// The stem of its files.
    pub name: &'static str,
    pub title: String,
    pub table: Table,
    pub figures: Vec<Figure>,
}

impl Exhibit {
    /// `columns` are the names in the CSV file, with spaces between them.
    fn new(name: &'static str, title: &str, columns: &str, rows: Vec<Vec<Cell>>) -> Self {
        Self {
            name,
            title: title.into(),
            table: Table::new(&Vec::from_iter(columns.split(' ')), rows).headed(&HEADINGS),
            figures: Vec::new(),
        }
    }
}

pub(crate) struct Reproduction<'a> {
    largest_dimension: usize,
    threads: Option<usize>,
    observer: &'a dyn Observer,
    /// The number of published eigenvalues that ours were compared with.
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
        Self { largest_dimension, threads, observer, compared: 0, mismatches: Vec::new() }
    }

    /// The paper's parameters, which are the defaults, and its stopping rule.
    fn settings(&self, family: Family, target: Target, starts: usize) -> Settings {
        let mut settings = Settings::default();
        settings.source.family = family;
        let search = &mut settings.search;
        (search.target, search.starts, search.threads) = (target, starts, self.threads);
        (search.stop, search.prove) = (Stop::Paper, crate::Prove::Never);
        settings
    }

    fn solve(&self, settings: &Settings) -> Result<Solution> {
        let solution = Job::load(settings, Purpose::Search)?.solve(self.observer)?;
        if solution.interrupted { Err(Error::cancelled()) } else { Ok(solution) }
    }

    fn sweep(&self, settings: &Settings, axis: &SweepAxis) -> Result<Sweep> {
        let sweep = Sweep::new(settings, axis.clone(), None)?.finish(self.observer);
        match sweep.points.iter().find_map(|point| point.refusal().cloned()) {
            _ if self.observer.cancelled() => Err(Error::cancelled()),
            Some(refusal) => Err(refusal),
            None => Ok(sweep),
        }
    }

    /// Compares our eigenvalue with the published one, and returns a cell for each.
    fn compare(&mut self, place: &str, ours: Option<f64>, printed: &str) -> [Cell; 2] {
        let shown = ours.map_or("none".into(), |value| formatted_like(value, printed));
        self.compared += 1;
        if shown != printed {
            self.mismatches.push(format!("{place}: ours is {shown}, and the paper's {printed}"));
        }
        [
            Cell::number(ours.unwrap_or(f64::NAN), |_| shown),
            Cell::number(printed.parse().unwrap_or(f64::NAN), |_| printed.into()),
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_last_digit_or_a_missing_value_is_a_mismatch() {
        let mut reproduction = Reproduction::new(false, None, &());
        reproduction.compare("right", Some(948.790_214), "9.487902e2");
        reproduction.compare("wrong", Some(948.790_26), "9.487902e2");
        reproduction.compare("missing", None, "0.0000");
        let places: Vec<_> =
            reproduction.mismatches.iter().filter_map(|text| text.split(':').next()).collect();
        assert_eq!(places, ["wrong", "missing"]);
    }
}
