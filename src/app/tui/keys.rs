//! The one table of keys. It drives the handler, the footer and the help.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::tab::Tab;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Action {
    /// Up or down the fields, or the list of starts.
    Move(isize),
    Adjust(isize),
    Type,
    Reset,
    Undo,
    Redo,
    SwapMethod,
    Tab(isize),
    /// Through the starts, or the rows of a table.
    Browse(isize),
    Best,
    Pause,
    Step,
    Slow,
    Rerun,
    Stop,
    Vary,
    Values,
    Measure,
    Save,
    Open,
    Data,
    Export,
    CommandLine,
    Help,
    Quit,
    Interrupt,
    Suspend,
    Redraw,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Key {
    Plain(KeyCode),
    Control(char),
}

pub(super) struct Binding {
    /// The keys as the help and the manual name them. The footer shows the first word.
    pub label: &'static str,
    pub help: &'static str,
    pub keys: &'static [(Key, Action)],
    /// A word for the footer, and the tabs where it appears.
    pub hint: Option<(&'static str, &'static [Tab])>,
}

const fn letter(letter: char) -> Key {
    Key::Plain(KeyCode::Char(letter))
}

const fn bind(label: &'static str, help: &'static str, keys: &'static [(Key, Action)]) -> Binding {
    Binding {
        label,
        help,
        keys,
        hint: None,
    }
}

impl Binding {
    const fn hint(self, word: &'static str, tabs: &'static [Tab]) -> Self {
        Self {
            hint: Some((word, tabs)),
            ..self
        }
    }
}

const WITH_FORM: &[Tab] = &[
    Tab::Run,
    Tab::Vector,
    Tab::Compare,
    Tab::Sweep,
    Tab::Spectrum,
];
const WITH_START: &[Tab] = &[Tab::Run, Tab::Starts, Tab::Vector];
pub(super) const PAGE: isize = 10;

#[rustfmt::skip]
pub(super) static BINDINGS: [Binding; 28] = {
    use {Action as A, Key::{Control, Plain}, KeyCode as K};
    [
        bind("↑↓ k j", "select a field or start", &[(Plain(K::Up), A::Move(-1)), (letter('k'), A::Move(-1)), (Plain(K::Down), A::Move(1)), (letter('j'), A::Move(1))]).hint("select", Tab::ALL),
        bind("←→ h l", "adjust it, and rerun", &[(Plain(K::Left), A::Adjust(-1)), (letter('h'), A::Adjust(-1)), (Plain(K::Right), A::Adjust(1)), (letter('l'), A::Adjust(1))]).hint("adjust", WITH_FORM),
        bind("enter 0-9", "type a value", &[(Plain(K::Enter), A::Type)]).hint("type", &[Tab::Run, Tab::Vector, Tab::Compare, Tab::Spectrum]),
        bind("delete", "back to the default", &[(Plain(K::Delete), A::Reset), (Plain(K::Backspace), A::Reset)]),
        bind("u U", "undo, redo", &[(letter('u'), A::Undo), (letter('U'), A::Redo)]),
        bind("m", "switch acsa and lbfgs", &[(letter('m'), A::SwapMethod)]),
        bind("tab", "next tab; shift goes back", &[(Plain(K::Tab), A::Tab(1)), (Plain(K::BackTab), A::Tab(-1))]).hint("view", Tab::ALL),
        bind("v", "sweep: what to vary", &[(letter('v'), A::Vary)]).hint("vary", &[Tab::Sweep]),
        bind("x", "sweep: type the values", &[(letter('x'), A::Values)]).hint("values", &[Tab::Sweep]),
        bind("y", "sweep: what to chart", &[(letter('y'), A::Measure)]).hint("chart", &[Tab::Sweep]),
        bind("s", "save a preset", &[(letter('s'), A::Save)]).hint("save", Tab::ALL),
        bind("o", "open a preset", &[(letter('o'), A::Open)]).hint("open", Tab::ALL),
        bind("f", "load a generating vector", &[(letter('f'), A::Data)]),
        bind("[]", "pick a start, or scroll", &[(letter('['), A::Browse(-1)), (letter(']'), A::Browse(1))]).hint("start", &[Tab::Run, Tab::Vector]),
        bind("pgup pgdn", "the same, by ten", &[(Plain(K::PageUp), A::Browse(-PAGE)), (Plain(K::PageDown), A::Browse(PAGE))]),
        bind("home end", "the first, the last", &[(Plain(K::Home), A::Browse(isize::MIN)), (Plain(K::End), A::Browse(isize::MAX))]),
        bind("b", "the best start", &[(letter('b'), A::Best)]).hint("best", &[Tab::Starts]),
        bind("space", "pause, resume", &[(letter(' '), A::Pause)]).hint("pause", WITH_START),
        bind(".", "take one step", &[(letter('.'), A::Step)]).hint("step", WITH_START),
        bind("w", "watch in slow motion", &[(letter('w'), A::Slow)]).hint("slow", WITH_START),
        bind("r", "rerun, and reread files", &[(letter('r'), A::Rerun)]).hint("rerun", Tab::ALL),
        bind("esc", "stop the work", &[(Plain(K::Esc), A::Stop)]),
        bind("e", "export the run", &[(letter('e'), A::Export)]).hint("export", WITH_START),
        bind("c", "show the command line", &[(letter('c'), A::CommandLine)]),
        bind("ctrl-l", "redraw", &[(Control('l'), A::Redraw)]),
        bind("ctrl-z", "suspend", &[(Control('z'), A::Suspend)]),
        bind("?", "this help", &[(letter('?'), A::Help), (Plain(K::F(1)), A::Help)]).hint("help", Tab::ALL),
        bind("q ctrl-c", "quit", &[(letter('q'), A::Quit), (Control('c'), A::Interrupt)]).hint("quit", Tab::ALL),
    ]
};

pub(super) fn action(event: KeyEvent) -> Option<Action> {
    let key = match event.code {
        KeyCode::Char(letter) if event.modifiers == KeyModifiers::CONTROL => Key::Control(letter),
        code => Key::Plain(code),
    };
    BINDINGS
        .iter()
        .flat_map(|binding| binding.keys)
        .find(|(bound, _)| *bound == key)
        .map(|&(_, action)| action)
}
