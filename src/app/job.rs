//! From settings to a problem or a record: reads the files, and refuses early what cannot run.

use std::path::Path;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::app::disk::pipe::complete;
use crate::app::settings::{Data, DataSource, ModesSettings, Settings, TensorSettings};
use crate::files::{Loaded, LoadedTensor, ReadOptions};
use crate::files::{longest_prefix, read_record, read_tensor, read_vector};
use crate::{Error, Notice, Reason, Result};
use crate::{Kind, Problem, Record, Shape, admit};
use crate::{
    Observer, PointType, Search, Solution, Spectrum, SpectrumOptions, classify_with, solve_with,
    spectrum_with,
};

/// For a shorter generating vector, starting threads takes longer than computing it.
const PARALLEL_LEN: usize = 16_384;

/// What the problem is loaded for, which decides what is too large.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Search,
    Spectrum,
}

/// What a file, a list or a formula gave, before any values were left out to fit m and n.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct DataRead {
    pub count: usize,
    pub column: Option<String>,
    pub first: f64,
    pub last: f64,
}

impl DataRead {
    fn of(values: &[f64], column: Option<String>) -> Option<Self> {
        let present = || values.iter().copied().filter(|value| !value.is_nan());
        let (first, last) = (present().next()?, present().next_back()?);
        Some(Self { count: present().count(), column, first, last })
    }

    /// `None` for a family.
    pub fn of_record(record: &Record, settings: &Settings) -> Option<Self> {
        let is_read = settings.source.active_family().is_none();
        is_read.then(|| Self::of(&record.values, record.column.clone()))?
    }
}

/// The chosen stretch of the series, with all its values, whatever m and n would use of them.
pub(crate) fn load_record(settings: &Settings) -> Result<Record> {
    let source = &settings.source;
    let mut record = match (&source.vector, &source.tensor, settings.known_shape()) {
        (Some(Data::File(path)), ..) => read_record(complete(path)?, &source.read_options())?,
        (Some(Data::List(list)), ..) => {
            let Loaded { values, imag, column, notices, .. } = list.0.clone();
            let mut record = Record::new(values, imag)?;
            (record.column, record.notices) = (column, notices);
            record
        }
        (_, Some(path), _) => {
            let mut loader = Loader::default();
            let problem = loader.dense(path, source)?;
            if !problem.is_hankel() {
                let message = "this tensor is not Hankel, so it has no series to fit";
                return Err(Error::input(message).about("tensor"));
            }
            let mut record = Record::new(problem.values().to_vec(), None)?;
            record.notices = loader.notices;
            record
        }
        (.., shape) => {
            let shape = shape.expect("there is no data");
            admit(shape, Kind::Z, &Search::default())?;
            let values = match formula_values(settings, shape) {
                Some(values) => values?,
                None => family_problem(settings, shape)?.values().to_vec(),
            };
            Record::new(values, None)?
        }
    };
    let ModesSettings { dt, from, to, .. } = &settings.modes;
    record.set_dt(dt.unwrap_or(record.dt));
    record.stretch(from.as_deref(), to.as_deref())
}

fn formula_values(settings: &Settings, shape: Shape) -> Option<Result<Vec<f64>>> {
    let Settings { source, search, .. } = settings;
    let formula = source.formula.as_ref()?;
    Some(search.on_threads(|| formula.values(shape.order, shape.dimension, source.t)))
}

fn family_problem(settings: &Settings, shape: Shape) -> Result<Problem> {
    let Settings { source, search, .. } = settings;
    let seed = source.tensor_seed.unwrap_or(search.seed);
    let make = || source.family.problem(shape, source.epsilon, seed);
    if shape.hankel_len() > PARALLEL_LEN { search.on_threads(make) } else { make() }
}

/// Settings whose files have been read.
#[derive(Clone)]
pub(crate) struct Job {
    pub settings: Settings,
    pub problem: Problem,
    /// `settings.search`, with the initial vector.
    pub search: Search,
    /// What the user should know about how the data was read.
    pub notices: Vec<Notice>,
    /// `None` for a family.
    pub read: Option<DataRead>,
    fingerprint: Option<u64>,
    /// The time that computing the generating vector took.
    pub set_up_seconds: f64,
}

