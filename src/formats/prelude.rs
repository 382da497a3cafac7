//! What nearly every reader and writer needs.

pub(super) use std::collections::{HashMap, HashSet};
pub(super) use std::io::{self, Write};

pub(super) use super::builder::{Builder, Names};
pub(super) use super::error::{ReadError, Result, quoted, refuse};
pub(super) use super::labels::{self, is_integer, is_missing, is_number};
pub(super) use super::lines::{self, count, real, vertex, whole};
pub(super) use super::{Decoded, Format, Found, ReadOptions, Written, limits};
pub(super) use crate::graph::Vertex;
