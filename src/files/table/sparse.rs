//! A tensor from a list of its entries.

use std::collections::HashMap;

use crate::files::extract::{Arrangement, Extract, tensor_shape};
use crate::{Error, Notice, Result};

/// Writes out a tensor from `rows` of `order` indices and a value. `place` names a row.
///
/// Indices count from 0 if there is a 0 among them. Without a `dimension`, the largest decides it.
pub fn scatter(
    rows: &[f64],
    order: usize,
    dimension: Option<usize>,
    place: impl Fn(usize) -> String,
) -> Result<Extract> {
    let entries = || rows.chunks_exact(order + 1).map(|row| (&row[..order], row[order]));
    let indices = || entries().flat_map(|(indices, _)| indices.iter().copied());
    let first = if indices().any(|index| index == 0.0) { 0.0 } else { 1.0 };
    let size =
        dimension.map_or_else(|| indices().fold(first, f64::max) + 1.0 - first, |n| n as f64);
    let shape = tensor_shape(&vec![size as u64; order])?;
    let last = first + shape.dimension as f64 - 1.0;

    let mut rows_by_offset = HashMap::new();
    let mut values = vec![0.0; shape.dense_len()?];
    for (row, (indices, value)) in entries().enumerate() {
        let refuse = |message: String| Err(Error::input(message).within(place(row)));
        let mut offset = 0;
        for index in indices.iter().rev() {
            if index.fract() != 0.0 || !(first..=last).contains(index) {
                return refuse(format!(
                    "the index {index} must be a whole number from {first} to {last}"
                ));
            }
            offset = offset * shape.dimension + (index - first) as usize;
        }
        if let Some(earlier) = rows_by_offset.insert(offset, row) {
            return refuse(format!(
                "{} has the same indices; list each entry once",
                place(earlier)
            ));
        }
        values[offset] = value;
    }
    let notice = match dimension {
        None => Some(format!(
            "read each row as {order} indices from {first} and a value; the largest index gives \
             n = {size}"
        )),
        Some(_) => (first == 0.0).then(|| "counted the indices from 0, since one is 0".into()),
    };
    Ok(Extract {
        values,
        arrangement: Arrangement::Tensor(shape),
        notices: notice.into_iter().map(Notice::new).collect(),
        ..Extract::default()
    })
}
