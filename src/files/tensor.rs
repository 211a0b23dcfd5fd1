//! The Tensor Toolbox text formats `tensor` and `sptensor`.

use std::collections::HashMap;
use std::path::Path;

use super::lines::{Line, Lines, is_comment};
use super::number::{self, Numbers};
use super::options::ReadOptions;
use super::printable::quoted;
use super::source::{Format, Source, input_name};
use super::values::push;
use crate::tensor::{Dense, Shape};
use crate::{Error, Notice, Result};

const LAYOUT: &str = "a tensor file has the word tensor or sptensor, the order and the size of \
                      each mode on three lines, as the Tensor Toolbox's export_data writes it";

/// A symmetric tensor, as [`Problem::dense`](crate::Problem::dense) takes it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LoadedTensor {
    /// The order m.
    pub order: usize,
    /// The dimension n.
    pub dimension: usize,
    /// All n^m entries, the first index running fastest.
    pub entries: Vec<f64>,
    /// The choices that were made.
    pub notices: Vec<Notice>,
}

/// Reads a symmetric tensor from `path`, or from standard input for `-`.
pub fn read_tensor(path: &Path, _options: &ReadOptions) -> Result<LoadedTensor> {
    Source::open(path)
        .and_then(read_source)
        .map(|dense| LoadedTensor {
            order: dense.shape().order,
            dimension: dense.shape().dimension,
            entries: dense.entries().to_vec(),
            notices: Vec::new(),
        })
        .map_err(|error| error.within(input_name(path)))
}

pub(super) fn read_source(source: Source) -> Result<Dense> {
    if source.format()? != Format::Text {
        return Err(Error::input(format!("this is not text; {LAYOUT}")));
    }
    let mut reader = Reader {
        lines: Lines::new(source)?,
        line: Line::default(),
        numbers: Numbers::default(),
    };
    let kind = reader.header("its first line")?.join(" ").to_lowercase();
    let read_entries = match kind.as_str() {
        "tensor" | "matrix" => Reader::dense_entries,
        "sptensor" => Reader::sparse_entries,
        "ktensor" | "ttensor" => {
            let message = format!("a {kind} holds factors; export full(X) instead");
            return Err(reader.line.error(message));
        }
        _ => return Err(reader.unexpected("the kind of tensor")),
    };
    let shape = reader.shape()?;
    let entries = read_entries(&mut reader, shape)?;
    reader.numbers.finish(false)?;
    Dense::new(shape, entries)
}

struct Reader<'a> {
    lines: Lines<'a>,
    line: Line,
    numbers: Numbers,
}

impl Reader<'_> {
    fn advance(&mut self) -> Result<bool> {
        let skip = |line: &Line| Ok(words(line).next().is_none() || is_comment(&line.text));
        self.lines.read_skipping(&mut self.line, skip)
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let found = quoted(&self.line.text);
        self.line
            .error(format!("{found} is not {wanted}; {LAYOUT}"))
    }

    fn header(&mut self, wanted: &str) -> Result<Vec<&str>> {
        if !self.advance()? {
            let message = format!("the file ends before {wanted}; {LAYOUT}");
            return Err(Error::input(message));
        }
        Ok(words(&self.line).collect())
    }

    fn counts(&mut self, how_many: usize, wanted: &str) -> Result<Vec<usize>> {
        let counts: Option<Vec<_>> = self.header(wanted)?.into_iter().map(whole).collect();
        let counts = counts.filter(|counts| counts.len() == how_many);
        counts.ok_or_else(|| self.unexpected(wanted))
    }

    fn shape(&mut self) -> Result<Shape> {
        // Rebuilt without its parameter: the file is at fault, not the order or dimension given.
        let in_file = |line: &Line, error: Error| line.error(error.to_string());
        let order = self.counts(1, "the order")?[0];
        Shape::new(order, 1).map_err(|error| in_file(&self.line, error))?;
        let sizes = self.counts(order, &format!("the sizes of {order} modes"))?;
        if sizes.iter().any(|&size| size != sizes[0]) {
            let sizes = quoted(&self.line.text);
            let message = format!("the sizes are {sizes}; a symmetric tensor has them all equal");
            return Err(self.line.error(message));
        }
        Shape::new(order, sizes[0])
            .and_then(|shape| shape.dense_len().map(|_| shape))
            .map_err(|error| in_file(&self.line, error))
    }

    fn dense_entries(&mut self, shape: Shape) -> Result<Vec<f64>> {
        let expected = shape.dense_len()?;
        let mut entries = Vec::new();
        while self.advance()? {
            for word in words(&self.line) {
                let value = self.numbers.read(word, self.line.number)?;
                if entries.len() == expected {
                    return Err(self.surplus(expected));
                }
                push(&mut entries, value)?;
            }
        }
        Ok(entries)
    }

    fn sparse_entries(&mut self, shape: Shape) -> Result<Vec<f64>> {
        let expected = self.counts(1, "the number of nonzeros")?[0];
        // Held apart until all have arrived, so that the header alone allocates nothing.
        let mut nonzeros = HashMap::new();
        while self.advance()? {
            if nonzeros.len() == expected {
                return Err(self.surplus(expected));
            }
            let (offset, value) = self.nonzero(shape)?;
            if let Some((earlier, _)) = nonzeros.insert(offset, (self.line.number, value)) {
                let message = format!("line {earlier} has the same indices; list each entry once");
                return Err(self.line.error(message));
            }
        }
        if nonzeros.len() < expected {
            return Err(Error::input(format!(
                "the header announces {expected} nonzeros, but {} follow; export the tensor again",
                nonzeros.len()
            )));
        }
        let mut entries = vec![0.0; shape.dense_len()?];
        for (offset, (_, value)) in nonzeros {
            entries[offset] = value;
        }
        Ok(entries)
    }

    fn nonzero(&mut self, shape: Shape) -> Result<(usize, f64)> {
        let Shape { order, dimension } = shape;
        let words: Vec<_> = words(&self.line).collect();
        if words.len() != order + 1 {
            let found = quoted(&self.line.text);
            let message = format!("{found} is not {order} indices and a value");
            return Err(self.line.error(message));
        }
        let mut offset = 0;
        for word in words[..order].iter().rev() {
            let Some(index) = whole(word).filter(|index| (1..=dimension).contains(index)) else {
                let found = quoted(word);
                let message = format!("the index {found} must be from 1 to {dimension}");
                return Err(self.line.error(message));
            };
            offset = offset * dimension + index - 1;
        }
        Ok((offset, self.numbers.read(words[order], self.line.number)?))
    }

    fn surplus(&self, expected: usize) -> Error {
        self.line.error(format!(
            "there are more than the {expected} entries that the header announces; correct the \
             header, or remove the rest"
        ))
    }
}

/// The words of a line, up to any comment after the first.
fn words(line: &Line) -> impl Iterator<Item = &str> {
    let words = line.text.split_whitespace();
    words.take_while(|word| !matches!(*word, "#" | "%"))
}

fn whole(word: &str) -> Option<usize> {
    let (value, _) = number::parse(word)?;
    (value >= 0.0 && value.fract() == 0.0).then_some(value as usize)
}
