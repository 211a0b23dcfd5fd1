//! The one table of keys. It drives the handler, the footer and the help.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Action {
    /// Up or down the fields, the list of starts, or the map.
    Move(isize),
    Adjust(isize),
    /// Types into a field, or adopts a sweep's point.
    Enter,
    Reset,
    Undo,
    Redo,
    SwapMethod,
    AutoMethod,
    Tab(isize),
    /// Through the starts, or the rows of a table.
    Browse(isize),
    Best,
    Pause,
    Step(isize),
    Slow,
    Rerun,
    Stop,
    Graphs,
    Enlarge,
    Vary(SweepSide),
    Values(SweepSide),
    Measure,
    TuningMap,
    Save,
    Open,
    Data,
    Formula,
    Export,
    CommandLine,
    Explain,
    Help,
    Quit,
    Interrupt,
    Suspend,
    Redraw,
}

/// A sweep's first axis, or the second that makes it a map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum SweepSide {
    Across,
    Down,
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
}

const fn letter(letter: char) -> Key {
    Key::Plain(KeyCode::Char(letter))
}

const fn bind(label: &'static str, help: &'static str, keys: &'static [(Key, Action)]) -> Binding {
    Binding { label, help, keys }
}

pub(super) const PAGE: isize = 10;

/// The help has room for 36 at the smallest size.
#[rustfmt::skip]
pub(super) static BINDINGS: [Binding; 36] = {
    use {Action as A, Key::{Control, Plain}, KeyCode as K, SweepSide::{Across, Down}};
    [
        bind("↑↓ k j", "select a field or start", &[(Plain(K::Up), A::Move(-1)), (letter('k'), A::Move(-1)), (Plain(K::Down), A::Move(1)), (letter('j'), A::Move(1))]),
        bind("←→ h l", "adjust it, and rerun", &[(Plain(K::Left), A::Adjust(-1)), (letter('h'), A::Adjust(-1)), (Plain(K::Right), A::Adjust(1)), (letter('l'), A::Adjust(1))]),
        bind("enter 0-9", "type; sweep: adopt point", &[(Plain(K::Enter), A::Enter)]),
        bind("delete", "back to the default", &[(Plain(K::Delete), A::Reset), (Plain(K::Backspace), A::Reset)]),
        bind("i", "explain the field", &[(letter('i'), A::Explain)]),
        bind("u U", "undo, redo", &[(letter('u'), A::Undo), (letter('U'), A::Redo)]),
        bind("m", "switch acsa and lbfgs", &[(letter('m'), A::SwapMethod)]),
        bind("a", "method auto: the answer", &[(letter('a'), A::AutoMethod)]),
        bind("tab", "next tab; shift goes back", &[(Plain(K::Tab), A::Tab(1)), (Plain(K::BackTab), A::Tab(-1))]),
        bind("[]", "pick a start or a row", &[(letter('['), A::Browse(-1)), (letter(']'), A::Browse(1))]),
        bind("pgup pgdn", "the same, by ten", &[(Plain(K::PageUp), A::Browse(-PAGE)), (Plain(K::PageDown), A::Browse(PAGE))]),
        bind("home end", "the first, the last", &[(Plain(K::Home), A::Browse(isize::MIN)), (Plain(K::End), A::Browse(isize::MAX))]),
        bind("b", "the best start or point", &[(letter('b'), A::Best)]),
        bind(". >", "take one step, or ten", &[(letter('.'), A::Step(1)), (letter('>'), A::Step(PAGE))]),
        bind(", <", "go back one, or ten", &[(letter(','), A::Step(-1)), (letter('<'), A::Step(-PAGE))]),
        bind("w", "watch in slow motion", &[(letter('w'), A::Slow)]),
        bind("space", "pause, resume", &[(letter(' '), A::Pause)]),
        bind("esc", "stop the work", &[(Plain(K::Esc), A::Stop)]),
        bind("g", "the tab's other graphs", &[(letter('g'), A::Graphs)]),
        bind("z", "enlarge each panel", &[(letter('z'), A::Enlarge)]),
        bind("t", "the tuning map, η × β", &[(letter('t'), A::TuningMap)]),
        bind("v V", "sweep: 1st, 2nd parameter", &[(letter('v'), A::Vary(Across)), (letter('V'), A::Vary(Down))]),
        bind("x X", "sweep: type their values", &[(letter('x'), A::Values(Across)), (letter('X'), A::Values(Down))]),
        bind("y", "sweep: what to chart", &[(letter('y'), A::Measure)]),
        bind("s", "save a preset", &[(letter('s'), A::Save)]),
        bind("o", "open or manage presets", &[(letter('o'), A::Open)]),
        bind("f", "load a generating vector", &[(letter('f'), A::Data)]),
        bind("=", "type a formula for it", &[(letter('='), A::Formula)]),
        bind("r", "rerun, and reread files", &[(letter('r'), A::Rerun)]),
        bind("e", "export this tab's work", &[(letter('e'), A::Export)]),
        bind("c", "show its command line", &[(letter('c'), A::CommandLine)]),
        bind("ctrl-l", "redraw", &[(Control('l'), A::Redraw)]),
        bind("ctrl-z", "suspend", &[(Control('z'), A::Suspend)]),
        bind("?", "this help", &[(letter('?'), A::Help), (Plain(K::F(1)), A::Help)]),
        bind("q", "quit", &[(letter('q'), A::Quit)]),
        bind("ctrl-c", "quit, from a dialog too", &[(Control('c'), A::Interrupt)]),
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

/// The short name of the binding that has `action`.
pub(super) fn name(action: Action) -> &'static str {
    let binding = BINDINGS
        .iter()
        .find(|binding| binding.keys.iter().any(|key| key.1 == action));
    binding
        .and_then(|binding| binding.label.split(' ').next())
        .unwrap_or_default()
}
