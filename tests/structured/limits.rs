//! Input past a limit is refused without running out of memory, whichever way it comes in.
#![cfg(target_os = "linux")]

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::programs::{Folder, Ran, ZF, run};

/// Runs a line of the shell with `zf` as `$0`, in an address space of so many KiB.
fn limited(kibibytes: usize, line: &str) -> Ran {
    run("sh", &["-c", &format!("ulimit -v {kibibytes}; {line}"), ZF], "")
}

#[test]
fn endless_lines_are_refused() {
    limited(100_000_000, "yes '0 1' | \"$0\" solve - --memory-limit 50G")
        .refuses("past the limit of 1 GiB");
}

#[test]
fn an_endless_line_of_graph6_is_refused() {
    let ran = limited(2_000_000, "tr '\\0' '~' </dev/zero | \"$0\" solve -");
    ran.refuses("line 1: the line is past the limit of 256 MiB");
}

#[test]
fn a_packed_line_past_the_limit_is_refused() {
    let mut member = GzEncoder::new(Vec::new(), Compression::fast());
    member.write_all(&b"0 1 ".repeat(1 << 20)).unwrap();
    let folder = Folder::with(&[]);
    folder.write("a.gz", member.finish().unwrap().repeat(270));

    let line = format!("\"$0\" solve '{}' --memory-limit 50G", folder.path("a.gz").display());
    limited(100_000_000, &line).refuses("a.gz: the unpacked size is past the limit of 1 GiB");
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let folder = Folder::with(&[]);
    let mut file = std::fs::File::create(folder.path("a.txt")).unwrap();
    file.write_all(&b"0 1\n".repeat(1 << 16)).unwrap();
    file.set_len(1_100_000_000).unwrap();

    let line = format!("\"$0\" solve '{}'", folder.path("a.txt").display());
    limited(500_000, &line).refuses("a.txt: the size is past the limit of 1 GiB");
}

#[test]
fn input_that_memory_cannot_hold_is_refused() {
    limited(500_000, "yes '0 1' | \"$0\" solve -").refuses("does not fit in the memory limit");
}

#[test]
fn a_stream_of_graph6_has_no_limit() {
    // Each of these comments is a 64 KiB line.
    let comment = "\"#$(head -c 65535 /dev/zero | tr '\\0' x)\"";
    let stream = format!("(echo Bw; yes {comment} | head -n 17000; echo Bg)");
    let ran =
        limited(2_000_000, &format!("{stream} | \"$0\" convert - --format graph6 --to graph6"));
    assert_eq!(ran.expect(0).stdout, "Bw\nBg\n");
}
