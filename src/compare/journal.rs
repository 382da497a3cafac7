//! The file of `zf compare --resume`: one line for each finished run, known by a hash of its job.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::child::Job;
use super::outcome::Outcome;
use super::{CompareError, about};
use crate::error::Error;
use crate::files;

const VERSION: u32 = 1;
const OPENING: &str = "{\"zeroforce_comparison\":";

#[derive(Serialize, Deserialize)]
struct Entry {
    zeroforce_comparison: u32,
    job: String,
    outcome: Outcome,
}

pub struct Journal {
    path: PathBuf,
    file: File,
    known: HashMap<String, Outcome>,
}

impl Journal {
    pub fn open(path: &Path) -> Result<Self, CompareError> {
        let failure = |error| about(path, error);
        let file = files::lock(path, File::options().read(true).append(true).create(true));
        let mut file = file.map_err(failure)?;
        let mut text = String::new();
        file.read_to_string(&mut text).map_err(failure)?;
        let (mut known, mut whole) = (HashMap::new(), 0);
        for (index, line) in text.split_inclusive('\n').enumerate() {
            // A kill may have cut the last line short.
            if !line.ends_with('\n') && (line.starts_with(OPENING) || OPENING.starts_with(line)) {
                file.set_len(whole).map_err(failure)?;
                break;
            }
            let entry = serde_json::from_str::<Entry>(line).ok();
            let Some(entry) = entry.filter(|entry| entry.zeroforce_comparison == VERSION) else {
                let place = format!("{}:{}", path.display(), index + 1);
                let cause =
                    format!("this is not a run from `zf compare --resume`, version {VERSION}");
                return Err(Error::Invalid(format!("{place}: {cause}")).into());
            };
            known.insert(entry.job, entry.outcome);
            whole += line.len() as u64;
        }
        Ok(Self { path: path.into(), file, known })
    }

    /// The stored outcome of `job`, or else that of `run`, which is stored if it is final.
    pub fn recall_or(
        &mut self,
        job: &Job,
        run: impl FnOnce() -> io::Result<Outcome>,
    ) -> io::Result<Outcome> {
        let key = format!("{:x}", Sha256::digest(job.line()));
        if let Some(outcome) = self.known.get(&key) {
            return Ok(outcome.clone());
        }

        let entry = Entry { zeroforce_comparison: VERSION, job: key, outcome: run()? };
        if entry.outcome.is_final() {
            let line = format!("{}\n", serde_json::to_string(&entry)?);
            self.file.write_all(line.as_bytes()).map_err(|error| about(&self.path, error))?;
        }
        Ok(entry.outcome)
    }
}
