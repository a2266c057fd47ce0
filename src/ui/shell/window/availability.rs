//! Which commands can be given now, and why the others cannot.

use super::Window;
use crate::app::runs::run::Shown;
use crate::scene::Colouring;
use crate::ui::commands::actions::Actions;
use crate::ui::commands::command::{Command, View};
use crate::ui::commands::modes::FlowStyle;

impl Window {
    pub(super) fn actions(&self) -> Actions {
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

    pub(super) fn why_not(&self, command: Command) -> Option<&'static str> {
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
}
