//! Running `zf` and other programs. A missing program fails the test.

#![allow(dead_code, reason = "each test crate uses its own part")]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use serde_json::Value;

pub const ZF: &str = env!("CARGO_BIN_EXE_zf");

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    #[track_caller]
    pub fn expect(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{self:?}");
        self
    }

    #[track_caller]
    pub fn refuses(self, reason: &str) {
        assert!(self.code == 2 && self.stderr.contains(reason), "wanted `{reason}` of {self:?}");
    }

    pub fn json(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

pub fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The program that this variable of the environment names, or else the usual one.
fn tool(variable: &str, usual: &str) -> String {
    let tool = std::env::var(variable).unwrap_or(usual.into());
    // A relative path is relative to the repository, wherever the test runs.
    if tool.contains('/') { source(&tool).display().to_string() } else { tool }
}

/// The interpreter that has the packages of tests/requirements.txt.
pub fn python() -> String {
    tool("ZF_PYTHON", "python3")
}

pub fn start(command: &mut Command) -> Child {
    // Tests that run in the background would pass on an ignored Ctrl-C, which `zf` then ignores too.
    static HEARS: std::sync::Once = std::sync::Once::new();
    HEARS.call_once(|| ctrlc::set_handler(|| std::process::exit(130)).unwrap());

    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"))
}

fn finish(mut child: Child, input: &[u8]) -> Ran {
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A program may end without reading its input.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ran {
        code: output.status.code().unwrap(),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

pub fn run(program: &str, arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
    finish(start(Command::new(program).args(arguments)), input.as_ref())
}

/// Runs a program in `folder`, with the words of `arguments`.
pub fn run_in(folder: &Path, program: &str, arguments: &str) -> Ran {
    finish(start(Command::new(program).args(arguments.split_whitespace()).current_dir(folder)), b"")
}

/// Starts `zf` with the words of `line`.
pub fn spawn(line: &str) -> Child {
    start(Command::new(ZF).args(line.split_whitespace()))
}

/// Runs `zf` with the words of `line`.
pub fn zf(line: &str, input: impl AsRef<[u8]>) -> Ran {
    finish(spawn(line), input.as_ref())
}

/// The connected graphs of an order, in graph6.
pub fn geng(order: usize) -> String {
    run("nauty-geng", &["-qc", &order.to_string()], "").expect(0).stdout
}

impl Folder {
    /// A folder with these files of the repository.
    pub fn with(files: &[&str]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for file in files.iter().map(|file| source(file)) {
            std::fs::copy(&file, folder.0.path().join(file.file_name().unwrap())).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    pub fn run(&self, program: &str, arguments: &str) -> Ran {
        run_in(self.0.path(), program, arguments)
    }

    pub fn zf(&self, arguments: &str) -> Ran {
        self.run(ZF, arguments)
    }

    /// Whether VeriPB, which `make test` installs, accepts `STEM.pbp` for the formula `STEM.opb`.
    pub fn veripb_accepts(&self, stem: &str) -> bool {
        self.run(&tool("ZF_VERIPB", "veripb"), &format!("--opb {stem}.opb {stem}.pbp")).code == 0
    }

    pub fn python(&self, arguments: &str) -> Ran {
        self.run(&python(), arguments).expect(0)
    }
}
