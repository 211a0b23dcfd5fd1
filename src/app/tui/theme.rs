//! Colours that suit light and dark backgrounds, and plainer forms for plainer terminals.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};

use crate::Extreme;
use crate::app::report::Colour;

#[derive(Clone, Copy)]
pub(crate) struct Theme {
    pub colour: bool,
    pub ascii: bool,
}

pub(super) const fn ink(colour: Colour) -> Style {
    Style::new().fg(Color::Indexed(colour.0))
}

/// `colour` as the background, with text in black or white, whichever shows on it.
pub(super) fn on(colour: Colour) -> Style {
    let text = if colour.is_dark() { 231 } else { 16 };
    ink(Colour(text)).bg(Color::Indexed(colour.0))
}

pub(super) const BLUE: Style = ink(Colour::BLUE);
pub(super) const TEAL: Style = ink(Colour::TEAL);
pub(super) const ORANGE: Style = ink(Colour::ORANGE);
pub(super) const ERROR: Style = ink(Colour::RED);
/// The only green on the screen.
pub(super) const PROVED: Style = ink(Colour::GREEN);
pub(super) const PLAIN: Style = Style::new();
pub(super) const STRONG: Style = Style::new().bold();
pub(super) const FAINT: Style = Style::new().dim();
pub(super) const CHOSEN: Style = Style::new().reversed();

/// The style of a best eigenvalue that has these bounds.
pub(super) fn verdict_style(extreme: Option<&Extreme>) -> Style {
    match extreme.is_some_and(|extreme| extreme.proved) {
        true => PROVED,
        false => PLAIN,
    }
}

const SPELLINGS: &[(&str, &str)] = &[
    ("ηα", "eta alpha "),
    ("βα", "beta alpha"),
    ("βᾱ", "beta alpha0"),
    ("ᾱ", "alpha0"),
    ("Δ", "d"),
    ("ω", "w"),
    ("φ", "phi"),
    ("π", "pi"),
    ("σ", "sigma"),
    ("²", "^2"),
    ("√", "sqrt "),
    ("°", " deg"),
    ("‖", "|"),
    ("λ", "lambda"),
    ("η", "eta"),
    ("β", "beta"),
    ("α", "alpha"),
    ("ε", "eps"),
    ("δ", "delta"),
    ("≤", "<="),
    ("≥", ">="),
    ("±", "+/-"),
    ("…", "..."),
    (" → ", " -> "),
    ("↑↓", "up/dn"),
    ("←→", "lt/rt"),
    ("i₁", "i1"),
    ("iₘ", "im"),
];

impl Theme {
    /// Whether values are shaded by colour. Otherwise they are shaded by characters.
    pub(super) fn shades_in_colour(self) -> bool {
        self.colour && !self.ascii
    }

    /// `text` with its symbols spelled out in ASCII mode. Call this before measuring a width.
    pub(super) fn spell(self, text: &str) -> String {
        let spellings = SPELLINGS.iter().filter(|_| self.ascii);
        spellings.fold(text.to_owned(), |text, (symbol, word)| text.replace(symbol, word))
    }

    /// Applies NO_COLOR and `--ascii` to the finished frame, so that no panel has to.
    pub(super) fn finish(self, buffer: &mut Buffer) {
        for cell in &mut buffer.content {
            if !self.colour {
                cell.set_fg(Color::Reset).set_bg(Color::Reset);
            }
            if self.ascii && !cell.symbol().is_ascii() {
                cell.set_char(cell.symbol().chars().next().map_or(' ', nearest_ascii));
            }
        }
    }
}

fn nearest_ascii(symbol: char) -> char {
    match symbol {
        '─' | '┄' | '–' | '−' => '-',
        '│' => '|',
        '╭' | '╮' | '╰' | '╯' | '├' | '┤' | '└' | '┬' => '+',
        '▁' | '▂' => '_',
        '▃' | '▄' | '▅' => '=',
        '▆' | '▇' | '█' | '■' => '#',
        '▸' => '>',
        '▲' | '↑' => '^',
        '↓' | '▼' => 'v',
        '░' => ':',
        '▒' => '+',
        '▓' => '%',
        '●' => 'o',
        '◆' => '*',
        '×' => 'x',
        'µ' => 'u',
        '•' | '·' | '⠒' => '.',
        _ => '?',
    }
}
