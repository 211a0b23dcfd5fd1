//! Fits modes to the series, and prepares what the Modes tab draws.

use std::sync::Arc;

use super::report::{FittedRecord, Report};
use super::task::WorkerHandle;
use crate::app::job::{DataRead, load_record};
use crate::app::report::{mode_curve, modes_figures};
use crate::app::settings::Settings;
use crate::{Result, fit_record};

pub(in crate::app::tui) fn fit(settings: &Settings, worker: &WorkerHandle) -> Result<()> {
    worker.wait_for_cancelled_tasks()?;
    let record = load_record(settings)?;
    let read = DataRead::of_record(&record, settings);
    let modes = fit_record(&record, &settings.modes_options(), worker)?;
    let figures = modes_figures(&record.values, &modes, 0);
    worker.send(Report::Fit(Arc::new(FittedRecord { record, read, modes, figures })));
    Ok(())
}

impl FittedRecord {
    pub fn plot_mode(&self, index: usize, worker: &WorkerHandle) -> Result<()> {
        worker.send(Report::ModeCurve(mode_curve(&self.modes, index)));
        Ok(())
    }
}
