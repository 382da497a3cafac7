//! What small files mean, and which are refused.

use crate::programs::zf;
use crate::support::{buses, read, read_all, shape};

/// The name, the content, the graph, and a part of a note that must be given.
#[rustfmt::skip]
const READABLE: &[(&str, &str, &str, &str)] = &[
    ("a", "<gexf><graph mode='dynamic' defaultedgetype='directed'><edges><edge source='0' target='1'/></edges><nodes><node id='0' label='a'><nodes><node id='1' label='b'/></nodes></node></nodes></graph></gexf>", "a-b", "all times"),
    ("a", "<gexf><graph><nodes><node id='0' label='a'/><node id='1' label='a'/></nodes></graph></gexf>", "0 1", "by id"),
    ("a", "<graphml><graph><node id='g' yfiles.foldertype='group'><graph><node id='a'/></graph></node><edge source='a' target='g'/></graph></graphml>", "a-g", ""),
    ("a.graphml", "My graph\n<graphml><graph><node id='a'/></graph></graphml>\n", "a", ""),
    ("a", "graph [ node [ label \"a\" ] node [ label \"b\" ] node [ label \"c\" ] edge [ source \"a\" target \"b\" ] ]", "a-b c", ""),
    ("a", "graph [ edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]", "1-2 2-3", ""),
    ("a", "graph [ node [ id 0 label \"box\" isGroup 1 ] node [ id 1 label \"a\" gid 0 ] ] Version 1.5", "a", "groups"),
    ("a", "%%MatrixMarket matrix coordinate pattern general\n% 4 4 2\n2 1\n3 2\n", "1-2 2-3 4", ""),
    ("a", "%%MatrixMarket matrix coordinate real general\n%% 2 4 4\n2 2 5\n3 2 1\n", "1 2-3 4", ""),
    ("a", "%%MatrixMarket matrix coordinate real general\n% 9 9 2\n3 3 1\n3 2 1\n", "1 2-3", ""),
    ("a", "% sym unweighted\n% 2 4 4\n1 2\n2 4\n", "1-2 2-4 3", ""),
    ("a", "% asym positive\n10\t20\t3\t1200000000\n20\t10\t1\t1200000001\n", "10-20", "weights"),
    ("a", "% bip unweighted\n1 1\n3 1\n", "L1-R1 L3-R1", "two sides"),
    ("a", "% bip positive\n% 3 2 1\n1 1 3\n", "L1-R1 L2", ""),
    ("a", r#"{"n": 4, "edges": [[0, 1], [1, 2]]}"#, "0-1 1-2 3", ""),
    ("a", r#"{"vertices": 3, "edges": [[1, 3]]}"#, "1-3 2", ""),
    ("a", r#"{"n": 2, "edges": [["a", "b"]]}"#, "a-b", ""),
    ("a", r#"{"0": [1, 2], "1": [2]}"#, "0-1 0-2 1-2", ""),
    ("a", r#"{"a": {"b": 2, "c": 0}, "b": {"a": 2}, "c": {}}"#, "a-b c", "weights"),
    ("a", r#"{"source": {"0": 5, "1": 6}, "target": {"0": 6, "1": 7}}"#, "5-6 6-7", ""),
    ("a", r#"{"source": ["target"], "target": ["source"]}"#, "source-target", ""),
    ("a", r#"{"graph": {"nodes": {"a": {}, "b": {}, "c": {}}, "edges": [{"source": "a", "target": "b"}]}}"#, "a-b c", ""),
    ("a", r#"[{"data": {"id": "7", "name": "a"}}, {"data": {"source": "7", "target": "8"}}, {"data": {"id": "8", "name": "b"}}]"#, "a-b", ""),
    ("a", r#"{"nodes": [{"key": "a"}, {"key": "b"}], "edges": [{"key": "e", "source": "a", "target": "b"}]}"#, "a-b", ""),
    ("a", r#"{"nodes": [{"id": [0, 1]}, {"id": [1, 1]}], "adjacency": [[{"id": [1, 1]}], [{"id": [0, 1]}]]}"#, "(0, 1)-(1, 1)", ""),
    ("a", r#"{"bus": {"in_service": {"0": true, "10": true, "2": false}}, "line": {"from_bus": {"0": 0}, "to_bus": {"0": 10}}, "trafo": {}, "ext_grid": {}}"#, "0-10", "dead buses"),
    ("a", "```json\n{\"edges\": [[1, 2.0], [2, 3.0]]}\n```\n", "1-2 2-3", ""),
    ("a", r#"{"multigraph": false, "nodes": [{"name": 2}, {"name": 0}, {"name": 1}], "links": [{"source": 0, "target": 1}]}"#, "0-1 2", ""),
    ("a", r#"{"nodes": [{"name": 1}, {"name": 2}, {"name": 3}], "links": [{"source": 0, "target": 1}]}"#, "1-2 3", ""),
    ("a", "*Vertices 3 1\n*Matrix\n1 0\n", "1-2 3", ""),
    ("a", "*vertices 3\n1 a\n*arcs\n1 2\n", "1-2 3", "by number"),
    ("a", "digraph{a->{b c};d,e->a}", "a-b a-c a-d a-e", ""),
    ("a", "graph { 1 -- -2.5; graphs -- nodes }", "-2.5-1 graphs-nodes", ""),
    ("a", "graph theory {}\ntheory proof {}\n", "graph-theory proof-theory", ""),
    ("a", "1 New York\n2 Rome\n3 Oslo\n#\n1 2 by air\n", "New York-Rome Oslo", ""),
    ("a", "1 2\n2 3\n#\n3 4\n", "1-2 2-3 3-4", ""),
    ("a", "a pp b c\nd\n", "a-b a-c d", ""),
    ("a", "# a\nb\nc\n# b\nc\n# d\n", "a-b a-c b-c d", ""),
    ("a", "# 3\n# 2\n10 20\n20 30\n", "10-20 20-30", ""),
    ("a", "# roads\n1 2\n# rails\n2 3\n", "1-2 2-3", ""),
    ("a", "# name: A\n# type: bool matrix\n# ndims: 2\n 3 3\n0\n1\n0\n1\n0\n0\n0\n0\n0\n", "0-1 2", ""),
    ("a", "# name: E\n# type: matrix\n# rows: 3\n# columns: 2\n 1 2\n 2 3\n 3 4\n", "1-2 2-3 3-4", ""),
    ("a.raw", "1 2\n2 3\n", "1-2 2-3", ""),
    ("a", "0,100,34\nt\nt\n1,'A',1,4\n2,'B',1\n0 / END OF BUS DATA, BEGIN BRANCH DATA\n1,2,'1',0,1\nQ\nmore\n", "2", "follows `Q`"),
    ("a", "BUS DATA FOLLOWS 57 ITEMS\n1 A\n2 B\n-999 1\nBRANCH DATA FOLLOWS\n1 2\n-999\n", "1-2", "says 57 items"),
];

/// The name, the content, and a part of the message.
#[rustfmt::skip]
const REFUSED: &[(&str, &str, &str)] = &[
    ("a", r#"[{"from": 1, "to": 2, "status": "on"}, {"from": 2, "to": 3, "status": "off"}]"#, "out of service"),
    ("a", r#"{"from": {"0": 1, "1": 2}, "to": {"0": 2, "1": 3}, "in_service": {"0": true, "1": false}}"#, "out of service"),
    ("a", "<gexf><graph><nodes><node id='a'/></nodes><edges>\n<edge source='a' target='b'/></edges></graph></gexf>", "a: line 2: an edge ends at `b`"),
    ("a", "<gexf><graph>\n<node id='a'/></graph></gexf>", "line 2: this node is not in"),
    ("a", "<graphml><graph><nodes>\n<node id='a'/></nodes></graph></graphml>", "line 2: this node is not directly"),
    ("a", "<graphml><graph><locator/></graph></graphml>", "another file"),
    ("a", "<graphml><graph/></graphml>\na b\n", "line 2: `a b` comes after"),
    ("a", "<?xml version='1.0'?>\n<rss> a b\n</rss>", "XML with the root `rss`"),
    ("a", "<!DOCTYPE html>\n<html lang=en>\n", "HTML"),
    ("a", "graph [ node [ id 1 ] node [ id 2 ] ]\nedge [ source 1 target 2 ]", "line 2: this is outside any graph"),
    ("a", "graph [ node [ id 1 ] ]\n1 2\n", "line 2: `1` is outside"),
    ("a", "graph [ node [ label \"a\" ] node [ label \"b\" ] edge [ source 0 target 1 ] ]", "ends at `0`"),
    ("a", "%%MatrixMarket matrix coordinate pattern general\n% 4 4 3\n2 1\n3 2\n", "line 2: the header says 3 entries"),
    ("a", "%%MatrixMarket matrix coordinate real general\n% 3 3 2\n3 3 2\n", "line 3: the header says 2 entries"),
    ("a", "p edge 3 1\ne 1 2 e 2 3\n", "line 2: there are several edges"),
    ("a", "% sym unweighted\n% 3 3 3\n1 2\n", "line 2: the header says 3 edges"),
    ("a", "% bip unweighted\n% 1 3 2\n1 3\n", "line 3: vertex 3 is out of range"),
    ("a", "% sym dynamic\n1 2 1 5\n1 2 -1 6\n", "removes edges"),
    ("a", "% bip unweighted\n% 0 9000000 9000000\n", "no graph"),
    ("a", "{\"nodes\": [1],\n\"links\": [{\"source\": 1, \"target\": 2}]}", "line 2: an edge ends at `2`"),
    ("a", "{\"edges\": [[1, 2]],\n\"links\": [[2, 3]]}", "line 2: there is `links` as well"),
    ("a", r#"{"nodes": [0, 1], "adjacency": [[1]]}"#, "1 lists for 2 nodes"),
    ("a", r#"{"nodes": [0, 1, 2], "adjacency": [[0, 1, 0], [1, 0, 1], [0, 1, 0]]}"#, "twice"),
    ("a", r#"{"name": "app", "version": "1.0"}"#, "a graph in JSON has"),
    ("a", r#"{"name": ["ann", "bob"], "age": [30, 40]}"#, "no key is the neighbour"),
    ("a", r#"{"0": [0, 1, 0], "1": [1, 0, 1], "2": [0, 1, 0]}"#, "listed twice"),
    ("a", r#"{"0": {"0": 1, "1": 2, "2": 3}, "1": {"0": 2, "1": 3, "2": 4}}"#, "not among the keys"),
    ("a", r#"{"nodes": [{"name": 2}, {"name": 0}, {"name": 1}], "links": [{"source": 0, "target": 1}]}"#, "name or its place"),
    ("a", r#"{"edges": [[0, 1, 0], [1, 0, 1], [0, 1, 0]]}"#, "rows of a matrix"),
    ("a", r#"{"scripts": {"build": {}}, "build": {"target": {}}}"#, "not among the keys"),
    ("a", r#"{"network": {"caseid": {"fields": []}}}"#, "rawx"),
    ("a", "{\"_class\": \"pandapowerNet\", \"_object\": {\"bus\": {\"columns\": [], \"index\": [0], \"data\": [[]]},\n\"line\": {\"columns\": [\"from_bus\", \"to_bus\"], \"index\": [4], \"data\": [[0, 1]]}}}", "line 2: bus 1 is not among the buses (in row 4 of `line`)"),
    ("a", "*Vertices 2\n*Edges\n1 3\n", "line 3: vertex 3 is out of range"),
    ("a", "*Vertices 2\n1\n1\n", "line 3: vertex 1 is declared twice"),
    ("a", "*Vertices 2\n1 a\n2 b\n", "cut short"),
    ("a", "*Vertices 2\n*Matrix\n0 1\n", "has 2 entries"),
    ("a", "*Vertices 2\n*Edges\n*Network b\n", "line 3: a second network"),
    ("a", "graph {\na -> b }", "line 2: the edges of this graph are written `--`"),
    ("a", "graph { 2a -- b }", "`2a` is no name"),
    ("a", "graph { a -- b }\nc -- d\n", "line 2: expected `graph`"),
    ("a", "1 2\n3 4\n#\n1 3\n", "use --format tgf or --format edgelist"),
    ("a", "a likes b\nb fears c\n", "use --format sif or --format edgelist"),
    ("a", "# 1\n2 5\n# 2\n3 7\n", "use --format lgl or --format edgelist"),
    ("a", "1 a\n2 b\n#\n", "use --format tgf or --format edgelist"),
    ("a", "1 a\n2 b\n#\n1 3\n", "line 4: an edge ends at `3`"),
    ("a.sif", "a b\n", "line 1: a row of SIF"),
    ("a.tgf", "1 a\n#\n1 2\n", "line 3: an edge ends at `2`"),
    ("a", "# name: A\n# type: matrix\n# rows: 1\n# columns: 2\n1 2\n# name: B\n", "line 6: Octave saved a second"),
    ("a", "# name: A\n# type: sparse matrix\n# nnz: 2\n# rows: 2\n# columns: 2\n1 2 1\n", "says 2 entries"),
    ("a", "nodedef>name VARCHAR,label VARCHAR\na,b\n", "line 1: this is GDF"),
    ("a", "DL n=3\nformat = edgelist1\ndata:\n1 2\n", "UCINET's DL"),
    ("a", "PK\x03\x04....[Content_Types].xml", "zip archive"),
    ("a", "MATLAB 5.0 MAT-file, Platform: GLNXA64\n", "MAT-file"),
    ("a", "0,100,36\nt\nt\n1,'A',1\n0\nQ\n", "line 1: PSS/E revision 36 is not read"),
    ("a", "1,100,33\nt\nt\n1,'A',1\n0\nQ\n", "only changes another case"),
    ("a", "0,100,33\nt\nt\n1,'A',1\n0\n0\n0\n0\n1,2,'1',0,1\nQ\n", "line 9: bus 2 is not among the buses"),
    ("a", "0,100,33\nt\nt\n1,'A',1\n2,'B',1\n0\n0\n0\n1,2,'1',0,1\n0\nQ\n", "line 9: expected a number in field 3"),
    ("a", "0,100,34\nt\nt\n1,'A',1\n2,'B',1\n0\n0\n0\n0\n1,2,'1',0,1,0,9,9,9,0,0,0,0,0\nQ\n", "has the name there"),
    ("a", "0,100,33\nt\nt\n1,'A',1\n2,'B',1\n0\n0\n0\n0\n0\n1,2,0,'1'\n0,1\n1\n0\nQ\n", "line 13: the record is cut short"),
    ("a", "0,100,33\nt\nt\n1,'A',1\n2,'B',1\n0\n0\n0\n0\n1,2,'1',0,1\n0\n", "add a last line `Q`"),
    ("a", "BUS DATA FOLLOWS\n1 A\n-999\nBRANCH DATA FOLLOWS\n1 2\n-999\n", "line 5: bus 2 is not among"),
    ("a", "BUS DATA FOLLOWS\n1 A\n2 B\n-999\nBRANCH DATA FOLLOWS\n1 2\n", "line 5: the file is cut short"),
    ("a", "BUS DATA FOLLOWS\n1 A\n2 B\n-999\nBRANCH DATA FOLLOWS\n-999\n1 2\n", "line 7: this card is in no section"),
];

#[test]
fn each_kind_of_file_gives_its_graph() {
    let is_wrong = |&(name, text, graph, note): &(&str, &str, &str, &str)| {
        let found = read(name, text).map(|read| (shape(&read.graph), read.notes.join("; ")));
        let is_right = found.as_ref().is_ok_and(|found| found.0 == graph && found.1.contains(note));
        (!is_right).then(|| format!("{text:?} gave {found:?}\n"))
    };
    let wrong: String = READABLE.iter().filter_map(is_wrong).collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn each_kind_of_fault_is_refused_with_its_cause() {
    let is_wrong = |&(name, text, cause): &(&str, &str, &str)| {
        let found = read(name, text).map(|read| shape(&read.graph)).map_err(|e| e.to_string());
        let is_right = found.as_ref().is_err_and(|message| message.contains(cause));
        (!is_right).then(|| format!("{text:?} gave {found:?}\n"))
    };
    let wrong: String = REFUSED.iter().filter_map(is_wrong).collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn a_file_may_hold_several_graphs() {
    for text in [
        r#"[{"edges": [[1, 2]]}, {"edges": [[3, 4]]}]"#,
        "{\"1\": [2]}\n{\"3\": [4]}\n",
        "graph { 1 -- 2 } digraph { 3 -> 4 }",
    ] {
        let shapes =
            Vec::from_iter(read_all("a", text).unwrap().iter().map(|read| shape(&read.graph)));
        assert_eq!(shapes, ["1-2", "3-4"], "{text}");
    }
}

#[test]
fn only_code_that_is_known_to_be_harmless_is_accepted() {
    let case = "mpc.bus = [1 3 0 0; 2 1 5 0];\nmpc.gen = [1 0 0 0 0 1 9 1];\nmpc.branch = [1 2];\n";
    for (code, is_harmless) in [
        ("", true),
        ("pf = 0.85; mpc.bus(:, QD) = mpc.bus(:, PD) * sin(acos(pf));", true),
        ("mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e-3;", true),
        ("if true, k = find(isinf(mpc.gen(:, PMIN))); mpc.gen(k, PMAX) = 5; end", true),
        ("mpc.gen(1, GEN_STATUS) = 0;", true),
        ("[PQ, PV, REF, NONE, BUS_I] = idx_bus;", true),
        ("mpc.bus_name = {'it''s [1'; '50% of it'}; mpc.gencost = [2 0 0 3];", true),
        ("[PV, PQ] = idx_bus;", false),
        ("PMAX = 1; mpc.gen(1, PMAX) = 2;", false),
        ("mpc.bus(1, PD) = 5;", false),
        ("mpc.bus(2, BUS_TYPE) = 4;", false),
        ("mpc.bus(:, PD) = mpc.bus(:, PD) * 2 + 1;", false),
        ("mpc.bus(:, PD) = mpc.bus(:, PD) * 0;", false),
        ("mpc.branch(1, :) = [];", false),
        ("mpc.branch(:, 5) = [];", false),
        ("mpc.branch(1, 9:11) = 0;", false),
        ("mpc.branch(11) = 0;", false),
        ("mpc.gen = [mpc.gen; more];", false),
        ("mpc.load = [1 5 0 1];", false),
        ("mpc.('branch') = [];", false),
        ("mpc = ext2int(mpc);", false),
        ("eval('mpc.branch = []');", false),
        ("more_lines", false),
    ] {
        match read("a.m", format!("{case}{code}\n")) {
            Ok(decoded) => assert!(is_harmless && buses(&decoded).unwrap() == "1G 2L", "{code}"),
            Err(error) => assert!(!is_harmless && error.line() == Some(4), "{code}: {error}"),
        }
    }
}

#[test]
fn the_breakers_of_a_substation_may_not_split_a_bus() {
    let case = |status| {
        let rest = "0\n".repeat(20);
        format!(
            "0,100,35\nt\nt\n0\n1,'A',1\n2,'B',1\n{rest}1,'S',0,0\n1,'N',1,1\n2,'M',1,1\n0\n\
             1,2,'1','CB',2,{status}\n0\n1,1,'L','1'\n1,1,'B',2,'1'\n1,2,'M','1'\n1,2,'B',2,'2'\n0\nQ\n"
        )
    };
    assert_eq!(shape(&read("a", case(1)).unwrap().graph), "1 2");
    let error = read("a", case(0)).unwrap_err();
    assert!(error.to_string().contains("split bus 1"), "{error}");
}

#[test]
fn deep_subgraphs_are_refused() {
    let error = read("a", format!("graph {}", "{".repeat(100_000))).unwrap_err();
    assert!(error.to_string().contains("nesting"), "{error}");
}

#[test]
fn a_flag_settles_what_fits_two_formats() {
    let rows = "a likes b\nb fears c\n";
    for (flag, expected) in [
        ("--format sif", "a-b b-c"),
        ("--ends 1,3", "a-b b-c"),
        ("--format edgelist", "a-likes b-fears"),
    ] {
        let json = zf(&format!("convert - --to json {flag}"), rows).expect(0).stdout;
        assert_eq!(shape(&read("a", json).unwrap().graph), expected, "{flag}");
    }
}
