//! `solve`, `check`, `convert` and the manual on single graphs.

use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use crate::programs::{Folder, run, spawn, zf};
use crate::support::hard_graph;

const PATH: &str = "ann bob\nbob cy\n";

#[test]
fn json_has_the_fixed_fields_and_the_labels() {
    let outcome = zf("solve - --json --include ann", PATH);
    let report = &outcome.json()[0];
    let forces =
        json!([{"from": "ann", "to": "bob", "round": 1}, {"from": "bob", "to": "cy", "round": 2}]);
    let expected = json!({
        "graph": "stdin", "vertices": 3, "edges": 2, "status": "optimal", "lower": 1, "upper": 1,
        "set": ["ann"], "rounds": 2, "forces": forces,
    });
    expected.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(report[key], *value));
    assert!(report["method"].is_string() && report["seconds"].is_number());
    assert_eq!(outcome.code, 0);
}

#[test]
fn text_has_the_value_the_set_and_the_chains() {
    let text = zf("solve - --include cy", PATH).stdout;
    for part in ["number: 1 (optimal", "set: cy", "rounds: 2", "cy -> bob -> ann"] {
        assert!(text.contains(part), "{text}");
    }
}

#[test]
fn an_infeasible_problem_is_proved_and_has_a_reason() {
    let outcome = zf("solve --graph6 B_ --connected --json", "");
    let report = &outcome.json()[0];
    assert_eq!((outcome.code, &report["status"]), (0, &json!("infeasible")));
    assert!(report["upper"].is_null() && report["set"].is_null() && report["reason"].is_string());
}

#[test]
fn a_time_limit_gives_bounds_and_status_3() {
    let outcome = zf("solve - --time-limit 0.05 --threads 1 --json", hard_graph());
    assert_eq!((outcome.code, &outcome.json()[0]["status"]), (3, &json!("bounded")));
}

#[test]
#[cfg(feature = "mip")]
fn a_bound_that_rests_on_floating_point_says_so() {
    for (method, is_exact) in [("sat-forts", true), ("mip-infection", false)] {
        let line = format!("solve --graph6 Dhc --no-presolve --method {method}");
        let report = &zf(&format!("{line} --json"), "").expect(0).json()[0];
        let exact = report.get("exact_lower").map(|exact| exact.as_u64().unwrap());

        assert_eq!((&report["lower"], exact.is_none()), (&json!(2), is_exact));
        assert!(exact < Some(2));
        assert_eq!(!zf(&line, "").stdout.contains("floating point"), is_exact);
    }
}

