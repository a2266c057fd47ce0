//! Tables of items and of flows: from text, workbooks or pasted rows to a layout, and back to CSV.
//!
//! A [`Table`] holds cells. A [`Reading`] says what they mean; it starts as a guess, which the user may correct.
//! An [`Import`] is what follows from the two, with every problem and every row that was left out.

pub mod cells;
mod field;
pub mod flows;
pub mod guessing;
mod options;
mod problem;
mod reading;
pub mod rows;
mod sheet;
mod source;
#[cfg(test)]
pub mod tests;
mod write;

pub use cells::names::Names;
pub use cells::numbers::Decimal;
pub use cells::size::SizeOrder;
pub use field::Field;
pub use options::Options;
pub use problem::{Problem, Remedy};
pub use reading::Reading;
pub use rows::import::{Import, Outcome};
pub use rows::update::Update;
pub use sheet::{Row, Sheet, column_letter};
pub use source::{SEPARATORS, is_workbook};
pub use write::write;

use super::reading::text::excerpt;
use crate::layout::Layout;

pub const EXTENSIONS: [&str; 9] = ["csv", "tsv", "tab", "xlsx", "xlsm", "xls", "ods", "md", "markdown"];

#[derive(Clone, Debug)]
pub struct Table {
    /// At least one, and none is empty.
    pub sheets: Vec<Sheet>,
    /// Says which encoding was assumed, if the file does not tell.
    pub encoding_guess: Option<String>,
}

impl Table {
    pub fn from_text(text: &str) -> Result<Self, String> {
        Self::of(source::read_text(text)?)
    }

    pub fn from_workbook(bytes: &[u8]) -> Result<Self, String> {
        Self::of(source::read_workbook(bytes)?)
    }

    fn of(mut sheets: Vec<Sheet>) -> Result<Self, String> {
        sheets.retain(|sheet| !sheet.rows.is_empty());
        if sheets.is_empty() {
            return Err("the table is empty".to_owned());
        }
        Ok(Self { sheets, encoding_guess: None })
    }

    /// The first sheet with the headings of an item list, or else the first with sizes.
    pub fn likeliest_sheet(&self) -> usize {
        let headed = self.sheets.iter().position(Sheet::has_item_headings);
        headed.or_else(|| self.sheets.iter().position(Sheet::has_sizes)).unwrap_or(0)
    }

    /// Whether any sheet has the headings of an item list.
    pub fn has_item_headings(&self) -> bool {
        self.sheets.iter().any(Sheet::has_item_headings)
    }

    /// The first that says where items stand, and not how large they are.
    pub fn sheet_of_positions(&self) -> Option<usize> {
        self.sheets.iter().position(|it| it.require_within_limits().is_ok() && Reading::guess(it).is_of_positions())
    }

    /// Whether a sheet beside that of the items holds flows between the layout's things.
    pub fn has_flows_beside(&self, items: usize, layout: &Layout) -> bool {
        let decision = flows::Decision::new(self, layout, &Default::default(), &Default::default());
        decision.is_some_and(|it| it.is_credible && it.offers[0].reading.sheet != items)
    }

    pub fn looks_like_flows(&self, layout: &Layout) -> bool {
        flows::Decision::new(self, layout, &Default::default(), &Default::default()).is_some_and(|it| it.is_credible)
    }

    fn sheet_named(&self, name: &str) -> Result<usize, String> {
        self.sheets.iter().position(|sheet| sheet.name.to_lowercase() == name.to_lowercase()).ok_or_else(|| {
            let names: Vec<String> = self.sheets.iter().map(|sheet| format!("`{}`", excerpt(&sheet.name))).collect();
            format!("there is no sheet `{name}` among {}", names.join(", "))
        })
    }

    /// What a message about this sheet starts with.
    fn place(&self, sheet: usize) -> String {
        if self.sheets.len() > 1 { format!("sheet `{}`, ", excerpt(&self.sheets[sheet].name)) } else { String::new() }
    }
}
