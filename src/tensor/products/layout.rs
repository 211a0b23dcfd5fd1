//! The length of a transform, and its split into rows and columns.

use crate::tensor::Shape;
use crate::vector::LANES;

/// A lane and its conjugate each have one frequency in this many.
pub(super) const CLASSES: usize = 2 * LANES;
/// With powers of two, these give a length within 13% of any. Each has at most three factors.
const ODD_PARTS: [&[usize]; 8] = [
    &[],
    &[3],
    &[5],
    &[3, 3],
    &[3, 5],
    &[5, 5],
    &[3, 3, 3],
    &[3, 3, 5],
];
/// Columns are split off until the rows are no wider than one of these widths, or as many as the
/// height beside it. A few rows are for threads to share, and more keep a row in cache. Too many
/// would leave a tile of columns only short runs of memory.
const SPLITS: [(usize, usize); 2] = [(2048, 8), (32_768, 128)];

/// The factors of L = 16 · height · width.
pub(super) struct Layout {
    pub column_radices: Vec<usize>,
    pub row_radices: Vec<usize>,
}

impl Layout {
    pub fn new(shape: Shape) -> Self {
        let least = shape.hankel_len().div_ceil(CLASSES);
        let radices = |odd: &[usize]| {
            let twos = least
                .div_ceil(odd.iter().product())
                .next_power_of_two()
                .ilog2() as usize;
            [odd, &vec![2; twos % 2], &vec![4; twos / 2]].concat()
        };
        // Work grows with the length and with the passes over it.
        let cost = |radices: &Vec<usize>| radices.iter().product::<usize>() * (radices.len() + 12);
        let mut row_radices = ODD_PARTS
            .into_iter()
            .map(radices)
            .min_by_key(cost)
            .expect("there are odd parts");
        let mut column_radices = Vec::new();
        for (width, height) in SPLITS {
            while row_radices.iter().product::<usize>() > width
                && column_radices.iter().product::<usize>() < height
            {
                column_radices.push(row_radices.remove(0));
            }
        }
        Self {
            column_radices,
            row_radices,
        }
    }

    pub fn length(&self) -> usize {
        CLASSES
            * self
                .column_radices
                .iter()
                .chain(&self.row_radices)
                .product::<usize>()
    }
}
