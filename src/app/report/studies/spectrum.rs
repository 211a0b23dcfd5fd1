//! All eigenpairs, as text and JSON.

use serde::{Serialize, Serializer};

use super::document;
use crate::app::job::{DataRead, Job};
use crate::app::report::number::{self, FULL, counted};
use crate::app::report::{Cell, Table, text};
use crate::{Choice, ComplexEigenpair, PointType, RealEigenpair, Spectrum, SpectrumOptions};

/// How many entries of a real eigenvector the text shows, and how many of a complex one.
const SHOWN: usize = 6;
const SHOWN_COMPLEX: usize = 3;

/// The whole report of `acsa spectrum`.
pub(crate) fn spectrum_text(found: &Spectrum, job: &Job, options: &SpectrumOptions) -> String {
    let tensor = text::tensor(&job.settings, job.problem.shape());
    let title = format!("Real {}s of {tensor}", text::kind(&job.settings));
    let mut report = text::heading(&title, job.read.as_ref());
    let summary = match options.count.filter(|_| !found.complete) {
        Some(_) => format!(
            "These eigenpairs are the {} of largest magnitude, out of {}.{}",
            found.regular,
            found.expected,
            meaning_of_zero(found).unwrap_or_default()
        ),
        None => completeness(found),
    };
    report += &format!("{}\n{summary}\n", spectrum(found));
    if options.complex {
        let pairs = counted(found.complex_eigenpairs.len(), "complex eigenpair");
        report += &format!("\n{pairs}, including the real ones\n\n{}", complex_spectrum(found));
    }
    report
}

/// What was found, what a 0 stands for, and how sure it is that nothing is missing.
pub(crate) fn completeness(spectrum: &Spectrum) -> String {
    let (values, pairs) = (spectrum.by_eigenvalue().count(), spectrum.eigenpairs.len());
    let mut text = counted(values, "real eigenvalue");
    if pairs > values {
        text += &format!(", in {pairs} eigenpairs");
    }
    let zero = meaning_of_zero(spectrum);
    let none = zero.as_ref().map_or("None", |_| "Outside that range none");
    text = text + "." + &zero.unwrap_or_default();
    let (expected, regular) = (spectrum.expected, spectrum.regular);
    let (subject, reason) = match spectrum.rank {
        Some(rank) => (
            format!("the tensor has rank {rank}, and its core has"),
            format!("the tensor has rank {rank}, and its core was solved in full"),
        ),
        None => (
            "a tensor of this shape has".into(),
            format!("it accounts for all {}, real or complex", counted(expected, "solution")),
        ),
    };
    match spectrum.complete {
        true => format!("{text} {none} is missing, by a numerical test: {reason}."),
        false => format!(
            "{text} Some may be missing: {subject} up to {expected} separate solutions, real or complex. \
             {regular} were found to be simple; the rest coincide, form a continuum or were not reached."
        ),
    }
}

/// A sentence, after a space, on the range of eigenvalues that cannot be told from a listed 0.
fn meaning_of_zero(spectrum: &Spectrum) -> Option<String> {
    let zeros = (spectrum.eigenpairs.iter()).filter(|pair| pair.eigenvalue == 0.0);
    let radius = zeros.map(|zero| zero.uncertainty).fold(0.0, f64::max);
    let sentence =
        || format!(" The 0 stands for every eigenvalue within ±{}.", number::radius(radius));
    (radius > 0.0).then(sentence)
}

/// A row for each of [`Spectrum::by_eigenvalue`], with the first of its eigenvectors.
pub(crate) fn spectrum(spectrum: &Spectrum) -> Table {
    let repeats = spectrum.by_eigenvalue().any(|pairs| pairs.len() > 1);
    let row = |pairs: &[RealEigenpair]| {
        let most_accurate = pairs
            .iter()
            .min_by(|a, b| a.uncertainty.total_cmp(&b.uncertainty))
            .unwrap_or(&pairs[0]);
        let occurs = |&&point_type: &&PointType| {
            pairs.iter().any(|pair| pair.point_type == Some(point_type))
        };
        let types: Vec<_> =
            PointType::ALL.iter().filter(occurs).map(|point_type| point_type.name()).collect();
        vec![
            Cell::number(most_accurate.eigenvalue, |value| {
                number::measured(value, most_accurate.uncertainty, FULL)
            }),
            if repeats { Cell::count(pairs.len()) } else { Cell::empty() },
            Cell::text(types.join(", ")),
            Cell::number(most_accurate.residual, number::small),
            leading(&most_accurate.eigenvector, SHOWN, |&entry| {
                format!("{:7.4}", unsigned_zero(entry))
            }),
        ]
    };
    Table::new(
        &["eigenvalue", "eigenpairs", "type", "residual", "eigenvector"],
        spectrum.by_eigenvalue().map(row),
    )
}

