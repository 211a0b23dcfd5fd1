//! Puts the terminal in raw mode, and restores it however the explorer ends.

use std::io::{self, BufWriter, Stdout, Write, stdout};
use std::{panic, thread};

use crossterm::cursor::Show;
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::execute;
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use ratatui::backend::CrosstermBackend;
use ratatui::{Frame, Terminal};

pub(super) struct Screen {
    /// `None` while the shell has the terminal.
    terminal: Option<Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
}

impl Screen {
    pub fn open() -> io::Result<Self> {
        let (owner, report) = (thread::current().id(), panic::take_hook());
        // A worker's panic reaches the status line as an error, and must leave the screen alone.
        panic::set_hook(Box::new(move |panic| {
            if thread::current().id() == owner {
                restore();
                report(panic);
            }
        }));
        let mut screen = Self { terminal: None };
        screen.reopen()?;
        Ok(screen)
    }

    /// Sets every mode afresh and forgets what was drawn, since a shell may have changed both.
    pub fn reopen(&mut self) -> io::Result<()> {
        self.forget();
        terminal::disable_raw_mode()?;
        terminal::enable_raw_mode()?;
        execute!(stdout(), EnterAlternateScreen, Clear(ClearType::All), EnableMouseCapture)?;
        // An old Windows console has no such mode, and pastes as keys.
        let _ = execute!(stdout(), EnableBracketedPaste);
        self.terminal = Some(Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(
            1 << 16,
            stdout(),
        )))?);
        Ok(())
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame)) -> io::Result<()> {
        self.terminal.as_mut().map_or(Ok(()), |terminal| terminal.draw(draw).map(drop))
    }

    /// Ctrl-Z. The signal goes to the whole job, and comes back to us as [`Screen::stop`].
    pub fn suspend_job(&mut self) {
        #[cfg(unix)]
        {
            use rustix::process::{Signal, getpgrp, getsid, kill_current_process_group};
            // In the session leader's own group there is no shell to return to.
            if getsid(None).is_ok_and(|session| session != getpgrp()) {
                self.close();
                let _ = kill_current_process_group(Signal::TSTP);
            }
        }
    }

    /// Stops the process until it is continued.
    pub fn stop(&mut self) -> io::Result<()> {
        self.close();
        #[cfg(unix)]
        signal_hook::low_level::raise(signal_hook::consts::SIGSTOP)?;
        Ok(())
    }

    fn close(&mut self) {
        if self.terminal.is_some() {
            self.forget();
            restore();
        }
    }

    fn forget(&mut self) {
        // On a closed terminal, `Terminal::drop` panics while printing that it cannot show the cursor.
        if let Some(mut terminal) = self.terminal.take()
            && terminal.show_cursor().is_err()
        {
            std::mem::forget(terminal);
        }
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        self.forget();
        restore();
    }
}

/// Does nothing the second time, so that it never clears a panic's message.
fn restore() {
    if terminal::is_raw_mode_enabled().unwrap_or(true) {
        let _ = execute!(stdout(), DisableBracketedPaste);
        let _ = execute!(stdout(), DisableMouseCapture, LeaveAlternateScreen, Show);
        let _ = stdout().flush();
        let _ = terminal::disable_raw_mode();
    }
}
