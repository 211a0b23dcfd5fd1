//! The two bottom lines: news or the selected field's help, and the keys.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, inset};
use crate::app::settings::Domain;
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::keys::{Action, BINDINGS, Binding};
use crate::app::tui::state::{App, Fieldset, News};
use crate::app::tui::tab::Tab;
use crate::app::tui::theme::{BLUE, FAINT, FAULT, GREEN};

const MOST_LINES: usize = 3;

/// News may take more lines than one, since a path or a cause must not be cut.
pub(super) fn status(app: &App, canvas: &Canvas, width: u16) -> Vec<Line<'static>> {
    let width = width - 2;
    let mut lines = match &app.news {
        Some(News::Info(news)) => canvas.wrapped(news, width, GREEN),
        Some(News::Fault(fault)) => canvas.wrapped(&format!("error: {fault}"), width, FAULT),
        None => vec![Line::styled(
            canvas.fitted(&guidance(app), width.into()),
            FAINT,
        )],
    };
    lines.truncate(MOST_LINES);
    lines
}

fn guidance(app: &App) -> String {
    let field = app.form.selected;
    let range = match field.domain {
        _ if app.tab == Tab::Starts => {
            return "Every start, in order. The Run and Vector tabs show the one that you pick."
                .into();
        }
        _ if app.form.editor.is_some() => {
            return format!(
                "{}: {}. Enter sets it; esc cancels.",
                field.label,
                field.domain.describe()
            );
        }
        Domain::Real(..) => format!("; {}", field.domain.describe()),
        Domain::Words(words) if words.len() > 2 => format!(": {}", words.join(", ")),
        _ => String::new(),
    };
    let unused = !Fieldset::matters(field, app.settings());
    format!(
        "{}{}{range}",
        if unused { "Not used now. " } else { "" },
        field.help
    )
}

/// As many of this tab's hints as fit, and always help and quit.
pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let hint = |binding: &Binding| {
        let (word, _) = binding.hint.filter(|(_, tabs)| tabs.contains(&app.tab))?;
        let key = canvas.theme.spell(binding.label.split(' ').next()?);
        Some((
            Line::from(vec![
                Span::styled(key, BLUE.bold()),
                format!(" {word}  ").into(),
            ]),
            binding.keys.last()?.1,
        ))
    };
    let mut hints: Vec<_> = BINDINGS.iter().filter_map(hint).collect();
    while hints.len() > 2
        && hints.iter().map(|(line, _)| line.width()).sum::<usize>() > area.width.into()
    {
        hints.remove(hints.len() - 3);
    }
    let mut rest = inset(area);
    for (line, action) in hints {
        let action = if action == Action::Interrupt {
            Action::Quit
        } else {
            action
        };
        rest = canvas.button(rest, line, Hotspot::Action(action));
    }
}
