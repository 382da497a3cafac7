//! Seeded random grids, written in each format and revision, come back with their buses.

use fastrand::Rng;
use serde_json::{Value, json};
use zeroforce::Graph;

use crate::support::{buses, read, shape};

struct Bus {
    number: usize,
    /// The status of its load and of its generator, if it has them.
    load: Option<bool>,
    generator: Option<bool>,
}

/// Two or three buses, each with whether its winding is in service. At most one is out, or all.
type Branch = Vec<(usize, bool)>;

struct Grid {
    buses: Vec<Bus>,
    lines: Vec<Branch>,
    transformers: Vec<Branch>,
}

fn is_live(branch: &Branch) -> bool {
    branch.iter().any(|end| end.1)
}

fn has_star(branch: &Branch) -> bool {
    branch.iter().filter(|end| end.1).count() == 3
}

impl Grid {
    fn random(rng: &mut Rng) -> Self {
        let order = rng.usize(3..12);
        let mut numbers = rng.choose_multiple(1..9999, order);
        rng.shuffle(&mut numbers);
        let mut status = || rng.bool().then(|| rng.u8(..4) > 0);
        let buses = numbers
            .iter()
            .map(|&number| Bus { number, load: status(), generator: status() })
            .collect();

        let mut branches = |most_ends: usize| {
            let count = rng.usize(..numbers.len());
            let branch = |_| {
                rng.shuffle(&mut numbers);
                let (ends, in_service, out) =
                    (rng.usize(2..=most_ends), rng.u8(..4) > 0, rng.usize(..6));
                (0..ends).map(|i| (numbers[i], in_service && (ends == 2 || i != out))).collect()
            };
            (0..count).map(branch).collect()
        };
        Self { buses, lines: branches(2), transformers: branches(3) }
    }

    fn edges(&self) -> Vec<(usize, usize)> {
        let mut edges = Vec::new();
        for branch in self.lines.iter().chain(&self.transformers).filter(|b| !has_star(b)) {
            let live: Vec<_> = branch.iter().filter(|end| end.1).map(|end| end.0).collect();
            edges.extend(
                live.iter()
                    .flat_map(|&u| live.iter().filter(move |&&v| u < v).map(move |&v| (u, v))),
            );
        }
        edges
    }

    /// The transformers that have three windings in service.
    fn stars(&self) -> impl Iterator<Item = &Branch> {
        self.transformers.iter().filter(|branch| has_star(branch))
    }

    fn expected(&self) -> (String, Option<String>) {
        let place = |number| self.buses.iter().position(|bus| bus.number == number).unwrap();
        let mut edges = Vec::from_iter(self.edges().into_iter().map(|(u, v)| (place(u), place(v))));
        let mut labels = Vec::from_iter(self.buses.iter().map(|bus| bus.number.to_string()));
        let mark = |status: Option<bool>, mark| if status.is_some() { mark } else { "" };
        let describe = |bus: &Bus| {
            format!("{}{}{}", bus.number, mark(bus.load, "L"), mark(bus.generator, "G"))
        };
        let mut described = Vec::from_iter(self.buses.iter().map(describe));

        for star in self.stars() {
            let label = format!("star:{}-{}-{}", star[0].0, star[1].0, star[2].0);
            let earlier = labels.iter().filter(|own| own.starts_with(&label)).count();
            let label = if earlier == 0 { label } else { format!("{label}:{}", earlier + 1) };
            edges.extend(star.iter().map(|end| (place(end.0), labels.len())));
            described.push(label.clone());
            labels.push(label);
        }
        let graph = Graph::from_edges(labels.len(), edges).unwrap().with_labels(labels).unwrap();
        (shape(&graph), Some(described.join(" ")))
    }

    fn rows(&self, write: impl Fn(&Bus) -> Option<String>) -> String {
        self.buses.iter().filter_map(write).collect()
    }

    fn psse(&self, revision: usize, rng: &mut Rng) -> String {
        let generator =
            format!("5,0,9,-9,1,0,{}100,0,1,0,0,1", if revision >= 35 { "0," } else { "" });
        let ratings = if revision >= 34 { "'L',1,1,1,1,1,1,1,1,1,1,1,1" } else { "1,1,1" };
        let line = |b: &Branch| {
            format!(
                "{},-{},'1',0,0.1,0,{ratings},0,0,0,0,{},1\n",
                b[0].0,
                b[1].0,
                u8::from(is_live(b))
            )
        };
        let transformer = |b: &Branch| {
            let out = b.iter().position(|end| !end.1);
            let status = if is_live(b) { out.map_or(1, |winding| [4, 2, 3][winding]) } else { 0 };
            let (third, windings) = (b.get(2).map_or(0, |end| end.0), "1.0,0\n".repeat(b.len()));
            format!(
                "{},{},{third},'1',1,1,1,0,0,2,'T 1',{status}\n0,0.1,100\n{windings}",
                b[0].0, b[1].0
            )
        };

        let sections = [
            ("SYSTEM-WIDE", revision >= 35, "GENERAL,THRSHZ=0.1\n".into()),
            ("BUS", true, self.rows(|bus| Some(format!("{},'B /{0}',110.0,1\n", bus.number)))),
            (
                "LOAD",
                true,
                self.rows(|bus| {
                    Some(format!("{},'1',{},1,1,2,1\n", bus.number, u8::from(bus.load?)))
                }),
            ),
            ("FIXED SHUNT", revision >= 31, format!("{},'1',1,0,5\n", self.buses[0].number)),
            (
                "GENERATOR",
                true,
                self.rows(|bus| {
                    Some(format!(
                        "{},'1',{generator},{},100\n",
                        bus.number,
                        u8::from(bus.generator?)
                    ))
                }),
            ),
            ("BRANCH", true, self.lines.iter().map(line).collect()),
            ("SYSTEM SWITCHING DEVICE", revision >= 34, String::new()),
            ("TRANSFORMER", true, self.transformers.iter().map(transformer).collect()),
        ];

        let has_comments = rng.bool();
        let mut text = format!("0,100.0,{revision}\n{}\n\n", ["", "A title"][rng.usize(..2)]);
        for (name, _, rows) in sections.iter().filter(|section| section.1) {
            let comment =
                if has_comments { format!(" / END OF {name} DATA") } else { String::new() };
            text += &format!("{rows}0{comment}\n");
        }
        text.replace(',', [",", " , ", " "][rng.usize(..3)]) + ["", "Q\n"][rng.usize(..2)]
    }

