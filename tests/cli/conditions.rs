//! A rule or condition that the stored formats' first version lacks reaches every file and process.

use crate::programs::Folder;

const CYCLE: &str = "a b\nb c\nc d\nd e\ne a\n";

#[test]
fn a_later_condition_is_part_of_marks_runs_and_journals() {
    let folder = Folder::with(&[]);
    folder.write("cycle.edges", CYCLE);
    let resume = |flags| folder.zf(&format!("solve cycle.edges {flags} -o rows.jsonl --resume"));
    resume("--tolerate 1").expect(0);
    resume("--tolerate 1").expect(0);
    resume("--tolerate 2").refuses("another input, problem or shard");
    resume("").refuses("another input, problem or shard");

    for (flags, value) in [("", 2), ("--tolerate 1", 4)] {
        let line = format!("compare cycle.edges {flags} --methods auto --resume journal --json");
        assert_eq!(folder.zf(&line).expect(0).json()[0]["upper"], value, "{flags}");
    }
}

#[test]
fn loops_are_part_of_them_under_the_rule_that_reads_them() {
    let folder = Folder::with(&[]);
    let run = |loops: &str, line: &str| {
        folder.write("cycle.edges", format!("{CYCLE}{loops}"));
        folder.zf(&format!("{line} cycle.edges"))
    };
    const LOOPS: &str = "a a\nb b\nc c\nd d\ne e\n";

    for (loops, value) in [("", 1), (LOOPS, 2)] {
        let ran = run(loops, "compare --rule loop --methods auto --resume journal --json");
        assert_eq!(ran.expect(0).json()[0]["upper"], value, "{loops}");
        run(loops, "solve -o plain.jsonl --resume").expect(0);
    }
    run("", "solve --rule loop -o loop.jsonl --resume").expect(0);
    run(LOOPS, "solve --rule loop -o loop.jsonl --resume").refuses("another input");
}

#[test]
fn the_page_plays_only_the_problems_that_its_script_knows() {
    let folder = Folder::with(&[]);
    for (flags, is_played) in [("--total", true), ("--tolerate 1", false), ("--rule loop", false)] {
        let page = folder.zf(&format!("draw --graph6 Ch --to html {flags}")).expect(0).stdout;
        assert_eq!(!page.contains(r#""problem":null"#), is_played, "{flags}");
    }
}

#[test]
fn where_passes_on_the_loops_that_the_rule_read() {
    let folder = Folder::with(&[]);
    for loops in ["a a\nb b\nc c\nd d\ne e\n", "a a\n", "e e\n", "b b\nd d\n"] {
        folder.write("cycle.edges", format!("{CYCLE}{loops}"));
        let kept = folder.zf("solve cycle.edges --rule loop --where z>=0").expect(0).stdout;
        folder.write("kept.s6", kept);
        let [first, again] = ["cycle.edges", "kept.s6"]
            .map(|file| folder.zf(&format!("solve {file} --rule loop --json")).expect(0));
        assert_eq!(first.json()[0]["upper"], again.json()[0]["upper"], "{loops}");
        let dropped = folder.zf("solve kept.s6").expect(0).stderr;
        assert!(dropped.contains(&format!("{} loop", loops.lines().count())), "{loops}");
    }
}
