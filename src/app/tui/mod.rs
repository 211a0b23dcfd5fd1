//! The explorer. Events change the state in `update`, and `view` draws it.
//!
//! This thread never computes and never reads data: `work` does, and reports back as events.

mod actions;
mod dialog;
mod event;
mod keys;
mod screen;
mod state;
#[cfg(test)]
mod tests;
mod theme;
mod update;
mod view;
mod work;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, sync_channel};
use std::time::{Duration, Instant};

pub(crate) use theme::Theme;

use crate::app::settings::{Preset, Settings, Store};
use crate::{Error, Result};
use event::Event;
use screen::Screen;
use state::{App, Request};

/// At most 30 frames a second.
const FRAME: Duration = Duration::from_micros(33_334);
/// Events that may wait. Past this, their senders wait, and never the solver.
const BACKLOG: usize = 256;

/// What the explorer opens with.
pub(crate) struct Launch {
    /// The preset's name or path, or nothing.
    pub name: String,
    pub preset: Preset,
    /// The preset's settings, with the flags applied.
    pub settings: Settings,
    pub theme: Theme,
    pub store: Store,
    /// Where exports go.
    pub folder: PathBuf,
}

/// What to tell the user once the terminal is theirs again.
pub(crate) struct Farewell {
    pub notes: Vec<String>,
    pub interrupted: bool,
}

pub(crate) fn explore(launch: Launch) -> Result<Farewell> {
    let unusable = |error| {
        Error::input(format!(
            "cannot use the terminal ({error}); `acsa solve` does the same run without one"
        ))
    };
    let (sender, events) = sync_channel(BACKLOG);
    event::forward_signals(&sender).map_err(unusable)?;
    let mut screen = Screen::open().map_err(unusable)?;
    event::forward_input(&sender);

    let mut app = App::new(launch, sender);
    // Unsaved edits are kept, whatever ends the loop.
    let ending = catch_unwind(AssertUnwindSafe(|| show(&mut app, &mut screen, &events)));
    drop(screen);
    let farewell = app.leave();
    match ending {
        Ok(Ok(())) => Ok(farewell),
        Ok(Err(_terminal_is_gone)) => Ok(Farewell {
            interrupted: true,
            ..farewell
        }),
        Err(_) => Err(Error::failed(
            [
                vec!["the explorer met a fault of its own".into()],
                farewell.notes,
            ]
            .concat()
            .join("; "),
        )),
    }
}

/// Draws, sleeps until something happens, and takes in what else comes before the next frame.
fn show(app: &mut App, screen: &mut Screen, events: &Receiver<Event>) -> std::io::Result<()> {
    loop {
        screen.draw(|frame| app.targets = view::draw(app, frame))?;
        let next_frame = Instant::now() + FRAME;
        let mut changed = false;
        loop {
            let event = match next_frame.checked_duration_since(Instant::now()) {
                _ if !changed => events.recv().ok(),
                Some(rest) => events.recv_timeout(rest).ok(),
                None => None,
            };
            let Some(event) = event else { break };
            changed |= app.update(event);
            match app.request.take() {
                Some(Request::Exit) => return Ok(()),
                Some(Request::Redraw) => screen.reopen()?,
                Some(Request::Suspend) => screen.suspend_job(),
                Some(Request::Stop) => screen.stop()?,
                None => {}
            }
        }
    }
}
