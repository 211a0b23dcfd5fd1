//! From settings to a problem in memory: reads the files, and refuses early what cannot run.

use std::time::Instant;

use crate::app::settings::{Data, Settings, Source};
use crate::files::{ReadOptions, read_tensor, read_vector};
use crate::{Error, Result};
use crate::{
    Observer, PointType, Search, Solution, Spectrum, SpectrumOptions, classify_with, solve_with,
    spectrum_with,
};
use crate::{Problem, Shape, admit};

/// A shorter generating vector is made sooner than threads start.
const WORTH_THREADS: usize = 16_384;

/// What the problem is loaded for, which decides what is too large.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Search,
    Spectrum,
}

/// Settings whose files have been read.
#[derive(Clone)]
pub(crate) struct Job {
    pub settings: Settings,
    pub problem: Problem,
    /// `settings.search`, with the initial vector.
    pub search: Search,
    /// What the user should know about how the data was read.
    pub notices: Vec<String>,
    fingerprint: Option<u64>,
    /// The time that making a family's generating vector took.
    set_up_seconds: f64,
}

impl Job {
    pub fn load(settings: &Settings, purpose: Purpose) -> Result<Self> {
        let (source, mut search) = (&settings.source, settings.search.clone());
        let mut reading = Reading::default();
        let b = source
            .b_tensor
            .as_deref()
            .map(|path| read_tensor(path, &ReadOptions::default()))
            .transpose()
            .map_err(|error| error.about("b_tensor"))?;
        let began = Instant::now();
        let problem = match (&source.tensor, &source.vector, source.known_shape()) {
            (Some(path), ..) => read_tensor(path, &ReadOptions::default())
                .and_then(|read| Problem::dense(read.order, read.dimension, read.entries))
                .map_err(|error| error.about("tensor"))?,
            (_, Some(data), _) => {
                let values = reading.values(data, source.column.as_deref())?;
                Problem::hankel(source.order, reading.fit(values, source)?)?
            }
            (.., shape) => generate(settings, shape.expect("a family knows its shape"), purpose)?,
        };
        let generated = source.active_family().is_some();
        let set_up_seconds = if generated {
            began.elapsed().as_secs_f64()
        } else {
            0.0
        };
        if !generated {
            reading.absorb(problem.values());
        }

        let mut problem = problem.with_kind(source.kind);
        if let Some(b) = b {
            reading.absorb(&b.entries);
            problem = problem.with_dense_b(b.order, b.dimension, b.entries)?;
        }
        if let Some(data) = &settings.initial {
            let values = reading
                .values(data, None)
                .map_err(|error| error.about("initial"))?;
            reading.absorb(&values);
            search.initial = Some(values);
        }
        let Reading {
            notices,
            fingerprint,
        } = reading;
        Ok(Self {
            settings: settings.clone(),
            problem,
            search,
            notices,
            fingerprint,
            set_up_seconds,
        })
    }

    /// This job under other settings, if those need nothing read or generated anew.
    pub fn retuned(&self, settings: &Settings) -> Option<Self> {
        let old = &self.settings;
        let reseeded = old.search.seed != settings.search.seed
            && (crate::app::settings::Parameter::named("tensor_seed").used)(old);
        (old.source == settings.source && old.initial == settings.initial && !reseeded).then(|| {
            let mut search = settings.search.clone();
            search.initial = self.search.initial.clone();
            Self {
                settings: settings.clone(),
                search,
                ..self.clone()
            }
        })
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
        self.search
            .on_threads(|| classify_with(&self.problem, x, observer))
    }

    pub fn spectrum(&self, complex: bool, observer: &dyn Observer) -> Result<Spectrum> {
        let mut options = SpectrumOptions::default();
        (options.complex, options.threads) = (complex, self.search.threads);
        spectrum_with(&self.problem, &options, observer)
    }
}

fn generate(settings: &Settings, shape: Shape, purpose: Purpose) -> Result<Problem> {
    let Settings { source, search, .. } = settings;
    if purpose == Purpose::Search {
        admit(shape, source.kind, search)?;
    }
    let seed = source.tensor_seed.unwrap_or(search.seed);
    let make = || source.family.problem(shape, source.epsilon, seed);
    if shape.hankel_len() > WORTH_THREADS {
        search.on_threads(make)
    } else {
        make()
    }
}

#[derive(Default)]
struct Reading {
    notices: Vec<String>,
    fingerprint: Option<u64>,
}

impl Reading {
    fn values(&mut self, data: &Data, column: Option<&str>) -> Result<Vec<f64>> {
        match data {
            Data::List(values) => Ok(values.to_vec()),
            Data::File(path) => {
                let mut options = ReadOptions::default();
                options.column = column.map(str::to_owned);
                let loaded = read_vector(path, &options)?;
                self.notices
                    .extend(loaded.notices.iter().map(ToString::to_string));
                Ok(loaded.values)
            }
        }
    }

    /// The longest prefix of length m(n-1)+1, for the given n if there is one.
    fn fit(&mut self, mut values: Vec<f64>, source: &Source) -> Result<Vec<f64>> {
        let (order, count) = (source.order, values.len());
        let most = count.saturating_sub(1) / order + 1;
        let shape = Shape::new(order, source.dimension.unwrap_or(most))?;
        let (dimension, needed) = (shape.dimension, shape.hankel_len());
        if count < needed {
            let advice = if count == 0 {
                String::new()
            } else {
                format!(", enough for n = {most}")
            };
            let message = format!(
                "m = {order} and n = {dimension} need {needed} values; the vector has {count}{advice}"
            );
            return Err(Error::input(message).about("dimension"));
        }
        if count > needed {
            self.notices.push(format!(
                "m = {order} and n = {dimension} use the first {needed} of {count} values; {} left out",
                count - needed
            ));
        }
        values.truncate(needed);
        Ok(values)
    }

    /// Results keep this hash, so it must never change.
    fn absorb(&mut self, values: &[f64]) {
        let mix = |hash: u64, value: &f64| {
            (hash.rotate_left(23) ^ value.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        self.fingerprint = Some(values.iter().fold(self.fingerprint.unwrap_or(1), mix));
    }
}
