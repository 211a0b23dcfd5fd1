//! The figures printed in Section 5 of Chen, Qi and Wang's paper.

use crate::{Contender, Method};

/// The four algorithms, in the order of the columns of Tables 1 and 2.
pub(super) const ALGORITHMS: [(&str, Contender); 4] = [
    ("power method", contender(Method::Power, true)),
    ("Han's UOA", contender(Method::Han, true)),
    ("ACSA-general", contender(Method::Acsa, true)),
    ("ACSA-Hankel", contender(Method::Acsa, false)),
];

const fn contender(method: Method, dense: bool) -> Contender {
    Contender { method, dense }
}

/// Example 1's Z-eigenvalues, ascending.
pub(super) const SINE_SPECTRUM: [&str; 5] = ["-8.8463", "-3.9204", "0.0000", "4.6408", "7.2595"];

/// Table 1: each local minimum, and the percentage of starts that found it.
pub(super) const SINE_MINIMA: [(&str, [usize; 4]); 2] =
    [("-8.846335", [54, 58, 72, 72]), ("-3.920428", [46, 42, 28, 28])];
/// Table 1: CPU seconds for 100 starts.
pub(super) const SINE_SECONDS: [f64; 4] = [23.09, 9.34, 8.39, 0.67];

/// Table 2: CPU seconds for Z- and for H-eigenvalues.
pub(super) const BOUNDARY_SECONDS: [[f64; 4]; 2] =
    [[41.980, 46.629, 17.878, 1.498], [29.562, 45.833, 16.973, 1.544]];

/// Table 3: m, n, the largest Z-eigenvalue, its occurrences in 10 starts, and CPU seconds.
pub(super) const VANDERMONDE: [(usize, usize, &str, usize, f64); 17] = [
    (4, 10, "9.487902e2", 8, 0.062),
    (4, 100, "1.013475e5", 8, 0.140),
    (4, 1_000, "1.019800e7", 7, 0.889),
    (4, 10_000, "1.020431e9", 8, 9.048),
    (4, 100_000, "1.020494e11", 10, 150.245),
    (4, 1_000_000, "1.020500e13", 5, 2066.592),
    (6, 10, "2.922505e4", 5, 0.140),
    (6, 100, "3.226409e7", 5, 0.234),
    (6, 1_000, "3.256659e10", 7, 1.919),
    (6, 10_000, "3.259683e13", 7, 17.753),
    (6, 100_000, "3.259985e16", 9, 211.537),
    (6, 1_000_000, "3.260016e19", 4, 3190.439),
    (8, 10, "9.002029e5", 5, 0.359),
    (8, 100, "1.027131e10", 5, 0.437),
    (8, 1_000, "1.039992e14", 7, 2.917),
    (8, 10_000, "1.041279e18", 7, 30.561),
    (8, 100_000, "1.041408e22", 8, 1058.248),
];

/// `value` with as many digits as `printed` has, in the same notation.
pub(super) fn formatted_like(value: f64, printed: &str) -> String {
    let decimals = printed.split(['.', 'e']).nth(1).map_or(0, str::len);
    if printed.contains('e') {
        format!("{value:.decimals$e}")
    } else {
        format!("{value:.decimals$}")
    }
}
