//! Matrix Market, as coordinates or as an array. The graph is the matrix's pattern: each entry off
//! the diagonal that is not zero is an edge.

use crate::formats::prelude::*;

pub fn is_signature(text: &str) -> bool {
    text.trim_start().lines().take(20).any(|line| {
        let start = line.trim_start_matches(['%', ' ', '"']).get(.."MatrixMarket".len());
        start.is_some_and(|start| start.eq_ignore_ascii_case("MatrixMarket"))
    })
}

/// A line's fields. Where blanks separate them, a comma is a decimal mark.
fn fields(line: &str) -> Vec<&str> {
    let words: Vec<_> =
        line.split_whitespace().take_while(|w| !w.starts_with(['%', '#'])).collect();
    let is_spaced = words.len() > 2 && words.iter().all(|w| real(w).is_some() && !w.ends_with(','));
    if is_spaced { words } else { lines::fields(line).collect() }
}

/// The size of a real or complex number, or 1 for an entry of a pattern.
fn magnitude(parts: &[&str]) -> Result<f64> {
    let sum = parts.iter().map(|part| lines::number(part).map(f64::abs)).sum();
    if parts.is_empty() { Ok(1.0) } else { sum }
}

pub fn read(text: &str) -> Result<Decoded> {
    let is_banner = |(_, line): &(usize, String)| line.contains("matrixmarket");
    let mut lowered = lines::numbered(text).map(|(number, line)| (number, line.to_lowercase()));
    let (banner_line, banner) = lowered.find(is_banner).unwrap_or_default();
    let is_array = banner.contains("array");
    let is_half = ["symmetric", "hermitian"].iter().any(|word| banner.contains(word));
    let mut rows = lines::content(text).skip_while(|&(number, _)| number <= banner_line);
    let (size_line, order, entries) = match commented_sizes(text, rows.clone()) {
        Some((number, order, entries)) if !is_array => {
            (number, limits::order(order)?, Some(entries))
        }
        _ => {
            let Some((number, sizes)) = rows.next() else { refuse!("there is no line of sizes") };
            let (order, entries) = read_sizes(sizes, is_array).map_err(|error| error.at(number))?;
            (number, order, entries)
        }
    };

    let mut builder = Builder::default();
    (builder.two_sided, builder.mutual, builder.is_matrix) = (!is_half, is_half, true);
    // An array runs down each column: all of it, or from the diagonal, or from below it.
    let below = usize::from(banner.contains("skew"));
    let start = |column| if is_half { column + below } else { 0 };
    let mut places = (0..order).flat_map(|v| (start(v)..order).map(move |u| (u, v)));
    let mut listed = 0;
    for (number, line) in rows {
        listed += 1;
        let fields = fields(line);
        let mut read_entry = || {
            if is_array {
                let Some((u, v)) = places.next() else { refuse!("the array has too many entries") };
                return builder.entry(u, v, magnitude(&fields)?);
            }
            let end = |index| vertex(fields.get(index).copied(), order, 1);
            builder.entry(end(0)?, end(1)?, magnitude(&fields[2..])?)
        };
        read_entry().map_err(|error| error.at(number))?;
    }
    match entries {
        Some(all) if all != listed => {
            refuse!(at size_line, "the header says {all} entries, but {listed} follow")
        }
        None if places.next().is_some() => {
            refuse!(at size_line, "the array ends after {listed} entries")
        }
        _ => builder.numbered(order, 1),
    }
}

/// The line, the order and the number of entries, if only a comment above the rows has them, as in
/// some files of the Network Repository. KONECT's order of the three is taken too.
fn commented_sizes<'a>(
    text: &str,
    rows: impl Iterator<Item = (usize, &'a str)> + Clone,
) -> Option<(usize, usize, usize)> {
    let numbers = |line: &str| -> Option<[usize; 3]> {
        let fields = lines::fields(line.trim_start_matches(['%', ' ', '\t'])).take(4);
        fields.map(whole).collect::<Option<Vec<_>>>()?.try_into().ok()
    };
    let first = rows.clone().next();
    let above = lines::numbered(text).take_while(|&(number, _)| first.is_none_or(|f| number < f.0));
    let (number, sizes) =
        above.filter_map(|(number, line)| Some((number, numbers(line)?))).last()?;

    let listed = rows.count();
    let (order, entries) = match sizes {
        [rows, columns, entries] | [entries, rows, columns] if rows == columns => (rows, entries),
        _ => return None,
    };
    match first.and_then(|(_, line)| numbers(line)) {
        // A true line of sizes wins, also when the file is then too short for it.
        Some([rows, columns, next]) if rows == columns && next == listed - 1 => None,
        Some([rows, columns, _]) if rows == columns && entries != listed => None,
        _ => Some((number, order, entries)),
    }
}

/// The order, and the number of entries unless this is an array.
fn read_sizes(line: &str, is_array: bool) -> Result<(usize, Option<usize>)> {
    let mut fields = lines::fields(line);
    let rows = limits::order(count(fields.next(), "the number of rows")?)?;
    let columns = count(fields.next(), "the number of columns")?;
    if !is_array && fields.clone().next().is_none() {
        refuse!("expected the rows, the columns and the entries, but found two numbers");
    }
    if rows != columns {
        refuse!("a matrix of {rows} rows and {columns} columns is not square");
    }
    let entries = (!is_array).then(|| count(fields.next(), "the number of entries")).transpose()?;
    limits::size(entries.unwrap_or(0) / 2)?;
    Ok((rows, entries))
}

pub fn write(written: Written, out: &mut dyn Write) -> io::Result<()> {
    let symmetry = if written.directed { "general" } else { "symmetric" };
    writeln!(out, "%%MatrixMarket matrix coordinate pattern {symmetry}")?;
    writeln!(out, "{0} {0} {1}", written.graph.order(), written.pairs().count())?;
    let entry = |(u, v)| if written.directed { (u, v) } else { (v, u) };
    written.pairs().map(entry).try_for_each(|(u, v)| writeln!(out, "{} {}", u + 1, v + 1))
}
