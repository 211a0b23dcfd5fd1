//! The tabs, and the panels that can be enlarged.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tab {
    Run,
    Step,
    Starts,
    Vector,
    Compare,
    Sweep,
    Spectrum,
    Modes,
}

impl Tab {
    pub const ALL: &[Self] = &[
        Self::Run,
        Self::Step,
        Self::Starts,
        Self::Vector,
        Self::Compare,
        Self::Sweep,
        Self::Spectrum,
        Self::Modes,
    ];

    /// Whether it shows the run itself, and not a study of its own.
    pub fn shows_run(self) -> bool {
        self <= Self::Vector
    }
}

/// What is charted against k.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Graph {
    /// λ_k.
    Value,
    /// ‖g_k‖.
    Gradient,
    /// |λ_k - λ*|.
    Distance,
    /// α_k.
    StepSize,
}

impl Graph {
    pub fn pair(other: bool) -> [Self; 2] {
        if other { [Self::Distance, Self::StepSize] } else { [Self::Value, Self::Gradient] }
    }
}

/// What a chart of the Modes tab chooses. Its number is the index of that chart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum FitRange {
    /// The fields `from` and `to`.
    Stretch,
    Band,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Panel {
    Graph(Graph),
    Histogram,
    Answer,
    Curve,
    Sphere,
    Steps,
    Eigenvector,
    Generating,
    Convergence,
    Methods,
    SweepChart,
    Points,
    Eigenvalues,
    /// The series, the spectrum, the residual or the singular values, by its index.
    FitChart(usize),
    ModesTable,
}
