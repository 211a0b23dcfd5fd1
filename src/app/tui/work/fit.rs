//! Fits modes to the series, and prepares what the Modes tab draws.

use std::sync::Arc;

use super::report::{FittedRecord, Report};
use super::runs::JobRequest;
use super::task::WorkerHandle;
use crate::app::job::Series;
use crate::app::report::{mode_curve, modes_figures};
use crate::{ModesOptions, Result};

pub(in crate::app::tui) fn fit(request: JobRequest, worker: &WorkerHandle) -> Result<()> {
    worker.wait_for_cancelled_tasks()?;
    let JobRequest { settings, job } = request;
    // There is no job if the search refused the data, as it does a complex series.
    let series = job.map_or_else(|| Series::load(&settings), |job| job.series())?;
    let mut options = ModesOptions::default();
    (options.rank, options.dt) = (settings.modes.rank, settings.modes.dt);
    (options.offset, options.threads) = (settings.modes.offset, settings.search.threads);
    let modes = crate::modes_with(&series.values, series.imag.as_deref(), &options, worker)?;
    let figures = modes_figures(&series.values, &modes, 0);
    worker.send(Report::Fit(Arc::new(FittedRecord { series, modes, figures })));
    Ok(())
}

impl FittedRecord {
    pub fn plot_mode(&self, index: usize, worker: &WorkerHandle) -> Result<()> {
        worker.send(Report::ModeCurve(mode_curve(&self.modes, index)));
        Ok(())
    }
}
