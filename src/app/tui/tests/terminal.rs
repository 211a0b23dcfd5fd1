//! Panics on a real terminal. The test runs itself in a pty, since the program has none on demand.

use std::io::Read;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use crate::app::tui::screen::Screen;

const INSIDE: &str = "ACSA_TEST_INSIDE_PTY";

#[test]
fn only_the_explorers_own_panic_gives_the_terminal_back() {
    if std::env::var_os(INSIDE).is_some() {
        let _screen = Screen::open().unwrap();
        assert!(std::thread::spawn(|| panic!("in a worker")).join().is_err());
        println!("still drawing");
        panic!("in the explorer");
    }
    let pty = native_pty_system().openpty(PtySize::default()).unwrap();
    let before = pty.master.get_termios();
    let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
    command.args(["--nocapture", "only_the_explorers_own_panic"]);
    command.env(INSIDE, "1");
    let mut child = pty.slave.spawn_command(command).unwrap();
    drop(pty.slave);
    let mut output = String::new();
    pty.master.try_clone_reader().unwrap().read_to_string(&mut output).unwrap();
    assert!(!child.wait().unwrap().success());

    // Mouse tracking off and the main screen back, once, and only then the message.
    let places = ["still drawing", "\x1b[?1000l", "\x1b[?1049l", "in the explorer"]
        .map(|text| output.find(text).unwrap());
    assert!(
        places.is_sorted()
            && !output.contains("in a worker")
            && output.matches("\x1b[?1049l").count() == 1,
        "{output:?}"
    );
    assert_eq!(pty.master.get_termios(), before);
}
