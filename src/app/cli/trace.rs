//! `solve --trace`: every iteration of every start, in the order of the starts.
//!
//! Starts run in parallel, and the trace of even one may not fit in memory. So the rows go to a
//! temporary file in chunks, and only the chunks' offsets are kept and sorted.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::app::disk::write_atomic;
use crate::{Error, Iterate, Observer, Result, Solution, Start, Trace};

/// The most rows of one start that are held in memory.
const CHUNK_ROWS: usize = 1024;

/// k, λ_k and ‖g_k‖, and then the α (or NaN) and the trials of the iteration that led to x_k.
type Row = [f64; 5];

/// Records the iterations, and passes everything on to `observer`.
pub(super) struct Tracer<'a> {
    observer: &'a dyn Observer,
    spool: Mutex<Spool>,
}

struct Spool {
    file: BufWriter<File>,
    waiting: HashMap<usize, Vec<Row>>,
    /// For each chunk: its start's number, its offset in the file and its length, in rows.
    chunks: Vec<(usize, usize, usize)>,
    failure: Option<io::Error>,
}

impl<'a> Tracer<'a> {
    pub fn new(path: &Path, observer: &'a dyn Observer) -> Result<Self> {
        // Prefer the trace's own folder, since the system's temporary one is often in memory.
        // So is /dev.
        let beside = path.parent().filter(|folder| !folder.starts_with("/dev"));
        let file = beside
            .and_then(|folder| tempfile::tempfile_in(Path::new(".").join(folder)).ok())
            .map_or_else(tempfile::tempfile, Ok)
            .map_err(|error| {
                Error::failed(format!("cannot create a temporary file for the trace: {error}"))
            })?;
        let spool = Mutex::new(Spool {
            file: BufWriter::new(file),
            waiting: HashMap::new(),
            chunks: Vec::new(),
            failure: None,
        });
        Ok(Self { observer, spool })
    }

    /// Writes the starts that `solution` holds.
    pub fn write(&self, path: &Path, solution: &Solution) -> Result<()> {
        write_atomic(path, |out| self.spool().write_csv(solution, out))
    }

    fn spool(&self) -> MutexGuard<'_, Spool> {
        self.spool.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Spool {
    fn store(&mut self, start: usize) {
        let rows = self.waiting.remove(&start).unwrap_or_default();
        let offset = self.chunks.last().map_or(0, |&(_, offset, len)| offset + len);
        self.chunks.push((start, offset, rows.len()));
        if self.failure.is_none() {
            self.failure = self.file.write_all(bytemuck::cast_slice(&rows)).err();
        }
    }

    fn write_csv(&mut self, solution: &Solution, out: &mut dyn Write) -> io::Result<()> {
        self.failure.take().map_or_else(|| self.file.flush(), Err)?;
        self.chunks.retain(|&(start, ..)| solution.start(start).is_some());
        self.chunks.sort_unstable();
        writeln!(out, "start,k,value,gradient_norm,alpha,trials")?;
        let (file, mut rows, mut is_open) = (self.file.get_mut(), Vec::new(), false);
        for &(start, offset, len) in &self.chunks {
            rows.resize(len, Row::default());
            file.seek(SeekFrom::Start((offset * size_of::<Row>()) as u64))?;
            file.read_exact(bytemuck::cast_slice_mut(&mut rows))?;
            // A line ends with the α and the trials that leave x_k, which the next row holds.
            for &[k, value, gradient_norm, alpha, trials] in &rows {
                match k {
                    0.0 if is_open => writeln!(out, ","),
                    0.0 => Ok(()),
                    _ if alpha.is_nan() => writeln!(out, ",{trials}"),
                    _ => writeln!(out, "{alpha:?},{trials}"),
                }?;
                write!(out, "{start},{k},{value:?},{gradient_norm:?},")?;
                is_open = true;
            }
        }
        if is_open { writeln!(out, ",") } else { Ok(()) }
    }
}

impl Observer for Tracer<'_> {
    fn iterated(&self, iterate: &Iterate) {
        let at = iterate.snapshot;
        let alpha = at.alpha.unwrap_or(f64::NAN);
        let mut spool = self.spool();
        let waiting = spool.waiting.entry(iterate.start).or_default();
        waiting.push([at.iteration as f64, at.value, at.gradient_norm, alpha, at.trials as f64]);
        if waiting.len() == CHUNK_ROWS {
            spool.store(iterate.start);
        }
        drop(spool);
        self.observer.iterated(iterate);
    }

    fn finished(&self, start: &Start, trace: &Trace, x: &[f64]) {
        self.spool().store(start.index);
        self.observer.finished(start, trace, x);
    }

    fn progressed(&self, done: usize, total: usize) {
        self.observer.progressed(done, total);
    }

    fn cancelled(&self) -> bool {
        self.observer.cancelled()
    }
}
