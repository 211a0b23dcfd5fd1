//! What each field means, and what raising it does.

use crate::app::settings::{Family, Parameter, Settings};

pub(super) struct FieldHelp {
    /// It fits the status line.
    pub summary: &'static str,
    pub detail: &'static str,
}

/// A field's key, its gist and its detail. A line of the detail is a paragraph.
#[rustfmt::skip]
const FIELD_HELP: &[(&str, &str, &str)] = &[
    ("family", "A built-in generating vector v, with H[i, j, …] = v_(i+j+…).",
        "A Hankel tensor's entry depends on the sum of its indices alone, so m(n-1)+1 numbers hold all n^m entries. The indices and k count from 0.\n\
         The examples and ACSA come from the paper Computing Eigenvalues of Large Scale Hankel Tensors, by Chen, Qi and Wang. docs/explorer.md has a five-minute tour.\n\
         For a tensor of your own, press = for a formula or f for a file."),
    ("epsilon", "v_0 = v_12 = 8 - ε. Higher: further from semidefinite; λ is near -ε/25.",
        "At ε = 0 the boundary tensor is semidefinite, and only just. A small ε tests whether a method can resolve a tiny negative eigenvalue."),
    ("tensor_seed", "Picks the random v. Another value is another tensor; the starts stay.",
        "Without it the tensor takes the seed of the starts, so that changing seed changes both."),
    ("formula", "v_k for k = 0 … len-1, from k, len, m, n and t, as in 1/(k+1)^2.",
        "len is m(n-1)+1. A list such as [t, 0, sqrt(2)] gives the values one by one.\n\
         There are + - * / ^, comparisons that give 0 or 1, pi, e and the usual functions. log is natural."),
    ("t", "The formula's free parameter. v sweeps it, and marks where λ crosses 0.",
        "Where the smallest eigenvalue of an even-order tensor changes sign, the tensor becomes or stops being semidefinite."),
    ("vector", "Your v, with H[i, j, …] = v_(i+j+…): a file, or numbers such as 1 2 3.",
        "m(n-1)+1 values make a tensor of order m and dimension n. A longer series gives a larger n."),
    ("tensor", "A symmetric tensor with all n^m entries, which need not be Hankel.",
        "An iteration then costs n^m operations, in place of two Fourier transforms."),
    ("column", "The series to read: a name, a number from 1, or A..B row by row.",
        "Clear it with delete to choose from a list again."),
    ("skip", "Lines to leave out at the top of the file. Higher: the data begins later.",
        "A heading is skipped automatically. Use this for a heading that looks like data."),
    ("lines", "A..B reads only these lines, or rows of a sheet, counted from 1.",
        "Either end may be left out, as in 61.. or ..500. Use it for a file with several blocks of data, or with a heading that is not recognised."),
    ("missing", "The number that marks a missing value in the file, such as -99.99.",
        "Entries equal to it count as gaps. A gap is an error unless fill is linear."),
    ("fill", "linear: interpolates each gap between its neighbours. delete: no filling.",
        "A gap is an empty cell, a word such as NA, or the number given as missing. A gap at either end has only one neighbour, so leave it out with lines."),
    ("symmetrize", "average: the mean over permutations. fill: copy entries given once.",
        "H x^m sees only the symmetric part of a tensor, so a tensor that is not symmetric is refused without this."),
    ("order", "H x^m sums over m indices. Higher: a rougher f, with more eigenvalues.",
        "m = 2 is a matrix. At an odd order f(-x) = -f(x), so the smallest Z-eigenvalue is minus the largest."),
    ("dimension", "x has n entries, and v has m(n-1)+1. An iteration costs about m n log n.",
        "At n = 2 and n = 3 the Step tab draws f over the whole sphere."),
    ("kind", "H x^(m-1) = λ x with ‖x‖ = 1 (Z), or = λ x_i^(m-1) entry by entry (H).",
        "Eigenvalues are the critical values of f(x) = H x^m / B x^m. B x^m is ‖x‖^m for Z, and the sum of the x_i^m for H."),
    ("b_tensor", "A positive definite B, for H x^(m-1) = λ B x^(m-1). It replaces kind.",
        "The search is then for the extremes of f(x) = H x^m / B x^m."),
    ("target", "min descends f = H x^m / B x^m on the unit sphere, and max ascends it.",
        "A search finds local extremes. The Spectrum tab lists the saddle points too."),
    ("method", "acsa is the paper's; lbfgs needs fewer iterations; auto stops at a proof.",
        "acsa goes against the gradient g along the Cayley curve, and tries shorter steps until f falls enough.\n\
         lbfgs corrects the direction with the last five iterations, and goes to the best point of that great circle.\n\
         power is the shifted power method, and han runs BFGS on an unconstrained function.\n\
         auto takes the quickest route to the extreme eigenvalue."),
    ("eta", "A trial passes if f improves by ηα‖g‖². Higher: more are rejected.",
        "The Armijo rule, for a minimum:  f(x(α)) ≤ f(x) - η α ‖g‖²\n\
         The Step tab draws the right side as the Armijo line. A trial must land below it.\n\
         Near 0 any gain passes, even a jump across the valley that gains almost nothing. At 0.5 a trial on a parabola passes only if it stops short of the bottom: more trials, and often fewer iterations."),
    ("beta", "A rejected α becomes βα. Higher: more trials. Lower: shorter steps.",
        "The trials are  α = ᾱ, βᾱ, β²ᾱ, …  and the first that passes the Armijo rule is taken.\n\
         Near 0, one rejection makes the step far too short. Near 1, the trials creep back and stop just inside the limit, which with a small η gains almost nothing."),
    ("alpha_max", "First trial ᾱ = min(α_max, ‖Δx‖/‖Δg‖). Higher: longer steps if f is flat.",
        "Dai's step length ‖Δx‖/‖Δg‖ compares the last change in x with that in the gradient. It is the inverse of the curvature, so it is long in a flat valley, and there α_max binds.\n\
         Unless stop is paper, the cap applies to the tensor scaled by a power of two so that its largest entry is near 1."),
    ("starts", "Each start finds a local extreme. Higher: the best is missed less often.",
        "If a share p of the starts finds the best eigenvalue, N starts miss it with probability (1-p)^N. For auto this is only a limit."),
    ("seed", "Start i depends on seed and i alone. Another value gives other points.",
        "Keep it while you tune, so that every run begins from the same points."),
    ("init", "random: uniform on the sphere. guided: waves at the peaks of v's spectrum.",
        "For x_i = cos(ωi + φ), H x^m is near a Fourier coefficient of v. Guided starts help most at large n."),
    ("stop", "residual: ‖Hx^(m-1) - λBx^(m-1)‖ ≤ tol ‖Hx^(m-1)‖. paper: λ_k settles.",
        "The paper stops when |λ_(k+1) - λ_k| < 1e-12 √n max(1, |λ_k|). That depends on the tensor's scale, and can fire far from an eigenvector."),
    ("tol", "Stop at a relative residual ≤ tol. Higher: faster, but fewer digits.",
        "The relative residual is ‖H x^(m-1) - λ B x^(m-1)‖ / ‖H x^(m-1)‖. At a well-separated extreme the error in λ is near its square."),
    ("max_iter", "A start gives up at k = max iter. Higher: slow starts may converge.",
        "A start that gives up has no eigenvalue, but its last value still bounds the extreme one."),
    ("prove", "Bounds that enclose the extreme λ. always: every bound, however slow.",
        "auto tries the bounds that cost little beside the run. When they meet the best eigenvalue, it is proved extreme. z enlarges the headline, with the evidence."),
    ("dense", "on: a product sums n^m entries, in place of FFTs. Same path, far slower.",
        "With acsa this is the paper's ACSA-general."),
    ("initial", "x_0 of start 0: a file, or n numbers. It is scaled to length 1.",
        "The field init decides the other starting points."),
    ("threads", "Higher: faster, up to the number of cores. The answer is the same.",
        "Starts run side by side, and a large transform is shared among idle threads."),
    ("shard", "I/N runs every Nth start, from the Ith. Higher N: a smaller share.",
        "acsa merge joins the shares."),
    ("time", "The column of times. auto: finds it. none: reads the rows by position.",
        "The times give dt and its unit. Absent rows become gaps, and rows that run backwards are reversed.\n\
         Times may be numbers, dates or times of day. Without this field, time is counted in rows."),
    ("dt", "The time between samples. It sets the units of frequency and decay.",
        "Without it, dt is the step of the file's times, or 1. For samples taken every millisecond, dt = 0.001 gives frequencies in Hz. A fraction such as 1/2048 is allowed."),
    ("from", "Fits from this time or date on. delete: from the first sample.",
        "The model's t is 0 at the first sample that is fitted. Begin a decay after its peak.\n\
         A series without times counts its rows from 0, times dt."),
    ("to", "Fits up to this time or date. delete: up to the last sample.",
        "A date without a time of day includes its whole day, month or year."),
    ("rank", "←→ remove or add a mode; an oscillation counts as two. delete: automatic.",
        "The series is fitted by a sum of amplitude · exp(-decay·t) · cos(2π·frequency·t + phase).\n\
         A good rank is the number of singular values that stand above the flat floor of the noise. A higher rank begins to fit the noise."),
    ("offset", "on: fits a constant as well as the modes.",
        "Use it for a series that does not settle at 0. Otherwise the constant takes up one mode."),
    ("noise", "auto chooses among white, coloured (correlated) and counts (Poisson).",
        "Noise that wanders slowly looks like modes unless it is fitted too, and makes the standard errors too small.\n\
         Without this field the noise is auto, or white if the rank is given."),
    ("shape", "steady: oscillations do not decay. exponential: nothing oscillates.",
        "Use steady for tides and other lasting cycles, and exponential for lifetimes. damped allows both a frequency and a decay."),
    ("band", "A..B fits only the modes with these frequencies. delete: all of them.",
        "The frequencies are in cycles per unit of dt, as in the table. A narrow band makes a long record quick to fit."),
    ("imag", "The column of imaginary parts, for a complex series in a table.",
        "A complex NumPy or MATLAB array needs no such column."),
];

