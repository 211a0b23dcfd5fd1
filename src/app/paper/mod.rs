//! The paper's three tables and three figures, computed afresh beside what it printed.

mod large;
mod published;
mod small;

use crate::Kind;
use crate::app::job::{Job, Purpose};
use crate::app::report::{Cell, Figure, Table};
use crate::app::settings::Family;
use crate::app::settings::Settings;
use crate::app::sweep::{Sweep, SweepAxis};
use crate::{Error, Result};
use crate::{Observer, Solution};
use crate::{Stop, Target};
use published::in_print;

/// The columns whose names for people are not those in the CSV files.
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

fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>) -> Table {
    Table::new(header, rows).headed(&HEADINGS)
}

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
        let search = &mut settings.search;
        (search.target, search.starts, search.threads) = (target, starts, self.threads);
        (search.stop, search.prove) = (Stop::Paper, crate::Prove::Never);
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

    fn sweep(&self, settings: &Settings, axis: &SweepAxis) -> Result<Sweep> {
        let sweep = Sweep::new(settings, axis.clone(), None)?.finish(self.observer);
        match sweep.points.iter().find_map(|point| point.refusal.clone()) {
            _ if self.observer.cancelled() => Err(Error::cancelled()),
            Some(refusal) => Err(refusal),
            None => Ok(sweep),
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
