//! From a parsed text to its graphs: each assignment or value is one, or a part of one.

use super::Context;
use super::calls::{MAKERS, read_columns, read_list};
use super::syntax::{List, Value};
use super::values::{chain, plain_list, unwrapped, vertex_list, word};
use crate::formats::prelude::*;

const VERTICES: [&str; 3] = ["v", "vertices", "nodes"];
const EDGES: [&str; 2] = ["e", "edges"];

/// Whether `name:` introduces a part of a graph, and is not a vertex.
pub(super) fn is_part(name: &str) -> bool {
    ["vertices", "nodes", "edges"].contains(&&*name.to_lowercase())
}

/// A name, which may be empty, with all that comes before the next one.
struct Statement<'a> {
    name: String,
    body: List<'a>,
}

fn statements(text: List) -> Vec<Statement> {
    let mut statements: Vec<Statement> = Vec::new();
    let mut breaks = text.breaks.iter().peekable();
    for (index, mut item) in text.items.into_iter().enumerate() {
        let is_break = breaks.next_if_eq(&&index).is_some();
        let mut name = statements.is_empty().then(String::new);
        if let Value::Entry(entry, is_assigned) = &item
            && let Some(key) = word(&entry[0]).filter(|key| *is_assigned || is_part(key))
        {
            name = Some(key.to_lowercase());
        }
        if let (Some(1..), Value::Entry(entry, _)) = (name.as_ref().map(String::len), &mut item) {
            item = std::mem::replace(&mut entry[1], Value::Word("".into()));
        }

        statements.extend(name.map(|name| Statement { name, body: List::default() }));
        let Some(Statement { body, .. }) = statements.last_mut() else { continue };
        body.breaks.extend(Some(body.items.len()).filter(|&start| is_break && start > 0));
        body.items.push(item);
    }
    statements
}

pub(super) fn read(text: List, context: Context) -> Result<Vec<Found>> {
    let mut statements = statements(text);

    // `G = graph(A)` only uses what is above it.
    let names: Vec<_> = statements.iter().take(8).map(|statement| statement.name.clone()).collect();
    let is_known =
        |value: &Value| word(value).is_some_and(|name| names.contains(&name.to_lowercase()));
    let is_use = |statement: &Statement| match &statement.body.items[..] {
        [Value::List(call)] if !call.items.is_empty() => {
            MAKERS.contains(&(call.head, None)) && call.items.iter().all(is_known)
        }
        _ => false,
    };
    statements.retain(|statement| !is_use(statement));
    statements.iter_mut().try_for_each(|statement| drop_empty_start(&mut statement.body))?;

    let graph = match &statements[..] {
        [vertices, edges]
            if VERTICES.contains(&&*vertices.name) && EDGES.contains(&&*edges.name) =>
        {
            let vertices = vertex_list(sole_list(&vertices.body))?;
            let context = Context { vertices: Some(&vertices), is_graph: true, ..context };
            read_list(sole_list(&edges.body), context)
        }
        [from, to] if [&*from.name, &*to.name] == ["s", "t"] => {
            read_columns(&sole_list(&from.body).items, &sole_list(&to.body).items, context)
        }
        _ => {
            let graphs =
                statements.iter().map(|statement| read_statement(&statement.body, context));
            return Ok(graphs.collect::<Result<Vec<_>>>()?.concat());
        }
    };
    Ok(vec![(None, graph?)])
}

/// Drops the `Graph()` that edges are then added to, if they are added in one call or one by one.
fn drop_empty_start(body: &mut List) -> Result<()> {
    let calls = |item: &Value, start: &str| matches!(item, Value::List(call) if call.head.starts_with(start));
    if let [Value::List(start), next, ..] = &body.items[..]
        && start.head == "Graph"
        && start.items.is_empty()
        && calls(next, "add_edge")
    {
        body.items.remove(0);
        body.breaks.retain(|&start| start > 1);
        body.breaks.iter_mut().for_each(|start| *start -= 1);
    }

    if body.items.len() > 1 && body.items.iter().any(|item| calls(item, "add_edges")) {
        refuse!("the graph is built in several steps, and code is not run (print its edges)");
    }
    Ok(())
}

/// The one list that `body` holds, or else `body`.
fn sole_list<'a>(body: &'a List<'a>) -> &'a List<'a> {
    match &body.items[..] {
        [value] => plain_list(value).unwrap_or(body),
        _ => body,
    }
}

/// A statement is one list with no brackets, or else a graph in each of its items.
fn read_statement(body: &List, context: Context) -> Result<Vec<Found>> {
    let is_tuple = |value: &Value| matches!(value, Value::List(list) if list.bracket == b'(' && list.head.is_empty());
    let is_whole = |value: &Value| match unwrapped(value) {
        _ if chain(value).is_some() => false,
        Value::List(list) if !list.head.is_empty() && word(value).is_none() => true,
        // An edge of a grid is a tuple of tuples, and one of NetworkX's may end in a dictionary.
        Value::List(list) if body.items.len() > 1 && is_tuple(value) => !list.breaks.is_empty(),
        Value::List(list) if list.items.first().is_none_or(|first| word(first).is_none()) => true,
        Value::List(list) => {
            body.items.len() == 1 && !list.breaks.is_empty() || list.breaks.len() > 1
        }
        _ => false,
    };
    if !body.items.iter().all(is_whole) {
        return Ok(vec![(None, read_list(body, context)?)]);
    }

    let read = |value: &Value| {
        let Value::List(list) = unwrapped(value) else { refuse!("expected a list") };
        let decoded = read_list(list, context).map_err(|error| error.at(list.line))?;
        let is_arcs = matches!(value, Value::List(view) if view.head.starts_with("Out"));
        Ok((Some(list.line), decoded.declared(is_arcs.then_some(true))))
    };
    body.items.iter().map(read).collect()
}
