//! An `out.*` file of the KONECT collection: `% sym`, `% asym` or `% bip` with the kind of weights,
//! perhaps `% edges left right`, and then an edge a line, counted from 1.
//!
//! A `bip` file numbers its two sides apart, so their labels are `L1`, `L2`, ... and `R1`, `R2`, ...

use std::collections::BTreeSet;

use crate::formats::prelude::*;

/// The words of a comment.
fn words(line: &str) -> Option<Vec<&str>> {
    let rest = line.trim_start().strip_prefix('%')?.trim_start_matches('%');
    Some(lines::fields(rest).take(4).collect())
}

fn opening(text: &str) -> impl Iterator<Item = (usize, Vec<&str>)> {
    let filled = lines::numbered(text).filter(|(_, line)| !line.trim().is_empty());
    filled.map_while(|(number, line)| Some((number, words(line)?)))
}

pub fn is_signature(text: &str) -> bool {
    let is_weights = |word: &str| {
        ["weighted", "signed", "positive", "dynamic"].iter().any(|kind| word.ends_with(kind))
    };
    opening(text).next().is_some_and(|(_, words)| match words[..] {
        ["bip"] | ["bip", _] => true,
        ["sym" | "asym", weights] => is_weights(weights),
        _ => false,
    })
}

pub fn read(text: &str) -> Result<Decoded> {
    let mut header = opening(text);
    let (start, kinds) = header.next().unwrap_or((1, Vec::new()));
    let kind = match kinds[..] {
        [_, "dynamic", ..] => refuse!(at start, "a dynamic network of KONECT also removes edges"),
        [kind @ ("sym" | "asym" | "bip"), ..] => kind,
        _ => refuse!(at start, "expected `% sym`, `% asym` or `% bip`"),
    };
    let (mut builder, mut names) = (Builder::default(), Names::default());
    builder.declare(Some(kind == "asym"));
    builder.two_sided = kind == "asym";
    let sizes = header.find_map(|(number, words)| match words[..] {
        [size, left, right] => Some((number, whole(size)?, [whole(left)?, whole(right)?])),
        _ => None,
    });

    // The vertices of each side are as many as the header says, or else those that the edges have.
    let (mut sides, mut edges, mut weight) = ([BTreeSet::new(), BTreeSet::new()], Vec::new(), 0.0);
    let mut orders = [usize::MAX; 2];
    if let Some((line, _, [left, right])) = sizes {
        limits::order(left.max(right)).map_err(|error| error.at(line))?;
        orders = if kind == "bip" { [left, right] } else { [left.max(right); 2] };
        sides = orders.map(|order| (1..=order).collect());
    }
    lines::each(text, |line| {
        let mut fields = lines::fields(line);
        let mut end = |side| vertex(fields.next(), orders[side], usize::from(sizes.is_some()));
        let ends = [end(0)?, end(1)?].map(|end| end + usize::from(sizes.is_some()));
        if let Some(field) = fields.clone().find(|&field| real(field).is_none() && field != "\\N") {
            refuse!("expected a weight or a time, but found {}", quoted(field));
        }
        builder.weighted |= fields.clone().next().is_some();
        weight += fields.next().and_then(real).unwrap_or(1.0);
        (0..2).for_each(|side| _ = sides[side * usize::from(kind == "bip")].insert(ends[side]));
        limits::push(&mut edges, ends)
    })?;
    // A weight may count parallel edges, and then the header may count them too.
    if let Some((line, size, _)) = sizes.filter(|s| s.1 != edges.len() && s.1 as f64 != weight) {
        refuse!(at line, "the header says {size} edges, but {} follow", edges.len());
    }

    let prefixes = if kind == "bip" { ["L", "R"] } else { ["", ""] };
    let mut name = |side: usize, v: &usize| names.vertex(&format!("{}{v}", prefixes[side]));
    (0..2).try_for_each(|side| sides[side].iter().try_for_each(|v| name(side, v).map(drop)))?;
    edges.iter().try_for_each(|[u, v]| builder.edge(name(0, u)?, name(1, v)?))?;
    let note = "named the two sides L1, L2, ... and R1, R2, ...";
    builder.notes.extend((kind == "bip").then(|| note.into()));
    builder.labelled(names.into_labels())
}
