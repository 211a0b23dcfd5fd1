//! What becomes of a dialog after a key or a report.

pub(in crate::app::tui) enum Next {
    Stay,
    Close,
}
