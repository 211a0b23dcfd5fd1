//! Section 5.2: Vandermonde and Hilbert tensors of large dimension.

use super::published::VANDERMONDE;
use super::{Exhibit, Reproduction};
use crate::app::report::studies::{best_cell, seconds_cell};
use crate::app::report::{Axis, Cell, Dataset, Figure, Stroke, number};
use crate::app::settings::Family;
use crate::app::sweep::{GridPoint, SweepAxis};
use crate::{Kind, Result, Target};

impl Reproduction<'_> {
    pub(super) fn vandermonde_table(&mut self) -> Result<Exhibit> {
        let mut rows = Vec::new();
        for (order, dimension, printed, count, seconds) in VANDERMONDE {
            if dimension > self.largest_dimension {
                continue;
            }
            let mut settings = self.settings(Family::Vandermonde, Target::Max, 10);
            (settings.tensor.order, settings.tensor.dimension) = (order, Some(dimension));
            let solution = self.solve(&settings)?;
            let best = solution.eigenvalues.first();
            let mut row = vec![Cell::count(order), Cell::count(dimension)];
            let place = format!("Table 3, m = {order}, n = {dimension}");
            row.extend(self.compare(&place, best.map(|best| best.eigenvalue), printed));
            row.extend([best.map_or(0, |best| best.count), count].map(Cell::count));
            row.extend([solution.seconds, seconds].map(seconds_cell));
            rows.push(row);
        }
        let columns = "m n eigenvalue paper count paper_count seconds paper_seconds";
        let title = "Table 3: largest Z-eigenvalues of Vandermonde tensors, from 10 starts";
        Ok(Exhibit::new("table3", title, columns, rows))
    }

    pub(super) fn hilbert_figure(&mut self, kind: Kind) -> Result<Exhibit> {
        let (name, number, letter) =
            if kind == Kind::Z { ("figure2", 2, 'Z') } else { ("figure3", 3, 'H') };
        let largest = self.largest_dimension;
        let axis = SweepAxis::parse("n", Some(&format!("10:{largest}:{}:log", largest.ilog10())))?;
        let panel =
            |title: &str, y| Figure::new(title, Axis::log("dimension n"), Axis::log(y), vec![]);
        let mut values = panel(&format!("Largest {letter}-eigenvalue"), "λ");
        let mut times = panel("Time for 10 starts", "seconds");
        let mut rows = Vec::new();
        let mut bounds = Vec::new();
        for order in [4, 6] {
            let mut settings = self.settings(Family::Hilbert, Target::Max, 10);
            (settings.tensor.order, settings.tensor.kind) = (order, kind);
            let points = self.sweep(&settings, &axis)?.points;
            let value = |point: &GridPoint| point.best().map_or(f64::NAN, |best| best.eigenvalue);
            let bound = |point: &GridPoint| point.reference.map_or(f64::NAN, |bound| bound.value);
            let seconds = |point: &GridPoint| point.figure(|run| run.seconds);
            let dataset = |name: &str, stroke, pick: &dyn Fn(&GridPoint) -> f64| {
                Dataset::new(
                    &format!("m = {order}{name}"),
                    stroke,
                    points.iter().map(|point| (point.value, pick(point))),
                )
            };
            values.datasets.push(dataset("", Stroke::Marked, &value));
            times.datasets.push(dataset("", Stroke::Marked, &seconds));
            bounds.push(dataset(", upper bound", Stroke::Dashed, &bound));
            if !points.iter().all(|point| value(point) <= bound(point)) {
                self.mismatches.push(format!(
                    "Figure {number}, m = {order}: an eigenvalue is missing or above its bound"
                ));
            }
            rows.extend(points.iter().map(|point| {
                let bound = Cell::number(bound(point), |bound| {
                    number::bound(bound, number::BRIEF, number::Rounding::Up)
                });
                let ours = best_cell(point, number::BRIEF);
                vec![
                    Cell::count(order),
                    Cell::count(point.value as usize),
                    ours,
                    bound,
                    seconds_cell(seconds(point)),
                ]
            }));
        }
        values.datasets.extend(bounds);
        let title = format!("Figure {number}: largest {letter}-eigenvalues of Hilbert tensors");
        let mut exhibit = Exhibit::new(name, &title, "m n eigenvalue upper_bound seconds", rows);
        exhibit.figures = vec![values, times];
        Ok(exhibit)
    }
}
