//! The one table of keys. It drives the handler, the footer and the help.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Action {
    /// Up or down the fields, the list of starts, or the map.
    Move(isize),
    Adjust(isize),
    /// Types into a field. The map shows no fields, so there it adopts the cell.
    Enter,
    /// Gives the fields the values of the sweep's point.
    Adopt,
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

/// Keys that the help lists together.
pub(super) struct KeyGroup {
    pub title: &'static str,
    pub bindings: &'static [Binding],
}

const fn letter(letter: char) -> Key {
    Key::Plain(KeyCode::Char(letter))
}

const fn bind(label: &'static str, help: &'static str, keys: &'static [(Key, Action)]) -> Binding {
    Binding { label, help, keys }
}

pub(super) const PAGE: isize = 10;

/// At the smallest size, a column of the help has 18 rows for two groups and their titles.
#[rustfmt::skip]
pub(super) static KEY_GROUPS: [KeyGroup; 5] = {
    use {Action as A, Key::{Control, Plain}, KeyCode as K, SweepSide::{Across, Down}};
    [
        KeyGroup { title: "Starts and iterations", bindings: &[
            bind("[] pgup/dn", "pick a start or a row", &[(letter('['), A::Browse(-1)), (letter(']'), A::Browse(1)), (Plain(K::PageUp), A::Browse(-PAGE)), (Plain(K::PageDown), A::Browse(PAGE))]),
            bind("home end b", "the first, last or best", &[(Plain(K::Home), A::Browse(isize::MIN)), (Plain(K::End), A::Browse(isize::MAX)), (letter('b'), A::Best)]),
            bind("n >", "next iteration, or ten", &[(letter('n'), A::Step(1)), (letter('.'), A::Step(1)), (letter('>'), A::Step(PAGE))]),
            bind("p <", "go back one, or ten", &[(letter('p'), A::Step(-1)), (letter(','), A::Step(-1)), (letter('<'), A::Step(-PAGE))]),
            bind("w", "watch in slow motion", &[(letter('w'), A::Slow)]),
            bind("space", "pause, resume", &[(letter(' '), A::Pause)]),
        ] },
        KeyGroup { title: "Sweep", bindings: &[
            bind("v V", "vary a parameter, or two", &[(letter('v'), A::Vary(Across)), (letter('V'), A::Vary(Down))]),
            bind("x X", "type their values", &[(letter('x'), A::Values(Across)), (letter('X'), A::Values(Down))]),
            bind("y", "choose what to chart", &[(letter('y'), A::Measure)]),
            bind("A", "adopt the selected point", &[(letter('A'), A::Adopt)]),
        ] },
        KeyGroup { title: "Fields", bindings: &[
            bind("↑↓ k j", "select a field", &[(Plain(K::Up), A::Move(-1)), (letter('k'), A::Move(-1)), (Plain(K::Down), A::Move(1)), (letter('j'), A::Move(1))]),
            bind("←→ h l", "adjust it, and rerun", &[(Plain(K::Left), A::Adjust(-1)), (letter('h'), A::Adjust(-1)), (Plain(K::Right), A::Adjust(1)), (letter('l'), A::Adjust(1))]),
            bind("enter 0-9", "type a value", &[(Plain(K::Enter), A::Enter)]),
            bind("delete", "back to the default", &[(Plain(K::Delete), A::Reset), (Plain(K::Backspace), A::Reset)]),
            bind("i", "explain the field", &[(letter('i'), A::Explain)]),
            bind("u U", "undo, redo", &[(letter('u'), A::Undo), (letter('U'), A::Redo)]),
            bind("m", "switch acsa and lbfgs", &[(letter('m'), A::SwapMethod)]),
            bind("a", "switch to auto and back", &[(letter('a'), A::AutoMethod)]),
            bind("t", "map the best η and β", &[(letter('t'), A::TuningMap)]),
        ] },
        KeyGroup { title: "Data and files", bindings: &[
            bind("f", "load a series or tensor", &[(letter('f'), A::Data)]),
            bind("=", "type a formula", &[(letter('='), A::Formula)]),
            bind("r", "rerun, and reread files", &[(letter('r'), A::Rerun)]),
            bind("s", "save a preset", &[(letter('s'), A::Save)]),
            bind("o", "open or manage presets", &[(letter('o'), A::Open)]),
            bind("e", "export this tab's work", &[(letter('e'), A::Export)]),
            bind("c", "show its command line", &[(letter('c'), A::CommandLine)]),
        ] },
        KeyGroup { title: "Screen", bindings: &[
            bind("tab", "next tab; shift: back", &[(Plain(K::Tab), A::Tab(1)), (Plain(K::BackTab), A::Tab(-1))]),
            bind("g", "the tab's other graphs", &[(letter('g'), A::Graphs)]),
            bind("z", "enlarge each panel", &[(letter('z'), A::Enlarge)]),
            bind("esc", "stop the work, or close", &[(Plain(K::Esc), A::Stop)]),
            bind("ctrl-l", "redraw", &[(Control('l'), A::Redraw)]),
            bind("ctrl-z", "suspend", &[(Control('z'), A::Suspend)]),
            bind("?", "this help", &[(letter('?'), A::Help), (Plain(K::F(1)), A::Help)]),
            bind("q ctrl-c", "quit", &[(letter('q'), A::Quit), (Control('c'), A::Interrupt)]),
        ] },
    ]
};

pub(super) fn bindings() -> impl Iterator<Item = &'static Binding> {
    KEY_GROUPS.iter().flat_map(|group| group.bindings)
}

pub(super) fn action(event: KeyEvent) -> Option<Action> {
    let key = match event.code {
        KeyCode::Char(letter) if event.modifiers == KeyModifiers::CONTROL => Key::Control(letter),
        code => Key::Plain(code),
    };
    bindings()
        .flat_map(|binding| binding.keys)
        .find(|(bound, _)| *bound == key)
        .map(|&(_, action)| action)
}

/// The key for `action`, as the footer shows it.
pub(super) fn name(action: Action) -> &'static str {
    match action {
        Action::Best => return "b",
        Action::Values(SweepSide::Down) => return "X",
        _ => {}
    }
    let binding = bindings().find(|binding| binding.keys.iter().any(|key| key.1 == action));
    binding.and_then(|binding| binding.label.split(' ').next()).unwrap_or_default()
}