impl Job {
    pub fn load(settings: &Settings, purpose: Purpose) -> Result<Self> {
        let (source, mut search) = (&settings.source, settings.search.clone());
        let mut loader = Loader::default();
        let mut b_options = ReadOptions::default();
        b_options.symmetrize = source.symmetrize;
        let b = settings
            .tensor
            .b_tensor
            .as_deref()
            .map(|path| loader.tensor(path, &b_options))
            .transpose()
            .map_err(|error| error.about("b_tensor"))?;
        loader.drop_remedies(0);
        let began = Instant::now();
        let problem = match (&source.tensor, &source.vector, settings.known_shape()) {
            (Some(path), ..) => loader.dense(path, source)?,
            (_, Some(data), _) => {
                let loaded = loader.vector(data, &source.read_options())?;
                if loaded.imag.is_some() {
                    let message = "the series is complex, which only a fit of modes allows";
                    return Err(Error::input(message).about("vector"));
                }
                loader.hankel(loaded.values, loaded.column, &settings.tensor)?
            }
            (.., shape) => loader.generate(settings, shape.expect("there is no data"), purpose)?,
        };
        let set_up_seconds = if settings.known_shape().is_some() {
            began.elapsed().as_secs_f64()
        } else {
            loader.absorb(problem.values());
            0.0
        };

        let mut problem = problem.with_kind(settings.tensor.kind);
        if let Some(b) = b {
            loader.absorb(&b.entries);
            problem = problem.with_dense_b(b.order, b.dimension, b.entries)?;
        }
        if let Some(data) = &settings.initial {
            let earlier = loader.notices.len();
            let loaded = loader
                .vector(data, &ReadOptions::default())
                .map_err(|error| error.about("initial"))?;
            loader.drop_remedies(earlier);
            loader.absorb(&loaded.values);
            search.initial = Some(loaded.values);
        }
        Ok(Self {
            settings: settings.clone(),
            problem,
            search,
            notices: loader.notices,
            read: loader.read,
            fingerprint: loader.fingerprint,
            set_up_seconds,
        })
    }

    /// This job under other settings, if those need nothing read or generated anew.
    pub fn retuned(&self, settings: &Settings) -> Option<Self> {
        let old = &self.settings;
        let reseeded = old.search.seed != settings.search.seed
            && (crate::app::settings::Parameter::named("tensor_seed").used)(old);
        (old.has_same_problem(settings) && old.initial == settings.initial && !reseeded).then(
            || {
                let mut search = settings.search.clone();
                search.initial = self.search.initial.clone();
                Self { settings: settings.clone(), search, ..self.clone() }
            },
        )
    }

    /// These settings with the values in use in place of their files, for a preset to share.
    pub fn with_data_inside(&self) -> Result<Settings> {
        let mut settings = self.settings.clone();
        let source = &mut settings.source;
        if settings.tensor.b_tensor.is_some() || !self.problem.is_hankel() {
            return Err(Error::input(
                "only a Hankel tensor fits inside a preset; keep the tensor's file beside it",
            ));
        }
        if source.imag.is_some() {
            return Err(Error::input(
                "only a real series fits inside a preset; keep its file beside it",
            ));
        }
        if source.has_file() {
            source.vector = Some(self.problem.values().to_vec().into());
            (settings.tensor.order, settings.tensor.dimension) = (self.problem.order(), None);
            source.tensor = None;
            settings.forget_read_options();
        }
        settings.initial = self.search.initial.clone().map(Data::from);
        Ok(settings)
    }

    /// A hash of the data, if any was given. Shards with equal hashes had equal data.
    pub fn data_hash(&self) -> Option<String> {
        self.fingerprint.map(|hash| format!("{hash:016x}"))
    }

    pub fn solve(&self, observer: &dyn Observer) -> Result<Solution> {
        let mut solution = solve_with(&self.problem, &self.search, observer)?;
        solution.seconds += self.set_up_seconds;
        Ok(solution)
    }

