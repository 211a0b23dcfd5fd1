//! The tabs.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Tab {
    Run,
    Starts,
    Vector,
    Compare,
    Sweep,
    Spectrum,
}

impl Tab {
    pub const ALL: &[Self] = &[
        Self::Run,
        Self::Starts,
        Self::Vector,
        Self::Compare,
        Self::Sweep,
        Self::Spectrum,
    ];

    /// Whether it shows the run itself, and not a study of its own.
    pub fn shows_run(self) -> bool {
        matches!(self, Self::Run | Self::Starts | Self::Vector)
    }
}
