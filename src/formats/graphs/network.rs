//! A graph whose file declares its nodes by id, perhaps with labels, and then refers to the ids.
//!
//! The vertices are named by their labels if each has its own, and else by their ids.

use crate::formats::prelude::*;

#[derive(Default)]
pub struct Network {
    pub builder: Builder,
    ids: Names,
    labels: Names,
    /// The boxes that an editor draws round nodes, with their labels. A box is a vertex only if an
    /// edge ends at it.
    groups: HashMap<String, Option<String>>,
    /// Edges that came before one of their ends, with their place in the text, and whether they
    /// are mutual.
    early: Vec<([String; 2], usize, bool)>,
}

impl Network {
    pub fn node(&mut self, id: &str, label: Option<&str>) -> Result<()> {
        if self.groups.contains_key(id) {
            refuse!("the vertex {} is declared twice", quoted(id));
        }
        self.ids.declare(id)?;
        label.map_or(Ok(()), |label| self.label(label))
    }

    /// Labels the last node, which must have no label yet.
    pub fn label(&mut self, label: &str) -> Result<()> {
        debug_assert!(self.labels.len() < self.ids.len());
        if !label.is_empty() {
            self.labels.vertex(label)?;
        }
        Ok(())
    }

    pub fn group(&mut self, id: &str, label: Option<&str>) -> Result<()> {
        if self.has(id) || self.groups.insert(id.into(), label.map(Into::into)).is_some() {
            refuse!("the vertex {} is declared twice", quoted(id));
        }
        Ok(())
    }

    pub fn has(&self, id: &str) -> bool {
        self.ids.get(id).is_some()
    }

    /// Adds an edge, which is at `offset` in the text. Its ends may be declared later.
    pub fn edge(&mut self, ends: [&str; 2], offset: usize) -> Result<()> {
        if let [Some(u), Some(v)] = ends.map(|id| self.ids.get(id)) {
            return self.builder.edge(u, v);
        }
        limits::size(self.early.len() / 2)?;
        limits::push(&mut self.early, (ends.map(Into::into), offset, self.builder.mutual))
    }

    /// Declares the ends of the edges as nodes, if the file has declared none.
    pub fn declare_ends(&mut self) -> Result<()> {
        let has_none = self.ids.len() == 0;
        let mut ends = self.early.iter().filter(|_| has_none).flat_map(|(ends, ..)| ends);
        ends.try_for_each(|id| self.ids.vertex(id).map(drop))
    }

    /// Says, once they are all listed, that no edge has a direction.
    pub fn make_mutual(&mut self) {
        self.builder.make_mutual();
        self.early.iter_mut().for_each(|(.., mutual)| *mutual = true);
    }

    fn find(&mut self, id: &str) -> Result<Vertex> {
        if let Some(label) = self.groups.remove(id) {
            self.node(id, label.as_deref())?;
        }
        self.ids.find(id)
    }

    pub fn finish(mut self, text: &str) -> Result<Decoded> {
        self.builder.two_sided |= self.builder.directed;
        for ([u, v], offset, mutual) in std::mem::take(&mut self.early) {
            self.builder.mutual = mutual;
            let locate = |error: ReadError| error.at(lines::line_at(text, offset));
            let (u, v) = (self.find(&u).map_err(locate)?, self.find(&v).map_err(locate)?);
            self.builder.edge(u, v)?;
        }

        let Self { mut builder, ids, labels, groups, .. } = self;
        if !groups.is_empty() {
            builder.notes.push(format!("left out the groups of nodes, {} in all", groups.len()));
        }
        if ![0, ids.len()].contains(&labels.len()) {
            let note = "named the vertices by id, since labels are missing or repeated";
            builder.notes.push(note.into());
        }
        builder.labelled(if labels.len() == ids.len() { labels } else { ids }.into_labels())
    }
}
