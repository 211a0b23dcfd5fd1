//! SIGINT and SIGTERM stop the work and let its report be written. A second Ctrl-C ends it at once.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Weak};
use std::thread::{Builder, sleep};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{SigId, flag, low_level};

use super::Exit;

/// `timeout` signals the process and then its whole group, so one request arrives twice. A second
/// SIGINT counts as a key press only after this long.
const REPEAT_DELAY: Duration = Duration::from_millis(150);
const POLL: Duration = Duration::from_millis(25);

/// Whether a SIGINT came from the terminal at any time.
static CTRL_C: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Whether [`Signals`] has yet to take over.
static NOT_LISTENING: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(true.into()));

/// Listens for as long as it lives.
pub(super) struct Signals {
    interrupted: Arc<AtomicBool>,
    terminated: Arc<AtomicBool>,
    handlers: Vec<SigId>,
}

impl Signals {
    pub fn listen() -> Self {
        let [interrupted, terminated, armed] = [(); 3].map(|()| Arc::<AtomicBool>::default());
        // If registering fails, the signal still ends the run, only without its report.
        let mut handlers = Vec::new();
        if !is_ignored(SIGTERM) {
            handlers.extend(flag::register(SIGTERM, terminated.clone()));
        }
        if !is_ignored(SIGINT) {
            if is_in_foreground() && can_die_of_a_signal() {
                handlers.extend(flag::register_conditional_default(SIGINT, armed.clone()));
                handlers.extend(flag::register(SIGINT, CTRL_C.clone()));
            } else {
                let (code, armed) = (Exit::Interrupted as i32, armed.clone());
                handlers.extend(flag::register_conditional_shutdown(SIGINT, code, armed));
            }
            handlers.extend(flag::register(SIGINT, interrupted.clone()));
        }
        NOT_LISTENING.store(false, Relaxed);
        // A thread of its own, because the work may be deep in a transform or waiting to write.
        let watched = Arc::downgrade(&interrupted);
        let _ = Builder::new()
            .stack_size(64 << 10)
            .spawn(move || arm_after_an_interrupt(&watched, &armed));
        Self { interrupted, terminated, handlers }
    }

    pub fn came(&self) -> bool {
        self.interrupted.load(Relaxed) || self.terminated.load(Relaxed)
    }
}

/// After a Ctrl-C, ends the process by SIGINT. A shell stops its loop or script only if the
/// program dies of the signal: an exit code, even 130, tells it that the program dealt with it.
pub(super) fn reraise_ctrl_c() {
    if CTRL_C.load(Relaxed) {
        let _ = low_level::emulate_default_handler(SIGINT);
    }
}

/// Makes sure that a signal ends the process before the work begins, as while it waits for data.
pub(super) fn exit_until_listening() {
    if !can_die_of_a_signal() {
        for signal in [SIGINT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal)) {
            let code = Exit::Interrupted as i32;
            let _ = flag::register_conditional_shutdown(signal, code, NOT_LISTENING.clone());
        }
    }
}

/// The kernel drops any signal that process 1 of a container does not handle.
fn can_die_of_a_signal() -> bool {
    std::process::id() != 1
}

/// Whether the parent chose to ignore `signal`, as a script does for its background jobs. Only
/// Linux tells this without `unsafe` code.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}

/// Whether a terminal's Ctrl-C reaches this process, wherever its input and output go.
fn is_in_foreground() -> bool {
    #[cfg(unix)]
    if let Ok(terminal) = std::fs::File::open("/dev/tty") {
        return rustix::termios::tcgetpgrp(terminal) == Ok(rustix::process::getpgrp());
    }
    false
}

fn arm_after_an_interrupt(interrupted: &Weak<AtomicBool>, armed: &AtomicBool) {
    while interrupted.upgrade().is_some_and(|interrupted| !interrupted.load(Relaxed)) {
        sleep(POLL);
    }
    sleep(REPEAT_DELAY);
    armed.store(true, Relaxed);
}

impl Drop for Signals {
    fn drop(&mut self) {
        for &handler in &self.handlers {
            low_level::unregister(handler);
        }
    }
}
