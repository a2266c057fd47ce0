//! The preview of a flow table: how it was read, what follows from that, and the questions that are open.

use super::grid::{self, Grid};
use super::names::{self, Asked};
use super::parts;
use crate::app::editing::edit::Edit;
use crate::files::table::flows::{Answers, Decision, FlowImport, FlowReading, Form, Given, Offer, Role};
use crate::files::table::{Remedy, Table};
use crate::layout::Layout;
use crate::ui::commands::actions::{Action, Actions};
use crate::ui::kit::widgets;
use crate::ui::shell::messages;
use crate::ui::transfer::{choice, height_for, unit_suffix};
use clap::ValueEnum;
use egui::{Button, Label, RichText, Ui};

/// Of the dialog without the table's rows, the question and the names.
const OTHER_HEIGHT: f32 = 490.0;
const OFFER_HEIGHT: f32 = 28.0;

pub struct FlowPreview {
    decision: Decision,
    /// Whether the user has picked a reading or changed one, which answers the decision's question.
    is_chosen: bool,
    reading: FlowReading,
    answers: Answers,
    /// What the import follows from.
    imported: (FlowReading, Answers),
    import: FlowImport,
    asked: Asked,
    /// As typed.
    scale: String,
    apart: String,
    pub replace: bool,
}

impl FlowPreview {
    /// `None` if no sheet, or not the chosen one, can be read as flows.
    pub fn new(table: &Table, sheet: Option<usize>, layout: &Layout) -> Option<Self> {
        let answers = Answers::default();
        let decision = Decision::new(table, layout, &Given { sheet, ..Given::default() }, &answers)?;
        let Offer { reading, import, .. } = &decision.offers[0];
        let mut asked = Asked::default();
        asked.follow(&import.unknown, &answers.names);
        Some(Self {
            is_chosen: false,
            reading: reading.clone(),
            imported: (reading.clone(), answers.clone()),
            import: import.clone(),
            scale: answers.scale.numbers(),
            apart: String::new(),
            replace: false,
            asked,
            answers,
            decision,
        })
    }

    pub fn sheet(&self) -> usize {
        self.reading.sheet
    }

    /// Returns whether anything had changed.
    fn follow_changes(&mut self, table: &Table, layout: &Layout) -> bool {
        if (&self.reading, &self.answers) == (&self.imported.0, &self.imported.1) {
            return false;
        }
        if self.reading.sheet != self.imported.0.sheet {
            self.answers.skipped.clear();
        }
        self.import = FlowImport::new(table, &self.reading, &self.answers, layout);
        self.imported = (self.reading.clone(), self.answers.clone());
        self.asked.follow(&self.import.unknown, &self.answers.names);
        true
    }

    pub fn settings(&mut self, ui: &mut Ui, table: &Table, layout: &Layout) {
        parts::setting(ui, "Form");
        let mut form = self.reading.form;
        let forms = Form::value_variants().iter().map(|&form| (form, form.title().to_owned()));
        if choice(ui, "Form of the table", 200.0, &mut form, forms) {
            let given = Given { sheet: Some(self.reading.sheet), form: Some(form), ..Given::default() };
            match Decision::new(table, layout, &given, &self.answers) {
                Some(decision) => {
                    self.reading = decision.offers[0].reading.clone();
                    self.decision = decision;
                    self.is_chosen = false;
                }
                None => {
                    self.reading.start_over_as(form);
                    self.is_chosen = true;
                }
            }
            self.follow_changes(table, layout);
        }
        if self.import.has_doubtful_numbers {
            parts::decimal_mark(ui, &mut self.answers.decimal);
        }
    }

    /// Returns whether the dialog is done.
    pub fn show(&mut self, ui: &mut Ui, table: &Table, layout: &Layout, actions: &mut Actions) -> bool {
        self.offers(ui, table);
        if self.follow_changes(table, layout) {
            ui.ctx().request_repaint();
        }
        self.grid(ui, table, layout);
        if !self.asked.is_empty() {
            self.asked.show(ui, &mut self.answers.names, layout);
        }
        let mistyped = self.reading.column_of(Role::Rating).and_then(|_| self.ratings(ui, layout));
        if self.follow_changes(table, layout) {
            ui.ctx().request_repaint();
        }
        self.summary(ui, layout);
        // The unknown names have their own list.
        let is_listed = |index: usize| self.import.unknown.iter().any(|unknown| unknown.problem == index);
        let others = (0..).zip(&self.import.problems).filter(|(index, _)| !is_listed(*index));
        let others: Vec<_> = others.map(|(_, problem)| problem.clone()).collect();
        parts::messages(ui, &others, table.encoding_guess.as_deref(), &self.import.notes);
        ui.separator();
        if !layout.flows.is_empty() {
            let present = widgets::counted(layout.flows.len(), "flow");
            let choices = [(false, &*format!("Add to the layout's {present}")), (true, "Replace them")];
            ui.horizontal(|ui| widgets::segmented(ui, &mut self.replace, &choices));
        }

        let obstacle = match self.import.unknown.len() {
            _ if layout.targets().next().is_none() => Some("import or draw the machines first".to_owned()),
            _ if self.decision.question.is_some() && !self.is_chosen => Some("choose a reading above".to_owned()),
            0 => mistyped.or_else(|| parts::obstacle(&others)),
            count => Some(format!("match {}", widgets::counted(count, "unknown name"))),
        };
        let flows = widgets::counted(self.import.flows.len(), "flow");
        let verb = format!("Import {flows}");
        let [import, cancel] = parts::buttons(ui, &verb, obstacle.as_deref());
        match import.then(|| self.import.applied_to(layout, self.replace)) {
            Some(Ok(all)) => {
                messages::remark(ui.ctx(), format!("Imported {flows}."));
                actions.push(Action::Edit(Edit::Replace(verb, Box::new(all))));
                return true;
            }
            Some(Err(cause)) => messages::failure(ui.ctx(), "Nothing was imported", cause),
            None => {}
        }
        cancel
    }

