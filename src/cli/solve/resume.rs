//! A file of results that a later run can go on with.
//!
//! Each row ends with a mark, `VERSION:POSITION:DIGEST`: the graph's place in the input, and a hash
//! of the graph, the problem and the shard. A run that resumes reads the input again beside the
//! rows, and changes the file only once every mark has matched. Nothing else is stored, so a kill
//! at any moment leaves at worst half a row, which is cut off.

use std::fs::{self, File, TryLockError};
use std::io::{BufRead, BufReader, Cursor, Read, Seek, SeekFrom, Write};
use std::path::Path;

use serde::Deserialize;
use serde_json::Value as Json;
use serde_json::value::RawValue;
use sha2::{Digest, Sha256};

use super::value::Value;
use crate::cli::args::ProblemArgs;
use crate::cli::exit::{Exit, Failure};
use crate::cli::files::Files;
use crate::cli::input::Input;
use crate::cli::messages;
use crate::cli::stream::{Jobs, Shard};
use crate::cli::style::Style;
use crate::forcing::Problem;
use crate::pmu::Preference;
use crate::report::{PLACEMENT_COLUMNS, SOLUTION_COLUMNS};
use crate::solve::Status;

const VERSION: &str = "v1";
/// In place of the digest, for bounds that Ctrl-C cut short. Such a graph is solved again.
const CUT: &str = "interrupted";

/// What a run's rows depend on, besides each graph and its problem.
#[derive(Clone, Copy)]
pub struct Scope {
    pub shard: Shard,
    /// Under `zf pmu`.
    pub preference: Option<Preference>,
}

impl Scope {
    pub fn columns(self) -> Vec<&'static str> {
        [SOLUTION_COLUMNS, if self.preference.is_some() { PLACEMENT_COLUMNS } else { &[] }].concat()
    }

    pub fn stored_columns(self) -> Vec<&'static str> {
        [self.columns(), vec!["resume"]].concat()
    }
}

pub fn mark(input: &Input, problem: &Problem, scope: Scope, is_cut: bool) -> String {
    let Scope { shard, preference } = scope;
    let position = input.position;
    if is_cut {
        return format!("{VERSION}:{position}:{CUT}");
    }

    // These are the fields of version 1. A problem with a later one is hashed whole as well.
    let Problem { rule, k, connected, total, rounds, include, exclude, .. } = problem;
    let mut hash = Sha256::new();
    hash.update(format!(
        "{rule} {k} {connected} {total} {rounds:?} {include:?} {exclude:?} {shard}\n"
    ));
    if problem.has_later_fields() {
        hash.update(format!("{}\n", Json::from_iter(problem.stored_fields())));
    }

    preference.iter().for_each(|preference| hash.update(format!("pmu {preference}\n")));

    let graph = &input.graph;
    problem.loops_read(graph).iter().for_each(|v| hash.update(format!("loop {v}\n")));
    if problem.directed {
        graph.arcs().for_each(|(u, v)| hash.update(format!("arc {u} {v}\n")));
    }
    match &input.text {
        Some(text) => hash.update(text),
        None => graph.vertices().for_each(|v| {
            let label = graph.label(v);
            hash.update(format!("{} {label} {:?}\n", label.len(), graph.neighbours(v)));
        }),
    }
    let digest = hash.finalize().iter().take(8).fold(0, |sum, &byte| sum << 8 | u64::from(byte));
    format!("{VERSION}:{position}:{digest:016x}")
}

#[derive(Deserialize)]
struct Row<N> {
    status: String,
    lower: N,
    upper: Option<N>,
    resume: String,
}

/// A row of JSON. Its numbers stay text, since a cost may have more digits than a float.
type JsonRow<'a> = Row<&'a RawValue>;

impl Row<String> {
    fn from_json(line: &[u8]) -> Option<Self> {
        let JsonRow { status, lower, upper, resume } = serde_json::from_slice(line).ok()?;
        Some(Self {
            status,
            lower: lower.get().into(),
            upper: upper.map(|upper| upper.get().into()),
            resume,
        })
    }

    fn value(&self) -> Option<Value> {
        let upper = self.upper.as_deref().map(str::parse).transpose().ok()?;
        Some(Value::from_bounds(self.lower.parse().ok()?, upper))
    }

    /// Reads a line of CSV. The `table` is used again for each, since a reader is slow to build.
    fn from_csv(
        line: &[u8],
        header: &csv::StringRecord,
        table: &mut csv::Reader<Cursor<Vec<u8>>>,
    ) -> Option<Self> {
        let mut cells = csv::StringRecord::new();
        *table.get_mut() = Cursor::new(line.to_vec());
        table
            .seek_raw(SeekFrom::Start(0), csv::Position::new())
            .and_then(|()| table.read_record(&mut cells))
            .ok()?;
        cells.deserialize(Some(header)).ok()
    }

    fn position(&self) -> Option<u64> {
        self.resume.strip_prefix(VERSION)?.strip_prefix(':')?.split(':').next()?.parse().ok()
    }
}

pub struct Store {
    file: File,
    name: String,
    style: Style,
    /// Whether the file may have rows, which a device or a pipe has not.
    has_rows: bool,
}

