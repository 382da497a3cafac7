//! Text as rows of cells, for edge lists and matrices: finds the separator, and drops comments.

use std::borrow::Cow;

use csv::StringRecord;

use super::error::{ReadError, Result, refuse};
use super::frame::Frame;
use super::lines::{self, whole};
use super::words;

/// The first line of an edge list that we wrote. It says that blanks separate, and that no header
/// follows.
pub(super) const PLAIN_MARK: &str = "# source target";
const SAMPLE: usize = 200;
/// In order of preference, since a comma is also a decimal mark and a part of names.
const DELIMITERS: [char; 4] = ['\t', ';', '|', ','];

pub(super) struct Table<'a> {
    /// The text with its comments blanked, which keeps the line numbers.
    text: String,
    /// `None` is any run of blanks.
    delimiter: Option<char>,
    original: &'a str,
    /// The last comment above the rows, with its line.
    remark: Option<(usize, &'a str)>,
    /// Whether the user or the file says what the separator is.
    pub is_told: bool,
    /// Whether the printout shows that the first column only names the rows.
    pub has_index: bool,
    pub notes: Vec<String>,
}

pub(super) struct Row {
    pub line: usize,
    pub cells: StringRecord,
    pub quotes: Quotes,
}

/// Which cells of a row are in quotes, and so are surely text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Quotes {
    None,
    FirstCell,
    Others,
}

impl Quotes {
    fn of(raw: &[u8]) -> Self {
        match memchr::memchr_iter(b'"', raw).count() {
            0 => Self::None,
            2 if raw.trim_ascii_start().starts_with(b"\"") => Self::FirstCell,
            _ => Self::Others,
        }
    }
}

impl Row {
    /// The cells with blanks between them, for a message.
    pub fn text(&self) -> String {
        (0..self.width().min(40)).map(|column| self.cell(column)).collect::<Vec<_>>().join(" ")
    }

    /// A cell's text, which is empty past the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        let cell = self.cells.get(column).unwrap_or_default().trim();
        // A blank before the quote hides it from a CSV parser.
        let is_padded = self.cells.get(column).is_some_and(|raw| raw.starts_with(" \""));
        words::unguarded(if is_padded { cell.trim_matches('"') } else { cell })
    }

    /// The cells up to the last one that is filled.
    pub fn width(&self) -> usize {
        (0..self.cells.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |c| c + 1)
    }
}

impl<'a> Table<'a> {
    pub fn new(original: &'a str, separator: Option<char>) -> Result<Self> {
        let mut text = String::with_capacity(original.len());
        let (mut declared, mut hidden, mut remark) = (None, None, None);
        let (mut frame, mut has_rows) = (Frame::new(original), false);
        for (number, line) in lines::numbered(original) {
            let start = line.trim_start();
            if let (false, Some(rest)) = (has_rows, start.strip_prefix("sep=")) {
                declared = rest.chars().next();
            } else if lines::is_comment(line) && !start.starts_with('"') {
                frame.check_comment(number, start)?;
                let is_glued = start.chars().nth(1).is_some_and(char::is_alphanumeric);
                hidden = hidden.or((has_rows && is_glued).then_some(number));
                remark = if has_rows { remark } else { Some((number, start)) };
            } else if frame.is_row(number, line)? {
                has_rows = true;
                let comment = if line.contains('"') { None } else { line.find(" # ") };
                text += &line[..comment.unwrap_or(line.len())];
            }
            text.push('\n');
        }
        let is_told = separator.or(declared).is_some();
        let has_index = frame.has_index;
        let mut table =
            Self { text, delimiter: None, original, remark, is_told, has_index, notes: Vec::new() };
        table.notes.extend(hidden.map(|number| {
            format!("skipped line {number} as a comment; if it starts with a name, quote the name")
        }));
        match separator.or(declared).or(table.is_plain().then_some(' ')) {
            Some(' ') => {}
            Some(delimiter) if delimiter.is_ascii() => table.delimiter = Some(delimiter),
            Some(other) => refuse!("`{other}` cannot be the separator, which must be ASCII"),
            None => {
                table.drop_terminators();
                table.choose_delimiter();
            }
        }
        Ok(table)
    }

