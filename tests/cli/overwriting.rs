//! No command writes over one of its inputs, or twice to one file.

use std::fs::{self, File};
use std::os::unix::fs::symlink;
use std::process::Stdio;

use crate::programs::{Folder, ZF};

const GRAPH: &str = "IheA@GUAo\n";
/// Each flag that writes, before its file.
const WRITERS: [&str; 9] = [
    "solve -o",
    "solve --json --resume -o",
    "solve --all -o",
    "solve --certificate",
    "convert --to edg -o",
    "encode --model order --to wcnf -o",
    "draw --to svg -o",
    "compare --methods auto --plot",
    "compare --methods auto --resume",
];

fn folder() -> Folder {
    let folder = Folder::with(&[]);
    folder.write("graph", GRAPH);
    fs::create_dir(folder.path("sub")).unwrap();
    fs::hard_link(folder.path("graph"), folder.path("hard")).unwrap();
    symlink("../graph", folder.path("sub/soft")).unwrap();
    folder
}

#[track_caller]
fn refuses(folder: &Folder, line: &str, input: Stdio, output: Stdio) {
    let ran = folder.command(ZF, line).stdin(input).stdout(output).output().unwrap();
    let is_named = String::from_utf8_lossy(&ran.stderr).contains("same file");
    assert!(ran.status.code() == Some(2) && is_named, "{line}: {ran:?}");
    assert_eq!(folder.read("graph"), GRAPH, "{line}");
}

#[test]
fn no_flag_reaches_an_input_by_any_name() {
    let folder = folder();
    let graph = || File::options().read(true).append(true).open(folder.path("graph")).unwrap();
    for writer in WRITERS {
        for names in ["graph graph", "hard graph", "sub/soft graph", "sub/../graph sub/soft"] {
            refuses(&folder, &format!("{writer} {names}"), Stdio::null(), Stdio::null());
        }
        for input in ["-", "/dev/stdin"] {
            refuses(&folder, &format!("{writer} hard {input}"), graph().into(), Stdio::null());
        }
    }
    for line in ["convert graph --to graph6", "check hard --set 0", "solve graph -o /dev/stdout"] {
        refuses(&folder, line, Stdio::null(), graph().into());
    }
}

#[test]
fn two_outputs_are_two_files() {
    let folder = folder();
    symlink("../new", folder.path("sub/dangling")).unwrap();
    for flags in ["solve -o new --certificate", "compare --methods auto --plot new --resume"] {
        for name in ["new", "sub/../new", "sub/dangling"] {
            folder.zf(&format!("{flags} {name} graph")).refuses("same file");
        }
    }
    assert!(!folder.path("new").exists());

    let shown = File::create(folder.path("shown")).unwrap();
    refuses(&folder, "solve graph --certificate shown", Stdio::null(), shown.into());
}

#[test]
fn files_that_no_flag_names_are_guarded_too() {
    let folder = folder();
    folder.zf("solve graph --certificate proof -o rows.jsonl").expect(0);
    let rows = folder.read("rows.jsonl");
    for link in ["sub/1.opb", "rows.jsonl.old"] {
        symlink(folder.path("graph"), folder.path(link)).unwrap();
    }
    refuses(&folder, "verify graph proof --export sub", Stdio::null(), Stdio::null());
    folder.zf("solve rows.jsonl.old -o rows.jsonl").expect(0);
    assert_eq!((folder.read("rows.jsonl.old.2"), folder.read("graph")), (rows, GRAPH.into()));
}

#[test]
fn devices_and_repeated_inputs_are_no_clash() {
    let folder = folder();
    folder.zf("solve graph hard graph -o /dev/null").expect(0);

    let mut command = folder.command(ZF, "convert graph --to graph6 -o /dev/stdout");
    assert!(command.stdout(File::create(folder.path("copy")).unwrap()).status().unwrap().success());
    assert_eq!(folder.read("copy"), GRAPH);
}
