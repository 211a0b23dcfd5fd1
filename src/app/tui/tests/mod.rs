//! The explorer without a terminal: real workers, and frames drawn into memory.

mod behaviour;
mod dialogs;
mod exports;
mod modes;
mod monkey;
mod pictures;
mod readability;
mod stepping;
mod studies;
#[cfg(unix)]
mod terminal;

use std::sync::mpsc::{Receiver, sync_channel};
use std::time::Duration;

use crossterm::event::{
    Event as Input, KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::{Buffer, Cell};
use tempfile::TempDir;

use super::tab::Tab;
use super::update::Explorer;
use super::work::Event;
use super::{BACKLOG, Launch, Theme};
use crate::app::settings::Store;

const CLICK: MouseEventKind = MouseEventKind::Down(MouseButton::Left);

fn finished(preset: &str) -> Driver {
    let mut driver = Driver::new(preset);
    driver.until("converged: local");
    driver
}

/// The line of `screen` that has `text`.
#[track_caller]
fn line<'a>(screen: &'a str, text: &str) -> &'a str {
    screen
        .lines()
        .find(|line| line.contains(text))
        .unwrap_or_else(|| panic!("no {text:?} in\n{screen}"))
}

struct Driver {
    explorer: Explorer,
    events: Receiver<Event>,
    size: (u16, u16),
    folder: TempDir,
}

impl Driver {
    fn new(preset: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let store = Store { folder: Some(folder.path().join("presets")) };
        let (name, mut preset) = (preset.to_owned(), store.open(preset).unwrap().preset.unwrap());
        preset.settings.search.threads = Some(2);
        let (sender, events) = sync_channel(BACKLOG);
        let theme = Theme { colour: true, ascii: false };
        let explorer = Explorer::new(
            Launch {
                name,
                settings: preset.settings.clone(),
                preset,
                stored_data: None,
                theme,
                store,
                folder: folder.path().into(),
            },
            sender,
        );
        Self { explorer, events, size: (80, 24), folder }
    }

    fn frame(&mut self) -> Buffer {
        let mut terminal = Terminal::new(TestBackend::new(self.size.0, self.size.1)).unwrap();
        terminal.draw(|frame| self.explorer.draw(frame)).unwrap().buffer.clone()
    }

    fn screen(&mut self) -> String {
        let frame = self.frame();
        let rows = frame.content.chunks(usize::from(self.size.0));
        rows.map(|row| {
            row.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_owned() + "\n"
        })
        .collect()
    }

    /// Takes the workers' reports until the screen shows `text`, and returns that screen.
    #[track_caller]
    fn until(&mut self, text: &str) -> String {
        loop {
            let screen = self.screen();
            if screen.contains(text) {
                return screen;
            }
            let Ok(event) = self.events.recv_timeout(Duration::from_secs(60)) else {
                panic!("no {text:?} in\n{screen}")
            };
            self.explorer.update(event);
        }
    }

    /// Takes the reports until the study of the present tab has ended.
    fn studied(&mut self) -> String {
        while self
            .explorer
            .app
            .studies
            .task(self.explorer.app.tab)
            .is_none_or(|task| task.is_running())
        {
            self.explorer.update(self.events.recv_timeout(Duration::from_secs(60)).unwrap());
        }
        self.screen()
    }

    /// The cell where `text` begins.
    #[track_caller]
    fn cell(&mut self, text: &str) -> Cell {
        let position = self.position(text);
        self.frame()[position].clone()
    }

    #[track_caller]
    fn position(&mut self, text: &str) -> (u16, u16) {
        let screen = self.until(text);
        let before = &screen[..screen.find(text).unwrap()];
        let column = before.rsplit('\n').next().unwrap().chars().count();
        (column as u16, before.matches('\n').count() as u16)
    }

    /// Writes a file, and loads it as the vector.
    fn load(&mut self, name: &str, text: &str) -> &mut Self {
        let path = self.folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        self.keys(&format!("f{}\n", path.display()))
    }

    fn show(&mut self, tab: Tab) -> &mut Self {
        self.mouse(CLICK, &format!("{tab:?}"))
    }

    fn press(&mut self, code: KeyCode) -> &mut Self {
        self.explorer.update(Event::Input(Input::Key(code.into())));
        self
    }

    fn keys(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            self.press(match key {
                '\n' => KeyCode::Enter,
                '\t' => KeyCode::Tab,
                '\x1b' => KeyCode::Esc,
                letter => KeyCode::Char(letter),
            });
        }
        self
    }

    fn select(&mut self, key: &str) -> &mut Self {
        while self.explorer.app.form.selected.key != key {
            self.press(KeyCode::Down);
        }
        self
    }

    /// Uses the mouse where `text` first appears.
    fn mouse(&mut self, kind: MouseEventKind, text: &str) -> &mut Self {
        let position = self.position(text);
        self.mouse_at(kind, position)
    }

    fn mouse_at(&mut self, kind: MouseEventKind, (column, row): (u16, u16)) -> &mut Self {
        self.explorer.update(Event::Input(Input::Mouse(MouseEvent {
            kind,
            column,
            row,
            modifiers: KeyModifiers::NONE,
        })));
        self
    }
}
