//! The guard that keeps every command from writing over what it reads, or twice to one file.
//!
//! It looks at the parsed arguments before the command runs. Each path is an input unless its flag
//! is one of [`WRITTEN`], so a new input is protected without a word here.

use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};

use clap::{ArgMatches, Command};

use super::args::Vertices;
use super::exit::Failure;

/// The flags that name a file to write, or a folder to write numbered files into.
const WRITTEN: [&str; 6] = ["output", "certificate", "checkpoint", "plot", "resume", "export"];

/// What all the names of one regular file have in common. Devices and pipes have none.
#[derive(PartialEq)]
enum Identity {
    Inode(u64, u64),
    /// Where a file that does not exist yet would be made.
    Place(PathBuf),
}

/// Fails if an output of `command` is one of its inputs, or another of its outputs.
pub fn claim(command: &Command, matches: &ArgMatches) -> Result<(), Failure> {
    // Each file, with the part that it plays.
    let (mut files, mut outputs) = (Vec::<(Identity, String)>::new(), Vec::new());
    for argument in command.get_arguments() {
        let flag = argument.get_long().filter(|flag| WRITTEN.contains(flag));
        let lists = matches.try_get_many::<Vertices>(argument.get_id().as_str());
        let listed = lists.into_iter().flatten().flatten().filter_map(Vertices::path);
        files.extend(listed.filter_map(identity).map(|file| (file, "an input".into())));

        let paths = matches.try_get_many::<PathBuf>(argument.get_id().as_str());
        for path in paths.into_iter().flatten().flatten() {
            let is_dash = path == Path::new("-");
            let input = match flag {
                Some("output") if is_dash => None,
                Some(flag) => {
                    outputs.push((flag, path));
                    None
                }
                None if is_dash => of_stream(std::io::stdin()),
                None => identity(path),
            };
            files.extend(input.map(|identity| (identity, "an input".into())));
        }
    }

    let mut add = |identity: Option<Identity>, part: &str| {
        if let Some((_, other)) = files.iter().find(|(known, _)| Some(known) == identity.as_ref()) {
            return Err(Failure::new(format!("{part} and {other} are the same file")));
        }
        files.extend(identity.map(|identity| (identity, part.into())));
        Ok(())
    };
    // With `-o /dev/stdout`, that stream is meant, and is claimed below.
    if !outputs
        .iter()
        .any(|(_, path)| path.starts_with("/dev/stdout") || path.starts_with("/dev/fd"))
    {
        add(of_stream(std::io::stdout()), "standard output")?;
    }
    for (flag, path) in outputs {
        // A slip in the name should not cost a long solve.
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        if let Some(folder) = folder.filter(|folder| flag == "output" && !folder.is_dir()) {
            return Err(Failure::new("there is no such folder").about(folder.display()));
        }
        for path in numbered_files(path).chain([path.clone()]) {
            add(identity(&path), &format!("--{flag}"))
                .map_err(|failure| failure.about(path.display()))?;
        }
    }
    Ok(())
}

/// Whether standard output leads to a file.
pub fn is_redirected() -> bool {
    of_stream(std::io::stdout()).is_some()
}

/// The files such as `1.opb`, if `folder` is one.
fn numbered_files(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let is_number = |stem: &std::ffi::OsStr| stem.as_encoded_bytes().iter().all(u8::is_ascii_digit);
    let entries = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    entries.filter(move |path| {
        path.file_stem().is_some_and(is_number)
            && path.extension().is_some_and(|ending| ending == "opb" || ending == "pbp")
    })
}

fn identity(path: &Path) -> Option<Identity> {
    match fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() => None,
        Ok(metadata) => inode(&metadata).or_else(|| place(path)),
        Err(_) => place(path),
    }
}

/// Writing through a link that leads nowhere makes the file at its far end.
fn place(path: &Path) -> Option<Identity> {
    let end = crate::files::destination(&std::path::absolute(path).ok()?).ok()?;
    Some(Identity::Place(end.parent()?.canonicalize().ok()?.join(end.file_name()?)))
}

#[cfg(unix)]
fn inode(metadata: &Metadata) -> Option<Identity> {
    use std::os::unix::fs::MetadataExt;
    Some(Identity::Inode(metadata.dev(), metadata.ino()))
}

/// The file that the shell has redirected a stream to.
#[cfg(unix)]
fn of_stream(stream: impl std::os::fd::AsFd) -> Option<Identity> {
    let file = fs::File::from(stream.as_fd().try_clone_to_owned().ok()?);
    inode(&file.metadata().ok().filter(Metadata::is_file)?)
}

#[cfg(not(unix))]
fn inode(_: &Metadata) -> Option<Identity> {
    None
}

#[cfg(not(unix))]
fn of_stream<T>(_: T) -> Option<Identity> {
    None
}
