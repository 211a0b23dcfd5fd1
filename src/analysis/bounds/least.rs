//! The floor that a complete spectrum gives.

use crate::analysis::cost;
use crate::analysis::homotopy::{Roots, eigenpairs, looks_degenerate};
use crate::progress::Progress;
use crate::tensor::{Metric, Tensor};
use crate::{ErrorKind, Result};

/// An eigenvalue's error estimate is widened this many times before it serves as a bound.
const SPECTRUM_MARGIN: f64 = 4.0;
/// A degenerate tensor's spectrum takes up to this many times as long as a generic one's.
const DEGENERATE_COST: f64 = 50.0;

/// The least real eigenpair that the homotopy finds of a multiple of a tensor.
pub(in crate::analysis) struct Least {
    pub value: f64,
    pub x: Vec<f64>,
    /// No eigenvalue is lower. Only a complete spectrum, or a matrix's, gives it.
    pub floor: Option<f64>,
    pub count: usize,
}

impl Least {
    /// `None` if there is none, or if finding it would cost more than `allowance`.
    pub fn of(
        tensor: &Tensor,
        metric: &Metric,
        scale: f64,
        allowance: f64,
        progress: Progress,
    ) -> Result<Option<Self>> {
        let work = cost::spectrum(tensor.shape(), tensor.hankel().is_some(), metric);
        if work.is_infinite()
            || work > allowance
            || (DEGENERATE_COST * work > allowance && looks_degenerate(tensor, metric)?)
        {
            return Ok(None);
        }
        let Roots {
            pairs,
            complete,
            expected,
            ..
        } = match eigenpairs(tensor, metric, false, progress) {
            Ok(roots) => roots,
            Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
            // A spectrum that fails is one bound fewer, and no reason to lose the search.
            Err(_) => return Ok(None),
        };
        let order = tensor.shape().order;
        // At an odd order, -x is a Z-eigenvector too, with -λ.
        let mirrored = order % 2 == 1 && matches!(metric, Metric::Z);
        let value = |eigenvalue: f64| {
            if mirrored {
                -(scale * eigenvalue).abs()
            } else {
                scale * eigenvalue
            }
        };
        let floors = pairs
            .iter()
            .map(|root| value(root.eigenvalue) - SPECTRUM_MARGIN * scale.abs() * root.uncertainty);
        let floor = floors.reduce(f64::min).filter(|_| complete || order == 2);
        let lowest = pairs
            .into_iter()
            .min_by(|a, b| value(a.eigenvalue).total_cmp(&value(b.eigenvalue)));
        Ok(lowest.map(|root| {
            let sign = if mirrored && scale * root.eigenvalue > 0.0 {
                -1.0
            } else {
                1.0
            };
            let x = root.eigenvector.iter().map(|x| sign * x).collect();
            Self {
                value: value(root.eigenvalue),
                x,
                floor,
                count: expected,
            }
        }))
    }
}
