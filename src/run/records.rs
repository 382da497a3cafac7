//! Checkpoint records: what the engines write down, so that a later run can go on where this one stops.
//!
//! A record replaces the one with its key at once. So a copy of all of them, taken at any moment, has
//! everything that was recorded before, and a record may rest on any earlier one.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

use parking_lot::Mutex;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::config::checkpoint::{LEAST_PAUSE, PAUSE_PER_EFFORT};

#[derive(Clone)]
pub(crate) enum Record {
    Json(Arc<str>),
    /// Lists that are too long to copy. The engine keeps using them.
    Words(Arc<Vec<Vec<u64>>>),
}

impl Record {
    pub(crate) fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Json(own), Self::Json(other)) => Arc::ptr_eq(own, other),
            (Self::Words(own), Self::Words(other)) => Arc::ptr_eq(own, other),
            _ => false,
        }
    }
}

/// A handle to the records whose keys have one prefix.
#[derive(Clone, Default)]
pub(crate) struct Records {
    all: Arc<Mutex<BTreeMap<String, Record>>>,
    prefix: String,
}

impl Records {
    pub(crate) fn within(&self, name: &str) -> Self {
        Self { all: self.all.clone(), prefix: format!("{}{name}/", self.prefix) }
    }

    pub(crate) fn put(&self, key: &str, record: Record) {
        self.all.lock().insert(format!("{}{key}", self.prefix), record);
    }

    pub(crate) fn get(&self, key: &str) -> Option<Record> {
        self.all.lock().get(&format!("{}{key}", self.prefix)).cloned()
    }

    pub(crate) fn remember(&self, key: &str, value: &impl Serialize) {
        self.put(key, Record::Json(serde_json::to_string(value).expect("it is plain data").into()));
    }

    pub(crate) fn recall<T: DeserializeOwned>(&self, key: &str) -> Option<T> {
        let Record::Json(text) = self.get(key)? else { return None };
        serde_json::from_str(&text).ok()
    }

    pub(crate) fn words(&self, key: &str) -> Option<Arc<Vec<Vec<u64>>>> {
        let Record::Words(words) = self.get(key)? else { return None };
        Some(words)
    }

    /// Drops them all if they are about another `subject`.
    pub(crate) fn about(self, subject: &impl Serialize) -> Self {
        let subject = serde_json::to_value(subject).expect("it is plain data");
        if self.recall("subject").as_ref() != Some(&subject) {
            self.clear();
            self.remember("subject", &subject);
        }
        self
    }

    pub(crate) fn subject<T: DeserializeOwned>(&self) -> Option<T> {
        self.recall("subject")
    }

    pub(crate) fn clear(&self) {
        self.all.lock().retain(|key, _| !key.starts_with(&self.prefix));
    }

    /// All of them at this moment, with their keys.
    pub(crate) fn copy(&self) -> BTreeMap<String, Record> {
        let all = self.all.lock();
        let own = |(key, record): (&String, &Record)| {
            Some((key.strip_prefix(&self.prefix)?.into(), record.clone()))
        };
        all.iter().filter_map(own).collect()
    }
}

/// Holds the making of a long record to a small share of an engine's time.
#[derive(Default)]
pub(crate) struct Pacer(Option<Instant>);

impl Pacer {
    /// The last record of a run is always due.
    pub(crate) fn when_due(&mut self, is_last: bool, remember: impl FnOnce()) {
        let start = Instant::now();
        if is_last || self.0.is_none_or(|due| start >= due) {
            remember();
            self.0 = Some(start + LEAST_PAUSE.max(start.elapsed() * PAUSE_PER_EFFORT));
        }
    }
}
