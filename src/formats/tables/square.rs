//! A square of numbers with no labels: whether it is an adjacency matrix, or a few edges with data.

use crate::formats::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    Matrix,
    Edges,
    Either,
}

/// An entry of a matrix. Sparse printouts leave a zero empty, or put a dot or a dash.
pub fn value(cell: &str) -> Option<f64> {
    match cell.trim_matches(['[', ']']) {
        "" | "." | "-" | "False" | "FALSE" | "false" => Some(0.0),
        "True" | "TRUE" | "true" => Some(1.0),
        cell => real(cell).filter(|value| value.is_finite()),
    }
}

pub struct Square<F> {
    pub order: usize,
    /// The entry in a row and a column, if it is a number.
    pub entry: F,
}

impl<F: Fn(usize, usize) -> Option<f64>> Square<F> {
    fn all(&self, test: impl Fn(usize, usize) -> bool) -> bool {
        (0..self.order).all(|u| (0..self.order).all(|v| test(u, v)))
    }

    pub fn is_binary(&self) -> bool {
        self.all(|u, v| matches!((self.entry)(u, v), Some(0.0 | 1.0)))
    }

    pub fn is_symmetric(&self) -> bool {
        self.all(|u, v| (self.entry)(u, v) == (self.entry)(v, u))
    }

    pub fn is_hollow(&self) -> bool {
        (0..self.order).all(|v| (self.entry)(v, v) == Some(0.0))
    }

    /// A square is a matrix, unless its first two columns could be labels. Then it is one if it
    /// holds only 0 and 1, or if it has the marks of one and those columns are no simple graph.
    pub fn reading(&self) -> Reading {
        let label =
            |u, v| (self.entry)(u, v).filter(|x| *x >= 0.0 && x.fract() == 0.0).map(|x| x as u64);
        let pair = |row| {
            label(row, 0).zip(label(row, 1.min(self.order - 1))).map(|(u, v)| (u.min(v), u.max(v)))
        };
        let Some(pairs) = (0..self.order).map(pair).collect::<Option<Vec<_>>>() else {
            return Reading::Matrix;
        };
        let is_simple =
            HashSet::<_>::from_iter(pairs.iter().filter(|(u, v)| u != v)).len() == self.order;
        let is_marked = self.order > 3 || self.is_symmetric() || self.is_hollow();
        match (self.order, self.is_binary()) {
            (..=2, true) if self.is_hollow() && self.is_symmetric() => Reading::Matrix,
            (2, true) => Reading::Either,
            (..=2, _) => Reading::Edges,
            (_, true) => Reading::Matrix,
            _ if is_marked && !is_simple => Reading::Matrix,
            _ => Reading::Either,
        }
    }

    /// The graph, with its vertices numbered from `first`. Every entry must be a number.
    pub fn decode(&self, first: usize) -> Result<Decoded> {
        let mut builder = Builder::two_sided();
        for u in 0..limits::order(self.order)? {
            for v in 0..self.order {
                let Some(value) = (self.entry)(u, v) else { refuse!("an entry is no number") };
                builder.entry(u, v, value)?;
            }
        }
        builder.numbered(self.order, first)
    }
}

/// `edges` is the flag that reads the rows as edges.
pub fn unclear(edges: &str) -> ReadError {
    ReadError::new("a square of numbers may be a matrix, or edges with data")
        .hint(format_args!("for a matrix, use --format matrix; for edges, use {edges}"))
}
