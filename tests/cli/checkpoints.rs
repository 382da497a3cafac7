//! `--checkpoint` and `--progress`.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::Value;

use crate::programs::{Folder, ZF};

/// A folder with `hard.g6`, which no engine finishes, and `fair.g6`, which takes a moment.
fn folder() -> Folder {
    let folder = Folder::with(&["data/case_ACTIVSg200.m"]);
    folder.zf("generate regular 200 7 --seed 1 -o hard.g6").expect(0);
    folder.zf("generate cubic 140 --seed 2 -o fair.g6").expect(0);
    folder
}

fn bytes(folder: &Folder, name: &str) -> Vec<u8> {
    std::fs::read(folder.path(name)).unwrap()
}

fn bounds(report: &Value) -> [u64; 2] {
    ["lower", "upper"].map(|key| report[key].as_u64().unwrap())
}

#[test]
fn short_runs_add_up_to_the_value() {
    let folder = folder();
    for command in ["solve fair.g6", "pmu case_ACTIVSg200.m --line-outage --most-redundant"] {
        let (whole, mut known) =
            (folder.zf(&format!("{command} --json")).json().remove(0), [0, u64::MAX]);
        let _ = std::fs::remove_file(folder.path("c"));
        for run in 0.. {
            let limits = format!("--time-limit {}ms --threads {}", 2 << (run / 2), 1 + run % 3);
            let ran = folder.zf(&format!("{command} --json --checkpoint c {limits}"));
            let [lower, upper] = bounds(&ran.json()[0]);
            assert!(known[0] <= lower && upper <= known[1], "{known:?} {ran:?}");
            known = [lower, upper];
            if ran.code == 0 {
                assert!(
                    run > 0
                        && known == bounds(&whole)
                        && ran.json()[0]["redundancy"] == whole["redundancy"]
                );
                break;
            }
        }
        // A finished solve has nothing left to do, and keeps no frontier.
        folder.zf(&format!("{command} --checkpoint c --time-limit 0")).expect(0);
        assert!(bytes(&folder, "c").len() < 10_000);
    }
}

#[cfg(unix)]
#[test]
fn a_signal_loses_nothing_that_was_saved() {
    let folder = folder();
    for (signal, name) in [("-TERM", "term"), ("-KILL", "kill")] {
        let mut command =
            folder.command(ZF, &format!("solve hard.g6 --json --checkpoint {name} --progress 0.1"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut log = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        assert!(log.any(|line| line.starts_with("progress: ") && line.contains("bounds ")));
        while !String::from_utf8_lossy(&bytes(&folder, name)).contains("/lower") {
            std::thread::sleep(Duration::from_millis(20));
        }
        folder.zf(&format!("solve hard.g6 --checkpoint {name}")).refuses("another run");

        folder.run("kill", &format!("{signal} {}", child.id())).expect(0);
        let printed = child.wait_with_output().unwrap().stdout;
        let resumed =
            folder.zf(&format!("solve hard.g6 --json --checkpoint {name} --time-limit 0"));
        let [lower, upper] = bounds(&resumed.expect(3).json()[0]);
        match serde_json::from_slice(&printed) {
            Ok(report) => assert_eq!([lower, upper], bounds(&report)),
            Err(_) => assert!(name == "kill" && lower >= 7 && upper < 200),
        }
    }
}

#[test]
fn a_file_that_is_not_this_solves_is_refused_and_left() {
    let folder = folder();
    folder.zf("solve fair.g6 --checkpoint c --time-limit 5ms").expect(3);
    let good = bytes(&folder, "c");
    let changed = |place: usize| [&good[..place], &[good[place] ^ 2], &good[place + 1..]].concat();

    for (file, arguments, cause) in [
        (good.clone(), "hard.g6", "another graph or problem"),
        (good.clone(), "fair.g6 --connected", "another graph or problem"),
        (good.clone(), "--graph6 Ch", "another graph or problem"),
        (good.clone(), "fair.g6 hard.g6", "takes one graph"),
        (good.clone(), "fair.g6 -o c", "the same file"),
        (good.clone(), "fair.g6 --certificate d", "cannot be used with"),
        (changed(good.len() / 2), "fair.g6", "damaged"),
        (good[..good.len() - 1].to_vec(), "fair.g6", "damaged"),
        (changed(24), "fair.g6", "version 3"),
        (b"my notes\n".to_vec(), "fair.g6", "not a checkpoint"),
        (Vec::new(), "fair.g6", "not a checkpoint"),
    ] {
        folder.write("c", &file);
        folder.zf(&format!("solve {arguments} --checkpoint c")).refuses(cause);
        assert_eq!(bytes(&folder, "c"), file);
    }
    for (path, cause) in
        [("no/c", "No such file"), (".", "regular file"), ("-", "a file"), ("hard.g6", "same file")]
    {
        folder.zf(&format!("solve hard.g6 --checkpoint {path}")).refuses(cause);
    }
}

#[cfg(unix)]
#[test]
fn a_full_disk_loses_neither_the_checkpoint_nor_the_result() {
    let folder = folder();
    folder.zf("solve fair.g6 --checkpoint c --time-limit 5ms").expect(3);
    let (old, files) = (bytes(&folder, "c"), || folder.path(".").read_dir().unwrap().count());
    let before = files();

    // With no room for any file, a write fails as it does on a full disk.
    let script = "trap '' XFSZ; ulimit -f 0; exec \"$0\" solve fair.g6 --checkpoint c";
    let output =
        Command::new("sh").current_dir(folder.path(".")).args(["-c", script, ZF]).output().unwrap();
    assert!(
        output.status.success() && String::from_utf8(output.stdout).unwrap().contains("(optimal")
    );
    assert!(String::from_utf8(output.stderr).unwrap().contains("cannot write the checkpoint"));
    assert_eq!((bytes(&folder, "c"), files()), (old, before));
}

/// These files are never written again: every later release must go on from them.
#[test]
fn checkpoints_of_version_1_are_resumed() {
    for (name, command, value) in [
        ("levels", "solve graph.g6", 15),
        ("subtrees", "solve graph.g6 --connected", 17),
        ("cores", "solve ieee118.edg --method sat-order", 26),
        ("cover", "solve ieee118.edg --leaks 1 --method hitting-set", 33),
    ] {
        let stored = format!("tests/cli/checkpoints/{name}-1.zfc");
        let folder = Folder::with(&[&stored, "tests/cli/checkpoints/graph.g6", "data/ieee118.edg"]);
        let ran = folder.zf(&format!("{command} --checkpoint {name}-1.zfc --json")).expect(0);
        assert_eq!(bounds(&ran.json()[0]), [value; 2]);
    }
}
