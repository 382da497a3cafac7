//! What graph6 and sparse6 share: six bits in a printable byte, and the order in front.

use crate::formats::prelude::*;

/// Each byte holds six bits plus this.
pub const BIAS: u8 = 63;

/// The order, and the bytes after it, all of which are in range.
pub fn split_order(line: &[u8]) -> Result<(usize, &[u8])> {
    if let Some(&byte) = line.iter().find(|&byte| !(BIAS..=126).contains(byte)) {
        let shown = byte.escape_ascii();
        refuse!("`{shown}` (byte {byte}) cannot occur in graph6 or sparse6, which use 63 to 126");
    }
    let (start, end) = match line {
        [126, 126, ..] => (2, 8),
        [126, ..] => (1, 4),
        _ => (0, 1),
    };
    let Some(digits) = line.get(start..end) else { refuse!("the line ends inside the order") };
    let order = digits.iter().fold(0, |order, digit| order << 6 | u64::from(digit - BIAS));
    Ok((limits::order(order.try_into().unwrap_or(usize::MAX))?, &line[end..]))
}

pub fn order_bytes(order: usize) -> Vec<u8> {
    let (marks, digits) = match order {
        0..=62 => (0, 1),
        63..=258_047 => (1, 3),
        _ => (2, 6),
    };
    let digits = (0..digits).rev().map(|place| (order as u64 >> (6 * place) & 63) as u8 + BIAS);
    std::iter::repeat_n(126, marks).chain(digits).collect()
}
