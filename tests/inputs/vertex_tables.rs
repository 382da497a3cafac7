//! Costs and lists of vertices, from text and from workbooks.

use std::process::Command;

use zeroforce::Graph;
use zeroforce::formats::CostTable;

use crate::programs::{Folder, python};

fn costs(text: &str) -> Result<String, String> {
    let (folder, labels) = (Folder::with(&[]), ["1", "2", "3"].map(String::from));
    let graph = Graph::from_edges(3, []).unwrap().with_labels(labels).unwrap();
    folder.write("costs", text);
    let table = CostTable::open(folder.path("costs"));
    let costs = table.and_then(|table| table.other_cost(Some(1.into())).on(&graph));
    let costs = costs.map_err(|error| error.to_string())?;
    Ok(Vec::from_iter(costs.iter().map(|cost| cost.to_string())).join(" "))
}

#[test]
fn costs_are_read_as_spreadsheets_and_scripts_save_them() {
    for text in [
        "1,2.5\n3,1200\n",
        "bus,cost\n1,2.5\n3,1.2E+03\n,\n",
        "Bus;Kosten\n1;2,5\n3;1200\n",
        "1;2,50 €\n3;1.200,00 €\n",
        "1;2,500\n3;1200\n",
        "1,\"2,5\"\n3,1200\n",
        "1,$2.50\n3,\"$1,200.00\"\n",
        "1,2.5\n3,\"1,200\"\n",
        "1\t2,5\n3\t1\u{a0}200\n",
        "1 2,5\n3 1200\n",
        "bus cost\n1 2,5\n3 1200,0\n",
        "# prices\n1   2.5\n\n3 1200",
        "sep=;\n1;2.5\n3;1200\n",
        ",0\n1,2.5\n3,1200.0\n",
        ",bus,cost\n0,1,2.5\n1,3,1200\n",
        "\"\",\"bus\",\"price\"\n\"1\",1,2.5\n\"2\",3,1200\n",
        "No,Bus,Cost\n1,3,1200\n2,1,2.5\n",
        "Prices of 2026\n\ncost,bus\n2.5,1.0\n1200,3.0\n",
        "bus,cost\n,EUR\n1,2.5\n3,1200\nTotal,1202.5\n",
        "bus,name,Cost (k$),kV\n1,North,2.5,110\n3,South,1200,20\n",
    ] {
        assert_eq!(costs(text).as_deref(), Ok("2.5 1 1200"), "{text}");
    }
}

#[test]
fn a_bad_table_is_refused_with_its_line() {
    for (text, message) in [
        ("", "there are no costs"),
        ("1,2\n2,-1\n", "line 2: the cost `-1` is negative"),
        ("1,-1\n", "line 1: the cost `-1` is negative"),
        ("1,cheap\n2,1\n", "line 1: the cost `cheap` is not a number"),
        ("9,cheap\n2,1\n", "line 1: the cost `cheap` is not a number"),
        ("x,NaN\n2,1\n", "line 1: the cost `NaN` is not a number"),
        ("1,2\n2,inf\n", "line 2: the cost `inf` is not a number"),
        ("1,2\n2,\n", "line 2: expected a label and a cost"),
        ("1\n2\n", "line 1: expected a label and a cost"),
        ("bus,cost\n1,2\n4,2\n", "line 3: there is no vertex `4`"),
        ("1,2\n2,2\n1,2\n", "line 3: `1` has a cost on line 1 already"),
        ("1,2,5\n", "line 1: expected 2 cells, but found 3"),
        ("1,\"1,200\"\n", "line 1: the cost `1,200` can be read in two ways"),
        ("1;1.200\n", "line 1: the cost `1.200` can be read in two ways"),
        ("1;1.5\n2;1,5\n", "line 2: the cost `1,5` has another decimal mark"),
        ("1;1,5\n2;1.20.0,5\n", "line 2: the cost `1.20.0,5` is not a number"),
        ("1,$1\n2,€1\n", "line 2: the cost `€1` is in another currency"),
        ("bus,a,b\n1,2,3\n", "line 1: there are several columns"),
    ] {
        let error = costs(text).unwrap_err().to_string();
        assert!(error.contains(message), "{text}: {error}");
    }
}

#[test]
fn a_list_of_vertices_may_be_a_table() {
    let folder = Folder::with(&["tests/inputs/stated/line.m"]);
    for text in
        ["2\n5\n", "bus\n2.0\n5.0\n", "Installed\n\nNo;Bus;Year\n1;2;2019\n2;5;2021\n", "2, 5"]
    {
        folder.write("list", text);
        let placed = &folder.zf("pmu line.m --include @list --json").expect(0).json()[0];
        assert_eq!(placed["set"], serde_json::json!(["2", "5"]), "{text}");
    }
    folder.write("list", "bus\nNaN\n5\n");
    folder.zf("pmu line.m --include @list").refuses("line 2: there is no vertex `NaN`");
    folder.write("list", "1,2\n2,5\n");
    folder.zf("pmu line.m --include @list").refuses("line 1: there are several columns");
}

#[test]
fn a_workbook_gives_the_sheet_whose_header_fits() {
    let script = "
import openpyxl, sys
book = openpyxl.Workbook()
book.active.append(['Read me'])
for name, rows in {
    'Lines': [['Feeder 7'], [], ['From Bus', 'To Bus', 'km'], [1, 2, 0.4], [2, 3, 1.5]],
    'Prices': [['Bus', 'Cost'], [1, 0.1 + 0.2], [2, 9], [3, 0.5]],
}.items():
    sheet = book.create_sheet(name)
    for row in rows:
        sheet.append(row)
book.save(sys.argv[1])";
    let folder = Folder::with(&[]);
    assert!(
        Command::new(python())
            .args(["-c", script])
            .arg(folder.path("grid.xlsx"))
            .status()
            .unwrap()
            .success()
    );
    let solved = &folder.zf("solve grid.xlsx --costs grid.xlsx --json").expect(0).json()[0];
    assert_eq!((&solved["edges"], solved["upper"].as_f64()), (&2.into(), Some(0.3)));
}