    pub fn is_plain(&self) -> bool {
        self.original.trim_start().lines().next().map(str::trim_end) == Some(PLAIN_MARK)
    }

    pub fn delimiter(&self) -> Option<char> {
        self.delimiter
    }

    pub fn is_delimited(&self) -> bool {
        self.delimiter.is_some()
    }

    pub fn contains(&self, text: &str) -> bool {
        self.text.contains(text)
    }

    /// Whether the first row has an arrow, or the `{}` that NetworkX writes after an edge.
    pub fn has_edge_marks(&self) -> bool {
        let first = self.text.trim_start().lines().next().unwrap_or_default().trim_end();
        let has_arrow = first.split_whitespace().nth(1).is_some_and(|w| ["--", "->"].contains(&w));
        has_arrow || first.ends_with("{}") || (first.contains("{'") && first.ends_with('}'))
    }

    /// The last comment above the rows, split as they are. NumPy writes a header so.
    pub fn remark(&self) -> Option<Row> {
        let (line, text) = self.remark?;
        let text = text.trim_start_matches(['#', '%', '/', ' ']);
        let cells = match self.delimiter {
            Some(delimiter) => text.split(delimiter).collect(),
            None => words::split(text).ok()?,
        };
        Some(Row { line, cells, quotes: Quotes::None })
    }

    /// The cells of a line, if only a tab or several blanks separate them.
    pub fn spaced_cells(&self, line: usize) -> Vec<String> {
        let text = self.text.lines().nth(line - 1).unwrap_or_default();
        let cells = text.split('\t').flat_map(|part| part.split("  ")).map(str::trim);
        cells.filter(|cell| !cell.is_empty()).map(|cell| cell.trim_matches('"').into()).collect()
    }

    /// Whether a header is set in, and ends where the row below it does, as R and pandas print it.
    pub fn is_right_aligned(&self, header: usize) -> bool {
        let mut lines = self.text.lines().skip(header - 1).map(str::trim_end);
        lines.next().zip(lines.next()).is_some_and(|(header, row)| {
            header.starts_with("  ")
                && !row.starts_with(' ')
                && header.chars().count() == row.chars().count()
        })
    }

    /// Whether a line starts past the first word of the line `above`.
    pub fn is_set_in(&self, line: usize, above: usize) -> bool {
        let text = |line: usize| self.text.lines().nth(line - 1).unwrap_or_default();
        let margin = |text: &str| text.len() - text.trim_start().len();
        let word = text(above).split_whitespace().next().unwrap_or_default();
        margin(text(line)) >= margin(text(above)) + word.chars().count()
    }

    /// Drops a semicolon or a comma that only ever ends a row, as in MATLAB's `1 2;`.
    fn drop_terminators(&mut self) {
        for mark in [';', ','] {
            let lines = || self.text.lines().map(str::trim_end).filter(|line| !line.is_empty());
            let ends_row = |line: &str| {
                let row = line.strip_suffix(mark).unwrap_or_default().trim();
                row.contains(lines::is_separator)
                    && (mark == ';' || row.starts_with(char::is_numeric))
            };
            let is_inside = |line: &str| line.strip_suffix(mark).unwrap_or(line).contains(mark);
            if lines().take(SAMPLE).any(ends_row) && !lines().any(is_inside) {
                self.text = self.text.replace(mark, "");
            }
        }
    }

    /// Whether any row has two cells.
    pub fn has_pairs(&self) -> bool {
        self.rows().flatten().any(|row| row.cells.len() > 1)
    }

