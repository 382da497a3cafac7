//! Random graphs in every spelling come back as themselves, or are refused. Where a refusal names
//! flags, one of them gives the graph. A spelling that is ordinary is not refused.

use fastrand::Rng;
use zeroforce::Graph;

use crate::support::{assert_none, hints, read, shape, shapes};

#[rustfmt::skip]
const NAMES: [&str; 14] = [
    "Ann", "Bob", "Cy", "Dan", "Eric", "Fay", "Gus", "Hal", "Ivy", "Jo", "Kim", "Lea", "Max", "Zoë",
];

/// How a graph is written. In `row`, `U` and `V` are an edge's ends, or a vertex and its list, or
/// `V` is a row of the matrix. `I` and `J` count the rows from 0 and from 1, and `W` is a weight.
/// In `top`, `N` and `M` are the counts. Each of these follows a `$`.
struct Spelling {
    top: &'static str,
    row: &'static str,
    between: &'static str,
    bottom: &'static str,
    rows: Rows,
    /// What the spelling can do, as letters: `n` takes names, `i` keeps isolated vertices, `0` and
    /// `1` count only from there, and `?` may be refused however large the graph is.
    traits: &'static str,
}

#[derive(Clone, Copy)]
enum Rows {
    Edges,
    Lists(&'static str),
    Matrix(&'static str),
}
use Rows::*;

const fn spelling(parts: [&'static str; 4], rows: Rows, traits: &'static str) -> Spelling {
    Spelling { top: parts[0], row: parts[1], between: parts[2], bottom: parts[3], rows, traits }
}

#[rustfmt::skip]
const SPELLINGS: &[Spelling] = &[
    spelling(["", "$U $V", "\n", "\n"], Edges, "n"),
    spelling(["", "$U,$V", "\n", "\n"], Edges, "n"),
    spelling(["", "$U\t$V\t$W.5", "\n", "\n"], Edges, "n"),
    spelling(["", "$U $V $W", "\n", "\n"], Edges, "n?"),
    spelling(["", "$U $V {}", "\n", "\n"], Edges, "n"),
    spelling(["", "$U -- $V", "\n", "\n"], Edges, "n"),
    spelling(["", "$U $V;", "\n", "\n"], Edges, "n"),
    spelling(["", "$I,$U,$V", "\n", "\n"], Edges, "n?"),
    spelling(["", "L$J $U $V 0.1", "\n", "\n"], Edges, "n?"),
    spelling(["source,target\n", "$U,$V", "\n", "\n"], Edges, "n"),
    spelling(["Roads\n\nFrom;To;Km\n", "$U;$V;$W,5", "\n", "\n;;\n"], Edges, "n"),
    spelling(["u,v\n", "$U,$V", "\n", "\n"], Edges, "n"),
    spelling(["who,whom\n", "$U,$V", "\n", "\n"], Edges, "n?"),
    spelling(["no,who,whom\n", "$J,$U,$V", "\n", "\n"], Edges, "n?"),
    spelling([",0,1\n", "$I,$U,$V", "\n", "\n"], Edges, "n"),
    spelling([",source,target,weight\n", "$I,$U,$V,$W", "\n", "\n"], Edges, "n"),
    spelling(["\"\",\"V1\",\"V2\"\n", "\"$J\",$U,$V", "\n", "\n"], Edges, "n"),
    spelling(["\"V1\" \"V2\"\n", "\"$J\" $U $V", "\n", "\n"], Edges, "n"),
    spelling(["from\tto\n", "$J\t$U\t$V", "\n", "\n"], Edges, "n"),
    spelling(["   source  target\n", "$I   $U   $V", "\n", "\n"], Edges, "n"),
    spelling(["name,bus0,bus1,x\n", "L$I,$U,$V,0.1", "\n", "\n"], Edges, "n"),
    spelling(["Line,Bus 1,Bus 2,R\n", "$J,$U,$V,0.1", "\n", "\n"], Edges, "n"),
    spelling(["Line From Bus To Bus R X\n", "$J $U $V 0.1 0.3", "\n", "\n"], Edges, "n"),
    spelling([",name,hv_bus,lv_bus,in_service\n", "$I,,$U,$V,True", "\n", "\n"], Edges, "n"),
    spelling(["$N $M\n", "$U $V", "\n", "\n"], Edges, "i0"),
    spelling(["$N\n$M\n", "$U $V", "\n", "\n"], Edges, "i0"),
    spelling(["\nGraph 1, order $N.\n$N $M\n", "$U $V", "  ", "\n"], Edges, "i0"),
    spelling(["[", "($U, $V)", ", ", "]"], Edges, ""),
    spelling(["[", "('$U', '$V', None)", ",\n ", "]\n"], Edges, "n"),
    spelling(["EdgeDataView([", "('$U', '$V', {'weight': $W})", ", ", "])"], Edges, "n"),
    spelling(["[", "[$U, $V]", ", ", "]"], Edges, ""),
    spelling(["[", "[$U $V]", "\n ", "]"], Edges, ""),
    spelling(["{", "{$U, $V}", ", ", "}"], Edges, "n"),
    spelling(["", "[$U, $V]", "\n", "\n"], Edges, "n"),
    spelling(["", "($U,$V)", " ", "\n"], Edges, "n"),
    spelling(["", "$U-$V", "\n", "\n"], Edges, "n"),
    spelling(["", "$U-$V", ", ", "\n"], Edges, "n"),
    spelling(["{", "$U <-> $V", ", ", "}"], Edges, "n"),
    spelling(["Graph[{", "UndirectedEdge[$U, $V]", ", ", "}]"], Edges, "n"),
    spelling(["E = [", "$U $V", "; ", "];"], Edges, ""),
    spelling(["     [,1] [,2]\n", "[$J,] $U $V", "\n", "\n"], Edges, ""),
    spelling(["", "$U: $V", "\n", "\n"], Lists(" "), "ni"),
    spelling(["", "$U: $V", "\n", "\n"], Lists(", "), "ni"),
    spelling(["", "$U: $V", "\n", "\n\nAcyclic: No\nNumber of Vertices: $N\n"], Lists(" "), "i1"),
    spelling(["\nGraph 1, order $N.\n", "  $U : $V;", "\n", "\n"], Lists(" "), "i"),
    spelling(["", "$U $V", "\n", "\n"], Lists(" "), "ni"),
    spelling(["#x\n# GMT now\n# \n", "$U,$V", "\n", "\n"], Lists(","), "ni"),
    spelling(["{", "$U: [$V]", ", ", "}"], Lists(", "), "ni"),
    spelling(["Graph({", "$U: {$V}", ",\n", "})"], Lists(", "), "ni"),
    spelling(["[", "[$V]", ", ", "]"], Lists(", "), "i0"),
    spelling(["", "$V", "\n", "\n"], Matrix(" "), "i0"),
    spelling(["", "$V", "\n", "\n"], Matrix(","), "i0"),
    spelling(["", "$V", "\n", "\n"], Matrix(""), "i0"),
    spelling(["", "$V;", "\n", "\n"], Matrix(" "), "i0"),
    spelling(["", "[$V]", "\n", "\n"], Matrix(" "), "i0"),
    spelling(["[", "[$V]", ", ", "]"], Matrix(", "), "i0"),
    spelling(["[", "[$V.]", "\n ", "]"], Matrix(". "), "i0"),
    spelling(["{", "{$V}", ", ", "}"], Matrix(", "), "i0"),
    spelling(["A = [", "$V", ";\n", "];"], Matrix(", "), "i0"),
    spelling(["", "[$J,] $V", "\n", "\n"], Matrix(" "), "i1"),
];

impl Spelling {
    fn graph(&self, rng: &mut Rng) -> Graph {
        let (order, density) = (rng.usize(3..=NAMES.len()), rng.f64().powi(2));
        let pairs = (0..order).flat_map(|u| (u + 1..order).map(move |v| (u, v)));
        let mut edges = Vec::from_iter(pairs.filter(|_| rng.f64() < density));
        edges.push((0, rng.usize(1..order)));
        if !self.traits.contains('i') || rng.bool() {
            edges.extend((1..order).map(|v| (rng.usize(..v), v)));
        }

        let style = match self.traits {
            traits if traits.contains('0') => 0,
            traits if traits.contains('1') => 1,
            traits => rng.u8(..if traits.contains('n') { 4 } else { 2 }),
        };
        let label = |v: usize| match style {
            0 => v.to_string(),
            1 => (v + 1).to_string(),
            2 => format!("v{v}"),
            _ => NAMES[v].into(),
        };
        Graph::from_edges(order, edges).unwrap().with_labels((0..order).map(label)).unwrap()
    }

    fn write(&self, graph: &Graph, rng: &mut Rng) -> String {
        let label = |v| graph.label(v).into_owned();
        let entry = |u, v| if graph.neighbours(u).contains(&v) { "1" } else { "0" };
        let row = |u| match self.rows {
            Lists(gap) => Vec::from_iter(graph.neighbours(u).iter().map(|&v| label(v))).join(gap),
            Matrix(gap) => Vec::from_iter(graph.vertices().map(|v| entry(u, v))).join(gap),
            Edges => unreachable!(),
        };
        let mut rows = match self.rows {
            Edges => Vec::from_iter(graph.edges().map(|(u, v)| (label(u), label(v)))),
            _ => Vec::from_iter(graph.vertices().map(|u| (label(u), row(u)))),
        };
        if matches!(self.rows, Edges) && rng.bool() {
            rng.shuffle(&mut rows);
        }

        let rows = rows.iter().enumerate().map(|(index, (u, v))| {
            let row =
                self.row.replace("$I", &index.to_string()).replace("$J", &(index + 1).to_string());
            row.replace("$W", &rng.u8(1..10).to_string()).replace("$U", u).replace("$V", v)
        });
        let text = [self.top, &Vec::from_iter(rows).join(self.between), self.bottom].concat();
        text.replace("$N", &graph.order().to_string()).replace("$M", &graph.size().to_string())
    }

    fn fault(&self, rng: &mut Rng) -> Option<String> {
        let graph = self.graph(rng);
        let text = self.write(&graph, rng);
        let read = |flags: &str| read("a", &text, flags).map(|graphs| shapes(&graphs));

        let outcome = read("");
        let is_right = match &outcome {
            Ok(found) => *found == shape(&graph),
            // More than two labels and a weight need `--ends`, whose columns only the user knows.
            Err(message) if message.contains("at most a weight") => {
                read("--ends 2,3").is_ok_and(|found| found == shape(&graph))
            }
            Err(message) if message.contains("a square of numbers") => graph.size() == 3,
            Err(_) if graph.size() > graph.order() + 2 && !self.traits.contains('?') => false,
            Err(message) => {
                let followed = Vec::from_iter(hints(message).iter().flat_map(|flag| read(flag)));
                followed.is_empty() || followed.contains(&shape(&graph))
            }
        };
        (!is_right).then(|| format!("{text:?} gave {outcome:?}"))
    }
}

#[test]
fn every_spelling_gives_the_graph_or_a_refusal() {
    let mut rng = Rng::with_seed(1);
    let faults = SPELLINGS.iter().flat_map(|spelling| {
        Vec::from_iter((0..200).filter_map(|_| spelling.fault(&mut rng)).take(2))
    });
    assert_none(faults);
}
