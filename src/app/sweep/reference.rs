//! What theory says of an eigenvalue.

use std::f64::consts::PI;

use crate::app::settings::{Family, Settings};
use crate::{Kind, Shape, Target};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Reference {
    pub name: &'static str,
    pub value: f64,
}

impl Reference {
    /// The closed form or bound that the paper gives for these settings, if any.
    pub fn of(settings: &Settings) -> Option<Self> {
        let source = &settings.source;
        let Shape { order, dimension } = settings.known_shape()?;
        let (m, n) = (order as f64, dimension as f64);
        let (name, value) = match (source.active_family()?, settings.tensor.kind) {
            _ if settings.search.target == Target::Min || settings.tensor.b_tensor.is_some() => {
                return None;
            }
            (Family::Vandermonde, Kind::Z) => ("closed form", vandermonde_largest(m, dimension)?),
            (Family::Hilbert, Kind::Z) if dimension > 1 => {
                ("upper bound", n.powf(m / 2.0) * (PI / n).sin())
            }
            (Family::Hilbert, Kind::H) if dimension > 1 => {
                ("upper bound", n.powf(m - 1.0) * (PI / n).sin())
            }
            _ => return None,
        };
        Some(Self { name, value })
    }
}

/// The largest Z-eigenvalue ‖u₁‖^m of a Vandermonde tensor (Proposition 1), which needs even n.
fn vandermonde_largest(order: f64, dimension: usize) -> Option<f64> {
    let n = dimension as f64;
    let twice_rate = 2.0 * (1.0 / (n - 1.0)).ln_1p();
    let squared_norm = (n * twice_rate).exp_m1() / twice_rate.exp_m1();
    dimension.is_multiple_of(2).then(|| squared_norm.powf(order / 2.0))
}