    fn cdf(&self, is_aligned: bool) -> String {
        let cards = self.rows(|bus| {
            let load = if bus.load.is_some() { 21.7 } else { 0.0 };
            let kind = if bus.generator.is_some() { 2 } else { 0 };
            let values =
                format!("{kind:2} 1.045 -14.98{load:9.1}      0.0      0.0     0.0   132.0");
            Some(format!("{:4} Bus 2 1.0 33  1  1 {values}\n", bus.number))
        });
        let branches: String =
            self.edges().iter().map(|(u, v)| format!("{u:4} {v:4}  1  1 1 0  0.01\n")).collect();
        let text = format!(
            "Title\nBUS DATA FOLLOWS\n{cards}-999\nBRANCH DATA FOLLOWS\n{branches}-999\nEND OF DATA\n"
        );
        if is_aligned { text } else { text.replace("  ", " ") }
    }

    fn matpower(&self) -> String {
        let buses = self
            .rows(|bus| Some(format!("{} 1 0 {};\n", bus.number, u8::from(bus.load.is_some()))));
        let generators = self.rows(|bus| {
            Some(format!("{} 0 0 0 0 1 100 {};\n", bus.number, u8::from(bus.generator?)))
        });
        let branches: String = self.edges().iter().map(|(u, v)| format!("{u} {v};\n")).collect();
        format!(
            "mpc.bus = [\n{buses}];\nmpc.gen = [\n{generators}];\nmpc.branch = [\n{branches}];\n"
        )
    }

    fn pandapower(&self) -> String {
        let indexed = |columns: &str, index: Vec<usize>, data: Vec<Value>| {
            let columns = Vec::from_iter(columns.split(' '));
            let inside = json!({ "columns": columns, "index": index, "data": data });
            json!({ "_class": "DataFrame", "_object": inside.to_string() })
        };
        let table = |columns, data: Vec<Value>| indexed(columns, (0..data.len()).collect(), data);
        let attached = |status: fn(&Bus) -> Option<bool>| {
            let rows =
                self.buses.iter().filter_map(|bus| Some(json!([bus.number, 1.5, status(bus)?])));
            table("bus p_mw in_service", rows.collect())
        };
        let row =
            |b: &Branch| b.iter().map(|end| json!(end.0)).chain([json!(is_live(b))]).collect();
        let windings = |count| self.transformers.iter().filter(move |b| b.len() == count);
        let switches = windings(3).enumerate().flat_map(|(index, branch)| {
            branch.iter().map(move |&(bus, is_closed)| json!([bus, index, "t3", is_closed]))
        });

        let numbers = self.buses.iter().map(|bus| bus.number).collect();
        let tables = json!({
            "bus": indexed("in_service", numbers, vec![json!([true]); self.buses.len()]),
            "load": attached(|bus| bus.load),
            "gen": attached(|bus| bus.generator),
            "line": table("from_bus to_bus in_service", self.lines.iter().map(row).collect()),
            "trafo": table("hv_bus lv_bus in_service", windings(2).map(row).collect()),
            "trafo3w": table("hv_bus mv_bus lv_bus in_service", windings(3).map(row).collect()),
            "switch": table("bus element et closed", switches.collect()),
        });
        json!({ "_class": "pandapowerNet", "_object": tables }).to_string()
    }
}

#[test]
fn every_spelling_of_a_random_grid_reads_back() {
    let mut rng = Rng::with_seed(13);
    for _ in 0..200 {
        let grid = Grid::random(&mut rng);
        let mut texts = vec![grid.pandapower()];
        if grid.stars().next().is_none() {
            texts.extend([grid.cdf(true), grid.cdf(false), grid.matpower()]);
        }
        texts.extend((30..=35).map(|revision| grid.psse(revision, &mut rng)));

        for text in texts {
            let decoded = read("a", &text).unwrap_or_else(|error| panic!("{error} in\n{text}"));
            assert_eq!((shape(&decoded.graph), buses(&decoded)), grid.expected(), "{text}");
        }
    }
}
