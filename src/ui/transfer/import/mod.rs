//! The import preview: what a table's columns and names mean is settled here before anything changes.

mod flows;
mod grid;
mod items;
mod names;
mod parts;
mod target;
#[cfg(test)]
mod tests;

use super::{Request, choice};
use crate::app::editing::editor::Editor;
use crate::files::reading::text::excerpt;
use crate::files::table::Table;
use crate::ui::commands::actions::Actions;
use crate::ui::kit::widgets;
use egui::{Context, Ui};
use encoding_rs::Encoding;
use flows::FlowPreview;
use items::ItemPreview;
use std::path::PathBuf;

const ENCODINGS: [(&Encoding, &str); 10] = [
    (encoding_rs::WINDOWS_1252, "Western European"),
    (encoding_rs::WINDOWS_1250, "Central European"),
    (encoding_rs::WINDOWS_1251, "Cyrillic"),
    (encoding_rs::WINDOWS_1253, "Greek"),
    (encoding_rs::WINDOWS_1254, "Turkish"),
    (encoding_rs::WINDOWS_1257, "Baltic"),
    (encoding_rs::MACINTOSH, "Mac Roman"),
    (encoding_rs::SHIFT_JIS, "Japanese"),
    (encoding_rs::GBK, "Chinese"),
    (encoding_rs::EUC_KR, "Korean"),
];

#[derive(Default)]
pub struct Source {
    /// Pasted rows have none.
    pub path: Option<PathBuf>,
    pub encoding: Option<&'static Encoding>,
    /// Whether it came by Open or by a drop, which ask for a layout of its own.
    pub was_opened: bool,
    /// Whether the user asked for flows. Otherwise the table shows what it holds.
    pub wants_flows: bool,
}

enum Preview {
    Items(Box<ItemPreview>),
    Flows(Box<FlowPreview>),
    /// A sheet past the limits, and why.
    Refused(String),
}

pub struct ImportDialog {
    table: Table,
    source: Source,
    sheet: usize,
    holds_flows: bool,
    preview: Preview,
}

impl ImportDialog {
    pub fn new(table: Table, source: Source, editor: &Editor) -> Self {
        let has_flows = || !table.has_item_headings() && table.looks_like_flows(editor.layout());
        let holds_flows = source.wants_flows || has_flows();
        let mut dialog = Self { table, source, sheet: 0, holds_flows, preview: Preview::Refused(String::new()) };
        dialog.choose_sheet(editor);
        dialog
    }

    /// The same file in another encoding.
    pub fn reread(&mut self, table: Table, source: Source, editor: &Editor) {
        (self.table, self.source.encoding) = (table, source.encoding);
        self.choose_sheet(editor);
    }

    fn choose_sheet(&mut self, editor: &Editor) {
        self.sheet = self.table.likeliest_sheet();
        self.guess(editor, None);
    }

    /// `chosen` is the sheet that the user has asked for.
    fn guess(&mut self, editor: &Editor, chosen: Option<usize>) {
        let sheet = &self.table.sheets[self.sheet];
        let flows = self.holds_flows.then(|| FlowPreview::new(&self.table, chosen, editor.layout())).flatten();
        self.preview = match (flows, sheet.require_within_limits()) {
            (Some(preview), _) => Preview::Flows(Box::new(preview)),
            (None, Err(cause)) => Preview::Refused(cause),
            (None, Ok(())) if self.holds_flows => Preview::Refused("this sheet has no rows of flows".to_owned()),
            (None, Ok(())) => Preview::Items(Box::new(ItemPreview::new(sheet, &self.source, editor))),
        };
    }

    pub fn show(&mut self, ctx: &Context, editor: &Editor, actions: &mut Actions) -> Option<Request> {
        let file = self.source.path.as_ref().and_then(|path| path.file_name());
        let title =
            format!("Import {}", file.map_or("the pasted rows".to_owned(), |name| excerpt(&name.to_string_lossy())));
        let (request, escaped) = widgets::dialog(ctx, &title, 1120.0, |ui| {
            let reread = ui.horizontal_wrapped(|ui| self.settings(ui, editor)).inner;
            let (sheet, encoding_guess) = (&self.table.sheets[self.sheet], self.table.encoding_guess.as_deref());
            let is_done = match &mut self.preview {
                Preview::Items(preview) => preview.show(ui, sheet, encoding_guess, editor, actions),
                Preview::Flows(preview) => preview.show(ui, &self.table, editor.layout(), actions),
                Preview::Refused(cause) => {
                    widgets::warning(ui, widgets::sentence(cause));
                    widgets::button_row(ui, |ui| ui.button("Cancel").clicked())
                }
            };
            reread.or(is_done.then_some(Request::Close))
        });
        request.or(escaped.then_some(Request::Close))
    }

    fn settings(&mut self, ui: &mut Ui, editor: &Editor) -> Option<Request> {
        if widgets::segmented(ui, &mut self.holds_flows, &[(false, "Read as items"), (true, "Read as flows")]) {
            self.choose_sheet(editor);
        }
        if let Preview::Flows(preview) = &self.preview {
            self.sheet = preview.sheet();
        }
        if self.table.sheets.len() > 1 {
            parts::setting(ui, "Sheet");
            let names = self.table.sheets.iter().map(|sheet| sheet.name.clone()).enumerate();
            if choice(ui, "Sheet to import", 150.0, &mut self.sheet, names) {
                self.guess(editor, Some(self.sheet));
            }
        }
        match &mut self.preview {
            Preview::Items(preview) => preview.settings(ui),
            Preview::Flows(preview) => preview.settings(ui, &self.table, editor.layout()),
            Preview::Refused(_) => {}
        }
        let is_in_doubt = self.table.encoding_guess.is_some() || self.source.encoding.is_some();
        let path = self.source.path.clone().filter(|_| is_in_doubt)?;
        parts::setting(ui, "Letters");
        let mut encoding = self.source.encoding;
        let guessed = encoding.is_none().then(|| (None, "As detected".to_owned()));
        let listed = guessed.into_iter().chain(ENCODINGS.map(|(encoding, title)| (Some(encoding), title.to_owned())));
        choice(ui, "Encoding of the table", 150.0, &mut encoding, listed).then_some(Request::Reread(path, encoding?))
    }
}
