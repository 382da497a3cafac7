//! `zf solve --certificate` and `zf verify`, as a user runs them.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::programs::{Folder, ZF};

const PETERSEN: &str = "IheA@GUAo";

/// A folder with `one.g6` and `three.g6`.
fn folder() -> Folder {
    let folder = Folder::with(&[]);
    folder.write("one.g6", format!("{PETERSEN}\n"));
    folder.write("three.g6", format!("{PETERSEN}\nC~\nDhc\n"));
    folder
}

impl Folder {
    /// What `zf` prints, on either stream.
    #[track_caller]
    fn says(&self, line: &str, status: i32) -> String {
        let ran = self.zf(line).expect(status);
        ran.stdout + ran.stderr.as_str()
    }

    fn has(&self, name: &str) -> bool {
        self.path(name).exists()
    }

    fn files(&self) -> usize {
        self.path(".").read_dir().unwrap().count()
    }
}

#[test]
fn verify_says_what_was_proved() {
    let folder = folder();
    folder.says("solve one.g6 --connected --include 3 --certificate c", 0);
    assert_eq!(folder.files(), 3);
    let text = folder.says(&format!("verify --graph6 {PETERSEN} c"), 0);
    assert!(
        text.contains("connected zero forcing number: 5 (optimal)\n  including: 3\n"),
        "{text}"
    );
    let report: Value = serde_json::from_str(&folder.says("verify one.g6 c --json", 0)).unwrap();
    assert_eq!([&report["valid"], &report["lower"]], [&json!(true), &json!(5)]);
    assert_eq!(report["problem"]["include"], json!(["3"]));
}

#[test]
fn a_stated_problem_must_be_the_certificates() {
    let folder = folder();
    folder.says("solve one.g6 --rounds 2 --certificate c", 0);
    folder.says("verify one.g6 c --rounds 2", 0);
    for flags in ["--rounds 3", "--rule standard", "--rounds 2 --connected"] {
        assert!(folder.says(&format!("verify one.g6 c {flags}"), 1).contains("another problem"));
    }
}

#[test]
fn bounds_and_infeasibility_have_their_exit_statuses() {
    let folder = folder();
    folder.says("generate cubic 200 -o hard.g6", 0);
    folder.says("solve hard.g6 --time-limit 0.05 --certificate c", 3);
    assert!(folder.says("verify hard.g6 c", 3).contains("(bounded)"));
    folder.says("solve one.g6 --include 1 --exclude 1 --certificate c", 0);
    assert!(folder.says("verify one.g6 c", 0).contains("infeasible"));
    assert!(folder.says("verify one.g6 missing", 2).contains("missing"));
    assert!(folder.says("verify one.g6 three.g6", 1).contains("not a certificate"));
}

#[test]
fn a_stream_has_one_certificate_for_each_graph() {
    let folder = folder();
    folder.says("solve three.g6 --summary --certificate three", 0);
    assert_eq!(folder.says("verify three.g6 three", 0).matches("(optimal)").count(), 3);
    assert!(folder.says("verify one.g6 three", 1).contains("goes on"));
    folder.says("solve one.g6 --certificate one", 0);
    assert!(folder.says("verify three.g6 one", 1).contains("no certificate"));
}

#[test]
fn what_cannot_be_certified_is_refused_before_solving() {
    let folder = folder();
    for flags in ["c --all", "c --shard 1/2", "no/folder/c", ".", "-", "one.g6", "c -o c"] {
        let text = folder.says(&format!("solve one.g6 --certificate {flags}"), 2);
        assert!(!text.contains("optimal"), "{text}");
    }
    folder.says("solve missing.g6 --certificate c", 2);
    assert_eq!(folder.files(), 2);
}

#[test]
fn a_killed_run_leaves_nothing_at_the_path() {
    let folder = folder();
    let mut command = folder.command(ZF, "solve - --json --certificate c");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    writeln!(child.stdin.as_mut().unwrap(), "{PETERSEN}").unwrap();
    let first = BufReader::new(child.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
    assert!(first.contains("optimal"));
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(!folder.has("c"));
}

#[cfg(unix)]
#[test]
fn a_failed_write_keeps_the_result_and_the_old_file() {
    let folder = folder();
    std::fs::write(folder.path("c"), "old").unwrap();
    // With no room for any file, a write fails as it does on a full disk.
    let script = "trap '' XFSZ; ulimit -f 0; exec \"$0\" solve one.g6 --certificate c";
    let mut shell = Command::new("sh");
    let output = shell.current_dir(folder.path(".")).args(["-c", script, ZF]).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8(output.stdout).unwrap().contains("5 (optimal"));
    assert!(String::from_utf8(output.stderr).unwrap().contains("cannot write the certificate"));
    assert_eq!(std::fs::read(folder.path("c")).unwrap(), b"old");
    assert_eq!(folder.files(), 3);
}

#[test]
fn lemmas_are_named_and_can_be_refused() {
    let folder = Folder::with(&["data/karate.edg"]);
    folder.says("solve karate.edg --certificate c", 0);
    let report = folder.zf("verify karate.edg c --json").expect(0).json().remove(0);
    assert!(report["lemmas"].as_array().unwrap().contains(&json!("twins")), "{report}");
    assert!(folder.says("verify karate.edg c --no-lemmas", 1).contains("rests on lemmas"));

    folder.says("solve karate.edg --certificate c --no-lemmas", 0);
    assert!(folder.says("verify karate.edg c --no-lemmas", 0).contains("lemmas: none"));
}

#[test]
fn a_placement_is_certified_with_all_its_conditions() {
    let folder = Folder::with(&["data/case_ACTIVSg200.m"]);
    let rest: String = (3..=200).map(|bus| format!("{bus},1\n")).collect();
    folder.write("costs.csv", format!("1,2.5\n2,0.25\n{rest}"));
    folder.write("other.csv", format!("1,2.5\n2,0.5\n{rest}"));
    let placed =
        folder.zf("pmu case_ACTIVSg200.m --line-outage --costs costs.csv --json --certificate c");
    let verified = folder.zf("verify case_ACTIVSg200.m c --json").expect(0).json();
    assert_eq!(verified[0]["lower"], placed.expect(0).json()[0]["cost"]);

    let verify = "verify case_ACTIVSg200.m c --rule power";
    folder.says(
        &format!(
            "{verify} --zero-injection auto --equations groups --line-outage --costs costs.csv"
        ),
        0,
    );
    for flags in [
        "--zero-injection all --equations groups --line-outage --costs costs.csv",
        "--zero-injection auto --equations single --line-outage --costs costs.csv",
        "--zero-injection auto --equations groups --costs costs.csv",
        "--zero-injection auto --equations groups --line-outage --costs other.csv",
    ] {
        assert!(folder.says(&format!("{verify} {flags}"), 1).contains("another problem"));
    }
}

#[test]
fn directions_and_loops_are_part_of_the_graph() {
    let folder = Folder::with(&[]);
    folder.write("net.edgelist", "a b\nb c\nc a\nc d\nc e\nd d\n");
    folder.says("solve net.edgelist --directed --rule control --certificate c", 0);
    folder.says("verify net.edgelist c --directed", 0);
    for flags in [
        "--undirected",
        "--reverse",
        "--directed --rule control --loops all",
        "--directed --rule loop",
    ] {
        assert!(folder.says(&format!("verify net.edgelist c {flags}"), 1).contains("rejected"));
    }
}
