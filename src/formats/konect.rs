//! An `out.*` file of the KONECT collection: `% sym`, `% asym` or `% bip` with the kind of weights,
//! perhaps `% edges left right`, and then an edge a line, counted from 1.
//!
//! A `bip` file numbers its two sides apart, so their labels are `L1`, `L2`, ... and `R1`, `R2`, ...

use super::builder::Builder;
use super::error::{ReadError, Result, quoted, refuse};
use super::lines::{self, count, real, whole};
use super::{Decoded, limits};

/// The words of a comment.
fn words(line: &str) -> Option<Vec<&str>> {
    Some(
        lines::fields(line.trim_start().strip_prefix('%')?.trim_start_matches('%'))
            .take(4)
            .collect(),
    )
}

fn opening(text: &str) -> impl Iterator<Item = (usize, Vec<&str>)> {
    let filled = lines::numbered(text).filter(|(_, line)| !line.trim().is_empty());
    filled.map_while(|(number, line)| Some((number, words(line)?)))
}

pub(super) fn is_signature(text: &str) -> bool {
    let is_weights = |word: &str| {
        ["weighted", "signed", "positive", "dynamic"].iter().any(|kind| word.ends_with(kind))
    };
    opening(text).next().is_some_and(|(_, words)| match words[..] {
        ["bip"] | ["bip", _] => true,
        ["sym" | "asym", weights] => is_weights(weights),
        _ => false,
    })
}

/// The ends of an edge, and its weight if it has one. A time may follow.
fn read_edge(line: &str) -> Result<([usize; 2], Option<f64>)> {
    let mut fields = lines::fields(line);
    let ends = [count(fields.next(), "a vertex number")?, count(fields.next(), "a vertex number")?];
    match fields.clone().find(|&field| real(field).is_none() && field != "\\N") {
        Some(field) => refuse!("expected a weight or a time, but found {}", quoted(field)),
        None => Ok((ends, fields.next().and_then(real))),
    }
}

pub(super) fn read(text: &str) -> Result<Decoded> {
    let mut header = opening(text);
    let (start, kinds) = header.next().unwrap_or((1, Vec::new()));
    let mut builder = Builder::default();
    let is_bipartite = match kinds[..] {
        ["sym" | "asym" | "bip", "dynamic", ..] => {
            let cause = "a dynamic network of KONECT also removes edges, so it is not one graph";
            return Err(ReadError::new(cause).at(start));
        }
        [kind @ ("sym" | "asym" | "bip"), ..] => {
            (builder.directed, builder.two_sided) = (kind == "asym", kind == "asym");
            builder.mutual = kind != "asym";
            kind == "bip"
        }
        _ => return Err(ReadError::new("expected `% sym`, `% asym` or `% bip`").at(start)),
    };
    let sizes = header.find_map(|(number, words)| match words[..] {
        [size, left, right] => Some((number, whole(size)?, [whole(left)?, whole(right)?])),
        _ => None,
    });

    let (mut edges, mut weight) = (Vec::new(), 0.0);
    for (number, line) in lines::content(text) {
        let (ends, found) = read_edge(line).map_err(|error| error.at(number))?;
        if let Some((_, _, [left, right])) = sizes {
            let orders = if is_bipartite { [left, right] } else { [left.max(right); 2] };
            if let Some(side) = (0..2).find(|&side| !(1..=orders[side]).contains(&ends[side])) {
                let (end, order) = (ends[side], orders[side]);
                let cause =
                    format!("vertex {end} is out of range: there are {order}, counted from 1");
                return Err(ReadError::new(cause).at(number));
            }
        }
        builder.weighted |= found.is_some();
        weight += found.unwrap_or(1.0);
        limits::size(edges.len() / 2)?;
        limits::push(&mut edges, ends)?;
    }

    // A weight may count parallel edges, and then the header may count them too.
    if let Some((number, size, _)) = sizes.filter(|s| s.1 != edges.len() && s.1 as f64 != weight) {
        let cause = format!("the header says {size} edges, but {} follow", edges.len());
        return Err(ReadError::new(cause).at(number));
    }

    // The vertices of some sides: as many as the header says, or else those that the edges have.
    let numbers = |sides: &[usize]| -> Result<Vec<usize>> {
        if let Some((number, _, orders)) = sizes {
            let order = sides.iter().map(|&side| orders[side]).max().unwrap_or(0);
            return Ok((1..=limits::order(order).map_err(|error| error.at(number))?).collect());
        }
        let mut numbers =
            Vec::from_iter(edges.iter().flat_map(|ends| sides.iter().map(|&s| ends[s])));
        numbers.sort_unstable();
        numbers.dedup();
        Ok(numbers)
    };
    let place = |numbers: &[usize], end| numbers.partition_point(|&number| number < end);

    if !is_bipartite {
        let all = numbers(&[0, 1])?;
        edges.iter().try_for_each(|&[u, v]| builder.edge(place(&all, u), place(&all, v)))?;
        return match all.last() {
            Some(&last) if last != all.len() || all[0] != 1 => {
                builder.labelled(all.iter().map(usize::to_string).collect())
            }
            _ => builder.numbered(all.len(), 1),
        };
    }

    let (left, right) = (numbers(&[0])?, numbers(&[1])?);
    limits::order(left.len() + right.len())?;
    for &[u, v] in &edges {
        builder.edge(place(&left, u), left.len() + place(&right, v))?;
    }
    builder.notes.push("named the two sides L1, L2, ... and R1, R2, ...".into());
    let labels = left.iter().map(|u| format!("L{u}")).chain(right.iter().map(|v| format!("R{v}")));
    builder.labelled(labels.collect())
}
