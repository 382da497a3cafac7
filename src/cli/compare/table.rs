//! The runs of a comparison, for people to read.

use std::io::{self, Write};

use indexmap::IndexMap;

use crate::cli::input::Input;
use crate::cli::text;
use crate::compare::Run;

#[rustfmt::skip]
const COLUMNS: [(&str, usize); 10] = [
    ("status", 10), ("lower", 5), ("upper", 5), ("seconds", 8), ("peak MiB", 8),
    ("variables", 9), ("rows", 8), ("lazy", 7), ("calls", 6), ("states", 9),
];

#[derive(Default)]
struct Score {
    proved: usize,
    wins: usize,
    seconds: f64,
}

/// The score of each method so far.
pub struct Table(IndexMap<String, Score>);

impl Table {
    pub fn new<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        Self(names.map(|name| (name.into(), Score::default())).collect())
    }

    pub fn heading(&self, input: &Input) -> io::Result<Vec<u8>> {
        let mut out = Vec::new();
        text::heading(&mut out, input)?;
        self.line(&mut out, "method", &COLUMNS.map(|(title, _)| title))?;
        Ok(out)
    }

    pub fn row(&mut self, out: &mut Vec<u8>, run: &Run) -> io::Result<()> {
        let Run { name, outcome, winners, .. } = run;
        self.0[name].proved += usize::from(outcome.is_proved());
        self.0[name].seconds += outcome.seconds;
        winners.iter().for_each(|winner| self.0[winner].wins += 1);

        let count = |count: usize| (count > 0).then(|| count.to_string());
        let cells = [
            Some(outcome.status.clone()),
            outcome.upper().map(|_| run.unit.times(outcome.lower).to_string()),
            outcome.upper().map(|upper| run.unit.times(upper).to_string()),
            Some(format!("{:.3}", outcome.seconds)),
            outcome.peak_bytes.map(|bytes| format!("{:.1}", bytes as f64 / f64::from(1 << 20))),
            count(outcome.variables),
            count(outcome.constraints),
            count(outcome.lazy_constraints),
            count(outcome.solver_calls),
            count(outcome.states),
        ];
        self.line(out, name, &cells.map(|cell| cell.unwrap_or_else(|| "-".into())))?;

        match &winners[..] {
            [] => Ok(()),
            [winner] => writeln!(out, "  winner: {winner}"),
            tied => writeln!(out, "  winners, tied: {}", tied.join(", ")),
        }
    }

    pub fn totals(&self) -> io::Result<Vec<u8>> {
        let mut out = b"all graphs:\n".to_vec();
        self.line(&mut out, "method", &["proved", "wins", "", "seconds"])?;
        for (name, Score { proved, wins, seconds }) in &self.0 {
            let cells =
                [proved.to_string(), wins.to_string(), String::new(), format!("{seconds:.3}")];
            self.line(&mut out, name, &cells)?;
        }
        Ok(out)
    }

    fn line(&self, out: &mut Vec<u8>, name: &str, cells: &[impl AsRef<str>]) -> io::Result<()> {
        write!(out, "  {name:0$}", self.0.keys().map(String::len).fold(6, usize::max))?;
        for (cell, (_, width)) in cells.iter().zip(COLUMNS) {
            write!(out, " {:>width$}", cell.as_ref())?;
        }
        writeln!(out)
    }
}
