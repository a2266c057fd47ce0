//! What the previews of items and of flows have in common, besides the grid.

use crate::files::table::{Decimal, Problem};
use crate::ui::kit::widgets;
use crate::ui::transfer::{choice, verdict_buttons};
use egui::Ui;

/// More would not be read, and would slow every frame.
const MOST_MESSAGES: usize = 50;

/// The label before a setting in the top row.
pub fn setting(ui: &mut Ui, label: &str) {
    ui.add_space(10.0);
    ui.label(label);
}

pub fn decimal_mark(ui: &mut Ui, mark: &mut Option<Decimal>) {
    setting(ui, "Decimal mark");
    let marks = [
        (None, "From the other numbers"),
        (Some(Decimal::Point), "Point: 1,200 is 1200"),
        (Some(Decimal::Comma), "Comma: 1,200 is 1.2"),
    ];
    choice(ui, "Decimal mark of the table", 190.0, mark, marks.map(|(mark, text)| (mark, text.to_owned())));
}

pub fn messages(ui: &mut Ui, problems: &[Problem], encoding_guess: Option<&str>, notes: &[String]) {
    let list = egui::ScrollArea::vertical().id_salt("messages").auto_shrink(false);
    list.max_height(58.0).min_scrolled_height(58.0).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        let sentence = |text: &str| widgets::sentence(text).replace("?.", "?");
        for problem in problems.iter().take(MOST_MESSAGES) {
            widgets::warning(ui, format!("⚠ {}", sentence(&problem.message)));
        }
        for note in encoding_guess.into_iter().chain(notes.iter().map(String::as_str).take(MOST_MESSAGES)) {
            widgets::hint(ui, sentence(note));
        }
        let unlisted = problems.len().saturating_sub(MOST_MESSAGES) + notes.len().saturating_sub(MOST_MESSAGES);
        if unlisted > 0 {
            widgets::hint(ui, format!("… and {unlisted} more. The table above marks every row."));
        }
    });
}

/// What to do about the problems, if there are any.
pub fn obstacle(problems: &[Problem]) -> Option<String> {
    Some(match problems.first()? {
        Problem { row: Some(_), .. } => format!("Settle or untick {}", widgets::counted(problems.len(), "marked row")),
        Problem { column: Some(_), .. } => "Say what each marked column holds".to_owned(),
        _ => "Settle the problem above".to_owned(),
    })
}

/// Returns whether Import and Cancel were clicked.
pub fn buttons(ui: &mut Ui, verb: &str, obstacle: Option<&str>) -> [bool; 2] {
    widgets::button_row(ui, |ui| {
        let clicked = verdict_buttons(ui, verb, obstacle);
        obstacle.iter().for_each(|obstacle| _ = widgets::hint(ui, widgets::sentence(obstacle)));
        clicked
    })
}
