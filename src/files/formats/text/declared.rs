//! Text whose first lines declare a shape: the Tensor Toolbox's, and MatrixMarket.

use super::data_lines::TextRows;
use crate::files::bytes::lines::Line;
use crate::files::cells::number::{self, Numbers, complaint};
use crate::files::extract::{Extract, Query, append, tensor_shape};
use crate::files::printable::quoted;
use crate::files::table::array::{Array, element_count};
use crate::files::table::row::{Row, Rows};
use crate::files::table::sparse::scatter;
use crate::tensor::Shape;
use crate::{Change, Error, Result};

const MATRIX_MARKET: &str = "%%matrixmarket";

/// Whether the text has such a header. Above a vector, the word `tensor` alone may be a title.
pub fn begins(banner: &str, sample: &[Row], query: Query) -> bool {
    let line = |index: usize| sample.get(index).map(|row| words(&row.line).collect::<Vec<_>>());
    let [kind, order, sizes] = [0, 1, 2].map(|index| line(index).unwrap_or_default());
    let has_sizes = matches!(order[..], [order] if whole(order) == Some(sizes.len() as u64))
        && sizes.iter().all(|size| whole(size).is_some());
    match &*kind.join(" ").to_lowercase() {
        _ if banner.to_lowercase().starts_with(MATRIX_MARKET) => true,
        "tensor" | "sptensor" | "ktensor" | "ttensor" => has_sizes || query.wants_tensor,
        "matrix" => has_sizes,
        _ => false,
    }
}

struct Declaration {
    sizes: Vec<u64>,
    /// The number of entries, if they are listed with their indices.
    listed: Option<u64>,
    /// Whether only the lower triangle is stored.
    is_triangle: bool,
}

pub fn read(rows: TextRows, query: Query) -> Result<Extract> {
    let banner = rows.banner.to_lowercase();
    let mut file = DeclaredText { rows, row: Row::default(), numbers: Numbers::default() };
    let Declaration { sizes, listed, is_triangle } = match banner.strip_prefix(MATRIX_MARKET) {
        Some(qualifiers) => file.matrix_market(qualifiers)?,
        None => file.toolbox(query)?,
    };
    let mut extract = match listed {
        Some(_) if !query.wants_tensor => {
            let error = Error::input("this lists the nonzeros of a tensor; a vector must be full");
            return Err(error.advise("tensor", Change::Choose));
        }
        Some(count) => file.sparse(tensor_shape(&sizes)?, count, is_triangle)?,
        None if is_triangle => {
            let n = tensor_shape(&sizes)?.dimension;
            let lower = file.dense((n * (n + 1) / 2) as u64)?;
            let entry = |i: usize, j: usize| lower[j * n - j * (j + 1) / 2 + i];
            let values = (0..n * n).map(|at| entry((at % n).max(at / n), (at % n).min(at / n)));
            Array::holding(sizes, true, values.collect()).extract(query)?
        }
        None => {
            let values = file.dense(element_count(&sizes))?;
            Array::holding(sizes, true, values).extract(query)?
        }
    };
    extract.notices.extend(file.numbers.finish(false)?);
    Ok(extract)
}

struct DeclaredText<'a> {
    rows: TextRows<'a>,
    row: Row,
    numbers: Numbers,
}

