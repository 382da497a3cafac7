//! `zf pmu`, and its flags under the other commands.

use serde_json::{Value, json};

use crate::programs::{Folder, ZF, source};

const CASE: &str = "data/case_ACTIVSg200.m";
const GROUPS: &str = "--rule power --equations groups";

/// The feeder 10 - 20 - 30 - 40 - 50, where 30 and 40 have zero injection, and 60 hangs on 20.
fn feeder() -> Folder {
    let folder = Folder::with(&[]);
    folder.write(
        "f.m",
        "mpc.bus = [10 3 0 0; 20 1 5 0; 30 1 0 0; 40 1 0 0; 50 1 0 2; 60 1 1 1];\n\
         mpc.gen = [10 0 0 0 0 1 100 1];\n\
         mpc.branch = [10 20; 20 30; 30 40; 40 50; 20 60];\n",
    );
    folder
}

fn result(folder: &Folder, line: &str) -> Value {
    folder.zf(&format!("{line} --json")).expect(0).json().remove(0)
}

#[test]
fn each_groups_placement_has_a_measurement_matrix_of_full_rank() {
    let folder = Folder::with(&["tests/cli/measurement_rank.py"]);
    let checked = folder.python(&format!("measurement_rank.py {ZF}")).stdout;
    assert!(checked.trim().parse::<usize>().unwrap() > 400);
}

#[test]
fn the_report_says_how_each_bus_is_observed() {
    let folder = feeder();
    let text = folder.zf("pmu f.m").expect(0).stdout;
    for line in [
        "f.m: 6 buses, 5 lines",
        "zero injection: 30,40",
        "units: 1 (optimal",
        "at buses: 20\n",
        "redundancy: 4\n",
        "10  seen from bus 20",
        "50  inferred from zero injection at bus 40, in round 3",
    ] {
        assert!(text.contains(line), "{line}: {text}");
    }

    let found = result(&folder, "pmu f.m --include 10,60,50 --exclude 20");
    assert_eq!(
        found["observed"][2],
        json!({"bus": "30", "how": "equation", "by": ["40"], "round": 2})
    );
    assert_eq!((&found["units"], &found["redundancy"]), (&json!(3), &json!(6)));
    assert_eq!(found.get("rank_checked"), None);

    assert!(folder.zf("pmu f.m --equations matching").stdout.contains("rank was not checked"));
    assert_eq!(result(&folder, "pmu f.m --equations matching")["rank_checked"], false);
    let group = result(&folder, "pmu --graph6 EhCG --zero-injection 2,3 --include 0,5");
    assert_eq!((&group["units"], &group["observed"][2]["how"]), (&json!(2), &json!("group")));
}

#[test]
fn solve_keeps_graph_theorys_rule_unless_it_is_asked() {
    let folder = Folder::with(&[CASE]);
    let value =
        |line: &str| result(&folder, &line.replace("CASE", "case_ACTIVSg200.m"))["upper"].clone();
    assert_eq!(
        value("solve CASE --rule power"),
        value("pmu CASE --zero-injection all --equations observed")
    );
    assert_eq!(value("pmu CASE"), value(&format!("solve CASE {GROUPS} --zero-injection auto")));
    assert_ne!(value("pmu CASE"), value("solve CASE --rule power"));

    for flag in ["--line-outage", "--zero-injection all", "--equations single"] {
        folder.zf(&format!("solve --graph6 Ch {flag}")).refuses("add --rule power");
        folder.zf(&format!("check --graph6 Ch --set 0 {flag}")).refuses("add --rule power");
    }
    folder.zf("pmu --graph6 Ch --k 2").refuses("use k with `observed`");
    folder.zf("pmu --graph6 Ch --rule psd").refuses("power");
}

#[test]
fn a_graph_with_no_bus_data_gets_one_note() {
    let ran = Folder::with(&[]).zf("pmu --graph6 Ch --graph6 Cl --summary").expect(0);
    assert_eq!(ran.stderr.matches("it is assumed that no bus has zero injection").count(), 1);
    assert!(feeder().zf("pmu f.m").expect(0).stderr.is_empty());
}

