//! The preview of an item table.

use super::grid::{self, Grid};
use super::target::Target;
use super::{Source, parts};
use crate::app::editing::edit::Edit;
use crate::app::editing::editor::Editor;
use crate::files::table::{Field, Import, Outcome, Reading, Remedy, Sheet, SizeOrder, column_letter};
use crate::layout::{Length, Unit, X};
use crate::ui::commands::actions::{Action, Actions};
use crate::ui::kit::widgets;
use crate::ui::shell::messages;
use crate::ui::transfer::{choice, height_for};
use clap::ValueEnum;
use egui::Ui;

pub struct ItemPreview {
    reading: Reading,
    /// The reading that the import follows from.
    imported: Reading,
    import: Import,
    unit_is_guessed: bool,
    target: Target,
}

impl ItemPreview {
    pub fn new(sheet: &Sheet, source: &Source, editor: &Editor) -> Self {
        let stem = source.path.as_ref().and_then(|path| path.file_stem());
        let name = stem.map_or("Untitled".to_owned(), |stem| stem.to_string_lossy().into_owned());
        let reading = Reading { regions: editor.layout().regions.clone(), ..Reading::guess(sheet) };
        let target = Target::new(name, source.was_opened, editor);
        let mut preview =
            Self { reading, imported: Reading::default(), import: Import::default(), unit_is_guessed: true, target };
        preview.follow_reading(sheet, editor);
        preview.target.prefer_update(&preview.import, editor);
        preview.target.take_room_from(&preview.import);
        preview
    }

    fn follow_reading(&mut self, sheet: &Sheet, editor: &Editor) {
        // Until the columns are settled there are no sizes to guess the unit from.
        let had_sizes = self.import.outcomes.iter().any(|outcome| matches!(outcome, Outcome::Taken { .. }));
        if self.unit_is_guessed && !had_sizes {
            self.reading.unit = None;
            self.import = Import::new(sheet, &self.reading);
            self.unit_is_guessed = self.import.unit == Unit::None && self.reading.column_of(Field::Unit).is_none();
            self.reading.unit = self.unit_is_guessed.then(|| self.plausible_unit(editor.layout().unit));
        }
        self.import = Import::new(sheet, &self.reading);
        self.imported = self.reading.clone();
        self.target.forget_update();
    }

    /// The layout's own unit, unless the numbers would then be no machines.
    fn plausible_unit(&self, present: Unit) -> Unit {
        let sizes = self
            .import
            .outcomes
            .iter()
            .filter_map(|it| if let Outcome::Taken { size, .. } = it { Some(size[X]) } else { None });
        let mut widths: Vec<Length> = sizes.collect();
        widths.sort();
        let Some(median) = widths.get(widths.len() / 2).filter(|_| present != Unit::None) else { return present };
        let others: &[Unit] =
            if present.is_imperial() { &[Unit::Ft, Unit::In, Unit::Mm] } else { &[Unit::M, Unit::Mm, Unit::Cm] };
        let is_machine_sized = |unit: &&Unit| (0.3..=20.0).contains(&(median.metres() * unit.one().metres()));
        *[present].iter().chain(others).find(is_machine_sized).unwrap_or(&present)
    }

    pub fn settings(&mut self, ui: &mut Ui) {
        parts::setting(ui, "Unit");
        let mut unit = self.import.unit;
        if choice(ui, "Unit of the table", 140.0, &mut unit, Unit::ALL.map(|unit| (unit, unit.title().to_owned()))) {
            (self.reading.unit, self.unit_is_guessed) = (Some(unit), false);
        }
        if self.unit_is_guessed && self.import.unit != Unit::None {
            widgets::warning(ui, "The table names no unit. Check the sizes.");
        }
        if let Some(index) = self.reading.column_of(Field::Size) {
            parts::setting(ui, "Sizes are");
            let is_asked = self.import.problems.iter().any(|problem| problem.remedy == Some(Remedy::SizeOrder));
            let order = &mut self.reading.columns[index].order;
            let unstated = order.is_none().then(|| (None, if is_asked { "Choose…" } else { "As written" }.to_owned()));
            let orders = unstated.into_iter().chain(SizeOrder::all().map(|order| (Some(order), order.title())));
            let stated = order.filter(|order| order.is_length_deep).map(|_| (*order, "As headed".to_owned()));
            let orders = stated.into_iter().chain(orders);
            choice(ui, "Order of the sizes", 110.0, order, orders);
        }
        if self.import.has_doubtful_numbers {
            parts::decimal_mark(ui, &mut self.reading.decimal);
        }
    }

