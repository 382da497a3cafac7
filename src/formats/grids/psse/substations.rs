//! The substations of a PSS/E case. Each has a section with itself and its nodes, one with its
//! switching devices, and one with the terminals of its equipment.

use petgraph::unionfind::UnionFind;

use super::Grid;
use super::record::Record;
use super::sections::{self, Section};
use crate::formats::prelude::*;

/// Nodes are numbered up to 999 within their substation.
const NODES: usize = 1000;

fn records<'a>(section: Option<&Section<'a>>) -> impl Iterator<Item = Record<'a>> {
    let lines = section.into_iter().flat_map(|section| &section.lines);
    lines.filter(|line| !sections::is_idle(line.1)).filter_map(|line| Record::new(line.1).ok())
}

pub(super) fn read(grid: &mut Grid, sections: &[Section]) -> Result<()> {
    for (index, section) in sections.iter().enumerate() {
        let mut nodes = records(Some(section));
        let Some(station) = nodes.next().filter(|station| station.is_quoted(1)) else { continue };
        // Zeros are the default, and so no position.
        let [y, x] = [2, 3].map(|field| station.get(field).and_then(real));
        let buses = HashMap::<_, _>::from_iter(
            nodes.filter_map(|node| node.bus(0).ok().zip(node.bus(2).ok())),
        );
        buses.values().for_each(|bus| grid.locate(bus, x.zip(y).filter(|&at| at != (0.0, 0.0))));
        check(grid, &buses, &sections[index..]).map_err(|error| error.at(section.lines[0].0))?;
    }
    Ok(())
}

/// Fuses the buses that a closed device joins, and refuses a bus that open ones split. A terminal
/// that is cut off alone is equipment out of service.
fn check(grid: &mut Grid, buses: &HashMap<usize, usize>, sections: &[Section]) -> Result<()> {
    let mut groups = UnionFind::new(NODES);
    for device in records(sections.get(1)) {
        let ends = [device.bus(0)? % NODES, device.bus(1)? % NODES];
        if device.status(5, 2)? != 0 {
            groups.union(ends[0], ends[1]);
            let [u, v] = ends.map(|node| buses.get(&node).copied());
            u.zip(v).map_or(Ok(()), |ends| grid.switch(ends.into(), true))?;
        }
    }

    let (mut counts, mut parts) = (HashMap::<_, usize>::new(), HashMap::new());
    for terminal in records(sections.get(2)) {
        let (bus, group) = (terminal.bus(0)?, groups.find(terminal.bus(1)? % NODES));
        let count = counts.entry((bus, group)).and_modify(|count| *count += 1).or_insert(1);
        if *count > 1 && *parts.entry(bus).or_insert(group) != group {
            refuse!(
                "open switching devices split bus {bus} (save the case with a bus for each part)"
            );
        }
    }
    Ok(())
}
