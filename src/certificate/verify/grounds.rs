//! What a verification gathers: the grounds of the bound, and the proofs for another checker.

use std::collections::BTreeSet;
use std::path::PathBuf;

pub(super) type Names = BTreeSet<&'static str>;

#[derive(Default)]
pub(super) struct Grounds {
    pub proved: usize,
    pub evidence: Names,
    pub lemmas: Names,
}

/// Where the proofs go for another checker, if anywhere.
#[derive(Default)]
pub(super) struct Exports {
    pub folder: Option<PathBuf>,
    count: usize,
}

impl Exports {
    pub(super) fn next_stem(&mut self) -> Option<PathBuf> {
        self.count += 1;
        self.folder.as_ref().map(|folder| folder.join(self.count.to_string()))
    }
}
