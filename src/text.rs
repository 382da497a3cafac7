//! Text that is shown to people.

/// What makes a spreadsheet run a cell, unless an apostrophe comes first.
pub(crate) const FORMULA: [char; 4] = ['=', '+', '-', '@'];

/// Readers drop it wherever it stands in a file, so a writer must escape it.
pub(crate) const BYTE_ORDER_MARK: char = '\u{feff}';

/// `1 edge`, `2 edges`.
pub(crate) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// The text with an escape for each character that a terminal, XML or TeX cannot show.
pub(crate) fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// The `cause` of a mistake, and under it the `text` with marks at the `place`.
pub(crate) fn pointing(text: &str, place: std::ops::Range<usize>, cause: &str) -> String {
    let [before, marked, after] =
        [&text[..place.start], &text[place.clone()], &text[place.end..]].map(printable);
    let [indent, width] = [&before, &marked].map(|part| part.chars().count());
    let at = if marked.is_empty() { String::new() } else { format!(" (`{marked}`)") };
    let (column, marks) = (text[..place.start].chars().count() + 1, "^".repeat(width.max(1)));
    format!("at column {column}{at}: {cause}\n  {before}{marked}{after}\n  {:indent$}{marks}", "")
}