impl Store {
    /// Without `resume`, earlier results are moved aside and the file starts empty.
    pub fn open(
        path: &Path,
        style: Style,
        resume: bool,
        files: &mut Files,
    ) -> Result<Self, Failure> {
        let name = path.display().to_string();
        let failed = |error| Failure::new(error).about(&name);
        let open = || {
            let file =
                File::options().read(true).write(true).create(true).truncate(false).open(path);
            let file = file.map_err(failed)?;
            // Some network file systems have no locks, and that must not stop a run.
            match path.is_file().then(|| file.try_lock()) {
                Some(Err(TryLockError::WouldBlock)) => {
                    Err(Failure::new("another run is writing to this file").about(&name))
                }
                _ => Ok(file),
            }
        };
        let mut file = open()?;
        if !resume && path.is_file() {
            if has_marks(&file) {
                let aside = format!("{name}.old");
                files.claim_also(Path::new(&aside), "the place for the earlier results")?;
                fs::rename(path, &aside).map_err(failed)?;
                messages::note(format!(
                    "moved the earlier results to {aside}; --resume goes on with them"
                ));
                file = open()?;
            }
            file.set_len(0).and_then(|()| file.rewind()).map_err(failed)?;
        }
        Ok(Self { file, name, style, has_rows: resume && path.is_file() })
    }

    pub fn append(&mut self, rows: &[u8]) -> Result<(), Failure> {
        self.file.write_all(rows).map_err(|error| Failure::from(error).about(&self.name))
    }

    /// Takes from `jobs` the graphs that have a row, and passes each to `found` with its value.
    /// Gives the exit status that they had, and leaves the file ready for the next row.
    pub fn replay(
        &mut self,
        jobs: &mut Jobs,
        problem: &ProblemArgs,
        scope: Scope,
        mut found: impl FnMut(&Input, &Problem, Value) -> Result<(), Failure>,
    ) -> Result<Exit, Failure> {
        let (header, columns) =
            (self.style.header(&scope.stored_columns()), scope.stored_columns().into());
        if !self.has_rows {
            return self.append(&header).map(|()| Exit::Proved);
        }
        let (mut reader, mut line) = (BufReader::new(&self.file), Vec::new());
        let mut table = csv::ReaderBuilder::new().has_headers(false).from_reader(Cursor::default());
        let (mut kept, mut rows, mut exit) = (0, 0, Exit::Proved);
        for number in 1.. {
            line.clear();
            reader.read_until(b'\n', &mut line)?;
            let refusal = |cause: &str| {
                Failure::new(format!("{}: line {number}: cannot resume: {cause}", self.name))
            };
            let foreign = || refusal("this is not a result that `zf solve -o` wrote in this style");
            if number == 1 {
                let opening = if header.is_empty() { &b"{\"graph\":"[..] } else { &header };
                if !line.iter().zip(opening).all(|(a, b)| a == b) {
                    return Err(foreign());
                }
            }
            if !line.ends_with(b"\n") {
                break;
            }
            if number > 1 || header.is_empty() {
                let row = match self.style {
                    Style::Csv => Row::from_csv(&line, &columns, &mut table),
                    _ => Row::from_json(&line),
                };
                let (value, row) =
                    row.and_then(|row| Some((row.value()?, row))).ok_or_else(foreign)?;
                let position = row.position().ok_or_else(|| refusal("another version wrote it"))?;
                if row.resume.ends_with(CUT) {
                    break;
                }
                let mut hint = "";
                let matching = |input: Input| {
                    hint = match input.directed {
                        true => "; if it is for the graph without its directions, add --undirected",
                        false => input.graph.if_read_differently(),
                    };
                    let own = problem.on(&input).ok()?;
                    (mark(&input, &own, scope, false) == row.resume).then_some((input, own))
                };
                let mut failures = Vec::new();
                let Some((input, own)) = advance(jobs, position, &mut failures).and_then(matching)
                else {
                    failures.into_iter().take(1).for_each(|failure| _ = failure.report());
                    return Err(refusal(&format!(
                        "this result is for another input, problem or shard{hint}"
                    )));
                };
                exit = failures.into_iter().map(Failure::report).fold(exit, Exit::max);
                exit = exit.max(if row.status == Status::Bounded.name() {
                    Exit::Bounded
                } else {
                    exit
                });
                found(&input, &own, value)?;
                rows += 1;
            }
            kept += line.len() as u64;
        }
        self.file.set_len(kept).and_then(|()| self.file.seek(SeekFrom::Start(kept)))?;
        if rows > 0 {
            messages::note(format!("{}: going on after result {rows}", self.name));
        }
        self.append(if kept == 0 { &header } else { &[] }).map(|()| exit)
    }
}

/// The first graph at `position` or later. Those before it have no row, so they failed.
fn advance(jobs: &mut Jobs, position: u64, failures: &mut Vec<Failure>) -> Option<Input> {
    loop {
        match jobs.next_input(&mut Vec::new())? {
            Ok(input) if input.position >= position => return Some(input),
            Ok(input) => {
                failures.push(Failure::new("the earlier run gave no result").about(input.name))
            }
            Err(failure) => failures.push(failure),
        }
    }
}

fn has_marks(file: &File) -> bool {
    let mut opening = Vec::new();
    let read = BufReader::new(file.take(1 << 28)).read_until(b'\n', &mut opening);
    read.is_ok() && (opening.ends_with(b",resume\n") || Row::from_json(&opening).is_some())
}
