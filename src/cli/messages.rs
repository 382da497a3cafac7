//! The terminal: notes, errors, and the line that shows progress, which results must not land on.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::LazyLock;

use parking_lot::Mutex;

pub(super) use crate::text::printable;

/// What the terminal's last line holds.
#[derive(PartialEq)]
enum Line {
    Empty,
    Status,
    /// Half a result, or what the user types.
    Taken,
}

static LINE: Mutex<Line> = Mutex::new(Line::Empty);

/// Writes a line to standard error.
pub fn note(message: impl Display) {
    tell("note", message);
}

pub fn tell(kind: &str, message: impl Display) {
    let (text, mut line) = (format!("{kind}: {}\n", printable(&message.to_string())), LINE.lock());
    line.clear();
    to_stderr(&text);
}

/// Shows a line on the terminal until the next one, or until something is printed there.
pub fn show_status(status: &str) {
    let mut line = LINE.lock();
    if *line != Line::Taken {
        *line = Line::Status;
        // With wrapping off, a narrow terminal cuts the line and does not scroll.
        to_stderr(&format!("\r\x1b[K\x1b[?7l{status}\x1b[?7h"));
    }
}

/// Clears the status, and shows none until a result has been printed.
pub fn leave_the_line() {
    let mut line = LINE.lock();
    line.clear();
    *line = Line::Taken;
}

impl Line {
    fn clear(&mut self) {
        if *self == Self::Status {
            to_stderr("\r\x1b[K");
            *self = Self::Empty;
        }
    }
}

pub fn to_stdout(bytes: &[u8]) -> io::Result<()> {
    static IS_TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stdout().is_terminal());
    let mut line = (*IS_TERMINAL && !bytes.is_empty()).then(|| LINE.lock());
    if let Some(line) = &mut line {
        line.clear();
        **line = if bytes.ends_with(b"\n") { Line::Empty } else { Line::Taken };
    }
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes).and_then(|()| stdout.flush())
}

fn to_stderr(text: &str) {
    // A closed standard error must not end a run whose results are still wanted.
    let _ = io::stderr().write_all(text.as_bytes());
}