impl DeclaredText<'_> {
    fn toolbox(&mut self, query: Query) -> Result<Declaration> {
        self.rows.read(&mut self.row)?;
        let kind = words(&self.row.line).collect::<String>().to_lowercase();
        if matches!(&*kind, "ktensor" | "ttensor") {
            return Err(self
                .row
                .line
                .error(format!("a {kind} holds factors; export full(X) instead")));
        }
        let order = self.counts(1, "the order")?[0] as usize;
        if order != 1 {
            Shape::new(order, 1).map_err(|error| self.row.line.error(error.message()))?;
        }
        let sizes = self.counts(order, &format!("the sizes of {order} modes"))?;
        if query.wants_tensor {
            tensor_shape(&sizes)?;
        } else if sizes.iter().filter(|&&size| size > 1).count() > 1 {
            return Err(Error::input("this is a whole tensor").advise("tensor", Change::Choose));
        }
        let listed = match &*kind {
            "sptensor" => Some(self.counts(1, "the number of nonzeros")?[0]),
            _ => None,
        };
        Ok(Declaration { sizes, listed, is_triangle: false })
    }

    fn matrix_market(&mut self, qualifiers: &str) -> Result<Declaration> {
        let words: Vec<_> = qualifiers.split_whitespace().collect();
        let [
            "matrix",
            storage @ ("array" | "coordinate"),
            "real" | "double" | "integer",
            symmetry @ ("general" | "symmetric"),
        ] = words[..]
        else {
            return Err(Error::input(format!(
                "this MatrixMarket file is {}; it must be a real matrix, general or symmetric",
                quoted(qualifiers)
            )));
        };
        let is_sparse = storage == "coordinate";
        let mut sizes = self.counts(2 + usize::from(is_sparse), "the matrix's sizes")?;
        Ok(Declaration {
            listed: sizes.pop_if(|_| is_sparse),
            sizes,
            is_triangle: symmetry == "symmetric",
        })
    }

    fn counts(&mut self, how_many: usize, wanted: &str) -> Result<Vec<u64>> {
        if !self.rows.read(&mut self.row)? {
            return Err(Error::input(format!("the file ends before {wanted}")));
        }
        let line = &self.row.line;
        let counts: Option<Vec<_>> = words(line).map(whole).collect();
        let counts = counts.filter(|counts| counts.len() == how_many);
        counts.ok_or_else(|| line.error(format!("{} is not {wanted}", quoted(&line.text))))
    }

    /// Appends the numbers of the next line, up to `most` in all; false at the end.
    fn read_line(&mut self, values: &mut Vec<f64>, most: u64, announced: u64) -> Result<bool> {
        let is_read = self.rows.read(&mut self.row)?;
        let line = &self.row.line;
        for word in words(line).filter(|_| is_read) {
            let value = self.numbers.read(word, line.number);
            append(values, &[value.ok_or_else(|| line.error(complaint(word)))?])?;
        }
        if values.len() as u64 > most {
            return Err(line.error(format!(
                "there are more than the {announced} entries that the header announces; correct \
                 the header, or remove the rest"
            )));
        }
        Ok(is_read)
    }

    fn dense(&mut self, count: u64) -> Result<Vec<f64>> {
        let mut values = Vec::new();
        while self.read_line(&mut values, count, count)? {}
        check_count(count, values.len())?;
        Ok(values)
    }

    fn sparse(&mut self, shape: Shape, count: u64, is_triangle: bool) -> Result<Extract> {
        let (order, width) = (shape.order, shape.order + 1);
        let (mut rows, mut lines) = (Vec::new(), Vec::new());
        while self.read_line(&mut rows, count.saturating_mul(width as u64), count)? {
            let line = &self.row.line;
            lines.push(line.number);
            if rows.len() != lines.len() * width {
                let found = quoted(&line.text);
                return Err(line.error(format!("{found} is not {order} indices and a value")));
            }
        }
        check_count(count, lines.len())?;
        for row in (0..lines.len()).filter(|_| is_triangle) {
            let [i, j, value] = [0, 1, 2].map(|cell| rows[3 * row + cell]);
            if i != j {
                append(&mut rows, &[j, i, value])?;
                lines.push(lines[row]);
            }
        }
        scatter(&rows, order, Some(shape.dimension), |row| format!("line {}", lines[row]))
    }
}

fn check_count(announced: u64, found: usize) -> Result<()> {
    match found as u64 == announced {
        true => Ok(()),
        false => Err(Error::input(format!(
            "the header announces {announced} entries, but {found} follow; export the data again"
        ))),
    }
}

/// The words of a line, up to any comment after the first.
fn words(line: &Line) -> impl Iterator<Item = &str> {
    let words = line.text.split_whitespace();
    words.take_while(|word| !matches!(*word, "#" | "%"))
}

fn whole(word: &str) -> Option<u64> {
    let (value, _) = number::parse(word)?;
    (value >= 0.0 && value.fract() == 0.0).then_some(value as u64)
}
