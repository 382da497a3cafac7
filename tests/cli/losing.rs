//! No slip costs a finished result.

use std::collections::BTreeSet;
use std::fs;
use std::io::Write;
use std::process::Child;
use std::time::Duration;

use crate::programs::{Folder, Ran, ZF, geng, start};
use crate::support::hard_graph;

/// Runs `zf` under a limit of the shell.
pub fn under(folder: &Folder, limit: &str, line: &str) -> Ran {
    folder.write("limited.sh", format!("ulimit {limit}; exec \"$@\"\n"));
    folder.run("sh", &format!("limited.sh {ZF} {line}"))
}

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8_lossy(&fs::read(folder.path(name)).unwrap_or_default()).into()
}

pub fn wait_for(folder: &Folder, name: &str, part: &str, count: usize) {
    while text(folder, name).matches(part).count() < count {
        std::thread::sleep(Duration::from_millis(10));
    }
}

fn kill(mut child: Child) {
    child.kill().unwrap();
    child.wait().unwrap();
}

/// Each whole row, summary and certificate under the name `r.jsonl`, or set aside from it.
fn results(folder: &Folder) -> BTreeSet<Vec<u8>> {
    let files = fs::read_dir(folder.path("")).unwrap().map(Result::unwrap);
    let files = files.filter(|file| file.file_name().to_string_lossy().starts_with("r.jsonl"));
    let parts = |bytes: Vec<u8>| match bytes[..] {
        [0x1f, 0x8b, ..] => vec![bytes],
        _ => bytes
            .split_inclusive(|&byte| byte == b'\n')
            .filter(|line| line.starts_with(b"{") && line.ends_with(b"}\n"))
            .map(Vec::from)
            .collect(),
    };
    files.flat_map(|file| parts(fs::read(file.path()).unwrap())).collect()
}

#[test]
fn random_commands_on_one_path_lose_no_result() {
    const COMMANDS: [&str; 17] = [
        "solve s.g6 -o",
        "solve s.g6 --resume -o",
        "solve s.g6 --resume -o",
        "solve s.g6 --summary -o",
        "solve s.g6 --where z=2 -o",
        "solve s.g6 --all -o",
        "solve s.g6 --certificate",
        "solve one.g6 --time-limit 0 --certificate",
        "solve one.g6 --checkpoint",
        "table s.g6 --of z,psd -o",
        "throttle s.g6 --resume -o",
        "propagation s.g6 -o",
        "forts s.g6 -o",
        "convert s.g6 --to graph6 -o",
        "encode one.g6 --to lp -o",
        "draw one.g6 --to svg -o",
        "generate cubic 20 --count 50 -o",
    ];
    for seed in 0..4 {
        let (folder, mut random) = (Folder::with(&[]), fastrand::Rng::with_seed(seed));
        folder.write("s.g6", geng(5));
        folder.write("one.g6", "IheA@GUAo\n");
        let mut finished = BTreeSet::new();
        for _ in 0..40 {
            let line = format!("{} r.jsonl", COMMANDS[random.usize(..COMMANDS.len())]);
            let (slip, before) = (random.u8(0..8), text(&folder, "r.jsonl"));
            match slip {
                0 | 1 => {
                    let typo = if slip == 0 {
                        line.replace(".g6", ".g66").replace("20", "21")
                    } else {
                        line.clone() + " --include 99"
                    };
                    folder.zf(&typo).expect(2);
                    assert_eq!(text(&folder, "r.jsonl"), before, "{typo}");
                }
                2 => {
                    let child = start(&mut folder.command(ZF, &line));
                    std::thread::sleep(Duration::from_micros(random.u64(0..20_000)));
                    kill(child);
                }
                3 => assert!([0, 2, 3].contains(&under(&folder, "-f 1", &line).code), "{line}"),
                4 => {
                    let mut live = start(&mut folder.command(ZF, "solve - -o r.jsonl"));
                    let graph =
                        folder.zf(&format!("generate tree 30 --seed {}", random.u32(..))).stdout;
                    live.stdin.as_mut().unwrap().write_all(graph.as_bytes()).unwrap();
                    wait_for(&folder, "r.jsonl", graph.trim().replace('\\', "\\\\").as_str(), 1);
                    let held = text(&folder, "r.jsonl");
                    folder.zf(&line).expect(2);
                    assert_eq!(text(&folder, "r.jsonl"), held, "{line}");
                    kill(live);
                }
                _ => assert!([0, 2, 3].contains(&folder.zf(&line).code), "{line}"),
            }
            let now = results(&folder);
            assert!(finished.is_subset(&now), "seed {seed}, slip {slip}: {line}");
            finished = now;
        }
        assert!(finished.len() > 50);
    }
}