pub(super) fn field_help(field: &Parameter, settings: &Settings) -> FieldHelp {
    let found = FIELD_HELP.iter().find(|field_help| field_help.0 == field.key);
    let (summary, detail) =
        found.map_or((field.help, ""), |field_help| (field_help.1, field_help.2));
    let family = settings.source.active_family().filter(|_| field.key == "family");
    FieldHelp { summary: family.map_or(summary, definition), detail }
}

fn definition(family: Family) -> &'static str {
    match family {
        Family::Sin => "H[i, j, …] = v_(i+j+…), v_k = sin(k + m). Chen, Qi and Wang's Example 1.",
        Family::Boundary => "v = (8-ε,0,2,0,1,0,1,0,1,0,2,0,8-ε). Chen, Qi and Wang's Example 2.",
        Family::Vandermonde => {
            "v_k = a^k + (-1/a)^k with a = n/(n-1). Chen, Qi and Wang's Example 3."
        }
        Family::Hilbert => "H[i, j, …] = v_(i+j+…), v_k = 1/(k+1). Chen, Qi and Wang's Example 4.",
        Family::Random => {
            "H[i, j, …] = v_(i+j+…) with independent Gaussian v_k: many local extremes."
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Choice;
    use crate::app::settings::PARAMETERS;

    #[test]
    fn every_field_has_a_lesson_whose_gist_fits_the_smallest_screen() {
        let keys: Vec<_> = PARAMETERS.iter().map(|field| field.key).collect();
        assert_eq!(FIELD_HELP.iter().map(|field_help| field_help.0).collect::<Vec<_>>(), keys);
        let families = Family::ALL.iter().map(|&family| definition(family));
        for summary in FIELD_HELP.iter().map(|field_help| field_help.1).chain(families) {
            assert!(summary.chars().count() <= 74, "{summary}");
        }
    }
}
