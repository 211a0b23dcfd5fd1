//! Opening data on the tab that suits it.

use super::app::App;
use super::intent::{asks_for_fit, asks_for_search};
use crate::app::tui::tab::Tab;
use crate::app::tui::work::fit;

impl App {
    /// For a command line or a preset, whose settings may say what it is for.
    pub fn open_settings(&mut self) {
        self.follows_data = false;
        if asks_for_fit(self.settings()) {
            self.show_tab(Tab::Modes);
        } else if !asks_for_search(self.settings()) {
            self.open_data();
        } else if self.tab == Tab::Modes {
            self.show_tab(Tab::Run);
        }
    }

    /// A tensor opens on Run. A series is read first, to learn whether it is one for Modes.
    pub fn open_data(&mut self) {
        self.follows_data = true;
        let source = &self.settings().source;
        if source.tensor.is_some() {
            self.show_tab(Tab::Run);
        } else if source.vector.is_some() {
            let settings = self.settings().clone();
            self.opening = Some(self.spawner.spawn(move |worker| fit::classify(&settings, worker)));
        }
    }
}
