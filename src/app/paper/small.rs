//! Section 5.1: small tensors, by all four algorithms.

use super::published::{ALGORITHMS, BOUNDARY_SECONDS, SINE_MINIMA, SINE_SECONDS, SINE_SPECTRUM};
use super::{Exhibit, Reproduction};
use crate::app::job::{Job, Purpose};
use crate::app::report::studies::{best_cell, seconds_cell};
use crate::app::report::{Cell, number, sweep_figure};
use crate::app::settings::{Family, Settings};
use crate::app::sweep::{GridPoint, Measure, SweepAxis};
use crate::{Contender, Kind, Result, Stop, Target};

/// Ten times the paper's, which brings the sampling error of a share from 4.5 points to 1.4.
const SINE_STARTS: usize = 1000;
const EPSILONS: &str = "1:1e-10:11:log";

impl Reproduction<'_> {
    pub(super) fn sine_spectrum(&mut self) -> Result<Exhibit> {
        let job = Job::load(&self.settings(Family::Sin, Target::Min, 1), Purpose::Spectrum)?;
        let pairs = job.spectrum(false, self.observer)?.eigenpairs;
        if pairs.len() != SINE_SPECTRUM.len() {
            self.mismatches.push(format!("Example 1: we find {} eigenvalues", pairs.len()));
        }
        let ours = |index: usize| pairs.get(index).map(|pair| pair.eigenvalue);
        let rows = SINE_SPECTRUM
            .iter()
            .enumerate()
            .map(|(k, printed)| self.compare("Example 1", ours(k), printed).into());
        let title = "Example 1: all Z-eigenvalues of the sine tensor";
        Ok(Exhibit::new("example1", title, "eigenvalue paper", rows.collect()))
    }

    pub(super) fn sine_table(&mut self) -> Result<Exhibit> {
        let mut rows = Vec::new();
        for (column, (name, contender)) in ALGORITHMS.into_iter().enumerate() {
            let solution = self.solve(&with_method(
                contender,
                self.settings(Family::Sin, Target::Min, SINE_STARTS),
            ))?;
            for (rank, (printed, shares)) in SINE_MINIMA.into_iter().enumerate() {
                let found = solution.eigenvalues.get(rank);
                let percent =
                    100.0 * found.map_or(0, |found| found.count) as f64 / SINE_STARTS as f64;
                let mut row = vec![Cell::text(name)];
                row.extend(self.compare(
                    &format!("Table 1, {name}"),
                    found.map(|found| found.eigenvalue),
                    printed,
                ));
                row.extend([
                    Cell::number(percent, |percent| format!("{percent:.1}")),
                    Cell::count(shares[column]),
                ]);
                row.extend(
                    [solution.seconds * 100.0 / SINE_STARTS as f64, SINE_SECONDS[column]]
                        .map(seconds_cell),
                );
                rows.push(row);
            }
        }
        let columns = "algorithm eigenvalue paper percent paper_percent seconds paper_seconds";
        let title = format!(
            "Table 1: local minima of Example 1 from {SINE_STARTS} starts, with the time of 100"
        );
        Ok(Exhibit::new("table1", &title, columns, rows))
    }

    pub(super) fn boundary_figure(&mut self) -> Result<Exhibit> {
        let axis = SweepAxis::parse("epsilon", Some(EPSILONS))?;
        let mut settings = self.settings(Family::Boundary, Target::Min, 30);
        // At the smallest ε, the published rule stops before the first digit is right.
        settings.search.stop = Stop::Residual;
        let z = self.sweep(&settings, &axis)?;
        let mut figure = sweep_figure(&z, Measure::Eigenvalue);
        settings.tensor.kind = Kind::H;
        let h = self.sweep(&settings, &axis)?;
        figure.datasets.extend(sweep_figure(&h, Measure::Eigenvalue).datasets);
        figure.title = "Smallest eigenvalues of the boundary tensor".into();
        for (dataset, name) in figure.datasets.iter_mut().zip(["Z-eigenvalue", "H-eigenvalue"]) {
            dataset.name = name.into();
            if !dataset.points.iter().all(|point| point.1 < 0.0) {
                self.mismatches.push(format!("Figure 1: not every {name} is negative"));
            }
        }
        let row = |(z, h): (&GridPoint, &GridPoint)| {
            let [z_cell, h_cell] = [z, h].map(|point| best_cell(point, number::BRIEF));
            vec![Cell::number(z.value, number::small), z_cell, h_cell]
        };
        let rows = z.points.iter().zip(&h.points).map(row).collect();
        let title = "Figure 1: Example 2 as ε goes to 0";
        let mut exhibit = Exhibit::new("figure1", title, "epsilon smallest_z smallest_h", rows);
        exhibit.figures.push(figure);
        Ok(exhibit)
    }

    pub(super) fn boundary_table(&mut self) -> Result<Exhibit> {
        let axis = SweepAxis::parse("epsilon", Some(EPSILONS))?;
        let mut rows = Vec::new();
        for (column, (name, contender)) in ALGORITHMS.into_iter().enumerate() {
            let mut row = vec![Cell::text(name)];
            for (kind, published) in [Kind::Z, Kind::H].into_iter().zip(BOUNDARY_SECONDS) {
                let mut settings =
                    with_method(contender, self.settings(Family::Boundary, Target::Min, 30));
                settings.tensor.kind = kind;
                let seconds = self
                    .sweep(&settings, &axis)?
                    .points
                    .iter()
                    .map(|point| point.figure(|run| run.seconds))
                    .sum();
                row.extend([seconds, published[column]].map(seconds_cell));
            }
            rows.push(row);
        }
        let columns = "algorithm z_seconds paper_z_seconds h_seconds paper_h_seconds";
        let title = "Table 2: time for Example 2, 30 starts for each of 11 values of ε";
        Ok(Exhibit::new("table2", title, columns, rows))
    }
}

fn with_method(contender: Contender, mut settings: Settings) -> Settings {
    (settings.search.method, settings.search.dense) = (contender.method, contender.dense);
    settings
}
