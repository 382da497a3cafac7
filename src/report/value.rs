//! What a field of a report can hold, and how each kind is written.

use std::borrow::Cow;
use std::time::Duration;

use serde::ser::Error;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::{Json, Report};
use crate::forcing::Force;
use crate::graph::{Cost, Graph, Vertex};

pub enum Value<'a> {
    /// Anything without vertices in it.
    Plain(Json),
    Text(&'a str),
    Seconds(Duration),
    /// It is written as a number, with all its digits.
    Cost(Cost),
    Vertex(Vertex),
    Set(Cow<'a, [Vertex]>),
    Forces(&'a [Force]),
    /// One for each vertex. With labels, only the positive ones are written.
    Weights(&'a [f64]),
    List(Vec<Value<'a>>),
    Record(Report<'a>),
}

macro_rules! from {
    ($($type:ty => $variant:ident,)*) => {$(
        impl<'a> From<$type> for Value<'a> {
            fn from(value: $type) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

from! {
    bool => Plain,
    usize => Plain,
    u64 => Plain,
    f64 => Plain,
    [usize; 2] => Plain,
    [f64; 2] => Plain,
    String => Plain,
    Vec<String> => Plain,
    &'a [&'a str] => Plain,
    &'a str => Text,
    Duration => Seconds,
    Cost => Cost,
    &'a [Vertex] => Set,
    &'a [Force] => Forces,
    Report<'a> => Record,
}

impl<'a, T: Into<Self>> From<Option<T>> for Value<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Plain(Json::Null), Into::into)
    }
}

pub(super) fn seconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1e6
}

/// A value, and the graph whose labels its vertices get.
pub(crate) struct Labelled<'a>(pub Option<&'a Graph>, pub &'a Value<'a>);

#[derive(Serialize)]
struct LabelledForce<'a> {
    from: Cow<'a, str>,
    to: Cow<'a, str>,
    round: usize,
}

impl Serialize for Labelled<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match (self.1, self.0) {
            (Value::Plain(json), _) => json.serialize(out),
            (Value::Text(text), _) => text.serialize(out),
            (Value::Seconds(time), _) => seconds(*time).serialize(out),
            (Value::Cost(cost), _) => match cost.as_whole() {
                Some(whole) => whole.serialize(out),
                None => RawValue::from_string(cost.to_string())
                    .map_err(S::Error::custom)?
                    .serialize(out),
            },
            (Value::Vertex(v), None) => v.serialize(out),
            (Value::Vertex(v), Some(graph)) => graph.label(*v).serialize(out),
            (Value::List(values), graph) => {
                out.collect_seq(values.iter().map(|v| Labelled(graph, v)))
            }
            (Value::Record(report), graph) => report.write(graph, out),

            (Value::Set(set), None) => set.serialize(out),
            (Value::Weights(weights), None) => weights.serialize(out),
            (Value::Forces(forces), None) => {
                out.collect_seq(forces.iter().map(|force| (force.from, force.to, force.round)))
            }

            (Value::Set(set), Some(graph)) => out.collect_seq(set.iter().map(|&v| graph.label(v))),
            (Value::Weights(weights), Some(graph)) => {
                let positive = weights.iter().enumerate().filter(|(_, weight)| **weight > 0.0);
                out.collect_map(positive.map(|(v, weight)| (graph.label(v), weight)))
            }
            (Value::Forces(forces), Some(graph)) => {
                out.collect_seq(forces.iter().map(|&Force { from, to, round }| LabelledForce {
                    from: graph.label(from),
                    to: graph.label(to),
                    round,
                }))
            }
        }
    }
}
