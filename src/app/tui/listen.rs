//! The threads that listen for input and signals.

use std::io;
use std::sync::mpsc::SyncSender;
use std::thread;

use super::work::Event;

pub(super) fn forward_input(events: &SyncSender<Event>) {
    let sender = events.clone();
    thread::spawn(move || {
        while crossterm::event::read().is_ok_and(|input| sender.send(Event::Input(input)).is_ok()) {
        }
        let _ = sender.send(Event::Terminate);
    });
}

#[cfg(unix)]
pub(super) fn forward_signals(events: &SyncSender<Event>) -> io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};

    let mut signals =
        signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT])?;
    let sender = events.clone();
    thread::spawn(move || {
        signals.forever().try_for_each(|signal| {
            let event = match signal {
                SIGTSTP => Event::Stop,
                SIGCONT => Event::Continue,
                _ => Event::Terminate,
            };
            sender.send(event).ok()
        })
    });
    forward_hang_up(events.clone());
    Ok(())
}

/// Detects a closed terminal. SIGHUP does not always come, and crossterm's `read` would spin.
#[cfg(unix)]
fn forward_hang_up(events: SyncSender<Event>) {
    use rustix::event::{PollFd, PollFlags, poll};

    thread::spawn(move || {
        let terminal = io::stdout();
        loop {
            let mut watched = [PollFd::new(&terminal, PollFlags::empty())];
            match poll(&mut watched, None) {
                Err(rustix::io::Errno::INTR) => {}
                Ok(_) if watched[0].revents().intersects(PollFlags::HUP | PollFlags::ERR) => {
                    break drop(events.send(Event::Terminate));
                }
                // This system cannot poll a terminal, so we rely on SIGHUP.
                _ => break,
            }
        }
    });
}

#[cfg(not(unix))]
pub(super) fn forward_signals(_: &SyncSender<Event>) -> io::Result<()> {
    Ok(())
}