#[test]
fn an_infeasible_problem_names_a_bus_and_the_cause() {
    for (flags, reason) in [
        (
            "--exclude 10,20",
            "bus 10 cannot be observed: no bus that sees it may take a unit, and neither",
        ),
        (
            "--exclude 60 --line-outage",
            "bus 60 cannot be observed without the line between 20 and 60",
        ),
        ("--tolerate 2", "cannot be observed without the units at buses 10 and 20: no other bus"),
        (
            "--exclude 30,40,50 --rounds 2",
            "bus 50 cannot be observed: no bus that sees it may take a unit, and the zero-injection equations do not give it within 2 rounds",
        ),
    ] {
        let found = result(&feeder(), &format!("pmu f.m {flags}"));
        assert_eq!((&found["status"], &found["units"]), (&json!("infeasible"), &Value::Null));
        assert!(found["reason"].as_str().unwrap().contains(reason), "{found}");
    }
}

#[test]
fn check_names_the_dark_buses_and_the_outage() {
    let folder = feeder();
    let check = |rest: &str| folder.zf(&format!("check f.m {GROUPS} --zero-injection auto {rest}"));
    assert!(check("--set 20").expect(0).stdout.contains("yes: the units observe every bus"));

    for (rest, words, key, value) in [
        (
            "--set 10",
            "no: buses 30, 40, 50 and 60 stay dark",
            "dark",
            json!(["30", "40", "50", "60"]),
        ),
        (
            "--set 20 --rounds 2",
            "no: bus 50 stays dark, or is not observed within 2",
            "dark",
            json!(["50"]),
        ),
        (
            "--set 20,50 --line-outage",
            "without the line between 10 and 20, bus 10 goes dark",
            "line",
            json!(["10", "20"]),
        ),
        (
            "--set 10,20,50 --tolerate 1",
            "without the unit at bus 20, bus 60 goes dark",
            "lost",
            json!(["20"]),
        ),
    ] {
        let text = check(rest).expect(1).stdout;
        assert!(text.contains(words), "{text}");
        assert_eq!(check(&format!("{rest} --json")).json()[0][key], value);
    }
}

#[test]
fn costs_are_exact_in_every_output() {
    let folder = feeder();
    folder.write("c.csv", "Bus;Kosten\r\n20;100\r\n10;0,1\r\n60;0,2\r\n50;0,000000000000001\r\n");
    let sum = "0.300000000000001";
    for (line, part) in [
        ("pmu f.m --json", format!("\"lower\":{sum},\"upper\":{sum},")),
        ("pmu f.m --csv", format!("optimal,{sum},{sum},")),
        ("pmu f.m --summary", format!("{sum}          1")),
        ("pmu f.m --where z>0.3,z<0.31 --json", format!("\"cost\":{sum}")),
        ("pmu f.m", format!("cost: {sum} (optimal")),
        ("solve f.m", "zero forcing cost: 0.100000000000001 (optimal".into()),
        ("check f.m --set 10,60", "cost: 0.3\n".into()),
        ("compare f.m --methods sat-order --json", "\"upper\":0.100000000000001".into()),
        ("draw f.m", "2 vertices, cost 0.100000000000001".into()),
    ] {
        let text = folder.zf(&format!("{line} --costs c.csv --other-cost 1")).expect(0).stdout;
        assert!(text.contains(&part), "{line}: {text}");
    }

    for file in ["rows.csv", "rows.jsonl"] {
        let run = |flag: &str| {
            folder.zf(&format!(
                "pmu f.m --costs c.csv --other-cost 1 -o {file} --resume --summary {flag}"
            ))
        };
        run("").expect(0);
        let again = run("").expect(0);
        assert!(again.stdout.contains(sum) && again.stderr.contains("going on after result 1"));
        run("--zero-injection none").refuses("another input, problem or shard");
    }
    for command in ["solve --all", "propagation", "throttle", "forts"] {
        folder.zf(&format!("{command} f.m --costs c.csv --other-cost 1")).refuses("costs");
    }
    folder.zf("solve f.m --costs c.csv --other-cost 1 --certificate p").expect(0);
    assert!(folder.zf("verify f.m p").expect(0).stdout.contains("0.100000000000001 (optimal)"));
}

