//! A proposal's figures as a spreadsheet. Names are written as text, so none can become a formula.

use super::figures::{Cell, Figures, Table};
use crate::layout::{Layout, Proposal, check};
use rust_xlsxwriter::{Format, Workbook, XlsxError};

/// What tells one of these from a workbook of the user's own.
pub const SHEETS: [&str; 5] = ["Summary", "Moves", "Flows", "Rules", "Assumptions"];

pub fn write(layout: &Layout) -> Result<Vec<u8>, String> {
    let lack = "a spreadsheet sets a plan against today's, and this layout has no baseline; name a variant with --baseline, \
                solve with --payback, or write a .csv for the positions";
    let proposal = Proposal::of(layout).ok_or(lack)?;
    let figures = Figures { layout, proposal: &proposal };
    let mut summary = figures.totals();
    let row = |title: &str, cell: Cell| vec![Cell::Text(title.to_owned()), cell];
    summary.rows.extend([Vec::new(), row("Moves", Cell::Number(proposal.balance.moves as f64, 0))]);
    if let Some(rates) = layout.costs.as_ref().filter(|_| proposal.balance.unpriced == 0) {
        let payback =
            proposal.balance.payback(rates).map_or(Cell::Text("never".to_owned()), |years| Cell::Number(years, 2));
        summary.rows.push(row("Cost of the moves", Cell::Number(proposal.balance.move_cost.number(), 0)));
        summary.rows.push(row("Payback (years)", payback));
    }
    let tables = [summary, figures.moves(), figures.flows(), figures.rules(&check(layout)), figures.assumptions()];
    workbook(&tables).map_err(|error| format!("the spreadsheet could not be made: {error}"))
}

fn workbook(tables: &[Table]) -> Result<Vec<u8>, XlsxError> {
    let (mut workbook, bold) = (Workbook::new(), Format::new().set_bold());
    for (table, name) in tables.iter().zip(SHEETS) {
        let sheet = workbook.add_worksheet().set_name(name)?.set_freeze_panes(1, 0)?;
        for (column, (heading, _)) in (0..).zip(&table.columns) {
            sheet.write_string_with_format(0, column, if heading.is_empty() { name } else { heading }, &bold)?;
        }
        for (row, cells) in (1..).zip(&table.rows) {
            for (column, cell) in (0..).zip(cells) {
                match *cell {
                    Cell::Text(_) => sheet.write_string(row, column, cell.text())?,
                    Cell::Number(number, decimals) => {
                        let format = Format::new().set_num_format(if decimals == 0 { "#,##0" } else { "#,##0.00" });
                        sheet.write_number_with_format(row, column, number, &format)?
                    }
                };
            }
        }
        sheet.autofit();
    }
    workbook.save_to_buffer()
}
