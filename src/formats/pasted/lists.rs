//! A list that is no call: a dictionary, rows of cells, or edges such as `1-2`.

use super::edges::{self, Edges};
use super::syntax::{Link, List, Value};
use super::values::{chain, described, plain_list, word};
use super::{Context, rows};
use crate::formats::prelude::*;

pub(super) fn read(list: &List, context: Context) -> Result<Decoded> {
    if list.items.is_empty() && !context.is_graph {
        refuse!("the list is empty");
    }

    let entries: Option<Vec<_>> = list.items.iter().map(entry).collect();
    let entries = entries.or_else(|| list.rows().map(beside).collect());
    if let Some(entries) = entries.filter(|entries| !entries.is_empty()) {
        return edges::read_dictionary(&entries, context);
    }

    if let Some(lists) = list.items.iter().map(plain_list).collect::<Option<Vec<_>>>() {
        let rows: Vec<_> = lists.iter().map(|list| &list.items[..]).collect();
        return rows::read(&rows, lists.iter().all(|list| list.bracket == b'('), context);
    }
    if list.items.iter().all(|item| word(item).is_some()) {
        return rows::read(&list.rows().collect::<Vec<_>>(), list.bracket == b'(', context);
    }
    if is_linked_lists(list) && context.wanted != Some(Format::Pasted) {
        refuse!(
            "each line may be a path, or a vertex and its neighbours (for paths, use --format pasted)"
        );
    }
    read_chains(list, context)
}

/// Whether lines `0 -> 1 -> 2` have an arc both ways, as the linked lists of textbooks do.
fn is_linked_lists(list: &List) -> bool {
    let paths = || list.items.iter().filter_map(chain).filter(|path| path.1 == Link::Arc);
    let firsts = HashSet::<_>::from_iter(paths().map(|(ends, _)| [&ends[0], &ends[1]].map(word)));
    paths().any(|path| path.0.len() > 2) && firsts.iter().any(|&[u, v]| firsts.contains(&[v, u]))
}

/// `key: neighbours`, or Mathematica's `key -> {neighbours}`.
fn entry<'a>(value: &'a Value<'a>) -> Option<(&'a Value<'a>, &'a Value<'a>)> {
    match value {
        Value::Entry(entry, _) => Some((&entry[0], &entry[1])),
        Value::Chain(ends, Link::Arc) => beside(ends),
        _ => None,
    }
}

/// A line `key [neighbours]`, as a loop prints it.
fn beside<'a>(row: &'a [Value<'a>]) -> Option<(&'a Value<'a>, &'a Value<'a>)> {
    let [key @ Value::Word(_), neighbours @ Value::List(_)] = row else { return None };
    Some((key, neighbours))
}

/// Edges such as `1-2`. On a line of its own, a word is a vertex, and an edge may have a weight, as
/// the entries `(1,2) 0.5` of a sparse matrix do.
fn read_chains(list: &List, context: Context) -> Result<Decoded> {
    let mut edges = Edges::new(context)?;
    for row in list.rows() {
        let weight = row.get(1).and_then(word).filter(|_| row.len() == 2 && list.bracket == 0);
        let is_arc = chain(&row[0]).is_some_and(|(_, link)| link == Link::Arc);
        let weight = weight.filter(|weight| is_number(weight) && !is_arc).and_then(real);
        if let ([vertex @ Value::Word(name)], 0) = (row, list.bracket) {
            if name.chars().count() > 3 && !is_number(name) {
                refuse!("expected an edge, but found {}", quoted(name));
            }
            edges.vertex(vertex)?;
            continue;
        }

        edges.builder.weighted |= weight.is_some_and(|weight| weight != 1.0);
        for item in &row[..row.len() - usize::from(weight.is_some())] {
            match (chain(item), plain_list(item).map(|pair| &pair.items[..])) {
                (Some((ends, link)), _) => ends
                    .windows(2)
                    .try_for_each(|pair| edges.add(&pair[0], &pair[1], Some(link)))?,
                (_, Some([u, v])) if weight == Some(0.0) => {
                    edges.vertex(u).and(edges.vertex(v)).map(drop)?
                }
                (_, Some([u, v])) => {
                    edges.builder.two_sided |= weight.is_some();
                    edges.builder.is_matrix |= weight.is_some();
                    edges.add(u, v, None)?;
                }
                _ => refuse!("expected an edge, but found {}", described(item)),
            }
        }
    }
    edges.decode()
}
