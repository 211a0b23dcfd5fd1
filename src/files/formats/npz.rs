//! NumPy's `.npz`, a zip archive of `.npy` files.

use super::npy;
use super::parts::Parts;
use crate::Result;
use crate::files::bytes::packed::{Archive, damaged_archive};
use crate::files::extract::{Extract, Query};
use crate::files::table::array::shape_name;

pub fn read(mut archive: Archive, query: Query) -> Result<Extract> {
    let mut parts = Parts::of_arrays("array", query);
    for (index, name) in archive.names.iter().enumerate() {
        let Some(name) = name.strip_suffix(".npy") else {
            continue;
        };
        let shape = npy::usable_shape(archive.zip.by_index(index).map_err(damaged_archive)?, query);
        let suits = shape.as_ref().is_some_and(|shape| query.suits(shape));
        let summary = shape.as_deref().map_or("no real numbers".into(), shape_name);
        parts.offer(name, summary, &shape.unwrap_or_default(), suits, |query| {
            npy::read(archive.zip.by_index(index).map_err(damaged_archive)?, query)
        });
    }
    parts.finish()
}