#[test]
fn a_semicolon_in_a_name_is_quoted_and_the_row_resumes() {
    let folder = Folder::with(&[]);
    folder.write("a;b", PATH);
    folder.write("=c,\"d", PATH);
    for _ in 0..2 {
        folder.zf("solve a;b =c,\"d -o rows.csv --resume").expect(0);
    }
    let rows = folder.read("rows.csv");
    let names: Vec<_> =
        rows.lines().skip(1).map(|row| row.split_once(",3,2,").unwrap().0).collect();
    assert_eq!(names, [r#""a;b""#, r#""'=c,""d""#]);
}

#[test]
fn check_shows_the_fort_that_a_set_misses() {
    assert_eq!(zf("check - --set ann", PATH).code, 0);
    let outcome = zf("check - --set bob --json", PATH);
    assert_eq!((outcome.code, &outcome.json()[0]["fort"]), (1, &json!(["ann", "cy"])));
    assert_eq!(zf("check - --set ann --rounds 1", PATH).code, 1);
    assert_eq!(zf("check - --set bob --rule power", PATH).code, 0);
}

#[test]
fn a_label_may_hold_a_comma() {
    let outcome = zf("check - --set (0,0),x --json", "(0,0) (0,1)\n(0,1) x\n");
    assert_eq!(outcome.json()[0]["set"], json!(["(0,0)", "x"]));
}

#[test]
fn labels_are_no_formulas_in_a_spreadsheet() {
    let input = "source,target\n=1+1,@b\n";
    assert_eq!(zf("convert - --to csv", input).stdout, "source,target\n\"'=1+1\",'@b\n");
    let table = zf("solve - --csv --include =1+1", input).stdout;
    let row = csv::Reader::from_reader(table.as_bytes()).into_records().next().unwrap().unwrap();
    assert_eq!((&row[4], &row[6]), ("1", r#"["=1+1"]"#));
}

#[test]
fn bad_usage_and_input_give_status_2_and_the_cause() {
    for (line, cause) in [
        ("solve", "GRAPH"),
        ("solve missing.edg", "missing.edg"),
        ("solve data", "data"),
        ("solve - --include dan", "no vertex `dan`"),
        ("solve - --k 0", "at least 1"),
        ("solve - --time-limit -1", "seconds"),
        ("solve - --memory-limit 200", "500M"),
        ("solve - --threads 0", "--threads"),
        ("solve - --where z", "quote"),
        ("solve - --shard 3/2", "I/N"),
        ("solve - --resume", "--output"),
        ("check --graph6 Bw --set 3", "no vertex `3`"),
        ("convert --graph6 Bw --graph6 Bw --to edg", "several"),
        ("convert - --to matpower", "graph6"),
    ] {
        let outcome = zf(line, PATH);
        assert_eq!((outcome.code, &*outcome.stdout), (2, ""), "{line}");
        assert!(outcome.stderr.contains(cause), "{line}: {}", outcome.stderr);
    }
}

#[test]
fn a_signal_ends_the_wait_for_the_next_graph() {
    let mut child = spawn("compare - --methods auto --json");
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"IheA@GUAo\n").unwrap();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();

    run("kill", &["-TERM", &child.id().to_string()], "").expect(0);
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn each_subcommand_has_an_example_a_completion_and_a_section_of_the_man_page() {
    let help = zf("--help", "").stdout;
    let (page, script) = (zf("man", "").stdout, zf("completions bash", "").stdout);
    assert_eq!(run("bash", &["-n"], &script).code, 0);
    let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let names = listed.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    let names: Vec<_> = names.filter_map(|line| line.split_whitespace().next()).collect();
    assert!(names.len() > 6, "{help}");
    for name in names.into_iter().filter(|&name| name != "help") {
        let help = zf(&format!("{name} --help"), "").stdout;
        let examples = help.split_once("Example").map_or("", |(_, examples)| examples);
        assert!(examples.contains(&format!("zf {name}")), "{help}");
        assert!(page.contains(&format!(".SH \"ZF {}\"", name.to_uppercase())), "{name}");
        assert!(script.contains(name), "{name}");
    }
}

#[test]
fn a_newcomers_guesses_work_or_get_a_hint() {
    assert_eq!(zf("solve --graph6 Cs --rule PSD --json", "").json()[0]["upper"], 1);
    for set in ["{1,2}", "[1,2]"] {
        let report = zf(&format!("check --graph6 Cs --set {set} --json"), "");
        assert_eq!((report.code, &report.json()[0]["set"]), (0, &json!(["1", "2"])));
    }
    let graph = r#"{"edges": [{"source": "[a]", "target": "a"}]}"#;
    let bracketed = zf("check - --format json --set [a] --json", graph);
    assert_eq!(bracketed.json()[0]["set"], json!(["[a]"]));

    let folder = Folder::with(&[]);
    folder.zf("solve IheA@GUAo").refuses("--graph6");
    folder.zf("solve petersen").refuses("zf generate");
    assert!(!folder.zf("solve karate").stderr.contains(';'));
    folder.zf("generate petersen -o g.g6").expect(0);
    folder.zf("solve g.g6 --certificate g.cert").expect(0);
    folder.zf("verify g.cert g.g6").refuses("the graph first");
    assert!(folder.zf("compare --graph6 Cs").expect(0).stdout.contains("sat-order"));
}

#[test]
fn encode_takes_its_format_from_the_name_and_its_model_from_the_problem() {
    let folder = Folder::with(&[]);
    for (flags, file, model) in [
        ("--bound 2", "f.cnf", "order"),
        ("--rounds 1", "f.wcnf", "timestep"),
        ("--tolerate 1", "f.opb", "forts"),
        ("--connected", "f.LP", "infection"),
    ] {
        folder.zf(&format!("encode --graph6 Cs {flags} -o {file}")).expect(0);
        assert!(folder.read(file).contains(&format!(" model {model}\n")), "{file}");
    }
    folder.zf("encode --graph6 Cs -o g.cnf").refuses("--bound");
    folder.zf("encode --graph6 Cs -o g.txt").refuses("--to");
}
