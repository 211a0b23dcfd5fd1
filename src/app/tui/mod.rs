//! The explorer. Events change the state in `update`, and `view` draws it.
//!
//! This thread never computes and never reads data: `work` does, and reports back as events.

mod dialog;
mod editor;
mod field_help;
mod hotspot;
mod keys;
mod launch;
mod listen;
mod screen;
mod state;
mod tab;
#[cfg(test)]
mod tests;
mod theme;
mod update;
mod view;
mod wording;
mod work;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, sync_channel};
use std::time::{Duration, Instant};

pub(crate) use launch::{ExitReport, Launch, StoredData};
pub(crate) use theme::Theme;

use crate::{Error, Result};
use screen::Screen;
use state::Effect;
use update::Explorer;
use work::Event;

/// At most 30 frames a second.
const FRAME: Duration = Duration::from_micros(33_334);
/// While work goes on, the elapsed time is redrawn this often even if nothing else changes.
const CLOCK_PERIOD: Duration = Duration::from_millis(100);
/// The capacity of the event queue. When it is full the senders block, but the solver never does.
const BACKLOG: usize = 256;

pub(crate) fn explore(launch: Launch) -> Result<ExitReport> {
    let unusable = |error| {
        Error::input(format!(
            "cannot use the terminal ({error}); `acsa solve` does the same run without one"
        ))
    };
    let (sender, events) = sync_channel(BACKLOG);
    listen::forward_signals(&sender).map_err(unusable)?;
    let mut screen = Screen::open().map_err(unusable)?;
    listen::forward_input(&sender);

    let mut explorer = Explorer::new(launch, sender);
    // Unsaved edits are kept, whatever ends the loop.
    let ending = catch_unwind(AssertUnwindSafe(|| show(&mut explorer, &mut screen, &events)));
    drop(screen);
    let report = explorer.app.leave();
    match ending {
        Ok(Ok(())) => Ok(report),
        Ok(Err(_terminal_is_gone)) => Ok(ExitReport { interrupted: true, ..report }),
        Err(_) => Err(Error::failed(
            [vec!["the explorer stopped because of an internal error".into()], report.notes]
                .concat()
                .join("; "),
        )),
    }
}

/// The event loop: draws, waits for an event, and handles all that arrive before the next frame.
fn show(
    explorer: &mut Explorer,
    screen: &mut Screen,
    events: &Receiver<Event>,
) -> std::io::Result<()> {
    loop {
        screen.draw(|frame| explorer.draw(frame))?;
        let next_frame = Instant::now() + FRAME;
        let mut changed = false;
        loop {
            let event = match next_frame.checked_duration_since(Instant::now()) {
                _ if !changed && explorer.app.elapsed().is_some() => {
                    events.recv_timeout(CLOCK_PERIOD).ok()
                }
                _ if !changed => events.recv().ok(),
                Some(rest) => events.recv_timeout(rest).ok(),
                None => None,
            };
            let Some(event) = event else { break };
            changed |= explorer.update(event);
            match explorer.app.effect.take() {
                Some(Effect::Exit) => return Ok(()),
                Some(Effect::Redraw) => screen.reopen()?,
                Some(Effect::Suspend) => screen.suspend_job(),
                Some(Effect::Stop) => screen.stop()?,
                None => {}
            }
        }
    }
}
