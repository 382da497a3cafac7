//! The binary files that are not read, but are known: each is refused by its name, with what to do.

use crate::formats::prelude::*;

/// The bytes of a file's start that [`check`] may need.
pub const HEAD: usize = 512;

const AS_TEXT: &str = "save the graph as an edge list, GraphML or Matrix Market";

/// Each kind's first bytes, its name, and what to do. None is a valid start of graph6.
const MAGIC: &[(&[u8], &str, &str)] = &[
    (b"\xfd7zXZ", "packed with xz", "pipe it through xzcat"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd", "pipe it through zstdcat"),
    (b"\x04\x22\x4d\x18", "packed with lz4", "pipe it through lz4cat"),
    (b"\x1f\x9d", "packed with compress", "pipe it through zcat"),
    (b"7z\xbc\xaf", "a 7z archive", "unpack it, and give the graph's file"),
    (b"Rar!\x1a", "a rar archive", "unpack it, and give the graph's file"),
    (b"MATLAB 5.0 MAT", "a binary MAT-file of MATLAB", "write it with savecase or writematrix"),
    (b"MATLAB 7.3 MAT", "a binary MAT-file of MATLAB", "write it with savecase or writematrix"),
    (b"Octave-1-", "a binary file of Octave", "write it with save -text"),
    (b"\x93NUMPY", "an array of NumPy", "write it with numpy.savetxt"),
    (b"\x80\x04\x95", "a pickle of Python", AS_TEXT),
    (b"\x80\x05\x95", "a pickle of Python", AS_TEXT),
    (b"X\n\0\0\0", "an RDS file of R", AS_TEXT),
    (b"RDX3\nX\n", "an RData file of R", AS_TEXT),
    (b"\x89HDF", "an HDF5 file", AS_TEXT),
    (b"PAR1\x15", "a Parquet table", "save it as CSV"),
    (b"SQLite format 3", "an SQLite database", "export its table of edges as CSV"),
    (b"%PDF-", "a PDF document", AS_TEXT),
    (b"\x89PNG", "a PNG picture", AS_TEXT),
    (b"\xff\xd8\xff", "a JPEG picture", AS_TEXT),
    (b"\xff\xfe\0\0", "UTF-32", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32", "save it as UTF-8"),
];

pub fn check(head: &[u8]) -> Result<()> {
    let (name, advice) = match head {
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..]
        | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, ..] => {
            ("packed with bzip2", "pipe it through bzcat, or unpack a .tar.bz2 with tar -xf")
        }
        _ if head.get(257..262) == Some(b"ustar") && head[..257].contains(&0) => {
            ("a tar archive", "unpack it with tar -xf, and give the graph's file")
        }
        _ => match MAGIC.iter().find(|(magic, ..)| head.starts_with(magic)) {
            Some(&(_, name, advice)) => (name, advice),
            None => return Ok(()),
        },
    };
    refuse!("this is {name}, which is not read: {advice}")
}
