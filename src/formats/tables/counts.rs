//! The counts above a list of edges: `n m`, `n n m`, `n` alone, or `n` and `m` on a line each. They
//! are believed when the rows bear them out, since an edge hardly ever does that by chance.

use super::text::Table;
use crate::formats::prelude::*;

pub struct Counts {
    /// The rows that the counts take up.
    pub rows: usize,
    pub order: usize,
    /// The number of the first vertex.
    pub first: usize,
    /// Whether the rows would make sense as data too.
    pub may_be_data: bool,
}

/// The counts that follow the first `titles` rows. Unless the user says that there is a header,
/// rows that look like counts and are wrong are refused.
pub fn find(table: &Table, titles: usize, is_header: bool) -> Result<Option<Counts>> {
    let numbers = |index: usize| table.sample.get(titles + index)?.filled().map(whole).collect();
    let [top, next, third]: [Option<Vec<usize>>; 3] = [0, 1, 2].map(numbers);
    let is_lone = |row: &Option<Vec<_>>| row.as_ref().is_some_and(|row| row.len() == 1);
    let (rows, order, size) = match (top.as_deref(), next.as_deref()) {
        (Some(&[order]), Some(&[size])) if !is_lone(&third) => (2, order, Some(size)),
        (Some(&[order]), _) if !is_lone(&next) => (1, order, None),
        (Some(&[order, size]), _) => (1, order, Some(size)),
        // The size line of Matrix Market, in a file that has lost its banner.
        (Some(&[order, again, size]), _) if order == again => (1, order, Some(size)),
        _ => return Ok(None),
    };

    let (mut listed, mut least, mut greatest) = (0, usize::MAX, 0);
    for row in table.rows().skip(titles + rows) {
        for end in row?.filled().take(2) {
            let Some(end) = whole(end).filter(|&end| end <= order) else { return Ok(None) };
            (least, greatest) = (least.min(end), greatest.max(end));
        }
        listed += 1;
    }

    let first = usize::from(listed > 0 && greatest == order);
    let may_be_data = rows == 1 && size.is_none_or(|size| size <= order.saturating_add(1));
    match size {
        _ if least < first || size.is_none() && listed == 0 => Ok(None),
        Some(size) if size != listed && (rows == 1 && size <= greatest + 1 || is_header) => {
            Ok(None)
        }
        Some(size) if size != listed => {
            refuse!(at table.sample[titles].line, "this looks like the counts of {order} vertices and {size} edges, but {listed} rows \
             follow (mend them; if the line is data, use --header no)")
        }
        _ => Ok(Some(Counts { rows, order, first, may_be_data })),
    }
}
