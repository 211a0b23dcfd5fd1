//! A signal ends the work in good order. Only a person's second Ctrl-C does not wait.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Weak};
use std::thread::{Builder, sleep};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{SigId, flag, low_level};

use super::Exit;

/// `timeout` signals the process and then its group. Nobody presses a key twice as fast as that.
const ECHO: Duration = Duration::from_millis(150);
const POLL: Duration = Duration::from_millis(25);

/// Listens for as long as it lives.
pub(super) struct Signals {
    pressed: Arc<AtomicBool>,
    terminated: Arc<AtomicBool>,
    handlers: Vec<SigId>,
}

impl Signals {
    pub fn listen() -> Self {
        let [pressed, terminated, armed] = [(); 3].map(|()| Arc::new(AtomicBool::new(false)));
        // Without a handler the signal still ends the run, only without its report.
        let handlers = [
            flag::register_conditional_shutdown(SIGINT, Exit::Interrupted as i32, armed.clone()),
            flag::register(SIGINT, pressed.clone()),
            flag::register(SIGTERM, terminated.clone()),
        ];
        // The work itself may be deep in a transform, or waiting to write.
        let watched = Arc::downgrade(&pressed);
        let _ = Builder::new()
            .stack_size(64 << 10)
            .spawn(move || arm_after_a_press(&watched, &armed));
        Self {
            pressed,
            terminated,
            handlers: handlers.into_iter().flatten().collect(),
        }
    }

    pub fn came(&self) -> bool {
        self.pressed.load(Relaxed) || self.terminated.load(Relaxed)
    }
}

fn arm_after_a_press(pressed: &Weak<AtomicBool>, armed: &AtomicBool) {
    while pressed
        .upgrade()
        .is_some_and(|pressed| !pressed.load(Relaxed))
    {
        sleep(POLL);
    }
    sleep(ECHO);
    armed.store(true, Relaxed);
}

impl Drop for Signals {
    fn drop(&mut self) {
        for &handler in &self.handlers {
            low_level::unregister(handler);
        }
    }
}
