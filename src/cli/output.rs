//! Where results go.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::exit::{Failure, interrupt};
use super::messages;
use super::style::Style;
use crate::files::{Earlier, Output};
use crate::report::Report;

const BUFFER_BYTES: usize = 1 << 16;

/// A file or standard output. The file stays as it was until [`Sink::commit`].
pub struct Sink(BufWriter<Target>);

enum Target {
    Standard,
    File(Output, String),
}

/// The file that `-o` names, which `-` does not.
pub fn file(path: Option<&Path>) -> Option<&Path> {
    path.filter(|&path| path != Path::new("-"))
}

pub fn create(path: &Path, earlier: Earlier) -> Result<Output, Failure> {
    if path.extension().is_some_and(|extension| extension == "gz") {
        return Err(Failure::new("the output is not packed: pipe it to gzip").about(path.display()));
    }
    // The handler of Ctrl-C clears the hidden file away.
    interrupt();
    Output::create(path, earlier).map_err(|error| Failure::new(error).about(path.display()))
}

impl Sink {
    /// Make it before the work, so that a bad path costs none.
    pub fn new(path: Option<&Path>, earlier: Earlier) -> Result<Self, Failure> {
        let target = match file(path) {
            Some(path) => Target::File(create(path, earlier)?, path.display().to_string()),
            None => Target::Standard,
        };
        Ok(Self(BufWriter::with_capacity(BUFFER_BYTES, target)))
    }

    /// Puts what has been written in its place. More may follow.
    pub fn commit(&mut self) -> io::Result<()> {
        self.flush()?;
        if let Target::File(output, name) = self.0.get_mut() {
            output.publish().map_err(|error| named(name, &error))?.iter().for_each(messages::note);
        }
        Ok(())
    }
}

fn named(name: &str, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{name}: {error}"))
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Write for Target {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Standard => messages::to_stdout(bytes).map(|()| bytes.len()),
            Self::File(output, name) => output.write(bytes).map_err(|error| named(name, &error)),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Prints a verdict as JSON or as `text`. Its exit status stands even if nobody reads about it.
pub fn verdict(
    is_json: bool,
    report: &Report,
    text: impl FnOnce(&mut Vec<u8>) -> io::Result<()>,
) -> Result<(), Failure> {
    let mut out = Vec::new();
    Style::json_if(is_json).write(&mut out, report, &[], text)?;
    match print(&out) {
        Err(Failure::ClosedPipe) => Ok(()),
        printed => printed,
    }
}

/// Writes to standard output at once.
pub fn print(bytes: &[u8]) -> Result<(), Failure> {
    Ok(messages::to_stdout(bytes)?)
}
