//! `--summary`: how many graphs had each value. Bounds are never counted as a value.

use std::collections::BTreeMap;
use std::io::Write;

use super::value::Value;
use crate::cli::exit::Failure;
use crate::cli::style::Style;
use crate::report::{Report, csv_row};

pub struct Summary<'a>(pub &'a BTreeMap<Value, u64>);

impl Summary<'_> {
    pub fn render(&self, style: Style) -> Result<Vec<u8>, Failure> {
        let mut out = style.header(&["value", "graphs"]);
        match style {
            Style::Json => self.report().write_json(&mut out),
            Style::Csv => {
                self.0.iter().for_each(|(value, count)| {
                    csv_row(&mut out, [value.to_string(), count.to_string()])
                });
            }
            Style::Text => {
                let width = self.0.keys().map(|value| value.to_string().len()).fold(5, usize::max);
                writeln!(out, "{:width$} {:>10}", "value", "graphs")?;
                for (value, count) in self.0 {
                    let remark =
                        if matches!(value, Value::Between(..)) { "  not proved" } else { "" };
                    writeln!(out, "{value:width$} {count:10}{remark}")?;
                }
            }
        }
        Ok(out)
    }

    fn report(&self) -> Report<'_> {
        let (mut counts, mut bounded, mut infeasible) = (Report::default(), 0_u64, 0_u64);
        for (value, &count) in self.0 {
            match value {
                Value::Proved(value) => counts = counts.with(value.to_string(), count),
                Value::Between(..) => bounded += count,
                Value::Infeasible => infeasible += count,
            }
        }
        let report = Report::default().with("graphs", self.0.values().sum::<u64>());
        report.with("counts", counts).with("bounded", bounded).with("infeasible", infeasible)
    }
}
