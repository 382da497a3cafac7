//! The lemma `crossing`: two families of disjoint connected sets, where each set of one meets each of
//! the other. A small blue set always leaves one of each white.

use super::source::Source;
use super::task::Task;
use super::{Checked, blocks, direct, require, sorted};
use crate::graph::Vertex;

pub(super) fn bound(task: Task, source: &mut Source) -> Checked<usize> {
    require!(task.is_standard_or_psd(), "crossing sets are no evidence under this rule");
    let (first, second, meter) = (family(source)?, family(source)?, &source.meter);
    let owner = direct::owners(task, &first)?;
    direct::owners(task, &second)?;
    first.iter().try_for_each(|set| direct::connected(task.graph, set, meter).map(drop))?;

    let mut rings = 0;
    for set in &second {
        let part = direct::connected(task.graph, set, meter)?;
        let met = sorted(set.iter().filter_map(|&v| owner[v]).collect());
        require!(met.len() == first.len(), "two sets of the evidence do not cross");
        rings += usize::from(task.is_standard() && set.len() >= 3 && blocks::of(&part).len() == 1);
    }
    let (a, b) = (first.len(), second.len());
    Ok(a.min(b).max(a.saturating_sub(1).min(b + rings)))
}

fn family(source: &mut Source) -> Checked<Vec<Vec<Vertex>>> {
    let mut sets = Vec::new();
    while let Some(set) = source.line::<Option<Vec<Vertex>>>()? {
        source.meter.reserve(8 + set.len(), 2 * size_of::<Vertex>())?;
        sets.push(set);
    }
    Ok(sets)
}