#[test]
fn a_full_disk_leaves_the_good_file() {
    let folder = Folder::with(&["data/ieee118.edg"]);
    for (command, name) in [("encode", "a.lp"), ("convert", "a.graphml"), ("draw --set 1", "a.svg")]
    {
        folder.write(name, "good");
        under(&folder, "-f 1", &format!("{command} ieee118.edg -o {name}")).refuses(name);
        assert_eq!(folder.read(name), "good");
    }
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 5);
}

#[test]
fn a_finished_proof_is_set_aside() {
    let folder = Folder::with(&["data/ieee30.edg"]);
    folder.zf("solve ieee30.edg --certificate a.cert").expect(0);
    for aside in ["a.cert.old\n", "a.cert.old.2\n"] {
        assert!(
            folder
                .zf("solve ieee30.edg --certificate a.cert --time-limit 0")
                .stderr
                .contains(aside)
        );
    }
    assert!(folder.zf("verify ieee30.edg a.cert.old").expect(0).stdout.contains("7 (optimal)"));
}

#[test]
fn a_hard_graph_holds_up_no_row() {
    let (folder, easy) = (Folder::with(&[]), geng(7));
    folder.write("s.g6", format!("{easy}{}{}", hard_graph(), easy.repeat(4)));
    let child = start(&mut folder.command(ZF, "solve s.g6 -o r.csv --threads 2"));
    wait_for(&folder, "r.csv", "\n", 1 + 5 * 853);
    kill(child);

    let before = folder.read("r.csv");
    folder.zf("solve s.g6 -o r.csv --resume --time-limit 0.05").expect(3);
    let after = folder.read("r.csv");
    let rows = BTreeSet::from_iter(after.lines());
    assert!(before.lines().all(|row| rows.contains(row)));
    let places =
        after.lines().skip(1).map(|row| row.rsplit(':').nth(1).unwrap().parse::<usize>().unwrap());
    assert!(places.eq(0..=5 * 853));

    folder.zf("solve s.g6 -o whole.csv --threads 2 --time-limit 0.6").expect(3);
    let marks = |text: &str| {
        Vec::from_iter(text.lines().map(|row| row.rsplit(',').next().unwrap().to_owned()))
    };
    assert_eq!(marks(&folder.read("whole.csv")), marks(&after));
}

#[test]
fn every_census_can_be_resumed() {
    let folder = Folder::with(&[]);
    folder.write("s.g6", geng(5) + "B?\n");
    let commands = [
        "table --of z,connected,polynomial --summary",
        "table --of psd --where z>psd",
        "table --where z=2 --of skew --summary",
        "throttle --summary",
        "propagation",
        "forts",
        "forts --no-list",
    ];
    for (command, name) in
        commands.into_iter().flat_map(|command| [(command, "r.jsonl"), (command, "r.csv")])
    {
        let line = format!("{command} s.g6 -o {name} --resume");
        let (shown, whole) = (folder.zf(&line).expect(0).stdout, folder.read(name));
        if command.contains("--summary") || command.contains("--where") {
            assert_eq!(shown, folder.zf(&format!("{command} s.g6")).stdout);
        }
        assert_eq!(whole.matches("v1:").count(), 22, "{line}");

        let kept = whole.split_inclusive('\n').take(12).collect::<String>();
        folder.write(name, &whole[..kept.len() + 5]);
        assert_eq!(folder.zf(&line).expect(0).stdout, shown, "{line}");
        assert!(
            folder.read(name).starts_with(&kept)
                && folder.read(name).lines().count() == whole.lines().count()
        );
        folder.zf(&format!("solve s.g6 -o {name} --resume")).refuses("cannot resume");
        fs::remove_file(folder.path(name)).unwrap();
    }
}