/// A row for each complex eigenpair. They come with no uncertainty, so they get few digits.
fn complex_spectrum(spectrum: &Spectrum) -> Table {
    let pairs = &spectrum.complex_eigenpairs;
    let largest = pairs.iter().map(|pair| pair.eigenvalue.norm()).fold(0.0, f64::max);
    let row = |pair: &ComplexEigenpair| {
        // A part this small may be rounding error, so it is shown as 0.
        let noise = (1e-7 * pair.eigenvalue.norm()).max(1e-13 * largest);
        let part = |part| {
            Cell::number(part, |part| match part.abs() <= noise {
                true => "0".into(),
                false => number::measured(part, noise, number::BRIEF),
            })
        };
        let entries = leading(&pair.eigenvector, SHOWN_COMPLEX, |entry| {
            format!("{:7.4}{:+.4}i", unsigned_zero(entry.re), unsigned_zero(entry.im))
        });
        vec![part(pair.eigenvalue.re), part(pair.eigenvalue.im), entries]
    };
    Table::new(&["real_part", "imaginary_part", "eigenvector"], pairs.iter().map(row))
}

fn leading<T>(entries: &[T], most: usize, show: impl Fn(&T) -> String) -> Cell {
    let shown: Vec<_> = entries.iter().take(most).map(show).collect();
    Cell::text(shown.join(" ") + if entries.len() > most { " ..." } else { "" })
}

/// An entry that shows as 0 gets no sign.
fn unsigned_zero(entry: f64) -> f64 {
    if entry.abs() < 5e-5 { 0.0 } else { entry }
}

/// The document borrows the eigenvectors, which may be long. `complex` adds the complex pairs.
pub(crate) fn spectrum_json<'a>(
    spectrum: &'a Spectrum,
    complex: bool,
    data: Option<&'a DataRead>,
) -> impl Serialize {
    let real = |pair: &'a RealEigenpair| RealPairJson {
        eigenvalue: pair.eigenvalue,
        eigenvector: &pair.eigenvector,
        residual: pair.residual,
        uncertainty: pair.uncertainty,
        point_type: pair.point_type,
    };
    let parts = |pair: &'a ComplexEigenpair| ComplexPairJson {
        eigenvalue: [pair.eigenvalue.re, pair.eigenvalue.im],
        eigenvector: pair,
    };
    let fields = SpectrumJson {
        complete: spectrum.complete,
        expected: spectrum.expected,
        regular: spectrum.regular,
        rank: spectrum.rank,
        eigenpairs: spectrum.eigenpairs.iter().map(real).collect(),
        complex_eigenpairs: complex
            .then(|| spectrum.complex_eigenpairs.iter().map(parts).collect()),
    };
    document(fields, data)
}

#[derive(Serialize)]
struct SpectrumJson<'a> {
    complete: bool,
    expected: usize,
    regular: usize,
    rank: Option<usize>,
    eigenpairs: Vec<RealPairJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    complex_eigenpairs: Option<Vec<ComplexPairJson<'a>>>,
}

#[derive(Serialize)]
struct RealPairJson<'a> {
    eigenvalue: f64,
    eigenvector: &'a [f64],
    residual: f64,
    uncertainty: f64,
    #[serde(rename = "type")]
    point_type: Option<PointType>,
}

#[derive(Serialize)]
struct ComplexPairJson<'a> {
    eigenvalue: [f64; 2],
    #[serde(serialize_with = "entries_as_parts")]
    eigenvector: &'a ComplexEigenpair,
}

fn entries_as_parts<S: Serializer>(
    pair: &ComplexEigenpair,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(pair.eigenvector.iter().map(|entry| [entry.re, entry.im]))
}