#[test]
fn bad_costs_and_unknown_buses_are_refused_with_their_place() {
    let folder = feeder();
    for (text, message) in [
        ("10,1\n20,-2\n", "c.csv: line 2: the cost `-2` is negative"),
        ("10,nan\n", "c.csv: line 1: the cost `nan` is not a number"),
        ("bus,cost\n70,1\n", "c.csv: line 2: there is no vertex `70`"),
        ("10,1\n10,1\n", "c.csv: line 2: `10` has a cost on line 1 already"),
    ] {
        folder.write("c.csv", text);
        folder.zf("pmu f.m --costs c.csv").refuses(message);
    }
    folder.zf("pmu f.m --costs none.csv").refuses("none.csv");

    folder.write("list", "\u{feff}30\r\n\r\n# the spur\r\n 40 \r\n");
    assert_eq!(
        result(&folder, "pmu f.m --zero-injection @list")["zero_injection"],
        json!(["30", "40"])
    );
    folder.zf("pmu f.m --exclude @list -o list").refuses("the same file");
    folder.write("list", "30\n31\n");
    for flag in ["--zero-injection", "--include", "--exclude"] {
        folder
            .zf(&format!("pmu f.m {flag} 30,31"))
            .refuses(&format!("{flag}: there is no vertex `31`"));
        folder
            .zf(&format!("pmu f.m {flag} @list"))
            .refuses("list: line 2: there is no vertex `31`");
    }
}

#[test]
fn a_label_that_starts_like_a_list_is_still_a_label() {
    let folder = Folder::with(&[]);
    folder.write("g.edgelist", "@ann @bob\n@bob cy\n");
    folder.write("ann", "cy\n");
    assert_eq!(result(&folder, "solve g.edgelist --include @ann")["set"], json!(["@ann"]));
}

#[test]
fn a_picture_tells_the_buses_apart_and_keeps_the_coordinates() {
    let folder = feeder();
    let svg = folder.zf(&format!("draw f.m {GROUPS} --zero-injection auto")).expect(0).stdout;
    let count = |part: &str| svg.matches(part).count();
    assert_eq!(["class=\"set\"", "class=\"forced\"", "class=\"inferred\""].map(count), [1, 3, 2]);
    assert_eq!(
        ["\"forced\"><rect", "\"inferred\"><rect", ">zero injection<"].map(count),
        [1, 1, 1]
    );

    // Bus 10 is in the south-west, 30 in the north-east, and 20 between them for lack of a place.
    let raw =
        std::fs::read_to_string(source("tests/structured/samples/grid.typed-35.raw")).unwrap();
    let station = |number, position, buses: &[u32]| {
        let nodes: String = buses.iter().map(|bus| format!("{bus},'NODE',{bus},1\n")).collect();
        format!("{number},'YARD',{position},0.1\n{nodes}0\n1,2,'1','BREAKER'\n0\n0\n")
    };
    let stations =
        station(1, "40.0,-90.0", &[10, 40, 50]) + &station(2, "41.0,-88.0", &[30, 60, 70, 80]);
    let opening = raw.split_once("1,'YARD'").unwrap().0;
    folder.write("g.raw", format!("{opening}{stations}0\nQ\n"));

    let position = |flag: &str, bus: &str| {
        let dot = folder.zf(&format!("draw g.raw --to dot {flag}")).expect(0).stdout;
        let line = dot.lines().find(|line| line.contains(&format!("label=\"{bus}\""))).unwrap();
        let (x, y) = line.split(['"', '!']).nth(3).unwrap().split_once(',').unwrap();
        [x, y].map(|number| number.parse::<f64>().unwrap())
    };
    let ([west, south], [east, north]) = (position("", "10"), position("", "30"));
    assert!(east - west > north - south && north > south, "{west} {south} {east} {north}");
    assert_ne!(position("--no-coordinates", "30"), [east, north]);
}
