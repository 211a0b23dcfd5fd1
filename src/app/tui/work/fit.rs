//! Fits modes to the series, and prepares what the Modes tab draws.

use std::sync::Arc;

use super::report::{FittedRecord, Report};
use super::task::WorkerHandle;
use crate::app::job::{DataRead, load_record};
use crate::app::report::{modes_figures, row_figure, studies};
use crate::app::settings::Settings;
use crate::{Result, fit_record};

pub(in crate::app::tui) fn fit(settings: &Settings, worker: &WorkerHandle) -> Result<()> {
    worker.wait_for_cancelled_tasks()?;
    let record = load_record(settings)?;
    let read = DataRead::of_record(&record, settings);
    let options = settings.modes_options();
    let modes = fit_record(&record, &options, worker)?;
    let figures = modes_figures(&record, &modes, options.band.as_ref(), 0);
    let rows = studies::mode_rows(&modes);
    worker.send(Report::Fit(Arc::new(FittedRecord { record, read, modes, rows, figures })));
    Ok(())
}

/// Reports a series that has times, gaps or complex values, since a search cannot use those.
pub(in crate::app::tui) fn classify(settings: &Settings, worker: &WorkerHandle) -> Result<()> {
    let suits_modes = match load_record(settings) {
        Ok(record) => {
            let has_gaps = record.values.iter().any(|value| value.is_nan());
            record.start().is_some() || has_gaps || record.imag.is_some()
        }
        Err(error) => error.parameter() == Some("time"),
    };
    if suits_modes {
        worker.send(Report::SuitsModes);
    }
    Ok(())
}

impl FittedRecord {
    pub fn plot_row(&self, index: usize, worker: &WorkerHandle) -> Result<()> {
        if let Some(figure) = row_figure(&self.record, &self.modes, self.rows[index]) {
            worker.send(Report::RowFigure(figure));
        }
        Ok(())
    }
}