    pub fn classify(&self, x: &[f64], observer: &dyn Observer) -> Result<Option<PointType>> {
        self.search.on_threads(|| classify_with(&self.problem, x, observer))
    }

    pub fn spectrum(&self, complex: bool, observer: &dyn Observer) -> Result<Spectrum> {
        let mut options = SpectrumOptions::default();
        (options.complex, options.threads) = (complex, self.search.threads);
        spectrum_with(&self.problem, &options, observer)
    }
}

/// Whether the vector's file has this column. Finding out reads the file, so for a pipe the
/// answer is always no.
pub(crate) fn has_column(source: &DataSource, column: &str) -> bool {
    let Some(Data::File(path)) = &source.vector else {
        return false;
    };
    let mut options = source.read_options();
    options.column = Some(column.into());
    let is_absent = |error: Error| {
        error.parameter() == Some("column") || matches!(error.reason(), Some(Reason::Columns(_)))
    };
    let is_pipe = path == Path::new("-") || path.starts_with("/dev") || !path.is_file();
    !is_pipe && !read_vector(path, &options).is_err_and(is_absent)
}

#[derive(Default)]
struct Loader {
    notices: Vec<Notice>,
    read: Option<DataRead>,
    fingerprint: Option<u64>,
}

impl Loader {
    /// Drops the remedies of the notices from `first` on. The readers' options apply to the
    /// tensor's file, so they would not help with B or the initial vector.
    fn drop_remedies(&mut self, first: usize) {
        for notice in &mut self.notices[first..] {
            notice.remedies.clear();
        }
    }

    fn generate(&mut self, settings: &Settings, shape: Shape, purpose: Purpose) -> Result<Problem> {
        match purpose {
            Purpose::Search => admit(shape, settings.tensor.kind, &settings.search)?,
            // The spectrum of a low-rank tensor takes no less memory than a plain search.
            Purpose::Spectrum => admit(shape, Kind::Z, &Search::default())?,
        }
        match formula_values(settings, shape) {
            Some(values) => self.hankel(values?, None, &settings.tensor),
            None => family_problem(settings, shape),
        }
    }

    fn vector(&mut self, data: &Data, options: &ReadOptions) -> Result<Loaded> {
        let mut loaded = match data {
            Data::List(list) => list.0.clone(),
            Data::File(path) => read_vector(complete(path)?, options)?,
        };
        self.notices.append(&mut loaded.notices);
        Ok(loaded)
    }

    fn tensor(&mut self, path: &Path, options: &ReadOptions) -> Result<LoadedTensor> {
        let mut loaded = read_tensor(complete(path)?, options)?;
        self.notices.append(&mut loaded.notices);
        Ok(loaded)
    }

    fn dense(&mut self, path: &Path, source: &DataSource) -> Result<Problem> {
        let blame = |error: Error| error.about("tensor");
        let loaded = self.tensor(path, &source.read_options()).map_err(blame)?;
        self.read = DataRead::of(&loaded.entries, None);
        Problem::dense(loaded.order, loaded.dimension, loaded.entries).map_err(blame)
    }

    /// The tensor of the longest prefix of length m(n-1)+1, for the given n if there is one.
    fn hankel(
        &mut self,
        mut values: Vec<f64>,
        column: Option<String>,
        tensor: &TensorSettings,
    ) -> Result<Problem> {
        self.read = DataRead::of(&values, column);
        let (shape, notice) = longest_prefix(values.len(), tensor.order, tensor.dimension)?;
        self.notices.extend(notice);
        values.truncate(shape.hankel_len());
        Problem::hankel(shape.order, values)
    }

    /// Results keep this hash, so it must never change.
    fn absorb(&mut self, values: &[f64]) {
        let mix = |hash: u64, value: &f64| {
            (hash.rotate_left(23) ^ value.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        self.fingerprint = Some(values.iter().fold(self.fingerprint.unwrap_or(1), mix));
    }
}
