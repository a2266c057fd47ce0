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
    /// The register is in, and its machines have no positions yet.
    AskForPositions,
}

pub struct ImportDialog {
    table: Table,
    source: Source,
    sheet: usize,
    holds_flows: bool,
    preview: Preview,
    /// The editor's revision when a step was accepted. The next step waits for it to change.
    accepted: Option<u64>,
    /// Whether this step follows from an earlier one.
    is_guided: bool,
}

impl ImportDialog {
    pub fn new(table: Table, source: Source, editor: &Editor) -> Self {
        let has_flows = || !table.has_item_headings() && table.looks_like_flows(editor.layout());
        let holds_flows = source.wants_flows || has_flows();
        let mut dialog = Self {
            table,
            source,
            sheet: 0,
            holds_flows,
            preview: Preview::Refused(String::new()),
            accepted: None,
            is_guided: false,
        };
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

    /// After the machines come the workbook's flows, and then the positions. Returns whether there is a next step.
    fn go_on(&mut self, editor: &Editor) -> bool {
        let (layout, was_of_items) = (editor.layout(), !self.holds_flows);
        let positions = self.table.sheet_of_positions();
        if was_of_items && positions == Some(self.sheet) {
            return false;
        }
        let was_guided = std::mem::replace(&mut self.is_guided, true);
        self.holds_flows =
            was_of_items && self.table.sheets.len() > 1 && self.table.has_flows_beside(self.sheet, layout);
        match positions {
            _ if self.holds_flows => self.guess(editor, None),
            Some(sheet) if was_of_items || was_guided => {
                self.sheet = sheet;
                self.guess(editor, Some(sheet));
            }
            _ if was_guided && layout.placements().is_empty() => self.preview = Preview::AskForPositions,
            _ => return false,
        }
        if let Preview::Flows(preview) = &mut self.preview {
            preview.replace = true;
        }
        true
    }

    pub fn show(&mut self, ctx: &Context, editor: &Editor, actions: &mut Actions) -> Option<Request> {
        if self.accepted.take().is_some_and(|revision| revision == editor.revision() || !self.go_on(editor)) {
            return Some(Request::Close);
        }
        if let Preview::AskForPositions = self.preview {
            return ask_for_positions(ctx);
        }
        let queued = actions.queue.len();
        let file = self.source.path.as_ref().and_then(|path| path.file_name());
        let step = match (self.is_guided, self.holds_flows) {
            (false, _) => "Import",
            (true, true) => "Next, the flows in",
            (true, false) => "Next, the positions in",
        };
        let title =
            format!("{step} {}", file.map_or("the pasted rows".to_owned(), |name| excerpt(&name.to_string_lossy())));
        let (request, escaped) = widgets::dialog(ctx, &title, 1120.0, |ui| {
            let reread = ui.horizontal_wrapped(|ui| self.settings(ui, editor)).inner;
            let (sheet, encoding_guess) = (&self.table.sheets[self.sheet], self.table.encoding_guess.as_deref());
            let is_done = match &mut self.preview {
                Preview::Items(preview) => preview.show(ui, sheet, encoding_guess, editor, actions),
                Preview::Flows(preview) => preview.show(ui, &self.table, editor.layout(), actions),
                Preview::AskForPositions => false,
                Preview::Refused(cause) => {
                    widgets::warning(ui, widgets::sentence(cause));
                    widgets::button_row(ui, |ui| ui.button("Cancel").clicked())
                }
            };
            reread.or(is_done.then_some(Request::Close))
        });
        if actions.queue.len() > queued {
            self.accepted = Some(editor.revision());
            return None;
        }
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
            Preview::Refused(_) | Preview::AskForPositions => {}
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

fn ask_for_positions(ctx: &Context) -> Option<Request> {
    let ([choose, skip], escaped) = widgets::dialog(ctx, "Where do the machines stand today?", 440.0, |ui| {
        ui.label("A table with each machine's name, x, y and the way it faces puts them there. Without one, Solve places them.");
        widgets::button_row(ui, |ui| {
            [widgets::default_button(ui, "Choose a table…"), ui.button("Skip")].map(|it| it.clicked())
        })
    });
    choose.then_some(Request::Table).or((skip || escaped).then_some(Request::Close))
}
