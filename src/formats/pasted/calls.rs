//! Calls such as `Graph(...)` and `matrix(...)`. Only the functions and keywords that are known to
//! leave the graph as it is written are accepted.

use super::edges::Edges;
use super::syntax::{List, Value};
use super::values::{CONTAINERS, described, is_option, plain_list, unwrapped, vertex_list, word};
use super::{Context, lists, rows};
use crate::formats::graphs::graph6;
use crate::formats::prelude::*;

/// Functions that make a graph, and the reading that they give a list of lists.
#[rustfmt::skip]
pub(super) const MAKERS: [(&str, Option<Format>); 14] = [
    ("Graph", None), ("DiGraph", None), ("MultiGraph", None), ("graph", None), ("digraph", None),
    ("from_edgelist", Some(Format::EdgeList)), ("add_edges_from", Some(Format::EdgeList)),
    ("add_edges", Some(Format::EdgeList)), ("graph_from_edgelist", Some(Format::EdgeList)),
    ("from_dict_of_lists", None), ("AdjacencyGraph", Some(Format::Matrix)),
    ("from_numpy_array", Some(Format::Matrix)), ("Adjacency", Some(Format::Matrix)),
    ("graph_from_adjacency_matrix", Some(Format::Matrix)),
];
pub(super) const MATRICES: [&str; 5] = ["matrix", "Matrix", "structure", "rbind", "cbind"];

pub(super) fn is_function(word: &str) -> bool {
    let name = word.rsplit('.').next().unwrap_or_default();
    let others =
        ["UndirectedEdge", "DirectedEdge", "TwoWayRule", "Rule", "Edge", "add_edge", "List"];
    [&CONTAINERS[..], &MATRICES, &others].concat().contains(&name)
        || MAKERS.iter().any(|m| m.0 == name)
}

/// The graph that a call makes, or that a plain list holds.
pub(super) fn read_list(list: &List, context: Context) -> Result<Decoded> {
    if let Some(&(_, reading)) = MAKERS.iter().find(|(name, _)| *name == list.head) {
        let context = Context { wanted: reading.or(context.wanted), is_graph: true, ..context };
        return Ok(read_maker(list, context)?.declared(is_directed(list)));
    } else if MATRICES.contains(&list.head) {
        return read_matrix(list, context);
    } else if !["", "List", "list"].contains(&list.head) {
        refuse!("{} is not a way of writing a graph that is known here", quoted(list.head));
    }
    lists::read(list, context)
}

/// What a call says of its directions. Mathematica's `Graph[...]` leaves that to its edges.
fn is_directed(call: &List) -> Option<bool> {
    let keyword = |item: &Value| match item {
        Value::Entry(entry, true) if matches!(word(&entry[0])?, "directed" | "mode") => {
            Some(word(&entry[1])?.starts_with(['T', 't', 'd', '1']))
        }
        _ => None,
    };
    let names = ["Graph", "MultiGraph", "graph", "DiGraph", "digraph"];
    let by_name = names.contains(&call.head).then(|| call.head.starts_with(['D', 'd']));
    call.items.iter().find_map(keyword).or(by_name)
}

/// `Graph(data)`, `Graph(vertices, edges)`, Sage's `Graph([vertices, edges])`, `Graph(n, edges)`
/// and MATLAB's `graph(s, t)`.
fn read_maker(call: &List, context: Context) -> Result<Decoded> {
    let given = call.items.iter().filter(|argument| !is_option(argument));
    let mut arguments = Vec::from_iter(given.map(|argument| match argument {
        Value::Entry(entry, true) if matches!(word(&entry[0]), Some("n" | "edges")) => &entry[1],
        _ => unwrapped(argument),
    }));
    if let [_, _, Value::List(options)] = arguments[..]
        && options.items.iter().all(is_option)
    {
        arguments.pop();
    }
    let is_flat = |list: &List| list.items.iter().all(|item| word(item).is_some());
    if let [Value::List(both)] = arguments[..]
        && let [Value::List(vertices), Value::List(edges)] = &both.items[..]
        && is_flat(vertices)
        && edges.items.iter().all(|edge| word(edge).is_none())
    {
        arguments = both.items.iter().collect();
    }

    let (vertices, edges) = match arguments[..] {
        [Value::Word(text)] => {
            return graph6::read(graph6::trim(text.trim_end_matches("\\n").as_bytes()));
        }
        [Value::List(data)] => return read_list(data, context),
        [Value::List(from), Value::List(to)] if is_flat(to) && !to.items.is_empty() => {
            return read_columns(&from.items, &to.items, context);
        }
        [Value::List(vertices), Value::List(edges)] => (vertex_list(vertices)?, edges),
        // Maple has sets of edges and counts from 1, and igraph has lists and counts from 0.
        [Value::Word(order), Value::List(edges)] => {
            let order = limits::order(count(Some(order), "the number of vertices")?)?;
            let first = usize::from(edges.bracket == b'{');
            ((first..first + order).map(|v| v.to_string()).collect(), edges)
        }
        _ => refuse!("the arguments of {} are not just a graph, written out", quoted(call.head)),
    };
    read_list(edges, Context { vertices: Some(&vertices), ..context })
}

