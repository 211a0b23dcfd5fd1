//! A program on a pseudo-terminal, and the screen that it has drawn.

use std::io::Write;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtySize, native_pty_system};
use rustix::process::{Pid, Signal, kill_process};
use vt100::{MouseProtocolMode, Parser};

use super::Desk;

/// Only a failing test waits this long.
const DEADLINE: Duration = Duration::from_secs(60);

pub struct Pty {
    master: Box<dyn MasterPty + Send>,
    writer: Box<dyn Write + Send>,
    /// The reader reads only when asked, so that it can let go of the terminal for a hang-up.
    ask: Sender<()>,
    output: Receiver<Vec<u8>>,
    child: Box<dyn Child + Send + Sync>,
    parser: Parser,
    original_modes: String,
}

impl Pty {
    pub fn spawn(desk: &Desk, words: &[&str]) -> Self {
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::from_argv(words.iter().map(Into::into).collect());
        command.cwd(desk.path(""));
        command.env("ACSA_CONFIG_DIR", desk.path("config"));
        command.env("TERM", "xterm-256color");
        let original_modes = format!("{:?}", pair.master.get_termios());
        let child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, writer) =
            (pair.master.try_clone_reader().unwrap(), pair.master.take_writer().unwrap());
        let ((ask, asked), (answer, output)) = (channel(), channel());
        thread::spawn(move || {
            let mut buffer = [0; 8192];
            for () in asked {
                let len = reader.read(&mut buffer).unwrap_or(0);
                let _ = answer.send(buffer[..len].to_vec());
            }
        });
        Self {
            master: pair.master,
            writer,
            ask,
            output,
            child,
            parser: Parser::new(24, 80, 0),
            original_modes,
        }
    }

    /// `false` once the program has closed the terminal.
    #[track_caller]
    fn read(&mut self) -> bool {
        self.ask.send(()).unwrap();
        let Ok(bytes) = self.output.recv_timeout(DEADLINE) else {
            panic!("nothing more after\n{}", self.screen())
        };
        self.parser.process(&bytes);
        !bytes.is_empty()
    }

    pub fn screen(&self) -> String {
        self.parser.screen().contents()
    }

    #[track_caller]
    pub fn until_screen(&mut self, holds: impl Fn(&str) -> bool) -> &mut Self {
        while !holds(&self.screen()) {
            assert!(self.read(), "the program ended with\n{}", self.screen());
        }
        self
    }

    #[track_caller]
    pub fn until(&mut self, text: &str) -> &mut Self {
        self.until_screen(|screen| screen.contains(text))
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.writer.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Self {
        kill_process(Pid::from_raw(self.id() as i32).unwrap(), signal).unwrap();
        self
    }

    pub fn resize(&mut self, cols: u16, rows: u16) -> &mut Self {
        self.parser.screen_mut().set_size(rows, cols);
        self.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        self
    }

    /// The screen is the main one, with a cursor, and without mouse or paste reports.
    pub fn is_plain(&self) -> bool {
        let screen = self.parser.screen();
        let reports =
            screen.mouse_protocol_mode() != MouseProtocolMode::None || screen.bracketed_paste();
        !(screen.alternate_screen() || screen.hide_cursor() || reports)
    }

    /// Waits for the end, asserts that the terminal is as it was found, and returns the status.
    #[track_caller]
    pub fn wait(&mut self) -> ExitStatus {
        while self.read() {}
        assert!(self.is_plain());
        assert_eq!(format!("{:?}", self.master.get_termios()), self.original_modes);
        self.child.wait().unwrap()
    }

    #[track_caller]
    pub fn finish(&mut self) -> u32 {
        self.wait().exit_code()
    }

    /// Closes the terminal, and returns the exit code.
    pub fn hang_up(self) -> u32 {
        let Self { master, writer, ask, mut child, .. } = self;
        drop((writer, ask, master));
        let ((report, ending), mut killer) = (channel(), child.clone_killer());
        thread::spawn(move || report.send(child.wait().unwrap().exit_code()));
        ending.recv_timeout(DEADLINE).inspect_err(|_| drop(killer.kill())).unwrap()
    }
}
