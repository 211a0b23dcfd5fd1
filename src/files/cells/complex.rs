//! Complex numbers as NumPy, pandas and MATLAB print them: `(2+0j)`, `2. +0.j` or `2 + 0i`.

/// The texts of the real and the imaginary part, and whether the latter is subtracted.
pub fn split(text: &str) -> Option<(&str, &str, bool)> {
    let inner = text.strip_prefix('(').and_then(|text| text.strip_suffix(')')).unwrap_or(text);
    let parts = inner.strip_suffix(['i', 'j'])?;
    Some(match last_sign(parts) {
        Some(at @ 1..) => {
            (parts[..at].trim_end(), parts[at + 1..].trim_start(), &parts[at..=at] == "-")
        }
        _ => ("0", parts, false),
    })
}

/// The position of the last sign that is not an exponent's.
fn last_sign(text: &str) -> Option<usize> {
    let mut signs = text.rmatch_indices(['+', '-']).map(|(at, _)| at);
    signs.find(|&at| !text[..at].ends_with(['e', 'E', '+']))
}

/// The line with each complex number as one word, without the spaces and the parentheses that
/// would otherwise separate cells or open a list.
pub fn close_up(line: &str) -> String {
    let is_real = |text: &str| text.trim().parse::<f64>().is_ok();
    let mut closed = String::with_capacity(line.len());
    let mut drops_parenthesis = false;
    for mut piece in line.split_inclusive(['i', 'j']) {
        if std::mem::take(&mut drops_parenthesis) {
            piece = piece.strip_prefix(')').unwrap_or(piece);
        }
        let parts = piece.strip_suffix(['i', 'j']).and_then(|parts| {
            let at = last_sign(parts)?;
            let before = parts[..at].trim_end_matches(' ');
            let real = before.rsplit(|c: char| c.is_whitespace() || ",;|([{".contains(c)).next()?;
            (is_real(real) && is_real(&parts[at + 1..])).then_some((before, real, at))
        });
        let Some((before, real, at)) = parts else {
            closed += piece;
            continue;
        };
        let lead = &before[..before.len() - real.len()];
        let rest = &line[piece.as_ptr().addr() - line.as_ptr().addr() + piece.len()..];
        let outside = lead.strip_suffix('(').filter(|lead| !lead.ends_with(char::is_alphanumeric));
        let outside = outside.filter(|_| rest.starts_with(')'));
        drops_parenthesis = outside.is_some();
        closed.extend([
            outside.unwrap_or(lead),
            real,
            &piece[at..=at],
            piece[at + 1..].trim_start(),
        ]);
    }
    closed
}
