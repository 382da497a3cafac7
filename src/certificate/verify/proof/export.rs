//! Writes a formula as OPB and its proof for VeriPB 3. No verdict rests on this file.
//!
//! The certificate supplies only numbers. Every word of both files is written here, the conclusion
//! too, so a proof cannot assume anything, name a file, or end in a weaker statement.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::evidence::lines::{Id, Literal, Step};

/// The files take their names at the end, by a renaming, which never writes through a link.
pub(super) struct Export {
    stem: PathBuf,
    formula: BufWriter<NamedTempFile>,
    proof: BufWriter<NamedTempFile>,
}

impl Export {
    pub(super) fn new(stem: &Path, costs: &[usize]) -> io::Result<Self> {
        let create = || {
            let folder = stem.parent().unwrap_or(stem);
            let open = |name: &Path| File::create_new(name);
            let file =
                tempfile::Builder::new().prefix(".zf-").suffix(".part").make_in(folder, open);
            file.map(BufWriter::new).map_err(|error| about(folder, &error))
        };
        let mut export = Self { stem: stem.into(), formula: create()?, proof: create()? };

        write!(export.formula, "min:")?;
        (1..).zip(costs).try_for_each(|(v, cost)| write!(export.formula, " {cost} x{v}"))?;
        writeln!(export.formula, " ;")?;
        Ok(export)
    }

    pub(super) fn axiom(&mut self, literals: &[Literal], least: usize) -> io::Result<()> {
        write_terms(&mut self.formula, literals)?;
        writeln!(self.formula, " >= {least} ;")
    }

    pub(super) fn begin_proof(&mut self, axioms: usize) -> io::Result<()> {
        writeln!(self.proof, "pseudo-Boolean proof version 3.0\nf {axioms};")
    }

    /// The step need not be valid.
    pub(super) fn step(&mut self, step: &Step) -> io::Result<()> {
        let out = &mut self.proof;
        match step {
            Step::Rup(clause, hints) => {
                write!(out, "rup")?;
                write_terms(out, clause)?;
                write!(out, " >= 1 : ~")?;
                hints.iter().try_for_each(|id| write!(out, " {id}"))?;
            }
            &Step::Define(literal, ref inputs, least) => {
                write!(out, "red {least} {}", Named(literal.saturating_neg()))?;
                write_terms(out, inputs)?;
                let (variable, value) = (literal.unsigned_abs(), u8::from(literal < 0));
                write!(out, " >= {least} : x{variable} -> {value}")?;
            }
            Step::Sum(terms, literals, divisor) => {
                write!(out, "pol")?;
                write_sum(out, terms)?;
                literals.iter().try_for_each(|&literal| write!(out, " {} +", Named(literal)))?;
                write!(out, " {divisor} d")?;
            }
            Step::Delete(ids) if ids.is_empty() => return Ok(()),
            Step::Delete(ids) => {
                write!(out, "del id")?;
                ids.iter().try_for_each(|id| write!(out, " {id}"))?;
            }
        }
        writeln!(out, ";")
    }

    pub(super) fn conclusion(&mut self, lower: usize, last: usize) -> io::Result<()> {
        writeln!(self.proof, "output NONE;\nconclusion BOUNDS {lower} : {last} INF;")?;
        writeln!(self.proof, "end pseudo-Boolean proof;")
    }

    pub(super) fn finish(self) -> io::Result<()> {
        for (file, ending) in [(self.formula, "opb"), (self.proof, "pbp")] {
            let path = self.stem.with_extension(ending);
            let file = file.into_inner().map_err(|failure| about(&path, failure.error()))?;
            file.persist(&path).map_err(|failure| about(&path, &failure.error))?;
        }
        Ok(())
    }
}

fn about(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot export to {}: {error}", path.display()))
}

struct Named(Literal);

impl std::fmt::Display for Named {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}x{}", if self.0 < 0 { "~" } else { "" }, self.0.unsigned_abs())
    }
}

fn write_terms(out: &mut impl Write, literals: &[Literal]) -> io::Result<()> {
    literals.iter().try_for_each(|&literal| write!(out, " 1 {}", Named(literal)))
}

/// Adds by halves, since VeriPB takes time for all the terms of both sides in each addition.
fn write_sum(out: &mut impl Write, terms: &[(Id, u32)]) -> io::Result<()> {
    match terms {
        [] => Ok(()),
        [(id, 1)] => write!(out, " {id}"),
        [(id, factor)] => write!(out, " {id} {factor} *"),
        _ => {
            let (left, right) = terms.split_at(terms.len() / 2);
            write_sum(out, left)?;
            write_sum(out, right)?;
            write!(out, " +")
        }
    }
}
