//! A progress bar on a terminal, and Ctrl-C.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::signals::Signals;
use crate::{Observer, Start, Trace};

/// Keep it alive until the report is written, so that a second Ctrl-C can interrupt the writing.
pub(super) struct Watch {
    bar: ProgressBar,
    visible: bool,
    signals: Signals,
}

impl Watch {
    /// `total` is the number of starts, where that is known.
    pub fn new(total: Option<usize>, unit: &'static str) -> Self {
        let (bar, template) = match total {
            Some(total) => {
                (ProgressBar::new(total as u64), "{bar:40} {pos}/{len} {msg}  {elapsed}")
            }
            None => (ProgressBar::new_spinner(), "{spinner} {pos} {msg}  {elapsed}"),
        };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = bar.with_style(style).with_message(unit).with_finish(ProgressFinish::AndClear);
        let visible = !bar.is_hidden();
        if visible {
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        Self { bar, visible, signals: Signals::listen() }
    }

    /// Hides the bar while `print` runs.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        self.bar.suspend(print)
    }

    /// Clears the bar, and says whether a signal came.
    pub fn end(&self) -> bool {
        self.bar.finish_and_clear();
        self.cancelled()
    }
}

impl Observer for Watch {
    fn finished(&self, _: &Start, _: &Trace, _: &[f64]) {
        if self.visible {
            self.bar.inc(1);
        }
    }

    fn progressed(&self, done: usize, total: usize) {
        if self.visible {
            // One update, so that no frame pairs the new total with the old count.
            self.bar.update(|state| {
                state.set_len(total as u64);
                state.set_pos(done as u64);
            });
            self.bar.set_message("done");
        }
    }

    fn cancelled(&self) -> bool {
        self.signals.came()
    }
}
