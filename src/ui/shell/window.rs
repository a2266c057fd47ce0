//! The whole window: it shows the views, and is the one place where their actions are carried out.

use super::filing::{Filing, Successor};
use super::habits::{self, HabitKeeper};
use super::{help, messages};
use crate::app::assist::lanes;
use crate::app::editing::edit::{self, Edit};
use crate::app::editing::editor::Editor;
use crate::app::editing::selection::hull;
use crate::app::editing::walls;
use crate::app::runs::run::Shown;
use crate::app::storage::desk::Desk;
use crate::app::storage::preferences::{Folders, Preferences};
use crate::files::document;
use crate::files::samples::{self, Sample};
use crate::files::teaching::handout::Kind;
use crate::layout::{AreaKind, Layout, Length, Rotation, Target, Unit};
use crate::scene::{Colouring, Layer};
use crate::ui::canvas::Prompt;
use crate::ui::commands::actions::{Action, Actions};
use crate::ui::commands::command::{Command, View};
use crate::ui::commands::menus;
use crate::ui::commands::modes::FlowStyle;
use crate::ui::commands::palette::CommandPalette;
use crate::ui::compare::{CompareView, Generator};
use crate::ui::design::DesignView;
use crate::ui::figure::FigureExport;
use crate::ui::kit::{theme, widgets};
use crate::ui::transfer::Transfer;
use crate::ui::verify::VerifyView;
use egui::{Context, Theme, Ui, ViewportCommand};
use std::path::PathBuf;

pub struct Window {
    pub editor: Editor,
    pub design: DesignView,
    pub compare: CompareView,
    verify: VerifyView,
    transfer: Transfer,
    view: View,
    filing: Filing,
    preferences: Preferences,
    habits: HabitKeeper,
    desk: Option<Desk>,
    figures: FigureExport,
    palette: Option<CommandPalette>,
    generator: Option<Generator>,
    help_open: bool,
    title: String,
}

fn sample_editor(sample: Sample) -> Editor {
    Editor::new(sample.layout(), sample.title.to_owned(), None)
}

impl Window {
    /// `file` may also name a sample. Without one, the first sample opens.
    pub fn new(ctx: &Context, folders: &Folders, file: Option<PathBuf>) -> Self {
        theme::install(ctx);
        let preferences = Preferences::load(&folders.config);
        if let Some(dark) = preferences.dark {
            ctx.set_theme(Theme::from_dark_mode(dark));
        }
        ctx.options_mut(|options| options.fallback_theme = Theme::Light);
        let sample = file.as_ref().filter(|path| !path.exists()).and_then(|path| Sample::named(path.to_str()?));
        let desk = Desk::claim(&folders.recovery)
            .map_err(|error| messages::failure(ctx, "Compare and Verify will not be remembered", error))
            .ok();
        let mut window = Self {
            editor: sample_editor(sample.unwrap_or(samples::FIRST)),
            design: DesignView::new(&folders.config),
            compare: CompareView::restored(ctx, &folders.config, desk.as_ref()),
            verify: VerifyView::restored(ctx, desk.as_ref()),
            transfer: Transfer::default(),
            view: View::Design,
            filing: Filing::new(ctx, &folders.recovery),
            habits: HabitKeeper::restore(ctx, &preferences.habits),
            preferences,
            desk,
            figures: FigureExport::default(),
            palette: None,
            generator: None,
            help_open: false,
            title: String::new(),
        };
        window.design.solver = serde_json::from_value(window.preferences.habits.solver.clone()).unwrap_or_default();
        if let Some(path) = file.filter(|_| sample.is_none()) {
            window.perform(ctx, Action::Open(path));
        }
        window
    }

