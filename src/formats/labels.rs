//! What a label looks like, and the order that the labels of a list are put in.

use std::collections::HashMap;

use super::Decoded;
use super::builder::Builder;
use super::error::{Result, quoted};
use super::lines::{real, whole};
use crate::graph::Vertex;

/// A whole number, of either sign.
pub(super) fn is_integer(cell: &str) -> bool {
    whole(cell.strip_prefix('-').unwrap_or(cell)).is_some()
}

pub(super) fn is_number(cell: &str) -> bool {
    is_integer(cell) || is_fraction(cell)
}

/// A measurement, which is no label unless the user says so.
pub(super) fn is_fraction(cell: &str) -> bool {
    let has_mark = cell.trim_end_matches(',').contains(['.', ',', '-']);
    has_mark && !is_integer(cell) && real(cell).is_some_and(f64::is_finite)
}

/// What R, pandas, databases and spreadsheets write in place of a missing value.
pub(super) fn is_missing(cell: &str) -> bool {
    ["NA", "<NA>", "N/A", "n/a", "#N/A", "NaN", "nan", "None", "NULL", "null", "\\N"]
        .contains(&cell)
}

/// Whether an unquoted cell is a piece of some other syntax, such as `[0`, `2;` or `x=1`.
/// Between delimiters a name may hold more than between blanks.
pub(super) fn is_stray(cell: &str, is_delimited: bool) -> bool {
    if cell.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return false;
    }

    let count = |bracket: char| cell.matches(bracket).count();
    if ['(', '[', '{'].map(count) != [')', ']', '}'].map(count)
        || is_ellipsis(cell)
        || cell.contains("->")
    {
        return true;
    }

    let is_numbers = || cell.split([',', ';', '|']).all(|part| whole(part).is_some());
    !is_delimited
        && (cell.bytes().all(|byte| byte.is_ascii_punctuation())
            || cell.ends_with([',', ';', ':'])
            || cell.starts_with("</")
            || (cell.contains('=') && !cell.contains("://"))
            || (cell.contains([';', '|']) && is_numbers()))
}

/// The dots that a program prints in place of the middle of a long table.
pub(super) fn is_ellipsis(cell: &str) -> bool {
    matches!(cell, ".." | "..." | "\u{2026}" | "\u{22ee}")
}

/// Whether the labels are made to one pattern, as `a b c`, `v1 w2` and `bus_7 bus_12` are. Nobody
/// names anything but vertices so.
pub(super) fn are_alike<'a>(mut labels: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_tag = |label: &str| {
        let stem = label.trim_end_matches(|c: char| c.is_ascii_digit());
        let longest = if stem.len() < label.len() { 2 } else { 1 };
        (1..=longest).contains(&stem.chars().count()) && stem.chars().all(char::is_alphabetic)
    };
    if labels.clone().all(is_tag) || labels.clone().all(is_integer) {
        return true;
    }

    let Some(first) = labels.next().map(pattern) else { return true };
    first.contains(&b'0') && labels.all(|label| pattern(label) == first)
}

/// The label with `0` for each run of digits.
fn pattern(label: &str) -> Vec<u8> {
    let mut pattern =
        Vec::from_iter(label.bytes().map(|c| if c.is_ascii_digit() { b'0' } else { c }));
    pattern.dedup_by(|this, last| (*this, *last) == (b'0', b'0'));
    pattern
}

/// A note on two labels that may be one name, typed in two ways.
fn lookalikes(labels: &[String]) -> Option<String> {
    let mut seen = HashMap::with_capacity(labels.len());
    let (first, second) =
        labels.iter().find_map(|label| Some((seen.insert(outline(label), label)?, label)))?;
    Some(format!("read {} and {} as two vertices", quoted(first), quoted(second)))
}

/// The label without its case, its blanks and a final dot, and with all accented letters alike.
fn outline(label: &str) -> String {
    let mut outline = String::new();
    for character in label.trim_end_matches('.').chars().filter(|c| !c.is_whitespace()) {
        match character {
            '\u{300}'..='\u{36f}' => outline.pop().into_iter().for_each(|_| outline.push('?')),
            '\u{c0}'..='\u{17f}' => outline.push('?'),
            _ => outline.extend(character.to_lowercase()),
        }
    }
    outline
}

/// The graph on `labels`, which are put in order of value if they are all whole numbers. Then `2`
/// and `2.0` are one vertex. Each edge comes with what [`Builder::declare`] takes.
pub(super) fn by_value(
    mut labels: Vec<String>,
    edges: impl IntoIterator<Item = (Vertex, Vertex, Option<bool>)>,
    mut builder: Builder,
) -> Result<Decoded> {
    let values: Vec<_> = labels.iter().map(|label| whole(label)).collect();
    let words = values.iter().filter(|value| value.is_none()).count();
    let mut order: Vec<Vertex> = (0..labels.len()).collect();
    if words == 0 {
        order.sort_by_key(|&v| (values[v], labels[v].len()));
    } else {
        builder.notes.extend(lookalikes(&labels));
    }
    let (mut place, mut kept, mut respelt) = (vec![0; labels.len()], Vec::<String>::new(), None);
    for (rank, &v) in order.iter().enumerate() {
        let is_twin = words == 0 && rank > 0 && values[order[rank - 1]] == values[v];
        let (label, twin) = (std::mem::take(&mut labels[v]), kept.last().filter(|_| is_twin));
        let is_same = is_twin && label.contains(['.', '+']);
        let verdict = if is_same { "one vertex" } else { "two vertices" };
        let note = |twin| format!("read {} and {} as {verdict}", quoted(twin), quoted(&label));
        respelt = respelt.or(twin.map(String::as_str).map(note));
        kept.extend((!is_same).then_some(label));
        place[v] = kept.len() - 1;
    }
    builder.notes.extend(respelt);
    for (u, v, is_arc) in edges {
        builder.declare(is_arc);
        builder.edge(place[u], place[v])?;
    }
    builder.labelled(kept)
}
