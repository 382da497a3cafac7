//! What a single value stands for, past the wrappers that programs print around it.

use super::syntax::{Link, List, Value};
use crate::formats::prelude::*;

/// Functions that only change the type of their argument.
#[rustfmt::skip]
pub(super) const CONTAINERS: [&str; 18] = [
    "array", "asarray", "tensor", "list", "tuple", "set", "frozenset", "dict", "sorted", "sparse",
    "EdgeView", "OutEdgeView", "EdgeDataView", "OutEdgeDataView", "MultiEdgeView",
    "MultiEdgeDataView", "AdjacencyView", "AtlasView",
];
#[rustfmt::skip]
const KEYWORDS: [&str; 10] = [
    "dtype", "name", "sparse", "immutable", "loops", "multiedges", "weighted", "directed", "pos",
    "mode",
];

/// The text of a word, or of one that NumPy wraps as `np.int64(3)`.
pub(super) fn word<'a>(value: &'a Value) -> Option<&'a str> {
    let is_scalar = |head: &str| {
        ["int", "uint", "float", "str_", "Integer"].iter().any(|kind| head.starts_with(kind))
    };
    match value {
        Value::Word(word) => Some(word),
        Value::List(List { head, items, .. }) if is_scalar(head) && items.len() == 1 => {
            word(&items[0])
        }
        _ => None,
    }
}

/// A vertex: a word, or a tuple, which is spelt as NetworkX spells it.
pub(super) fn label(value: &Value) -> Result<String> {
    match (word(value), value) {
        (Some(word), _) => Ok(word.into()),
        (_, Value::List(list)) if list.head.is_empty() && list.breaks.is_empty() => {
            let parts: Vec<_> = list.items.iter().map(label).collect::<Result<_>>()?;
            Ok(format!("({})", parts.join(", ")))
        }
        _ => refuse!("expected a vertex, but found {}", described(value)),
    }
}

pub(super) fn described(value: &Value) -> String {
    match value {
        Value::Word(word) => quoted(word),
        Value::List(list) if !list.head.is_empty() => format!("a call of {}", quoted(list.head)),
        Value::List(list) => format!("a list of {}", list.items.len()),
        Value::Chain(..) => "an edge".into(),
        Value::Entry(entry, _) => format!("{} with a value", described(&entry[0])),
    }
}

/// The ends and the kind of `a -> b`, or of Mathematica's `DirectedEdge[a, b]`.
pub(super) fn chain<'a>(value: &'a Value) -> Option<(&'a [Value<'a>], Link)> {
    match value {
        Value::Chain(ends, link) => Some((ends, *link)),
        Value::List(list) => match list.head {
            "UndirectedEdge" | "TwoWayRule" | "Edge" | "add_edge" => {
                Some((list.items.get(..2)?, Link::Edge))
            }
            "DirectedEdge" | "Rule" => Some((list.items.get(..2)?, Link::Arc)),
            _ => None,
        },
        _ => None,
    }
}

pub(super) fn plain_list<'a>(value: &'a Value<'a>) -> Option<&'a List<'a>> {
    match unwrapped(value) {
        Value::List(list) if ["", "c", "List", "list", "set"].contains(&list.head) => Some(list),
        _ => None,
    }
}

pub(super) fn vertex_list(list: &List) -> Result<Vec<String>> {
    list.items.iter().map(label).collect()
}

/// The value inside `np.array(..., dtype=int)` and the like.
pub(super) fn unwrapped<'a>(value: &'a Value<'a>) -> &'a Value<'a> {
    let Value::List(call) = value else { return value };
    let [inner @ Value::List(_), options @ ..] = &call.items[..] else { return value };
    let is_wrapper = CONTAINERS.contains(&call.head) && options.iter().all(is_option);
    if is_wrapper { unwrapped(inner) } else { value }
}

/// Whether an argument is about something other than the vertices and edges. Mathematica's options
/// are rules from a capitalised name.
pub(super) fn is_option(value: &Value) -> bool {
    match value {
        Value::Entry(entry, true) => word(&entry[0]).is_some_and(|key| KEYWORDS.contains(&key)),
        Value::Chain(ends, Link::Arc) => {
            word(&ends[0]).is_some_and(|key| key.len() > 5 && key.starts_with(char::is_uppercase))
        }
        _ => false,
    }
}

/// Whether what follows an edge's ends says anything.
pub(super) fn is_data(value: &Value) -> bool {
    match value {
        Value::Word(word) => !is_missing(word),
        Value::List(list) => !list.items.is_empty(),
        _ => true,
    }
}