    /// Takes in what the solvers have sent, and guards unsaved work. It also runs while the window is hidden.
    pub fn follow(&mut self, ctx: &Context) {
        self.editor.follow_check(ctx);
        self.design.follow(&self.editor);
        self.compare.follow(ctx);
        if let Some(desk) = &self.desk {
            self.compare.keep(desk);
            self.verify.keep(desk);
            desk.failure().inspect(|error| messages::failure(ctx, "Compare and Verify were not remembered", error));
        }
        self.filing.follow(ctx, &self.editor, self.design.run.as_ref(), self.design.is_typing());
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let ctx = &ui.ctx().clone();
        self.follow(ctx);
        let mut actions = self.actions();
        let is_free = ctx.memory(|memory| memory.top_modal_layer().is_none());
        if is_free {
            actions.read_keys(ctx);
        }
        actions.take_dropped_files(ctx, is_free);

        menus::bar(ui, self.view, &self.editor, &self.preferences.recent, &mut actions);
        self.design.canvas.presentation.clone_from(&self.preferences.presentation);
        match self.view {
            View::Design => self.design.ui(ui, &mut self.editor, !self.preferences.hide_grid, &mut actions),
            View::Compare => self.compare.ui(ui, &self.editor, &mut actions),
            View::Verify => self.verify.ui(ui, self.editor.layout(), &self.editor.selected_items()),
        }
        self.dialogs(ctx, &mut actions);

        if !actions.queue.is_empty() || self.filing.is_leaving() {
            // Text that is still being typed counts as entered.
            actions.queue.splice(..0, self.design.finish_typing(ctx, &self.editor));
        }
        if !actions.queue.is_empty() {
            ctx.request_repaint();
        }
        for action in actions.queue {
            self.perform(ctx, action);
        }
        if let Some(cause) = self.editor.refusal.take() {
            messages::remark(ctx, format!("Nothing was changed: {cause}"));
        }
        // An edit of this frame must not wait for another to have its check begun.
        self.editor.follow_check(ctx);
        self.file_and_title(ctx);
        self.filing.autosave(ctx, &self.editor, self.design.run.as_ref());
        self.habits.follow(ctx, &self.design.solver, &mut self.preferences);
        messages::show(ctx);
    }

    fn dialogs(&mut self, ctx: &Context, actions: &mut Actions) {
        self.compare.follow_files(ctx);
        self.verify.follow_files(ctx);
        self.figures.show(ctx);
        self.design.ask_about_result(ctx, &mut self.editor);
        self.palette.take_if(|palette| !palette.show(ctx, actions));
        self.help_open = self.help_open && help::show(ctx);
        let mut generated = None;
        self.generator.take_if(|generator| !generator.show(ctx, &mut generated));
        if let Some(editor) = generated {
            self.filing.replace_with(ctx, Successor::Editor(Box::new(editor)));
        }
        self.transfer.show(ctx, &self.editor, actions);
    }

    fn file_and_title(&mut self, ctx: &Context) {
        let (chosen, replaced) = self.filing.show(ctx, &mut self.editor, &mut self.design.run, &mut self.preferences);
        if let Some(path) = chosen {
            self.perform(ctx, Action::Open(path));
        }
        if let Some(path) = self.filing.found_table.take() {
            self.transfer.open(ctx, path);
        }
        if let Some((path, drawing)) = self.filing.found_drawing.take() {
            self.transfer.open_drawing(&path, drawing);
            ctx.request_repaint();
        }
        if replaced {
            self.design.reset();
            messages::withdraw_remark(ctx);
            ctx.request_repaint();
        }
        let title = format!("{}{} – Elbowroom", self.editor.name, if self.editor.is_modified() { " •" } else { "" });
        if title != self.title {
            self.title.clone_from(&title);
            ctx.send_viewport_cmd(ViewportCommand::Title(title));
        }
    }

    fn actions(&self) -> Actions {
        let undo = match self.view {
            View::Compare => self.compare.comparison.can_restore().then_some("Clear the runs"),
            _ => self.editor.undo_name(),
        };
        let steps = [(Command::Undo, undo), (Command::Redo, self.editor.redo_name())];
        Actions {
            queue: Vec::new(),
            disabled: Command::all().filter_map(|command| Some((command, self.why_not(command)?))).collect(),
            titles: steps
                .into_iter()
                .filter_map(|(command, step)| Some((command, format!("{}: {}", command.title(), step?))))
                .collect(),
        }
    }