    /// The readings to choose from, or else why the one in view was taken.
    fn offers(&mut self, ui: &mut Ui, table: &Table) {
        let Some(question) = &self.decision.question else {
            let Offer { reading, reasons, .. } = &self.decision.offers[0];
            let reasons = match reasons.join("; ") {
                reasons if *reading == self.reading && !reasons.is_empty() => {
                    format!("Read this way because {reasons}.")
                }
                _ => "The list under each heading says what the column holds.".to_owned(),
            };
            ui.add(Label::new(RichText::new(reasons.replace('`', "\"")).weak()).truncate());
            return;
        };
        widgets::warning(ui, format!("⚠ {} Choose a reading:", widgets::sentence(question).replace('`', "\"")));
        for (index, offer) in self.decision.offers.iter().enumerate() {
            let text =
                widgets::sentence(&format!("{}: {}", self.decision.describe(index, table), offer.import.total()));
            let is_shown = self.is_chosen && self.reading == offer.reading;
            if ui.add(Button::new(text.replace('`', "\"")).selected(is_shown).truncate()).clicked() {
                self.reading = offer.reading.clone();
                self.is_chosen = true;
            }
        }
    }

    fn grid(&mut self, ui: &mut Ui, table: &Table, layout: &Layout) {
        let reading = &mut self.reading;
        let grid = Grid {
            rows: table.sheets[reading.sheet].rows[reading.rows.clone()].iter().collect(),
            columns: reading.columns.iter().map(|column| (column.heading.clone(), column.role.is_some())).collect(),
            outcomes: &self.import.outcomes,
            problems: &self.import.problems,
            unit: layout.unit,
        };
        let mut rest = OTHER_HEIGHT;
        if !self.asked.is_empty() {
            rest += names::HEIGHT + 40.0;
        }
        if self.decision.question.is_some() {
            rest += OFFER_HEIGHT * self.decision.offers.len() as f32;
        }
        grid.show(ui, height_for(ui, rest, 420.0), 1, &mut self.answers.skipped, |ui, index| {
            let roles = reading.form.roles().iter().map(|&role| (role, role.title()));
            let is_asked = self.import.problems.iter().any(|it| it.row.is_none() && it.column == Some(index));
            if let Some(role) = grid::meaning(ui, index, (!is_asked).then_some(reading.columns[index].role), roles) {
                reading.assign(index, role);
                self.is_chosen = true;
            }
        });
    }

    /// The fields for closeness ratings. Returns what is wrong with their text.
    fn ratings(&mut self, ui: &mut Ui, layout: &Layout) -> Option<String> {
        ui.horizontal(|ui| {
            ui.label("A, E, I, O and U count");
            widgets::text_field(ui, "Scale of the ratings", &mut self.scale, 130.0);
            if !self.import.distances.is_empty() {
                parts::setting(ui, "X keeps things apart by");
                widgets::text_field(ui, "Distance for X", &mut self.apart, 80.0);
                unit_suffix(ui, layout.unit, &self.apart);
            }
        });
        self.answers.apart = layout.unit.parse(&self.apart).ok().filter(|length| length.is_positive());
        match self.scale.parse() {
            Ok(scale) => self.answers.scale = scale,
            Err(cause) => return Some(cause.to_owned()),
        }
        let lacks_distance = self.import.problems.iter().any(|problem| problem.remedy == Some(Remedy::Apart));
        lacks_distance.then(|| "type the distance for X".to_owned())
    }

    /// The total and the largest flows, by which a misreading is easily seen.
    fn summary(&self, ui: &mut Ui, layout: &Layout) {
        const COLUMNS: usize = 4;
        let largest = self.import.largest(layout);
        let more = if self.import.flows.len() > largest.len() { ". The ten largest:" } else { "" };
        ui.label(widgets::strong(format!("{}{more}", self.import.total())));
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.spacing_mut().interact_size.y = 18.0;
            ui.columns(COLUMNS, |columns| {
                for (ui, flows) in columns.iter_mut().zip(largest.chunks(largest.len().div_ceil(COLUMNS).max(1))) {
                    for (ends, amount) in flows {
                        ui.add(Label::new(format!("{amount} × {ends}")).truncate());
                    }
                }
            });
        });
    }
}
