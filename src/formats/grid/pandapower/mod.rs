//! A network as pandapower's `to_json` saves it: an object of pandas tables, each of which is JSON
//! inside a string. A bus's number is its index.
//!
//! The graph is that of pandapower's `create_nxgraph`, without DC lines: what is out of service
//! is left out, an open switch cuts its branch, and a closed one between two buses is an edge.

mod table;

use std::collections::{HashMap, HashSet};

use serde_json::Value;
use table::{Row, each_row, unwrapped, whole};

use super::{Bus, Grid};
use crate::formats::Decoded;
use crate::formats::error::{Result, refuse};
use crate::formats::json_value::{Json, Object};

/// Each table of branches, with the columns of its ends and the `et` of its switches.
const BRANCHES: &[(&str, &[&str], &str)] = &[
    ("line", &["from_bus", "to_bus"], "l"),
    ("trafo", &["hv_bus", "lv_bus"], "t"),
    ("trafo3w", &["hv_bus", "mv_bus", "lv_bus"], "t3"),
    ("impedance", &["from_bus", "to_bus"], ""),
    ("tcsc", &["from_bus", "to_bus"], ""),
];
const LOADS: &[&str] = &["load", "asymmetric_load", "motor", "storage", "ward", "xward"];
const GENERATORS: &[&str] = &["gen", "sgen", "asymmetric_sgen", "ext_grid"];
const CONVERTERS: &[&str] =
    &["svc", "ssc", "vsc", "b2b_vsc", "bi_vsc", "vsc_stacked", "vsc_bipolar"];

#[derive(Default)]
struct Network {
    grid: Grid,
    /// The buses out of service, which are no vertices.
    dead: HashSet<usize>,
    /// For each `et` and element, the buses at which a switch is open.
    open: HashMap<(String, usize), Vec<usize>>,
}

impl Network {
    fn buses(&mut self, net: &Object) -> Result<()> {
        let (mut all_numbers, mut all_same) = (true, true);
        each_row(net, "bus", |row| {
            let index = whole(row.index, "index")?;
            let name =
                row.get("name").and_then(|name| name.to_string().trim_matches('"').parse().ok());
            all_numbers &= name.is_some();
            all_same &= name == Some(index);

            if self.dead.contains(&index) {
                refuse!("bus {index} is declared twice");
            }
            if row.flag("in_service")? || self.grid.buses.contains_key(&index) {
                self.grid.declare(index, false)?;
                self.grid.positions.extend(row.point().map(|point| (index, point)));
            } else {
                self.dead.insert(index);
            }
            Ok(())
        })?;

        self.grid.note("left out the buses out of service", self.dead.len());
        if all_numbers && !all_same {
            let note = "numbered the buses by their index, which differs from their `name`";
            self.grid.builder.notes.push(note.into());
        }
        Ok(())
    }

    fn join(&mut self, mut ends: Vec<(usize, bool)>) -> Result<()> {
        ends.retain(|(bus, _)| !self.dead.contains(bus));
        self.grid.join(&ends)
    }

    fn switch(&mut self, row: &Row) -> Result<()> {
        let (bus, element, is_closed) =
            (row.number("bus")?, row.number("element")?, row.flag("closed")?);
        match row.get("et").and_then(Value::as_str) {
            Some("b") => self.join(vec![(bus, is_closed), (element, is_closed)])?,
            Some("l" | "t" | "t3") if is_closed => {}
            Some(kind @ ("l" | "t" | "t3")) => {
                self.open.entry((kind.into(), element)).or_default().push(bus);
            }
            _ => refuse!("expected b, l, t or t3 as `et`"),
        }
        Ok(())
    }

    fn branch(&mut self, row: &Row, columns: &[&str], kind: &str) -> Result<()> {
        let open = self.open.get(&(kind.into(), whole(row.index, "index")?));
        let in_service = row.flag("in_service")?;
        let end = |column: &&str| {
            let bus = row.number(column)?;
            let is_cut = open.is_some_and(|open| columns.len() == 2 || open.contains(&bus));
            Ok((bus, in_service && !is_cut))
        };
        let ends = columns.iter().map(end).collect::<Result<_>>()?;
        self.join(ends)
    }

    fn attach(&mut self, row: &Row, column: &str, mark: impl Fn(&mut Bus)) -> Result<()> {
        let bus = row.number(column)?;
        if row.flag("in_service")? && !self.dead.contains(&bus) {
            mark(self.grid.bus(bus)?);
        }
        Ok(())
    }
}

pub(in crate::formats) fn is_signature(document: &Object) -> bool {
    let is_object = |key| document.get(key).is_some_and(Json::is_object);
    document.get("_class").is_some_and(|class| class.text() == "\"pandapowerNet\"")
        || ["bus", "line", "trafo", "ext_grid"].into_iter().all(is_object)
}

pub(in crate::formats) fn read(document: Json) -> Result<Decoded> {
    // Some versions put the whole network into a string too.
    if let Some(text) = unwrapped(document)?.string()? {
        return read_tables(Json::parse(&text)?).map_err(|error| document.locate(error));
    }
    read_tables(unwrapped(document)?)
}

fn read_tables(net: Json) -> Result<Decoded> {
    let Some(net) = net.object()?.filter(|net| net.get("bus").is_some()) else {
        return Err(net.error("there is no table `bus`, so this is no network of pandapower"));
    };
    let mut network = Network::default();
    network.buses(&net)?;

    // Before version 3, coordinates had a table of their own. A picture can do without them.
    let _ = each_row(&net, "bus_geodata", |row| {
        let point = row.get("x").and_then(Value::as_f64).zip(row.get("y").and_then(Value::as_f64));
        network.grid.positions.extend(whole(row.index, "index").ok().zip(point));
        Ok(())
    });

    each_row(&net, "switch", |row| network.switch(row))?;
    for (name, columns, kind) in BRANCHES {
        each_row(&net, name, |row| network.branch(row, columns, kind))?;
    }

    for name in LOADS {
        each_row(&net, name, |row| {
            network.attach(row, "bus", |bus| bus.has_load |= !row.is_idle())
        })?;
    }
    for name in GENERATORS {
        each_row(&net, name, |row| network.attach(row, "bus", |bus| bus.has_generator = true))?;
    }
    for name in CONVERTERS {
        each_row(&net, name, |row| network.attach(row, "bus", |bus| bus.has_converter = true))?;
    }
    each_row(&net, "dcline", |row| {
        network.grid.dc_lines += 1;
        network.attach(row, "from_bus", |bus| bus.has_converter = true)?;
        network.attach(row, "to_bus", |bus| bus.has_converter = true)
    })?;
    network.grid.finish()
}