    fn why_not(&self, command: Command) -> Option<&'static str> {
        use Command as C;
        let (editor, run) = (&self.editor, self.design.run.as_ref());
        let unless = |condition: bool, reason: &'static str| (!condition).then_some(reason);
        let shown = self.design.result(editor);
        let selected = editor.selection().len();
        let any_item =
            || unless(editor.selection().iter().any(|target| target.item().is_some()), "Select an item first");
        let idle = || unless(run.is_none_or(|run| !run.is_running()), "A solve is running");
        let reason = match command {
            C::Undo if self.view == View::Compare => {
                return unless(self.compare.comparison.can_restore(), "No runs have been cleared");
            }
            C::Undo => unless(editor.undo_name().is_some(), "There is nothing to undo"),
            C::Redo => unless(editor.redo_name().is_some(), "There is nothing to redo"),
            C::Delete if self.design.canvas.picked_flow().is_some() => None,
            C::KeepVariant => {
                let any_placed = editor.layout().items.iter().any(|item| item.position.is_some());
                unless(any_placed || shown.is_some(), "Place some items first")
            }
            C::DrawFlows(FlowStyle::Routes) => {
                unless(editor.layout().routed_measure().is_some(), "Give the room a walkway and some flows first")
            }
            C::ColourBy(Colouring::Group) => unless(!editor.layout().groups.is_empty(), "Group some items first"),
            C::ColourBy(Colouring::Product) => {
                unless(!editor.layout().products.is_empty(), "Import routings that name their products first")
            }
            C::DrawFlows(_) | C::ToggleSheet(_) | C::ToggleLayer(_) | C::ColourBy(_) | C::AddNote => None,
            C::KeepMeasurement => unless(self.design.canvas.measurement().is_some(), "Measure something first"),
            C::Mirror(_) => unless(selected > 0, "Select something first"),
            C::Swap => unless(editor.selected_items().len() == 2, "Select two items"),
            C::KeepTogether => unless(editor.selected_items().len() > 1, "Select two or more items"),
            C::WorthMoving => idle()
                .or(unless(!editor.layout().flows.is_empty(), "Add some flows first"))
                .or_else(|| unless(shown.and_then(Shown::unkept).is_none(), "Keep or discard the result first")),
            C::Cut | C::Copy | C::Duplicate | C::Delete | C::TurnLeft | C::TurnRight | C::FitSelection => {
                unless(selected > 0, "Select something first")
            }
            C::TogglePin | C::SetAside | C::SaveToCatalogue => any_item(),
            C::Group => unless(editor.selected_items().len() > 1, "Select two or more items")
                .or_else(|| unless(editor.layout().group_of(editor.selection()).is_none(), "They are a group already")),
            C::Ungroup => unless(editor.layout().group_of(editor.selection()).is_some(), "Select a group first"),
            C::Align(..) => unless(selected > 1, "Select two or more things"),
            C::Distribute(_) => unless(selected > 2, "Select three or more things"),
            C::Solve => idle().or(unless(!editor.layout().items.is_empty(), "Add some items first")),
            C::SolveSelection => idle().or_else(any_item),
            C::PlaceWhatFits => idle()
                .or(unless(!editor.layout().items.is_empty(), "Add some items first"))
                .or_else(|| unless(shown.and_then(Shown::unkept).is_none(), "Keep or discard the result first")),
            C::Stop => unless(idle().is_some(), "No solve is running"),
            C::Keep => unless(shown.is_some(), "There is no result to keep"),
            C::Discard => unless(run.is_some(), "There is no result to discard"),
            C::Paste | C::SelectAll | C::AddItem | C::AddArea(_) | C::Use(_) => None,
            C::ZoomIn | C::ZoomOut | C::Fit | C::ToggleGrid => None,
            _ => return None,
        };
        unless(self.view == View::Design, "This works in the Design view").or(reason)
    }

    fn perform(&mut self, ctx: &Context, action: Action) {
        self.design.canvas.end_gesture(&mut self.editor);
        match action {
            Action::Command(command) if self.why_not(command).is_none() => self.command(ctx, command),
            Action::Command(_) => {}
            Action::Edit(edit) => self.edit(ctx, &edit),
            Action::EditOf(targets, edit) => {
                self.keep_result_for(ctx, &edit);
                self.editor.apply_to(targets, &edit);
            }
            Action::Select(targets) => self.design.select(ctx, &mut self.editor, targets),
            Action::PickFlow(haul) => {
                self.editor.select([]);
                self.design.canvas.ask(Prompt::Flow(haul), false);
            }
            Action::Reveal(rect) => self.design.canvas.reveal(&rect),
            Action::Open(path) if let Some(kind) = Kind::of(&path) => self.open_handout(ctx, kind, path),
            Action::Open(path) if Transfer::takes(&path) => self.transfer.open(ctx, path),
            Action::Open(path) => self.filing.open(ctx, path),
            Action::Start(editor) => self.filing.replace_with(ctx, Successor::Editor(editor)),
            Action::Paste(_) if self.view != View::Design => {}
            Action::Paste(text) => match document::read(&text) {
                Ok(part) => {
                    let offset = self.design.canvas.paste_offset(&part, self.editor.layout().room);
                    self.edit(ctx, &Edit::Paste(Box::new(part), offset));
                }
                Err(_) => self.transfer.paste(ctx, &text),
            },
        }
    }

    fn open_handout(&mut self, ctx: &Context, kind: Kind, path: PathBuf) {
        self.view = if kind == Kind::Verify { View::Verify } else { View::Compare };
        match kind {
            Kind::Lesson => self.compare.open_lesson(ctx, &path),
            Kind::Comparison => self.compare.open(ctx, path),
            Kind::Verify => self.verify.open(ctx, &path),
        }
    }

    /// An edit that refers to how items are seen to stand keeps the result that shows them so.
    fn keep_result_for(&mut self, ctx: &Context, edit: &Edit) {
        use Edit::*;
        let arranges =
            matches!(edit, Move(_) | Turn(_) | Pin(true) | Align(..) | Distribute(_) | Duplicate(_) | Mirror(_) | Swap);
        if arranges || matches!(edit, Position(..) | Size(..) | Clearance(..) | Port(..) | Access(_) | AgainstWall(_)) {
            self.design.keep_result(ctx, &mut self.editor);
        }
    }

    fn edit(&mut self, ctx: &Context, edit: &Edit) {
        self.keep_result_for(ctx, edit);
        self.editor.apply(edit);
        if matches!(edit, Edit::Move(_) | Edit::Turn(_)) && self.all_pinned() {
            messages::remark(ctx, messages::PINNED);
        }
    }

    /// Says what went with the selection, since that is not in view.
    fn delete(&mut self, ctx: &Context) {
        let relations = |layout: &Layout| [(layout.flows.len(), "flow"), (layout.distances.len(), "distance rule")];
        let before = relations(self.editor.layout());
        self.editor.apply(&self.design.canvas.picked_flow().map_or(Edit::Delete, |haul| Edit::Flow(haul, None)));
        let gone = before.into_iter().zip(relations(self.editor.layout())).filter(|(before, after)| before != after);
        let gone: Vec<String> =
            gone.map(|((before, noun), (after, _))| widgets::counted(before - after, noun)).collect();
        if !gone.is_empty() {
            messages::remark(ctx, format!("Removed {}", gone.join(" and ")));
        }
    }

    fn all_pinned(&self) -> bool {
        let items = self.editor.selected_items();
        !items.is_empty() && items.iter().all(|&item| self.editor.layout().items[item].pinned)
    }

    fn command(&mut self, ctx: &Context, command: Command) {
        use Command as C;
        let (editor, canvas) = (&mut self.editor, &mut self.design.canvas);
        match command {
            C::Save | C::SaveAs if self.view == View::Compare => self.compare.save(ctx),
            C::Save | C::SaveAs if self.view == View::Verify => self.verify.save(ctx),
            C::Export if self.view != View::Design => self.figures.open(ctx),
            C::Undo if self.view == View::Compare => self.compare.undo_clearing(),
            C::Larger => habits::zoom_by(ctx, 1),
            C::Smaller => habits::zoom_by(ctx, -1),
            C::UsualSize => ctx.set_zoom_factor(1.0),
            C::New => {
                let unit = Some(editor.layout().unit).filter(|&unit| unit != Unit::None).unwrap_or(Unit::M);
                let pace = if unit.is_imperial() { Unit::Ft.one() * 3 } else { Length::METRE };
                let empty = Editor::new(Layout::new(unit, pace * 12, Some(pace * 9)), "Untitled".to_owned(), None);
                self.filing.replace_with(ctx, Successor::Editor(Box::new(empty)));
            }
            C::Open => self.filing.choose_file(ctx),
            C::OpenSample(sample) => self.filing.replace_with(ctx, Successor::Editor(Box::new(sample_editor(sample)))),
            C::Generate => self.generator = Some(Generator::default()),
            C::Save => {
                self.design.keep_result(ctx, editor);
                self.filing.save(ctx, editor, &mut self.preferences, None);
            }
            C::SaveAs => {
                self.design.keep_result(ctx, editor);
                self.filing.save_as(ctx, editor, None);
            }
            C::ImportTable => self.transfer.choose_table(ctx),
            C::ImportFlows => self.transfer.choose_flows(ctx),
            C::Drawing => self.transfer.edit_drawing(ctx, editor),
            C::Backdrop => self.transfer.edit_backdrop(ctx, editor),
            C::Export => {
                let (style, mut presentation) = (canvas.flow_style(editor.layout()), canvas.presentation.clone());
                presentation.show(Layer::Flows, style != FlowStyle::Hidden);
                let layout = self.design.result(editor).map_or_else(|| editor.layout().clone(), |shown| shown.kept().0);
                self.transfer.export(&layout, &editor.name, style == FlowStyle::Routes, presentation);
            }
            C::Quit => self.filing.replace_with(ctx, Successor::Quit),
            C::Undo => {
                messages::remark(ctx, format!("Undone: {}", editor.undo_name().unwrap_or_default()));
                editor.undo();
            }
            C::Redo => {
                messages::remark(ctx, format!("Redone: {}", editor.redo_name().unwrap_or_default()));
                editor.redo();
            }
            C::Copy => ctx.copy_text(document::write(&edit::extract(editor.layout(), editor.selection()))),
            C::Cut => [C::Copy, C::Delete].into_iter().for_each(|step| self.command(ctx, step)),
            C::Paste => ctx.send_viewport_cmd(ViewportCommand::RequestPaste),
            C::Duplicate => {
                let step = canvas.grid(editor.layout().unit).drawn;
                self.edit(ctx, &Edit::Duplicate([step, -step]));
            }
            C::Delete => self.delete(ctx),
            C::SelectAll => editor.select((0..editor.layout().items.len()).map(Target::Item)),
            C::AddItem => editor.apply(&canvas.add_in_view(editor.layout(), None)),
            C::AddArea(AreaKind::Door) => {
                editor.apply(&Edit::AddArea(AreaKind::Door, walls::free_door(editor.layout())))
            }
            C::AddArea(AreaKind::Aisle) => {
                editor.apply(&Edit::AddArea(AreaKind::Aisle, lanes::starter(editor.layout())))
            }
            C::AddArea(kind) => editor.apply(&Edit::AddArea(kind, canvas.starter_rect(editor.layout()))),
            C::TurnLeft => self.edit(ctx, &Edit::Turn(Rotation::R90)),
            C::TurnRight => self.edit(ctx, &Edit::Turn(Rotation::R270)),
            C::Mirror(axis) => self.edit(ctx, &Edit::Mirror(axis)),
            C::Swap => self.edit(ctx, &Edit::Swap),
            C::KeepTogether => editor.apply(&Edit::KeepTogether),
            C::AddNote => canvas.add_note(editor),
            C::KeepMeasurement => canvas.keep_measurement(editor),
            C::ToggleLayer(layer) => {
                let is_shown = !self.preferences.presentation.shows(layer);
                self.preferences.update(|preferences| preferences.presentation.show(layer, is_shown));
            }
            C::ColourBy(colouring) => {
                self.preferences.update(|preferences| preferences.presentation.colouring = colouring)
            }
            C::WorthMoving => self.design.find_what_is_worth_moving(ctx, editor),
            C::TogglePin => self.edit(ctx, &Edit::Pin(!self.all_pinned())),
            C::SetAside => editor.apply(&Edit::Unplace),
            C::Group => editor.apply(&Edit::Group),
            C::Ungroup => {
                if let Some(group) = editor.layout().group_of(editor.selection()) {
                    editor.apply(&Edit::Ungroup(group));
                }
            }
            C::SaveToCatalogue => {
                let items = edit::extract(editor.layout(), editor.selection()).items;
                match self.design.catalogue.add(&items) {
                    Ok(()) => messages::remark(
                        ctx,
                        format!("Saved {} to your catalogue", widgets::counted(items.len(), "item")),
                    ),
                    Err(error) => messages::failure(ctx, "The catalogue was not changed", error),
                }
            }
            C::Align(axis, anchor) => self.edit(ctx, &Edit::Align(axis, anchor)),
            C::Distribute(axis) => self.edit(ctx, &Edit::Distribute(axis)),
            C::KeepVariant => self.design.keep_variant(editor),
            C::ToggleSheet(sheet) => {
                self.design.sheets.open = (self.design.sheets.open != Some(sheet)).then_some(sheet)
            }
            C::DrawFlows(style) => canvas.chosen_flow_style = Some(style),
            C::Use(tool) => canvas.tool = tool,
            C::Show(view) => self.view = view,
            C::ZoomIn => canvas.zoom(1.25),
            C::ZoomOut => canvas.zoom(0.8),
            C::Fit => canvas.fit_room(),
            C::FitSelection => hull(editor.layout(), editor.selection()).iter().for_each(|all| canvas.reveal(all)),
            C::ToggleGrid => {
                let hide = !self.preferences.hide_grid;
                self.preferences.update(|preferences| preferences.hide_grid = hide);
            }
            C::ToggleTheme => {
                let dark = ctx.theme() == Theme::Light;
                ctx.set_theme(Theme::from_dark_mode(dark));
                self.preferences.update(|preferences| preferences.dark = Some(dark));
            }
            C::Solve => self.design.solve(ctx, editor, None),
            C::SolveSelection => self.design.solve(ctx, editor, Some(editor.selected_items())),
            C::PlaceWhatFits => self.design.place_what_fits(ctx, editor),
            C::Stop => self.design.run.iter().for_each(|run| run.stop()),
            C::Keep => self.design.keep_result(ctx, editor),
            C::Discard => self.design.run = None,
            C::Palette => self.palette = Some(CommandPalette::default()),
            C::Help => self.help_open = true,
        }
    }
}