/// Edges from a list of first ends and a list of second ends. MATLAB has a vertex for each number
/// up to the greatest.
pub(super) fn read_columns(from: &[Value], to: &[Value], context: Context) -> Result<Decoded> {
    if from.len() != to.len() {
        refuse!("there are {} first ends, but {} second ends", from.len(), to.len());
    }

    let numbers: Option<Vec<_>> =
        from.iter().chain(to).map(|end| word(end).and_then(whole)).collect();
    let order = numbers.filter(|numbers| !numbers.contains(&0)).and_then(|n| n.into_iter().max());
    let vertices: Option<Vec<_>> =
        order.map(limits::order).transpose()?.map(|n| (1..=n).map(|v| v.to_string()).collect());

    let mut edges =
        Edges::new(Context { vertices: vertices.as_deref(), is_graph: true, ..context })?;
    from.iter().zip(to).try_for_each(|(u, v)| edges.add(u, v, None))?;
    edges.decode()
}

/// `matrix(rows)` after any ring and sizes, and R's `rbind`, `cbind`, `matrix(c(...), ncol = 2)` and
/// `structure(c(...), dim = c(8, 8))`.
fn read_matrix(call: &List, context: Context) -> Result<Decoded> {
    let (mut lists, mut sizes, mut by_rows) = (Vec::new(), [None; 2], call.head == "rbind");
    let size = |value: &Value| word(value).and_then(whole);
    for argument in call.items.iter().filter(|argument| !is_option(argument)) {
        match argument {
            Value::Entry(entry, true) => match (word(&entry[0]), &entry[1]) {
                (Some("nrow"), rows) => sizes[0] = size(rows),
                (Some("ncol"), columns) => sizes[1] = size(columns),
                (Some("byrow"), truth) => by_rows = matches!(word(truth), Some("TRUE" | "T")),
                (Some("dim" | ".Dim"), Value::List(dim)) => {
                    sizes[0] = dim.items.first().and_then(size)
                }
                _ => refuse!("a matrix cannot be read with {}", described(argument)),
            },
            Value::Word(_) => sizes[usize::from(sizes[0].is_some())] = size(argument),
            _ => lists
                .push(plain_list(argument).ok_or_else(|| ReadError::new("expected the entries"))?),
        }
    }

    let is_r = lists.iter().all(|list| list.head == "c");
    let mut runs: Vec<&[Value]> = lists.iter().map(|list| &list.items[..]).collect();
    match lists[..] {
        _ if call.head.ends_with("bind") => {}
        [list] if list.items.iter().all(|item| word(item).is_some()) => {
            by_rows |= !is_r;
            let (length, [along, across]) =
                (list.items.len(), if by_rows { [sizes[1], sizes[0]] } else { sizes });
            match along.or(across.and_then(|across| length.checked_div(across))) {
                Some(run @ 1..) if length % run == 0 => runs = list.items.chunks(run).collect(),
                _ => refuse!("the {length} entries do not fill a matrix of the size that is given"),
            }
        }
        [list] => return read_list(list, context),
        _ => refuse!("the arguments of {} are not just a matrix, written out", quoted(call.head)),
    }

    let context = Context { first: usize::from(is_r), ..context };
    let length = runs.first().map_or(0, |run| run.len());
    if runs.iter().any(|run| run.len() != length) {
        refuse!("the rows of the matrix differ in length");
    }
    if by_rows {
        return rows::read(&runs, false, context);
    }
    let turned: Vec<Vec<_>> =
        (0..length).map(|at| runs.iter().map(|run| run[at].clone()).collect()).collect();
    rows::read(&turned.iter().map(Vec::as_slice).collect::<Vec<_>>(), false, context)
}
