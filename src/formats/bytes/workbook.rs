//! A sheet of an xlsx, xls, xlsb or ods workbook, as CSV in which each row keeps its number.

use std::io::Cursor;

use calamine::{Data, Range, Reader, SheetVisible};

use crate::formats::prelude::*;

fn cell(data: &Data) -> String {
    match data {
        // A spreadsheet shows 15 digits, and the rest is the noise of its arithmetic.
        Data::Float(number) => format!("{number:.14e}").parse().unwrap_or(*number).to_string(),
        // Its serial number would pass for a vertex.
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => "#DATE".into(),
        other => other.to_string(),
    }
}

fn csv(range: &Range<Data>) -> Result<String> {
    let (top, left) = range.start().unwrap_or_default();
    let mut writer = csv::Writer::from_writer(vec![b'\n'; top as usize]);
    for row in range.rows() {
        let cells = std::iter::repeat_n(String::new(), left as usize).chain(row.iter().map(cell));
        writer.write_record(cells).map_err(ReadError::new)?;
    }
    String::from_utf8(writer.into_inner().map_err(ReadError::new)?).map_err(ReadError::new)
}

/// The only sheet that is filled, or else the only one that `is_wanted`, with a note on that.
pub fn sheet(bytes: &[u8], is_wanted: impl Fn(&str) -> bool) -> Result<(String, Vec<String>)> {
    let Ok(mut workbook) = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)) else {
        refuse!(
            "this is a zip archive, which is not read, or a damaged workbook: unpack or mend it"
        )
    };
    let mut sheets = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec() {
        let range = workbook.worksheet_range(&sheet.name).map_err(ReadError::new)?;
        if sheet.visible == SheetVisible::Visible && !range.is_empty() {
            sheets.push((quoted(&sheet.name), csv(&range)?));
        }
    }

    let (count, names) = (sheets.len(), Vec::from_iter(sheets.iter().map(|s| &*s.0)).join(", "));
    sheets.retain(|(_, text)| count == 1 || is_wanted(text));
    let Some((name, text)) = sheets.pop().filter(|_| sheets.is_empty()) else {
        refuse!("no one of the {count} sheets {names} is told by its header: save one alone")
    };
    Ok((text, Vec::from_iter((count > 1).then(|| format!("read {name} among the sheets {names}")))))
}
