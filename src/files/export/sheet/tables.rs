//! Tables on paper. One that passes the foot of a page goes on under its title and its headings.

use crate::files::export::figures::{Cell, Table};
use crate::files::export::paper::Paper;
use crate::files::export::svg::{Anchor, FAINT, Fonts, INK, MUTED, Patch, Pen, Svg, Type, render};

const TEXT: Type = Type::new(2.5, INK);
const SMALL: Type = Type::new(2.2, MUTED);
const LINE: f64 = 3.1;
const PADDING: f64 = 1.4;
const GAP: f64 = 2.5;
/// A title needs this much below it on its page.
const LEAST_ROOM: f64 = 26.0;

/// Where the next thing goes, on the last of some pages.
pub struct Cursor<'a> {
    pub pages: Vec<Svg<'a>>,
    /// On each page.
    pub space: Patch,
    pub y: f64,
}

/// Pages of tables alone, on upright A4. Each part has a heading, and begins a page.
pub fn tables_as_pdf(title: &str, parts: &[(String, Vec<Table>)]) -> Result<Vec<u8>, String> {
    // With no plan beside them, the tables are printed this much larger.
    const ENLARGEMENT: f64 = 1.35;
    let (fonts, size) = (Fonts::covering("→≤−".chars()), Paper::A4.sizes()[1].map(|side| side / ENLARGEMENT));
    let space = Patch::new([0.0; 2], size).grown(-13.0);
    let mut pages = Vec::new();
    for (heading, tables) in parts {
        let mut cursor = Cursor { pages: vec![Svg::new(&fonts)], space, y: space.top + 9.0 };
        cursor.page().text([space.left, space.top + 2.0], heading, Type::new(4.2, INK).bold());
        tables.iter().for_each(|table| cursor.titled_table(table));
        pages.extend(cursor.pages.into_iter().map(|page| page.finish(size, ENLARGEMENT, heading)));
    }
    render::pdf(&pages, title, &fonts)
}

impl<'a> Cursor<'a> {
    pub fn page(&mut self) -> &mut Svg<'a> {
        self.pages.last_mut().expect("a cursor starts with a page")
    }

    fn turn(&mut self) {
        let fonts = self.page().fonts;
        self.pages.push(Svg::new(fonts));
        self.y = self.space.top;
    }

    /// In small grey type.
    pub fn remark(&mut self, text: &str) {
        let Patch { left, width, .. } = self.space;
        for line in self.page().fonts.wrap(text, SMALL.size, false, width).iter().filter(|line| !line.is_empty()) {
            let y = self.y + LINE / 2.0;
            self.page().text([left, y], line, SMALL);
            self.y += LINE;
        }
    }

    pub fn title(&mut self, text: &str) {
        let at = [self.space.left, self.y + 2.2];
        self.page().text(at, text, Type::new(3.3, INK).bold());
        self.y += 5.0;
    }

    pub fn titled_table(&mut self, table: &Table) {
        if self.y + LEAST_ROOM > self.space.bottom() {
            self.turn();
        }
        self.title(table.title);
        self.remark(&table.remark);
        self.table(table);
        self.y += 5.0;
    }

    pub fn table(&mut self, table: &Table) {
        let headings: Vec<Cell> = table.columns.iter().map(|(heading, _)| Cell::Text(heading.clone())).collect();
        let has_headings = table.columns.iter().any(|(heading, _)| !heading.is_empty());
        let head = |this: &mut Self| has_headings && this.row(table, &headings, SMALL.bold(), Pen::solid(INK, 0.2));
        head(self);
        for cells in &table.rows {
            if !self.row(table, cells, TEXT, Pen::solid(FAINT, 0.12)) {
                self.turn();
                self.title(&format!("{}, continued", table.title));
                head(self);
                self.row(table, cells, TEXT, Pen::solid(FAINT, 0.12));
            }
        }
    }

    /// Returns false, and draws nothing, if the page has no room for it.
    fn row(&mut self, table: &Table, cells: &[Cell], style: Type, rule: Pen) -> bool {
        let (space, top, shares) = (self.space, self.y, table.columns.iter().map(|(_, share)| share).sum::<f64>());
        let widths: Vec<f64> =
            table.columns.iter().map(|(_, share)| (space.width + GAP) * share / shares - GAP).collect();
        let svg = self.page();
        let wrap = |(cell, &width): (&Cell, &f64)| svg.fonts.wrap(&cell.text(), style.size, style.bold, width);
        let texts: Vec<Vec<String>> = cells.iter().zip(&widths).map(wrap).collect();
        let height = LINE * texts.iter().map(Vec::len).max().unwrap_or(1).max(1) as f64 + PADDING;
        if top + height > space.bottom() {
            return false;
        }
        let mut left = space.left;
        for (column, (lines, width)) in texts.iter().zip(widths).enumerate() {
            let is_of_numbers = table.rows.iter().any(|row| matches!(row[column], Cell::Number(..)));
            let (x, anchor) = if is_of_numbers { (left + width, Anchor::End) } else { (left, Anchor::Start) };
            for (index, line) in lines.iter().enumerate() {
                svg.text([x, top + (LINE + PADDING) / 2.0 + LINE * index as f64], line, style.anchored(anchor));
            }
            left += width + GAP;
        }
        svg.lines([[space.left, space.right()].map(|x| [x, top + height])], rule);
        self.y += height;
        true
    }
}
