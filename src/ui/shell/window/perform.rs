//! The one place where the views' actions are carried out.

use super::{Window, sample_editor};
use crate::app::assist::lanes;
use crate::app::editing::edit::{self, Edit};
use crate::app::editing::editor::Editor;
use crate::app::editing::selection::hull;
use crate::app::editing::walls;
use crate::files::document;
use crate::files::teaching::handout::Kind;
use crate::layout::{AreaKind, Layout, Length, Rotation, Target, Unit};
use crate::scene::Layer;
use crate::ui::canvas::Prompt;
use crate::ui::commands::actions::Action;
use crate::ui::commands::command::{Command, View};
use crate::ui::commands::modes::FlowStyle;
use crate::ui::commands::palette::CommandPalette;
use crate::ui::compare::Generator;
use crate::ui::kit::widgets;
use crate::ui::shell::filing::Successor;
use crate::ui::shell::{habits, messages};
use crate::ui::transfer::Transfer;
use egui::{Context, Theme, ViewportCommand};
use std::path::PathBuf;

impl Window {
    pub(super) fn perform(&mut self, ctx: &Context, action: Action) {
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