    /// Returns whether the dialog is done.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        sheet: &Sheet,
        encoding_guess: Option<&str>,
        editor: &Editor,
        actions: &mut Actions,
    ) -> bool {
        let Import { outcomes, problems, unit, .. } = &self.import;
        let columns = self.reading.columns.iter().map(|column| (column.heading.clone(), column.field.is_some()));
        let grid = Grid { rows: self.reading.rows(sheet), columns: columns.collect(), outcomes, problems, unit: *unit };
        let mut skipped = self.reading.skipped.clone();
        let height = height_for(ui, 440.0, 420.0);
        grid.show(ui, height, 2, &mut skipped, |ui, index| column_choices(ui, index, &mut self.reading, *unit));
        self.reading.skipped = skipped;
        self.quick_answers(ui);
        if self.reading != self.imported {
            self.follow_reading(sheet, editor);
            ui.ctx().request_repaint();
        }
        parts::messages(ui, &self.import.problems, encoding_guess, &self.import.notes);
        ui.separator();
        if self.reading.is_of_positions() {
            return self.place(ui, editor, actions);
        }
        let entered = self.target.ui(ui, &self.import, &self.reading, editor);

        let obstacle =
            parts::obstacle(&self.import.problems).or_else(|| self.target.obstacle(&self.import, editor.layout()));
        let verb = format!("Import {}", widgets::counted(self.import.items.len(), "item"));
        let [import, cancel] = parts::buttons(ui, &verb, obstacle.as_deref());
        if import || (entered && obstacle.is_none()) {
            let done = self.target.carry_out(ui.ctx(), verb, &self.import, &self.reading, editor.layout(), actions);
            return done.map_err(|cause| messages::failure(ui.ctx(), "Nothing was imported", cause)).is_ok();
        }
        cancel
    }

    /// The foot of the dialog for a table that only says where the layout's items stand. Returns whether it is done.
    fn place(&self, ui: &mut Ui, editor: &Editor, actions: &mut Actions) -> bool {
        let placements = self.import.placements_in(editor.layout());
        let obstacle = parts::obstacle(&self.import.problems).or(placements.as_ref().err().cloned());
        let verb = format!("Place {}", widgets::counted(self.import.positions.len(), "item"));
        let [place, cancel] = parts::buttons(ui, &verb, obstacle.as_deref());
        if place && let Ok(placements) = placements {
            actions.push(Action::Edit(Edit::Place(verb, editor.layout().moving(placements))));
        }
        place || cancel
    }

    /// One click settles many questions of one kind.
    fn quick_answers(&mut self, ui: &mut Ui) {
        let (columns, rows) = (self.reading.unknown_columns(), self.import.unmeasured_rows());
        if columns.is_empty() && rows.is_empty() {
            return;
        }
        ui.horizontal(|ui| {
            let marked = widgets::counted(columns.len(), "marked column");
            if !columns.is_empty() && ui.button(format!("Leave out the {marked}")).clicked() {
                columns.into_iter().for_each(|index| self.reading.assign(index, None));
            }
            let unmeasured = widgets::counted(rows.len(), "row");
            if !rows.is_empty() && ui.button(format!("Skip the {unmeasured} without sizes")).clicked() {
                self.reading.skipped.extend(rows);
            }
        });
    }
}

fn column_choices(ui: &mut Ui, index: usize, reading: &mut Reading, table_unit: Unit) {
    let (column, has_kinds) = (reading.columns[index].clone(), reading.column_of(Field::Kind).is_some());
    let fields = Field::value_variants().iter().filter(|field| has_kinds || !field.needs_kind());
    let meaning = column.doubt.is_none().then_some(column.field);
    if let Some(field) = grid::meaning(ui, index, meaning, fields.map(|&field| (field, field.title()))) {
        reading.assign(index, field);
    }
    if column.field.is_some_and(Field::is_length) && (table_unit != Unit::None || column.unit_doubt.is_some()) {
        let usual = match (&column.unit_doubt, column.announced) {
            (Some(_), _) => "Choose a unit…".to_owned(),
            (None, Some(unit)) => format!("{}, as stated", unit.key()),
            (None, None) => "Table's unit".to_owned(),
        };
        let units = Unit::ALL.into_iter().filter(|&unit| unit != Unit::None);
        let choices = [(None, usual)].into_iter().chain(units.map(|unit| (Some(unit), unit.key().to_owned())));
        let mut unit = column.unit;
        if choice(ui, &format!("Unit of column {}", column_letter(index)), grid::CHOICE, &mut unit, choices) {
            reading.set_unit(index, unit);
        }
    }
}
