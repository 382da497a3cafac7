//! A column of amounts as a spreadsheet shows them: with a decimal point or comma, with marks between
//! the thousands, and with a currency. The whole column says which mark is which.

use super::error::{ReadError, Result, quoted};
use crate::graph::Cost;

const CURRENCIES: [char; 5] = ['$', '€', '£', '¥', '₹'];
/// These only ever stand between thousands.
const SPACERS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

fn bare(cell: &str) -> &str {
    cell.trim_matches(CURRENCIES).trim()
}

/// Whether a cell is meant as an amount, and not as a column's name.
pub(super) fn is_like(cell: &str) -> bool {
    let cell = bare(cell.trim_start_matches(['+', '-']));
    cell.starts_with(|c: char| c.is_ascii_digit() || ".,".contains(c))
        || cell.parse::<f64>().is_ok()
}

/// Whether `whole` is digits in threes after a first one to three, with these marks between.
fn is_grouped(whole: &str, marks: &[char]) -> bool {
    let is_fit = |(place, group): (usize, &str)| {
        let fits = if place == 0 {
            (1..=3).contains(&group.len()) && !group.starts_with('0')
        } else {
            group.len() == 3
        };
        fits && group.bytes().all(|byte| byte.is_ascii_digit())
    };
    whole.split(marks).enumerate().all(is_fit)
}

/// The decimal mark, if the number leaves no doubt about it.
fn decimal_mark(number: &str) -> Option<char> {
    let last = number.chars().rfind(|&c| c == '.' || c == ',')?;
    match is_grouped(number, &[last]) {
        false => Some(last),
        true => (number.matches(last).count() > 1).then(|| other_mark(last)),
    }
}

fn other_mark(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

/// The amounts in these cells, each with its line. Semicolons between the cells suggest a decimal comma.
pub(super) fn read(cells: &[(usize, &str)], has_semicolons: bool) -> Result<Vec<Cost>> {
    let shown = cells.iter().find_map(|(_, cell)| decimal_mark(bare(cell)));
    let mark = shown.unwrap_or(if has_semicolons { ',' } else { '.' });
    let currency = |cell: &str| cell.chars().find(|c| CURRENCIES.contains(c));
    let first_currency = cells.iter().find_map(|(_, cell)| currency(cell));
    let between = [&SPACERS[..], &[other_mark(mark)]].concat();

    let amount = |&(line, cell): &(usize, &str)| {
        let refusal =
            |why: &str| ReadError::new(format!("the cost {} {why}", quoted(cell))).at(line);
        let number = bare(cell);
        if currency(cell).is_some_and(|sign| Some(sign) != first_currency) {
            return Err(refusal("is in another currency than those above"));
        } else if decimal_mark(number).is_some_and(|own| own != mark) {
            return Err(refusal("has another decimal mark than those above"));
        } else if shown.is_none() && number.contains(other_mark(mark)) {
            return Err(
                refusal("can be read in two ways").hint("leave out any mark between thousands")
            );
        }

        let (whole, fraction) = number.split_at(number.find(mark).unwrap_or(number.len()));
        let whole = if is_grouped(whole, &between) {
            whole.replace(&between[..], "")
        } else {
            whole.into()
        };
        let plain = whole + &fraction.replacen(mark, ".", 1);
        let is_stray = number.contains(other_mark(mark))
            && plain.matches(['.', ',']).count() > usize::from(!fraction.is_empty());
        match plain.parse::<Cost>() {
            Ok(_) if is_stray => Err(refusal("is not a number")),
            Ok(cost) => Ok(cost),
            Err(error) => {
                Err(ReadError::new(error.to_string().replace(&format!("`{plain}`"), &quoted(cell)))
                    .at(line))
            }
        }
    };
    cells.iter().map(amount).collect()
}
