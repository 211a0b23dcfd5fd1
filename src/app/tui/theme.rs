//! Colours that suit light and dark backgrounds, and plainer forms for plainer terminals.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};

#[derive(Clone, Copy)]
pub(crate) struct Theme {
    pub colour: bool,
    pub ascii: bool,
}

// Mid-tones of the 256 fixed colours: a palette's own yellow or blue vanishes on some background.
pub(super) const BLUE: Style = Style::new().fg(Color::Indexed(32));
pub(super) const GREEN: Style = Style::new().fg(Color::Indexed(29));
pub(super) const ORANGE: Style = Style::new().fg(Color::Indexed(166));
pub(super) const PURPLE: Style = Style::new().fg(Color::Indexed(133));
pub(super) const OLIVE: Style = Style::new().fg(Color::Indexed(100));
pub(super) const GREY: Style = Style::new().fg(Color::Indexed(244));
pub(super) const ERROR: Style = Style::new().fg(Color::Indexed(197));
pub(super) const PLAIN: Style = Style::new();
pub(super) const STRONG: Style = Style::new().bold();
pub(super) const FAINT: Style = Style::new().dim();
pub(super) const CHOSEN: Style = Style::new().reversed();

const SPELLINGS: &[(&str, &str)] = &[
    ("ηα", "eta alpha "),
    ("βα", "beta alpha"),
    ("βᾱ", "beta alpha0"),
    ("ᾱ", "alpha0"),
    ("Δ", "d"),
    ("ω", "w"),
    ("φ", "phi"),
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
    /// `text` with its symbols spelled out in ASCII mode. Call this before measuring a width.
    pub(super) fn spell(self, text: &str) -> String {
        let spellings = SPELLINGS.iter().filter(|_| self.ascii);
        spellings.fold(text.to_owned(), |text, (symbol, word)| {
            text.replace(symbol, word)
        })
    }

    /// Applies NO_COLOR and `--ascii` to the finished frame, so that no panel has to.
    pub(super) fn finish(self, buffer: &mut Buffer) {
        for cell in &mut buffer.content {
            if !self.colour {
                cell.set_fg(Color::Reset);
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
