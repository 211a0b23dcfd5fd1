//! The length of a transform, and its split into rows and columns.

use crate::tensor::Shape;
use crate::vector::LANES;

/// The frequencies fall into this many residue classes: one for each lane, and their conjugates.
pub(super) const CLASSES: usize = 2 * LANES;
/// The odd factors that a length may have. With powers of two, they come within 13% of any length.
/// The error bound in `fourier` relies on there being at most three.
const ODD_PARTS: [&[usize]; 8] =
    [&[], &[3], &[5], &[3, 3], &[3, 5], &[5, 5], &[3, 3, 3], &[3, 3, 5]];
/// Pairs of a width and a height. For each in turn, factors move from the rows to the columns until
/// the rows are that narrow or the columns that high. The first gives threads a few rows to share,
/// and the second keeps a row in cache. Higher columns would read memory in runs that are too short.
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
            let twos = least.div_ceil(odd.iter().product()).next_power_of_two().ilog2() as usize;
            [odd, &vec![2; twos % 2], &vec![4; twos / 2]].concat()
        };
        // Work grows with the length and with the passes over it.
        let cost = |radices: &Vec<usize>| radices.iter().product::<usize>() * (radices.len() + 12);
        let mut row_radices =
            ODD_PARTS.into_iter().map(radices).min_by_key(cost).expect("ODD_PARTS is not empty");
        let mut column_radices = Vec::new();
        for (width, height) in SPLITS {
            while row_radices.iter().product::<usize>() > width
                && column_radices.iter().product::<usize>() < height
            {
                column_radices.push(row_radices.remove(0));
            }
        }
        Self { column_radices, row_radices }
    }

    pub fn length(&self) -> usize {
        CLASSES * self.column_radices.iter().chain(&self.row_radices).product::<usize>()
    }
}