    /// Takes the delimiter that splits the most lines, if that is half of them and the lines do
    /// not start with two numbers and a blank between.
    fn choose_delimiter(&mut self) {
        let splits = |line: &Cow<str>| line.trim_end().contains(lines::is_separator);
        let sample: Vec<_> = self.text.lines().map(masked).filter(splits).take(SAMPLE).collect();
        let count = |test: &dyn Fn(&str) -> bool| sample.iter().filter(|line| test(line)).count();
        let numbers = count(&|line| line.split_whitespace().take(2).filter_map(whole).count() == 2);
        let parts = |delimiter: char| {
            count(&|line| if delimiter == '\t' { line.trim() } else { line }.contains(delimiter))
        };
        let best = DELIMITERS.into_iter().rev().max_by_key(|&delimiter| parts(delimiter));
        let Some(best) = best.filter(|&best| 2 * parts(best) >= sample.len().max(1)) else {
            return;
        };
        let is_tidy = best == '\t' && count(&|line| line.trim().contains(' ')) == 0;
        if 2 * numbers > sample.len() && !is_tidy && !self.text.contains("\t\t") {
            return;
        }
        let is_pair_of_words = |line: &str| {
            line.split(best).next().is_some_and(|cell| cell.split_whitespace().count() > 1)
                && !line.split_whitespace().take(2).any(|word| word.contains(best))
        };
        if best != '\t' && count(&is_pair_of_words) == sample.len() {
            self.notes
                .push(format!("split the rows at `{best}`; for blanks, use --separator space"));
        }
        // Tabs that line up columns separate as one, unless the rows are those of a spreadsheet.
        let tabs = |line: &Cow<str>| line.matches('\t').count();
        let is_ragged = sample.iter().any(|line| tabs(line) != tabs(&sample[sample.len() - 1]));
        if !(is_tidy && is_ragged && self.text.contains("\t\t")) {
            self.delimiter = Some(best);
        }
    }

    /// The rows that are not blank.
    pub fn rows(&self) -> impl Iterator<Item = Result<Row>> {
        let rows: Box<dyn Iterator<Item = Result<Row>>> = match self.delimiter {
            Some(delimiter) => Box::new(self.delimited_rows(delimiter as u8)),
            None => Box::new(lines::numbered(&self.text).map(|(line, text)| {
                let cells = words::split(text).map_err(|error| error.at(line))?;
                Ok(Row { line, cells, quotes: Quotes::of(text.as_bytes()) })
            })),
        };
        rows.filter(|row| row.as_ref().map_or(true, |row| row.width() > 0))
    }

    fn delimited_rows(&self, delimiter: u8) -> impl Iterator<Item = Result<Row>> {
        let bytes = self.text.as_bytes();
        let mut builder = csv::ReaderBuilder::new();
        builder.has_headers(false).flexible(true).delimiter(delimiter);
        let mut reader = builder.from_reader(bytes);
        std::iter::from_fn(move || {
            let mut cells = StringRecord::with_capacity(64, 4);
            let start = reader.position().clone();
            match reader.read_record(&mut cells) {
                Ok(false) => return None,
                Err(error) => return Some(Err(ReadError::new(error))),
                Ok(true) => {}
            }
            let raw = &bytes[start.byte() as usize..reader.position().byte() as usize];
            let line = start.line() as usize + raw.iter().take_while(|&&b| b == b'\n').count();
            if cells.as_slice().contains('\n') && memchr::memchr_iter(b'"', raw).count() % 2 == 1 {
                return Some(Err(ReadError::new("a quote is never closed").at(line)));
            }
            Some(Ok(Row { line, cells, quotes: Quotes::of(raw) }))
        })
    }
}

/// The line without what is in quotes or in brackets, where separators do not count.
fn masked(line: &str) -> Cow<'_, str> {
    if !line.contains(['"', '(', '{']) {
        return line.into();
    }
    let (mut quoted, mut depth) = (false, 0usize);
    let mask = |character| {
        match character {
            '"' => quoted = !quoted,
            '(' | '{' if !quoted => depth += 1,
            ')' | '}' if !quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        if quoted || depth > 0 { '_' } else { character }
    };
    line.chars().map(mask).collect()
}
